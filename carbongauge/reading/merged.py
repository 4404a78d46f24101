"""Merged cells in a table: a name that spans rows belongs to each, and a quantity that does is refused."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator

from ..model import Cell, Finding, Grid, RawCell, Sheet, error
from ..model.grid import CellRange
from .layout import Header, is_filled

Rows = dict[int, dict[int, RawCell]]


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
