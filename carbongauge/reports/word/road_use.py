"""The section on the traffic that uses the road."""

from collections.abc import Iterator

from ...analysis.ledger import sum_by_key
from ...analysis.scenarios import Scenario
from ...analysis.study import Study
from ...methods.road_use import LIMITS
from ...model.terms import CONSTRUCTION
from ...model.wording import format_tonnes
from .blocks import Block, Chart, Heading, Muted, Strong, Text, numbers
from .phrases import Rounding, in_groups, rounding

_LINKS, _COLUMNS, _LINES = 15, 4, 8


def road_use(study: Study) -> Iterator[Block]:
    scenarios = study.scenarios
    if not scenarios:
        return
    years = list(scenarios[0].yearly)
    t = rounding(max(value for scenario in scenarios for value in scenario.modelled.values()))
    yield Heading("Road use")
    yield Text(f"Vehicles that use the road are scope 3, in module B8, and stay beside the project's total. {LIMITS}")
    rows = [
        [each.name + each.role, t(each.total)]
        + (
            ["", ""]
            if each.change is None
            else [t.change(each.change), str(each.repaid_in or "") or Muted("Not repaid")]
        )
        for each in scenarios
    ]
    yield numbers(
        f"Road use from {years[0]} to {years[-1]} (t CO2-e)",
        ("Scenario", "Total", "Against the base", "Construction repaid in"),
        rows,
        note="A negative difference is a saving. Construction is repaid in the year from which the savings so far "
        f"stay above its {format_tonnes(study.tally.stages[CONSTRUCTION].total)}.",
    )
    drawn = scenarios[:_LINES]
    yield Chart(
        "lines",
        f"Road use in each year{'' if drawn == scenarios else f', for the first {_LINES} scenarios'}. A straight line "
        "joins the modelled years, and the nearest is held beyond them",
        [str(year) for year in years],
        {each.name: list(each.yearly.values()) for each in drawn},
        "t CO2-e a year",
    )
    yield from _modelled_years(scenarios, t)


def _modelled_years(scenarios: list[Scenario], t: Rounding) -> Iterator[Block]:
    """Links down the page for each year, and scenarios across it."""

    def cells(values: list[float | None], sign: str = "") -> list[str]:
        return [Muted("–") if value is None else t(value, sign) for value in values]

    base = scenarios[0]
    sizes = sum_by_key(pair for each in scenarios for links in each.links.values() for pair in links.items())
    named = sorted(sizes, key=lambda link: -sizes[link])[:_LINKS]
    for group in in_groups(scenarios, _COLUMNS):
        rows: list[list[str]] = []
        for year in sorted({year for each in group for year in each.modelled}):
            columns = [each.links.get(year, {}) for each in group]
            rows.append([str(year)])
            rows += [[link or "Unnamed links", *cells([each.get(link) for each in columns])] for link in named]
            if others := len(sizes) - len(named):
                rests = [sum(v for link, v in each.items() if link not in named) if each else None for each in columns]
                rows.append([f"{others:,} other links", *cells(rests)])
            rows.append([Strong("Total"), *map(Strong, cells([each.modelled.get(year) for each in group]))])
            if any(each.change is not None for each in group):
                then = sum(base.links_in(year).values())
                gaps = [
                    each.modelled[year] - then if year in each.modelled and each is not base else None for each in group
                ]
                rows.append([f"Difference from {base.name}", *cells(gaps, "+")])
        yield numbers("Road use in each modelled year (t CO2-e)", ("Link", *(each.name for each in group)), rows)
