"""Felled vegetation by mass, and deliveries by truck type and trips (Grima and Mudd 2009)."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from ..factors.catalogues import Entry, entry_names
from ..factors.files import parameter, table
from ..model.factor import Factor
from ..model.flow import Flow
from ..model.inputs import Row
from ..model.sheets.project import DIESELS
from ..model.terms import CONSTRUCTION, TRANSPORT
from ..model.units import ratio
from ..model.wording import figure, listing, quote, tonnes
from .context import Context
from .haulage import QUESTION
from .tagg.defaults import on_road
from .tagg.site import fuel_named
from .tagg.vegetation import ACTIVITY

_LITRES_PER_KL = 1000


@cache
def decomposition_factor(group: Entry) -> Factor:
    """Equations 1 and 2: the carbon in each part of the plant, all released as CO2."""
    carbon = sum(
        float(part["value"]) * (group.number(part["part"]) or 0) for part in table("methods/grima-mudd/carbon-content")
    )
    co2, c = parameter("CO2 molar mass"), parameter("carbon molar mass")
    note = f"{figure(carbon)} t of carbon in a tonne of dry matter, x {figure(co2)}/{figure(c)}"
    name, scopes = f"Decomposition of {group.item}", (carbon * co2 / c, None, None)
    source = "Grima and Mudd 2009, Tables 1 and 2"
    return Factor(name, "t", scopes, "vegetation", "Global literature", source, note, ("common", "", ""))


def felled_flows(context: Context) -> Iterator[Flow | None]:
    flows = []
    for row in context.inputs.rows("Felled vegetation"):
        own = context.library.own.get(context.library.names.get(row.text("Item")) or "")
        own = own if own and ratio(own.unit, "t") else None
        group = (
            entry_names("Felled vegetation").get(row.text("Item")) if own else context.entry("Felled vegetation", row)
        )
        if own and group:
            context.library.add_published(replace(decomposition_factor(group), item=own.item))
        if factor := own or (group and decomposition_factor(group)):
            name = group.item if group else factor.item
            origin = context.origin(row, name, "t", CONSTRUCTION, ACTIVITY, question=ACTIVITY)
            flows.append(context.flow(origin, factor, "t", category="Vegetation lost"))
    cleared = {context.option(row) for row in context.inputs.rows("Vegetation") if row.number("Quantity")}
    both = [
        flow
        for flow in flows
        if flow and flow.quantity and cleared and (not flow.origin.option or cleared & {"", flow.origin.option})
    ]
    if both:
        at_stake = sum(flow.quantity * flow.factor.total for flow in both)
        message = (
            f"The carbon in felled vegetation ({tonnes(at_stake)}) is also part of the lost sink on the Vegetation "
            "sheet. Both are counted. Enter each area on only one of the two sheets."
        )
        context.warn("possible-double-count", both[0].origin.cell, message, at_stake)
    return iter(flows)


def delivery_flows(context: Context) -> Iterator[Flow | None]:
    for row in context.inputs.rows("Deliveries"):
        fuel = fuel_named(row) or "Diesel"
        factor, use = context.factor(on_road(fuel), row.cell("Fuel")), _consumption(context, row, fuel)
        if factor and use:
            km, name = row.number("Haul distance") or 0.0, row.text("Load") or row.text("Item")
            yield context.flow(
                context.origin(row, name, "trips", CONSTRUCTION, row.text("Activity") or "Other"),
                factor,
                "L",
                rate=use[0],
                scale=2 * km,
                working=f"{figure(use[0])} L/km; {figure(km)} km each way",
                table=use[1],
                default=bool(use[1]),
                category=TRANSPORT,
                offsite=True,
                hauled=(0.0, km),
                question=QUESTION,
            )


def _consumption(context: Context, row: Row, fuel: str) -> tuple[float, str] | None:
    """Litres a km, and the table that gives it."""
    if given := row.number("Consumption"):
        return given, ""
    truck = entry_names("Site").get(row.text("Item"))
    rate = truck and truck.unit == "km" and truck.rate("Diesel" if fuel in DIESELS else fuel)
    if truck and rate:
        return rate.amount * _LITRES_PER_KL, truck.source
    if row.text("Item"):
        trucks = listing(("Light Commercial", "Medium Truck", "Heavy Truck"), "or")
        message = f"TAGG Table 5-4 gives no {fuel} use for {quote(row.text('Item'))}. Enter {trucks}, or a Consumption."
        context.error("unknown-name", row.cell("Item"), message)
    return None
