"""Road use by scenario: each against the base, over the period, and when its savings repay construction."""

from itertools import accumulate
from typing import NamedTuple

from ..methods.road_use import Traffic, TrafficCase, interpolation
from ..model import Row
from ..model.sums import stable_sum
from .ledger import sum_by_key


class Scenario(NamedTuple):
    name: str
    modelled: dict[int, float]  # t CO2-e in each modelled year
    links: dict[int, dict[str, float]]
    yearly: dict[int, float]  # in each year of the assessment period
    change: float | None = None  # over the period, against the base
    repaid_in: int | None = None
    role: str = ""  # in words, if it is the base or is reported

    @property
    def total(self) -> float:
        return stable_sum(self.yearly.values())

    def links_in(self, year: int) -> dict[str, float]:
        """Each link's tonnes in any year, from the modelled years on either side."""
        weights = interpolation(list(self.modelled), year).items()
        return sum_by_key(
            (link, tonnes * weight) for near, weight in weights for link, tonnes in self.links[near].items()
        )


def compare_scenarios(traffic: Traffic, option: str, period: int, construction_t: float) -> list[Scenario]:
    """The base scenario comes first. One that is not modelled as the base is gets no saving."""
    scenarios: list[Scenario] = []
    roles = {traffic.reported[option]: " (module B8)", traffic.base: " (the base)"}
    for name in sorted(traffic.scenarios, key=lambda name: name != traffic.base):
        links = {case.year: traffic.by_link[case] for case in _cases(traffic, option, name)}
        modelled = {year: stable_sum(tonnes.values()) for year, tonnes in links.items()}
        if not modelled:
            continue
        yearly = {
            year: stable_sum(modelled[near] * weight for near, weight in interpolation(list(modelled), year).items())
            for year in range(traffic.first_year, traffic.first_year + period)
        }
        change = repaid_in = None
        if scenarios and scenarios[0].name == traffic.base and not unmatched(traffic, option, name):
            saved = dict(
                zip(yearly, accumulate(scenarios[0].yearly[year] - yearly[year] for year in yearly), strict=True)
            )
            owing = max((year for year in saved if saved[year] < construction_t), default=traffic.first_year - 1)
            change, repaid_in = -saved[max(saved)], owing + 1 if owing + 1 in saved and construction_t > 0 else None
        scenarios.append(Scenario(name, modelled, links, yearly, change, repaid_in, roles.get(name, "")))
    return scenarios


def unmatched(traffic: Traffic, option: str, name: str) -> dict[tuple[int, str], Row]:
    """Each year and type of vehicle that only one of a scenario and the base has, with its first row."""
    mine, base = (
        {
            (case.year, vehicle): row
            for case in _cases(traffic, option, each)
            for vehicle, row in traffic.vehicles[case].items()
        }
        for each in (name, traffic.base)
    )
    return (
        {pair: row for pair, row in (base | mine).items() if (pair in mine) != (pair in base)} if mine and base else {}
    )


def _cases(traffic: Traffic, option: str, name: str) -> list[TrafficCase]:
    return sorted(case for case in traffic.by_link if case.scenario == name and case.option in ("", option))
