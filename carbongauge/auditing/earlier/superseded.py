"""Says that results were right by an earlier release's rules or factors, and are not by today's."""

from collections.abc import Iterator

from ...analysis.study import Study
from ...model import Cell, Finding, error, warning
from ...model.wording import format_tonnes, join_words, quote
from ..changes import same_entry
from .releases import Release
from .restated import Restated

SUPERSEDED = "results-superseded"


def superseded(release: Release, restated: Restated, today: Study, cell: Cell | None, advice: str) -> Iterator[Finding]:
    """An error if what counts has moved, and a warning if only another option's total has."""
    old, new = restated.study.tally.totals.total, today.tally.totals.total
    start = f"Release {release.version} gave"
    if restated.moved_by:
        rules = join_words((f'"{rule.words}"' for rule in restated.moved_by), most=len(release.rules))
        message = (
            f"{start} {format_tonnes(old)}, and the same inputs now give {format_tonnes(new)}. "
            f"Corrected since then: {rules}."
        )
        yield error(SUPERSEDED, cell, f"{message} {advice}", old - new)
        return
    for name, tally in restated.study.options.items():
        if name in today.options and not same_entry(old := tally.totals.total, new := today.options[name].totals.total):
            message = (
                f"{start} {format_tonnes(old)} for the option {quote(name)}, "
                f"and corrected rules now give {format_tonnes(new)}."
            )
            yield warning("option-superseded", None, f"{message} The reported total holds. {advice}", old - new)
