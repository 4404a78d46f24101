"""What a schedule of quantities leaves uncounted. No message here holds a price, as the report prints them."""

from collections.abc import Iterator

from ...model import Finding, note, sheets, warning
from ...model.sheets.schedule import CLEARING, ITEM, NOT_COUNTED
from ...model.wording import join_words, quote
from ..study import Study

OPEN = "schedule-open"
_NAMED = 5


def open_lines(study: Study) -> Iterator[Finding]:
    if not (found := study.schedule) or not found.lines:
        return
    if not found.open:
        yield note("schedule-counted", None, found.sentence)
        return
    named = join_words(f"{quote(line.title)} (row {line.row.line})" for line in found.open[:_NAMED])
    which = (
        "They are" if len(found.open) <= _NAMED else "The largest by value are" if found.is_priced else "The first are"
    )
    advice = "Give each an Item and its size, or say that it has no emissions of its own."
    yield warning(OPEN, found.open[0].row.cell(ITEM), f"{found.sentence} {which} {named}. {advice}")


def partly_counted(study: Study) -> Iterator[Finding]:
    for line in study.schedule.partly if study.schedule else ():
        message = (
            f"{quote(line.title)} is counted only in part. Add a row for what this cell names, "
            "unless another line has it or it is not new work. Then clear the cell."
        )
        yield warning("incomplete", line.row.cell(NOT_COUNTED), message)


def cleared_without_vegetation(study: Study) -> Iterator[Finding]:
    lines = (line for line in study.schedule.lines if line.item == CLEARING and line.total) if study.schedule else ()
    if (line := next(iter(lines), None)) and not study.inputs.rows(sheets.VEGETATION):
        message = (
            "Only the fuel for this clearing is counted. The carbon in the vegetation can be a hundred times more. "
            "Choose the type of vegetation as its Item, or enter the areas on the Vegetation sheet."
        )
        yield warning("incomplete", line.row.cell(ITEM), message)
