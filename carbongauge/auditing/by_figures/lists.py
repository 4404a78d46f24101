"""Compares a stored list, such as the Ledger, with today's. Its rows may be in any order, since users sort them."""

from collections import defaultdict, deque
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from ...model import Grid
from ...model.grid import Scalar
from ...reports.sheets.page import SheetPage, TablePlace
from ..changes import same_entry
from .formula_values import FormulaValues

Values = Sequence[Scalar | None]
_MOST_NEAR_MATCHES = 200  # rows of one input cell or item that are searched for the most alike


class CellDifference(NamedTuple):
    row: int
    column: int
    stated: Scalar | None
    true: Scalar | None


@dataclass
class ListComparison:
    """`partners` has today's row number for each stored row that has a partner."""

    rows: range
    partners: dict[int, int] = field(default_factory=dict)
    differences: list[CellDifference] = field(default_factory=list)
    lacking: int = 0  # today's rows that have no stored one
    equal_rows: int = 0
    is_in_order: bool = True  # whether the rows that equal today's stand in today's order

    @property
    def extra(self) -> list[int]:
        return [row for row in self.rows if row not in self.partners]

    @property
    def is_paired(self) -> bool:
        """Whether every row on either side has a partner."""
        return not (self.lacking or self.extra)

    @property
    def is_same(self) -> bool:
        return self.is_paired and not self.differences


def compare_list(grid: Grid, place: TablePlace, values: FormulaValues, page: SheetPage | None) -> ListComparison:
    """Pairs the rows that are equal, and then those that start alike. Only shared columns are compared."""
    last_row = min(place.last_row, max(grid.rows, default=0))
    comparison = ListComparison(range(place.header_row + 1, last_row + 1))
    today_place = next((table for table in page.tables if table.id == place.id), None) if page else None
    if page is None or today_place is None:
        return comparison
    shared = [column_id for column_id in today_place.columns if column_id in place.columns]
    columns = [place.columns[column_id] for column_id in shared]
    stored = {row: _stored_values(grid, values, row, columns) for row in comparison.rows}
    today = dict(_rows_of(page, today_place, shared))
    _pair_equal_rows(stored, today, comparison.partners)
    order = list(comparison.partners.values())
    comparison.equal_rows, comparison.is_in_order = len(order), order == sorted(order)
    for row, partner in _pair_similar_rows(stored, today, comparison.partners):
        comparison.partners[row] = partner
        for column, stated, true in zip(columns, stored[row], today[partner], strict=True):
            if not same_entry(stated, true):
                comparison.differences.append(CellDifference(row, column, stated, true))
    comparison.lacking = len(today) - len(comparison.partners)
    return comparison


def _stored_values(grid: Grid, values: FormulaValues, row: int, columns: Sequence[int]) -> Values:
    cells = grid.rows.get(row, {})
    found: list[Scalar | None] = []
    for column in columns:
        raw = cells.get(column)
        if raw is None:
            found.append(None)
        else:
            found.append(raw.value if raw.formula is None else values.value(grid.name, row, column))
    return found


def _rows_of(page: SheetPage, place: TablePlace, column_ids: Sequence[str]) -> Iterator[tuple[int, Values]]:
    indexes = [place.columns[column_id] - 1 for column_id in column_ids]
    for number, row in islice(page.all_rows(), place.header_row, place.last_row):
        yield number, [cell.value if (cell := row[index]) else None for index in indexes]


def _rounded(values: Values) -> tuple[Scalar | None, ...]:
    """Without the last digits, which a spreadsheet program may change when it saves."""
    return tuple(f"{value + 0.0:.9g}" if isinstance(value, float | int) else value for value in values)


def _is_same_row(stated: Values, true: Values) -> bool:
    return all(one == other or same_entry(one, other) for one, other in zip(stated, true, strict=True))


def _pair_equal_rows(stored: Mapping[int, Values], today: Mapping[int, Values], partners: dict[int, int]) -> None:
    if len(stored) == len(today) and all(map(_is_same_row, stored.values(), today.values())):
        partners.update(zip(stored, today, strict=True))
        return
    waiting: dict[tuple[Scalar | None, ...], deque[int]] = defaultdict(deque)
    for row, values in today.items():
        waiting[_rounded(values)].append(row)
    for row, values in stored.items():
        if equal := waiting.get(_rounded(values)):
            partners[row] = equal.popleft()


def _pair_similar_rows(
    stored: Mapping[int, Values], today: Mapping[int, Values], partners: Mapping[int, int]
) -> list[tuple[int, int]]:
    """Each stored row that is left, with the row that is most like it among those that have the same first cell."""
    taken = set(partners.values())
    waiting: dict[tuple[Scalar | None, ...], list[int]] = defaultdict(list)
    for row, values in today.items():
        if row not in taken:
            waiting[_rounded(values[:1])].append(row)
    pairs = []
    for row, values in stored.items():
        if row not in partners and (candidates := waiting.get(_rounded(values[:1]))):
            likeness = {other: sum(map(same_entry, values, today[other])) for other in candidates[:_MOST_NEAR_MATCHES]}
            best = max(likeness, key=likeness.__getitem__)
            candidates.remove(best)
            pairs.append((row, best))
    return pairs
