"""Rows that count although they seem to have been entered twice."""

import re
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from itertools import groupby

from ..model import Finding, Grid, Row, Sheet, col, warning
from ..model.wording import quote
from .layout import Header, is_filled, label_text
from .texts import as_text

DOUBLE_COUNT = "possible-double-count"
# Three unlike numbers seldom add up to the next, or come again in the same order, by chance. Two often do.
BEYOND_CHANCE = 3
_NEAR = 50  # rows; in a long list, some pair far away is alike by chance
_MOST_PASTES = 3  # a row that comes more often is a standing delivery
_REFERENCE = (
    r"(?i)\b(?:inv|invoice|docket|dkt|ticket|receipt|delivery note)\W*(?:(?:no|number|ref)\b\W*)?"
    r"(?:[a-z]{1,3}-?)?\d[\w/-]*"
)
_TELL_APART = "If both are real, say which is which under Notes."


def reference(grid: Grid, header: Header, row: Row) -> str:
    """A row's invoice or docket number: in a remark, or in a column of the user's own that is headed so."""
    ours, headings = header.columns.values(), grid.rows[header.row]
    texts = (
        as_text(raw) if column in ours else f"{label_text(headings.get(column))} {as_text(raw)}"
        for column, raw in grid.rows[row.line].items()
    )
    return next((found[0] for text in texts if (found := re.search(_REFERENCE, text))), "")


def pasted_twice(grid: Grid, sheet: Sheet, header: Header, rows: Sequence[Row]) -> Iterator[Finding]:
    """Warns of a block of rows that repeats an earlier block, and of a row that repeats another's docket number."""
    size = sheet.by_name[sheet.amounts[0]]
    if size.kind != "number" or not size.required:
        return
    rows = [row for row in rows if row.values[size.name]]
    first_of = _first_alike(grid, header, rows)
    times = Counter(first_of.values())
    repeats = [(place, first) for place, first in first_of.items() if first != place and times[first] <= _MOST_PASTES]
    # Rows that were pasted together are all the same distance from their originals.
    for _, run in groupby(repeats, lambda pair: pair[0] - pair[1]):
        block = list(run)
        if _is_pasted_block(block, rows, times):
            start, source = block[0]
            end, source_end = block[-1]
            message = (
                f"Rows {rows[start].line} to {rows[end].line} repeat rows {rows[source].line} to "
                f"{rows[source_end].line}, and both count. Delete one set. {_TELL_APART}"
            )
            yield warning(DOUBLE_COUNT, rows[start].cell(size), message)
            continue
        for place, first in block:
            if number := reference(grid, header, rows[place]):
                message = f"This row repeats row {rows[first].line}, with the same {quote(number)}, and both count."
                yield warning(DOUBLE_COUNT, rows[place].cell(size), f"{message} Delete one. {_TELL_APART}")


def _is_pasted_block(block: list[tuple[int, int]], rows: Sequence[Row], times: Counter[int]) -> bool:
    """Whether repeats are too many or too close to be chance. `block` has each one's place, and its original's."""
    start, source = block[0]
    end, source_end = block[-1]
    items = {rows[place].text(col.ITEM) for place, _ in block}
    is_near_pair = len(items) > 1 and times[source] == 2 and end == start + 1 and start - source <= _NEAR
    is_mostly_unchanged = end - start < 2 * len(block)  # a row or two of it may have been changed since
    return (is_near_pair or len(block) >= BEYOND_CHANCE) and source_end < start and is_mostly_unchanged


def _first_alike(grid: Grid, header: Header, rows: Sequence[Row]) -> dict[int, int]:
    """For a row's place, that of the first row like it. A docket number or a date, in any column, tells two apart."""
    hashes = [hash(tuple(row.values.values())) for row in rows]
    alike, ours = Counter(hashes), set(header.columns.values())
    firsts: dict[Hashable, int] = {}
    first_of = {}
    for place, row in enumerate(rows):
        if alike[hashes[place]] > 1:
            cells = grid.rows[row.line]
            own = [(column, cells[column].value) for column in sorted(cells.keys() - ours) if is_filled(cells[column])]
            first_of[place] = firsts.setdefault((*row.values, *row.values.values(), *own), place)
    return first_of
