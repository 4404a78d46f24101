"""The tonnes of each kind of material, and the recycled tonnes."""

from collections.abc import Sequence
from itertools import groupby

from ...analysis.study import Study
from ..life import MATERIALS_NOTE, items_in
from .page import PageCell, SheetPage, text, tonnes_style
from .run import Run
from .summary import subtitle

ROLE = "Materials"


def materials_page(study: Study, run: Run) -> SheetPage:
    page = SheetPage(ROLE, (24, 12, 12, 12, 23, 48), landscape=True)
    style = tonnes_style(sum(each.mass for each in study.materials))
    page.title("Materials (tonnes)", subtitle(study))
    figures = ("Mass", "Recycled", "Not recycled", "Mass of unknown share")
    page.mixed_header(("Material", *figures, "Largest items"), figures)
    for stage, members in groupby(study.materials, lambda each: each.stage):
        materials, first = list(members), page.next_row
        amounts = [(each.mass, each.recycled, each.stated - each.recycled, each.unknown) for each in materials]
        for each, row in zip(materials, amounts, strict=True):
            page.add(text(each.name), *_cells(row, style, is_stated=bool(each.stated)), text(items_in(each)))
        sums = [sum(column) for column in zip(*amounts, strict=True)]
        cells = _cells(sums, f"total {style}", is_stated=any(each.stated for each in materials))
        totals = (
            cell._replace(formula=f"SUM({column}{first}:{column}{page.next_row - 1})")
            if isinstance(cell.value, float)
            else cell
            for cell, column in zip(cells, "BCDE", strict=True)
        )
        page.add(text(f"All {stage.lower()}", "total"), *totals, PageCell(None, "total"))
    page.paragraph(MATERIALS_NOTE)
    return page


def _cells(amounts: Sequence[float], style: str, *, is_stated: bool) -> list[PageCell]:
    unknown = text("Unknown", style if style.startswith("total") else "muted right")
    return [
        PageCell(amount, style) if is_stated or place in (0, 3) else unknown for place, amount in enumerate(amounts)
    ]
