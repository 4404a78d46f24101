"""Whether a workbook's result sheets are there, are of its present inputs, and are as they were written.

The marks and the record in the file only say where to look. A workbook passes because its figures equal those of a
fresh calculation, so forging them can change which error is given, but not avoid one.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ..analysis.calculation import make_study
from ..analysis.study import Study
from ..factors.shelf import FactorShelf
from ..model import Cell, FileError, Finding, Grid, InputError, Inputs, error, note, warning
from ..model.version import RESULTS_LAYOUT, VERSION
from ..model.wording import counted, listing, quote, tonnes
from ..reading import InputGrids
from ..reports.sheets import record, summary
from ..reports.sheets.pages import result_sheets_of
from ..reports.sheets.run import Run
from ..xlsx.archive import Package, Sheet
from ..xlsx.cells import read_grid
from ..xlsx.marks import result_sheets
from .cells import mismatches
from .changes import Change, input_changes, same, without_words
from .earlier.check import Earlier
from .earlier.releases import is_current, release_of
from .earlier.superseded import SUPERSEDED, superseded
from .edits import AGAIN, EDITED, MISSING, MOST_LISTED, compared_findings, missing_finding, unwanted_finding
from .lookalikes import lookalikes
from .recorded import moved_on, recorded_inputs, restruck
from .seen import grey_cells, what_is_shown
from .totals import slack_for, stated_total

STALE = "results-stale"
_REPLACED = "Correct any report that quotes the earlier total."
_RUN = re.compile(r"\d{4}-\d\d-\d\d \d+(?:\.\d+)+[\w.+]{0,20}")


@dataclass
class Results:
    """The result sheets of an open workbook, and the study that its inputs now give."""

    package: Package
    study: Study

    @cached_property
    def sheets(self) -> Mapping[str, Sheet]:
        return result_sheets(self.package)

    @cached_property
    def kept(self) -> record.Record | None:
        return record.read_record(self.package)

    @cached_property
    def total(self) -> tuple[Cell, float | None]:
        """The Summary's, with its cell. A program may have stored none."""
        return stated_total(self.stated_summary, summary.summary_page(self.study, Run("")))

    @cached_property
    def stated_summary(self) -> Grid:
        sheet = self.sheets.get(summary.ROLE)
        return read_grid(self.package, sheet) if sheet else Grid(summary.ROLE)


def check_results(results: Results, grids: InputGrids, shelf: FactorShelf) -> Iterator[Finding]:
    package, study = results.package, results.study
    if not results.sheets:
        total = study.tally.totals.total
        message = f"This workbook has no results. Its inputs give {tonnes(total)}. Have it calculated and sent again."
        yield error(MISSING, None, message, total)
        return
    yield from lookalikes(package, grids, results.sheets, study)
    yield from what_is_shown(package, grids, results.sheets, results.stated_summary)
    kept = results.kept
    if kept is None or not _RUN.fullmatch(f"{kept.run.date} {kept.run.version}"):
        message = f'The hidden sheet "{record.ROLE}" is gone or spoilt, so the results cannot be tied to the inputs.'
        _, said, gap = _against_true(results, None)
        yield error(MISSING, None, f"{message} {said} {AGAIN}", gap)
        return
    then = recorded_inputs(kept, grids, study.inputs)
    reworded, moved = input_changes(then, study.inputs), moved_on(then, study.inputs)
    bare = (without_words(then), without_words(study.inputs)) if reworded or moved else None
    changes = input_changes(*bare) if bare and reworded else []
    if not changes and not (bare and moved_on(*bare)):
        changes = list(restruck(kept, grids, study.inputs))
    # The results are held to the inputs of their day, and those to today's in all but words and places.
    written = _study_of(then, shelf) if reworded or moved or changes else study
    is_sound = not changes and written and _same_figures(written, study)
    cause = "" if is_sound else _cause(then, study.inputs, changes := changes or reworded)
    if is_sound and (reworded or moved):
        yield _reworded(reworded, moved)
    yield from grey_cells(package, grids, study, written, kept.run) if written else ()
    if written and written.factor_set.hash != kept.factor_hash:
        cause, written = f"{_other_edition(kept, written)} {cause}", None
    found, as_written = _against_release(results, grids, written, kept.run) if written else ([], None)
    if cause:
        cell, said, gap = _against_true(results, as_written)
        yield from _each_change(changes)
        yield error(STALE, cell, f"{cause.strip()} {said} {AGAIN}", gap)
    yield from found


def _same_figures(then: Study, now: Study) -> bool:
    """The order of rows can matter: the first option is reported if none is selected."""
    sums = [(*(x for stage in each.tally.stages.values() for x in stage), *each.tally.upfront) for each in (then, now)]
    return then is now or (then.tally.option == now.tally.option and all(map(same, *sums)))


def _reworded(changes: Sequence[Change], moved: str | None) -> Finding:
    cells = listing(dict.fromkeys(str(change.cell) for change in changes), most=5)
    what = f"words were changed ({cells})" if changes else f"the entries of the {moved} sheet were moved"
    message = f"Since the results were calculated, {what}. Every figure still holds."
    return note("results-reworded", changes[0].cell if changes else None, message)


def replaced_results(package: Package, grids: InputGrids, study: Study, shelf: FactorShelf) -> list[Finding]:
    """For a calculation: why the total of the results that it replaces was another, if not for their inputs."""
    try:
        kept = record.read_record(package, copies=False)
        if kept is None or kept.factor_set != study.factor_set.name:
            return []
        results = Results(package, study)
        if kept.factor_hash != study.factor_set.hash:
            (_, old), new = results.total, study.tally.totals.total
            was = "" if old is None else f"was {tonnes(old)}, and "
            message = f"{_other_edition(kept, study)} The total {was}is now {tonnes(new)}. {_REPLACED}"
            return [warning(SUPERSEDED, None, message, None if old is None else old - new)]
        if is_current(kept.run) or not (release := release_of(kept.run)) or not (kept := results.kept):
            return []
        then = recorded_inputs(kept, grids, study.inputs)
        changed = _cause(then, study.inputs, input_changes(then, study.inputs))
        if not (written := _study_of(then, shelf) if changed else study):
            return []
        restated = Earlier(package, results.sheets, grids, release, written).as_calculated()
    except (FileError, ArithmeticError, LookupError, ValueError):  # spoilt results are replaced all the same
        return []
    return [replace(each, level="warning") for each in superseded(release, restated, written, None, _REPLACED)]


def _other_edition(kept: record.Record, study: Study) -> str:
    return (
        f"The results were made with another edition of the factor set {quote(kept.factor_set)}: its content "
        f"hash was {quote(kept.factor_hash)}, and that of the set in use is {study.factor_set.hash}."
    )


def _against_release(results: Results, grids: InputGrids, study: Study, run: Run) -> tuple[list[Finding], Study | None]:
    """What is wrong with the results of those inputs, and the study as their release had it."""
    release = release_of(run)
    if is_current(run) or (release and release.layout == RESULTS_LAYOUT and not release.rules):
        return list(_cell_by_cell(results, study, run)), study
    claim = f"The results say that they are from carbongauge {run.version}, in layout {run.layout}"
    if release is None:
        _, said, gap = _against_true(results, None)
        message = (
            f"{claim}, which is no release that this one ({VERSION}) knows. If it is a newer one, upgrade and audit "
            f"again. Otherwise have the workbook calculated again. {said}"
        )
        return [error(EDITED, None, message, gap)], None
    earlier = Earlier(results.package, results.sheets, grids, release, study)
    if why := earlier.unlike_release():
        return [error(EDITED, None, f"{claim}, but {why}. {AGAIN}")], None
    restated, found = earlier.check()
    total = results.total[0]
    return [*superseded(release, restated, study, total, AGAIN), *found], restated.study


def changes_since(package: Package, grids: InputGrids, inputs: Inputs) -> Iterator[Finding]:
    """For inputs that have errors: what was changed after the last calculation."""
    if kept := record.read_record(package):
        refused = {finding.cell for finding in inputs.findings if finding.level == "error"}
        for change in input_changes(recorded_inputs(kept, grids, inputs), inputs)[:MOST_LISTED]:
            # The number that stands in for a refused entry is not the user's.
            words = "this entry has changed." if str(change.cell) in refused else change.words
            yield from _each_change([change._replace(words=words)])


def _each_change(changes: Sequence[Change]) -> Iterator[Finding]:
    for change in changes[:MOST_LISTED]:
        yield error(STALE, change.cell, f"Since the results were calculated: {change.words}")


def _cause(then: Inputs, now: Inputs, changes: Sequence[Change]) -> str:
    if changes:
        cells = listing(dict.fromkeys(str(change.cell) for change in changes), most=5)
        return f"The results are out of date, after {counted(len(changes), 'change')} to the inputs ({cells})."
    if sheet := moved_on(then, now):
        return f"The entries of the {sheet} sheet have moved since the results, which now point to the wrong cells."
    return ""


def _study_of(inputs: Inputs, shelf: FactorShelf) -> Study | None:
    try:
        return make_study(inputs, shelf)
    except InputError:
        return None


def _against_true(results: Results, written: Study | None) -> tuple[Cell, str, float | None]:
    """The total's cell, its stated and true values in words, and how much too high it is."""
    cell, stated = results.total
    stated, true = written.tally.totals.total if written else stated, results.study.tally.totals.total
    if stated is None:
        return cell, f"The inputs give {tonnes(true)}.", None
    if abs(gap := stated - true) <= slack_for(results.study):
        return cell, f"The total of {tonnes(true)} still holds.", 0.0
    size = f"{tonnes(abs(gap))} too {'high' if gap > 0 else 'low'}"
    return cell, f"The stated total is {tonnes(stated)} and the inputs give {tonnes(true)}, so it is {size}.", gap


def _cell_by_cell(results: Results, written: Study, run: Run) -> Iterator[Finding]:
    wanted, slack = {sheet.role: sheet for sheet in result_sheets_of(written)}, slack_for(written)
    if gone := [role for role in wanted if role not in results.sheets]:
        yield missing_finding(gone)
    compared = []
    for role, sheet in results.sheets.items():
        if role in wanted:
            page = wanted[role].build(written, run)
            compared.append((sheet.name, page, mismatches(results.package, sheet, page, slack)))
        elif role != record.ROLE:
            yield unwanted_finding(sheet.name)
    yield from compared_findings(compared)
