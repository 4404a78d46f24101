"""Whether a stored sheet still holds what was written, going by the digest in its mark.

People sort a list, and sign or annotate a sheet. So the digest is also tried with a list's rows put back in order, and
without cells that could be someone's notes. A digest can be forged, so one that fits excuses no wrong figure.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import accumulate, combinations, islice, permutations, product
from typing import Literal, NamedTuple

from ...model import Grid
from ...model.grid import DATES
from ...xlsx.marks import cell_word, digest_of_rows, row_bytes
from ..formulas import moved
from .lists import ListComparison
from .stored import typed_words

Place = tuple[int, int]  # a row and a column
Tokens = dict[int, dict[int, str]]  # each cell's part of the digest, by row and column

_FEW_ROWS = 6  # a list that is no longer is tried in every order
_ENOUGH_IN_ORDER = 4  # rows, to show that a list was not sorted
_MOST_NOTE_ROWS, _MOST_NOTE_COLUMNS = 15, 8  # under a sheet, and to its right
_MOST_TRIES, _MOST_ROWS_DIGESTED = 5_000, 500_000  # for one sheet, in all the ways that it is tried

# Most workbooks of one release hold the same formulas in the same cells.
_formula_word = lru_cache(maxsize=8192)(lambda column, formula: cell_word(column, None, formula))


class DigestCheck(NamedTuple):
    """We "cannot tell" if a list was sorted, and its first order cannot be found again."""

    state: Literal["intact", "edited", "cannot tell"]
    notes: Collection[Place] = ()  # the cells that someone added to a sheet that is otherwise intact


def check_digest(grid: Grid, digest: str, listed: ListComparison | None) -> DigestCheck:
    """`listed` compares the sheet's list with today's, if it has one."""
    as_it_stands = _tokens(grid, {})
    if _digest(as_it_stands) == digest:
        return DigestCheck("intact")
    orderings = [_Ordering(as_it_stands), *(_Ordering(_tokens(grid, order)) for order in _earlier_orders(listed))]
    tries = ((notes, each) for notes in _possible_notes(grid, listed.rows if listed else ()) for each in orderings)
    most_tries = max(len(orderings) * 2, min(_MOST_TRIES, _MOST_ROWS_DIGESTED // (len(grid.rows) + 1)))
    for notes, ordering in islice(tries, most_tries):
        if ordering.digest_without(notes) == digest:
            return DigestCheck("intact", notes)
    return DigestCheck("cannot tell" if _may_only_be_sorted(listed) else "edited")


def _may_only_be_sorted(listed: ListComparison | None) -> bool:
    """Whether sorting alone could explain a digest that did not fit in any order that was tried."""
    if listed is None or len(listed.rows) <= _FEW_ROWS:
        return False  # there is no list, or it is so short that every order was tried
    if listed.is_in_order:
        # Rows that stand in today's order were not sorted, unless they are so few that this could be chance.
        return listed.equal_rows < _ENOUGH_IN_ORDER
    # It was sorted. If it has today's rows and one of them has another figure, then it was edited as well.
    return not (listed.is_paired and listed.differences)


def _earlier_orders(listed: ListComparison | None) -> Iterator[Mapping[int, int]]:
    """The orders that a sorted list may have had. Each gives the row that every stored row would go back to."""
    if listed is None:
        return
    if len(listed.rows) <= _FEW_ROWS:
        for order in islice(permutations(listed.rows), 1, None):
            yield dict(zip(listed.rows, order, strict=True))
    elif not listed.extra:
        yield dict(zip(sorted(listed.rows, key=listed.partners.__getitem__), listed.rows, strict=True))


def _tokens(grid: Grid, order: Mapping[int, int]) -> Tokens:
    words = {}
    for row, cells in grid.rows.items():
        target = order.get(row, row)
        words[target] = {
            column: _formula_word(column, raw.formula if target == row else moved(raw.formula, row, target))
            if raw.formula
            else cell_word(column, raw.value, None)
            for column, raw in cells.items()
        }
    return dict(sorted(words.items())) if order else words


def _digest(words: Tokens) -> str:
    return digest_of_rows(row_bytes(row, cells.values()) for row, cells in words.items())


class _Ordering:
    """A sheet with its rows in one order, made ready to be digested many times, each time without a few cells."""

    def __init__(self, words: Tokens) -> None:
        self._words = words
        self._rows = {row: row_bytes(row, cells.values()) for row, cells in words.items()}

    def digest_without(self, places: Collection[Place]) -> str:
        rows = dict(self._rows)
        for row in {row for row, _ in places}:
            kept = [word for column, word in self._words.get(row, {}).items() if (row, column) not in places]
            rows[row] = row_bytes(row, kept)
        return digest_of_rows(rows.values())


def _possible_notes(grid: Grid, list_rows: Collection[int]) -> Iterator[set[Place]]:
    """Sets of cells that may be notes. The likeliest come first: those under the sheet, and those to its right."""
    rows = {row: {(row, column) for column in cells} for row, cells in grid.rows.items() if row not in list_rows}
    rows_under = [cells for row, cells in rows.items() if row > max(list_rows, default=0)]
    under = _growing_unions(rows_under[::-1][:_MOST_NOTE_ROWS])
    beside = _growing_unions(_columns_from_the_right(grid)[:_MOST_NOTE_COLUMNS])
    margins = sorted((below | right for below, right in product(under, beside)), key=len)
    yield from margins

    # Then a remark among the tables, which is one cell or one whole row.
    remarks = [{place} for cells in rows.values() for place in sorted(cells) if _could_be_a_remark(grid, place)]
    remarks += [cells for cells in rows.values() if len(cells) > 1]
    yield from (margin | remark for margin, remark in product(margins, remarks))
    yield from (one | other for one, other in combinations(remarks, 2))


def _growing_unions(groups: Iterable[set[Place]]) -> list[set[Place]]:
    """No cells, then the first group, then the first two, and so on."""
    return list(accumulate(groups, set.union, initial=set[Place]()))


def _columns_from_the_right(grid: Grid) -> list[set[Place]]:
    """The cells of each column but the first."""
    columns = defaultdict(set)
    for row, cells in grid.rows.items():
        for column in cells:
            columns[column].add((row, column))
    return [columns[column] for column in sorted(columns, reverse=True)[:-1]]


def _could_be_a_remark(grid: Grid, place: Place) -> bool:
    raw = grid.rows[place[0]][place[1]]
    return bool(typed_words(raw)) or raw.shown in DATES
