"""Whether a workbook's result sheets are there, are of its present inputs, and are as they were written.

The marks and the record in the file only say where to look. A workbook passes because its figures equal those of a
fresh calculation, so forging them can change which error is given, but not avoid one.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ..analysis.study import Study
from ..factors.shelf import FactorShelf
from ..model import Cell, Finding, Inputs, error, note
from ..model.version import VERSION
from ..model.wording import format_tonnes, join_words
from ..reading import InputGrids
from ..reports.sheets import record, roles
from ..reports.sheets.pages import result_pages, result_sheets_of
from ..reports.sheets.record import RunRecord
from ..reports.sheets.run import Run
from ..xlsx.archive import Package
from .by_figures.check import check_by_figures, is_earlier_release
from .by_figures.differences import FigureComparison
from .by_figures.earlier_results import EarlierResults
from .cells import mismatches, slack_for
from .changes import InputChange, input_changes, same_entry, without_words
from .edits import (
    AGAIN,
    EDITED,
    MISSING,
    MOST_LISTED,
    compared_findings,
    edited_ledger_finding,
    missing_finding,
    unwanted_finding,
)
from .lookalikes import lookalikes
from .recorded import moved_on, recorded_inputs, restruck
from .seen import grey_cells, what_is_shown
from .stored import Results, other_edition, study_of, why_stale

STALE = "results-stale"
_RUN = re.compile(r"\d{4}-\d\d-\d\d \d+(?:\.\d+)+[\w.+]{0,20}")


def check_results(results: Results, grids: InputGrids, shelf: FactorShelf) -> Iterator[Finding]:
    package, study = results.package, results.study
    if not results.sheets:
        total = study.tally.totals.total
        advice = "Have it calculated and sent again."
        yield error(
            MISSING, None, f"This workbook has no results. Its inputs give {format_tonnes(total)}. {advice}", total
        )
        return
    yield from lookalikes(package, grids, results.sheets, study)
    yield from what_is_shown(package, grids, results.sheets, results.stated_summary)
    kept = results.kept
    if kept is None or not _RUN.fullmatch(f"{kept.run.date} {kept.run.version}"):
        message = f'The hidden sheet "{roles.RECORD}" is gone or spoilt, so the results cannot be tied to the inputs.'
        _, said, gap = _against_true(results, None)
        yield error(MISSING, None, f"{message} {said} {AGAIN}", gap)
        return
    # The results are held to the inputs of their day, and those to today's in all but their words and places.
    since = _since_last_run(kept, grids, study, shelf)
    written, cause = since.written, since.why_stale
    yield from since.notes
    if written:
        yield from grey_cells(package, grids, study, written, kept.run)
    if written and written.factor_set.hash != kept.factor_hash:
        cause, written = f"{other_edition(kept, written)} {cause}", None
    if cause:
        cell, said, gap = _against_true(results, written if kept.run.is_this_release else None)
        yield from _each_change(since.changes)
        yield error(STALE, cell, f"{cause.strip()} {said} {AGAIN}", gap)
    if written:
        yield from _against_release(results, grids, written, kept)


class _SinceLastRun(NamedTuple):
    written: Study | None  # the study of the inputs as they were then. None if those have errors
    why_stale: str = ""  # blank if the results still hold
    changes: Sequence[InputChange] = ()
    notes: Sequence[Finding] = ()


def _since_last_run(kept: RunRecord, grids: InputGrids, study: Study, shelf: FactorShelf) -> _SinceLastRun:
    then, now = recorded_inputs(kept, grids, study.inputs), study.inputs
    all_changes, moved_sheet = input_changes(then, now), moved_on(then, now)
    changes: list[InputChange] = []  # those that a figure could depend on
    figures_have_moved = False
    if all_changes or moved_sheet:
        then_bare, now_bare = without_words(then), without_words(now)
        changes = input_changes(then_bare, now_bare) if all_changes else []
        figures_have_moved = moved_on(then_bare, now_bare) is not None
    if not changes and not figures_have_moved:
        changes = list(restruck(kept, grids, now))
    if not (all_changes or moved_sheet or changes):
        return _SinceLastRun(study)
    written = study_of(then, shelf)
    if not changes and written and _same_figures(written, study):
        return _SinceLastRun(written, notes=[_reworded(all_changes, moved_sheet)])
    changes = changes or all_changes
    return _SinceLastRun(written, why_stale(then, now, changes), changes)


def _same_figures(then: Study, now: Study) -> bool:
    """The order of rows can matter: the first option is reported if none is selected."""
    sums = [(*(x for stage in each.tally.stages.values() for x in stage), *each.tally.upfront) for each in (then, now)]
    return then is now or (then.tally.option == now.tally.option and all(map(same_entry, *sums)))


def _reworded(changes: Sequence[InputChange], moved: str | None) -> Finding:
    cells = join_words(dict.fromkeys(str(change.cell) for change in changes), most=5)
    what = f"words were changed ({cells})" if changes else f"the entries of the {moved} sheet were moved"
    message = f"Since the results were calculated, {what}. Every figure still holds."
    return note("results-reworded", changes[0].cell if changes else None, message)


def _against_release(results: Results, grids: InputGrids, written: Study, kept: RunRecord) -> Iterable[Finding]:
    """What is wrong with the results, as those of the study `written`."""
    run = kept.run
    if run.is_this_release:
        return _cell_by_cell(results, written, run)
    if is_earlier_release(run):
        earlier = EarlierResults(results.package, results.sheets, kept, result_pages(written, run))
        return check_by_figures(FigureComparison(earlier, written), grids)
    _, said, gap = _against_true(results, None)
    message = (
        f"The results say that they are from carbongauge {run.version}, in format {run.results_format}, which is no "
        f"release that this one ({VERSION}) knows. If it is a newer one, upgrade and audit again. Otherwise have the "
        f"workbook calculated again. {said}"
    )
    return [error(EDITED, None, message, gap)]


def changes_since(package: Package, grids: InputGrids, inputs: Inputs) -> Iterator[Finding]:
    """For inputs that have errors: what was changed after the last calculation."""
    if kept := record.read_record(package):
        refused = {finding.cell for finding in inputs.findings if finding.level == "error"}
        for change in input_changes(recorded_inputs(kept, grids, inputs), inputs)[:MOST_LISTED]:
            # The number that stands in for a refused entry is not the user's.
            words = "this entry has changed." if str(change.cell) in refused else change.words
            yield from _each_change([change._replace(words=words)])


def _each_change(changes: Sequence[InputChange]) -> Iterator[Finding]:
    for change in changes[:MOST_LISTED]:
        yield error(STALE, change.cell, f"Since the results were calculated: {change.words}")


def _against_true(results: Results, written: Study | None) -> tuple[Cell, str, float | None]:
    """The total's cell, its stated and true values in words, and how much too high it is."""
    cell, stated = results.total
    stated, true = written.tally.totals.total if written else stated, results.study.tally.totals.total
    if stated is None:
        return cell, f"The inputs give {format_tonnes(true)}.", None
    if abs(gap := stated - true) <= slack_for(results.study):
        return cell, f"The total of {format_tonnes(true)} still holds.", 0.0
    size = f"{format_tonnes(abs(gap))} too {'high' if gap > 0 else 'low'}"
    return (
        cell,
        f"The stated total is {format_tonnes(stated)} and the inputs give {format_tonnes(true)}, so it is {size}.",
        gap,
    )


def _cell_by_cell(results: Results, written: Study, run: Run) -> Iterator[Finding]:
    wanted, slack = {sheet.role: sheet for sheet in result_sheets_of(written)}, slack_for(written)
    if gone := [role for role in wanted if role not in results.sheets]:
        yield missing_finding(gone)
    compared = []
    for role, sheet in results.sheets.items():
        if role in wanted:
            page = wanted[role].build(written, run)
            compared.append((sheet.name, page, mismatches(results.package, sheet, page, slack)))
        elif role != roles.RECORD:
            yield unwanted_finding(sheet.name)
    findings = list(compared_findings(compared))
    yield from findings
    is_ledger_edited = any(page.role == roles.LEDGER and found for _, page, found in compared)
    if is_ledger_edited and not any(finding.tonnes for finding in findings):
        (cell, stated), true = results.total, written.tally.totals.total
        if stated is not None and abs(stated - true) > slack:
            yield edited_ledger_finding(cell, stated, true)
