"""Low, central and high results, and a tornado chart of the drivers."""

from ...analysis.study import Study
from .ledger import ledger_sum
from .page import PageCell, SheetChart, SheetPage, change_style, column_range, text, tonnes_style
from .run import Run
from .summary import subtitle

ROLE = "Sensitivity"


def sensitivity_page(study: Study, run: Run) -> SheetPage:
    page = SheetPage(ROLE, (26, 12, 9, 9, 12, 12, 13, 13), one_page=True)
    found, style = study.sensitivity, tonnes_style(study.tally.totals.total)
    change = change_style(style)
    page.title("Sensitivity (t CO2-e)", subtitle(study))
    page.heading("All drivers together")
    page.add(text("Low"), PageCell(found.low, style))
    central = page.add(text("Central", "total"), PageCell(found.central, f"total {style}", ledger_sum(run, "Total")))
    page.add(text("High"), PageCell(found.high, style))
    page.heading("One driver at a time")
    names = (
        "Tonnes it moves",
        "Lower by",
        "Higher by",
        "Change if low",
        "Change if high",
        "Total if low",
        "Total if high",
    )
    head = page.header("Driver", *names)
    for row, driver in enumerate(found.drivers, head + 1):
        less, more = -driver.tonnes * driver.below, driver.tonnes * driver.above
        page.add(
            text(driver.name),
            PageCell(driver.tonnes, style),
            PageCell(driver.below, "percent"),
            PageCell(driver.above, "percent"),
            PageCell(less, change, f"-B{row}*C{row}"),
            PageCell(more, change, f"B{row}*D{row}"),
            PageCell(found.central + less, style, f"$B${central}+E{row}"),
            PageCell(found.central + more, style, f"$B${central}+F{row}"),
        )
    if found.drivers:
        rows = head + 1, head + len(found.drivers)
        page.chart(
            SheetChart(
                "tornado",
                "Change in the total",
                column_range(*rows, 1),
                [column_range(*rows, 5), column_range(*rows, 6)],
            )
        )
    page.paragraph(
        "Set your own ranges on the Ranges sheet: the starting ones are carbongauge's, not published. Haulage is "
        "scaled without rounding to whole trips. The range on the Summary is another measure: it follows data quality."
    )
    return page
