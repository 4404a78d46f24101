"""What the project could change, ranked by tonnes saved, and the practices that apply to it."""

from ...analysis.reductions import Reduction
from ...analysis.study import Study
from ...model import Cell, CellRange
from .ledger import ledger_sum, share_cell
from .page import PageCell, SheetChart, SheetPage, column_range, link, text, tonnes_style
from .run import Run
from .summary import subtitle

ROLE = "Reductions"
_TOTAL_ROW = 4  # under the title, the subtitle and a heading


def reductions_page(study: Study, run: Run) -> SheetPage:
    page = SheetPage(ROLE, (32, 11, 9, 21, 48, 52), landscape=True)
    found = study.reductions
    page.title("Reductions (t CO2-e)", subtitle(study))
    if found.ranked:
        _together(page, study, run)
        _ranking(page, study)
    else:
        page.paragraph("None of the measures that can be worked out would lower this project's total.", "plain")
    if found.not_worked_out:
        page.heading("Not worked out")
        for reason in found.not_worked_out:
            page.paragraph(reason, "plain")
    if found.practices:
        page.heading("Practices to consider")
        page.paragraph("Those of the ROADEO manual (World Bank, 2011) that bear on this project, with their sheets.")
        page.add(text("Practice", "head"), text("What it is", "head", 4), None, None, None, text("Conditions", "head"))
        for each in found.practices:
            name = text(f"{each.title} ({each.code})")
            page.add(name, text(each.what, span=4), None, None, None, text(each.conditions))
    return page


def _figures(page: SheetPage, study: Study, tonnes: float, look: str = "") -> tuple[PageCell, PageCell]:
    """A saving and its share of the total, for the next row."""
    share = share_cell(f"B{page.next_row}", f"$B${_TOTAL_ROW}", study.tally.share(tonnes), f"{look}percent")
    return PageCell(tonnes, look + tonnes_style(study.tally.totals.total)), share


def _together(page: SheetPage, study: Study, run: Run) -> None:
    combined, total = study.reductions.combined, study.tally.totals.total
    page.heading("All measures together")
    page.add(text("The total now"), PageCell(total, tonnes_style(total), ledger_sum(run, "Total")))
    saved = page.add(text("Saved, with no overlap", "total"), *_figures(page, study, combined.tonnes, "total "))
    page.add(
        text("The total would be"), PageCell(total - combined.tonnes, tonnes_style(total), f"B{_TOTAL_ROW}-B{saved}")
    )
    note = "Each measure acts on what the others leave. A haul goes by rail or is shortened, never both."
    if combined.with_renewables is not None:
        page.add(text("Saved with renewable power too"), *_figures(page, study, combined.with_renewables))
        note += " Renewable power comes last, and lowers only the figure beside the total."
    page.add(text(note, "note", 3))


def _ranking(page: SheetPage, study: Study) -> None:
    """Under the combined figure, with its chart beside that."""
    ranked = study.reductions.ranked
    page.rows += [()] * (_TOTAL_ROW + len(ranked) + 4 - page.next_row)
    place = CellRange(_TOTAL_ROW - 1, 4, page.next_row - 1, len(page.widths))
    page.heading("Each measure on its own")
    page.paragraph("The size of each step is an assumption. To try your own, change the inputs and calculate again.")
    numbers = ("Saves", "Share")
    head = page.mixed_header(("Measure", *numbers, "Go to", "What to change in the inputs", "Conditions"), numbers)
    for each in ranked:
        title = text(f"{each.title} (beside the total)" if each.beside else each.title)
        figures = _figures(page, study, each.tonnes)
        page.add(title, *figures, link(_first(study, each)), text(each.how), text(each.conditions))
    rows = head + 1, head + len(ranked)
    page.charts.append(
        (SheetChart("bar", "Saved by each measure", column_range(*rows, 1), [column_range(*rows, 2)]), place)
    )


def _first(study: Study, reduction: Reduction) -> str | None:
    """A new entry has no cell yet, so the link is to its sheet."""
    sheet = reduction.changes[0].sheet.name
    cell = reduction.cell or (Cell(sheet, 1, 1) if sheet in study.inputs.tables else None)
    return str(cell) if cell else None
