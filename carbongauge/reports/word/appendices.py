"""The data behind the results: factors, quantities, sources by stage, years, and the checklist."""

from collections.abc import Iterator
from itertools import accumulate, groupby

from ...analysis.ledger import BESIDE, COUNTED, LedgerLine
from ...analysis.study import Study
from ...methods.details import ConceptComponent
from ...model import col, sheets
from ...model.sheets.pavement import MIX
from ...model.sheets.tagg import PER_YEAR
from ...model.terms import SCOPES, STAGES
from ...model.units import display_unit
from ...model.wording import format_number, join_words
from .blocks import Block, Heading, Muted, Strong, Text, TextTable, bullets, numbers
from .phrases import NOT_GIVEN, amount, rounding
from .project import option_row

_MOST_FACTORS = 1000


def appendices(study: Study) -> Iterator[Block]:
    yield from _factors(study)
    yield Heading("Quantities", appendix=True)
    if not study.ledger:
        yield Text("No quantities are entered.")
    yield from _entered(study)
    yield from _mixes(study)
    yield from _concept(study)
    yield from _inventory(study)
    if study.tally.sources:
        yield Heading("Detailed results", appendix=True)
        yield _sources(study)
        yield from _years(study)
    yield Heading("Materiality checklist", appendix=True)
    yield _checklist(study)


def _factors(study: Study) -> Iterator[Block]:
    yield Heading("Emission factors", appendix=True, new_page=True)
    rows = []
    for factor in sorted(study.factors, key=lambda factor: factor.item.casefold()):
        scopes = [Muted("–") if scope is None else format_number(scope) for scope in factor.scopes]
        if factor.lacks_scope3:
            scopes[2] = Muted("Not published")
        source = f"{factor.source} ({factor.own_cell})" if factor.own_cell else factor.source
        rows.append([factor.item, display_unit(factor.unit), *scopes, factor.level, source])
    if rows:
        headings = ("Item", "Unit", *SCOPES, "Data level", "Source")
        note = "A dash means that the source gives no factor for that scope."
        widths = (2.7, 0.8, 1.55, 1.55, 1.55, 1.9, 4.25)
        caption = "Emission factors (t CO2-e for one unit)"
        yield TextTable(caption, headings, rows, widths, "llrrrll", note=note, most=_MOST_FACTORS)
    yield Text("The factor sets are drawn from:")
    yield from bullets(f"{member.name}: {member.credit or member.title}" for member in study.factor_set.lineage)


def _grouped(study: Study, lines: list[LedgerLine]) -> Iterator[tuple[str, list[LedgerLine]]]:
    """The lines of each option and stage, under a title."""
    groups: dict[tuple[str, str], list[LedgerLine]] = {}
    for line in lines:
        groups.setdefault((line.flow.origin.option, line.flow.origin.stage), []).append(line)
    for option in ("", *study.options):
        for stage in STAGES:
            if (option, stage) in groups:
                yield ": ".join([*(row[0] for row in option_row(study, option)), stage]), groups[option, stage]


def _entered(study: Study) -> Iterator[Block]:
    """Layers, traffic and the concept estimate have tables of their own."""
    shown = {*study.inputs.rows(sheets.LAYERS), *study.inputs.rows(sheets.TRAFFIC)}
    lines = [line for line in study.ledger if line.flow.origin.row not in shown and not line.flow.get(ConceptComponent)]
    rows: list[list[str]] = []
    for title, group in _grouped(study, lines):
        alike: dict[tuple[str, str], list[LedgerLine]] = {}
        for line in group:
            origin = line.flow.origin
            unit = display_unit(origin.unit) + (" a year" if origin.row.is_yes(PER_YEAR) else "")
            alike.setdefault((origin.item, unit), []).append(line)
        rows.append([title])
        for (item, unit), same in alike.items():
            origins = {line.flow.origin.cell: line.flow.origin for line in same}
            sources = dict.fromkeys(filter(None, (origin.row.text(col.DATA_SOURCE) for origin in origins.values())))
            tables = dict.fromkeys(line.flow.table for line in same if line.flow.default and line.flow.table)
            rows.append(
                [
                    item,
                    format_number(sum(origin.quantity for origin in origins.values())),
                    unit,
                    join_words(map(str, origins), most=1 if len(origins) > 2 else 2),
                    join_words(sources, most=2) or NOT_GIVEN,
                    join_words(tables, most=2),
                ]
            )
    if rows:
        headings = ("Item", "Quantity", "Unit", "Cell", "Data source", "Default quantities")
        note = "Rows of the same item are added together. Any that are left out of the totals are listed too."
        yield TextTable("Quantities as entered", headings, rows, (3.4, 1.2, 0.9, 1.9, 3, 2.8), "lrllll", note=note)


def _mixes(study: Study) -> Iterator[Block]:
    rows: list[list[str]] = []
    for mix, members in groupby(study.inputs.rows(sheets.MIXES), lambda row: row.text(MIX)):
        rows.append([mix])
        for row in members:
            km = row.number(col.HAUL)
            quantity = format_number(row.number(col.QUANTITY) or 0.0)
            unit = display_unit(row.text(col.UNIT)) or Muted("Usual")
            rows.append(
                [row.text(col.ITEM), quantity, unit, format_number(km) if km else "", row.text(col.DATA_SOURCE)]
            )
    if rows:
        headings = ("Ingredient", "Quantity", "Unit", "Haul (km)", "Data source")
        yield TextTable("Mixes, for one tonne", headings, rows, (4, 1.3, 1, 1.3, 3), "lrlrl")


def _concept(study: Study) -> Iterator[Block]:
    if not study.concept:
        return
    rows: list[list[str]] = []
    if study.concept.classes:
        rows.append(["Classes for the pavement catalogue"])
        rows += [[each.name, "", "", each.value, each.source] for each in study.concept.classes]
    for group, members in groupby(study.concept.quantities, lambda each: each.group):
        rows.append([group])
        for each in members:
            suggested = Muted("None") if each.suggested is None else amount(each.suggested)
            entered = each.overridden or each.suggested is None
            used = Strong(amount(each.value)) if entered else amount(each.value)
            source = ", ".join(filter(None, (str(each.cell), each.data_source))) if entered else each.source
            rows.append([each.name, display_unit(each.unit), suggested, used, source])
    headings = ("Item", "Unit", "Suggested", "Used", "Source")
    note = "A value in bold was entered in the workbook."
    yield TextTable("Quantities of the concept estimate", headings, rows, (4.4, 0.8, 1.2, 1.2, 4.8), "llrrl", note=note)


def _inventory(study: Study) -> Iterator[Block]:
    t = rounding(study.tally.totals.total)
    rows: list[list[str]] = []
    for title, group in _grouped(study, [line for line in study.ledger if line.status in (COUNTED, BESIDE)]):
        sums: dict[tuple[str, str, str], list[float]] = {}
        for line in group:
            both = sums.setdefault((line.flow.module, line.flow.factor.item, line.flow.factor.unit), [0.0, 0.0])
            both[0] += line.flow.quantity
            both[1] += line.total
        rows.append([title])
        rows += [
            [item, module, amount(quantity), display_unit(unit), t(value)]
            for (module, item, unit), (quantity, value) in sorted(sums.items(), key=lambda each: -abs(each[1][1]))
        ]
    if rows:
        headings = ("Item", "Module", "Quantity", "Unit", "t CO2-e")
        note = "Over the whole assessment period. Any rows of modules B8 and D are beside the total."
        caption = "Inventory of materials, energy and transport"
        yield TextTable(caption, headings, rows, (5, 1, 1.6, 1, 1.4), "llrlr", note=note)


def _sources(study: Study) -> TextTable:
    tally, t = study.tally, rounding(study.tally.totals.total)
    rows: list[list[str]] = []
    for stage in STAGES:
        for activity in tally.by(lambda place: place.activity, stage=stage):
            sums = tally.by(lambda place: place.category, stage=stage, activity=activity)
            rows += [[f"{stage}: {activity}"], *([name, *t.scopes(each)] for name, each in sums.items())]
    rows.append(["Total", *t.scopes(tally.totals)])
    return numbers("Each source in each activity (t CO2-e)", ("Source", *SCOPES, "Total"), rows, total=True)


def _years(study: Study) -> Iterator[Block]:
    """A run of years that are alike takes one row."""
    years = study.years
    if not any(year.total for year in years[1:]):
        return
    t = rounding(study.tally.totals.total / len(years) * 10)
    stages = [stage for stage in STAGES if any(year.stages[stage] for year in years)]
    running = dict(zip((year.year for year in years), accumulate(year.total for year in years), strict=True))
    rows = []
    for cells, alike in groupby(years, lambda year: [*(t(year.stages[stage]) for stage in stages), t(year.total)]):
        first, *rest = (year.year for year in alike)
        label = f"Each of {first} to {rest[-1]}" if rest else str(first)
        rows.append([label, *cells, t(running[rest[-1] if rest else first])])
    note = "" if years[0].prices else "Year 0 is construction."
    yield numbers("Emissions by year (t CO2-e)", ("Year", *stages, "Total", "Running total"), rows, note=note)


def _checklist(study: Study) -> TextTable:
    t = rounding(study.tally.totals.total)
    rows = [
        (
            question.question,
            question.answer or Muted("Blank"),
            question.working + (f" Reason: {question.reason}" if question.reason else ""),
            t(question.tonnes) if question.tonnes else "",
            "Left out"
            if question.left_out
            else ""
            if not question.tonnes
            else "Beside"
            if question.item == "Road use"
            else "Yes",
        )
        for question in study.checklist
    ]
    headings = ("Question", "Answer", "Working and reason", "t CO2-e", "In the total")
    note = "The questions follow TAGG Appendix A. A blank answer leaves nothing out."
    return TextTable("The materiality checklist", headings, rows, (4.5, 1, 4.2, 1.2, 1.1), "lllrl", note=note)
