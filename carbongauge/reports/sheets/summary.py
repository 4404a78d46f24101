"""The Summary: one printed page. Its totals keep their cells from run to run, so that formulas can point at them."""

from ...analysis.study import Study
from ...model import NO, by_level
from ...model.sheets.project import ASSESS, GRID_TREND, REGION
from ...model.terms import CONSTRUCTION, REGION_NAMES, SCOPES, STAGES, UPFRONT
from ...model.wording import count_of, join_words
from ..life import doubts, verdict
from .ledger import ledger_sum, scope_cells, share_cell, total_cells
from .page import PageCell, SheetChart, SheetPage, column_range, text, tonnes_style
from .record import changes_formula
from .run import Run
from .schedule import add_coverage

ROLE = "Summary"
CURRENT = "Up to date"
STATUS_ROW, _STAGES_HEAD = 3, 7
_TOTAL_ROW = _STAGES_HEAD + len(STAGES) + 1
_UPFRONT_ROW = _TOTAL_ROW + 1
_TOTAL, TOTAL_PLACE = f"$E${_TOTAL_ROW}", (_TOTAL_ROW, 5)  # in every release, for an audit to find it
_SOURCES = 6


def summary_page(study: Study, run: Run) -> SheetPage:
    page = SheetPage(ROLE, (40, 13, 13, 13, 13, 9), one_page=True)
    style = tonnes_style(study.tally.totals.total)
    page.title("Greenhouse gas assessment", subtitle(study))
    _status(page, run)
    _headline(page, study, run, style)
    _stages(page, study, run, style)
    _intensities(page, study, style)
    if study.schedule and study.schedule.lines:
        add_coverage(page, study.schedule)
    first, last = _sources(page, study, style)
    if last >= first:
        stages = _STAGES_HEAD + 1, _TOTAL_ROW - 1
        by_stage = SheetChart(
            "stacked bar", "By stage", column_range(*stages, 1), [column_range(*stages, column) for column in (2, 3, 4)]
        )
        largest = SheetChart("bar", "Largest sources", column_range(first, last, 1), [column_range(first, last, 5)])
        page.charts_beside([(by_stage, 1, 2), (largest, 3, 6)], 12)
    _asides(page, study, style)
    page.heading("Basis")
    for line in basis(study, run):
        page.paragraph(line)
    return page


def subtitle(study: Study) -> str:
    option = [f"Option: {study.tally.option}"] if study.tally.option else []
    parts = (study.name, study.stage, REGION_NAMES[study.project.text(REGION)], f"{study.period} years", *option)
    return "  |  ".join(filter(None, parts))


def _status(page: SheetPage, run: Run) -> None:
    current = f"{CURRENT}: calculated on {run.date} from the inputs as they stand."
    changed = "OUT OF DATE: the inputs have changed. Save and close this file, then calculate it again."
    formula = f'IF(IFERROR({changes_formula(run)},1)=0,"{current}","{changed}")'
    page.heights[page.add(PageCell(current, "status", formula, len(page.widths)))] = 22
    page.alert = STATUS_ROW, CURRENT


def _headline(page: SheetPage, study: Study, run: Run, style: str) -> None:
    total, (low, high), spread = study.tally.totals.total, study.tally.range, ledger_sum(run, "Range (±)")
    down_by, up_by = (f"MAX({spread},{far:.15g})" if far > study.tally.margin else spread for far in study.tally.reach)
    blank = PageCell(None, "panel")
    stages = [stage for stage, scopes in study.tally.stages.items() if scopes.total]
    warnings = sum(finding.level == "warning" for finding in by_level((*run.findings, *study.findings)))
    page.add(
        text(f"Total ({stages[0].lower()} only)" if len(stages) == 1 else "Whole-of-life total", "panel"),
        blank,
        blank,
        text("Low", "panel right"),
        text("High", "panel right"),
        blank,
    )
    row = page.add(
        PageCell(total, style.replace("tonnes", "headline"), _TOTAL),
        text(f"{count_of(warnings, 'warning')}: see Findings" if warnings else "", "panel warning", 2),
        None,
        PageCell(low, f"panel {style}", f"{_TOTAL}-{down_by}"),
        PageCell(high, f"panel {style}", f"{_TOTAL}+{up_by}"),
        blank,
    )
    page.heights[row] = 34


def _stages(page: SheetPage, study: Study, run: Run, style: str) -> None:
    tally = study.tally
    page.heading("By stage and scope (t CO2-e)")
    page.header("Stage", *SCOPES, "Total", "Share")
    for stage, scopes in tally.stages.items():
        row, off = page.next_row, study.project.text(ASSESS[stage]) == NO
        page.add(
            text(f"{stage} (not assessed)" if off else stage, "muted" if off else "text"),
            *scope_cells(run, row, scopes, style, Stage=stage),
            share_cell(f"E{row}", _TOTAL, tally.share(scopes.total)),
        )
    whole = share_cell(_TOTAL, _TOTAL, tally.share(tally.totals.total), "total percent")
    page.add(text("Total", "total"), *total_cells(_STAGES_HEAD + 1, _TOTAL_ROW - 1, tally.totals, style), whole)
    sums = ("+".join(ledger_sum(run, name, Module=module) for module in UPFRONT) for name in SCOPES)
    page.add(
        text("Of which upfront carbon (A1 to A5)"),
        *(PageCell(amount, style, formula) for amount, formula in zip(tally.upfront, sums, strict=True)),
        PageCell(tally.upfront.total, style, f"SUM(B{_UPFRONT_ROW}:D{_UPFRONT_ROW})"),
        share_cell(f"E{_UPFRONT_ROW}", _TOTAL, tally.share(tally.upfront.total)),
    )
    if study.against:
        page.paragraph(verdict(study.against), "warning" if study.against.met is False else "status")
        if doubts(study):
            page.paragraph("That comparison may mislead: see Against base case.", "warning")


def _intensities(page: SheetPage, study: Study, style: str) -> None:
    size, tally = study.size, study.tally
    page.heading("For each unit of road (t CO2-e)")
    page.add(
        text("Unit", "head"),
        *(text(name, "head right") for name in ("Size", "Upfront", "Construction", "Whole of life")),
        PageCell(None, "head"),
    )
    built = f"E{_STAGES_HEAD + 1 + STAGES.index(CONSTRUCTION)}"
    for label, amount, needs, look in (
        (f"m² ({size.area_basis or 'of pavement'})", size.m2, "the pavement area", "intensity"),
        ("km", size.km, "the road length", style),
        ("lane-km", size.lane_km, "road length and lanes", style),
        ("$m", size.millions, "the project value", style),
    ):
        row = page.next_row
        if not amount:
            page.add(text(f"Per {label}"), text(f"Enter {needs} on the Project sheet", "muted", 5))
            continue
        page.add(
            text(f"Per {label}"),
            PageCell(amount, "tonnes" if amount >= 1000 else "amount"),
            PageCell(tally.upfront.total / amount, look, f"E{_UPFRONT_ROW}/B{row}"),
            PageCell(tally.stages[CONSTRUCTION].total / amount, look, f"{built}/B{row}"),
            PageCell(tally.totals.total / amount, look, f"{_TOTAL}/B{row}"),
            PageCell(None),
        )


def _sources(page: SheetPage, study: Study, style: str) -> tuple[int, int]:
    page.heading("Largest sources (t CO2-e)")
    head = page.add(
        text("Source", "head", 4), None, None, None, text("Total", "head right"), text("Share", "head right")
    )
    largest = study.tally.sources[:_SOURCES]
    for name, tonnes in largest:
        share = share_cell(f"E{page.next_row}", _TOTAL, study.tally.share(tonnes))
        page.add(text(name, span=4), None, None, None, PageCell(tonnes, style), share)
    if not largest:
        page.paragraph("Nothing is counted yet.")
    return head + 1, head + len(largest)


def _asides(page: SheetPage, study: Study, style: str) -> None:
    if study.asides:
        page.heading("Beside the total")
    for aside in study.asides:
        dollars = aside.unit == "$"
        value = PageCell(aside.value, "dollars" if dollars else style)
        page.add(text(aside.label, span=4), None, None, None, value, text("" if dollars else aside.unit, "muted"))


def basis(study: Study, run: Run) -> list[str]:
    factor_set = study.factor_set
    inherited = join_words(f"{share:.0%} from {name}" for name, share in study.inherited.items())
    is_unhauled = "A1-A3" in study.modules_assessed and "A4" not in study.modules_assessed
    return [
        f"Boundary: {study.boundary}."
        + (" No haulage to site is counted: for that, give a Haul distance on Project." if is_unhauled else ""),
        f"Factor set {factor_set.name} ({factor_set.title}), content hash {factor_set.hash}."
        + (f" Share of the total that rests on inherited factors: {inherited}." if inherited else ""),
        f"Calculated by carbongauge {run.version} to the TAGG Workbook 2013. Source errata: "
        f"{'corrected' if study.context.corrects_errata else 'as printed'}. Grid trend: "
        f"{study.project.text(GRID_TREND).lower()}. The range adds up each line's band for its data quality, and "
        "reaches any erratum that is not corrected. This is an estimate, not for compliance reporting.",
    ]
