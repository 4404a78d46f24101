"""Every result for every design option, against the first (NTRO 2025, section 5.1.2)."""

from collections.abc import Iterator

from ...analysis.options import difference_drivers
from ...analysis.sensitivity import sensitivity_of
from ...analysis.size import size_of
from ...analysis.study import Study
from ...analysis.tally import OptionTotals
from ...analysis.timeline import valuation
from ...model.terms import ACTUAL, DEFAULT, ESTIMATED, MODULES_BESIDE, SCOPES, STAGES
from ...model.wording import count_of, format_tonnes, join_words
from .blocks import Block, Chart, Heading, Strong, Text, numbers
from .conformity import modules_of, pavement_of
from .phrases import NOT_ASSESSED, Rounding, amount, dollars, in_groups, module_label, rounding, share

_IN_A_TABLE, _IN_A_CHART = 4, 12

Column = dict[str, dict[str, str]]  # one option's results, by group and row


def verdict(study: Study) -> str:
    base, *others = study.options.values()
    ranked = sorted(study.options.values(), key=lambda tally: tally.totals.total)
    if ranked[-1].totals.total - ranked[0].totals.total < 1e-9:
        return f"The {len(ranked)} options have the same total."
    best = ranked[0]
    against = base if best is not base else min(others, key=lambda tally: tally.totals.total)
    gap = against.totals.total - best.totals.total
    part = f" ({share(gap, against.totals.total)})" if against.totals.total > 0 else ""
    return (
        f"Of {len(ranked)} options, {best.option} emits least: {format_tonnes(gap)}{part} less than {against.option}."
    )


def comparison(study: Study) -> Iterator[Block]:
    tallies = list(study.options.values())
    if len(tallies) < 2:
        return
    base, t = tallies[0], rounding(max(abs(tally.totals.total) for tally in tallies))
    yield Heading("Comparison of options")
    yield Text(
        f"{verdict(study)} All use the same factors, method, functional unit and {count_of(study.period, 'year')}. "
        f"The base is {base.option}. Appendix B gives each option's quantities."
    )
    covered = [modules_of(tally) for tally in tallies]
    if uneven := [name for name in base.modules if 0 < sum(name in each for each in covered) < len(covered)]:
        yield Text(
            f"Only some options have quantities in {join_words(uneven)}. The comparison is fair only if the others "
            "truly have none there.",
            "Alert",
        )
    drawn = tallies[:_IN_A_CHART]
    caption = f"Emissions of {'each option' if drawn == tallies else f'the first {len(drawn)} options'}, by stage"
    series = {stage: [tally.stages[stage].total for tally in drawn] for stage in STAGES}
    yield Chart("bars", caption, [tally.option for tally in drawn], series)
    for group in in_groups(tallies, _IN_A_TABLE):
        columns = [_column(study, tally, base, t) for tally in group]
        rows: list[list[str]] = []
        for title in columns[0]:
            if labels := dict.fromkeys(label for column in columns for label in column[title]):
                rows.append([title])
                rows += [[label, *(each[title].get(label, NOT_ASSESSED) for each in columns)] for label in labels]
        yield numbers("Results for each option (t CO2-e)", ("Result", *(tally.option for tally in group)), rows)
    rows = []
    for tally in tallies[1:]:
        changes = [[source, t.change(change)] for source, change in difference_drivers(tally, base)]
        rows += [[f"{tally.option} less {base.option}"], *(changes or [["Nothing differs", "0"]])]
    yield numbers("What drives the differences", ("Source", "t CO2-e"), rows)


def _column(study: Study, tally: OptionTotals, base: OptionTotals, t: Rounding) -> Column:
    total, size, assessed = tally.totals.total, size_of(study.context, tally), modules_of(tally)
    found, gap = sensitivity_of(tally, study.ranges), total - base.totals.total
    pavement = pavement_of(tally)
    units = {"m²": size.m2, "km": size.km, "lane-km": size.lane_km}
    paved = {module_label(name): sums.total for name, sums in pavement.by(lambda place: place.module).items()}
    return {
        "The whole project": {
            Strong("Total"): Strong(t(total)),
            "Difference from the base": t.change(gap),
            "As a share of the base": f"{gap / base.totals.total:+.1%}" if gap and base.totals.total > 0 else "",
            **{f"Per {unit}": amount(total / count) for unit, count in units.items() if count},
        },
        "By stage": {stage: t(sums.total) for stage, sums in tally.by(lambda place: place.stage).items()},
        "By scope": {scope: t(value) for scope, value in zip(SCOPES, tally.totals, strict=True)},
        "By module": {
            module_label(name) + (", beside the total" if name in MODULES_BESIDE else ""): t(sums.total)
            for name, sums in tally.modules.items()
            if name in assessed
        },
        "By source": {name: t(sums.total) for name, sums in tally.by(lambda place: place.category).items()},
        "The pavement alone, for one lane-km": {
            name: amount(value / size.lane_km) for name, value in {**paved, "Total": tally.pavement}.items()
        }
        if size.lane_km and paved
        else {},
        "Uncertainty and sensitivity": {
            "Range by data quality": " to ".join(t(end) for end in tally.range),
            "Every driver low": t(found.low),
            "Every driver high": t(found.high),
            **{
                each.name: f"{t.change(-each.tonnes * each.below)} to {t.change(each.tonnes * each.above)}"
                for each in found.drivers
            },
        },
        "Share of the total, by quality of data": {
            **{
                f"{name} quantities": share(tally.qualities.get(name, 0.0), total)
                for name in (ACTUAL, ESTIMATED, DEFAULT)
                if any(name in each.qualities for each in study.options.values())
            },
            **{
                f"Factors: {level.lower()}": share(value, total)
                for level, value in tally.data_levels.items()
                if any(each.data_levels[level] for each in study.options.values())
            },
        },
        "Carbon value": {
            level.capitalize(): dollars(value) for level, value in valuation(study.years_of(tally)).items()
        },
    }
