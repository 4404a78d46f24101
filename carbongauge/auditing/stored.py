"""The results that a workbook holds, and why they may not be those of its inputs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import isfinite

from ..analysis.calculation import make_study
from ..analysis.study import Study
from ..factors.shelf import FactorShelf
from ..model import Cell, Grid, InputError, Inputs
from ..model.wording import count_of, join_words, quote
from ..reports.sheets import record, roles
from ..results.totals import HEADLINE_ID, TOTAL_ID
from ..xlsx.archive import Package, Tab
from ..xlsx.cells import read_grid
from ..xlsx.marks import result_sheets
from .by_figures import release_1
from .by_figures.formula_values import FormulaValues
from .by_figures.stored import cell_at
from .cells import slack_for
from .changes import InputChange
from .recorded import first_moved_sheet


@dataclass
class Results:
    """The result sheets of an open workbook, and the study that its inputs now give."""

    package: Package
    study: Study

    @cached_property
    def sheets(self) -> Mapping[str, Tab]:
        return result_sheets(self.package)

    @cached_property
    def run_record(self) -> record.RunRecord | None:
        return record.read_record(self.package)

    @cached_property
    def total(self) -> tuple[Cell, float | None]:
        """The total that the Summary states, and its cell. It is None if no total can be read there.

        The Summary gives the total twice. If only one of the two was typed over, that is the one that it states.
        """
        grid, true = self.stated_summary, self.study.tally.totals.total
        stated = [(Cell(grid.name, *place), self._shown(*place)) for place in self._total_places()]
        wrong = [pair for pair in stated if pair[1] is not None and abs(pair[1] - true) > slack_for(self.study)]
        return (wrong or stated)[0]

    def _total_places(self) -> list[tuple[int, int]]:
        """The row and column of the total under the stages, and of the headline."""
        places = {TOTAL_ID: release_1.TOTAL_CELL, HEADLINE_ID: release_1.HEADLINE_CELL}
        tables = (self.run_record.recorded_places() or {}) if self.run_record else {}
        for table in tables.get(roles.SUMMARY, ()):
            for figure in places:
                if table.id == figure.table and figure.row in table.rows and figure.column in table.columns:
                    places[figure] = table.rows[figure.row], table.columns[figure.column]
        return list(places.values())

    def _shown(self, row: int, column: int) -> float | None:
        """A number on the Summary. Some programs store no value with a formula, which is then worked out."""
        raw = cell_at(self.stated_summary, row, column)
        value = raw.value if raw else None
        if raw and raw.formula and value in (None, ""):
            value = self._formula_values.value(self.stated_summary.name, row, column)
        return value if isinstance(value, float) and isfinite(value) else None

    @cached_property
    def _formula_values(self) -> FormulaValues:
        ledger = [read_grid(self.package, self.sheets[roles.LEDGER])] if roles.LEDGER in self.sheets else []
        return FormulaValues([self.stated_summary, *ledger])

    @cached_property
    def stated_summary(self) -> Grid:
        sheet = self.sheets.get(roles.SUMMARY)
        return read_grid(self.package, sheet) if sheet else Grid(roles.SUMMARY)


def why_stale(then: Inputs, now: Inputs, changes: Sequence[InputChange]) -> str:
    if changes:
        cells = join_words(dict.fromkeys(str(change.cell) for change in changes), most=5)
        return f"The results are out of date, after {count_of(len(changes), 'change')} to the inputs ({cells})."
    if sheet := first_moved_sheet(then, now):
        return f"The entries of the {sheet} sheet have moved since the results, which now point to the wrong cells."
    return ""


def study_of(inputs: Inputs, shelf: FactorShelf) -> Study | None:
    try:
        return make_study(inputs, shelf)
    except InputError:
        return None


def other_edition(run_record: record.RunRecord, study: Study) -> str:
    return (
        f"The results were made with another edition of the factor set {quote(run_record.factor_set)}: its content "
        f"hash was {quote(run_record.factor_hash)}, and that of the set in use is {study.factor_set.hash}."
    )
