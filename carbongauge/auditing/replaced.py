"""What a calculation has to say about the results that it replaces."""

from dataclasses import replace

from ..analysis.study import Study
from ..factors.shelf import FactorShelf
from ..model import FileError, Finding, warning
from ..model.wording import format_tonnes
from ..reading import InputGrids
from ..reports.sheets import record
from ..xlsx.archive import Package
from .changes import input_changes
from .earlier.releases import is_current, release_of
from .earlier.superseded import SUPERSEDED, superseded
from .recorded import recorded_inputs
from .stored import Results, other_edition, study_of, why_stale

_REPLACED = "Correct any report that quotes the earlier total."


def replaced_results(
    package: Package, grids: InputGrids, study: Study, shelf: FactorShelf, kept: record.RunRecord | None
) -> list[Finding]:
    """Why their total was another, if not for their inputs. `kept` is the `last_run`."""
    try:
        if kept is None or kept.factor_set != study.factor_set.name:
            return []
        results = Results(package, study)
        if kept.factor_hash != study.factor_set.hash:
            (_, old), new = results.total, study.tally.totals.total
            was = "" if old is None else f"was {format_tonnes(old)}, and "
            message = f"{other_edition(kept, study)} The total {was}is now {format_tonnes(new)}. {_REPLACED}"
            return [warning(SUPERSEDED, None, message, None if old is None else old - new)]
        if is_current(kept.run) or not (release := release_of(kept.run)) or not (kept := results.kept):
            return []
        then = recorded_inputs(kept, grids, study.inputs)
        changed = why_stale(then, study.inputs, input_changes(then, study.inputs))
        if not (written := study_of(then, shelf) if changed else study):
            return []
        # Most workbooks hold this release's results, and need not wait for that check to load.
        from .earlier.check import Earlier

        restated = Earlier(package, results.sheets, grids, release, written).as_calculated()
    except (FileError, ArithmeticError, LookupError, ValueError):  # spoilt results are replaced all the same
        return []
    return [replace(each, level="warning") for each in superseded(release, restated, written, None, _REPLACED)]
