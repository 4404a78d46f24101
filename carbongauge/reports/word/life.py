"""The sections on the base case, the records to date and the materials."""

from collections.abc import Iterator, Mapping
from itertools import accumulate, groupby

from ...analysis.change import Against, Change
from ...analysis.study import Study
from ...model.months import month_name
from ...model.terms import MODULE_NAMES
from ..life import MATERIALS_NOTE, about_base, about_records, doubts, items_in, verdict
from .blocks import Block, Chart, Heading, Muted, Text, TextTable, numbers
from .phrases import module_label, rounding, share

_MOST_MONTHS = 13  # in the chart


def base_case(study: Study) -> Iterator[Block]:
    if not (against := study.against):
        return
    yield Heading("Against the base case")
    yield Text(verdict(against), "Panel")
    yield from (Text(doubt, "Alert") for doubt in doubts(study))
    yield Text(about_base(against))
    modules = {module_label(name) if name in MODULE_NAMES else name: each for name, each in against.modules.items()}
    yield _changes("Module", modules, against)
    yield _changes("Source", against.sources, against)
    sources = against.sources.values()
    series = {
        "By the project": [x.by_project for x in sources],
        "By the factor set": [x.by_factor_set for x in sources],
    }
    if any(round(each, 6) for values in series.values() for each in values):
        yield Chart("bars", "Change from the base case, by source", list(against.sources), series)


def _changes(heading: str, changes: Mapping[str, Change], against: Against) -> TextTable:
    t = rounding(against.base.total)
    rows = [
        [name, t(each.base), t(each.now), *map(t.change, (each.change, each.by_project, each.by_factor_set))]
        for name, each in (*changes.items(), ("Total", against.whole))
    ]
    headings = (heading, "Base case", "Now", "Change", "By the project", "By the factor set")
    return numbers(f"Change from the base case, by {heading.lower()} (t CO2-e)", headings, rows, total=True)


def records(study: Study) -> Iterator[Block]:
    if not (progress := study.progress):
        return
    t, whole = rounding(max(progress.totals.total, study.tally.totals.total)), sum(progress.estimate.values())
    yield Heading("Records to date")
    yield Text(about_records(study, progress))
    pairs = {kind: (recorded, progress.estimate.get(kind, 0.0)) for kind, recorded in progress.recorded.items()}
    rows = [
        [name, t(recorded), t(estimate) if estimate else Muted("None"), share(recorded, estimate)]
        for name, (recorded, estimate) in (*pairs.items(), ("Total", (progress.totals.total, whole)))
    ]
    headings = ("Kind", "Recorded", "Estimate", "Share of estimate")
    yield numbers("Records against the estimate of the same kinds (t CO2-e)", headings, rows, total=True)
    years = {name: sum(kinds.values()) for name, kinds in progress.years.items()}
    rows = [
        [name, t(each), t(so_far)]
        for (name, each), so_far in zip(years.items(), accumulate(years.values()), strict=True)
    ]
    yield numbers("Records by financial year, July to June (t CO2-e)", ("Year", "Recorded", "Running total"), rows)
    so_far = accumulate(sum(kinds.values()) for kinds in progress.months.values())
    running = list(zip(map(month_name, progress.months), so_far, strict=True))
    shown = running[:: -(len(running) // _MOST_MONTHS + 1)][::-1]
    series = {"Recorded": [*(each for _, each in shown), 0.0], "Estimate": [*(0.0 for _ in shown), whole]}
    yield Chart("bars", "Running total of the records", [*(name for name, _ in shown), "Estimate"], series)


def materials(study: Study) -> Iterator[Block]:
    if not (study.follows_its_life and study.materials):
        return
    t = rounding(sum(each.mass for each in study.materials))
    rows: list[list[str]] = []
    for stage, members in groupby(study.materials, lambda each: each.stage):
        rows.append([stage])
        rows += (
            [
                each.name,
                t(each.mass),
                t(each.recycled) if each.stated else Muted("Unknown"),
                t(each.unknown),
                items_in(each),
            ]
            for each in members
        )
    yield Heading("Materials")
    headings = ("Material", "Mass", "Recycled", "Mass of unknown share", "Largest items")
    yield TextTable(
        "Materials in the total (tonnes)", headings, rows, (2, 1.1, 1.2, 1.2, 4.5), "lrrrl", note=MATERIALS_NOTE
    )
