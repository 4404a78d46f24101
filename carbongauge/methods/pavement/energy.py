"""Haulage and plant from their own fuel or electricity use (NTRO 2025, Appendices B.2 and B.3)."""

from collections.abc import Iterator
from typing import NamedTuple

from ...model.factor import Factor
from ...model.flow import Flow, Origin, Years
from ...model.inputs import Row
from ...model.terms import CONSTRUCTION, FUEL_KINDS, MAINTENANCE, OPERATION, PAVEMENT_ACTIVITIES, TRANSPORT
from ...model.units import LITRES
from ...model.wording import figure, quote
from ..context import Context
from ..haulage import QUESTION, payload_of, whole_trips
from ..tagg.defaults import on_road
from .layers import scheduled_years


class _Energy(NamedTuple):
    factor: Factor
    unit: str  # that the row's rates are in


def haulage_flows(context: Context) -> Iterator[Flow | None]:
    for row in context.inputs.rows("Haulage"):
        energy, trips, leg = _energy(context, row, vehicle=True), _trips(context, row), _leg(context, row)
        if not energy or trips is None or leg is None:
            continue
        loaded, empty = row.number("Loaded use") or 0.0, row.number("Empty use") or 0.0
        tonnes, km = row.number("Quantity") or 0.0, row.number("Distance")
        working = (
            f"{figure(tonnes)} t is {figure(trips)} trips of {figure(leg[0])} {leg[1]}; "
            f"{figure(loaded)} {energy.unit} loaded and {figure(empty)} empty for each"
        )
        name = row.text("Load") or f"{row.text('Mode') or 'Road'} haulage"
        for origin, years in _occasions(context, row, name, "t"):
            flow = context.flow(
                origin,
                energy.factor,
                energy.unit,
                scale=leg[0] * (loaded + empty),
                working=working,
                category=TRANSPORT,
                module=row.text("Module"),
                years=years,
                offsite=True,
                hauled=(tonnes, km) if km else None,
                question=QUESTION,
            )
            yield flow and flow._replace(base=trips, base_unit="trips")


def plant_flows(context: Context) -> Iterator[Flow | None]:
    for row in context.inputs.rows("Plant"):
        if energy := _energy(context, row, vehicle=False):
            rate, module = row.number("Rate") or 0.0, row.text("Module")
            working = f"{figure(rate)} {energy.unit} an hour"
            for origin, years in _occasions(context, row, row.text("Machine") or "Plant", "hours"):
                yield context.flow(
                    origin, energy.factor, energy.unit, scale=rate, working=working, module=module, years=years
                )


def _energy(context: Context, row: Row, *, vehicle: bool) -> _Energy | None:
    factor = context.named_factor(row)
    if factor is None:
        return None
    if factor.kind == "electricity":
        return _Energy(factor, "kWh")
    if factor.kind in FUEL_KINDS and context.usual_unit(factor) in LITRES:
        return _Energy((vehicle and context.library.get(on_road(factor.item))) or factor, "L")
    message = f"{quote(factor.item)} is not a liquid fuel or Electricity. Enter its total on the Quantities sheet."
    context.error("unknown-name", row.cell("Item"), message)
    return None


def _trips(context: Context, row: Row) -> float | None:
    by_road = row.text("Mode") in ("", "Road")
    payload = payload_of(context, row) if by_road else row.number("Payload")
    if payload is None:
        if not by_road:
            context.error("missing-value", row.cell("Payload"), "Enter the load of one train or ship, in tonnes.")
        return None
    tonnes = row.number("Quantity") or 0.0
    whole = (row.text("Trips") or ("Whole" if by_road else "Share")) == "Whole"
    return whole_trips(tonnes=tonnes, payload_t=payload) if whole else tonnes / payload


def _leg(context: Context, row: Row) -> tuple[float, str] | None:
    km, hours = row.number("Distance"), row.number("Hours")
    if (km is None) == (hours is None):
        message = "Enter either the Distance or the Hours, whichever the loaded and empty use are for."
        context.error("missing-value", row.cell("Distance"), message)
        return None
    return (hours or 0.0, "hours") if km is None else (km, "km")


def _occasions(context: Context, row: Row, name: str, unit: str) -> Iterator[tuple[Origin, Years | None]]:
    """Each time that the row falls. With no Years, that is once in its stage."""
    given, scheduled = row.text("Stage"), row.years("Years")
    if any(scheduled) and given not in ("", MAINTENANCE, OPERATION):
        context.error("wrong-stage", row.cell("Years"), f"{given} has no years after opening. Clear Years or Stage.")
    for year in scheduled_years(context, row):
        stage = given or (MAINTENANCE if year else CONSTRUCTION)
        activity = row.text("Activity") or ("Major maintenance" if stage == MAINTENANCE else "Pavements")
        pavement, replaces = activity in PAVEMENT_ACTIVITIES, row.is_yes("Replaces default")
        origin = context.origin(row, name, unit, stage, activity, pavement=pavement, replaces=replaces)
        yield origin, (year, year) if year else None
