"""Works (Tables 5-6 and 5-8 to 5-11) and major maintenance (Table 7-3)."""

from collections.abc import Iterator
from dataclasses import replace

from ...factors.catalogues import Rate
from ...factors.files import parameter
from ...model.factor import Factor
from ...model.flow import Flow
from ...model.inputs import Row
from ...model.terms import CONSTRUCTION, MAINTENANCE, MATERIAL_CATEGORIES
from ...model.wording import quote
from ..context import Context
from ..haulage import hauled
from ..pavement.mixes import MIX_SOURCE
from .defaults import Use, default_flow, over_period, site_diesel, use_of
from .errata import with_erratum

# The column that swaps each kind of default material.
_SWAPS = {"concrete": "Concrete", "steel": "Steel", "aggregate": "Aggregate"}
_IN_RIGID_CONCRETE = ("Portland Cement", "Sand", "Fly Ash", "Aggregate")


def works_flows(context: Context) -> Iterator[Flow | None]:
    for row in context.inputs.rows("Works"):
        swaps = _swaps(context, row)
        if use := use_of(context, row, "Works", CONSTRUCTION):
            yield from _flows(context, use, swaps)
    for row in context.inputs.rows("Maintenance"):
        swaps = _swaps(context, row)
        if use := use_of(context, row, "Maintenance", MAINTENANCE):
            yield from _flows(context, over_period(context, use), swaps)


def _flows(context: Context, use: Use, swaps: dict[str, Factor | None]) -> Iterator[Flow]:
    row, entry = use.row, use.entry
    if entry.text("caveat") and use.origin.quantity:
        context.note("method-limit", use.origin.cell, entry.text("caveat"))
    kinds = set()
    for rate in entry.rates:
        described = context.library.described(rate.item)
        kind = described.kind if described else ""
        kinds.add(kind)
        item = site_diesel(context) if rate.item == "Diesel" else rate.item
        factor = swaps[kind] if kind in swaps else context.factor(item, row.cell("Item"))
        pavement, in_asphalt = _place_in_pavement(use, rate)
        if flow := default_flow(context, use, rate, factor, pavement=pavement, in_asphalt=in_asphalt):
            yield from with_erratum(context, use, rate, kind, hauled(context, row, flow))
    for kind in swaps.keys() - kinds:
        context.ignored(row, _SWAPS[kind], f"{entry.source} gives {entry.item} no {kind} as such")
    if kinds == {"diesel"} and row.number("Haul distance"):
        context.ignored(row, "Haul distance", f"{entry.source} gives {entry.item} only fuel, and no material to haul")


def _swaps(context: Context, row: Row) -> dict[str, Factor | None]:
    return {kind: _swap(context, row, kind) for kind, column in _SWAPS.items() if column in row.values}


def _swap(context: Context, row: Row, kind: str) -> Factor | None:
    factor = context.named_factor(row, _SWAPS[kind])
    if factor and factor.own_cell and factor.kind == "material" and factor.source != MIX_SOURCE:
        # A new own factor whose Kind is blank is of the kind that it is swapped for.
        context.library.add_own(factor := replace(factor, kind=kind))
    if factor and factor.kind != kind and factor.source != MIX_SOURCE:
        message = f"{quote(factor.item)} is not a kind of {MATERIAL_CATEGORIES[kind].lower()}. Pick one from the list."
        context.error("unknown-name", row.cell(_SWAPS[kind]), message)
        return None
    return factor


def _place_in_pavement(use: Use, rate: Rate) -> tuple[str, float]:
    """The kind of pavement that an ingredient makes, and the share of the ingredient that is inside asphalt."""
    pavement, bitumen = use.entry.text("pavement"), use.entry.rate("Bitumen")
    if pavement == "rigid":
        return ("rigid" if rate.item in _IN_RIGID_CONCRETE else ""), 0.0
    if not pavement or not bitumen or rate.item not in ("Bitumen", "Aggregate"):
        return "", 0.0
    share = parameter("bitumen in asphalt")
    return "asphalt", 1.0 if rate is bitumen else min(1.0, bitumen.amount * (1 - share) / share / rate.amount)
