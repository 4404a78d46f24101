"""Merged cells in a table: a name that spans rows belongs to each, and a quantity that does is refused."""

from bisect import bisect_left, bisect_right

from ..model import Cell, Finding, Grid, RawCell, Sheet, error
from .layout import Header, is_filled

Rows = dict[int, dict[int, RawCell]]


def filled_down(grid: Grid, sheet: Sheet, header: Header, findings: list[Finding]) -> Rows:
    """The rows under the header as the user sees them. The grid itself is left as it is."""
    rows = {line: cells for line, cells in grid.rows.items() if line > header.row}
    lines = list(rows)
    for field in sheet.inputs if grid.merged else ():
        column = header.columns.get(field.name, 0)
        is_amount = field.kind == "number" and field.name in sheet.amounts
        done = header.row
        for span in sorted(span for span in grid.merged if span.first_column <= column <= span.last_column):
            if span.first_row <= done:
                continue
            done = span.last_row
            covered = lines[bisect_left(lines, span.first_row) : bisect_right(lines, span.last_row)]
            shown = rows.get(span.first_row, {}).get(column) if span.first_column == column else None
            if is_amount:
                is_one_cell = span.first_row == span.last_row and span.first_column == column
                entry = next((line for line in covered if is_filled(rows[line].get(column))), None)
                if entry and not is_one_cell:
                    message = f"{field.name} is in a merged cell. Unmerge it, and give each row its own number."
                    findings.append(error("merged-quantity", Cell(grid.name, entry, column), message))
                continue
            for line in covered:
                others = {other: raw for other, raw in rows[line].items() if other != column}
                rows[line] = others | {column: shown} if shown else others
    return rows
