"""Known faults in the default quantity tables: marked as printed, or corrected."""

from collections.abc import Iterator
from functools import cache, lru_cache

from ...factors.catalogues import Rate
from ...factors.conversions import tonnes_per_unit
from ...factors.files import Record, parameter, table
from ...model.factor import Factor
from ...model.flow import Flow
from ...model.wording import figure
from ..context import Context, joined
from ..haulage import with_haulage
from .defaults import Use, default_flow

MIXING = "asphalt-mixing"


@cache
def errata() -> dict[str, Record]:
    return {record["id"]: record for record in table("methods/tagg/errata")}


def is_corrected(context: Context) -> bool:
    return context.project.text("Source errata") == "Corrected"


def with_erratum(context: Context, use: Use, rate: Rate, kind: str, flow: Flow) -> Iterator[Flow]:
    """The flow as printed or corrected, marked with the erratum that touches it and the tonnes at stake."""
    name = use.entry.text("errata")
    if not name or errata()[name]["kind"] != kind:
        yield flow
    elif name == MIXING:
        mixing = _mixing(context, use, rate)
        added = _emitted(mixing) if mixing else None
        if mixing and is_corrected(context):
            yield from (flow, mixing._replace(erratum=name, correction_t=added))
        else:
            yield flow._replace(erratum=name, correction_t=added)
    elif errata()[name]["corrected_rate"]:
        right = Rate(rate.item, float(errata()[name]["corrected_rate"]), errata()[name]["corrected_unit"])
        mended = default_flow(context, use, right, flow.factor, haul=flow.haul) or flow
        mended = mended._replace(working=joined("corrected erratum", mended.working))
        change = _emitted(mended) - _emitted(flow)
        yield (mended if is_corrected(context) else flow)._replace(erratum=name, correction_t=change)
    else:
        yield flow._replace(erratum=name)


def _emitted(flow: Flow) -> float:
    return sum(each.quantity * each.factor.total for each in with_haulage([flow]))


def _mixing(context: Context, use: Use, bitumen: Rate) -> Flow | None:
    library = context.library
    parts = library.get(use.entry.text("pavement")), library.get("Bitumen"), library.get("Aggregate")
    factor = _mixing_factor(*parts)
    share = parameter("bitumen in asphalt")
    use = use.times(1 / share, f"corrected erratum: asphalt is its bitumen / {figure(share)}")
    return default_flow(context, use, bitumen, factor, pavement="asphalt", in_asphalt=1.0)


@lru_cache(maxsize=64)
def _mixing_factor(asphalt: Factor | None, bitumen: Factor | None, aggregate: Factor | None) -> Factor | None:
    """What a tonne of asphalt emits beyond its bitumen and aggregate. Own factors may leave nothing over."""
    if not (asphalt and bitumen and aggregate):
        return None
    share = parameter("bitumen in asphalt")
    parts = (asphalt, 1.0), (bitumen, -share), (aggregate, share - 1)
    rests_on = tuple((each, tonnes / (tonnes_per_unit(each) or 1)) for each, tonnes in parts)
    rest = max(0.0, sum(each.total * amount for each, amount in rests_on))
    note = " + ".join(f"{figure(amount)} x {figure(each.total)}" for each, amount in rests_on).replace("+ -", "- ")
    source = f"Derived from {asphalt.source}, less its bitumen and aggregate"
    name, origins = f"Mixing of {asphalt.item}", ("", "", asphalt.origin)
    return Factor(name, "t", (None, None, rest), "mixing", asphalt.level, source, note, origins, rests_on=rests_on)
