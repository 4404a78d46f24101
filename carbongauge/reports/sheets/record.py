"""A hidden sheet that records a run: its circumstances, where it put each figure, and a copy of its inputs.

Formulas on it count the input cells that differ from the copy, which is how the Summary knows that it is out of
date. An audit reads it back to say which inputs changed, and a later release to find each figure by its id.

Column A of the top rows says what each row is, and the columns after it hold these:

    changes   a formula that gives the number of changed cells
    run       the date, the version, the results format, and whether the workbook was written as a copy
    factors   the factor set's name and hash
    sheet     for each input sheet: its changed cells, its role, its tab's name, the row above its copy, its last row,
              its merged cells, and then the formulas that compare it with its copy
    finding   for each finding: its level, code, cell, message and tonnes
    looks     the number formats and fonts that change how an input is read, in pieces
    places    the JSON of where each table stands, in pieces
    copies    nothing. The copies follow this row, each cell in the column that it came from
"""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, islice
from pathlib import Path
from typing import cast

from ...factors.sets import FactorSet
from ...model import SHEETS, CellRange, FileError, Finding, Grid, RawCell, col
from ...model.finding import Level, column_letters, quoted_sheet
from ...model.grid import LAST_ROW
from ...reading import InputGrids, form_cells, input_columns, is_template_formula
from ...reading.looks import with_looks, write_looks
from ...template.tonnes import amounts_name
from ...xlsx.archive import Package
from ...xlsx.cells import iter_rows, read_grid
from ...xlsx.edits import is_as_written
from ...xlsx.marks import marked_sheets, result_sheets
from . import roles
from .page import LongTable, PageCell, PageRow, SheetPage, TablePlace, cell_address
from .run import Run

_NOTICE = "carbongauge keeps this copy of the inputs to tell when the results are out of date. Do not edit it."
_CHANGES_ROW, _FIRST_SHEET_ROW, _FIRST_CHECK = 2, 5, 8
_MOST_CHECKS = 16_000  # they share a row
_COPY = "written as a copy"
_LONGEST_TEXT = 32_000


@dataclass(frozen=True)
class RunRecord:
    """What a workbook says about its last run. Anyone could have edited it."""

    run: Run
    factor_set: str
    factor_hash: str
    inputs: InputGrids
    has_looks: bool  # release 1.0 kept no formats
    places: str = ""  # JSON, which `recorded_places` reads

    def recorded_places(self) -> dict[str, list[TablePlace]] | None:
        """Where each table was put, by the role of its sheet. None if that is not recorded, or is spoilt."""
        try:
            return {str(role): [_place(*each) for each in tables] for role, tables in json.loads(self.places).items()}
        except (AttributeError, TypeError, ValueError, OverflowError, RecursionError):
            return None


def _place(
    table_id: str, header_row: int, rows: Mapping[str, int], columns: Mapping[str, int], last: int
) -> TablePlace:
    def numbered(numbers: Mapping[str, int]) -> dict[str, int]:
        return {name: int(number) for name, number in numbers.items()}

    return TablePlace(str(table_id), int(header_row), numbered(rows), numbered(columns), min(int(last), LAST_ROW))


@dataclass(frozen=True)
class _Copy:
    """Where an input sheet's copy lies: its row `r` is row `r + offset` of the record."""

    name: str
    grid: Grid
    columns: list[int]
    unit_column: int | None
    offset: int

    @property
    def last(self) -> int:
        return max(self.grid.rows, default=1)

    def range(self, column: int, first: int, last: int) -> str:
        letters = column_letters(column)
        return f"${letters}${self.offset + first}:${letters}${self.offset + last}"


def changes_formula(run: Run) -> str:
    return f"{run.sheet(roles.RECORD)}$B${_CHANGES_ROW}"


def record_page(
    grids: InputGrids, run: Run, factor_set: FactorSet, pages: Iterable[SheetPage], *, is_copy: bool = False
) -> SheetPage:
    """`pages` are the other result sheets. `is_copy` says that the results are written into a copy of the workbook."""
    page = SheetPage(roles.RECORD, (14, 22, 22), hidden=True)
    places = json.dumps({each.role: each.tables for each in pages}, separators=(",", ":"))
    later_rows = [
        *(_bare("finding", each.level, each.code, each.cell, each.message, each.tonnes) for each in run.findings),
        *_in_pieces("looks", write_looks(grids.grids)),
        *_in_pieces("places", places),
        _bare("copies"),
    ]
    copies, offset = [], _FIRST_SHEET_ROW - 1 + len(grids.grids) + len(later_rows)
    for name, grid in grids.grids.items():
        copies.append(_Copy(name, grid, *copied_columns(name, grid), offset))
        offset += copies[-1].last
    all_changes = f"SUM(B{_FIRST_SHEET_ROW}:B{_FIRST_SHEET_ROW + len(copies) - 1})"
    page.rows += [
        _bare("notice", _NOTICE),
        [*_bare("changes"), PageCell(0, "bare", all_changes)],
        _bare("run", run.date, run.version, run.results_format, _COPY if is_copy else None),
        _bare("factors", factor_set.name, factor_set.hash),
    ]
    for copy in copies:
        _add_sheet_row(page, run, copy)
    page.rows += later_rows
    page.more_rows = LongTable(
        lambda: (row for copy in copies for row in _copied_rows(copy)),
        sum(copy.last for copy in copies),
        max((column for copy in copies for column in copy.columns), default=0),
        ("bare", "bare percent", "bare true or false"),
    )
    return page


def _bare(*values: str | float | None) -> list[PageCell | None]:
    return [None if value is None else PageCell(value, "bare") for value in values]


def _in_pieces(kind: str, whole: str) -> list[list[PageCell | None]]:
    """Rows that hold a text too long for one cell. The bars keep a program from trimming the ends of a piece."""
    return [_bare(kind, f"|{whole[start : start + _LONGEST_TEXT]}|") for start in range(0, len(whole), _LONGEST_TEXT)]


def _joined(pieces: Sequence[Sequence[object]]) -> str:
    return "".join(str(values[0])[1:-1] for values in pieces)


def _add_sheet_row(page: SheetPage, run: Run, copy: _Copy) -> None:
    """Says where one input sheet's copy is, and counts the cells that differ from it."""
    merged = " ".join(",".join(map(str, span)) for span in copy.grid.merged)[:_LONGEST_TEXT]
    checks = [
        PageCell(0, "bare", f"IFERROR({each},1)") for each in islice(_formulas_that_count_changes(copy), _MOST_CHECKS)
    ]
    first, last = (cell_address(page.next_row, column) for column in (_FIRST_CHECK, _FIRST_CHECK + len(checks)))
    about = _bare(copy.name, copy.grid.name, copy.offset, copy.last, merged or None)
    page.rows.append([*_bare("sheet"), PageCell(0, "bare", f"SUM({first}:{last})"), *about, *checks])
    if col.TONNES in (sheet := SHEETS[copy.name]).fields:
        amounts = copy.range(input_columns(copy.grid, sheet).columns[sheet.amounts[0]], 1, copy.last)
        page.names[amounts_name(sheet)] = run.sheet(roles.RECORD) + amounts


def copied_columns(name: str, grid: Grid) -> tuple[list[int], int | None]:
    """The columns that hold inputs, and which of them is the unit."""
    sheet = SHEETS[name]
    if sheet.form:
        values = {cell.column for cell in form_cells(grid, sheet).values()}
        return sorted(values | {column - 1 for column in values if column > 1}), None
    found = input_columns(grid, sheet).columns
    infos = {field.name for field in sheet.fields if field.kind == "info"}
    return sorted(column for field, column in found.items() if field not in infos), found.get(col.UNIT.name)


def _copied_rows(copy: _Copy) -> Iterator[PageRow]:
    wanted, rows = set(copy.columns), copy.grid.rows
    for number in range(1, copy.last + 1):
        row: list[PageCell | None] = []
        for column, raw in rows.get(number, {}).items():
            if column in wanted and raw.value not in (None, "") and not (raw.formula and is_template_formula(raw)):
                row += [None] * (column - 1 - len(row))
                row.append(PageCell(raw.value, _style(raw)))
        yield row


def _style(raw: RawCell) -> str:
    if isinstance(raw.value, bool):
        return "bare true or false"
    return "bare percent" if raw.shown == "percent" else "bare"


def _formulas_that_count_changes(copy: _Copy) -> Iterator[str]:
    """Formulas that count the cells that differ from the copy, and the entries below it.

    Rows are reached by their numbers, so no insertion, deletion or cut moves what is compared. Columns are kept
    apart, so an edit checks one column again, and a column of tonnes can never come to lie inside a range. For example:

        SUMPRODUCT((INDEX(Works!$C:$C,1):INDEX(Works!$C:$C,40)&""<>$C$91:$C$130&"")*(1))
    """
    error_rows, columns_with_blanks = _errors_and_blanks(copy.grid)
    for column in copy.columns:
        whole_column = f"{quoted_sheet(copy.grid.name)}!${column_letters(column)}:${column_letters(column)}"
        # The copy is blank for the template's lookup in a Unit cell, and for a formula that had no stored value.
        has_blank_formulas = column == copy.unit_column or column in columns_with_blanks
        # An error cannot be compared as text, so each stretch of errors gets a formula of its own.
        for is_error, stretch in groupby(range(1, copy.last + 1), error_rows[column].__contains__):
            rows = list(stretch)
            now = f"INDEX({whole_column},{rows[0]}):INDEX({whole_column},{rows[-1]})"
            then = copy.range(column, rows[0], rows[-1])
            counts = f'1-_xlfn.ISFORMULA({now})*({then}="")' if has_blank_formulas else "1"
            yield f"SUMPRODUCT(1-ISERROR({now}))" if is_error else f'SUMPRODUCT(({now}&""<>{then}&"")*({counts}))'
        if copy.last < LAST_ROW:
            below = f"INDEX({whole_column},{copy.last + 1}):INDEX({whole_column},{LAST_ROW})"
            yield f'COUNT({below})+COUNTIF({below},"?*")'  # empty text is no entry


def _errors_and_blanks(grid: Grid) -> tuple[defaultdict[int, set[int]], set[int]]:
    """The rows of each column that show an error, and the columns in which a cell has no stored value."""
    error_rows, columns_with_blanks = defaultdict[int, set[int]](set), set()
    for row, cells in grid.rows.items():
        for column, raw in cells.items():
            if raw.value is None:
                columns_with_blanks.add(column)
            if (raw.value is None or raw.shown == "error") and raw.shown and not is_template_formula(raw):
                error_rows[column].add(row)
    return error_rows, columns_with_blanks


def is_untouched_copy(path: Path) -> bool:
    """Whether we wrote the file as a copy of another and no program has saved it since, so it holds nobody's work."""
    try:
        with Package(path) as package:
            sheet = result_sheets(package).get(roles.RECORD)
            if sheet is None:
                return False
            untouched = is_as_written(package, sheet, marked_sheets(package)[sheet])
            return untouched and _COPY.encode() in package.head(sheet.part)
    except FileError:
        return False


def read_record(package: Package, *, copies: bool = True) -> RunRecord | None:
    """None if the sheet is missing or is not as we write it. Without its `copies`, it is read in no time."""
    sheets = result_sheets(package)
    if roles.RECORD not in sheets:
        return None
    rows = (
        read_grid(package, sheets[roles.RECORD]).rows
        if copies
        else dict(islice(iter_rows(package, sheets[roles.RECORD]), 5))
    )
    top: dict[str, list[list[object]]] = {}
    for cells in rows.values():
        kind, *values = (cells[column].value if column in cells else None for column in range(1, 8))
        if kind == "copies":
            break
        top.setdefault(str(kind), []).append(list(values))
    try:
        (date, version, results_format, *_), (factor_set, factor_hash, *_) = top["run"][0], top["factors"][0]
        findings = tuple(_finding(*values[:5]) for values in top.get("finding", ()))
        names = {role: sheet.name for role, sheet in sheets.items()}
        run = Run(str(date), findings, names, str(version), int(str(results_format).removesuffix(".0")))
        grids = {str(values[1]): _grid(rows, *values[2:]) for values in top["sheet"] if values[1] in SHEETS}
        looks = _joined(top.get("looks", ()))
        grids = with_looks(grids, looks) if looks else grids
    except (LookupError, TypeError, ValueError, OverflowError, RecursionError):
        return None
    return RunRecord(
        run, str(factor_set), str(factor_hash), InputGrids(grids), bool(looks), _joined(top.get("places", ()))
    )


def last_run(package: Package) -> RunRecord | None:
    """The record without its copies, for a caller to whom a damaged one is as good as none."""
    try:
        return read_record(package, copies=False)
    except FileError:
        return None


def _finding(level: object, code: object, cell: object, message: object, tonnes: object) -> Finding:
    known: Level = "warning" if level == "warning" else "note"
    return Finding(
        known, str(code), str(cell) if cell else None, str(message), tonnes if isinstance(tonnes, float) else None
    )


def _grid(rows: dict[int, dict[int, RawCell]], name: object, offset: object, last: object, merged: object) -> Grid:
    start, count = int(cast(float, offset)), int(cast(float, last))
    spans = [CellRange(*map(int, span.split(","))) for span in str(merged or "").split() if span.count(",") == 3]
    return Grid(str(name), {row - start: cells for row, cells in rows.items() if start < row <= start + count}, spans)
