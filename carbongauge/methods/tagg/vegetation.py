"""Vegetation cleared: the carbon sink lost, the fuel to clear it, and its disposal (Tables 5-6, 5-7, Appendix E)."""

from collections.abc import Iterator
from dataclasses import replace

from ...factors.catalogues import Entry, entries, entry_names
from ...factors.conversions import Conversion
from ...model.factor import Factor
from ...model.flow import Flow, Origin
from ...model.inputs import Row
from ...model.sheets.project import BIOMASS_CLASSES
from ...model.terms import CONSTRUCTION
from ...model.units import ratio
from ...model.wording import figure, listing, quote
from ..context import Context
from ..haulage import haul_of, transport
from .defaults import Use, default_flow, site_diesel

ACTIVITY = "Vegetation removal"
_COUNTRIES = {"AU": "Australia", "NZ": "New Zealand"}
_ADD_OWN = "add a factor per ha on the Own factors sheet"


def vegetation_flows(context: Context) -> Iterator[Flow | None]:
    for row in context.inputs.rows("Vegetation"):
        yield from _flows(context, row)


def _flows(context: Context, row: Row) -> Iterator[Flow | None]:
    own = _own(context, row.text("Item"))
    entry = entry_names("Vegetation").get(row.text("Item"))
    if not own and not (entry := context.entry("Vegetation", row, f"Pick one from the list, or {_ADD_OWN}.")):
        return
    country = _COUNTRIES.get(context.library.country, "Australia")
    if entry and entry.text("group") != country and not own:
        if not context.provisional:
            message = (
                f"{entry.item} is a vegetation type of {entry.text('group')}. Pick one of {country}, or {_ADD_OWN}."
            )
            context.error("missing-factor", row.cell("Item"), message)
        return
    name = entry.item if entry else row.text("Item")
    area = row.number("Quantity") or 0.0
    origin = context.origin(row, name, "ha", CONSTRUCTION, ACTIVITY, question=ACTIVITY, extent=area)
    biomass = row.text("Biomass class") or context.project.text("Biomass class")
    clearing = _clearing(context, row, biomass if country == "Australia" else None)
    if country == "Australia":
        in_class = f"{name}, biomass class {biomass}"
        if (for_all := own or _own(context, name)) and entry and biomass and not _own(context, in_class):
            # Under this name it is compared with the published factor for the same class.
            context.library.add_own(replace(for_all, item=in_class))
        sink = _own(context, in_class) or for_all
        sink = sink or (_australian_sink(context, row, name, biomass) if biomass else None)
    else:
        sink = own or _own(context, name) or context.factor(name, row.cell("Item"))
    if sink:
        yield context.flow(origin, sink, "ha")
    if clearing:
        diesel = context.factor(site_diesel(context), row.cell("Item"))
        use = Use(row, clearing, origin, Conversion(1, f"clearing, {clearing.item.lower()}"))
        yield default_flow(context, use, clearing.rates[0], diesel)
        yield from _disposal(context, row, origin, entry, clearing)


def _own(context: Context, name: str) -> Factor | None:
    factor = context.library.own.get(context.library.names.get(name) or "")
    return factor if factor and ratio(factor.unit, "ha") else None


def _clearing(context: Context, row: Row, biomass: str | None) -> Entry | None:
    """The row of Table 5-6: by biomass class in Australia, and by clearing type in New Zealand."""
    names = entry_names("Clearing types")
    if biomass is not None:
        context.ignored(row, "Clearing type", "in Australia the biomass class sets the clearing fuel")
        if not biomass and not context.provisional:
            message = (
                "Enter the biomass class (1 to 7, from the maps in TAGG Appendix E), here or on the Project sheet."
            )
            context.error("missing-value", row.cell("Biomass class"), message)
        return names.get(f"Class {biomass}")
    context.ignored(row, "Biomass class", "New Zealand has no biomass classes")
    types = [entry for entry in entries("Clearing types") if entry.text("group") == "New Zealand"]
    found = names.get(row.text("Clearing type"))
    if found in types:
        return found
    message = (
        f"The clearing fuel depends on the clearing type. Enter {listing((quote(each.item) for each in types), 'or')}."
    )
    context.error("missing-value", row.cell("Clearing type"), message)
    return None


def _australian_sink(context: Context, row: Row, name: str, biomass: str) -> Factor | None:
    if factor := context.library.get(f"{name}, biomass class {biomass}"):
        return factor
    found = [each for each in BIOMASS_CLASSES if context.library.get(f"{name}, biomass class {each}")]
    message = (
        f"TAGG has no factor for {name} in biomass class {biomass}, only in class {listing(found, 'or')}. "
        f"Check the class, or {_ADD_OWN}."
    )
    context.error("missing-factor", row.cell("Biomass class" if row.text("Biomass class") else "Item"), message)
    return None


def _disposal(
    context: Context, row: Row, origin: Origin, entry: Entry | None, clearing: Entry
) -> Iterator[Flow | None]:
    """What is landfilled, and its haulage. With no share given, a row's own haul distance carts all of it away."""
    landfilled = row.number("Landfilled")
    if landfilled == 0 or (landfilled is None and not row.number("Haul distance")):
        context.ignored(row, "Mass", "nothing is landfilled or hauled")
        return
    name = clearing.text("waste") or (entry.text("waste") if entry else "") or "Wood Waste"
    waste = context.factor(name, row.cell("Landfilled"))
    share = landfilled / 100 if landfilled else 1.0
    working = f"{figure(share * 100)}% landfilled"
    if waste is None:
        return
    if (mass := row.number("Mass")) is not None:
        weighed = origin._replace(cell=row.cell("Mass"), quantity=mass, unit="t", extent=0.0)
        flow = context.flow(weighed, waste, "t", scale=share, working=working, replaceable=True)
    else:
        typical = entry.number("t_per_ha") if entry else None
        if typical is None and clearing.text("group") == "Australia":
            message = (
                f"The mass cleared is taken as {clearing.text('t_per_ha')} t/ha, from the biomass class. That is what "
                "the land could grow, so it is an upper estimate. Enter the Mass if you know it."
            )
            context.note("method-limit", row.cell("Mass"), message)
        rate = typical or clearing.number("t_per_ha") or 0.0
        flow = context.flow(origin, waste, "t", rate=rate, scale=share, working=working, table=clearing.source)
        flow = flow and flow._replace(default=True, replaceable=True)
    haul = flow and haul_of(context, row, waste, flow.module)
    if flow and landfilled:
        yield flow._replace(haul=haul)
    elif flow and haul:
        carted = transport(flow, haul)
        yield carted._replace(working=carted.working.replace(waste.item, "vegetation"))
