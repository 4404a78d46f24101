"""Puts a study's result sheets into a workbook."""

from collections.abc import Callable, Iterable
from datetime import date
from pathlib import Path

from ...analysis.study import Study
from ...model import Finding
from ...reading import InputGrids
from ...xlsx.archive import Package, Sheet
from ...xlsx.graft import graft
from ...xlsx.plan import plan_results
from ...xlsx.save import replacing
from . import record
from .pages import result_sheets_of
from .render import render
from .run import Run


def write_results(
    package: Package,
    grids: InputGrids,
    study: Study,
    findings: Iterable[Finding],
    destination: Path,
    edited: Callable[[], set[Sheet]],
) -> list[Finding]:
    """`findings` are shown with the study's own. Gives what there is to say about the old result sheets."""
    sheets = result_sheets_of(study)
    plan = plan_results(package, [*(sheet.role for sheet in sheets), record.ROLE], edited())
    run = Run(date.today().isoformat(), (*findings, *plan.findings), plan.names)
    pages = [sheet.build(study, run) for sheet in sheets]
    is_copy = not (destination.exists() and destination.samefile(package.path))
    pages.append(record.record_page(grids, run, study.factor_set.name, study.factor_set.hash, is_copy=is_copy))
    frames, rows = render(pages, plan.names, date1904=package.date1904)
    with replacing(destination, source=package) as out:
        graft(package, plan, frames, rows, out)
    return plan.findings
