"""The emissions of the traffic on the road, by scenario."""

from ..analysis.ledger import sum_by_key
from ..analysis.study import Study
from ..model.sums import stable_sum
from ..model.terms import CONSTRUCTION
from ..model.wording import format_tonnes
from .rounding import YEAR, NumberFormat, tonnes_format
from .table import Column, Muted, Table

_MOST_LINKS = 20
_A_SAVING = "A negative difference is a saving."


def _tonnes(study: Study) -> NumberFormat:
    return tonnes_format(max(tonnes for scenario in study.scenarios for tonnes in scenario.modelled.values()))


def over_the_period(study: Study) -> Table:
    years, tonnes = list(study.scenarios[0].yearly), _tonnes(study)
    columns = [
        Column("total", "Total", tonnes),
        Column("change", "Against the base", tonnes.as_change()),
        Column("repaid", "Construction repaid in", YEAR),
    ]
    note = (
        f"{_A_SAVING} Construction is repaid in the year from which the savings so far stay above its "
        f"{format_tonnes(study.tally.stages[CONSTRUCTION].total)}."
    )
    table = Table("road-use", f"Road use from {years[0]} to {years[-1]} (t CO2-e)", "Scenario", columns, note)
    for scenario in study.scenarios:
        repaid = None if scenario.change is None else scenario.repaid_in or Muted("Not repaid")
        table.add(scenario.name, scenario.name + scenario.role, scenario.total, scenario.change, repaid)
    return table


def in_modelled_years(study: Study) -> Table:
    """Each link in each scenario and year, and then each against the base, as in the M4-M5 Link's Table 6-8."""
    base, tonnes = study.scenarios[0], _tonnes(study)
    by_column: dict[Column, dict[str, float]] = {}
    for scenario in study.scenarios:
        for year, links in scenario.links.items():
            by_column[Column(f"{scenario.name}, {year}", f"{scenario.name}, {year}", tonnes, adds_up=True)] = links
    rows = _link_rows(sum_by_key(pair for links in by_column.values() for pair in links.items()))
    compared = [scenario for scenario in study.scenarios if scenario.change is not None]
    for scenario in compared:
        for year, links in scenario.links.items():
            name = f"{scenario.name} less {base.name}, {year}"
            less_base = [(link, -emitted) for link, emitted in base.links_in(year).items()]
            by_column[Column(name, name, tonnes.as_change(), adds_up=True)] = sum_by_key([*links.items(), *less_base])
    title = "Road use in each modelled year (t CO2-e)"
    table = Table("road-use-links", title, "Link", list(by_column), _A_SAVING if compared else "")
    for label, names in rows.items():
        sums = (stable_sum(links.get(name, 0.0) for name in names) for links in by_column.values())
        table.add(f"link {label}", label, *sums)
    table.add_total(*(stable_sum(links.values()) for links in by_column.values()))
    return table


def _link_rows(tonnes: dict[str, float]) -> dict[str, list[str]]:
    """The links in each row, by its label. If there are too many, the smallest share the last row."""
    links = list(tonnes) if len(tonnes) <= _MOST_LINKS else sorted(tonnes, key=lambda link: -tonnes[link])
    rows = {link or "Unnamed links": [link] for link in links[:_MOST_LINKS]}
    if rest := links[_MOST_LINKS:]:
        rows[f"{len(rest):,} other links"] = rest
    return rows


def in_each_year(study: Study) -> Table:
    columns = [Column(scenario.name, scenario.name, _tonnes(study)) for scenario in study.scenarios]
    note = "A straight line joins the modelled years. Before the first and after the last, the nearest is held."
    table = Table("road-use-years", "Road use in each year (t CO2-e)", "Year", columns, note)
    for year in study.scenarios[0].yearly:
        table.add(str(year), year, *(scenario.yearly[year] for scenario in study.scenarios))
    return table
