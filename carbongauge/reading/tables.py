"""Goes down a table as its user sees it: which rows are in use, and which hold what would otherwise be lost."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping

from ..model import Cell, Finding, Grid, RawCell, Row, Sheet, col, error, note, warning
from ..model.grid import DATES, CellRange
from ..model.numbers import read_number
from ..model.units import find_unit, is_known
from ..model.wording import join_words, quote
from .double_counts import pasted_twice, subtotals
from .headers import check_header, needed
from .hidden import hidden_columns, hidden_rows, struck_out
from .layout import (
    Cells,
    Header,
    filled_column,
    headings,
    input_columns,
    is_filled,
    is_header,
    label_text,
    may_be_header,
)
from .numbers import unclear_marks
from .rows import RowReader
from .texts import as_text, is_placeholder, means_blank
from .totals import TOTAL_WORD, is_named, is_total

Rows = dict[int, dict[int, RawCell]]


def read_table(grid: Grid, sheet: Sheet, findings: list[Finding]) -> tuple[Row, ...]:
    """Gives the table's rows that are in use, and adds what is wrong or in doubt to `findings`."""
    header = input_columns(grid, sheet)
    findings += check_header(grid, sheet, header)
    columns = header.columns
    if any(name not in columns for name in needed(sheet)):
        return ()
    findings += _above_header(grid, sheet, header)
    reader = RowReader(grid.name, sheet, columns, grid.rows[header.row], findings)
    item = columns.get(sheet.named_by) or columns[col.ITEM.name]
    amounts = [columns[name] for name in sheet.amounts if name in columns]
    banners = _banner_rows(grid, columns[col.ITEM.name])
    rows: list[Row] = []
    unused = {}
    for line, cells in filled_down(grid, sheet, header, findings).items():
        if may_be_header(cells) and is_header(found := headings(cells, sheet), sheet):
            findings += _second_table(grid, line, found, header)
            if columns[col.ITEM.name] in found[col.ITEM.name]:
                continue
        amount = filled_column(cells, amounts)
        if amount is None:
            if line not in banners:
                unused[line] = cells
        elif not is_named(cells, item) and is_total(cells, item, Cell(grid.name, line, amount), rows):
            findings.append(note("total-row", Cell(grid.name, line, amount), "This row is a total, so it is skipped."))
        elif not _is_spare(cells, item, amounts) and (row := reader.read(line, cells)):
            rows.append(row)
    findings += pasted_twice(grid, sheet, header, rows)
    findings += subtotals(grid, sheet, header, rows)
    findings += struck_out(grid, sheet, rows)
    findings += unclear_marks(reader.numbers_as_text)
    findings += _rows_without_amount(grid, sheet, header, unused)
    findings += _number_under_no_heading(grid, header, unused)
    findings += _hidden_entries(grid, sheet, header, rows)
    return tuple(rows)


def _banner_rows(grid: Grid, item_column: int) -> set[int]:
    """Gives the rows whose Item is merged with the cells to its right, as a section's title is."""
    return {span.first_row for span in grid.merged if span.first_column <= item_column < span.last_column}


def _is_spare(cells: Cells, item_column: int, amounts: list[int]) -> bool:
    """A row with nothing to count and nothing to count it as, such as one linked to empty cells."""
    item, size = cells.get(item_column), cells.get(amounts[0])
    if size and type(size[0]) is float and size[0]:
        return False
    has_item = item is not None and is_filled(item)
    if item and has_item and not means_blank(item, col.ITEM):
        return False
    sizes = (raw for raw in map(cells.get, amounts) if raw and is_filled(raw))
    return all(raw.value == 0 or (has_item and is_placeholder(raw)) for raw in sizes)


def _second_table(grid: Grid, line: int, found: Mapping[str, list[int]], header: Header) -> Iterator[Finding]:
    """For a further row of headings, unless it only repeats the header."""
    if all(header.columns.get(name) in places for name, places in found.items()):
        return
    yield error(
        "second-table",
        Cell(grid.name, line, found[col.ITEM.name][0]),
        f"A second table starts here, with other columns than row {header.row}. Move its rows under the headings of "
        f"row {header.row}, or move it to a sheet of your own if it is not to count.",
    )


def _is_number(raw: RawCell | None) -> bool:
    if raw is None or not is_filled(raw) or raw.shown in (*DATES, "error"):
        return False
    if not isinstance(raw.value, str):
        return not isinstance(raw.value, bool)
    number = read_number(as_text(raw))
    return number is not None and (not number[1] or is_known(find_unit(number[1])))


def _above_header(grid: Grid, sheet: Sheet, header: Header) -> Iterator[Finding]:
    """Rows that a sort or a paste has put above the headings."""
    columns = header.columns
    for line, cells in grid.rows.items():
        if line >= header.row:
            return
        if is_header(found := headings(cells, sheet), sheet):
            yield from _second_table(grid, line, found, header)
            continue
        for field in (sheet.by_name[name] for name in sheet.amounts if name in columns):
            raw, item = cells.get(columns[field.name]), label_text(cells.get(columns[col.ITEM.name]))
            is_entry = field.choice_names.get(label_text(raw)) if field.choices else _is_number(raw)
            cell = Cell(grid.name, line, columns[field.name])
            if field.kind == "text" or not is_entry or not item or is_total(cells, columns[col.ITEM.name], cell):
                continue
            message = f"{quote(item)} is above the headings in row {header.row}, where nothing is counted."
            # A title block, such as "Job number: 4711", looks much the same as a row.
            report = warning if item.endswith(":") else error
            yield report("above-header", cell, f"{message} Move the row below them, or out of this column.")
            break


def _rows_without_amount(grid: Grid, sheet: Sheet, header: Header, unused: Mapping[int, Cells]) -> Iterator[Finding]:
    """Reports each row with no amount that the user seems to have meant to count."""
    columns = header.columns
    descriptions = [columns[field.name] for field in col.descriptions(sheet) if field.name in columns]
    numeric = [field for field in sheet.inputs if field.kind in ("number", "unit")]
    numbers = [columns[field.name] for field in numeric if field.name in columns]
    for line, cells in unused.items():
        if sheet.listed and _is_as_listed(cells, sheet, descriptions, numbers):
            continue
        item = cells.get(columns[col.ITEM.name])
        if item and _names_an_item(item):
            yield _no_amount(sheet, item, Cell(grid.name, line, columns[sheet.amounts[0]]))


def _is_as_listed(cells: Cells, sheet: Sheet, descriptions: list[int], numbers: list[int]) -> bool:
    """Whether a row is one that the template lists, with no number typed in it. A spare row has no description."""
    is_spare = bool(descriptions and sheet.spare_rows) and not filled_column(cells, descriptions)
    return not is_spare and not any(_is_number(cells.get(column)) for column in numbers)


def _names_an_item(raw: RawCell) -> bool:
    return is_filled(raw) and not means_blank(raw, col.ITEM) and not TOTAL_WORD.search(label_text(raw))


def _no_amount(sheet: Sheet, item: RawCell, cell: Cell) -> Finding:
    name = quote(as_text(item) or "This row")
    if len(sheet.amounts) > 1 and not sheet.listed:
        message = f"{name} has no {join_words(sheet.amounts, 'or')}. Fill in the row, or clear it."
        report = warning if sheet.by_name[sheet.amounts[0]].required else error
        return report("no-quantity", cell, message)
    message = f"{name} has no {sheet.amounts[0]}, so it is not counted. Enter one, or clear the row."
    return warning("no-quantity", cell, message)


def _number_under_no_heading(grid: Grid, header: Header, unused: Mapping[int, Cells]) -> Iterator[Finding]:
    """Warns of the first such number in the rows that have no amount."""
    headed = grid.rows[header.row].keys()
    for line, cells in unused.items():
        for column in sorted(cells.keys() - headed):
            raw = cells[column]
            if isinstance(raw.value, float) and raw.value and _is_number(raw):
                message = (
                    "This number is under no heading, so it is not counted. If it is an input, move it into the table."
                )
                yield warning("outside-table", Cell(grid.name, line, column), message)
                return


def _hidden_entries(grid: Grid, sheet: Sheet, header: Header, rows: list[Row]) -> Iterator[Finding]:
    if grid.hidden or grid.hidden_rows:
        yield from hidden_rows(grid, [row.cell(sheet.by_name[sheet.amounts[0]]) for row in rows])
    names = [name for name, column in header.columns.items() if column in grid.hidden_columns]
    firsts = {name: next((row for row in rows if name in row.values), None) for name in names}
    yield from hidden_columns(grid, {name: row.cell(sheet.by_name[name]) for name, row in firsts.items() if row})


def filled_down(grid: Grid, sheet: Sheet, header: Header, findings: list[Finding]) -> Rows:
    """Gives the rows under the header as the user sees them. The grid itself is left as it is."""
    rows = {line: cells for line, cells in grid.rows.items() if line > header.row}
    if not grid.merged:
        return rows
    lines = list(rows)
    for field in sheet.inputs:
        column = header.columns.get(field.name, 0)
        is_amount = field.kind == "number" and field.name in sheet.amounts
        for span in _merges_down(grid, column, header.row):
            covered = lines[bisect_left(lines, span.first_row) : bisect_right(lines, span.last_row)]
            if not is_amount:
                _spread(rows, span, column, covered)
            elif line := _merged_amount_line(rows, span, column, covered):
                message = f"{field.name} is in a merged cell. Unmerge it, and give each row its own number."
                findings.append(error("merged-quantity", Cell(grid.name, line, column), message))
    return rows


def _merges_down(grid: Grid, column: int, header_row: int) -> Iterator[CellRange]:
    """Gives the merged cells in one column below the header, without any that overlaps an earlier one."""
    done = header_row
    for span in sorted(span for span in grid.merged if span.first_column <= column <= span.last_column):
        if span.first_row > done:
            done = span.last_row
            yield span


def _spread(rows: Rows, span: CellRange, column: int, covered: list[int]) -> None:
    """Gives each covered row what the merged cell shows in this column, which is nothing if it starts in another."""
    shown = rows.get(span.first_row, {}).get(column) if span.first_column == column else None
    for line in covered:
        rows[line] = {other: raw for other, raw in rows[line].items() if other != column}
        if shown:
            rows[line][column] = shown


def _merged_amount_line(rows: Rows, span: CellRange, column: int, covered: list[int]) -> int | None:
    """Gives the first line with an amount in the merged cell. One that only reaches to the right does no harm."""
    if span.first_row == span.last_row and span.first_column == column:
        return None
    return next((line for line in covered if is_filled(rows[line].get(column))), None)
