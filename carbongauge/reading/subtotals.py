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
    """A number that is the sum of its item's rows: those just above it, since its last total, so far, or the rest."""
    by_item: dict[object, list[tuple[int, float]]] = defaultdict(list)
    rows = [row for row in rows if row.values[size]]
    for place, row in enumerate(rows):
        if isinstance(amount := row.values[size], float):
            by_item[row.values[col.ITEM.name]].append((place, amount))
    for item, parts in by_item.items():
        half = sum(amount for _, amount in parts) / 2
        run, since, so_far, start, previous = 0.0, 0.0, 0.0, 0, -1
        for position, (place, amount) in enumerate(parts if len(parts) > 2 else ()):
            if place != previous + 1:
                run, start = 0.0, position
            previous, ends_run = place, start < position - 1 and isclose(amount, run)
            is_sum = ends_run or isclose(amount, since) or isclose(amount, so_far) or isclose(amount, half)
            if is_sum and amount != parts[position - 1][1]:
                row = rows[place]
                is_unlikely = ends_run and len({each for _, each in parts[start:position]}) >= BEYOND_CHANCE
                if is_labelled_total(grid.rows[row.line]) or (
                    is_unlikely and reference(grid, header, row) in ("", reference(grid, header, rows[place - 1]))
                ):
                    yield row.line, f"{format_number(amount)} is the sum of other rows of {quote(item)}"
                    run, since, start = 0.0, 0.0, position + 1
                    continue
            run, since, so_far = run + amount, since + amount, so_far + amount
