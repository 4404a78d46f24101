"""How much of the schedule is counted, and the lines that are left to decide."""

from ...analysis.schedule import STATUSES, ScheduleCoverage, ScheduleLine
from ...analysis.study import Study
from ...model.sheets import schedule as sheet
from ...model.wording import join_words
from .page import PageCell, PageRow, SheetPage, link, text
from .run import Run

ROLE = "Open lines"
_COLUMNS = ("Cell", "Ref", "Description", "Quantity", "Unit", "Of value", "Needs")
_ON_SUMMARY = 5


def add_coverage(page: SheetPage, found: ScheduleCoverage) -> None:
    """For the Summary, which has six columns."""
    page.heading("How much of the schedule is counted")
    heads = (text(name, "head right") for name in ("Lines", "Of lines", "Of value"))
    page.add(text("Lines of the schedule", "head", 3), None, None, *heads)
    for status, share in found.shares.items():
        of_value = PageCell(share.of_value, "percent") if found.is_priced else PageCell(None)
        page.add(
            text(STATUSES[status], span=3),
            None,
            None,
            PageCell(share.lines, "tonnes"),
            PageCell(share.of_lines, "percent"),
            of_value,
        )
    if found.open:
        which = "Largest open lines, by value" if found.is_priced else "First open lines"
        page.add(text(f"{which} (all are on {ROLE})", "head", 4), None, None, None, text("Cell", "head", 2), None)
        for line in found.open[:_ON_SUMMARY]:
            page.add(
                text(line.title, span=4), None, None, None, link(str(line.row.cell(sheet.ITEM)))._replace(span=2), None
            )
        page.paragraph("The total holds nothing for the open lines, and is not scaled up for them.")
    if found.partly:
        cells = join_words((str(line.row.cell(sheet.NOT_COUNTED)) for line in found.partly), most=_ON_SUMMARY)
        page.paragraph(f"Counted only in part: see {cells}.")


def open_lines_page(study: Study, run: Run) -> SheetPage:
    page = SheetPage(ROLE, (15, 10, 46, 11, 10, 9, 56), landscape=True)
    found = study.schedule or ScheduleCoverage([])
    page.title("Lines of the schedule that are not counted", found.sentence)
    head = page.mixed_header(_COLUMNS, ("Quantity", "Of value"))
    value = sum(line.value for line in found.lines)
    for line in found.open:
        page.add(*_row(line, value))
    page.close_table(head)
    return page


def _row(line: ScheduleLine, value: float) -> PageRow:
    row = line.row
    return (
        link(str(row.cell(sheet.ITEM))),
        text(row.text(sheet.REF)),
        text(line.title),
        PageCell(row.number(sheet.QUANTITY), "amount"),
        text(row.text(sheet.UNIT)),
        PageCell(line.value / value if value else None, "percent"),
        text(f"{line.needs[:1].upper()}{line.needs[1:]}. {'' if line.item else row.text(sheet.READING)}"),
    )
