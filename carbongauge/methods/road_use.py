"""Fuel burnt by traffic, from vehicle-km and speed (M4-M5 Link greenhouse gas appendix, section 6).

Links are summed into one flow for each scenario, modelled year, vehicle and fuel. Each flow is then multiplied by
the years of the assessment period that its modelled year stands for.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from ..factors.catalogues import Entry
from ..factors.conversions import convert
from ..factors.files import parameter, table
from ..model.factor import Factor
from ..model.flow import Flow
from ..model.inputs import Row
from ..model.terms import FUEL, OPERATION
from ..model.wording import counted, figure, listing, quote
from .context import Context, label_key
from .tagg.defaults import on_road

LIMITS = (
    "Austroads has withdrawn the fuel-speed coefficients that this method uses, and they hold no electric vehicles. "
    "Use the results to compare scenarios, not to forecast."
)


class Case(NamedTuple):
    option: str
    scenario: str
    year: int


@dataclass
class Traffic:
    flows: list[Flow] = field(default_factory=list)
    by_link: dict[Case, dict[str, float]] = field(default_factory=dict)  # t CO2-e in the modelled year
    scenarios: tuple[str, ...] = ()
    base: str = ""  # blank if there is only one scenario
    project: str = ""
    first_year: int = 0


def litres_per_100km(*, a: float, b: float, c: float, d: float, speed_kmh: float) -> float:
    """The Austroads freeway model (section 6.2)."""
    return a + b / speed_kmh + c * speed_kmh + d * speed_kmh**2


@cache
def efficiency(vehicle: str, year: int) -> float:
    """Fuel use in `year` as a share of that before Table 6-5 begins. It stays as it is after the table ends."""
    share = 1.0
    for row in table("methods/m4-m5/efficiency"):
        if row["item"] == vehicle:
            share *= (1 + float(row["change"]) / 100) ** max(0, min(year, int(row["to"])) - int(row["from"]))
    return share


def interpolation(modelled: Sequence[int], year: int) -> dict[int, float]:
    """The weight of each modelled year in `year`: a straight line between two, and the nearest beyond them."""
    for before, after in pairwise(sorted(modelled)):
        if before <= year <= after:
            return {before: (after - year) / (after - before), after: (year - before) / (after - before)}
    return {min(modelled) if year < min(modelled) else max(modelled): 1.0}


def road_use(context: Context) -> Traffic | None:
    rows = context.inputs.rows("Traffic")
    if not rows:
        return None
    scenarios: dict[str, str] = {}
    litres: dict[tuple[Case, Entry], list[tuple[Row, float]]] = defaultdict(list)
    split = any(row.text("Option") for row in rows)
    for row in rows:
        if vehicle := context.entry("Traffic", row):
            scenario = scenarios.setdefault(label_key(row.text("Scenario")), row.text("Scenario"))
            year, option = int(row.number("Year") or 0), context.option(row)
            for each in context.options.values() if split and not option else (option,):
                litres[Case(each, scenario, year), vehicle].append((row, _litres(row, vehicle, year)))
    _warn_of_speeds(context, rows)
    context.note("method-limit", rows[0].cell("Quantity"), LIMITS)
    first_year = int(context.project.number("Opening year") or min((case.year for case, _ in litres), default=0))
    traffic = Traffic(scenarios=tuple(scenarios.values()), first_year=first_year)
    _choose_scenarios(context, traffic, scenarios)
    for (case, vehicle), links in litres.items():
        modelled = {other.year for other, _ in litres if other[:2] == case[:2]}
        period = range(first_year, first_year + context.period)
        years = sum(interpolation(sorted(modelled), year).get(case.year, 0.0) for year in period)
        _add(context, traffic, case, vehicle, links, years)
    return traffic


def _litres(row: Row, vehicle: Entry, year: int) -> float:
    a, b, c, d = _coefficients(vehicle)
    rate = litres_per_100km(a=a, b=b, c=c, d=d, speed_kmh=row.number("Speed") or 1.0)
    return (row.number("Quantity") or 0.0) * rate / 100 * efficiency(vehicle.item, year)


@cache
def _coefficients(vehicle: Entry) -> tuple[float, ...]:
    return tuple(float(vehicle.text(letter)) for letter in "ABCD")


def _add(
    context: Context, traffic: Traffic, case: Case, vehicle: Entry, links: list[tuple[Row, float]], years: float
) -> None:
    first, total = links[0][0], sum(litres for _, litres in links)
    driven = sum(row.number("Quantity") or 0.0 for row, _ in links)
    name = f"{vehicle.item}, {case.scenario}, {case.year}"
    origin = context.origin(first, name, "vehicle-km", OPERATION, "Other")._replace(quantity=driven, option=case.option)
    t_per_litre = 0.0
    for factor, share in _fuels(context, first, vehicle):
        per_litre = convert("L", factor.unit, factor.item, factor).scale
        t_per_litre += share * per_litre * factor.total
        working = (
            f"{figure(driven)} vehicle-km a year on {counted(len(links), 'row')} burn {figure(total)} L, "
            f"{figure(share * 100)}% of it this fuel; {case.year} stands for {figure(years)} years"
        )
        flow = Flow(origin, factor, total * share * per_litre, f"{factor.unit} a year", 1.0, years, FUEL, "B8")
        traffic.flows.append(
            flow._replace(
                years=context.years_of(OPERATION),
                table=vehicle.source,
                working=working,
                default=True,
                offsite=True,
                scenario=case.scenario,
            )
        )
    by_link = traffic.by_link.setdefault(case, defaultdict(float))
    for row, litres in links:
        by_link[row.text("Link")] += litres * t_per_litre


def _fuels(context: Context, row: Row, vehicle: Entry) -> list[tuple[Factor, float]]:
    return [
        (factor, float(fuel["share"]))
        for fuel in table("methods/m4-m5/fuel-split")
        if fuel["class"] == vehicle.text("class")
        and (factor := context.factor(on_road(fuel["fuel"]), row.cell("Item")))
    ]


def _warn_of_speeds(context: Context, rows: Sequence[Row]) -> None:
    low, high = parameter("lowest speed"), parameter("highest speed")
    if odd := [row for row in rows if not low <= (row.number("Speed") or low) <= high]:
        others = (
            f" The same goes for {listing((str(row.cell('Speed')) for row in odd[1:]), most=5)}." if odd[1:] else ""
        )
        message = (
            f"{figure(odd[0].number('Speed') or 0)} km/h is outside {figure(low)} to {figure(high)} km/h, where the "
            f"fuel-speed formula can be trusted. Check that it is the all-day average.{others}"
        )
        context.warn("speed-range", odd[0].cell("Speed"), message)


def _choose_scenarios(context: Context, traffic: Traffic, scenarios: dict[str, str]) -> None:
    chosen = {}
    for label in ("Base scenario", "Project scenario"):
        typed = context.project.text(label)
        chosen[label] = scenarios.get(label_key(typed), "") if typed else ""
        if typed and not chosen[label]:
            message = (
                f"{quote(typed)} is not on the Traffic sheet. Enter {listing(map(quote, traffic.scenarios), 'or')}."
            )
            context.error("unknown-name", context.project.cell(label), message)
    others = [name for name in traffic.scenarios if name != chosen["Project scenario"]]
    if len(traffic.scenarios) > 1:
        usual = (name for name in others if label_key(name).replace("-", "").startswith(("domin", "donothing")))
        traffic.base = chosen["Base scenario"] or next(usual, others[0])
    traffic.project = chosen["Project scenario"] or next((name for name in others if name != traffic.base), "")
