"""A mix of the user's whose recipe is not that of its kind."""

import re
from collections.abc import Iterator

from ...factors.conversions import tonnes_per_unit
from ...factors.files import parameter
from ...methods.details import InMix
from ...model import Finding, note, warning
from ...model.sums import stable_sum
from ...model.terms import FUEL_KINDS
from ...model.wording import format_number, quote
from ..study import Study
from .plausible import IMPLAUSIBLE

_LEAST_BITUMEN = 0.02  # t in a tonne. It decides only when to ask
# In its name or an ingredient's: a mix that needs little binder, or that has some from old asphalt.
_LEAN = re.compile(r"coat|stabili[sz]|foam|emuls|treated|\bRAP|recycl|reclaim|millings", re.IGNORECASE)


def lacking_a_part(study: Study) -> Iterator[Finding]:
    for mix, ingredients in study.context.mixes.items():
        kinds = {each.factor.kind for each in ingredients}
        if mix.kind == "concrete" and "cement" in kinds and "water" not in kinds:
            message = f"{quote(mix.item)} has no Water, which TAGG Note 5.3 counts in a concrete made from its parts."
            yield note("method-limit", mix.own_cell, f"{message} Add a row for it.")
        if mix.kind == "asphalt" and kinds.isdisjoint((*FUEL_KINDS, "electricity", "asphalt", "process")):
            message = (
                f"{quote(mix.item)} has no fuel or power to heat it, which is often a third or more of an asphalt."
            )
            yield note("method-limit", mix.own_cell, f"{message} Unless it is mixed cold, add the plant's use.")


def short_of_bitumen(study: Study) -> Iterator[Finding]:
    """As when 5% is typed as 0.005. The tonnes are against TAGG's share."""
    usual = parameter("bitumen in asphalt")
    for mix, ingredients in study.context.mixes.items():
        binders = [each for each in ingredients if each.factor.kind == "bitumen"]
        share = stable_sum(each.per_tonne * (tonnes_per_unit(each.factor) or 0.0) for each in binders)
        is_lean = _LEAN.search(" ".join((mix.item, *(each.factor.item for each in ingredients))))
        is_bound = any(each.factor.kind in ("asphalt", "cement") for each in ingredients)
        if 0 < share < _LEAST_BITUMEN and not is_lean and not is_bound:
            lines = (x for x in study.tally.counted if x.flow.factor.kind == "bitumen" and x.flow.get(InMix) == (mix,))
            message = (
                f"{quote(mix.item)} is {format_number(share * 100)}% bitumen, "
                f"where asphalt has about {usual:.0%}. Check its "
                "quantity and unit. If it is a precoated or stabilised material, say so in the mix's name."
            )
            yield warning(
                IMPLAUSIBLE, mix.own_cell, message, stable_sum(x.total for x in lines) * (1 - usual / share) or None
            )
