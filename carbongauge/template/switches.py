"""Turns cells dark grey when the choice of stages or the checklist switches them off."""

from ..factors.catalogues import catalogue_rows
from ..model import NO, Sheet, col
from ..model.finding import column_letters
from ..model.sheets.project import stage_label
from ..model.sheets.tagg import ANSWER
from ..model.terms import QUESTION_OF_ACTIVITY
from .lists import QUESTION_COLUMN, Lists, on_project
from .paper import HEADER_ROW, TemplateBook, TemplateSheet, letters_of, literal
from .plan import TemplatePlan

CHECKLIST = "Checklist"
_TRANSPORT = "Transport of materials"
_QUESTION_OF_SHEET = {
    "Traffic": "Road use",
    "Haulage": _TRANSPORT,
    "Deliveries": _TRANSPORT,
    "Vegetation": "Vegetation removal",
    "Felled vegetation": "Vegetation removal",
}
_HAUL_COLUMNS = (col.HAUL.name, col.PAYLOAD.name)


def name_answers(paper: TemplateBook, checklist: Sheet) -> None:
    for column in (col.ITEM.name, ANSWER.name):
        letters = letters_of(checklist, column)
        paper.name(f"checklist_{column}", f"{CHECKLIST}!${letters}:${letters}")


def add_form_switch(paper: TemplateBook, page: TemplateSheet, sheet: Sheet, cells: list[tuple[int, int]]) -> None:
    if sheet.stage:
        rule = {"type": "formula", "criteria": f"={_stage_is_off(literal(sheet.stage))}", "format": paper.switched_off}
        addresses = " ".join(f"{column_letters(column + 1)}{row + 1}" for row, column in cells)
        page.conditional_format(*cells[0], *cells[0], {**rule, "multi_range": addresses})


def add_switches(
    paper: TemplateBook, page: TemplateSheet, sheet: Sheet, plan: TemplatePlan, lists: Lists, last_row: int
) -> None:
    first_row = HEADER_ROW + 1
    cell = {name: f"${column_letters(number)}{first_row + 1}" for number, name in enumerate(sheet.by_name, 1)}
    tests = [_stage_is_off(literal(sheet.stage))] if sheet.stage else []
    if stage := cell.get(col.GROUP.name if sheet.name == CHECKLIST else col.STAGE.name):
        tests.append(_stage_is_off(stage))
    haul_tests = []
    if CHECKLIST in plan.sheets and sheet.name != CHECKLIST:
        if sheet.name in _QUESTION_OF_SHEET:
            tests.append(_answer_is_no(literal(_QUESTION_OF_SHEET[sheet.name])))
        for (stage, activity), question in QUESTION_OF_ACTIVITY.items() if sheet.name == "Quantities" else ():
            row_is = f"{cell['Stage']}={literal(stage)},{cell['Activity']}={literal(activity)}"
            tests.append(f"AND({row_is},{_answer_is_no(literal(question))})")
        if sheet.listed and any(entry.text("question") for entry in catalogue_rows(sheet.name)):
            lookup = lists.lookup(sheet)
            assert lookup is not None
            tests.append(_answer_is_no(f"VLOOKUP({cell['Item']},{lookup.name},{QUESTION_COLUMN},FALSE)"))
        if sheet.name != "Mixes":  # haulage to a mixing plant is part of the product
            haul_tests.append(_answer_is_no(literal(_TRANSPORT)))

    # One rule set for each run of like columns, since LibreOffice shows only one of two sets that overlap.
    runs: list[tuple[tuple[bool, ...], list[int]]] = []
    for column, field in enumerate(sheet.fields):
        is_amount = field.name == sheet.amounts[0] and field.kind == "number"
        kind = (field.name in _HAUL_COLUMNS, is_amount, field is col.TONNES)
        if not runs or runs[-1][0] != kind:
            runs.append((kind, []))
        runs[-1][1].append(column)
    for (is_haul, is_amount, _), columns in runs:
        block = (first_row, columns[0], last_row, columns[-1])
        if here := tests + (haul_tests if is_haul else []):
            rule = {"type": "formula", "criteria": f"=OR({','.join(here)})", "format": paper.switched_off}
            page.conditional_format(*block, rule)
        if is_amount:
            amount = cell[sheet.amounts[0]]
            whole = f"=IF(ISNUMBER({amount}),AND({amount}>=1000,{amount}=INT({amount})),FALSE)"
            page.conditional_format(*block, {"type": "formula", "criteria": whole, "format": paper.thousands})


def _stage_is_off(stage: str) -> str:
    return _is_no(on_project(f"{literal(stage_label(''))}&{stage}"))


def _answer_is_no(question: str) -> str:
    return _is_no(f"INDEX(carbongauge_checklist_Answer,MATCH({question},carbongauge_checklist_Item,0))")


def _is_no(value: str) -> str:
    return f'IFERROR({value}="{NO}",FALSE)'
