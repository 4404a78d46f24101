"""Vegetation cleared: the carbon sink lost, the fuel to clear it, and its disposal (Tables 5-6, 5-7, Appendix E)."""

from ...factors.catalogues import CatalogueRow, catalogue_rows, entry_names
from ...factors.conversions import Conversion
from ...model import Extent, Factor, Flow, Origin, Row, col, note, sheets
from ...model.sheets.project import BIOMASS_CLASS, BIOMASS_CLASSES
from ...model.sheets.tagg import BURNT, CLEARING_TYPE, LANDFILLED, MASS
from ...model.terms import CONSTRUCTION
from ...model.units import unit_ratio
from ...model.wording import format_number, join_words, quote
from ..context import Context, entry_of
from ..flows import flow_of, origin_of
from ..haulage import BURNT_ON_SITE, haul_of, transport
from ..own_factors import in_place_of
from ..refusals import FlowsAndFindings, RowError, row_error, try_look_up, warn_if_filled
from .defaults import DefaultsRow, default_flow, site_diesel

ACTIVITY = "Vegetation removal"
_COUNTRIES = {"AU": "Australia", "NZ": "New Zealand"}
_ADD_OWN = "add a factor per ha on the Own factors sheet"


def vegetation_flows(context: Context, row: Row) -> FlowsAndFindings:
    typed, country = row.text(col.ITEM), _COUNTRIES.get(context.library.country, "Australia")
    own, entry = _own(context, typed), entry_names("Vegetation").get(typed)
    if not own:
        entry = entry_of(sheets.VEGETATION, row, f"Pick one from the list, or {_ADD_OWN}.")
        if entry.text("group") != country:
            message = (
                f"{entry.item} is a vegetation type of {entry.text('group')}. Pick one of {country}, or {_ADD_OWN}."
            )
            raise RowError() if context.provisional else row_error("missing-factor", row.cell(col.ITEM), message)
    name = entry.item if entry else context.named_item(row)
    area = Extent(row.number(col.QUANTITY) or 0.0)
    origin = origin_of(context, row, name, "ha", CONSTRUCTION, ACTIVITY, question=ACTIVITY, extent=area)
    own = own or _own(context, name)
    if country == "Australia":
        yield from warn_if_filled(row, CLEARING_TYPE, "in Australia the biomass class sets the clearing fuel")
        biomass = _biomass_class(context, row)
        clearing = entry_names("Clearing types").get(f"Class {biomass}")
        sink = yield from try_look_up(_australian_sink, context, origin, biomass, own, listed=entry is not None)
    else:
        yield from warn_if_filled(row, BIOMASS_CLASS, "New Zealand has no biomass classes")
        clearing = yield from try_look_up(_clearing_type, row)
        sink = own or (yield from try_look_up(context.factor, name, row.cell(col.ITEM)))
    if sink:
        yield flow_of(origin, sink, "ha")
    if clearing:
        use = DefaultsRow(clearing, origin, Conversion(1, f"clearing, {clearing.item.lower()}"))
        yield default_flow(use, clearing.rates[0], context.factor(site_diesel(context), row.cell(col.ITEM)))
        yield from _disposal(context, origin, entry, clearing)


def _own(context: Context, name: str) -> Factor | None:
    factor = context.own_factor(name)
    return factor if factor and unit_ratio(factor.unit, "ha") else None


def _biomass_class(context: Context, row: Row) -> str:
    if biomass := row.text(BIOMASS_CLASS) or context.project.text(BIOMASS_CLASS):
        return biomass
    message = "Enter the biomass class (1 to 7, from the maps in TAGG Appendix E), here or on the Project sheet."
    raise RowError() if context.provisional else row_error("missing-value", row.cell(BIOMASS_CLASS), message)


def _clearing_type(row: Row) -> CatalogueRow:
    """New Zealand's row of Table 5-6."""
    types = [entry for entry in catalogue_rows("Clearing types") if entry.text("group") == "New Zealand"]
    if (found := entry_names("Clearing types").get(row.text(CLEARING_TYPE))) and found in types:
        return found
    message = (
        f"The clearing fuel depends on the clearing type. Enter {join_words((quote(x.item) for x in types), 'or')}."
    )
    raise row_error("missing-value", row.cell(CLEARING_TYPE), message)


def _australian_sink(context: Context, origin: Origin, biomass: str, own: Factor | None, *, listed: bool) -> Factor:
    """An own factor for the biomass class, or else one for every class, or else Appendix E's."""
    library, in_class = context.library, f"{origin.item}, biomass class {biomass}"
    if own and listed:
        own = in_place_of(own, in_class, library.published(in_class))
    if factor := _own(context, in_class) or own or library.get(in_class):
        return factor
    found = [each for each in BIOMASS_CLASSES if library.get(f"{origin.item}, biomass class {each}")]
    message = (
        f"TAGG has no factor for {origin.item} in biomass class {biomass}, only in class {join_words(found, 'or')}. "
        f"Check the class, or {_ADD_OWN}."
    )
    raise row_error(
        "missing-factor", origin.row.cell(BIOMASS_CLASS if BIOMASS_CLASS in origin.row else col.ITEM), message
    )


def _disposal(context: Context, origin: Origin, entry: CatalogueRow | None, clearing: CatalogueRow) -> FlowsAndFindings:
    """Gives the flows of what is carted away, landfilled or burnt (Note 5.2)."""
    row = origin.row
    carted, burnt = _percent_carted_and_burnt(row)
    if not (carted or burnt):
        yield from warn_if_filled(row, MASS, "nothing is landfilled, burnt or hauled")
        return
    typical = entry.number("t_per_ha") if entry else None
    if MASS not in row and typical is None and clearing.text("group") == "Australia":
        message = (
            f"The mass cleared is taken as {clearing.text('t_per_ha')} t/ha, from the biomass class. That is what "
            "the land could grow, so it is an upper estimate. Enter the Mass if you know it."
        )
        yield note("method-limit", row.cell(MASS), message)
    t_per_ha = typical or clearing.number("t_per_ha") or 0.0
    if carted:
        waste = context.factor(_waste_item(entry, clearing), row.cell(LANDFILLED))
        flow = _share_of_mass(origin, waste, carted, "landfilled", t_per_ha, clearing.source)
        haul = yield from haul_of(context, row, flow.factor, flow.module)
        if row.number(LANDFILLED):
            yield flow.having(haul)
        elif haul:
            yield transport(flow, haul, "vegetation")
    if burnt:
        fire = context.factor(BURNT_ON_SITE, row.cell(BURNT))
        yield _share_of_mass(origin, fire, burnt, "burnt", t_per_ha, clearing.source)


def _percent_carted_and_burnt(row: Row) -> tuple[float, float]:
    """With Landfilled blank, a row's own haul distance carts all that is not burnt."""
    burnt = row.number(BURNT) or 0.0
    carted = row.number(LANDFILLED)
    if carted is None:
        carted = 100 - burnt if row.number(col.HAUL) else 0.0
    if carted + burnt > 100:
        message = (
            f"{format_number(carted)}% is landfilled and {format_number(burnt)}% burnt. Lower one, "
            "to make 100% or less."
        )
        raise row_error("out-of-range", row.cell(BURNT), message)
    return carted, burnt


def _waste_item(entry: CatalogueRow | None, clearing: CatalogueRow) -> str:
    of_its_type = entry.text("waste") if entry else ""
    return clearing.text("waste") or of_its_type or "Wood Waste"


def _share_of_mass(origin: Origin, factor: Factor, percent: float, fate: str, t_per_ha: float, table: str) -> Flow:
    """Gives the flow of a share of the mass cleared: the row's own Mass, or else its area at `t_per_ha`."""
    share = Conversion(percent / 100, f"{format_number(percent)}% {fate}")
    mass = origin.row.number(MASS)
    if mass is None:
        return flow_of(origin, factor, "t", *share, rate=t_per_ha, table=table, default=True)
    weighed = origin._replace(cell=origin.row.cell(MASS), quantity=mass, unit="t", extent=Extent())
    return flow_of(weighed, factor, "t", *share)
