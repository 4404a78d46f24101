"""Road use by scenario, in the form of Table 6-8 of the M4-M5 Link's greenhouse gas appendix."""

from ...analysis.ledger import sum_by_key
from ...analysis.scenarios import Scenario
from ...analysis.study import Study
from ...methods.road_use import LIMITS
from .page import PageCell, SheetChart, SheetPage, cell_address, change_style, column_range, text, tonnes_style
from .run import Run
from .summary import subtitle

ROLE = "Road use"
_MOST_LINKS = 20


def road_use_page(study: Study, run: Run) -> SheetPage:
    scenarios = study.scenarios
    compared = [scenario for scenario in scenarios if scenario.change is not None]
    columns = sum(len(scenario.modelled) for scenario in (*scenarios, *compared))
    page = SheetPage(ROLE, (34, *[17] * max(columns, len(scenarios), 4)), landscape=columns > 6)
    style = tonnes_style(max(tonnes for scenario in scenarios for tonnes in scenario.modelled.values()))
    page.title("Road use (t CO2-e, scope 3, module B8)", subtitle(study))
    page.paragraph(f"These emissions stay beside the project's total. {LIMITS}")
    _over_the_period(page, study, style)
    _modelled_years(page, scenarios, compared, style)
    page.heading("Each year")
    page.paragraph(
        "A straight line joins the modelled years. Before the first and after the last, the nearest is held."
    )
    years = list(scenarios[0].yearly)
    first = page.next_row + 15
    rows = first + 1, first + len(years)
    page.chart(
        SheetChart(
            "line", "Each year", column_range(*rows, 1), [column_range(*rows, n + 2) for n in range(len(scenarios))]
        ),
        15,
    )
    page.header("Year", *(scenario.name for scenario in scenarios))
    for year in years:
        page.add(PageCell(year, "year"), *(PageCell(scenario.yearly[year], style) for scenario in scenarios))
    return page


def _over_the_period(page: SheetPage, study: Study, style: str) -> None:
    years = list(study.scenarios[0].yearly)
    page.heading(f"From {years[0]} to {years[-1]}")
    head = page.header("Scenario", "Total", "Against the base", "Construction repaid in")
    for row, scenario in enumerate(study.scenarios, head + 1):
        cells = [PageCell(None), PageCell(None)]
        if scenario.change is not None:
            repaid = PageCell(scenario.repaid_in, "number") if scenario.repaid_in else text("Not repaid", "muted right")
            cells = [PageCell(scenario.change, change_style(style), f"B{row}-B${head + 1}"), repaid]
        page.add(text(scenario.name + scenario.role), PageCell(scenario.total, style), *cells)


def _modelled_years(page: SheetPage, scenarios: list[Scenario], compared: list[Scenario], style: str) -> None:
    page.heading("In each modelled year")
    base = scenarios[0]
    own = [(scenario, year) for scenario in scenarios for year in scenario.modelled]
    gaps = [(scenario, year) for scenario in compared for year in scenario.modelled]
    names = [f"{each.name}, {year}" for each, year in own] + [
        f"{each.name} less {base.name}, {year}" for each, year in gaps
    ]
    head = page.header("Link", *names)
    change = change_style(style)
    columns = [scenario.links[year] for scenario, year in own]
    for scenario, year in gaps:
        columns.append(
            sum_by_key((*scenario.links[year].items(), *((link, -t) for link, t in base.links_in(year).items())))
        )
    looks = [style] * len(own) + [change] * len(gaps)
    for label, links in _link_rows(columns[: len(own)]):
        sums = (sum(column.get(link, 0.0) for link in links) for column in columns)
        page.add(text(label), *(PageCell(tonnes, look) for tonnes, look in zip(sums, looks, strict=True)))
    last = page.next_row - 1
    totals = (
        PageCell(
            sum(column.values()), f"total {look}", f"SUM({cell_address(head + 1, number)}:{cell_address(last, number)})"
        )
        for number, (column, look) in enumerate(zip(columns, looks, strict=True), 2)
    )
    page.add(text("Total", "total"), *totals)
    if gaps:
        page.paragraph("A negative difference is a saving.")


def _link_rows(columns: list[dict[str, float]]) -> list[tuple[str, list[str]]]:
    """Every link, or else the largest and then the rest together."""
    sizes = sum_by_key(pair for column in columns for pair in column.items())
    links = list(sizes) if len(sizes) <= _MOST_LINKS else sorted(sizes, key=lambda link: -sizes[link])
    rows = [(link or "Unnamed links", [link]) for link in links[:_MOST_LINKS]]
    rest = links[_MOST_LINKS:]
    return [*rows, (f"{len(rest):,} other links", rest)] if rest else rows
