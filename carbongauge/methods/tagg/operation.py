"""Lighting, signals and ITS (Tables 6-3 to 6-5, section 6.5)."""

from collections.abc import Iterator

from ...factors.files import parameter
from ...model.flow import Flow
from ...model.terms import OPERATION
from ...model.wording import figure
from ..context import Context, joined
from .defaults import Use, default_flow, over_period, use_of

_WATTS_PER_KW = 1000


def lamp_energy_kwh(*, watts: float, hours_per_day: float, years: float) -> float:
    """Electricity for one lamp or sign (section 6.5)."""
    return watts * hours_per_day * parameter("days per year") * years / _WATTS_PER_KW


def operation_flows(context: Context) -> Iterator[Flow | None]:
    for row in context.inputs.rows("Operation"):
        if use := use_of(context, row, "Operation", OPERATION):
            yield _from_table(context, use) if use.entry.rates else _from_rating(context, use)


def _from_table(context: Context, use: Use) -> Flow | None:
    """Another lamp or other hours scale the published use."""
    for column, listed in (("Watts", use.entry.number("watts")), ("Hours per day", use.entry.number("hours"))):
        given = use.row.number(column)
        if listed is None:
            context.ignored(use.row, column, "the row covers a whole intersection, so count its lanterns instead")
        elif given is not None:
            use = use.times(given / listed, f"{figure(given)} {column.lower()} in place of {figure(listed)}")
    electricity = context.factor("Electricity", use.row.cell("Item"))
    return default_flow(context, over_period(context, use), use.entry.rates[0], electricity)


def _from_rating(context: Context, use: Use) -> Flow | None:
    row, entry = use.row, use.entry
    watts = row.number("Watts") if "Watts" in row.values else entry.number("watts")
    hours = row.number("Hours per day") if "Hours per day" in row.values else entry.number("hours")
    electricity = context.factor("Electricity", row.cell("Item"))
    if watts is None or hours is None:
        context.error("missing-value", row.cell("Watts"), f"{entry.item} has no listed rating. Enter the watts of one.")
        return None
    working = f"{figure(watts)} W x {figure(hours)} hours x {figure(parameter('days per year'))} days"
    if electricity is None:
        return None
    return context.flow(
        use.origin,
        electricity,
        "kWh",
        rate=lamp_energy_kwh(watts=watts, hours_per_day=hours, years=1),
        scale=use.step.scale * context.period,
        working=joined(working, f"{context.period} years"),
        table=entry.source,
        replaceable=True,
    )
