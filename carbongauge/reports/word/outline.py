"""The report's sections in order, with its title page, summary and declaration."""

from collections.abc import Iterator, Sequence
from datetime import date

from ...analysis.checks.records import ON_DEFAULTS
from ...analysis.study import Study
from ...model import Finding
from ...model.sheets.project import CONFIDENTIAL, PREPARED_BY, PROJECT_ID, PROJECT_STAGE, REGION, REVISION
from ...model.terms import REGION_NAMES
from ...model.version import VERSION
from ...model.wording import count_of, format_tonnes, join_words
from ..life import doubts, verdict
from . import advice, appendices, basis, biomass, concept, life, options, outlook, project, results, road_use, schedule
from .blocks import Block, Contents, Heading, Report, Strong, Text, TextTable, ToComplete, bullets
from .conformity import (
    NO_QUANTITIES,
    RequiredPart,
    missing_parts,
    pavement_modules_not_assessed,
    stages_not_assessed,
)
from .phrases import NTRO, TAGG, amount, clipped, given, share

TITLE = "Greenhouse gas assessment"


def outline(
    study: Study, findings: Sequence[Finding], parts: Sequence[RequiredPart], workbook: str, day: date
) -> Report:
    dated = f"{day.day} {day:%B %Y}"
    blocks = [
        *_title_page(study, parts, workbook, dated),
        *_summary(study, findings),
        *project.overview(study),
        *project.scope(study),
        *basis.method(study),
        *basis.data(study, findings),
        *results.results(study),
        *schedule.schedule(study),
        *life.base_case(study),
        *life.records(study),
        *life.materials(study),
        *concept.concept(study),
        *biomass.felled_vegetation(study),
        *outlook.uncertainty(study),
        *outlook.over_time(study),
        *options.comparison(study),
        *road_use.road_use(study),
        *advice.advice(study),
        *_declaration(parts),
        *appendices.appendices(study),
    ]
    identity = (study.project.text(PROJECT_ID), (rev := study.project.text(REVISION)) and f"Revision {rev}", dated)
    footer = "  |  ".join(clipped(each, 36) for each in identity if each)
    header = "  |  ".join(filter(None, (clipped(study.name, 70), study.stage, TITLE)))
    return Report(f"{TITLE}: {study.name}", study.project.text(PREPARED_BY), header, footer, blocks)


def _title_page(study: Study, parts: Sequence[RequiredPart], workbook: str, dated: str) -> Iterator[Block]:
    yield Text(TITLE, "Subtitle")
    yield Text(clipped(study.name, 160), "Title")
    rows = [
        *([(PROJECT_STAGE.name, study.stage)] if study.stage else []),
        ("Region", REGION_NAMES[study.project.text(REGION)]),
        *((label.name, given(study, label, needed=True)) for label in (PROJECT_ID, REVISION)),
        ("Prepared by", given(study, PREPARED_BY)),
        ("Date", dated),
        ("Calculated from", f"{workbook}, by carbongauge {VERSION}"),
        ("Confidential data", given(study, CONFIDENTIAL, needed=True)),
    ]
    yield TextTable("", (), [(Strong(label), value) for label, value in rows], (1, 3), "ll")
    yield _verdict(parts)
    yield Contents()


def _verdict(parts: Sequence[RequiredPart]) -> Text:
    if not missing_parts(parts):
        return Text("This report holds every mandatory part of NTRO 2025 and of step 6 of the TAGG Workbook.", "Panel")
    words = (
        f"This report does not claim conformity to NTRO 2025, with {count_of(len(missing_parts(parts)), 'item')} to "
    )
    tagg = "lacks parts of" if missing_parts(parts, "TAGG") else "holds every part of"
    return Text(f"{words}complete (see Declaration of conformity). It {tagg} step 6 of the TAGG Workbook.", "Alert")


def _summary(study: Study, findings: Sequence[Finding]) -> Iterator[Block]:
    tally, total = study.tally, study.tally.totals.total
    yield Heading("Summary", new_page=True)
    if not tally.sources:
        yield Text(ToComplete(NO_QUANTITIES))
        return
    which = f", for option {tally.option}" if tally.option else ""
    later = any(year.total for year in study.years if year.open)
    span = f"over {count_of(study.period, 'year')}" if later else "before the road opens"
    yield Text(format_tonnes(total), "Headline")
    yield Text(
        f"Estimated emissions within the boundary, {span}{which}. The quality of the "
        f"data gives a range of {format_tonnes(tally.range[0]).split()[0]} to {format_tonnes(tally.range[1])}.",
        "Panel",
    )
    yield from bullets(_points(study, findings))
    yield from results.by_stage(study)


def _points(study: Study, findings: Sequence[Finding]) -> Iterator[str]:
    tally, total = study.tally, study.tally.totals.total
    if upfront := tally.upfront.total:
        sizes = (("lane-km", study.size.lane_km), ("$m", study.size.millions))
        rates = join_words(f"{amount(upfront / size)} t CO2-e per {unit}" for unit, size in sizes if size)
        yield f"Upfront carbon (A1 to A5) is {format_tonnes(upfront)}{f': {rates}' if rates else ''}."
    if study.against:
        yield verdict(study.against) + (
            " That comparison may mislead: see Against the base case." if doubts(study) else ""
        )
    yield from (finding.message for finding in findings if finding.code == ON_DEFAULTS)
    top = [f"{name} ({share(value, total)})" for name, value in tally.sources[:3]]
    yield f"The largest {'sources are' if len(top) > 1 else 'source is'} {join_words(top)}."
    if study.schedule and study.schedule.lines:
        yield study.schedule.sentence
    if tally.pavement and (lane_km := study.size.lane_km):
        each = amount(tally.pavement / lane_km)
        yield f"The pavement alone gives {format_tonnes(tally.pavement)}, or {each} t CO2-e for one lane-km."
    if len(study.options) > 1:
        yield options.verdict(study)
    if "B8" in study.modules_assessed:
        yield (
            f"Vehicles using the road emit another {format_tonnes(tally.modules['B8'].total)}, "
            "which is not in the total."
        )
    yield from advice.headline(study)
    absent = []
    if stages := stages_not_assessed(study):
        absent.append(f"the {join_words(stages).lower()} {'stages' if len(stages) > 1 else 'stage'}")
    if modules := pavement_modules_not_assessed(study):
        absent.append(f"the pavement's {'modules' if len(modules) > 1 else 'module'} {join_words(modules)}")
    absent += [f"{each.item} (answered No on the checklist)" for each in study.checklist if each.left_out]
    if absent:
        yield f"Not assessed: {'; '.join(absent)}."
    if warnings := sum(finding.level == "warning" for finding in findings):
        yield f"The calculation raised {count_of(warnings, 'warning')}: see Data and its quality."


def _declaration(parts: Sequence[RequiredPart]) -> Iterator[Block]:
    yield Heading("Declaration of conformity", new_page=True)
    if missing := missing_parts(parts):
        yield Text(f"This report does not claim conformity to {NTRO}, because mandatory parts are missing.", "Alert")
        yield Text("Complete these in the workbook, then write the report again:")
        yield from bullets(map(ToComplete, missing))
    else:
        yield Text(f"This report conforms to the reporting requirements of {NTRO}.", "Panel")
    tagg = "lacks some of the parts" if missing_parts(parts, "TAGG") else "holds every part"
    yield Text(f"The report {tagg} listed in step 6 of {TAGG}.")
    yield Text(
        "carbongauge checks that each part is present, not that the inputs are true. The author answers for the "
        "quantities, the choice of factors, the design life, the reasons and commentary given, and the keeping of "
        "records. This is not an independent verification, and it does not cover later edits to this document."
    )
    rows = [(part.name, part.clause, part.section, Strong("Incomplete") if part.gaps else "Present") for part in parts]
    yield TextTable("Mandatory parts", ("Part", "Required by", "Section", "Status"), rows, (4.4, 2.4, 2.9, 1.3), "llll")
