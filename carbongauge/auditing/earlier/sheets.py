"""Compares an earlier release's result sheets with today's pages, figure by figure."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import product

from ...model import CellRange, Grid, RawCell
from ...model.grid import LAST_ROW
from ...reports.sheets.page import PageCell, SheetPage
from ..cells import Mismatch, stores
from ..changes import same_entry
from .evaluate import evaluate
from .figures import Key, Record, cells_of, is_figure, keyed, shown_by

Place = tuple[int, int]
_MOST_READ = 1000  # cells of one reference, other than a column of the Ledger
_BLANK, _CIRCULAR = PageCell(None), object()


@dataclass
class Checked:
    """A stated sheet, and what each of its cells should be."""

    grid: Grid
    page: SheetPage
    true: dict[Place, PageCell | None] = field(default_factory=dict)  # None is for a cell that should be empty
    unsettled: set[Place] = field(default_factory=set)  # figures that today's code cannot work out
    loose: dict[int, list[int]] = field(default_factory=dict)  # by row: cells that may be somebody's notes
    sortable: list[int] = field(default_factory=list)  # the rows of a table that may have changed places
    worked: dict[Place, object] = field(default_factory=dict)  # what its formulas give, once `Book` has tried them

    def know(self, places: set[Place]) -> None:
        """Every other cell is loose."""
        rows = ((row, [at for at in cells if (row, at) not in places]) for row, cells in self.grid.rows.items())
        self.loose = {row: columns for row, columns in rows if columns}

    def raw(self, place: Place) -> RawCell | None:
        return self.grid.rows.get(place[0], {}).get(place[1])

    def heading(self, place: Place) -> str:
        """The nearest words above a cell. A long table has them near the top."""
        rows = range(min(place[0] - 1, _MOST_READ), 0, -1)
        above = (self.raw((row, place[1])) for row in rows)
        return next((raw.value for raw in above if raw and isinstance(raw.value, str) and not raw.formula), " ")


def by_labels(grid: Grid, page: SheetPage, unsettled: Iterable[str], dropped: Mapping[Key, float]) -> Checked:
    """Every figure that is stated must be one that we know. A row that is not there may be new since."""
    checked, pattern = Checked(grid, page), re.compile("|".join(unsettled), re.IGNORECASE)
    today = {key: (row, column) for key, row, column in keyed(cells_of(page), page)}
    true = {key: page.rows[row - 1][column - 1] for key, (row, column) in today.items()}
    true |= {key: PageCell(value) for key, value in dropped.items()}
    stated = {key: (row, column) for key, row, column in keyed(grid.rows, page)}
    rows, known = {key[:3]: place[0] for key, place in stated.items()}, set()

    def is_unsettled(key: Key) -> bool:
        return pattern.fullmatch(f"{page.role}/{key.section}/{key.row}/{key.column}") is not None

    for key, place in stated.items():
        raw, cell = grid.rows[place[0]][place[1]], true.get(key)
        figure = is_figure(raw) and (place[1] > 1 or bool(raw.formula))
        if cell or figure:
            known.add(place)
        if is_unsettled(key) and not (figure and cell and cell.formula and not raw.formula):
            checked.unsettled |= {place} if figure else set()
        elif figure or (cell and isinstance(cell.value, float | int)):
            checked.true[place] = cell
    columns = {(key.section, key.column): place[1] for key, place in stated.items() if key.column[:1] != "#"}
    for key, cell in true.items():
        if key not in stated and key[:3] in rows and cell and isinstance(cell.value, float | int):
            place = rows[key[:3]], columns.get((key.section, key.column)) or today.get(key, (0, 1))[1]
            checked.true |= {} if is_unsettled(key) else {place: checked.true.get(place) or cell}
    checked.know(known)
    return checked


def _is_typed_alike(true: PageCell, stated: RawCell) -> bool:
    """Most cells are, and need no further look. TRUE equals 1 here, but not in a sum."""
    return stated.value == true.value and not (stated.formula or true.formula or isinstance(stated.value, bool))


class Book:
    """Formulas are worked out from the true values of the cells that they read, so one edit is one mismatch."""

    def __init__(self, ledger_name: str, columns: Mapping[str, int], lines: Sequence[Record], slack: float) -> None:
        self._ledger, self._slack = ledger_name, slack
        self._columns = {at: [line.value(heading) for line in lines] for heading, at in columns.items()}

    def mismatches(self, sheet: Checked) -> Iterator[Mismatch]:
        for place in sorted({*sheet.true, *sheet.unsettled}):
            stated, true = sheet.raw(place), sheet.true.get(place)
            if stated and true and _is_typed_alike(true, stated):
                continue
            value = self._value(sheet, place)
            if place in sheet.unsettled:
                true = PageCell(value if isinstance(value, float) else "a number", formula=stated and stated.formula)
            if true is None or stated is None or not self._same_entry(true, stated, value):
                yield Mismatch("typed", *place, true, stated, sheet.heading(place))
            elif not stores(true, stated, self._slack):
                yield Mismatch("stored", *place, true, stated, sheet.heading(place))

    def _same_entry(self, true: PageCell, stated: RawCell, value: object) -> bool:
        if bool(true.formula) != bool(stated.formula):
            return False
        if not is_figure(stated):
            return same_entry(true.value, shown_by(stated))
        return isinstance(value, float) and stores(true, RawCell(value), self._slack)

    def _value(self, sheet: Checked, place: Place) -> object:
        if place not in sheet.worked:
            raw = sheet.raw(place)
            if raw is None or not raw.formula:
                return raw and raw.value
            sheet.worked[place] = _CIRCULAR
            sheet.worked[place] = evaluate(raw.formula, partial(self._read, sheet))
        return sheet.worked[place]

    def _read(self, sheet: Checked, name: str, span: CellRange) -> Sequence[object]:
        top, left, bottom, right = span
        if sheet.grid.name != name == self._ledger and (top, bottom, right) == (1, LAST_ROW, left):
            return self._columns[left]
        rows, columns = range(top, bottom + 1), range(left, right + 1)
        if name not in ("", sheet.grid.name) or len(rows) * len(columns) > _MOST_READ:
            raise LookupError(name)
        values = []
        for place in product(rows, columns):
            if (stated := self._value(sheet, place)) is _CIRCULAR:
                raise LookupError(span)
            values.append((sheet.true[place] or _BLANK).value if place in sheet.true else stated)
        return values
