"""Writes a table that carbongauge fills in itself, and that nobody is meant to edit."""

from ..model import Sheet
from .paper import HEADER_ROW, TemplateBook, TemplateSheet
from .plan import TemplatePlan

_DIGITS = "[>=100]#,##0;[<=-100]-#,##0;0.00####"


def write_frozen(paper: TemplateBook, page: TemplateSheet, sheet: Sheet, plan: TemplatePlan) -> None:
    paper.heading(page, sheet.title, sheet.intro)
    page.set_row(HEADER_ROW, 34)
    rows = plan.tables[sheet.name]
    for column, field in enumerate(sheet.fields):
        digits = "#,##0.00" if field.unit else _DIGITS
        look = paper.look(
            "fixed", indent=1, **({"align": "right", "num_format": digits} if field.kind == "number" else {})
        )
        page.set_column(column, column, field.width + 3)
        page.put(HEADER_ROW, column, field.heading, paper.look("header"))
        for row, values in enumerate(rows, HEADER_ROW + 1):
            if field.name in values:
                page.put(row, column, values[field.name], look)
    for row, values in enumerate(rows, HEADER_ROW + 1):
        page.fit(row, [(values.get(field.name), field.width) for field in sheet.fields if field.kind == "text"])
    page.freeze_panes(HEADER_ROW + 1, 0)
    page.set_landscape()
    page.repeat_rows(HEADER_ROW)
