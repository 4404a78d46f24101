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
    judged = list(outcomes)
    calculated = {place: each.figures for place, each in enumerate(outcomes) if each.figures}

    def name(place: int) -> str:
        return printable(outcomes[place].path.name)

    def leave_out(place: int, why: str, *findings: Finding) -> None:
        judged[place] = replace(judged[place].having(findings), left_out=why)

    firsts: dict[str, int] = {}
    # Of two that are the same, the one to keep is one that passes and is not named as a copy.
    for place in sorted(calculated, key=lambda x: (outcomes[x].verdict != "pass", bool(_COPY.search(name(x))))):
        if (first := firsts.setdefault(calculated[place].digest, place)) != place:
            message = f"This has the same inputs as {name(first)}, so the totals count it once. Remove one."
            leave_out(place, f"Same as {name(first)}", warning("sent-twice", None, message))
    for places in _projects({place: calculated[place] for place in firsts.values()}):
        staged = all(calculated[place].project["stage"] for place in places)
        ranks = {place: _rank(calculated[place], staged=staged) for place in places}
        latest = max(places, key=lambda place: (ranks[place], calculated[place].calculated, name(place)))
        for place in (place for place in places if place != latest):
            ours, theirs = calculated[place], calculated[latest]
            if ranks[place] < ranks[latest]:
                message = f"{name(latest)} is a later revision of this project, and counts in its place."
                leave_out(place, f"Revised by {name(latest)}", note("revised", None, message))
            elif ours.project["id"] and name_key(ours.name) == name_key(theirs.name):
                message = f"{name(latest)} has the same ID and revision, but other inputs. It counts in place of this."
                found = warning("revision-unclear", None, f"{message} Ask which is the latest.")
                leave_out(place, f"Same revision as {name(latest)}", found)
            else:
                message = f"{name(latest)} may be the same project. Both count, until Revision tells them apart."
                judged[place] = judged[place].having([note("revision-unclear", None, message)])
    for place, figures in calculated.items():
        least = abs(figures.totals.total) * parameter("material share")
        slips = (each for each in judged[place].findings if each.code == SLIP)
        if not judged[place].left_out and any(each.tonnes is None or abs(each.tonnes) > least for each in slips):
            leave_out(place, "A number looks 1,000 times out")
    return judged


def _projects(calculated: dict[int, ProjectSummary]) -> list[list[int]]:
    """By ID. One without joins the project of its name and region, if only one has those."""
    ids: dict[tuple[str, str], set[str]] = defaultdict(set)
    for each in calculated.values():
        ids[name_key(each.name), each.region] |= {name_key(each.project["id"])} if each.project["id"] else set()
    groups: dict[object, list[int]] = defaultdict(list)
    for place, each in calculated.items():
        named = name_key(each.name), each.region
        if each.project["id"]:
            groups[name_key(each.project["id"])].append(place)
        elif each.is_named:
            groups[next(iter(ids[named])) if len(ids[named]) == 1 else named].append(place)
    return list(groups.values())


def _rank(figures: ProjectSummary, *, staged: bool) -> tuple[int, bool, list[tuple[bool, int, str]]]:
    """By stage, then revision. As on drawings, letters come before numbers."""
    revision = re.sub(r"^(?:revision|rev|version|issue|[rv](?=\d))", "", (figures.project["revision"] or "").lower())
    parts = [(part.isdigit(), len(part), part) for part in re.findall(r"[1-9]\d*|0(?!\d)|[a-z]+", revision)]
    is_last = re.search("built|final", revision) is not None
    return _STAGES.index(figures.project["stage"]) if staged else 0, is_last, parts
