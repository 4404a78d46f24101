"""The JSON of a base case, of records and of materials. Keys are a promise."""

from typing import Any

from ..analysis.base_case import FACTOR_SET, FROZEN_ON, HASH, WORKBOOK
from ..analysis.change import Change
from ..analysis.progress import Progress
from ..analysis.size import RoadSize, tonnes_per
from ..analysis.study import Study
from ..model.sheets.project import PROJECT_NAME, PROJECT_STAGE
from .life import doubts

_FACTS = {
    "name": PROJECT_NAME.name,
    "stage": PROJECT_STAGE.name,
    "workbook": WORKBOOK,
    "date": FROZEN_ON,
    "factor_set": FACTOR_SET,
    "hash": HASH,
}


def life_document(study: Study) -> dict[str, Any]:
    progress = study.progress
    return {
        "base_case": base_case_document(study),
        "to_date": study.to_date.as_dict(),
        "progress": progress and _progress(progress),
        "materials": [
            {
                "stage": each.stage.lower().replace(" ", "_"),
                "kind": each.name,
                "mass": each.mass,
                "recycled": each.recycled if each.stated else None,
                "share_unknown": each.unknown,
                "not_weighed": each.unweighed,
            }
            for each in study.materials
        ],
    }


def upfront_intensities(upfront: float, size: RoadSize) -> dict[str, float | None]:
    return {
        "upfront_per_lane_km": tonnes_per(upfront, size.lane_km),
        "upfront_per_million": tonnes_per(upfront, size.millions),
    }


def base_case_document(study: Study) -> dict[str, Any] | None:
    if not (against := study.against):
        return None
    return {
        **_change(against.whole),
        "target": against.target,
        "met": against.met,
        "target_percent": against.percent,
        "comparable": not doubts(study),
        **{name: against.base.facts.get(label) for name, label in _FACTS.items()},
        "upfront": _change(against.upfront),
        "modules": {name: _change(each) for name, each in against.modules.items()},
        "sources": {name: _change(each) for name, each in against.sources.items()},
    }


def _change(each: Change) -> dict[str, float]:
    return {
        "total": each.base,
        "change": each.change,
        "by_project": each.by_project,
        "by_factor_set": each.by_factor_set,
    }


def _progress(progress: Progress) -> dict[str, Any]:
    return {
        "kinds": {
            kind: {"total": total, "estimate": progress.estimate.get(kind)} for kind, total in progress.recorded.items()
        },
        "months": {month: sum(kinds.values()) if kinds else None for month, kinds in progress.months.items()},
        "financial_years": {year.removeprefix("FY "): sum(kinds.values()) for year, kinds in progress.years.items()},
    }
