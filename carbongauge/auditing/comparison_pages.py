"""The sheets of the workbook that compares two assessments."""

from collections.abc import Sequence

from ..model.units import display_unit
from ..reports.sheets.page import PageCell, SheetChart, SheetPage, change_style, column_range, text, tonnes_style
from .causes import CAUSES
from .comparison import Comparison, sums_of
from .difference import UNCHANGED
from .files import DIFFERENCE_SHEETS

_CHANGE, _LINES, _INPUTS = DIFFERENCE_SHEETS
_EFFECT_HEADINGS = ("Change", "Quantity effect", "Factor effect")


def difference_pages(comparison: Comparison) -> list[SheetPage]:
    style = tonnes_style(max(abs(study.tally.totals.total) for study in comparison.studies))
    styles = (style, style, *[change_style(style)] * len(_EFFECT_HEADINGS))
    return [_change_page(comparison, styles), _lines_page(comparison, styles), _inputs_page(comparison)]


def _change_page(comparison: Comparison, styles: Sequence[str]) -> SheetPage:
    page = SheetPage(_CHANGE, (24, 15, 15, 15, 16, 15), one_page=True)
    page.title("What changed (t CO2-e)", "Both workbooks are recalculated from their inputs.")
    for side, path, study in zip(("Before", "After"), comparison.paths, comparison.studies, strict=True):
        option = f", option {study.tally.option}" if study.tally.option else ""
        page.paragraph(f"{side}: {path.name} ({study.title}{option}, factor set {study.factor_set.name})", "plain")
    for finding in comparison.findings:
        page.paragraph(finding.message, "warning")
    page.heading("By cause")
    for cause, value in zip(CAUSES, comparison.causes, strict=True):
        page.add(text(cause, span=3), None, None, PageCell(value, styles[-1]))
    page.heading("By stage")
    first = page.header("Stage", "Before", "After", *_EFFECT_HEADINGS) + 1
    for stage, sums in comparison.stages.items():
        page.add(text(stage), *map(PageCell, sums, styles))
    last = page.add(text("Total", "total"), *map(PageCell, sums_of(comparison.steps), (f"total {x}" for x in styles)))
    page.chart(
        SheetChart(
            "bar", "The change", column_range(first, last, 1), [column_range(first, last, column) for column in (5, 6)]
        )
    )
    page.paragraph(
        "The quantity effect is the change in quantity at the earlier factor, with all added and removed lines. "
        "The factor effect is the change in factor at the later quantity. Together they make the change."
    )
    return page


def _lines_page(comparison: Comparison, styles: Sequence[str]) -> SheetPage:
    page = SheetPage(_LINES, (11, 13, 19, 32, 26, *[11] * 5, 7, *[14] * 2, *[11] * 2, 17, 17), landscape=True)
    page.title("Lines that changed (t CO2-e)", "Largest first. Factors are in t CO2-e for one unit.")
    names, sums = ("Status", "Stage", "Activity", "Entered as", "Item"), ("Before", "After", *_EFFECT_HEADINGS)
    sizes = [f"{name} {side}" for name in ("Quantity", "Factor") for side in ("before", "after")]
    head = page.mixed_header((*names, *sums, "Unit", *sizes, "Cell before", "Cell after"), (*sums, *sizes))
    for step in comparison.steps:
        if step.status != UNCHANGED:
            sides = step.before, step.after
            page.add(
                *map(text, (step.status.capitalize(), step.stage, step.activity, step.entered_as, step.item)),
                *map(PageCell, sums_of([step]), styles),
                text(display_unit(step.unit)),
                *(PageCell(side.quantity, "amount") for side in sides),
                *(PageCell(side.factor, "number") for side in sides),
                *(text(side.cells) for side in sides),
            )
    page.close_table(head)
    return page


def _inputs_page(comparison: Comparison) -> SheetPage:
    page = SheetPage(_INPUTS, (24, 110), landscape=True)
    page.title("Inputs that changed", "A cell is the later workbook's, unless its row was removed.")
    page.header("Cell", "Change", left=2)
    for change in comparison.changes:
        page.add(text(str(change.cell)), text(change.words))
    return page
