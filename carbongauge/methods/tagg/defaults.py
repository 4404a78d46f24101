"""Turns a row of a default quantity table into fuel and materials."""

from typing import Any, NamedTuple

from ...factors.catalogues import Entry, Rate
from ...factors.conversions import Conversion
from ...factors.files import parameter
from ...model.factor import Factor
from ...model.flow import Flow, Origin
from ...model.inputs import Row
from ...model.wording import figure
from ..context import Context, joined

USE_QUANTITIES = "Pick one from the cell's list. For a known amount of a material or fuel, use the Quantities sheet."


class Use(NamedTuple):
    """An input row, the published row that it names, and what its quantity must be multiplied by."""

    row: Row
    entry: Entry
    origin: Origin
    step: Conversion

    def times(self, scale: float, working: str) -> "Use":
        if scale == 1:
            return self
        return self._replace(step=Conversion(self.step.scale * scale, joined(self.step.working, working)))


def use_of(context: Context, row: Row, catalogue: str, stage: str) -> Use | None:
    entry = context.entry(catalogue, row, USE_QUANTITIES)
    step = entry and context.measured(row, entry.item, entry.unit, entry.unit)
    if not entry:
        return None
    step = step or Conversion(1)
    size = (row.number("Quantity") or 0) * step.scale
    road = entry.text("group") == "Road pavements"
    origin = context.origin(
        row,
        entry.item,
        row.text("Unit") or entry.unit,
        stage,
        entry.text("activity"),
        question=entry.text("question"),
        extent=size if entry.rates else 0.0,
        pavement=road or entry.text("group") == "Sealing" or catalogue == "Maintenance",
        paved_m2=size if road else 0.0,
        earthworks_m3=size if entry.text("activity") == "Earthworks" else 0.0,
    )
    return Use(row, entry, origin, step)


def over_period(context: Context, use: Use) -> Use:
    """Tables 6-4, 6-5 and 7-3 cover a fixed number of years."""
    years = parameter("table period")
    return use.times(context.period / years, f"{context.period} of the table's {figure(years)} years")


def default_flow(context: Context, use: Use, rate: Rate, factor: Factor | None, **more: Any) -> Flow | None:
    if factor is None:
        return None
    return context.flow(
        use.origin,
        factor,
        rate.unit,
        rate=rate.amount,
        scale=use.step.scale,
        working=use.step.working,
        table=use.entry.source,
        default=True,
        replaceable=True,
        **more,
    )


def site_diesel(context: Context) -> str:
    """The fuel that stands for diesel in the default quantities."""
    return context.project.text("Site diesel") or "Diesel"


def on_road(fuel: str) -> str:
    """Current factor sets give road vehicles their own factors for these fuels."""
    return f"{fuel}, transport" if fuel in ("Diesel", "Unleaded Petrol", "LPG") else fuel
