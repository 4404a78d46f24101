"""The user's own mixes: each acts as one material, then opens into its ingredients (NTRO 2025, section 4.2.3)."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ...factors.conversions import tonnes_per_unit
from ...model.factor import Factor
from ...model.flow import Flow, Haul
from ...model.inputs import Row
from ...model.names import key
from ...model.terms import CATEGORY_OF_KIND, LEVEL_NOT_STATED, MATERIAL_CATEGORIES
from ...model.wording import figure, listing, quote
from ..context import Context, joined
from ..haulage import HAULED, haul_of, transport

MIX_SOURCE = "Mixes sheet"
# How far the ingredients' masses may be from one tonne: moisture and rounding explain a little, but no more.
_WARN_BEYOND, _REFUSE_BEYOND = 0.02, 0.10


class Ingredient(NamedTuple):
    factor: Factor
    per_tonne: float  # in the factor's unit
    working: str
    haul: Haul | None


Mixes = dict[Factor, list[Ingredient]]


def read_mixes(context: Context) -> Mixes:
    """Adds each mix to the factors in force, so that any sheet can name it."""
    rows: dict[str, list[Row]] = defaultdict(list)
    for row in context.inputs.rows("Mixes"):
        if row.text("Mix"):
            rows[key(row.text("Mix"))].append(row)
    for name, (first, *_) in list(rows.items()):
        if (taken := context.library.names.get(first.text("Mix"))) and key(taken) == name:
            message = f"{quote(taken)} already has a factor. Give the mix another name."
            context.error("duplicate-factor", first.cell("Mix"), message)
            del rows[name]
    mixes: Mixes = {}
    # A mix is added once all the mixes in it have been. Whatever is left contains itself, or one that does.
    while ready := [name for name, own in rows.items() if not any(key(row.text("Item")) in rows for row in own)]:
        for name in ready:
            _add(context, mixes, rows.pop(name))
    for name, own in rows.items():
        for row in own:
            if _leads_to(key(row.text("Item")), name, rows):
                message = (
                    f"{quote(row.text('Mix'))} contains itself, by way of {quote(row.text('Item'))}. Change this row."
                )
                context.error("circular-mix", row.cell("Item"), message)
        context.library.add_own(_as_factor(own[0], []))
    return mixes


def _leads_to(start: str, goal: str, rows: dict[str, list[Row]]) -> bool:
    seen, waiting = set(), [start]
    while waiting:
        if (name := waiting.pop()) in rows and name not in seen:
            seen.add(name)
            waiting += [key(row.text("Item")) for row in rows[name]]
    return goal in seen


def _add(context: Context, mixes: Mixes, rows: list[Row]) -> None:
    found = [_ingredient(context, row) for row in rows]
    ingredients = [each for each in found if each]
    factor = _as_factor(rows[0], ingredients)
    context.library.add_own(factor)
    mixes[factor] = ingredients
    solids = [each for each in ingredients if CATEGORY_OF_KIND[each.factor.kind] in HAULED]
    mass = sum(each.per_tonne * (tonnes_per_unit(each.factor) or 0) for each in solids)
    if len(ingredients) == len(found) and round(abs(mass - 1), 9) > _WARN_BEYOND:
        message = (
            f"The ingredients of {quote(factor.item)} ({listing(each.factor.item for each in solids) or 'none'}) weigh "
            f"{figure(mass)} t. Enter the quantities for one tonne of mix, and check their units."
        )
        report = context.error if round(abs(mass - 1), 9) > _REFUSE_BEYOND else context.warn
        report("mix-mass", rows[0].cell("Quantity"), message)


def _ingredient(context: Context, row: Row) -> Ingredient | None:
    factor = context.named_factor(row)
    step = factor and context.measured(row, factor.item, context.usual_unit(factor), factor.unit, factor)
    if not factor or not step:
        return None
    haul = None
    if CATEGORY_OF_KIND[factor.kind] in HAULED:
        haul = haul_of(context, row, factor, "", shared=False)
    elif row.number("Haul distance"):
        context.ignored(row, "Haul distance", "only materials are hauled")
    amount = (row.number("Quantity") or 0) * step.scale
    return Ingredient(factor, amount, f"{figure(amount)} {factor.unit} per t ({row.cell('Quantity')})", haul)


def _as_factor(first: Row, ingredients: list[Ingredient]) -> Factor:
    kinds = {each.factor.kind for each in ingredients}
    kind = "asphalt" if kinds & {"bitumen", "asphalt"} else "material"
    if kind == "material" and kinds & {"cement", "concrete"} and kinds & {"sand", "concrete"}:
        kind = "concrete"
    scopes = None, None, sum(each.per_tonne * each.factor.total for each in ingredients)
    return Factor(first.text("Mix"), "t", scopes, kind, LEVEL_NOT_STATED, MIX_SOURCE, own_cell=first.cell("Mix"))


def opened(flow: Flow, mixes: Mixes) -> Iterator[Flow]:
    """A mix's flow as those of its ingredients, plant energy and haulage to the plant. All of it is upstream."""
    if flow.factor not in mixes:
        yield flow
        return
    processing = MATERIAL_CATEGORIES["mixing"] if flow.factor.kind == "asphalt" else flow.category
    for factor, per_tonne, working, haul in mixes[flow.factor]:
        category = CATEGORY_OF_KIND[factor.kind]
        part = flow._replace(
            factor=factor,
            scale=flow.scale * per_tonne,
            category=category if category in HAULED else processing,
            working=joined(flow.working, f"{flow.factor.item}: {working}"),
            offsite=True,
            haul=None,
        )
        yield from opened(part, mixes)
        if haul and part.quantity > 0:
            yield transport(part, haul._replace(module=flow.module))._replace(question="")
