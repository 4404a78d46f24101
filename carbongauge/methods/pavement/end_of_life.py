"""Taking up, carting, recycling and landfilling (C1 to C4), and the credit for recycling (D)."""

from collections.abc import Iterator

from ...model.flow import Flow
from ...model.inputs import Row
from ...model.terms import END_OF_LIFE
from ...model.wording import figure
from ..context import Context, joined
from .layers import taken_up

_LANDFILL = "Construction and Demolition Waste"


def end_of_life_flows(context: Context) -> Iterator[Flow | None]:
    for row in context.inputs.rows("End of life"):
        yield from _flows(context, row)


def _flows(context: Context, row: Row) -> Iterator[Flow | None]:
    material = context.named_factor(row)
    product, displaced = context.named_factor(row, "Recycled as"), context.named_factor(row, "Displaces")
    recycled = (row.number("Recycled") or 0.0) / 100
    if recycled and not row.text("Recycled as"):
        message = (
            "Pick the recycled product, such as Recycled Asphalt Pavement (RAP). Its factor stands for processing."
        )
        context.error("missing-value", row.cell("Recycled as"), message)
    for column in () if recycled else ("Recycled as", "Displaces"):
        context.ignored(row, column, "nothing is recycled")
    if material is None:
        return
    usual = context.usual_unit(material)
    if (tonnes := context.measured(row, material.item, usual, "t", material)) is None:
        return
    origin = context.origin(row, material.item, row.text("Unit") or usual, END_OF_LIFE, "Pavements", pavement=True)
    yield from taken_up(context, row, origin, material, tonnes, context.years_of(END_OF_LIFE))
    landfill = context.factor(_LANDFILL, row.cell("Item"))
    for factor, share, fate, module in (
        (product, recycled, "recycled (C3)", ""),
        (landfill, 1 - recycled, "landfilled (C4)", ""),
        (displaced, -recycled, "displaces new material", "D"),
    ):
        if factor and share:
            working = joined(tonnes.working, f"{figure(abs(share) * 100)}% {fate}")
            category = "" if module else "Waste"
            yield context.flow(
                origin, factor, "t", scale=tonnes.scale * share, working=working, module=module, category=category
            )
