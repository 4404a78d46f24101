"""Site offices, vehicles and plant (Tables 5-3 to 5-5)."""

from collections.abc import Iterator

from ...factors.files import parameter
from ...model.flow import Flow
from ...model.inputs import Row
from ...model.sheets.project import DIESELS
from ...model.terms import CONSTRUCTION
from ...model.wording import figure, listing
from ..context import Context
from .defaults import Use, default_flow, on_road, site_diesel, use_of

PETROL = "Unleaded Petrol"


def site_flows(context: Context) -> Iterator[Flow | None]:
    for row in context.inputs.rows("Site"):
        if use := use_of(context, row, "Site", CONSTRUCTION):
            yield from _burnt(context, _loaded(context, use))


def fuel_named(row: Row) -> str:
    """The Fuel cell, as the factor tables name it."""
    return PETROL if row.text("Fuel") == "Petrol" else row.text("Fuel")


def _loaded(context: Context, use: Use) -> Use:
    if not use.entry.text("group").endswith("plant"):
        if use.row.text("Load") != "Medium":
            context.ignored(use.row, "Load", "TAGG varies only the fuel use of plant")
        return use
    load = use.row.text("Load") or "Medium"
    return use.times(parameter(f"load {load}"), f"{load.lower()} load x {figure(parameter(f'load {load}'))}")


def _burnt(context: Context, use: Use) -> Iterator[Flow | None]:
    row, entry = use.row, use.entry
    group = entry.text("group")
    if fuel_named(row):
        shares = {fuel_named(row): 1.0}
    elif group == "Site vehicles":
        petrol = (context.project.number("Petrol share") or 0) / 100
        shares = {site_diesel(context): 1 - petrol, PETROL: petrol}
    else:
        shares = {site_diesel(context) if entry.rate("Diesel") else PETROL: 1.0}
    for fuel, share in shares.items():
        rate = entry.rate("Diesel" if fuel in DIESELS else fuel)
        if rate is None:
            message = (
                f"{entry.source} gives no use of {row.text('Fuel')} for {entry.item}, only of "
                f"{listing(rate.item for rate in entry.rates)}. Clear the cell, or use the Quantities sheet."
            )
            context.error("missing-factor", row.cell("Fuel"), message)
        elif share:
            cell = row.cell("Fuel" if row.text("Fuel") else "Item")
            factor = context.factor(on_road(fuel) if "ehicles" in group else fuel, cell)
            yield default_flow(context, use.times(share, f"{figure(share * 100)}% of the vehicles"), rate, factor)
