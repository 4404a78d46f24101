"""Every result for every design option, against the first (NTRO 2025, section 5.1.2)."""

from collections.abc import Callable, Mapping, Sequence

from ..analysis.comparison import compare_options
from ..analysis.sensitivity import sensitivity_of
from ..analysis.size import size_of, tonnes_per
from ..analysis.study import Study
from ..analysis.tally import OptionTotals
from ..analysis.timeline import valuation
from ..model.terms import ACTUAL, CATEGORIES, DEFAULT, ESTIMATED, MODULES, MODULES_BESIDE, SCOPES, STAGES
from ..model.wording import format_tonnes
from .changes import largest_changes
from .rounding import DOLLARS, INTENSITY, SHARE, NumberFormat, share_of, tonnes_format
from .table import SCOPE_IDS, Column, Muted, Table
from .totals import NOT_ASSESSED, module_label

_MOST_DRIVERS = 5


def _tonnes(study: Study) -> NumberFormat:
    return tonnes_format(max(abs(tally.totals.total) for tally in study.options.values()))


def options_side_by_side(study: Study) -> Table:
    """Each option has a column, whose id is the option's name."""
    columns = [Column(name, name, _tonnes(study)) for name in study.options]
    table = Table("options", "Results for each option (t CO2-e)", "Result", columns)
    tallies = list(study.options.values())
    _add_whole_project(table, study, tallies)
    _add_breakdowns(table, tallies)
    _add_pavement(table, study, tallies)
    _add_ranges(table, study, tallies)
    _add_data_quality(table, tallies)
    values = [valuation(study.years_of(tally)) for tally in tallies]
    if values[0]:
        table.add_group("Carbon value")
        for level in values[0]:
            table.add(
                f"value {level}", f"{level.capitalize()} value", *(each[level] for each in values), format=DOLLARS
            )
    return table


def _add_whole_project(table: Table, study: Study, tallies: Sequence[OptionTotals]) -> None:
    totals = [tally.totals.total for tally in tallies]
    differences = [total - totals[0] for total in totals]
    shares = [share_of(difference, totals[0]) for difference in differences]
    table.add("total", "Total", *totals, kind="key", lines={})
    table.add("difference", "Difference from the base", *differences, format=_tonnes(study).as_change())
    table.add("difference share", "As a share of the base", *shares, format=SHARE.as_change())
    sizes = [size_of(study.context, tally) for tally in tallies]
    for unit, amounts in (
        ("m²", [size.m2 for size in sizes]),
        ("km", [size.km for size in sizes]),
        ("lane-km", [size.lane_km for size in sizes]),
    ):
        if any(amounts):
            table.add(f"per {unit}", f"Per {unit}", *map(tonnes_per, totals, amounts), format=INTENSITY)


def _add_breakdowns(table: Table, tallies: Sequence[OptionTotals]) -> None:
    table.add_group("By stage")
    for stage in STAGES:
        table.add(stage, stage, *(tally.stages[stage].total for tally in tallies), lines={"Stage": [stage]})
    table.add_group("By scope")
    for place, (row_id, scope) in enumerate(zip(SCOPE_IDS, SCOPES, strict=True)):
        table.add(row_id, scope, *(tally.totals[place] for tally in tallies), lines={})
    table.add_group("By module")
    for module in MODULES:
        tonnes = [tally.modules[module].total for tally in tallies]
        if module not in MODULES_BESIDE:
            table.add(module, module_label(module), *tonnes, lines={"Module": [module]})
        elif any(tonnes):
            table.add(module, f"{module_label(module)}, reported separately", *tonnes)
    table.add_group("By source")
    sources = [tally.by(lambda group: group.category) for tally in tallies]
    for source in CATEGORIES:
        if any(source in each for each in sources):
            tonnes = [each[source].total if source in each else 0.0 for each in sources]
            table.add(f"source {source}", source, *tonnes, lines={"Source": [source]})


def _add_pavement(table: Table, study: Study, tallies: Sequence[OptionTotals]) -> None:
    lane_km = study.size.lane_km
    if not lane_km or not any(tally.pavement_tonnes for tally in tallies):
        return
    table.add_group("The pavement alone, for one lane-km")
    by_module = [tally.pavement_alone().by(lambda group: group.module) for tally in tallies]
    for module in MODULES:
        if any(module in each for each in by_module):
            values = [each[module].total / lane_km if module in each else Muted(NOT_ASSESSED) for each in by_module]
            table.add(f"pavement {module}", f"Pavement, {module_label(module)}", *values, format=INTENSITY)
    whole = (tally.pavement_tonnes / lane_km for tally in tallies)
    table.add("pavement", "Pavement, all modules", *whole, format=INTENSITY)


def _add_ranges(table: Table, study: Study, tallies: Sequence[OptionTotals]) -> None:
    table.add_group("Uncertainty and sensitivity")
    table.add("low", "Low, by data quality", *(tally.range[0] for tally in tallies))
    table.add("high", "High, by data quality", *(tally.range[1] for tally in tallies))
    found = [sensitivity_of(tally, study.ranges) for tally in tallies]
    table.add("drivers low", "Low, with every driver moved", *(each.low for each in found))
    table.add("drivers high", "High, with every driver moved", *(each.high for each in found))
    change = _tonnes(study).as_change()
    swings = [
        {driver.name: f"{change.text(driver.if_low)} to {change.text(driver.if_high)}" for driver in each.drivers}
        for each in found
    ]
    for name in dict.fromkeys(name for each in swings for name in each):
        table.add(f"driver {name}", f"Change from {name.lower()}", *(each.get(name) for each in swings))


def _add_data_quality(table: Table, tallies: Sequence[OptionTotals]) -> None:
    def add(name: str, label: str, tonnes_in: Callable[[OptionTotals], Mapping[str, float]]) -> None:
        shares = [tally.share(tonnes_in(tally).get(name, 0.0)) for tally in tallies]
        if any(shares):
            table.add(f"quality {name}", label, *shares, format=SHARE)

    table.add_group("Share of the total, by quality of data")
    for quality in (ACTUAL, ESTIMATED, DEFAULT):
        add(quality, f"{quality} quantities", lambda tally: tally.qualities)
    for level in tallies[0].data_levels:
        add(level, f"Factors: {level.lower()}", lambda tally: tally.data_levels)


def option_differences(study: Study) -> Table:
    """For each option after the first, the fuels and materials that differ most from the first."""
    base, *others = study.options.values()
    columns = [Column("change", "Difference", _tonnes(study).as_change())]
    table = Table("option-differences", "What drives the differences (t CO2-e)", "Item", columns)
    for tally in others:
        table.add_group(f"{tally.option} less {base.option}")
        changes = largest_changes(compare_options(base, tally).changed(lambda amount: amount.item), _MOST_DRIVERS)
        for name, change in changes.items():
            table.add(f"{tally.option}: {name}", name, change.change)
        if not changes:
            table.add(f"{tally.option}: none", "Nothing differs", 0.0)
    return table


def lowest_option(study: Study) -> str:
    """A sentence on the option that emits least: against the base, or against the next best if it is the base."""
    base = next(iter(study.options.values()))
    ranked = sorted(study.options.values(), key=lambda tally: tally.totals.total)
    best = ranked[0]
    if ranked[-1].totals.total - best.totals.total < 1e-9:
        return f"The {len(ranked)} options have the same total."
    other = ranked[1] if best is base else base
    saving = other.totals.total - best.totals.total
    share = f" ({SHARE.text(other.share(saving))})" if other.totals.total > 0 else ""
    return (
        f"Of {len(ranked)} options, {best.option} emits least: {format_tonnes(saving)}{share} less than {other.option}."
    )


def uneven_modules(study: Study) -> list[str]:
    """The modules in which some options have quantities, and others have none."""
    assessed = [tally.modules_assessed for tally in study.options.values()]
    return [module for module in MODULES if 0 < sum(module in each for each in assessed) < len(assessed)]
