"""Felled vegetation by mass, and deliveries by truck type and trips (Grima and Mudd 2009)."""

from collections.abc import Iterable
from functools import cache

from ..factors.catalogues import CatalogueRow, entry_names
from ..factors.files import parameter, shipped_table
from ..model import Factor, Row, col, sheets
from ..model.sheets.biomass import CONSUMPTION
from ..model.sheets.project import DIESELS
from ..model.sheets.tagg import FUEL_TYPE
from ..model.sums import stable_sum
from ..model.terms import CONSTRUCTION, TRANSPORT, VEGETATION
from ..model.units import unit_ratio
from ..model.wording import format_number, join_words, quote
from .context import Context, entry_of
from .details import TransportLoad
from .flows import flow_of, origin_of
from .own_factors import in_place_of
from .refusals import FlowsAndFindings, row_error, try_look_up
from .tagg.defaults import on_road
from .tagg.site import fuel_named
from .tagg.vegetation import ACTIVITY

_LITRES_PER_KL = 1000


def carbon_t(*, dry_matter_t: Iterable[float], carbon_shares: Iterable[float]) -> float:
    """Equation 1: the carbon in the parts of a plant."""
    return stable_sum(share * mass for mass, share in zip(dry_matter_t, carbon_shares, strict=True))


def co2_t(*, carbon_t: float, co2_g_per_mol: float, carbon_g_per_mol: float) -> float:
    """Equation 2: all of it is released as CO2."""
    return carbon_t * co2_g_per_mol / carbon_g_per_mol


@cache
def decomposition_factor(group: CatalogueRow) -> Factor:
    parts = {part["part"]: float(part["value"]) for part in shipped_table("methods/grima-mudd/carbon-content")}
    carbon = carbon_t(dry_matter_t=(group.number(part) or 0 for part in parts), carbon_shares=parts.values())
    co2, c = parameter("CO2 molar mass"), parameter("carbon molar mass")
    note = f"{format_number(carbon)} t of carbon in a tonne of dry matter, x {format_number(co2)}/{format_number(c)}"
    scopes = co2_t(carbon_t=carbon, co2_g_per_mol=co2, carbon_g_per_mol=c), None, None
    name, source = f"Decomposition of {group.item}", "Grima and Mudd 2009, Tables 1 and 2"
    return Factor(name, "t", scopes, "vegetation", "Global literature", source, note, ("common", "", ""))


def felled_flows(context: Context, row: Row) -> FlowsAndFindings:
    own = context.own_factor(row.text(col.ITEM))
    group = entry_names(sheets.FELLED_VEGETATION.name).get(row.text(col.ITEM))
    if own and unit_ratio(own.unit, "t"):
        factor = in_place_of(own, own.item, decomposition_factor(group)) if group else own
    else:
        factor = decomposition_factor(entry_of(sheets.FELLED_VEGETATION, row))
    origin = origin_of(context, row, (group or factor).item, "t", CONSTRUCTION, ACTIVITY, question=ACTIVITY)
    yield flow_of(origin, factor, "t", category=VEGETATION)


def delivery_flows(context: Context, row: Row) -> FlowsAndFindings:
    fuel = fuel_named(row) or "Diesel"
    factor = yield from try_look_up(context.factor, on_road(fuel), row.cell(FUEL_TYPE))
    litres_per_km, source = _consumption(row, fuel)
    km = row.number(col.HAUL) or 0.0
    name = row.text(col.CARGO) or _truck_name(row)
    origin = origin_of(context, row, name, "trips", CONSTRUCTION, row.text(col.ACTIVITY) or "Other")
    # Equation 3: distance x fuel use x factor.
    working = f"{format_number(litres_per_km)} L/km; {format_number(km)} km each way"
    if factor:
        flow = flow_of(origin, factor, "L", 2 * km, working, rate=litres_per_km, table=source, category=TRANSPORT)
        yield flow._replace(default=bool(source), offsite=True).having(TransportLoad(0.0, km))


def _truck_name(row: Row) -> str:
    """The truck's listed name, or the user's own words for one that is not listed."""
    truck = entry_names(sheets.SITE.name).get(row.text(col.ITEM))
    return truck.item if truck and truck.unit == "km" else row.text(col.ITEM)


def _consumption(row: Row, fuel: str) -> tuple[float, str]:
    """Litres a km, and the table that gives it."""
    if given := row.number(CONSUMPTION):
        return given, ""
    truck = entry_names(sheets.SITE.name).get(row.text(col.ITEM))
    if truck and truck.unit == "km" and (rate := truck.rate("Diesel" if fuel in DIESELS else fuel)):
        return rate.amount * _LITRES_PER_KL, truck.source
    trucks = join_words(("Light Commercial", "Medium Truck", "Heavy Truck"), "or")
    message = f"TAGG Table 5-4 gives no {fuel} use for {quote(row.text(col.ITEM))}. Enter {trucks}, or a Consumption."
    raise row_error("unknown-name", row.cell(col.ITEM), message)
