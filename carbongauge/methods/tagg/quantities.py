"""Known usage of anything that has a factor (section 3.2)."""

from ...model import Row, col, error, warning
from ...model.sheets.tagg import PER_YEAR
from ...model.terms import CONSTRUCTION, MAINTENANCE, OPERATION, PAVEMENT_ACTIVITIES, QUESTION_OF_ACTIVITY
from ...model.wording import format_number
from ..context import Context
from ..flows import flow_of, join_working, origin_of
from ..haulage import HAULED, with_haul
from ..refusals import FlowsAndFindings, warn_if_filled


def known_flows(context: Context, row: Row) -> FlowsAndFindings:
    if (quantity := row.number(col.QUANTITY) or 0) < 0 and row.text(col.MODULE) != "D":
        advice = "Enter what was used. A credit for recycling goes beside the total: set its Module to D."
        if col.MONTH in row:
            advice = "Take a credit note or a return off the row of the delivery that it is for."
        message = f"{format_number(quantity)} is negative. {advice}"
        yield error("out-of-range", row.cell(col.QUANTITY), message)
    factor = context.named_factor(row)
    scale, working = context.measured(row, factor, factor.unit)
    stage, activity = row.text(col.STAGE) or CONSTRUCTION, row.text(col.ACTIVITY) or "Other"
    unit, question = row.text(col.UNIT) or context.usual_unit(factor), QUESTION_OF_ACTIVITY.get((stage, activity), "")
    paved = activity in PAVEMENT_ACTIVITIES
    origin = origin_of(context, row, context.named_item(row), unit, stage, activity, question=question, pavement=paved)
    if row.is_yes(PER_YEAR) and col.MONTH in row:
        yield error("bad-entry", row.cell(PER_YEAR), "A row with a Month is that month's use. Clear Per year or Month.")
    elif row.is_yes(PER_YEAR):
        scale, working = scale * context.period, join_working(working, f"{context.period} years")
        if stage not in (OPERATION, MAINTENANCE):
            message = f"This {stage.lower()} quantity is multiplied by the {context.period} years of operation."
            yield warning("per-year", row.cell(PER_YEAR), f"{message} Check it.")
    flow = flow_of(origin, factor, factor.unit, scale, working, module=row.text(col.MODULE))
    if flow.category not in HAULED and row.number(col.HAUL):
        yield from warn_if_filled(row, col.HAUL, "only materials and waste are hauled")
    yield (yield from with_haul(context, flow))
