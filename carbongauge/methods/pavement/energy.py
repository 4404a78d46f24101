"""Haulage and plant from their own fuel or electricity use (NTRO 2025, Appendices B.2 and B.3)."""

from ...model import Factor, Origin, Row, col, error
from ...model.sheets.pavement import DISTANCE, EMPTY_USE, HOURLY_USE, HOURS, LOADED_USE, MACHINE, MODE, TRIPS
from ...model.terms import CONSTRUCTION, FUEL_KINDS, MAINTENANCE, OPERATION, PAVEMENT_ACTIVITIES, TRANSPORT
from ...model.units import LITRES
from ...model.wording import format_number, quote
from ..context import Context
from ..details import TransportLoad
from ..flows import flow_of, origin_of
from ..haulage import payload_of
from ..refusals import FlowsAndFindings, WithFindings, row_error, try_look_up
from ..tagg.defaults import on_road
from .equations import round_trip_energy, whole_trips
from .layers import scheduled_years


def haulage_flows(context: Context, row: Row) -> FlowsAndFindings:
    trips, leg = (yield from try_look_up(_trips, context, row)), (yield from try_look_up(_leg, row))
    factor, unit = _energy(context, row, vehicle=True)
    if trips is None or leg is None:
        return
    loaded, empty = row.number(LOADED_USE) or 0.0, row.number(EMPTY_USE) or 0.0
    tonnes, km = row.number(col.QUANTITY) or 0.0, row.number(DISTANCE)
    use, module = round_trip_energy(leg=leg[0], loaded_use=loaded, empty_use=empty), row.text(col.MODULE)
    working = (
        f"{format_number(tonnes)} t is {format_number(trips)} trips of {format_number(leg[0])} {leg[1]}; "
        f"{format_number(loaded)} {unit} loaded and {format_number(empty)} empty for each"
    )
    name = row.text(col.CARGO) or f"{row.text(MODE) or 'Road'} haulage"
    for origin in (yield from _occasions(context, row, name, "t")):
        flow = flow_of(origin, factor, unit, use, working, category=TRANSPORT, module=module, offsite=True)
        yield flow._replace(base=trips, base_unit="trips").having(km and TransportLoad(tonnes, km))


def plant_flows(context: Context, row: Row) -> FlowsAndFindings:
    (factor, unit), use = _energy(context, row, vehicle=False), row.number(HOURLY_USE) or 0.0
    for origin in (yield from _occasions(context, row, row.text(MACHINE) or "Plant", "hours")):
        yield flow_of(origin, factor, unit, use, f"{format_number(use)} {unit} an hour", module=row.text(col.MODULE))


def _energy(context: Context, row: Row, *, vehicle: bool) -> tuple[Factor, str]:
    """With the unit that the row's rates are in."""
    factor = context.named_factor(row)
    if factor.kind == "electricity":
        return factor, "kWh"
    if factor.kind in FUEL_KINDS and context.usual_unit(factor) in LITRES:
        return (vehicle and context.library.get(on_road(factor.item))) or factor, "L"
    message = f"{quote(factor.item)} is not a liquid fuel or Electricity. Enter its total on the Quantities sheet."
    raise row_error("unknown-name", row.cell(col.ITEM), message)


def _trips(context: Context, row: Row) -> float:
    by_road = row.text(MODE) in ("", "Road")
    payload = payload_of(context, row) if by_road else row.number(col.PAYLOAD)
    if payload is None:
        raise row_error("missing-value", row.cell(col.PAYLOAD), "Enter the load of one train or ship, in tonnes.")
    tonnes = row.number(col.QUANTITY) or 0.0
    whole = (row.text(TRIPS) or ("Whole" if by_road else "Share")) == "Whole"
    return whole_trips(tonnes=tonnes, payload_t=payload) if whole else tonnes / payload


def _leg(row: Row) -> tuple[float, str]:
    km, hours = row.number(DISTANCE), row.number(HOURS)
    if (km is None) == (hours is None):
        message = "Enter either the Distance or the Hours, whichever the loaded and empty use are for."
        raise row_error("missing-value", row.cell(DISTANCE), message)
    return (hours or 0.0, "hours") if km is None else (km, "km")


def _occasions(context: Context, row: Row, name: str, unit: str) -> WithFindings[list[Origin]]:
    """Each time that the row falls. With no Years, that is once in its stage."""
    given, origins = row.text(col.STAGE), []
    if any(row.years(col.YEARS)) and given not in ("", MAINTENANCE, OPERATION):
        yield error("wrong-stage", row.cell(col.YEARS), f"{given} has no years after opening. Clear Years or Stage.")
    for year in (yield from scheduled_years(context, row)):
        stage = given or (MAINTENANCE if year else CONSTRUCTION)
        activity = row.text(col.ACTIVITY) or ("Major maintenance" if stage == MAINTENANCE else "Pavements")
        paved = activity in PAVEMENT_ACTIVITIES
        origins.append(origin_of(context, row, name, unit, stage, activity, year=year, pavement=paved))
    return origins
