"""The records to date: against the estimate, by financial year and by month."""

from collections.abc import Mapping

from ...analysis.progress import Kinds, Progress
from ...analysis.study import Study
from ...model.months import month_name
from ..life import about_records
from .page import PageCell, SheetChart, SheetPage, cell_address, change_style, column_range, text, tonnes_style
from .run import Run
from .summary import subtitle

ROLE = "Progress"
_MOST_KINDS, _CHART_ROWS = 6, 14


def progress_page(study: Study, run: Run) -> SheetPage:
    progress = study.progress
    assert progress is not None
    kinds = list(progress.recorded)
    columns = {kind: [kind] for kind in kinds}
    if len(kinds) > _MOST_KINDS:
        columns = {kind: [kind] for kind in kinds[: _MOST_KINDS - 1]} | {"All others": kinds[_MOST_KINDS - 1 :]}
    page = SheetPage(ROLE, (18, *[11] * max(len(columns) + 3, 6)))
    style = tonnes_style(max(progress.totals.total, study.tally.totals.total))
    page.title("Records to date (t CO2-e)", subtitle(study))
    page.paragraph(about_records(study, progress), "status")
    estimate = _against_estimate(page, progress, style)
    page.heading("By financial year (July to June)")
    _periods(page, "Year", progress.years, columns, style, None)
    # The months come last, so that their number moves nothing else.
    first = page.next_row + 1 + _CHART_ROWS + 2
    last, running = first + len(progress.months) - 1, len(columns) + 3
    series = [column_range(first, last, column) for column in (running, running + 1)[: 2 if estimate.value else 1]]
    page.add()
    page.chart(
        SheetChart("line" if last > first else "column", "Running total", column_range(first, last, 1), series),
        _CHART_ROWS,
    )
    page.heading("By month")
    months = {month_name(month): each for month, each in progress.months.items()}
    _periods(page, "Month", months, columns, style, estimate if estimate.value else None)
    return page


def _against_estimate(page: SheetPage, progress: Progress, style: str) -> PageCell:
    """Gives a cell that repeats the whole estimate."""
    page.heading("Against the estimate")
    first = page.header("Kind", "Recorded", "Estimate", "Difference", "Share of estimate") + 1

    def add(name: str, recorded: PageCell, estimate: PageCell, amounts: tuple[float, float], bold: str = "") -> int:
        row, (done, foreseen) = page.next_row, amounts
        if not foreseen:
            return page.add(text(name, bold.strip() or "text"), recorded, text("No estimate", "muted", 3))
        gap = PageCell(done - foreseen, bold + change_style(style), f"B{row}-C{row}")
        share = PageCell(done / foreseen, f"{bold}percent", f"B{row}/C{row}")
        return page.add(text(name, bold.strip() or "text"), recorded, estimate, gap, share)

    for kind, recorded in progress.recorded.items():
        estimate = progress.estimate.get(kind, 0.0)
        add(kind, PageCell(recorded, style), PageCell(estimate, style), (recorded, estimate))
    sums = progress.totals.total, sum(progress.estimate.values())
    one, other = (
        PageCell(value, f"total {style}", f"SUM({column}{first}:{column}{page.next_row - 1})")
        for column, value in zip("BC", sums, strict=True)
    )
    row = add("Total", one, other, sums, "total ")
    page.paragraph("The estimate is what these records replace: the same kinds, in the same stage and activity.")
    return PageCell(sums[1], style, f"$C${row}")


def _periods(
    page: SheetPage,
    heading: str,
    periods: Mapping[str, Kinds],
    columns: Mapping[str, list[str]],
    style: str,
    estimate: PageCell | None,
) -> None:
    first = page.header(heading, *columns, "Total", "Running total", *(["Estimate"] if estimate else [])) + 1
    so_far, total = 0.0, len(columns) + 2
    for row, (name, kinds) in enumerate(periods.items(), first):
        amounts = [sum(kinds.get(kind, 0.0) for kind in members) for members in columns.values()]
        so_far += sum(amounts)
        cells = [PageCell(amount, style) for amount in amounts]
        page.add(
            text(name),
            *(cells if kinds else [text("No record", "warning", len(cells)), *[None] * (len(cells) - 1)]),
            PageCell(sum(amounts), style, f"SUM(B{row}:{cell_address(row, total - 1)})"),
            PageCell(so_far, style, f"SUM({cell_address(first, total)}:{cell_address(row, total)})"),
            estimate,
        )
