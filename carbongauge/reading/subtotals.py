"""Rows that count although they seem to be a subtotal under an item's name."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import isclose

from ..model import Cell, Finding, Grid, Row, Sheet, col, warning
from ..model.names import name_key
from ..model.wording import format_number, quote
from .layout import Header
from .pasted import BEYOND_CHANCE, DOUBLE_COUNT, reference
from .totals import is_labelled_total, is_scaled, rows_added


def subtotals(grid: Grid, sheet: Sheet, header: Header, rows: Sequence[Row]) -> Iterator[Finding]:
    size = sheet.by_name[sheet.amounts[0]]
    if size.kind != "number":
        return
    column = header.columns[size.name]
    summed = dict(_typed_sums(grid, header, rows, size.name) if size.required else ())
    summed |= _sums_by_formula(grid, sheet, rows, column)
    for line in sorted(summed):
        message = f"{summed[line]}, which count too. If it is a total, put Total in Item."
        yield warning(DOUBLE_COUNT, Cell(grid.name, line, column), message)


def _sums_by_formula(grid: Grid, sheet: Sheet, rows: Sequence[Row], column: int) -> Iterator[tuple[int, str]]:
    """A sum is a usual way to size something else: a seal over two bases, steel in concrete, or wastage."""
    kinds: dict[int, object] = {}
    for row in rows:
        raw = grid.rows[row.line].get(column)
        if raw and raw.formula and (spans := rows_added(raw, Cell(grid.name, row.line, column))):
            kinds = kinds or {each.line: _kind(each, sheet) for each in rows}
            parts = (line for span in spans for line in span[: rows[-1].line] if line != row.line)
            is_sum = not is_scaled(raw) and kinds[row.line] in map(kinds.get, parts)
            if is_sum or is_labelled_total(grid.rows[row.line]):
                yield row.line, "This formula adds up other rows of its column"


def _kind(row: Row, sheet: Sheet) -> tuple[object, ...]:
    """What a subtotal shares with its parts: the item, and a layer's thickness."""
    return name_key(row.text(col.ITEM)), *(
        row.values.get(name) for name in sheet.amounts[1:] if sheet.by_name[name].required
    )


def _typed_sums(grid: Grid, header: Header, rows: Sequence[Row], size: str) -> Iterator[tuple[int, str]]:
    """Gives the line and the wording of each typed number that seems to be a total of other rows of its item."""
    rows = [row for row in rows if row.values[size]]
    by_item: dict[object, list[tuple[int, float]]] = defaultdict(list)
    for place, row in enumerate(rows):
        amount = row.values[size]
        if isinstance(amount, float):
            by_item[row.values[col.ITEM.name]].append((place, amount))
    for item, parts in by_item.items():
        if len(parts) > 2:
            for row, amount in _totals_among(grid, header, rows, parts):
                yield row.line, f"{format_number(amount)} is the sum of other rows of {quote(item)}"


def _totals_among(
    grid: Grid, header: Header, rows: Sequence[Row], parts: list[tuple[int, float]]
) -> Iterator[tuple[Row, float]]:
    """Gives the rows of one item that are totals. `parts` has the place in `rows` and the amount of each of its rows.

    A total is the sum of the run just above it, of the rows since the last total, of all so far, or of all the rest.
    """
    half = sum(amount for _, amount in parts) / 2
    run_sum = since_total = so_far = 0.0
    run_start = 0
    for position, (place, amount) in enumerate(parts):
        previous_place, previous_amount = parts[position - 1]
        if place != previous_place + 1:
            run_sum, run_start = 0.0, position
        ends_run = position - run_start > 1 and isclose(amount, run_sum)
        is_sum = ends_run or isclose(amount, since_total) or isclose(amount, so_far) or isclose(amount, half)
        if is_sum and amount != previous_amount:
            run = parts[run_start:position] if ends_run else []
            if _is_meant_as_total(grid, header, rows, place, run):
                yield rows[place], amount
                run_sum = since_total = 0.0
                run_start = position + 1
                continue
        run_sum += amount
        since_total += amount
        so_far += amount


def _is_meant_as_total(
    grid: Grid, header: Header, rows: Sequence[Row], place: int, run: list[tuple[int, float]]
) -> bool:
    """Whether a sum is labelled as one, or adds up a `run` beyond chance and has no docket number of its own."""
    if is_labelled_total(grid.rows[rows[place].line]):
        return True
    if len({amount for _, amount in run}) < BEYOND_CHANCE:
        return False
    return reference(grid, header, rows[place]) in ("", reference(grid, header, rows[place - 1]))
