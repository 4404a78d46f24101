"""The sheets that follow a project's life: its base case, its records and its materials."""

from functools import partial

from ...analysis.study import Study
from ...results import changes, records
from ...results.table import Table, TableRow
from . import roles
from .ledger import sum_of_row
from .page import SheetPage, TablePlace
from .run import Run
from .summary import subtitle
from .tables import Formula, add_table, chart_of, running_total, sum_across

_CHANGE_FORMULAS: dict[str, Formula] = {
    "change": "ROUND({now}-{base},6)",
    "share": "IF({base}=0,0,ROUND(({now}-{base})/ABS({base}),9))",
}


def base_case_page(study: Study, run: Run) -> SheetPage:
    against = study.against_base_case
    assert against is not None
    page = SheetPage(roles.BASE_CASE, (38, 11, 11, 11, 14, 15, 17), one_page=True)
    page.title("Against the base case (t CO2-e)", subtitle(study))
    page.paragraph(changes.verdict(against), "warning" if against.met is False else "status")
    for doubt in changes.doubts_about_base_case(study):
        page.paragraph(doubt, "warning")
    add_table(page, changes.base_case_by_module(against), _CHANGE_FORMULAS | {"now": partial(sum_of_row, run, "Total")})
    if against.target is not None:
        add_table(page, changes.against_target(against))
    sources = changes.base_case_by_source(against)
    place = add_table(page, sources, _CHANGE_FORMULAS)
    drawn = ["project"] if against.same_factors else ["project", "factor_set"]
    chart = chart_of("bar", "Change from the base case", place, sources.items, drawn)
    page.draw(chart, page.room_for_chart(7 + len(sources.items) * len(drawn)))
    page.paragraph(changes.about_base_case(against))
    return page


def progress_page(study: Study, run: Run) -> SheetPage:
    """The months come last, so that their number moves nothing else."""
    progress = study.progress
    assert progress is not None
    months = records.records_by_month(study, progress)
    page = SheetPage(roles.PROGRESS, (18, *[11] * max(len(months.columns), 6)))
    page.title("Records to date (t CO2-e)", subtitle(study))
    page.paragraph(records.about_records(study, progress), "status")
    _add_against_estimate(page, records.records_against_estimate(study, progress))
    _add_periods(page, records.records_by_year(study, progress))
    room = page.room_for_chart()
    place = _add_periods(page, months)
    drawn = [name for name in ("running", "estimate") if name in place.columns]
    page.draw(chart_of("line" if len(months.rows) > 1 else "column", "Running total", place, months.rows, drawn), room)
    return page


def _add_against_estimate(page: SheetPage, table: Table) -> None:
    def difference(row: TableRow) -> str:
        """A row with no estimate has a word in that cell, which cannot be subtracted."""
        return "{recorded}" if table.number(row.id, "estimate") is None else "{recorded}-{estimate}"

    add_table(page, table, {"difference": difference, "share": "{recorded}/{estimate}"})


def _add_periods(page: SheetPage, table: Table) -> TablePlace:
    first_kind, last_kind = table.columns[0], table.columns[table.index_of("total") - 1]
    total = sum_across(first_kind.id, last_kind.id)
    return add_table(page, table, {"total": total, "running": running_total(table)})


def materials_page(study: Study, run: Run) -> SheetPage:
    page = SheetPage(roles.MATERIALS, (24, 12, 12, 12, 23, 48), landscape=True)
    page.title("Materials (tonnes)", subtitle(study))
    add_table(page, records.materials(study))
    return page
