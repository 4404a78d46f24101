"""Both sides of each known fault in the default quantity tables."""

from collections.abc import Iterator
from functools import lru_cache

from ...factors.catalogues import DefaultRate
from ...factors.conversions import tonnes_per_unit
from ...factors.files import parameter
from ...factors.library import FactorLibrary
from ...model import Factor, Flow
from ...model.sums import stable_sum
from ...model.wording import format_number
from ..context import Context
from ..details import PavementIngredient
from ..errata import errata, side_of
from ..flows import join_working
from .defaults import DefaultsRow, default_flow
from .equations import asphalt_t

MIXING = "asphalt-mixing"


def with_erratum(
    context: Context, use: DefaultsRow, rate: DefaultRate, kind: str, flow: Flow, stone: Factor | None
) -> Iterator[Flow]:
    """The flow as printed, and as it should be. `stone` is the aggregate that the row has in place of the usual one."""
    name = use.entry.text("errata")
    if not name or errata()[name]["kind"] != kind:
        yield flow
        return
    printed, corrected = (side_of(context, name, corrected=side) for side in (False, True))
    if name == MIXING:
        yield flow
        yield from (mixing.having(corrected) for mixing in _mixing(context.library, use, rate, stone))
    else:
        right = DefaultRate(rate.item, float(errata()[name]["rate"]), errata()[name]["unit"])
        mended = default_flow(use, right, flow.factor)
        yield flow.having(printed)
        yield mended._replace(working=join_working("corrected erratum", mended.working)).having(
            corrected, *flow.details
        )


def _mixing(library: FactorLibrary, use: DefaultsRow, bitumen: DefaultRate, stone: Factor | None) -> Iterator[Flow]:
    """The set's asphalt less the set's ingredients. An own asphalt is the whole mix, so it is less those in force."""
    asphalt = library.get(use.entry.text("pavement"))
    if asphalt and asphalt.own_cell:
        binder, stone = library.get("Bitumen"), stone or library.get("Aggregate")
    else:
        binder, stone = library.published("Bitumen"), library.published("Aggregate")
    if asphalt and binder and stone:
        share = parameter("bitumen in asphalt")
        working = f"corrected erratum: asphalt is its bitumen / {format_number(share)}"
        use = use.times(asphalt_t(bitumen_t=1, bitumen_share=share), working)
        yield default_flow(use, bitumen, _mixing_factor(asphalt, binder, stone)).having(PavementIngredient("asphalt"))


@lru_cache(maxsize=64)
def _mixing_factor(asphalt: Factor, bitumen: Factor, aggregate: Factor) -> Factor:
    """What a tonne of asphalt emits beyond its bitumen and aggregate."""
    share = parameter("bitumen in asphalt")
    parts = (asphalt, 1.0), (bitumen, -share), (aggregate, share - 1)
    rests_on = tuple((each, tonnes / (tonnes_per_unit(each) or 1)) for each, tonnes in parts)
    rest = stable_sum(each.total * amount for each, amount in rests_on)
    note = " + ".join(f"{format_number(amount)} x {format_number(each.total)}" for each, amount in rests_on).replace(
        "+ -", "- "
    )
    source = f"Derived from {asphalt.source}, less its bitumen and aggregate"
    name, origins = f"Mixing of {asphalt.item}", ("", "", asphalt.origin)
    return Factor(name, "t", (None, None, rest), "mixing", asphalt.level, source, note, origins, rests_on=rests_on)
