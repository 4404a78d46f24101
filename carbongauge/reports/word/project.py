"""What the project is, and what the assessment covers and leaves out."""

from collections.abc import Iterator

from ...analysis.ledger import NOT_ASSESSED as STAGE_OFF
from ...analysis.ledger import REPLACED, sum_by_key, sum_lines_by
from ...analysis.study import Study
from ...factors.files import parameter
from ...model import col, sheets
from ...model.sheets import project as labels
from ...model.sheets.pavement import AREA, THICKNESS, WASTAGE, WORK
from ...model.terms import MATERIALS, MODULES, MODULES_BESIDE, REGION_NAMES, STAGES
from ...model.wording import count_of, format_number, format_tonnes, join_words
from .blocks import Block, Heading, Muted, Text, TextTable, ToComplete, facts
from .conformity import (
    PAVEMENT_MODULES,
    is_switched_off,
    modules_of,
    needs_reason,
    pavement_modules_not_assessed,
    pavement_of,
)
from .phrases import NO_LANE_KM, NOT_ASSESSED, NOT_GIVEN, amount, enter, given, module_label, rounding

_NEEDED = (
    labels.PROJECT_NAME,
    labels.LOCATION,
    labels.URBAN_OR_RURAL,
    labels.CLIMATE_ZONE,
    labels.DESCRIPTION,
    labels.ROAD_LENGTH,
    labels.LANES,
)
_BENCHMARKS = (
    labels.PROJECT_VALUE,
    labels.DURATION,
    labels.STABILISATION,
    labels.STRUCTURES,
    labels.TUNNELS,
    labels.TUNNEL_LENGTH,
)
_MOST_LAYERS = 60


def overview(study: Study) -> Iterator[Block]:
    yield Heading("The project")
    size, tally = study.size, study.tally
    cleared, moved = size.cleared_ha, size.earthworks_m3
    rows = [
        *((label.name, given(study, label, needed=True)) for label in _NEEDED),
        ("Road width", given(study, labels.ROAD_WIDTH)),
        ("Pavement area", f"{amount(size.m2)} m², from {size.area_basis}" if size.m2 else NOT_GIVEN),
        ("Vegetation removed", f"{amount(cleared)} ha" if cleared else NOT_GIVEN),
        ("Earthworks", f"{amount(moved)} m³" if moved else NOT_GIVEN),
        *((label.name, given(study, label)) for label in _BENCHMARKS),
    ]
    absent = [label.lower() for label, value in rows if value is NOT_GIVEN]
    note = f"Not given, of the details that TAGG section 3.3 suggests for benchmarking: {join_words(absent)}."
    yield facts("Project details", [row for row in rows if row[1] is not NOT_GIVEN], note if absent else "")
    materials = sum_by_key(
        (line.flow.factor.item, line.total)
        for line in tally.counted
        if line.flow.origin.pavement and line.flow.category in MATERIALS
    )
    yield facts(
        "The pavement",
        [
            *(
                (label.name, given(study, label, needed=True))
                for label in (labels.PAVEMENT_TYPE, labels.TRAFFIC_LOADING)
            ),
            ("Key materials", join_words(sorted(materials, key=lambda name: -materials[name]), most=6) or NOT_GIVEN),
            ("Design life", count_of(study.period, "year")),
            ("Functional unit", _functional_unit(study)),
        ],
    )
    yield from _layers(study)


def _functional_unit(study: Study) -> str:
    unit = f"One lane-km of pavement over {count_of(study.period, 'year')}."
    if not study.size.lane_km:
        return NO_LANE_KM
    return f"{unit} The project has {amount(study.size.lane_km)} lane-km."


def _layers(study: Study) -> Iterator[Block]:
    layers = study.inputs.rows(sheets.LAYERS)
    merged = len(layers) > _MOST_LAYERS
    areas = sum_by_key(
        (
            (
                0 if merged else row.line,
                ", ".join(study.context.options_of(row)),
                f"{'Mill ' if row.text(WORK) == 'Mill' else ''}{row.text(col.ITEM)}",
                ", ".join(str(year) for year in row.years(col.YEARS)) or "0",
                row.number(THICKNESS) or 0.0,
                row.number(col.DENSITY),
                row.number(WASTAGE) or 0.0,
            ),
            row.number(AREA) or 0.0,
        )
        for row in layers
    )
    groups: dict[str, list[list[str]]] = {}
    for (_, option, item, years, mm, density, wastage), area in areas.items():
        heavy = format_number(density) if density else Muted("Library")
        groups.setdefault(option, []).append(
            [item, years, format_number(mm), heavy, format_number(wastage), amount(area)]
        )
    rows = [row for name, group in groups.items() for row in (*option_row(study, name), *group)]
    if rows:
        headings = ("Layer", "Years", "Thickness (mm)", "Density (t/m³)", "Wastage (%)", "Area (m²)")
        note = "Year 0 is construction. Years after the design life are not counted."
        note += " The areas of like layers are added together." if merged else ""
        yield TextTable(
            "Pavement layers and maintenance", headings, rows, (4, 2, 1.4, 1.3, 1.3, 1.5), "llrrrr", note=note
        )


def option_row(study: Study, option: str) -> list[list[str]]:
    """The row that heads an option's part of a table, if the project has options."""
    return [[f"Option {option}" if option else "Every option"]] if study.options else []


def scope(study: Study) -> Iterator[Block]:
    yield Heading("Scope and boundary")
    years, location = study.years, study.project.text(labels.LOCATION)
    span = (
        f", from {years[-study.period].year} to {years[-1].year}" if study.project.number(labels.OPENING_YEAR) else ""
    )
    place = f"{REGION_NAMES[study.project.text(labels.REGION)]}{f' ({location})' if location else ''}"
    yield facts(
        "The declared boundary",
        [
            ("System boundary", study.boundary),
            ("Geographic boundary", f"{place}. Materials, fuel and power count wherever their emissions arise."),
            ("Temporal boundary", f"Construction, then {count_of(study.period, 'year')} of service{span}."),
            (
                "The pavement alone",
                "The structural layers, with their haulage, plant, maintenance and removal. It leaves out earthworks, "
                "paths, kerbs, drainage, structures, furniture, lighting and signals (NTRO section 1.2.2).",
            ),
        ],
    )
    yield _modules(study)
    yield _stages(study)
    yield from _exclusions(study)


def _modules(study: Study) -> TextTable:
    paved = modules_of(pavement_of(study.tally))

    def status(module: str, assessed: bool) -> str:
        return NOT_ASSESSED if not assessed else "Beside the total" if module in MODULES_BESIDE else "Included"

    rows = [
        (
            module_label(module),
            status(module, module in study.modules_assessed),
            status(module, module in paved) if module in (*PAVEMENT_MODULES, "D", *paved) else Muted("Does not apply"),
        )
        for module in MODULES
    ]
    headings = ("Module", "Whole project", "The pavement alone")
    note = "A module is included if at least one quantity is counted in it."
    return TextTable("Life-cycle modules covered", headings, rows, (2, 1, 1), "lll", note=note)


def _stages(study: Study) -> TextTable:
    rows = []
    for stage in STAGES:
        activities = study.tally.by(lambda place: place.activity, stage=stage)
        why = "switched off" if is_switched_off(study, stage) else "nothing is counted"
        rows.append((stage, "; ".join(activities) or Muted(f"Not assessed: {why}")))
    return TextTable("Stages and activities covered", ("Stage", "Activities"), rows, (1, 4), "ll")


def _exclusions(study: Study) -> Iterator[Block]:
    yield Heading("Exclusions", 2)
    tally, reason = study.tally, study.project.text(labels.EXCLUSIONS)
    if modules := pavement_modules_not_assessed(study):
        yield Text(f"For the pavement, nothing is counted in {join_words(map(module_label, modules), 'or')}.")
    if reason:
        yield Text(f"The reason for exclusions: {reason}")
    elif needs_reason(study):
        yield Text(enter(labels.EXCLUSIONS))
    t, limit = rounding(tally.totals.total), parameter("material share")
    rows = [
        (
            question.item,
            question.reason or ToComplete("Give a reason on the Checklist sheet."),
            t(question.tonnes),
            f"{question.share:.1%}{' (material)' if round(question.share, 9) >= limit else ''}",
        )
        for question in study.checklist
        if question.left_out
    ]
    off = sum_lines_by(
        (line for line in tally.left_out if line.status == STAGE_OFF), lambda line: line.flow.origin.stage
    )
    rows += [
        (
            f"{stage} stage",
            "The stage is switched off." if reason else enter(labels.EXCLUSIONS),
            t(sums.total),
            "100.0%",
        )
        for stage, sums in off.items()
    ]
    if rows:
        headings = ("Source", "Reason", "t CO2-e", "Share of its stage")
        note = f"TAGG treats a source as material at {limit:.0%} of its stage."
        yield TextTable("Entered, but left out of the totals", headings, rows, (2, 4, 1, 1.8), "llrr", note=note)
    else:
        yield Text("Nothing that was entered is excluded. The last appendix gives the materiality checklist.")
    if replaced := sum(line.total for line in tally.lines if line.status == REPLACED):
        yield Text(f"Known quantities stand in place of default ones that would have given {format_tonnes(replaced)}.")
