"""Emissions year by year, and their carbon value."""

from ...analysis.study import Study
from ...analysis.timeline import VALUE_LEVELS, price_basis, valuation
from ...model.terms import STAGES
from .page import PageCell, SheetChart, SheetPage, cell_address, column_range, text, tonnes_style
from .run import Run
from .summary import subtitle

ROLE = "By year"
_CHART_ROWS = 15


def by_year_page(study: Study, run: Run) -> SheetPage:
    years, values = study.years, valuation(study.years)
    page = SheetPage(ROLE, (9, 10, 13, 11, 13, 11, 12, 12, *((10, 10, 10) if values else ())))
    style = tonnes_style(study.tally.totals.total / len(years) * 10)
    page.title("Emissions by year (t CO2-e)", subtitle(study))
    # The table comes last, so that its length moves nothing else.
    head = page.next_row + _CHART_ROWS + 2 + (len(values) or 1) + 1
    first, last = head + 1, head + len(years)
    page.heading("Carbon value")
    for column, (level, dollars) in enumerate(values.items(), 9):
        formula = f"SUMPRODUCT(G{first}:G{last},{cell_address(first, column)}:{cell_address(last, column)})"
        page.add(text(f"{level.capitalize()} value", span=2), None, PageCell(dollars, "dollars", formula, 2))
    if not values:
        page.paragraph("Enter the opening year on the Project sheet for calendar years and the carbon value.", "plain")
    basis = f" Carbon values are from {price_basis()}, and stay at the last year's." if values else ""
    page.paragraph(
        f"Design and construction are spread over the Duration before opening, and default maintenance evenly.{basis}"
    )
    if study.tally.totals.total:
        every = SheetChart("line", "Running total", column_range(first, last, 1), [column_range(first, last, 8)])
        # Construction would dwarf the later years, so it is drawn only where there is nothing else.
        later = any(year.total for year in years if year.open)
        start, title = (last - study.period + 1, "Each year after opening") if later else (first, "Each year")
        shown = [n for n, stage in enumerate(STAGES, 2) if any(year.stages[stage] for year in years[start - first :])]
        each = SheetChart(
            "stacked column",
            title,
            column_range(start, last, 1),
            [column_range(start, last, n) for n in shown],
            names_row=head,
        )
        page.charts_beside([(each, 1, 5), (every, 6, len(page.widths))], _CHART_ROWS)
    while page.next_row < head:
        page.add()
    page.header(
        "Year", *STAGES, "Total", "Running total", *(f"{level.capitalize()} $/t" for level in VALUE_LEVELS if values)
    )
    so_far = 0.0
    for row, year in enumerate(years, first):
        so_far += year.total
        page.add(
            PageCell(year.year, "year"),
            *(PageCell(tonnes, style) for tonnes in year.stages.values()),
            PageCell(year.total, style, f"SUM(B{row}:F{row})"),
            PageCell(so_far, style, f"SUM(G${first}:G{row})"),
            *(PageCell(price, "dollars") for price in year.prices),
        )
    return page
