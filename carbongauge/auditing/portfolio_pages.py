"""The sheets of the portfolio workbook."""

import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date
from pathlib import Path

from ..analysis.checks.factor_sizes import SLIP
from ..analysis.ledger import sum_scopes
from ..model.finding import LEVELS
from ..model.names import name_key
from ..model.terms import SCOPES, STAGES
from ..model.version import VERSION
from ..model.wording import count_of, format_tonnes, join_words
from ..reports.life_document import upfront_intensities
from ..reports.sheets.ledger import total_cells
from ..reports.sheets.page import PageCell, SheetPage, change_style, text, tonnes_style
from .benchmarks_page import benchmarks_page, verdict_cell
from .files import PORTFOLIO_SHEETS
from .outcome import VERDICTS, AuditOutcome, ProjectSummary

_PORTFOLIO, _FINDINGS, _TOTALS, _, _PROJECTS = PORTFOLIO_SHEETS
_MOST_EXTRAS = 20
_COUNTED = "In the totals"
_AT_STAKE = "Tonnes at stake are a size, never negative: each finding says which way."
_RECALCULATED = "Every figure is recalculated from the workbook's inputs, whatever its own result sheets say."
Named = Mapping[str, AuditOutcome]


def portfolio_pages(outcomes: Sequence[AuditOutcome], rules: str) -> list[SheetPage]:
    """`rules` says which profile was used."""
    named = dict(zip(short_names([each.path for each in outcomes]), outcomes, strict=True))
    named = dict(sorted(named.items(), key=lambda pair: _attention(pair[1])))
    style = tonnes_style(max((abs(each.figures.totals.total) for each in outcomes if each.figures), default=0))
    return [
        _verdicts(named, rules, style),
        *(page(named, style) for page in (_findings, _totals, benchmarks_page, _projects)),
    ]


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


def _verdicts(named: Named, rules: str, style: str) -> SheetPage:
    page = SheetPage(_PORTFOLIO, (30, 12, 26, 12, 22, 26, 12, 13, 24), landscape=True)
    page.title("Portfolio audit", f"{date.today().isoformat()}  |  {rules}  |  carbongauge {VERSION}")
    verdicts, counting = [each.verdict for each in named.values()], [x.figures for x in named.values() if x.counts]
    counts = ", ".join(f"{verdicts.count(verdict):,} {verdict}" for verdict in VERDICTS)
    total = format_tonnes(sum(figures.totals.total for figures in counting if figures))
    page.paragraph(f"{count_of(len(named), 'workbook')}: {counts}. Counted: {len(counting):,}, with {total}.", "status")
    page.paragraph(f"An error fails a workbook, and a warning needs a look. Figures are in t CO2-e. {_AT_STAKE}")
    names, totals = ("Workbook", "Verdict", "Project", "At stake"), ("Stated", "Recalculated")
    head = page.mixed_header((*names, "Kinds of error", "Kinds of warning", *totals, _COUNTED), ("At stake", *totals))
    for name, each in named.items():
        figures = each.figures
        page.add(
            text(name),
            verdict_cell(each),
            text(figures.title if figures else each.name),
            PageCell(each.at_stake, style),
            text(", ".join(each.codes("error"))),
            text(", ".join(each.codes("warning"))),
            PageCell(figures.stated if figures else None, style),
            PageCell(figures.totals.total if figures else None, style),
            _counting(each),
        )
    page.close_table(head)
    return page


def _counting(outcome: AuditOutcome) -> PageCell:
    return text("Yes") if outcome.counts else text(f"No. {outcome.left_out or 'Not calculated'}", "warning")


def _findings(named: Named, style: str) -> SheetPage:
    page = SheetPage(_FINDINGS, (28, 10, 24, 19, 84, 12), landscape=True)
    page.title("Findings", _AT_STAKE)
    head = page.header("Workbook", "Level", "Code", "Cell", "Finding", "t CO2-e at stake", left=5)
    for name, each in named.items():
        for finding in sorted(each.findings, key=lambda x: (LEVELS.index(x.level), -abs(x.tonnes or 0.0))):
            page.add(
                text(name),
                text(finding.level.capitalize(), "text" if finding.level == "note" else finding.level),
                text(finding.code),
                text(finding.cell or ""),
                text(finding.message),
                PageCell(finding.tonnes and abs(finding.tonnes), style),
            )
    page.close_table(head)
    return page


def _projects(named: Named, style: str) -> SheetPage:
    calculated = [(name, each, each.figures) for name, each in named.items() if each.figures]
    extras = list(dict.fromkeys(label for *_, each in calculated for label in each.project["extra"]))[:_MOST_EXTRAS]
    page = SheetPage(
        _PROJECTS, (26, 12, 10, 14, 28, 22, 16, 9, 15, 26, *[18] * len(extras), 12, 13, 12), landscape=True
    )
    page.title("Projects (t CO2-e)", "Revisions are together. Excluded is what the checklist or the stages leave out.")
    words = ("Project", "Project ID", "Revision", "Stage", "Workbook", _COUNTED, "Prepared by", "Region", "Kind of job")
    head = page.header(*words, "Stages assessed", *extras, "Stated", "Recalculated", "Excluded", left=10 + len(extras))
    for name, each, figures in sorted(
        calculated, key=lambda x: (name_key(x[2].project["id"] or x[2].name), not x[1].counts)
    ):
        project = figures.project
        stages = "All" if figures.assessed == STAGES else ", ".join(figures.assessed)
        page.add(
            *(text(project[field] or "") for field in ("name", "id", "revision", "stage")),
            *(text(name), _counting(each), *map(text, (figures.author, figures.region, figures.kind, stages))),
            *(text(project["extra"].get(label, "")) for label in extras),
            *(PageCell(value, style) for value in (figures.stated, figures.totals.total, figures.excluded)),
        )
    page.close_table(head)
    return page


def _totals(named: Named, style: str) -> SheetPage:
    page = SheetPage(_TOTALS, (32, *[13] * 11), landscape=True)
    page.title("Totals by scope and stage (t CO2-e)", _RECALCULATED)
    if out := [f"{name} ({each.left_out})" for name, each in named.items() if each.left_out]:
        page.paragraph(f"Left out of the totals and benchmarks: {join_words(out)}.", "warning")
    calculated = [(name, each, each.figures) for name, each in named.items() if each.figures and each.counts]
    passed = [figures for _, each, figures in calculated if each.verdict == "pass"]
    _sums(page, f"All that count ({len(calculated):,})", [each for *_, each in calculated], style)
    if len(passed) < len(calculated):
        _sums(page, f"Those that pass ({len(passed):,})", passed, style)
    page.heading("Each workbook")
    page.header("Workbook", *SCOPES, "Total", *STAGES, "Factor set", "Verdict")
    for name, each, figures in calculated:
        sums = (*figures.totals, figures.totals.total, *(scopes.total for scopes in figures.stages.values()))
        words = (text(figures.factor_set, "muted right"), text(each.verdict.capitalize(), "muted right"))
        page.add(text(name), *(PageCell(value, style) for value in sums), *words)
    _upfront(page, {name: figures for name, _, figures in calculated}, style)
    return page


def _upfront(page: SheetPage, projects: Mapping[str, ProjectSummary], style: str) -> None:
    compared = any(each.against for each in projects.values())
    page.heading("Upfront carbon (A1 to A5)" + (", and the total against its base case" if compared else ""))
    more = ("Base case", "Change", "By the project", "Target", "Target met") if compared else ()
    page.header("Workbook", "Project stage", "Whole of life", "Upfront", "Per lane-km", "Per $m", *more)
    for name, each in projects.items():
        figures = (each.totals.total, each.upfront.total, *upfront_intensities(each.upfront.total, each.size).values())
        cells = [text(name), text(each.project["stage"] or "", "muted right"), *(PageCell(x, style) for x in figures)]
        if base := each.against:
            signed, met = change_style(style), {True: "Yes", False: "No", None: ""}[base["met"]]
            looks = {"total": style, "change": signed, "by_project": signed, "target": style}
            cells += (PageCell(base[figure], look) for figure, look in looks.items())
            cells.append(text(met if base["comparable"] else "See Findings", "muted right"))
        page.add(*cells)


def _sums(page: SheetPage, heading: str, projects: Sequence[ProjectSummary], style: str) -> None:
    page.heading(heading)
    first = page.header("Stage", *SCOPES, "Total") + 1
    for stage in STAGES:
        scopes = sum_scopes(each.stages[stage] for each in projects)
        page.add(text(stage), *(PageCell(value, style) for value in (*scopes, scopes.total)))
    whole = sum_scopes(each.totals for each in projects)
    page.add(text("Total", "total"), *total_cells(first, page.next_row - 1, whole, style))
