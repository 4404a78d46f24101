"""A study as JSON. Keys are a promise: add to them, but never rename or remove one."""

import json
from collections.abc import Iterable
from typing import Any

from ..analysis.ledger import COUNTED, LedgerLine
from ..analysis.reductions import Reductions
from ..analysis.schedule import ScheduleCoverage
from ..analysis.size import tonnes_per
from ..analysis.study import Study
from ..analysis.tally import OptionTotals
from ..analysis.timeline import valuation
from ..model import Finding
from ..model.sheets import schedule
from ..model.sheets.project import OPENING_YEAR, PROJECT_ID, REGION, REVISION
from ..model.version import JSON_FORMAT, VERSION
from .life_document import life_document, upfront_intensities

Document = dict[str, Any]


def json_text(document: object) -> str:
    """ASCII, so that no console or code page can spoil it."""
    return json.dumps(document, allow_nan=False) + "\n"


def stage_key(stage: str) -> str:
    return stage.lower().replace(" ", "_")


def findings_document(findings: Iterable[Finding]) -> list[Document]:
    return [
        {"level": each.level, "code": each.code, "cell": each.cell, "message": each.message, "tonnes": each.tonnes}
        for each in findings
    ]


def tally_document(tally: OptionTotals) -> Document:
    return {
        "totals": tally.totals.as_dict(),
        "upfront": tally.upfront.as_dict(),
        "stages": {stage_key(stage): scopes.as_dict() for stage, scopes in tally.stages.items()},
        "modules": {module: scopes.as_dict() for module, scopes in tally.modules.items()},
        "excluded": tally.excluded.as_dict(),
        "uncertainty": dict(zip(("low", "high"), tally.range, strict=True)),
    }


def line_document(line: LedgerLine, option: str) -> Document:
    flow, origin = line.flow, line.flow.origin
    return {
        "cell": str(origin.cell),
        "stage": stage_key(origin.stage),
        "activity": origin.activity,
        "item": flow.factor.item,
        "quantity": flow.quantity,
        "unit": flow.factor.unit,
        "module": flow.module,
        **line.scopes.as_dict(),
        "status": line.status_in(option),
        "option": origin.option,
        "entered_as": origin.item,
        "source": flow.category,
        "first_year": flow.origin.years[0],
        "last_year": flow.origin.years[1],
        "data_quality": line.quality,
        "factor_source": flow.factor.source,
    }


def study_document(study: Study, findings: Iterable[Finding]) -> Document:
    tally, size, project = study.tally, study.size, study.project
    lines = [line_document(line, tally.option) for line in study.ledger]
    total, sensitivity = tally.totals.total, study.sensitivity
    return {
        "format": JSON_FORMAT,
        "version": VERSION,
        "project": project_document(study),
        "factor_set": study.factor_set.name,
        "factor_set_hash": study.factor_set.hash,
        "inherited_share": study.inherited,
        "selected_option": tally.option or None,
        "boundary": study.boundary,
        **tally_document(tally),
        "intensity": {
            "per_m2": tonnes_per(total, size.m2),
            "per_km": tonnes_per(total, size.km),
            "per_lane_km": tonnes_per(total, size.lane_km),
            "pavement_per_lane_km": tonnes_per(tally.pavement, size.lane_km),
            "per_million": tonnes_per(total, size.millions),
            **upfront_intensities(tally.upfront.total, size),
        },
        **life_document(study),
        "beside": {aside.key: aside.value for aside in study.asides},
        "data_levels": tally.data_levels,
        "sensitivity": {"low": sensitivity.low, "central": sensitivity.central, "high": sensitivity.high},
        "years": [{"year": year.year, "total": year.total} for year in study.years],
        "carbon_value": valuation(study.years) if project.number(OPENING_YEAR) else None,
        "options": {name: tally_document(each) for name, each in study.options.items()},
        "road_use": _road_use(study),
        "road_use_period": [
            {"scenario": each.name, "total": each.total, "change": each.change, "repaid_in": each.repaid_in}
            for each in study.scenarios
        ],
        "concept": {each.symbol: each.value for each in study.concept.quantities} if study.concept else {},
        "reductions": _reductions(study.reductions),
        "schedule": _schedule(study.schedule) if study.schedule else None,
        "checklist": [
            {
                "item": each.item,
                "answer": each.answer or None,
                "worked_out": each.worked_out or None,
                "total": each.tonnes,
                "share": each.share,
                "left_out": each.left_out,
            }
            for each in study.checklist
        ],
        "lines": [line for line in lines if line["status"] == COUNTED],
        "other_lines": [line for line in lines if line["status"] != COUNTED],
        "findings": findings_document(findings),
    }


def project_document(study: Study) -> Document:
    project = study.project
    return {
        "name": study.name,
        "id": project.text(PROJECT_ID) or None,
        "revision": project.text(REVISION) or None,
        "region": project.text(REGION),
        "assessment_period": study.period,
        "stage": study.stage or None,
        "extra": dict(project.extra),
    }


def _schedule(found: ScheduleCoverage) -> Document:
    return {
        "shares": {status: share._asdict() for status, share in found.shares.items()},
        "lines": [
            {
                "cell": str(line.row.cell(schedule.QUANTITY)),
                **{column.name.lower(): line.row.values.get(column.name) for column in schedule.SOURCE},
                "status": line.status,
                "kind": line.kind,
                "item": line.item,
                "mass": line.mass,
                "total": line.total,
                "needs": line.needs or None,
            }
            for line in found.lines
        ],
    }


def _reductions(found: Reductions) -> Document:
    combined = found.combined
    return {
        "measures": [
            {
                "measure": each.key,
                "title": each.title,
                "saving": each.tonnes,
                "share": each.share,
                "beside": each.beside,
                "unpublished": each.unpublished,
                "cell": str(each.cell) if each.cell else None,
                "change": each.how,
                "conditions": each.conditions,
            }
            for each in found.ranked
        ],
        "combined": {"saving": combined.tonnes, "share": combined.share, "with_renewables": combined.with_renewables},
        "not_worked_out": list(found.not_worked_out),
        "practices": [each.code for each in found.practices],
    }


def _road_use(study: Study) -> list[Document]:
    """In the order of the Traffic sheet's scenarios, then by year."""
    order = study.traffic.scenarios if study.traffic else ()
    return [
        {"scenario": scenario.name, "year": year, "total": tonnes}
        for scenario in sorted(study.scenarios, key=lambda scenario: order.index(scenario.name))
        for year, tonnes in scenario.modelled.items()
    ]
