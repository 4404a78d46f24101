"""The sheets of the portfolio workbook."""

import os
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from pathlib import Path

from ..analysis.checks.factor_sizes import SLIP
from ..model.sums import stable_sum
from ..model.version import VERSION
from ..model.wording import count_of, format_tonnes, join_words
from ..reports.sheets.page import SheetPage
from ..reports.sheets.tables import add_list, add_table, chart_of
from . import portfolio_tables as tables
from .files import PORTFOLIO_SHEETS
from .outcome import VERDICTS, AuditOutcome
from .outliers import OUTLIER
from .portfolio_tables import Named

_PORTFOLIO, _FINDINGS, _TOTALS, _BENCHMARKS, _PROJECTS = PORTFOLIO_SHEETS
_AT_STAKE = "Tonnes at stake are a size, never negative: each finding says which way."
_RECALCULATED = "Every figure is recalculated from the workbook's inputs, whatever its own result sheets say."
_MOST_BARS = 30


def portfolio_pages(outcomes: Sequence[AuditOutcome], rules: str) -> list[SheetPage]:
    """`rules` says which profile was used."""
    names = short_names([outcome.path for outcome in outcomes])
    named = dict(sorted(zip(names, outcomes, strict=True), key=lambda pair: _attention(pair[1])))
    return [_verdicts(named, rules), _findings(named), _totals(named), _benchmarks(named), _projects(named)]


def short_names(paths: Sequence[Path]) -> list[str]:
    """Without the folders that all share."""
    whole = [path.absolute() for path in paths]
    with suppress(ValueError):  # they are on different drives
        shared = os.path.commonpath([path.parent for path in whole])
        return [str(path.relative_to(shared)) for path in whole]
    return list(map(str, whole))


def _attention(outcome: AuditOutcome) -> tuple[bool, bool, float, int]:
    """First those of which nothing is known. One that another file stands for comes after those that count."""
    is_replaced = bool(outcome.left_out) and not outcome.count("error") and SLIP not in outcome.codes("warning")
    stake = 0.0 if is_replaced else outcome.at_stake or 0.0
    return (
        outcome.figures is not None,
        outcome.verdict == "pass" and not outcome.count("warning"),
        -stake,
        -outcome.count("error"),
    )


def _verdicts(named: Named, rules: str) -> SheetPage:
    page = SheetPage(_PORTFOLIO, (30, 12, 26, 12, 22, 26, 12, 13, 24), landscape=True)
    page.title("Portfolio audit", f"{date.today().isoformat()}  |  {rules}  |  carbongauge {VERSION}")
    verdicts, counted = [outcome.verdict for outcome in named.values()], tables.counted_projects(named)
    counts = ", ".join(f"{verdicts.count(verdict):,} {verdict}" for verdict in VERDICTS)
    total = format_tonnes(stable_sum(project.totals.total for project in counted.values()))
    page.paragraph(f"{count_of(len(named), 'workbook')}: {counts}. Counted: {len(counted):,}, with {total}.", "status")
    page.paragraph(f"An error fails a workbook, and a warning needs a look. Figures are in t CO2-e. {_AT_STAKE}")
    add_list(page, tables.verdicts(named))
    return page


def _findings(named: Named) -> SheetPage:
    page = SheetPage(_FINDINGS, (28, 10, 24, 19, 84, 12), landscape=True)
    page.title("Findings", _AT_STAKE)
    add_list(page, tables.all_findings(named))
    return page


def _totals(named: Named) -> SheetPage:
    page = SheetPage(_TOTALS, (32, *[13] * 11), landscape=True)
    page.title("Totals by scope and stage (t CO2-e)", _RECALCULATED)
    if left_out := [f"{name} ({outcome.left_out})" for name, outcome in named.items() if outcome.left_out]:
        page.paragraph(f"Left out of the totals and benchmarks: {join_words(left_out)}.", "warning")
    counted, tonnes = tables.counted_projects(named), tables.portfolio_tonnes(named)
    add_table(page, tables.stage_totals("counted", "All that count", list(counted.values()), tonnes))
    passed = [project for name, project in counted.items() if named[name].verdict == "pass"]
    if len(passed) < len(counted):
        add_table(page, tables.stage_totals("passed", "Those that pass", passed, tonnes))
    add_table(page, tables.each_workbook(named))
    add_table(page, tables.upfront_and_targets(named))
    return page


def _benchmarks(named: Named) -> SheetPage:
    table = tables.benchmarks(named)
    widths = (32, 12, 28, *(14 if column.format else 26 for column in table.columns[2:]))
    page = SheetPage(_BENCHMARKS, widths, landscape=True, pages_wide=2)
    sized = [row for row in table.rows if row.values[table.index_of("per_m2")]]
    medians = "Each median is of one kind of job, with the same stages and period." if sized else "None gives an area."
    page.title("Benchmarks", f"TAGG section 3.3: t CO2-e for each m² of pavement, highest first. {medians}")
    # An outlier at the top would flatten every other bar.
    skipped = next((place for place, row in enumerate(sized) if OUTLIER not in named[row.id].codes("warning")), 0)
    if skipped:
        page.paragraph(f"The chart leaves out {count_of(skipped, 'outlier')} at the top of the table.")
    drawn = sized[skipped : skipped + _MOST_BARS]
    room = page.room_for_chart(6 + len(drawn) * 3 // 2) if drawn else None
    place = add_table(page, table)
    if room:
        title = "For each m² of pavement" + (f": the highest {len(drawn)}" if sized[skipped + _MOST_BARS :] else "")
        chart = chart_of("bar", title, place, drawn, ["per_m2", "construction_per_m2"])
        page.draw(chart, room._replace(first_column=2, last_column=9))
    return page


def _projects(named: Named) -> SheetPage:
    table = tables.projects(named)
    extras = sum(column.id.startswith("extra ") for column in table.columns)
    page = SheetPage(_PROJECTS, (26, 12, 10, 14, 28, 22, 16, 9, 15, 26, *[18] * extras, 12, 13, 12), landscape=True)
    page.title("Projects (t CO2-e)", "Revisions are together. Excluded is what the checklist or the stages leave out.")
    add_list(page, table)
    return page
