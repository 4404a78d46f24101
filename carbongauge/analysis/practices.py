"""Which of ROADEO's alternative practices bear on a project."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from ..factors.files import shipped_table, split_names
from ..model import Flow

# A practice applies if one flow meets all three of these columns. A blank column is met by any flow.
_TESTS = ("activities", "kinds", "stages")


class Practice(NamedTuple):
    code: str  # of its sheet in the ROADEO manual
    title: str
    what: str
    conditions: str
    source: str


def applicable_practices(flows: Sequence[Flow]) -> list[Practice]:
    """The practices that could change something in these flows, in the manual's order."""
    held = {(flow.origin.activity, flow.factor.kind, flow.origin.stage) for flow in flows if flow.quantity}
    return [
        practice
        for practice, (activities, kinds, stages) in _practices().items()
        if any(
            (not activities or activity in activities)
            and (not kinds or kind in kinds)
            and (not stages or stage in stages)
            for activity, kind, stage in held
        )
    ]


@cache
def _practices() -> dict[Practice, list[tuple[str, ...]]]:
    return {
        Practice._make(record[name] for name in Practice._fields): [split_names(record[test]) for test in _TESTS]
        for record in shipped_table("methods/roadeo/practices")
    }
