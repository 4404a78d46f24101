"""The emission factors that the ledger uses, and where each comes from."""

from ...analysis.study import Study
from ...factors.conversions import published_per_unit
from ...model.terms import SCOPES
from ...model.units import display_unit
from .page import PageCell, SheetPage, link, text
from .run import Run

ROLE = "Factors used"


def factors_page(study: Study, run: Run) -> SheetPage:
    page = SheetPage(ROLE, (34, 9, 12, 12, 12, 12, 14, 17, 44, 36, 18), landscape=True)
    factor_set = study.factor_set
    page.title("Factors used", f"t CO2-e for one unit. Factor set {factor_set.name}, content hash {factor_set.hash}.")
    figures = (*SCOPES, "Published total")
    names = ("Item", "Unit", *figures, "From", "Data level", "Source", "Note", "Own factor in")
    head = page.mixed_header(names, figures)
    for factor in study.factors:
        page.add(
            text(factor.item),
            text(display_unit(factor.unit)),
            *(PageCell(scope, "factor") for scope in factor.scopes[:2]),
            text("Not published", "muted right") if factor.lacks_scope3 else PageCell(factor.scopes[2], "factor"),
            PageCell(published_per_unit(factor), "factor"),
            text(", ".join(dict.fromkeys(filter(None, factor.origins))), "warning" if factor.own_cell else "text"),
            text(factor.level),
            text(factor.source),
            text(factor.note),
            link(factor.own_cell and str(factor.own_cell)),
        )
    page.close_table(head)
    page.add()
    page.heading("Credits")
    for member in factor_set.lineage:
        page.paragraph(f"{member.name}: {member.credit or member.title}")
    return page
