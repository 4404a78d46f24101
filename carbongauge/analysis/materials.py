"""The tonnes of each kind of material in the total, and how much of that is known to be recycled."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache

from ..factors.conversions import tonnes_per_unit
from ..factors.files import shipped_table, split_names
from ..methods.context import Context
from ..methods.details import PavementIngredient, PendingHaul, Replaced
from ..model import Factor, Flow
from ..model.sums import stable_sum
from ..model.terms import MATERIAL_CATEGORIES, MATERIALS, MODULES_BESIDE, STAGES
from .tally import OptionTotals

_KINDS = [kind for kind in MATERIAL_CATEGORIES if kind != "mixing"]


@dataclass
class Material:
    """One kind in one stage, in tonnes. `stated` is the part of `mass` whose recycled share is known."""

    stage: str
    name: str
    mass: float = 0.0
    stated: float = 0.0
    recycled: float = 0.0
    items: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    unweighed: list[str] = field(default_factory=list)  # items whose mass is not known

    @property
    def unknown(self) -> float:
        return self.mass - self.stated


def materials_of(context: Context, entered: Iterable[Flow], tally: OptionTotals) -> list[Material]:
    """The ingredients of a default pavement's asphalt or concrete are reported as that."""
    counted = {(line.flow.origin.cell, line.flow.origin.option, line.flow.origin.stage) for line in tally.counted}
    found = {(stage, kind): Material(stage, MATERIAL_CATEGORIES[kind]) for stage in STAGES for kind in _KINDS}
    weighed, shares = cache(tonnes_per_unit), cache(lambda factor: _shares(context, factor))
    for flow in entered:
        origin, factor = flow.origin, flow.factor
        is_material = factor.kind in _KINDS and flow.category in MATERIALS and flow.module not in MODULES_BESIDE
        is_counted = flow.get(Replaced) is None and (origin.cell, origin.option, origin.stage) in counted
        if not (is_material and is_counted):
            continue
        t_per_unit = haul.tonnes_per_unit if (haul := flow.get(PendingHaul)) else weighed(factor)
        (stated, recycled), bound = shares(factor), flow.get(PavementIngredient) or PavementIngredient(factor.kind, 0.0)
        for kind, share in ((factor.kind, 1 - bound.share), (bound.kind, bound.share)):
            each, mass = found[origin.stage, kind], flow.quantity * share * (t_per_unit or 0.0)
            each.mass, each.stated = each.mass + mass, each.stated + mass * stated
            each.recycled += mass * recycled
            if mass:
                each.items[factor.item if kind == factor.kind else origin.item] += mass
            elif share and flow.quantity and factor.item not in each.unweighed:
                each.unweighed.append(factor.item)
    return [each for each in found.values() if each.mass or each.unweighed]


def _shares(context: Context, factor: Factor) -> tuple[float, float]:
    """Of a material's mass: the share whose recycled content is stated, and the share that is recycled."""
    if factor not in context.mixes:
        share = _published().get(factor.item) if factor.recycled is None else factor.recycled
        return (0.0, 0.0) if share is None else (1.0, share)
    solids = (each for each in context.mixes[factor] if each.factor.kind in (*_KINDS, "water", "waste"))
    parts = [(each.per_tonne * (tonnes_per_unit(each.factor) or 0.0), _shares(context, each.factor)) for each in solids]
    whole = stable_sum(mass for mass, _ in parts) or 1.0
    stated, recycled = (stable_sum(mass * shares[place] for mass, shares in parts) / whole for place in (0, 1))
    return stated, recycled


@cache
def _published() -> dict[str, float]:
    return {
        item: float(row["percent"]) / 100
        for row in shipped_table("items/recycled")
        for item in split_names(row["applies_to"])
    }
