"""Which result sheets a study has, in the order of their tabs."""

from collections.abc import Callable
from typing import NamedTuple

from ...analysis.study import Study
from . import (
    base_case,
    by_row,
    by_scope,
    by_year,
    concept,
    factors,
    findings,
    ledger,
    materiality,
    materials,
    modules,
    options,
    progress,
    record,
    reductions,
    road_use,
    schedule,
    sensitivity,
    summary,
)
from .page import SheetPage
from .run import Run


class ResultSheet(NamedTuple):
    role: str
    build: Callable[[Study, Run], SheetPage]
    wanted: Callable[[Study], object] = lambda study: True


def _by_module(study: Study) -> bool:
    return study.context.has_group("pavement")


RESULT_SHEETS = (
    ResultSheet(summary.ROLE, summary.summary_page),
    ResultSheet(schedule.ROLE, schedule.open_lines_page, lambda study: study.schedule and study.schedule.open),
    ResultSheet(base_case.ROLE, base_case.base_case_page, lambda study: study.against),
    ResultSheet(progress.ROLE, progress.progress_page, lambda study: study.progress),
    ResultSheet(materials.ROLE, materials.materials_page, lambda study: study.follows_its_life and study.materials),
    ResultSheet(by_scope.ROLE, by_scope.by_scope_page),
    ResultSheet(modules.ROLE, modules.modules_page, _by_module),
    ResultSheet(options.ROLE, options.options_page, lambda study: len(study.options) > 1),
    ResultSheet(by_year.ROLE, by_year.by_year_page, lambda study: _by_module(study) or study.years[0].prices),
    ResultSheet(sensitivity.ROLE, sensitivity.sensitivity_page, _by_module),
    ResultSheet(road_use.ROLE, road_use.road_use_page, lambda study: study.scenarios),
    ResultSheet(concept.ROLE, concept.concept_page, lambda study: study.concept),
    ResultSheet(reductions.ROLE, reductions.reductions_page, lambda study: study.reductions),
    ResultSheet(materiality.ROLE, materiality.materiality_page),
    ResultSheet(ledger.ROLE, ledger.ledger_page),
    ResultSheet(factors.ROLE, factors.factors_page),
    ResultSheet(findings.ROLE, findings.findings_page),
    ResultSheet(by_row.ROLE, by_row.by_row_page),
)
HIDDEN = (by_row.ROLE, record.ROLE)
# The sheets that a new layout may rearrange, each with the number of top rows that it must leave in their places.
MOVABLE = {sheet.role: 0 for sheet in RESULT_SHEETS if sheet.role not in (by_scope.ROLE, *HIDDEN)}
MOVABLE[summary.ROLE] = summary.TOTAL_PLACE[0]


def result_sheets_of(study: Study) -> list[ResultSheet]:
    return [sheet for sheet in RESULT_SHEETS if sheet.wanted(study)]
