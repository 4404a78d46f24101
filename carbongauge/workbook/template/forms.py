"""Writes a form sheet: a label, its value, its unit and a hint on each row."""

from ...model.schema import Sheet
from .checks import validation
from .lists import Lists
from .paper import HEADER_ROW, Page, Paper
from .plan import Plan

_LABEL, _VALUE, _UNIT, _HINT = range(4)


def write_form(paper: Paper, page: Page, sheet: Sheet, plan: Plan, lists: Lists) -> None:
    values = plan.forms[sheet.name]
    locked = plan.profile.locked if sheet.name == "Project" else {}
    paper.heading(page, sheet.title, sheet.intro)
    page.set_column(_LABEL, _LABEL, min(44, max(24, *(len(field.name) + 3 for field in sheet.fields))))
    page.set_column(_VALUE, _VALUE, 40)
    page.set_column(_UNIT, _UNIT, max(8, *(len(field.unit) + 2 for field in sheet.fields)))
    page.set_column(_HINT, _HINT, 80)
    row = HEADER_ROW
    for position, field in enumerate(sheet.fields):
        if field.section:
            page.set_row(row, 30 if position else 20)
            for column in (_LABEL, _VALUE, _UNIT, _HINT):
                page.put(row, column, field.section if column == _LABEL else None, paper.look("section"))
            row += 1
        is_fixed = field.name in locked or field.kind == "info"
        look = paper.look("fixed", align="left") if is_fixed else paper.input_look(field, align="left")
        lead = "Set by the agency. " if field.name in locked else "Required. " if field.required else ""
        page.put(row, _LABEL, field.name, paper.look("body", bold=field.required))
        page.put(row, _VALUE, values.get(field.name), look)
        page.put(row, _UNIT, field.unit, paper.look("hint", indent=1))
        page.put(row, _HINT, f"{lead}{field.hint}".strip(), paper.look("hint"))
        if not is_fixed and field.kind != "text":
            page.data_validation(row, _VALUE, row, _VALUE, validation(field, lists, hint=True))
        if not position:
            page.set_selection(row, _VALUE, row, _VALUE)
        row += 1
    page.freeze_panes(HEADER_ROW, 0)
