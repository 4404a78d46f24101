"""Faults in the publications. A method gives both sides of one, and Source errata decides which is used."""

from dataclasses import replace
from functools import cache

from ..factors.files import CsvRow, shipped_table
from ..factors.sets import BASE_SET
from ..model import Factor, Flow
from .context import Context
from .details import Erratum


@cache
def errata() -> dict[str, CsvRow]:
    return {record["id"]: record for record in shipped_table("methods/errata")}


def side_of(context: Context, name: str, *, corrected: bool, can_be_corrected: bool = True) -> Erratum:
    """The mark for a flow as it is printed, or as it should be."""
    can_be_corrected = can_be_corrected and bool(errata()[name]["mended"])
    return Erratum(name, corrected, corrected == (can_be_corrected and context.corrects_errata), can_be_corrected)


def with_doubts(context: Context, flows: list[Flow]) -> list[Flow]:
    """With an unused flow for what a doubted emission factor would add, wherever one prices something."""
    library, gaps = context.library, dict[Factor, tuple[Factor, str]]()
    for record in shipped_table("methods/doubted-factors"):
        if record["country"] == library.country and (factor := library.get(record["item"])):
            gap = replace(factor, scopes=(None, None, float(record["instead"]) - factor.total))
            gaps |= {factor: (gap, record["erratum"])} if factor.origin == BASE_SET else {}
    return flows + [
        flow._replace(factor=gaps[factor][0], scale=flow.scale * amount).having(
            side_of(context, gaps[factor][1], corrected=True)
        )
        for flow in (flows if gaps else ())
        for factor, amount in ((flow.factor, 1.0), *flow.factor.rests_on)
        if factor in gaps
    ]
