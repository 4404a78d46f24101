"""Fuel burnt by traffic, from vehicle-km and speed (M4-M5 Link greenhouse gas appendix, section 6).

Links are summed into one flow for each scenario, modelled year, vehicle and fuel. Each flow is then multiplied by
the years of the assessment period that its modelled year stands for.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from ..factors.catalogues import CatalogueRow
from ..factors.conversions import convert
from ..factors.files import parameter, shipped_table
from ..model import Finding, Flow, Row, col, note, sheets, warning
from ..model.sheets.project import OPENING_YEAR
from ..model.sheets.road_use import LINK, SCENARIO, SPEED, YEAR
from ..model.sums import stable_sum
from ..model.terms import FUEL, OPERATION
from ..model.wording import count_of, format_number
from .context import Context, entry_of
from .details import InScenario
from .flows import origin_of
from .options import label_key
from .refusals import WithFindings, same_goes_for, try_look_up
from .scenarios import choose_scenarios
from .tagg.defaults import on_road

LIMITS = (
    "Austroads has withdrawn the fuel-speed coefficients that this method uses, and they hold no electric vehicles. "
    "Use the results to compare scenarios, not to forecast."
)


class TrafficCase(NamedTuple):
    option: str
    scenario: str
    year: int


class Traffic(NamedTuple):
    scenarios: tuple[str, ...]
    base: str  # blank if there is only one scenario, or none can be told to be the base
    reported: Mapping[str, str]  # the scenario of module B8, by option
    first_year: int
    flows: list[Flow]
    by_link: dict[TrafficCase, dict[str, float]]  # t CO2-e in the modelled year
    vehicles: dict[TrafficCase, dict[str, Row]]  # each type's first row


def litres_per_100km(*, a: float, b: float, c: float, d: float, speed_kmh: float) -> float:
    """The Austroads freeway model (section 6.2)."""
    return a + b / speed_kmh + c * speed_kmh + d * speed_kmh**2


@cache
def efficiency(vehicle: str, year: int) -> float:
    """Fuel use in `year` as a share of that before Table 6-5 begins. It stays as it is after the table ends."""
    share = 1.0
    for row in shipped_table("methods/m4-m5/efficiency"):
        if row["item"] == vehicle:
            share *= (1 + float(row["change"]) / 100) ** max(0, min(year, int(row["to"])) - int(row["from"]))
    return share


def interpolation(modelled: Sequence[int], year: int) -> dict[int, float]:
    """The weight of each modelled year in `year`: a straight line between two, and the nearest beyond them."""
    for before, after in pairwise(sorted(modelled)):
        if before <= year <= after:
            return {before: (after - year) / (after - before), after: (year - before) / (after - before)}
    return {min(modelled) if year < min(modelled) else max(modelled): 1.0}


def road_use(context: Context) -> WithFindings[Traffic | None]:
    """Gives the traffic of each scenario and option over the assessment period, or None if none is entered."""
    rows = context.inputs.rows(sheets.TRAFFIC)
    if not rows:
        return None
    scenario_of = _scenario_of_each(rows)
    tags: dict[str, set[str]] = defaultdict(set)
    for row, scenario in scenario_of.items():
        tags[scenario].update(context.options_of(row) or ("",))
    base, reported = yield from choose_scenarios(context, tags)
    # Where the options differ in their traffic, each takes its own copy of the rows that they share.
    options_differ = any(options != {""} for options in tags.values()) or len(set(reported.values())) > 1
    litres = yield from _litres_by_case(context, scenario_of, tuple(reported) if options_differ else ("",))
    yield from _odd_speeds(rows)
    yield note("method-limit", rows[0].cell(col.QUANTITY), LIMITS)
    cases = [case for case, _ in litres]
    first_year = int(context.project.number(OPENING_YEAR) or min((case.year for case in cases), default=0))
    traffic = Traffic(tuple(tags), base, {"": next(iter(reported.values())), **reported}, first_year, [], {}, {})
    period = range(first_year, first_year + context.period)
    for (case, vehicle), links in litres.items():
        yield from _add(context, traffic, case, vehicle, links, _years_stood_for(case, cases, period))
    return traffic


def _scenario_of_each(rows: Sequence[Row]) -> dict[Row, str]:
    """Gives each row's scenario, as the first row that names it spells it."""
    spelt = {label_key(row.text(SCENARIO)): row.text(SCENARIO) for row in reversed(rows)}
    return {row: spelt[label_key(row.text(SCENARIO))] for row in rows}


def _litres_by_case(
    context: Context, scenario_of: Mapping[Row, str], sharing: Sequence[str]
) -> WithFindings[dict[tuple[TrafficCase, CatalogueRow], list[tuple[Row, float]]]]:
    """Gives each row's litres, by case and vehicle. A row that names no option goes to each of `sharing`."""
    litres = defaultdict(list)
    for row, scenario in scenario_of.items():
        vehicle = yield from try_look_up(entry_of, sheets.TRAFFIC, row)
        if vehicle is None:
            continue
        year = int(row.number(YEAR) or 0)
        for option in context.options_of(row) or sharing:
            litres[TrafficCase(option, scenario, year), vehicle].append((row, _litres(row, vehicle, year)))
    return litres


def _years_stood_for(case: TrafficCase, cases: Sequence[TrafficCase], period: range) -> float:
    """Gives how many years of the period a modelled year counts for, among those of its option and scenario."""
    modelled = sorted({other.year for other in cases if (other.option, other.scenario) == (case.option, case.scenario)})
    return stable_sum(interpolation(modelled, year).get(case.year, 0.0) for year in period)


def _litres(row: Row, vehicle: CatalogueRow, year: int) -> float:
    a, b, c, d = _coefficients(vehicle)
    rate = litres_per_100km(a=a, b=b, c=c, d=d, speed_kmh=row.number(SPEED) or 1.0)
    return (row.number(col.QUANTITY) or 0.0) * rate / 100 * efficiency(vehicle.item, year)


@cache
def _coefficients(vehicle: CatalogueRow) -> tuple[float, ...]:
    return tuple(float(vehicle.text(letter)) for letter in "ABCD")


def _add(
    context: Context,
    traffic: Traffic,
    case: TrafficCase,
    vehicle: CatalogueRow,
    links: list[tuple[Row, float]],
    years: float,
) -> Iterator[Finding]:
    first, total = links[0][0], stable_sum(litres for _, litres in links)
    driven = stable_sum(row.number(col.QUANTITY) or 0.0 for row, _ in links)
    name = f"{vehicle.item}, {case.scenario}, {case.year}"
    origin = origin_of(context, first, name, "vehicle-km", OPERATION, "Other")._replace(
        quantity=driven, option=case.option
    )
    t_per_litre = 0.0
    for fuel in shipped_table("methods/m4-m5/fuel-split"):
        if fuel["class"] != vehicle.text("class"):
            continue
        if not (factor := (yield from try_look_up(context.factor, on_road(fuel["fuel"]), first.cell(col.ITEM)))):
            continue
        share = float(fuel["share"])
        per_litre = convert("L", factor.unit, factor.item, factor).scale
        t_per_litre += share * per_litre * factor.total
        working = (
            f"{format_number(driven)} vehicle-km a year on {count_of(len(links), 'row')} burn "
            f"{format_number(total)} L, "
            f"{format_number(share * 100)}% of it this fuel; {case.year} stands for {format_number(years)} years"
        )
        amount = total * share * per_litre, f"{factor.unit} a year", 1.0, years
        flow = Flow(origin, factor, *amount, FUEL, "B8", working, vehicle.source, default=True, offsite=True)
        traffic.flows.append(flow.having(InScenario(case.scenario, case.scenario == traffic.reported[case.option])))
    traffic.vehicles.setdefault(case, {})[vehicle.item] = first
    by_link = traffic.by_link.setdefault(case, defaultdict(float))
    for row, litres in links:
        by_link[row.text(LINK)] += litres * t_per_litre


def _odd_speeds(rows: Sequence[Row]) -> Iterator[Finding]:
    low, high = parameter("lowest speed"), parameter("highest speed")
    if odd := [row for row in rows if not low <= (row.number(SPEED) or low) <= high]:
        others = same_goes_for([row.cell(SPEED) for row in odd[1:]])
        message = (
            f"{format_number(odd[0].number(SPEED) or 0)} km/h is outside {format_number(low)} to "
            f"{format_number(high)} km/h, where the "
            f"fuel-speed formula can be trusted. Check that it is the all-day average.{others}"
        )
        yield warning("speed-range", odd[0].cell(SPEED), message)
