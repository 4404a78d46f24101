"""Every release whose results can be audited. A new one adds its row, and puts what it corrected in the last."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from ...analysis.study import Study
from ...model.version import RESULTS_LAYOUT, VERSION
from ...reports.sheets import options
from ...reports.sheets.run import Run
from .figures import Key, label
from .rules import AFTER_1_0, Rule


class Release(NamedTuple):
    """Results that claim to be a release's must have only its sheets, and its Ledger's headings."""

    version: str
    layout: int
    workbook_format: int  # the newest that it could read
    sheets: tuple[str, ...]
    ledger_headings: tuple[int, str]  # how many, and their `headings_digest`
    corrected_next: tuple[Rule, ...] = ()
    dropped: Mapping[str, Callable[[Study], Mapping[Key, float]]] = {}  # its figures that today's pages lack, by sheet

    @property
    def rules(self) -> list[Rule]:
        """Every rule that was corrected since."""
        return [rule for later in RELEASES[RELEASES.index(self) :] for rule in later.corrected_next]


def _ranges(study: Study) -> dict[Key, float]:
    return {Key("", "range", 0, label(name)): tally.margin for name, tally in study.options.items()}


RELEASES = (
    Release(
        "1.0.0",
        1,
        1,
        (
            *("Summary", "By scope", "Modules", "Options", "By year", "Sensitivity", "Road use", "Concept estimate"),
            *("Reductions", "Materiality", "Ledger", "Factors used", "Findings", "Inputs used"),
        ),
        (30, "2002d486"),
        AFTER_1_0,
        {options.ROLE: _ranges},
    ),
    Release(
        "1.1.0",
        2,
        2,
        (
            *("Summary", "Open lines", "Against base case", "Progress", "Materials", "By scope", "Modules", "Options"),
            *("By year", "Sensitivity", "Road use", "Concept estimate", "Reductions", "Materiality", "Ledger"),
            *("Factors used", "Findings", "By row", "Inputs used"),
        ),
        (30, "b079a1e5"),
    ),
)


def is_current(run: Run) -> bool:
    return (run.version, run.layout) == (VERSION, RESULTS_LAYOUT)


def release_of(run: Run) -> Release | None:
    return next((each for each in RELEASES if (each.version, each.layout) == (run.version, run.layout)), None)
