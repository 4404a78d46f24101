"""The materiality checklist (TAGG Appendix A), and the 5% test of what was left out (section 2.3.2)."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from ..factors.catalogues import CatalogueRow, catalogue_rows
from ..methods.context import Context, entry_of
from ..methods.details import TransportLoad
from ..methods.refusals import WithFindings, try_look_up
from ..methods.replacement import level_of
from ..model import NO, YES, Cell, Flow, Row, error, sheets
from ..model.sheets.project import ROAD_LENGTH
from ..model.sheets.tagg import ANSWER, REASON
from ..model.sums import stable_sum
from ..model.terms import REGIONS
from ..model.wording import format_number
from .ledger import EXCLUDED, NOT_ASSESSED, REPLACED, LedgerLine, questions_of, sum_lines_by
from .tally import OptionTotals

_UNDECIDED = "The inputs do not decide this."


class ChecklistItem(NamedTuple):
    item: str
    stage: str
    question: str
    answer: str  # the user's, or blank
    reason: str
    cell: Cell | None
    entered: bool  # or could be, among known quantities
    worked_out: str  # Yes or No where the inputs decide it
    working: str
    tonnes: float
    share: float  # of its stage, with what was left out; the largest, if it falls in several stages
    share_of: str  # that stage, in lower case
    left_out: bool


def checklist_rows(context: Context) -> WithFindings[dict[str, Row]]:
    rows: dict[str, Row] = {}
    for row in context.inputs.rows(sheets.CHECKLIST):
        if entry := (yield from try_look_up(entry_of, sheets.CHECKLIST, row)):
            earlier = rows.setdefault(entry.item, row)
            if not earlier.text(ANSWER):
                rows[entry.item] = row
            elif row.text(ANSWER) not in ("", earlier.text(ANSWER)):
                message = f"{entry.item} has another answer in {earlier.cell(ANSWER)}. Delete one."
                yield error("duplicate-answer", row.cell(ANSWER), message)
    return rows


def review(context: Context, rows: dict[str, Row], tally: OptionTotals) -> list[ChecklistItem]:
    """Each question with its answer and working, for one option."""
    by_item: dict[str, list[LedgerLine]] = defaultdict(list)
    for line in tally.lines:
        for item in questions_of(line.flow):
            by_item[item].append(line)
    by_item["Road use"] = [line for line in tally.lines if line.flow.module == "B8"]
    excluded = sum_lines_by((line for line in tally.left_out if line.status == EXCLUDED), _stage)
    stages = {
        stage: abs(sums.total + (excluded[stage].total if stage in excluded else 0))
        for stage, sums in tally.stages.items()
    }
    known = {line.flow.origin.activity for line in tally.lines if level_of(context, line.flow)}
    questions = []
    for entry in catalogue_rows("Checklist"):
        row, lines = rows.get(entry.item), by_item.get(entry.item, [])
        answer = row.text(ANSWER) if row else ""
        own = [x for x in lines if x.excluded_by in ("", entry.item) and x.status not in (REPLACED, NOT_ASSESSED)]
        by_stage = sum_lines_by((line for line in own if line.flow.module != "B8"), _stage)
        shares = [(sums.total / stages[stage], stage.lower()) for stage, sums in by_stage.items() if stages[stage]]
        threshold = _threshold(entry, context.library.region)
        flows = [line.flow for line in lines if line.flow.quantity]
        entered = bool(flows or _activities(entry.item) & known)
        worked_out, working = _work_out(context, entry, threshold, flows)
        questions.append(
            ChecklistItem(
                entry.item,
                entry.text("stage"),
                _wording(entry, threshold),
                answer,
                row.text(REASON) if row else "",
                row.cell(ANSWER) if row else None,
                entered,
                worked_out,
                working if entered else "Nothing is entered.",
                tally.modules["B8"].total
                if entry.item == "Road use"
                else stable_sum(sums.total for sums in by_stage.values()),
                *max(shares, default=(0.0, "")),
                answer == NO and any(line.status == EXCLUDED for line in own),
            )
        )
    return questions


@cache
def _activities(item: str) -> frozenset[str]:
    """Where known usage could hold a source without naming it."""
    listed = (entry for sheet in ("Site", "Works", "Operation") for entry in catalogue_rows(sheet))
    return frozenset(entry.text("activity") for entry in listed if entry.text("question") == item)


def _stage(line: LedgerLine) -> str:
    return line.flow.origin.stage


def _wording(entry: CatalogueRow, threshold: float | None) -> str:
    question = entry.text("question")
    if threshold is None and "{}" in question:
        return f"{question.format('X')} TAGG gives X only for Australia and New Zealand."
    return question.format(format_number(threshold or 0))


@cache
def _threshold(entry: CatalogueRow, region: str) -> float | None:
    """Another country takes a threshold only if every region shares it."""
    everywhere = {entry.number(each) for each in REGIONS if each != "Other"}
    return everywhere.pop() if len(everywhere) == 1 else entry.number(region.removesuffix("-NWIS"))


def _work_out(context: Context, entry: CatalogueRow, threshold: float | None, flows: Sequence[Flow]) -> tuple[str, str]:
    """The answer that the inputs give, if they give one, and how."""
    measure, unit, road_km = entry.text("measure"), entry.text("unit"), context.project.number(ROAD_LENGTH)
    if not flows:
        return "", _UNDECIDED
    if measure in ("any", "none"):
        return YES, f"Quantities are entered, starting at {flows[0].origin.cell}."
    extents: dict[Row, float] = {}
    for origin in (flow.origin for flow in flows):
        extents[origin.row] = max(extents.get(origin.row, 0.0), origin.extent.size)
    size, complete = stable_sum(extents.values()), all(extents.values())
    if unit == "months":
        size = max(extents.values())  # machines can run side by side
    if measure == "haul":
        loads = [flow.get(TransportLoad) for flow in flows]
        size, complete = max((load.km for load in loads if load), default=0.0), all(loads)
    if not size or threshold is None:
        return "", _UNDECIDED
    if measure in ("total", "haul"):
        value, working = size, "The inputs add up to" if unit == "ha" else "The longest is"
    elif road_km is None:
        return "", "Enter the road length on the Project sheet to have this worked out."
    else:
        value, working = {
            "per km": (size / road_km, f"{format_number(size)} buildings along {format_number(road_km)} km is"),
            "share": (size / (road_km * 1000) * 100, f"{format_number(size)} m along {format_number(road_km)} km is"),
            "spacing": (road_km / size, f"With {format_number(size)} along {format_number(road_km)} km, they are"),
        }[measure]
    value, test = round(value, 9), entry.text("test")
    met = value > threshold if test == "over" else value < threshold
    amount = f"{format_number(round(value, 2))}{'' if unit.startswith('%') else ' '}{unit}"
    working = f"{working} {amount}, which is {'' if met else 'not '}{test} {format_number(threshold)}."
    if met or complete:
        return (YES if met else NO), working
    return "", f"{working} Other rows are not measured that way, so the inputs do not decide this."
