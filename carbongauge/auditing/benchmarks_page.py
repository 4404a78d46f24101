"""The sheet of the portfolio workbook that compares projects for their size (TAGG section 3.3)."""

from collections import defaultdict
from collections.abc import Mapping
from statistics import median

from ..analysis.size import tonnes_per
from ..model.sheets.project import PROJECT
from ..model.terms import CONSTRUCTION
from ..model.wording import count_of
from ..reports.sheets.page import PageCell, SheetChart, SheetPage, column_range, text
from .files import PORTFOLIO_SHEETS
from .outcome import BENCHMARKS, AuditOutcome
from .outliers import OUTLIER

_BENCHMARKS = PORTFOLIO_SHEETS[3]
_MOST_BARS = 30


def benchmarks_page(named: Mapping[str, AuditOutcome], style: str) -> SheetPage:
    fields = {name: PROJECT.by_name.get(label) for name, label in BENCHMARKS.items()}
    words = [name for name, field in fields.items() if field and field.kind != "number"]
    numbers = [name for name in fields if name not in words]
    page = SheetPage(
        _BENCHMARKS, (32, 12, 28, *[14] * (9 + len(numbers)), *[26] * (1 + len(words))), landscape=True, pages_wide=2
    )
    projects = sorted(
        ((name, each, each.figures) for name, each in named.items() if each.figures and each.counts),
        key=lambda project: -(project[2].intensity("m2") or 0.0),
    )
    known = [value for *_, figures in projects if (value := figures.intensity("m2"))]
    peers = defaultdict(list)
    for *_, figures in projects[: len(known)]:
        peers[figures.like].append(figures.intensity("m2") or 0.0)
    middle = "Each median is of one kind of job, with the same stages and period." if known else "None gives an area."
    page.title("Benchmarks", f"TAGG section 3.3: t CO2-e for each m² of pavement, highest first. {middle}")
    # An outlier at the top would flatten every other bar.
    usual = (place for place, (_, each, _) in enumerate(projects[: len(known)]) if OUTLIER not in each.codes("warning"))
    if skipped := next(usual, 0):
        page.paragraph(f"The chart leaves out {count_of(skipped, 'outlier')} at the top of the table.")
    if bars := min(len(known) - skipped, _MOST_BARS):
        height = 6 + bars + bars // 2
        head = page.next_row + height
        first = head + 1 + skipped
        title = "For each m² of pavement" + (f": the highest {bars}" if bars < len(known) - skipped else "")
        series = [column_range(first, first + bars - 1, column) for column in (4, 5)]
        chart = SheetChart("bar", title, column_range(first, first + bars - 1, 1), series, names_row=head)
        page.charts_beside([(chart, 2, 9)], height)
    headings = {name: field.heading if field else BENCHMARKS[name] for name, field in fields.items()}
    measures = (
        "Whole of life per m²",
        "Construction per m²",
        "Median of its like",
        "Number alike",
        "Whole of life per km",
        "Whole of life per lane-km",
    )
    figured = (*measures, "Total (t CO2-e)", "Period (years)", "Pavement area (m²)", *(headings[x] for x in numbers))
    described = ("Kind of job", *(headings[name] for name in words))
    page.mixed_header(("Workbook", "Verdict", "Project", *figured, *described), figured)
    for name, each, figures in projects:
        page.add(
            text(name),
            verdict_cell(each),
            text(figures.title),
            PageCell(figures.intensity("m2"), "intensity"),
            PageCell(tonnes_per(figures.stages[CONSTRUCTION].total, figures.size.m2), "intensity"),
            PageCell(median(alike) if len(alike := peers[figures.like]) > 1 else None, "intensity"),
            PageCell(len(alike), "tonnes"),
            *(PageCell(value, style) for value in (figures.intensity("km"), figures.intensity("lane-km"))),
            PageCell(figures.totals.total, style),
            PageCell(figures.period, "number"),
            PageCell(figures.size.m2, "tonnes"),
            *(_number(figures.benchmarks[name]) for name in numbers),
            text(figures.kind),
            *(text(str(figures.benchmarks[name] or "")) for name in words),
        )
    return page


def _number(value: str | float | None) -> PageCell:
    return PageCell(value, "tonnes" if isinstance(value, float) and value >= 1000 else "number")


def verdict_cell(outcome: AuditOutcome) -> PageCell:
    return text(outcome.verdict.capitalize(), "text" if outcome.verdict == "pass" else "error")
