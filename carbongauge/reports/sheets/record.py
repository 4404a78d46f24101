"""A hidden sheet that records a run: its circumstances, and a copy of the inputs that it used.

Formulas on it count the input cells that differ from the copy, which is how the Summary knows that it is out of
date. An audit reads it back to say which inputs changed.

Column A of the top rows says what each row is. The copies follow, each cell in the column that it came from.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, islice
from pathlib import Path
from typing import cast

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
from .page import LongTable, PageCell, PageRow, SheetPage, cell_address
from .run import Run

ROLE = "Inputs used"
_NOTICE = "carbongauge keeps this copy of the inputs to tell when the results are out of date. Do not edit it."
_CHANGES_ROW, _FIRST_CHECK = 2, 8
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
    return f"{run.sheet(ROLE)}$B${_CHANGES_ROW}"


def record_page(grids: InputGrids, run: Run, factor_set: str, factor_hash: str, *, is_copy: bool = False) -> SheetPage:
    page = SheetPage(ROLE, (14, 22, 22), hidden=True)

    def add(*values: str | float | None) -> None:
        page.rows.append([None if value is None else PageCell(value, "bare") for value in values])

    first, copies = 5, []
    written = write_looks(grids.grids)
    looks = [written[start : start + _LONGEST_TEXT] for start in range(0, len(written), _LONGEST_TEXT)]
    offset = first + len(grids.grids) + len(run.findings) + len(looks)
    for name, grid in grids.grids.items():
        copies.append(_Copy(name, grid, *copied_columns(name, grid), offset))
        offset += copies[-1].last
    add("notice", _NOTICE)
    page.rows.append([PageCell("changes", "bare"), PageCell(0, "bare", f"SUM(B{first}:B{first + len(copies) - 1})")])
    add("run", run.date, run.version, run.layout, _COPY if is_copy else None)
    add("factors", factor_set, factor_hash)
    for copy in copies:
        merged = " ".join(",".join(map(str, span)) for span in copy.grid.merged)[:_LONGEST_TEXT]
        add("sheet", None, copy.name, copy.grid.name, copy.offset, copy.last, merged or None)
        checks, row = (
            [PageCell(0, "bare", f"IFERROR({each},1)") for each in islice(_differences(copy), _MOST_CHECKS)],
            len(page.rows),
        )
        changes = PageCell(
            0, "bare", f"SUM({cell_address(row, _FIRST_CHECK)}:{cell_address(row, _FIRST_CHECK + len(checks))})"
        )
        page.rows[-1] = [page.rows[-1][0], changes, *page.rows[-1][2:], *checks]
        if col.TONNES in (sheet := SHEETS[copy.name]).fields:
            amounts = copy.range(input_columns(copy.grid, sheet).columns[sheet.amounts[0]], 1, copy.last)
            page.names[amounts_name(sheet)] = run.sheet(ROLE) + amounts
    for finding in run.findings:
        add("finding", finding.level, finding.code, finding.cell, finding.message, finding.tonnes)
    for piece in looks:
        add("looks", f"|{piece}|")
    add("copies")
    page.more_rows = LongTable(
        lambda: (row for copy in copies for row in _copied_rows(copy)),
        sum(copy.last for copy in copies),
        max((column for copy in copies for column in copy.columns), default=0),
        ("bare", "bare percent", "bare true or false"),
    )
    return page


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


def _differences(copy: _Copy) -> Iterator[str]:
    """Formulas that count the cells that differ from the copy, and the entries below it.

    Rows are reached by their numbers, so no insertion, deletion or cut moves what is compared. Columns are kept
    apart, so an edit checks one column again, and a column of tonnes can never come to lie inside a range.
    """
    odd = [
        (row, column, raw)
        for row, cells in copy.grid.rows.items()
        for column, raw in cells.items()
        if raw.value is None or raw.shown == "error"
    ]
    for column in copy.columns:
        whole = f"{quoted_sheet(copy.grid.name)}!${column_letters(column)}:${column_letters(column)}"
        errors = {row for row, at, raw in odd if at == column and raw.shown and not is_template_formula(raw)}
        # The copy is blank for the template's lookup in a Unit cell, and for a formula that had no stored value.
        has_formulas = column == copy.unit_column or any(at == column and raw.value is None for _, at, raw in odd)
        for is_error, run in groupby(range(1, copy.last + 1), errors.__contains__):
            rows = list(run)
            now, then = f"INDEX({whole},{rows[0]}):INDEX({whole},{rows[-1]})", copy.range(column, rows[0], rows[-1])
            counts = f'1-_xlfn.ISFORMULA({now})*({then}="")' if has_formulas else "1"
            yield f"SUMPRODUCT(1-ISERROR({now}))" if is_error else f'SUMPRODUCT(({now}&""<>{then}&"")*({counts}))'
        if copy.last < LAST_ROW:
            below = f"INDEX({whole},{copy.last + 1}):INDEX({whole},{LAST_ROW})"
            yield f'COUNT({below})+COUNTIF({below},"?*")'  # empty text is no entry


def is_untouched_copy(path: Path) -> bool:
    """Whether we wrote the file as a copy of another and no program has saved it since, so it holds nobody's work."""
    try:
        with Package(path) as package:
            sheet = result_sheets(package).get(ROLE)
            if sheet is None:
                return False
            untouched = is_as_written(package, sheet, marked_sheets(package)[sheet])
            return untouched and _COPY.encode() in package.head(sheet.part)
    except FileError:
        return False


def read_record(package: Package, *, copies: bool = True) -> RunRecord | None:
    """None if the sheet is missing or is not as we write it. Without its `copies`, it is read in no time."""
    sheets = result_sheets(package)
    if ROLE not in sheets:
        return None
    rows = read_grid(package, sheets[ROLE]).rows if copies else dict(islice(iter_rows(package, sheets[ROLE]), 5))
    top: dict[str, list[list[object]]] = {}
    for cells in rows.values():
        kind, *values = (cells[column].value if column in cells else None for column in range(1, 8))
        if kind == "copies":
            break
        top.setdefault(str(kind), []).append(list(values))
    try:
        (date, version, layout, *_), (factor_set, factor_hash, *_) = top["run"][0], top["factors"][0]
        findings = tuple(_finding(*values[:5]) for values in top.get("finding", ()))
        names = {role: sheet.name for role, sheet in sheets.items()}
        run = Run(str(date), findings, names, str(version), int(str(layout).removesuffix(".0")))
        grids = {str(values[1]): _grid(rows, *values[2:]) for values in top["sheet"] if values[1] in SHEETS}
        looks = "".join(str(values[0])[1:-1] for values in top.get("looks", ()))
        grids = with_looks(grids, looks) if looks else grids
    except (LookupError, TypeError, ValueError, OverflowError, RecursionError):
        return None
    return RunRecord(run, str(factor_set), str(factor_hash), InputGrids(grids), bool(looks))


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
