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
from ..reports.sheets import record, summary
from ..xlsx.archive import Package, Tab
from ..xlsx.cells import read_grid
from ..xlsx.marks import result_sheets
from .changes import InputChange
from .recorded import moved_on


@dataclass
class Results:
    """The result sheets of an open workbook, and the study that its inputs now give."""

    package: Package
    study: Study

    @cached_property
    def sheets(self) -> Mapping[str, Tab]:
        return result_sheets(self.package)

    @cached_property
    def kept(self) -> record.RunRecord | None:
        return record.read_record(self.package)

    @cached_property
    def total(self) -> tuple[Cell, float | None]:
        """The Summary's, with its cell. A program may have stored none."""
        (row, column), grid = summary.TOTAL_PLACE, self.stated_summary
        value = raw.value if (raw := grid.rows.get(row, {}).get(column)) else None
        return Cell(grid.name, row, column), value if isinstance(value, float) and isfinite(value) else None

    @cached_property
    def stated_summary(self) -> Grid:
        sheet = self.sheets.get(summary.ROLE)
        return read_grid(self.package, sheet) if sheet else Grid(summary.ROLE)


def slack_for(study: Study) -> float:
    """What adding the ledger in another order can change."""
    return 1e-9 + 1e-12 * sum(abs(line.total) for line in study.ledger)


def why_stale(then: Inputs, now: Inputs, changes: Sequence[InputChange]) -> str:
    if changes:
        cells = join_words(dict.fromkeys(str(change.cell) for change in changes), most=5)
        return f"The results are out of date, after {count_of(len(changes), 'change')} to the inputs ({cells})."
    if sheet := moved_on(then, now):
        return f"The entries of the {sheet} sheet have moved since the results, which now point to the wrong cells."
    return ""


def study_of(inputs: Inputs, shelf: FactorShelf) -> Study | None:
    try:
        return make_study(inputs, shelf)
    except InputError:
        return None


def other_edition(kept: record.RunRecord, study: Study) -> str:
    return (
        f"The results were made with another edition of the factor set {quote(kept.factor_set)}: its content "
        f"hash was {quote(kept.factor_hash)}, and that of the set in use is {study.factor_set.hash}."
    )
