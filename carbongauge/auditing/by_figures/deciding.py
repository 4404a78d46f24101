"""The figures that a decision could rest on, and whether each stands where a reader would look for it.

An earlier release's workbook fails if one of these differs from today's. Any other figure that differs is only a note.
"""

import re
from collections.abc import Collection, Iterator
from functools import lru_cache
from typing import NamedTuple

from ...model import Grid
from ...model.names import name_key
from ...results.table import FigureId
from ...results.totals import HEADLINE_ID
from .stored import StoredFigure, is_number, typed_words

Version = tuple[int, ...]


def version_of(text: str) -> Version:
    """(1, 2, 0) for 1.2.0, and for 1.2.0rc1."""
    numbers = re.match(r"[\d.]*", text)
    return tuple(int(part) for part in numbers[0].split(".") if part) if numbers else ()


class Deciding(NamedTuple):
    """Patterns of the ids of a table, its rows and its columns.

    Every release from `since` on must have written these figures. Each one's label and heading must hold the words of
    its row's and its column's id, however else they are reworded. Without `since`, the figures only repeat others.
    """

    table: str
    rows: str
    columns: str
    since: Version | None = None

    def covers(self, figure: FigureId) -> bool:
        pairs = (self.table, figure.table), (self.rows, figure.row), (self.columns, figure.column)
        return all(re.fullmatch(pattern, name) for pattern, name in pairs)


_SCOPES, _CHANGES = "scope[123]|total", "base|now|change|project|factor_set"
DECIDING = (
    Deciding("headline", "total", "total", (1, 0)),
    Deciding("stages", "upfront", _SCOPES, (1, 1)),
    Deciding("stages|all-stages|modules|stage-activities:.*", ".*", _SCOPES, (1, 0)),
    Deciding("base-case-modules", ".*", _CHANGES, (1, 1)),
    Deciding("target", "total", "target|verdict", (1, 1)),
    Deciding("records", ".*", "recorded", (1, 1)),
    Deciding("stage-sources:.*|activity-sources:.*", "total", _SCOPES),
    Deciding("base-case-modules", ".*", "share"),
    Deciding("base-case-sources|target", "total", f"{_CHANGES}|share|over"),
    Deciding("record-years", ".*", "total|running"),
    Deciding("beside", "to_date", "amount"),
    Deciding("ranges", "quality|drivers", "central"),
    Deciding("measures-together", "total", "tonnes"),
)
# On the Options sheet, these rows repeat the totals in the column of the option that is reported.
_OPTION_ROWS = re.compile(
    r"total|Design|Construction|Operation|Maintenance|End of life|scope[123]|A[\dA-]+|B2-B4|B6|C1-C4"
)
_REPEATED = Deciding("options", _OPTION_ROWS.pattern, "")


@lru_cache(maxsize=8192)
def rule_for(figure: FigureId, reported_option: str) -> Deciding | None:
    """None for a figure that decides nothing."""
    if figure.table == "options":
        return _REPEATED if figure.column == reported_option and _OPTION_ROWS.fullmatch(figure.row) else None
    return next((rule for rule in DECIDING if rule.covers(figure)), None)


class _Words(NamedTuple):
    """What a reader knows a cell by, without case or spaces."""

    label: str  # at the start of its row
    heading: str  # the nearest words above it
    first_heading: str  # at the start of that heading's row
    title: str  # at the start of the row above that one

    @property
    def name(self) -> tuple[str, str, str]:
        """The words that no two figures share."""
        return self.label, self.heading, self.first_heading


def _plain(words: str) -> str:
    return "".join(words.casefold().split())


def _words_around(grid: Grid) -> dict[tuple[int, int], _Words]:
    """For each cell after the first column that has a label."""
    labels = {row: _plain(typed_words(cells.get(1))) for row, cells in grid.rows.items()}
    above: dict[int, tuple[str, str, str]] = {}
    around = {}
    for row, cells in grid.rows.items():
        for column, raw in cells.items():
            if column > 1 and labels[row]:
                around[row, column] = _Words(labels[row], *above.get(column, ("", "", "")))
            if words := typed_words(raw):
                above[column] = _plain(words), labels[row], labels.get(row - 1, "")
    return around


def misplaced_cells(
    grid: Grid, deciding: Collection[tuple[StoredFigure, Deciding]], *, ids_are_recorded: bool
) -> Iterator[tuple[int, int]]:
    """The cells that show that the ids lead away from what a reader sees, as they would if they were forged.

    A deciding figure must stand under its own words. No other cell may stand under those same words.
    """
    around = _words_around(grid)
    places = {(figure.row, figure.column) for figure, _ in deciding}
    taken = {around[place].name for place in places if place in around}
    yield from (
        place for place, words in around.items() if words.name in taken and words.heading and place not in places
    )
    for figure, rule in deciding:
        place = figure.row, figure.column
        if figure.id == HEADLINE_ID:
            if (first := _first_number(grid)) not in (place, None):
                yield first or place
        elif ids_are_recorded and rule.since and not _stands_under_its_words(figure.id, around.get(place)):
            yield place


def _first_number(grid: Grid) -> tuple[int, int] | None:
    return next(((row, at) for row, cells in grid.rows.items() for at, raw in cells.items() if is_number(raw)), None)


def _stands_under_its_words(figure: FigureId, words: _Words | None) -> bool:
    """A table's id may end in the names of a stage and an activity, which its title must then hold."""
    if words is None:
        return False
    wanted = [(figure.row, words.label), (figure.column, words.heading)]
    wanted += [(name, words.title) for name in figure.table.split(":")[1:]]
    return all(name_key(name) in name_key(shown) for name, shown in wanted)
