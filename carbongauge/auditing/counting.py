"""Which workbooks count in a portfolio's totals: each project once, at its latest revision, and no likely slip."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from ..analysis.checks.factor_sizes import SLIP
from ..factors.files import parameter
from ..model import Finding, note, warning
from ..model.names import name_key
from ..model.sheets.project import PROJECT_STAGE
from ..model.wording import printable
from .outcome import AuditOutcome, ProjectSummary

_STAGES = list(PROJECT_STAGE.choices)
_COPY = re.compile(r"copy|\(\d+\)", re.IGNORECASE)


def with_counting(outcomes: Sequence[AuditOutcome]) -> list[AuditOutcome]:
    """The same outcomes, with the reason on each one that the totals leave out."""
    batch = _Batch(outcomes)
    originals = batch.leave_out_copies()
    for indexes in _projects({index: batch.summaries[index] for index in originals}):
        batch.leave_out_earlier_revisions(indexes)
    batch.leave_out_slips()
    return batch.outcomes


class _Batch:
    """The outcomes while they are being judged. A workbook is known by its index in the list."""

    def __init__(self, outcomes: Sequence[AuditOutcome]) -> None:
        self.outcomes = list(outcomes)
        self.summaries = {index: each.figures for index, each in enumerate(outcomes) if each.figures}

    def _name(self, index: int) -> str:
        return printable(self.outcomes[index].path.name)

    def _leave_out(self, index: int, why: str, *findings: Finding) -> None:
        self.outcomes[index] = replace(self.outcomes[index].having(findings), left_out=why)

    def leave_out_copies(self) -> list[int]:
        """Gives the indexes that remain. Of two copies, it keeps one that passes and is not named as a copy."""

        def preference(index: int) -> tuple[bool, bool]:
            return self.outcomes[index].verdict != "pass", bool(_COPY.search(self._name(index)))

        kept_by_inputs: dict[str, int] = {}
        for index in sorted(self.summaries, key=preference):
            kept = kept_by_inputs.setdefault(self.summaries[index].digest, index)
            if kept != index:
                message = f"This has the same inputs as {self._name(kept)}, so the totals count it once. Remove one."
                self._leave_out(index, f"Same as {self._name(kept)}", warning("sent-twice", None, message))
        return list(kept_by_inputs.values())

    def leave_out_earlier_revisions(self, indexes: Sequence[int]) -> None:
        """`indexes` are the workbooks of one project."""
        all_have_a_stage = all(self.summaries[index].project["stage"] for index in indexes)
        ranks = {index: _rank(self.summaries[index], staged=all_have_a_stage) for index in indexes}
        latest = max(indexes, key=lambda index: (ranks[index], self.summaries[index].calculated, self._name(index)))
        latest_file = self._name(latest)
        for index in indexes:
            if index == latest:
                continue
            summary = self.summaries[index]
            if ranks[index] < ranks[latest]:
                message = f"{latest_file} is a later revision of this project, and counts in its place."
                self._leave_out(index, f"Revised by {latest_file}", note("revised", None, message))
            elif summary.project["id"] and name_key(summary.name) == name_key(self.summaries[latest].name):
                message = f"{latest_file} has the same ID and revision, but other inputs. It counts in place of this."
                found = warning("revision-unclear", None, f"{message} Ask which is the latest.")
                self._leave_out(index, f"Same revision as {latest_file}", found)
            else:
                message = f"{latest_file} may be the same project. Both count, until Revision tells them apart."
                self.outcomes[index] = self.outcomes[index].having([note("revision-unclear", None, message)])

    def leave_out_slips(self) -> None:
        """Leaves out a workbook with a slip of units that could move its total by a material share."""
        for index, summary in self.summaries.items():
            outcome, material = self.outcomes[index], abs(summary.totals.total) * parameter("material share")
            slips = [finding for finding in outcome.findings if finding.code == SLIP]
            if not outcome.left_out and any(slip.tonnes is None or abs(slip.tonnes) > material for slip in slips):
                self._leave_out(index, "A number looks 1,000 times out")


def _projects(summaries: dict[int, ProjectSummary]) -> list[list[int]]:
    """Groups the workbooks by Project ID. One with no ID joins the project of its name and region, if only one fits."""
    ids_by_name: dict[tuple[str, str], set[str]] = defaultdict(set)
    for summary in summaries.values():
        if summary.project["id"]:
            ids_by_name[name_key(summary.name), summary.region].add(name_key(summary.project["id"]))
    groups: dict[object, list[int]] = defaultdict(list)
    for index, summary in summaries.items():
        name_and_region = name_key(summary.name), summary.region
        ids = list(ids_by_name[name_and_region])
        if summary.project["id"]:
            groups[name_key(summary.project["id"])].append(index)
        elif summary.is_named:
            groups[ids[0] if len(ids) == 1 else name_and_region].append(index)
    return list(groups.values())


def _rank(figures: ProjectSummary, *, staged: bool) -> tuple[int, bool, list[tuple[bool, int, str]]]:
    """Orders by project stage, and then by revision as on drawings: A, B, 0, 1, Final."""
    revision = re.sub(r"^(?:revision|rev|version|issue|[rv](?=\d))", "", (figures.project["revision"] or "").lower())
    parts = [(part.isdigit(), len(part), part) for part in re.findall(r"[1-9]\d*|0(?!\d)|[a-z]+", revision)]
    is_last = re.search("built|final", revision) is not None
    return _STAGES.index(figures.project["stage"]) if staged else 0, is_last, parts
