"""The reporting tables of TAGG Appendix B.

Every stage, activity and source has a fixed row, which is hidden while it has no lines. A formula that points at
one therefore still means the same thing after the next run.
"""

from collections.abc import Mapping, Sequence

from ...analysis.ledger import sum_scopes
from ...analysis.study import Study
from ...model import Scopes
from ...model.terms import ACTIVITIES, CATEGORIES, CONSTRUCTION, SCOPES, STAGES
from .ledger import scope_cells, total_cells
from .page import SheetPage, text, tonnes_style
from .run import Run
from .summary import subtitle

ROLE = "By scope"


def by_scope_page(study: Study, run: Run) -> SheetPage:
    page = SheetPage(ROLE, (44, 14, 14, 14, 14))
    page.title("Emissions by scope (t CO2-e)", subtitle(study))
    page.paragraph("The tables of TAGG Appendix B. Rows with nothing in them are hidden.")
    tally, style = study.tally, tonnes_style(study.tally.totals.total)

    def table(title: str, column: str, names: Sequence[str], sums: Mapping[str, Scopes], **only: str) -> None:
        _table(page, run, title, column, names, sums, style, only)

    table("All stages", "Stage", STAGES, tally.stages)
    for stage in STAGES:
        by_activity = tally.by(lambda place: place.activity, stage=stage)
        table(f"{stage}, by activity", "Activity", ACTIVITIES, by_activity, Stage=stage)
        by_source = tally.by(lambda place: place.category, stage=stage)
        table(f"{stage}, by source", "Source", CATEGORIES, by_source, Stage=stage)
        for activity in ACTIVITIES if stage == CONSTRUCTION else ():
            sums = tally.by(lambda place: place.category, stage=stage, activity=activity)
            table(f"{stage}: {activity}", "Source", CATEGORIES, sums, Stage=stage, Activity=activity)
    return page


def _table(
    page: SheetPage,
    run: Run,
    title: str,
    column: str,
    names: Sequence[str],
    sums: Mapping[str, Scopes],
    style: str,
    only: Mapping[str, str],
) -> None:
    if not sums:
        page.skip(len(names) + 3)
        return
    page.heading(title)
    head = page.header(column, *SCOPES, "Total")
    for name in names:
        if name in sums:
            page.add(text(name), *scope_cells(run, page.next_row, sums[name], style, **only, **{column: name}))
        else:
            page.skip()
    total = sum_scopes(sums.values())
    page.add(text("Total", "total"), *total_cells(head + 1, head + len(names), total, style))
