"""Emissions by stage, module, activity, source and scope, and for each unit of road."""

from collections.abc import Iterator, Mapping, Sequence

from ...analysis.ledger import largest_and_rest, sum_by_key, sum_scopes
from ...analysis.study import Study
from ...analysis.tally import OptionTotals
from ...model import Scopes
from ...model.terms import CONSTRUCTION, MODULES, MODULES_BESIDE, SCOPES, STAGES
from ...model.wording import count_of, format_tonnes
from .blocks import Block, Chart, Heading, Sankey, Strong, Text, TextTable, ToComplete, numbers
from .conformity import NO_PAVEMENT, NO_QUANTITIES, PAVEMENT_MODULES, modules_of, pavement_of, stages_not_assessed
from .phrases import NO_LANE_KM, NOT_ASSESSED, amount, dollars, module_label, rounding, share

IN_THE_TOTAL = tuple(module for module in MODULES if module not in MODULES_BESIDE)
_SOURCES, _SANKEY_SOURCES = 10, 7


def results(study: Study) -> Iterator[Block]:
    yield Heading("Results")
    tally = study.tally
    if not tally.sources:
        yield Text(ToComplete(NO_QUANTITIES))
        return
    option = f"These results are for option {tally.option}. " if tally.option else ""
    yield Text(
        f"{option}The total is {format_tonnes(tally.totals.total)}; the Summary gives it by stage. "
        "Scope 1 is emitted by the "
        "project itself, scope 2 in making the electricity that it buys, and scope 3 elsewhere on its behalf. "
        "Figures are rounded, so they may not add up exactly."
    )
    yield Heading("By life-cycle module", 2)
    modules = {module_label(name): tally.modules[name] for name in IN_THE_TOTAL if name in study.modules_assessed}
    yield _scope_table("Emissions by life-cycle module", "Module", [*map(module_label, IN_THE_TOTAL)], modules)
    yield _scope_chart("Emissions by life-cycle module and scope", modules)
    yield from _beside(study)
    yield from _pavement(study)
    yield from _sources(study)
    yield from _intensities(study)


def by_stage(study: Study) -> Iterator[Block]:
    absent = stages_not_assessed(study)
    stages = {stage: scopes for stage, scopes in study.tally.stages.items() if stage not in absent}
    yield _scope_table("Emissions by stage and scope", "Stage", STAGES, stages)
    yield _scope_chart("Emissions by stage and scope", stages)


def _scope_table(caption: str, heading: str, names: Sequence[str], sums: Mapping[str, Scopes]) -> TextTable:
    whole = sum_scopes(sums.values())
    t = rounding(whole.total)
    rows = [
        [name, *t.scopes(sums[name]), share(sums[name].total, whole.total)] if name in sums else [name, NOT_ASSESSED]
        for name in names
    ]
    rows.append(["Total", *t.scopes(whole), share(whole.total, whole.total)])
    return numbers(f"{caption} (t CO2-e)", (heading, *SCOPES, "Total", "Share"), rows, total=True)


def _scope_chart(caption: str, sums: Mapping[str, Scopes]) -> Chart:
    series = {scope: [each[number] for each in sums.values()] for number, scope in enumerate(SCOPES)}
    return Chart("bars", caption, list(sums), series)


def _beside(study: Study) -> Iterator[Block]:
    total = study.tally.totals.total
    t = rounding(total)
    rows = [
        (aside.label, dollars(aside.value) if aside.unit == "$" else f"{t(aside.value)} {aside.unit}")
        for aside in study.asides
    ]
    if "D" in study.modules_assessed:
        rows.append(
            ("The total with module D (NTRO Equation 5)", f"{t(total + study.tally.modules['D'].total)} t CO2-e")
        )
    if rows:
        yield TextTable("Beside the total", ("Item", "Amount"), rows, (3, 1), "lr")


def _pavement(study: Study) -> Iterator[Block]:
    yield Heading("Embodied carbon of the pavement", 2)
    if not study.tally.pavement:
        yield Text(ToComplete(NO_PAVEMENT))
        return
    pavement, lane_km = pavement_of(study.tally), study.size.lane_km
    total, assessed = pavement.totals.total, modules_of(pavement)
    t = rounding(total)

    def row(name: str, value: float, part: str) -> list[str]:
        return [name, t(value), amount(value / lane_km) if lane_km else "", part]

    rows = [
        row(module_label(name), scopes.total, share(scopes.total, total))
        if name in assessed
        else [module_label(name), NOT_ASSESSED]
        for name, scopes in pavement.modules.items()
        if name in (*PAVEMENT_MODULES, *assessed) and name not in MODULES_BESIDE
    ]
    rows.append([*map(Strong, row("Total", total, share(total, total)))])
    if "D" in assessed:
        rows.append(row(f"{module_label('D')}, beside the total", pavement.modules["D"].total, ""))
    caption = f"The pavement alone, over {count_of(study.period, 'year')} (t CO2-e)"
    yield numbers(caption, ("Module", "Total", "Per lane-km", "Share"), rows, total="D" not in assessed)
    if not lane_km:
        yield Text(NO_LANE_KM)


def _sources(study: Study) -> Iterator[Block]:
    tally, total = study.tally, study.tally.totals.total
    yield Heading("By activity and source", 2)
    t = rounding(total)
    rows: list[list[str]] = []
    for stage in STAGES:
        if sums := tally.by(lambda place: place.activity, stage=stage):
            rows += [[stage], *([name, *t.scopes(each), share(each.total, total)] for name, each in sums.items())]
    rows.append(["Total", *t.scopes(tally.totals), share(total, total)])
    yield numbers("Emissions by activity (t CO2-e)", ("Activity", *SCOPES, "Total", "Share"), rows, total=True)
    categories = tally.by(lambda place: place.category)
    yield _scope_table(
        "Emissions by source", "Source", sorted(categories, key=lambda c: -categories[c].total), categories
    )
    top = largest_and_rest(dict(tally.sources), _SOURCES, "Everything else")
    yield Chart("bars", "The largest items", [name for name, _ in top], {"Total": [value for _, value in top]})
    yield from _sankey(tally)


def _sankey(tally: OptionTotals) -> Iterator[Block]:
    flows = [
        (place.category, place.module, scope, value)
        for place, scopes in tally.places.items()
        for scope, value in zip(SCOPES, scopes, strict=True)
    ]
    rest = "All other sources"
    sizes = sum_by_key((category, value) for category, _, _, value in flows if value > 0)
    sources = [name for name, _ in largest_and_rest(sizes, _SANKEY_SOURCES, rest)]
    paths = sum_by_key(
        ((category if category in sources else rest, module, scope), value)
        for category, module, scope, value in flows
        if value > 0
    )
    credits = sum(value for *_, value in flows if value < 0)
    caption = "Flow of emissions from source to module to scope (t CO2-e)"
    if paths:
        yield Sankey(
            caption + (f". Credits of {format_tonnes(-credits)} are not drawn" if credits else ""),
            {"Source": sources, "Module": IN_THE_TOTAL, "Scope": SCOPES},
            {tuple(path): value for path, value in paths.items()},
        )


def _intensities(study: Study) -> Iterator[Block]:
    size, tally = study.size, study.tally
    rows = [
        (
            f"Per {unit}",
            amount(count),
            *(amount(each.total / count) for each in (tally.upfront, tally.stages[CONSTRUCTION], tally.totals)),
        )
        for unit, count in (
            ("m² of pavement", size.m2),
            ("km", size.km),
            ("lane-km", size.lane_km),
            ("$m", size.millions),
        )
        if count
    ]
    if rows:
        yield Heading("For each unit of road", 2)
        headings = ("Unit", "Project size", "Upfront", "Construction", "All stages")
        yield numbers("Emissions of the whole project for each unit of road (t CO2-e)", headings, rows)
