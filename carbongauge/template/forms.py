"""Writes a form sheet: a label, its value, its unit and a hint on each row."""

from ..model import Sheet
from ..model.sheets.project import PROJECT
from .lists import ListsSheet
from .paper import HEADER_ROW, TemplateBook, TemplateSheet
from .plan import TemplatePlan
from .switches import add_form_switch
from .validation import validation

_LABEL, _VALUE, _UNIT, _HINT = range(4)
_VALUE_WIDTH, _HINT_WIDTH = 40, 86


def write_form(paper: TemplateBook, page: TemplateSheet, sheet: Sheet, plan: TemplatePlan, lists: ListsSheet) -> None:
    values = plan.forms[sheet.name]
    locked = plan.profile.locked if sheet.name == PROJECT.name else {}
    paper.heading(page, sheet.title, sheet.intro)
    label_width = min(44, max(24, *(len(field.name) + 3 for field in sheet.fields)))
    page.set_column(_LABEL, _LABEL, label_width)
    page.set_column(_VALUE, _VALUE, _VALUE_WIDTH)
    page.set_column(_UNIT, _UNIT, max(8, *(len(field.unit) + 2 for field in sheet.fields)))
    page.set_column(_HINT, _HINT, _HINT_WIDTH)
    row = HEADER_ROW
    cells = []
    for position, field in enumerate(sheet.fields):
        if field.section:
            page.set_row(row, 30 if position else 20)
            for column in (_LABEL, _VALUE, _UNIT, _HINT):
                page.put(row, column, field.section if column == _LABEL else None, paper.look("section"))
            row += 1
        is_fixed = field.name in locked or field.kind == "info"
        look = paper.look("fixed", align="left") if is_fixed else paper.input_look(field, align="left")
        lead = "Set by the agency. " if field.name in locked else "Required. " if field.required else ""
        hint = f"{lead}{field.hint}".strip()
        page.put(row, _LABEL, field.name, paper.look("body", bold=field.required))
        page.put(row, _VALUE, values.get(field.name), look)
        page.put(row, _UNIT, field.unit, paper.look("hint", indent=1))
        page.put(row, _HINT, hint, paper.look("hint"))
        page.fit(row, [(field.name, label_width), (values.get(field.name), _VALUE_WIDTH), (hint, _HINT_WIDTH * 1.1)])
        if not is_fixed and field.kind != "text":
            page.data_validation(row, _VALUE, row, _VALUE, validation(field, lists, hint=True))
        cells.append((row, _VALUE))
        row += 1
    add_form_switch(paper, page, sheet, cells)
    page.set_selection(*cells[0], *cells[0])
    page.freeze_panes(HEADER_ROW, 0)
