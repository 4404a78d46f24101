"""The steps of the audit of an earlier release's results, in their order."""

from ...model import Finding, error
from ...model.version import RESULTS_FORMAT, VERSION
from ...reading import InputGrids
from ...reports.sheets import roles
from ...reports.sheets.run import Run
from ..edits import AGAIN, EDITED, missing_finding
from . import release_1
from .deciding import version_of
from .differences import FigureComparison
from .earlier_results import EarlierResults
from .edited import annotations, edits, missing_figures
from .superseded import superseded_figures, superseded_totals

# Release 1.1.0 recorded no ids. But the code that first did so had that same version, with a new RESULTS_FORMAT.
_FIRST_WITH_IDS = (1, 1, 0)


def is_earlier_release(run: Run) -> bool:
    """Whether the version and format that results name could be those of a release before this one."""
    if run.results_format == RESULTS_FORMAT:
        return _FIRST_WITH_IDS <= version_of(run.version) <= version_of(VERSION) and run.version != VERSION
    return release_1.FORMAT_OF_VERSION.get(run.version) == run.results_format


def check_by_figures(compared: FigureComparison, grids: InputGrids) -> list[Finding]:
    """The first step that finds an error is the last, since whatever came after would only follow from it."""
    results = compared.results
    if not _is_from_the_release_it_names(results, grids):
        claim = f"The results say that they are from carbongauge {compared.version}"
        return [error(EDITED, None, f"{claim}, but that release did not write them. {AGAIN}")]
    notes = list(annotations(results))
    if gone := _missing_sheets(results, grids):
        # Without the Ledger, every formula that reads it would look edited.
        edited = [] if roles.LEDGER in gone else list(edits(compared))
        return [missing_finding(gone), *edited, *notes]
    if edited := list(edits(compared)):
        return [*edited, *notes]
    superseded = superseded_totals(compared, AGAIN)
    if compared.deciding_differences:
        return [*superseded, *notes]
    return [*missing_figures(compared), *superseded, *superseded_figures(compared), *notes]


def _is_from_the_release_it_names(results: EarlierResults, grids: InputGrids) -> bool:
    run, has_ids = results.record.run, results.places is not None
    if run.results_format == RESULTS_FORMAT:
        return has_ids
    ledger = results.grids.get(roles.LEDGER)
    return not has_ids and release_1.is_as_claimed(run.version, run.results_format, grids.format, ledger)


def _missing_sheets(results: EarlierResults, grids: InputGrids) -> list[str]:
    if results.places is None:
        written = release_1.sheets_written(results.record.run.results_format, grids.grids, results.grids)
        written |= {roles.BASE_CASE, roles.PROGRESS} & results.pages.keys()
    else:
        written = {*results.places, roles.SUMMARY, roles.LEDGER}
    return sorted(written - results.sheets.keys())
