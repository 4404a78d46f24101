"""Trucking of materials and waste: whole round trips, at the heavy goods vehicle factor of TAGG Table D.6."""

from math import ceil

from ..factors.conversions import convert, tonnes_per_unit
from ..model.factor import Factor
from ..model.flow import Flow, Haul
from ..model.inputs import Row
from ..model.terms import MATERIALS, TRANSPORT
from ..model.units import pretty
from ..model.wording import counted, figure
from .context import Context

TRUCK = "Heavy goods vehicles"
QUESTION = "Transport of materials"
HAULED = MATERIALS | {"Waste"}


def whole_trips(*, tonnes: float, payload_t: float) -> int:
    """Rounded to 6 decimals first, so that a float's last digit never adds a truck."""
    return ceil(round(tonnes / payload_t, 6))


def payload_of(context: Context, row: Row) -> float | None:
    payload = row.number("Payload") or context.project.number("Payload")
    if payload is None:
        message = "Haulage needs one truck's load. Enter it in tonnes here, or on each row that has a haul distance."
        context.error("missing-value", context.project.cell("Payload"), message)
    return payload


def haul_of(
    context: Context, row: Row, factor: Factor, module: str, t_per_unit: float | None = None, *, shared: bool = True
) -> Haul | None:
    """How a row's material is trucked. The row's distance wins; `shared` lets the project's stand in for a blank."""
    own = row.number("Haul distance")
    km = context.project.number("Haul distance") if own is None and shared else own
    if not km:
        return None
    t_per_unit = t_per_unit or tonnes_per_unit(factor)
    if t_per_unit is None:
        message = (
            f"The haulage of {factor.item} cannot be worked out, because its mass is not known from "
            f"{pretty(factor.unit)}. Enter 0 as this row's haul distance, and add the km of {TRUCK} on the Quantities "
            "sheet. Or give an own factor with a density."
        )
        (context.error if own else context.warn)("haulage-unknown", row.cell("Haul distance"), message)
        return None
    payload, truck = payload_of(context, row), context.factor(TRUCK, row.cell("Haul distance"))
    return Haul(km, payload, t_per_unit, truck, "A4" if module == "A1-A3" else module) if payload and truck else None


def hauled(context: Context, row: Row, flow: Flow) -> Flow:
    """The flow with its haul, if it is a material or a waste."""
    if flow.category not in HAULED or flow.quantity < 0:
        return flow
    haul = haul_of(context, row, flow.factor, flow.module)
    return flow._replace(haul=haul) if haul else flow


def transport(flow: Flow, haul: Haul) -> Flow:
    """The truck kilometres that carry a flow's material."""
    tonnes = flow.quantity * haul.tonnes_per_unit
    trips = whole_trips(tonnes=tonnes + haul.loaded_t, payload_t=haul.payload_t)
    trips -= whole_trips(tonnes=haul.loaded_t, payload_t=haul.payload_t)
    working = (
        f"{figure(tonnes)} t of {flow.factor.item} at {figure(haul.payload_t)} t a load is "
        f"{counted(trips, 'trip')}; {figure(haul.km)} km each way"
    )
    return Flow(
        flow.origin,
        haul.factor,
        trips,
        "trips",
        1.0,
        2 * haul.km * convert("km", haul.factor.unit, TRUCK).scale,
        TRANSPORT,
        haul.module,
        flow.years,
        working=working,
        default=flow.default,
        offsite=True,
        hauled=(tonnes, haul.km),
        question=QUESTION,
        replaced_by=flow.replaced_by,
    )


def with_haulage(flows: list[Flow]) -> list[Flow]:
    """Each flow, followed by its transport."""
    return [each for flow in flows for each in ((flow, transport(flow, flow.haul)) if flow.haul else (flow,))]
