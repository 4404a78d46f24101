"""Results by life-cycle module, the pavement alone, and the data that they rest on (NTRO 2025, section 5.1.1)."""

from collections.abc import Mapping

from ...analysis.ledger import BESIDE
from ...analysis.study import Study
from ...model.terms import MODULE_NAMES, MODULES_BESIDE, SCOPES
from .ledger import scope_cells, share_cell, total_cells
from .page import PageCell, SheetChart, SheetPage, column_range, text, tonnes_style
from .run import Run
from .summary import subtitle

ROLE = "Modules"


def modules_page(study: Study, run: Run) -> SheetPage:
    page = SheetPage(ROLE, (50, 13, 13, 13, 13, 9), one_page=True)
    tally, style = study.tally, tonnes_style(study.tally.totals.total)
    page.title("Life-cycle modules (t CO2-e)", subtitle(study))
    page.paragraph(f"Declared boundary: {study.boundary}.", "status")
    head = page.header("Module", *SCOPES, "Total", "Share")
    inside = [module for module in MODULE_NAMES if module not in MODULES_BESIDE]
    first, last = head + 1, head + len(inside)
    total = f"$E${last + 1}"
    for module in inside:
        row, scopes = page.next_row, tally.modules[module]
        cells = scope_cells(run, row, scopes, style, Module=module)
        page.add(_label(study, module), *cells, share_cell(f"E{row}", total, tally.share(scopes.total)))
    page.add(text("Total", "total"), *total_cells(first, last, tally.totals, style), PageCell(None, "total"))
    page.heading("Beside the total")
    for module in MODULES_BESIDE:
        cells = scope_cells(run, page.next_row, tally.modules[module], style, BESIDE, Module=module)
        page.add(_label(study, module), *cells, PageCell(None))
    if tally.totals.total:
        series = [column_range(first, last, column) for column in (2, 3, 4)]
        page.chart(SheetChart("stacked bar", "By module", column_range(first, last, 1), series), 13)
    _pavement(page, study, style)
    _shares(page, study, "Emission factors, by level of the data hierarchy", tally.data_levels, total)
    _shares(page, study, "Quantities, by data quality", tally.qualities, total)
    return page


def _label(study: Study, module: str) -> PageCell:
    label = f"{module}  {MODULE_NAMES[module]}"
    return text(label) if module in study.modules_assessed else text(f"{label} (not assessed)", "muted")


def _pavement(page: SheetPage, study: Study, style: str) -> None:
    page.heading("The pavement alone")
    row = page.add(
        text("Structural layers, their haulage, plant, maintenance and removal", span=4),
        None,
        None,
        None,
        PageCell(study.tally.pavement, style),
        PageCell(None),
    )
    label = text(f"For one lane-km over {study.period} years", "total", 4)
    if lane_km := study.size.lane_km:
        value = PageCell(study.tally.pavement / lane_km, "total amount", f"E{row}/{lane_km:.15g}")
        page.add(label, None, None, None, value, PageCell(None, "total"))
    else:
        page.paragraph("Enter the road length and lanes on the Project sheet for the figure per lane-km.", "plain")
    page.paragraph(
        "Without earthworks, paths, kerbs, drainage, structures, furniture, lighting or signals (NTRO 1.2.2)."
    )


def _shares(page: SheetPage, study: Study, title: str, tonnes: Mapping[str, float], total: str) -> None:
    page.heading(title)
    style = tonnes_style(study.tally.totals.total)
    for name, amount in tonnes.items():
        share = share_cell(f"E{page.next_row}", total, study.tally.share(amount))
        page.add(text(name, span=4), None, None, None, PageCell(amount, style), share)
