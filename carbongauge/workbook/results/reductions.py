"""What the project could change, ranked by tonnes saved, and the practices that apply to it."""

from ...analysis.reductions import Reduction
from ...analysis.study import Study
from ...model.finding import Cell
from .ledger import ledger_sum
from .page import Chart, Page, Shown, down, link, text, tonnes_style
from .run import Run
from .summary import subtitle

ROLE = "Reductions"


def reductions_page(study: Study, run: Run) -> Page:
    page = Page(ROLE, (32, 11, 9, 21, 46, 46), landscape=True)
    found = study.reductions
    page.title("Reductions (t CO2-e)", subtitle(study))
    if found.ranked:
        _ranking(page, study, run)
    else:
        page.paragraph("None of the measures that can be worked out would lower this project's total.", "plain")
    if found.not_worked_out:
        page.heading("Not worked out")
        for reason in found.not_worked_out:
            page.paragraph(reason, "plain")
    if found.practices:
        if found.ranked:
            page.breaks.append(len(page.rows))
        page.heading("Practices to consider")
        page.paragraph("Those of the ROADEO manual (World Bank, 2011) that bear on this project, with their sheets.")
        page.add(text("Practice", "head"), text("What it is", "head", 4), None, None, None, text("Conditions", "head"))
        for each in found.practices:
            name = text(f"{each.title} ({each.code})")
            page.add(name, text(each.what, span=4), None, None, None, text(each.conditions))
    return page


def _ranking(page: Page, study: Study, run: Run) -> None:
    found, total = study.reductions, study.tally.totals.total
    style = tonnes_style(total)
    page.heading("Each measure on its own")
    numbers = text("Saves", "head right"), text("Share", "head right")
    words = (text(name, "head") for name in ("Go to", "What to change in the inputs", "Conditions"))
    head = page.add(text("Measure", "head"), *numbers, *words)
    last = head + len(found.ranked)
    now = f"$B${last + 2}"

    def figures(tonnes: float, look: str = "") -> tuple[Shown, Shown]:
        share = Shown(study.tally.share(tonnes), f"{look}percent", f"IF({now}=0,0,B{page.next_row}/{now})")
        return Shown(tonnes, look + style), share

    for each in found.ranked:
        title = f"{each.title} (beside the total)" if each.beside else each.title
        page.add(text(title), *figures(each.tonnes), link(_first(study, each)), text(each.how), text(each.conditions))
    page.heading("All together")
    page.add(text("The total now"), Shown(total, style, ledger_sum(run, "Total")))
    saved = page.add(text("Saved, counting no overlap twice", "total"), *figures(found.combined.tonnes, "total "))
    page.add(text("The total would be"), Shown(total - found.combined.tonnes, style, f"{now}-B{saved}"))
    if found.combined.with_renewables is not None:
        page.add(text("Saved with renewable power too"), *figures(found.combined.with_renewables))
    page.paragraph(
        "Together, each measure acts on what the others leave, and a haul goes by rail or is shortened, never both. "
        "Renewable power comes last, and lowers only the figure beside the total. The size of each step is an "
        "assumption: enter your own and calculate again."
    )
    rows = head + 1, last
    page.chart(Chart("bar", "Saved by each measure", down(*rows, 1), [down(*rows, 2)]), 5 + len(found.ranked))


def _first(study: Study, reduction: Reduction) -> str | None:
    """A new entry has no cell yet, so the link is to its sheet."""
    sheet = reduction.changes[0].sheet
    cell = reduction.cell or (Cell(sheet, 1, 1) if sheet in study.inputs.tables else None)
    return str(cell) if cell else None
