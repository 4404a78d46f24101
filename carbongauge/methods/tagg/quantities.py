"""Known usage of anything that has a factor (section 3.2)."""

from collections.abc import Iterator

from ...model.factor import Factor
from ...model.flow import Flow
from ...model.inputs import Row
from ...model.terms import (
    CATEGORY_OF_KIND,
    CONSTRUCTION,
    MAINTENANCE,
    OPERATION,
    PAVEMENT_ACTIVITIES,
    QUESTION_OF_ACTIVITY,
    TRANSPORT,
)
from ...model.wording import figure
from ..context import Context, joined
from ..haulage import HAULED, QUESTION, hauled


def known_flows(context: Context) -> Iterator[Flow | None]:
    for row in context.inputs.rows("Quantities"):
        if (row.number("Quantity") or 0) < 0 and row.text("Module") != "D":
            message = (
                f"{figure(row.number('Quantity') or 0)} is negative. Enter what was used. "
                "A credit for recycling goes beside the total: set its Module to D."
            )
            context.error("out-of-range", row.cell("Quantity"), message)
        if factor := context.named_factor(row):
            yield _flow(context, row, factor)


def _flow(context: Context, row: Row, factor: Factor) -> Flow | None:
    usual = context.usual_unit(factor)
    if (step := context.measured(row, factor.item, usual, factor.unit, factor)) is None:
        return None
    stage, activity, claimed = row.text("Stage") or CONSTRUCTION, row.text("Activity"), row.number("Claimed")
    origin = context.origin(
        row,
        factor.item,
        row.text("Unit") or usual,
        stage,
        activity or "Other",
        question=QUESTION_OF_ACTIVITY.get((stage, activity), ""),
        pavement=activity in PAVEMENT_ACTIVITIES,
        replaces=row.is_yes("Replaces default"),
        any_activity=not activity,
        claimed=None if claimed is None else (row.cell("Claimed"), claimed),
    )
    scale, working = step
    if row.is_yes("Per year"):
        scale, working = scale * context.period, joined(working, f"{context.period} years")
        if stage not in (OPERATION, MAINTENANCE):
            message = (
                f"This {stage.lower()} quantity is multiplied by the {context.period} years of operation. Check it."
            )
            context.warn("per-year", row.cell("Per year"), message)
    category = CATEGORY_OF_KIND[factor.kind]
    if category not in HAULED and row.number("Haul distance"):
        context.ignored(row, "Haul distance", "only materials and waste are hauled")
    question = QUESTION if category == TRANSPORT else ""
    flow = context.flow(origin, factor, factor.unit, scale=scale, working=working, module=row.text("Module"))
    return flow and hauled(context, row, flow._replace(question=question) if question else flow)
