"""Checks a frozen base case against the workbook that it was taken from, if that is among those audited."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import isclose

from ..analysis.base_case import HASH, IDENTITY, WORKBOOK, BaseCase, places_of
from ..model import Finding, error, note, warning
from ..model.sheets.project import PROJECT_ID, PROJECT_NAME
from ..model.wording import format_tonnes, printable
from .outcome import AuditOutcome, ProjectSummary

_PROJECT = (PROJECT_NAME.name, PROJECT_ID.name)


def with_originals_checked(outcomes: Sequence[AuditOutcome]) -> list[AuditOutcome]:
    """A hash shows an edit, but not a base case that was frozen from a doctored copy."""
    by_mark: dict[str, list[tuple[AuditOutcome, ProjectSummary]]] = defaultdict(list)
    for outcome in outcomes:
        if figures := outcome.figures:
            for mark in _marks(figures.facts, outcome.path.name):
                by_mark[mark].append((outcome, figures))
    checked = []
    for outcome in outcomes:
        found: list[Finding] = []
        if outcome.figures and (base := outcome.figures.base):
            near = (each for mark in _marks(base.facts, base.facts.get(WORKBOOK, "")) for each in by_mark[mark])
            found += _compared(base, [(other.path.name, figures) for other, figures in near])
        checked.append(outcome.having(found))
    return checked


def _marks(facts: dict[str, str], file: str) -> list[str]:
    """What tells a project from others: its name and ID, or else only the name of its file."""
    return [f"{label}: {facts[label].casefold()}" for label in _PROJECT if label in facts] or [file.casefold()]


def _compared(base: BaseCase, project: list[tuple[str, ProjectSummary]]) -> Iterator[Finding]:
    """A workbook that holds this base case is a later one, and never the original."""
    earlier = [(name, each) for name, each in project if not each.base or each.base.facts != base.facts]
    by_file = [(name, each) for name, each in earlier if name.casefold() == base.facts.get(WORKBOOK, "").casefold()]
    by_labels = [pair for pair in earlier if all(pair[1].facts.get(x.name) == base.facts.get(x.name) for x in IDENTITY)]
    frozen = places_of(base.amounts)
    for name, each in (*by_file, *by_labels):
        if each.places.keys() == frozen.keys() and all(
            isclose(each.places[x], frozen[x], rel_tol=1e-6) for x in frozen
        ):
            yield note("base-case-confirmed", base.cell(HASH), f"The base case agrees with {printable(name)}.")
            return
    for name, each in (*by_file, *by_labels)[:1]:
        # A project's name alone may be shared by a sibling, such as another design.
        is_sure = by_file or any(label.name in base.facts for label in IDENTITY if label.name not in _PROJECT)
        message = (
            f"The base case does not agree with {printable(name)}, which {'is' if is_sure else 'may be'} its original: "
            f"they total {format_tonnes(base.total)} and {format_tonnes(each.totals.total)}. Ask which is right, "
            "and freeze that."
        )
        yield (error if is_sure else warning)(
            "base-case-mismatch", base.cell(HASH), message, base.total - each.totals.total
        )
