"""Site offices, vehicles and plant (Tables 5-3 to 5-5)."""

from ...factors.catalogues import CatalogueRow
from ...factors.files import parameter
from ...model import Row, col, error, sheets
from ...model.sheets.project import DIESELS, PETROL_SHARE
from ...model.sheets.tagg import FUEL_TYPE, PLANT_LOAD
from ...model.wording import format_number, join_words
from ..context import Context
from ..refusals import FlowsAndFindings, try_look_up, warn_if_filled
from .defaults import default_flow, on_road, site_diesel, use_of

PETROL = "Unleaded Petrol"


def site_flows(context: Context, row: Row) -> FlowsAndFindings:
    use = yield from use_of(context, row, sheets.SITE)
    entry, group, load = use.entry, use.entry.text("group"), row.text(PLANT_LOAD) or "Medium"
    if group.endswith("plant"):
        use = use.times(parameter(f"load {load}"), f"{load.lower()} load x {format_number(parameter(f'load {load}'))}")
    elif load != "Medium":
        yield from warn_if_filled(row, PLANT_LOAD, "TAGG varies only the fuel use of plant")
    for fuel, share in _fuels(context, row, entry).items():
        rate = entry.rate("Diesel" if fuel in DIESELS else fuel)
        if rate is None:
            message = (
                f"{entry.source} gives no use of {row.text(FUEL_TYPE)} for {entry.item}, only of "
                f"{join_words(rate.item for rate in entry.rates)}. Clear the cell, or use the Quantities sheet."
            )
            yield error("missing-factor", row.cell(FUEL_TYPE), message)
        elif share:
            cell = row.cell(FUEL_TYPE if FUEL_TYPE in row else col.ITEM)
            if factor := (yield from try_look_up(context.factor, on_road(fuel) if "ehicles" in group else fuel, cell)):
                yield default_flow(use.times(share, f"{format_number(share * 100)}% of the vehicles"), rate, factor)


def fuel_named(row: Row) -> str:
    """The Fuel cell, as the factor tables name it."""
    return PETROL if row.text(FUEL_TYPE) == "Petrol" else row.text(FUEL_TYPE)


def _fuels(context: Context, row: Row, entry: CatalogueRow) -> dict[str, float]:
    """The share that runs on each."""
    if fuel_named(row):
        return {fuel_named(row): 1.0}
    if entry.text("group") == "Site vehicles":
        petrol = (context.project.number(PETROL_SHARE) or 0) / 100
        return {site_diesel(context): 1 - petrol, PETROL: petrol}
    return {site_diesel(context) if entry.rate("Diesel") else PETROL: 1.0}
