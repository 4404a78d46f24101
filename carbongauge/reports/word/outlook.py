"""How sure the total is, and how it falls over the years."""

from collections.abc import Iterator

from ...analysis.sensitivity import sensitivity_of
from ...analysis.study import Study
from ...analysis.timeline import VALUE_LEVELS, price_basis, valuation
from ...model import sheets
from ...model.terms import STAGES
from ...model.wording import format_tonnes
from .blocks import Block, Chart, Heading, Text, ToComplete, numbers
from .conformity import NO_QUANTITIES, pavement_of
from .phrases import amount, dollars, rounding, share


def uncertainty(study: Study) -> Iterator[Block]:
    yield Heading("Uncertainty and sensitivity")
    tally, found = study.tally, study.sensitivity
    if not tally.sources:
        yield Text(ToComplete(NO_QUANTITIES))
        return
    total, t = found.central, rounding(found.central)
    yield Text(
        "There are two measures. The first gives each quantity TAGG's band for its data quality, and adds the bands "
        "up, since their errors are not independent, and reaches any erratum that is not corrected. "
        "The second moves the main drivers through set ranges. Neither "
        "covers what was not assessed."
    )
    rows = [
        ["The whole project"],
        ["By data quality", t(tally.range[0]), t(total), t(tally.range[1])],
        ["With every driver moved together", t(found.low), t(total), t(found.high)],
    ]
    if tally.pavement and (lane_km := study.size.lane_km):
        pavement = pavement_of(tally)
        low, central, high, _ = sensitivity_of(pavement, study.ranges)
        rows += [
            ["The pavement alone, for one lane-km"],
            ["By data quality", *(amount((central + side * pavement.margin) / lane_km) for side in (-1, 0, 1))],
            ["With every driver moved together", *(amount(each / lane_km) for each in (low, central, high))],
        ]
    yield numbers("Low, central and high results (t CO2-e)", ("Measure", "Low", "Central", "High"), rows)
    if not found.drivers:
        yield Text("None of the drivers moves this project's emissions.")
        return
    less = [-driver.tonnes * driver.below for driver in found.drivers]
    more = [driver.tonnes * driver.above for driver in found.drivers]
    yield Text(
        f"The total is most sensitive to {found.drivers[0].name.lower()}, "
        f"which can lower it by {format_tonnes(-less[0])} or "
        f"raise it by {format_tonnes(more[0])}."
    )
    names = [driver.name for driver in found.drivers]
    series = {"Driver at its low end": less, "Driver at its high end": more}
    yield Chart("tornado", "Change in the total, one driver at a time", names, series, "Change in t CO2-e")
    rows = [
        [each.name, t(each.tonnes), f"-{each.below:.0%} to +{each.above:.0%}", t(total + low), t(total + high)]
        for each, low, high in zip(found.drivers, less, more, strict=True)
    ]
    whose = "Ranges not set on the Ranges sheet" if study.inputs.rows(sheets.RANGES) else "The ranges"
    yield numbers(
        "Drivers of the total (t CO2-e)",
        ("Driver", "Emissions it moves", "Range", "Total if low", "Total if high"),
        rows,
        note=f"{whose} are carbongauge's starting values, not published ones. Haulage is not rounded to whole trips.",
    )


def over_time(study: Study) -> Iterator[Block]:
    years, total = study.years, study.tally.totals.total
    if not study.tally.sources:
        return
    values, later = valuation(years), [year for year in years if year.open]
    built = sum(year.total for year in years if not year.open)
    yield Heading("Emissions over time and carbon value")
    if any(year.total for year in later):
        yield Text(
            f"Design and construction give {format_tonnes(built)}, or {share(built, total)} of the total, "
            "and are spread over the Duration before opening. Default maintenance is spread evenly over the years."
        )
        series = {
            stage: [sum(year.stages[stage] for year in years if not year.open), *(year.stages[stage] for year in later)]
            for stage in STAGES
        }
        caption = "Emissions in each year after opening, and the running total from construction"
        yield Chart("years", caption, [str(year.year) for year in years[-study.period - 1 :]], series)
    else:
        yield Text(f"All the emissions assessed fall before the road opens{f', in {later[0].year}' if values else ''}.")
    if not values:
        yield Text("The carbon value is not assessed, because no opening year is given.")
        return
    last = years[-1] if any(year.total for year in later) else years[-study.period - 1]
    shown = {year.year: year.prices for year in (years[0], last)}
    rows = [[f"Price in {year} ($/t CO2-e)", *map(dollars, prices)] for year, prices in shown.items()]
    rows.append(["Value of the project's emissions", *map(dollars, values.values())])
    note = f"Each year's emissions take that year's price, from {price_basis()}. Beyond that table, its nearest year's."
    yield numbers("Carbon value", ("Item", *map(str.capitalize, VALUE_LEVELS)), rows, total=True, note=note)
