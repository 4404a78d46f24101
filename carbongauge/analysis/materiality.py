"""The materiality checklist (TAGG Appendix A), and the 5% test of what was left out (section 2.3.2)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from ..factors.catalogues import Entry, entries
from ..factors.files import parameter
from ..methods.context import Context
from ..model.finding import Cell
from ..model.inputs import Row
from ..model.schema import NO, YES
from ..model.sheets.project import stage_label
from ..model.terms import REGIONS
from ..model.wording import figure, tonnes
from .ledger import EXCLUDED, NOT_ASSESSED, REPLACED, Line, sum_by
from .tally import Tally

NOTHING, UNDECIDED = "Nothing is entered.", "The inputs do not decide this."


@dataclass(frozen=True)
class Question:
    item: str
    stage: str
    question: str
    answer: str  # the user's, or blank
    reason: str
    cell: Cell | None
    worked_out: str  # Yes or No where the inputs decide it
    working: str
    tonnes: float
    share: float  # of its stage, with what was left out; the largest, if it falls in several stages
    share_of: str  # that stage, in lower case
    left_out: bool


def checklist_rows(context: Context) -> dict[str, Row]:
    rows: dict[str, Row] = {}
    for row in context.inputs.rows("Checklist"):
        if entry := context.entry("Checklist", row):
            earlier = rows.setdefault(entry.item, row)
            if not earlier.text("Answer"):
                rows[entry.item] = row
            elif row.text("Answer") not in ("", earlier.text("Answer")):
                message = f"{entry.item} has another answer in {earlier.cell('Answer')}. Delete one."
                context.error("duplicate-answer", row.cell("Answer"), message)
    return rows


def review(context: Context, rows: dict[str, Row], tally: Tally) -> list[Question]:
    """Each question with its answer and working, for one option."""
    by_item: dict[str, list[Line]] = {}
    for line in tally.lines:
        for item in {line.flow.origin.question, line.flow.question, "Road use" if line.flow.module == "B8" else ""}:
            by_item.setdefault(item, []).append(line)
    excluded = sum_by((line for line in tally.left_out if line.status == EXCLUDED), _stage)
    stages = {
        stage: abs(sums.total + (excluded[stage].total if stage in excluded else 0))
        for stage, sums in tally.stages.items()
    }
    known = {line.flow.origin.activity for line in tally.lines if not (line.flow.replaceable or line.flow.default)}
    questions = []
    for entry in entries("Checklist"):
        row, lines = rows.get(entry.item), by_item.get(entry.item, [])
        answer = row.text("Answer") if row else ""
        own = [
            line
            for line in lines
            if line.excluded_by in ("", entry.item) and line.status not in (REPLACED, NOT_ASSESSED)
        ]
        by_stage = sum_by((line for line in own if line.flow.module != "B8"), _stage)
        shares = [(sums.total / stages[stage], stage.lower()) for stage, sums in by_stage.items() if stages[stage]]
        threshold = _threshold(entry, context.library.region)
        worked_out, working = _work_out(context, entry, threshold, [line for line in lines if line.flow.quantity])
        questions.append(
            Question(
                entry.item,
                entry.text("stage"),
                _wording(entry, threshold),
                answer,
                row.text("Reason") if row else "",
                row.cell("Answer") if row else None,
                worked_out,
                UNDECIDED if working == NOTHING and _activities(entry.item) & known else working,
                tally.modules["B8"].total
                if entry.item == "Road use"
                else sum(sums.total for sums in by_stage.values()),
                *max(shares, default=(0.0, "")),
                answer == NO and any(line.status == EXCLUDED for line in own),
            )
        )
    return questions


@cache
def _activities(item: str) -> frozenset[str]:
    """Where known usage could hold a source without naming it."""
    listed = (entry for sheet in ("Site", "Works", "Operation") for entry in entries(sheet))
    return frozenset(entry.text("activity") for entry in listed if entry.text("question") == item)


def _stage(line: Line) -> str:
    return line.flow.origin.stage


def _wording(entry: Entry, threshold: float | None) -> str:
    question = entry.text("question")
    if threshold is None and "{}" in question:
        return f"{question.format('X')} TAGG gives X only for Australia and New Zealand."
    return question.format(figure(threshold or 0))


def _threshold(entry: Entry, region: str) -> float | None:
    """Another country takes a threshold only if every region shares it."""
    everywhere = {entry.number(each) for each in REGIONS if each != "Other"}
    return everywhere.pop() if len(everywhere) == 1 else entry.number(region.removesuffix("-NWIS"))


def _work_out(context: Context, entry: Entry, threshold: float | None, lines: Sequence[Line]) -> tuple[str, str]:
    """The answer that the inputs give, if they give one, and how."""
    measure, unit, road_km = entry.text("measure"), entry.text("unit"), context.project.number("Road length")
    if not lines:
        return "", NOTHING
    if measure in ("any", "none"):
        return YES, f"Quantities are entered, starting at {lines[0].flow.origin.cell}."
    extents: dict[tuple[str, int], float] = {}
    for line in lines:
        row = line.flow.origin.cell[:2]
        extents[row] = max(extents.get(row, 0.0), line.flow.origin.extent)
    size, complete = sum(extents.values()), all(extents.values())
    if unit == "months":
        size = max(extents.values())  # machines can run side by side
    if measure == "haul":
        size = max((line.flow.hauled[1] for line in lines if line.flow.hauled), default=0.0)
        complete = all(line.flow.hauled for line in lines)
    if not size or threshold is None:
        return "", UNDECIDED
    if measure in ("total", "haul"):
        value, working = size, "The inputs add up to" if unit == "ha" else "The longest is"
    elif road_km is None:
        return "", "Enter the road length on the Project sheet to have this worked out."
    else:
        value, working = {
            "per km": (size / road_km, f"{figure(size)} buildings along {figure(road_km)} km is"),
            "share": (size / (road_km * 1000) * 100, f"{figure(size)} m along {figure(road_km)} km is"),
            "spacing": (road_km / size, f"With {figure(size)} along {figure(road_km)} km, they are"),
        }[measure]
    value, test = round(value, 9), entry.text("test")
    met = value > threshold if test == "over" else value < threshold
    amount = f"{figure(round(value, 2))}{'' if unit.startswith('%') else ' '}{unit}"
    working = f"{working} {amount}, which is {'' if met else 'not '}{test} {figure(threshold)}."
    if met or complete:
        return (YES if met else NO), working
    return "", f"{working} Other rows are not measured that way, so the inputs do not decide this."


def report_checklist(context: Context, by_option: dict[str, list[Question]]) -> None:
    """Warns once for each question, in the first option where there is cause."""
    for same in zip(*by_option.values(), strict=True):
        first = same[0]
        places = [f" in option {option}" if option else "" for option in by_option]
        limit = parameter("material share")
        for question, place in zip(same, places, strict=True):
            if question.left_out and round(question.share, 9) >= limit:
                message = (
                    f"{question.item} is answered No, which leaves out {tonnes(question.tonnes)}. It is "
                    f"{question.share:.1%} of {question.share_of}{place}, and TAGG counts a source of {limit:.0%} or "
                    "more. Answer Yes, or be ready to defend it."
                )
                context.warn("material-source-excluded", question.cell, message, question.tonnes)
                break
        decided = {question.worked_out for question in same}
        assessed = context.project.text(stage_label(first.stage)) != NO
        if first.answer == YES and assessed and all(question.working == NOTHING for question in same):
            message = (
                f"{first.item} is answered Yes, but nothing is entered for it. Enter its quantities, or answer No."
            )
            context.warn("checklist-conflict", first.cell, message)
        elif (first.answer == NO and YES in decided) or (first.answer == YES and decided == {NO}):
            shown = next(question for question in same if question.worked_out not in ("", first.answer))
            message = f"{first.item} is answered {first.answer}, but the inputs say {shown.worked_out}. {shown.working}"
            context.warn("checklist-conflict", first.cell, f"{message} Check the answer.", shown.tonnes)
