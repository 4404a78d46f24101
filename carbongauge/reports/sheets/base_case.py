"""The change against the base case and the target, by module and by source."""

from collections.abc import Mapping

from ...analysis.change import Against, Change
from ...analysis.study import Study
from ...model.terms import MODULE_NAMES
from ..life import about_base, doubts, verdict
from .ledger import ledger_sum
from .page import PageCell, SheetChart, SheetPage, change_style, column_range, text, tonnes_style
from .run import Run
from .summary import subtitle

ROLE = "Against base case"


def base_case_page(study: Study, run: Run) -> SheetPage:
    against = study.against
    assert against is not None
    page = SheetPage(ROLE, (38, 11, 11, 11, 12, 15, 17), one_page=True)
    style = tonnes_style(against.base.total)
    page.title("Against the base case (t CO2-e)", subtitle(study))
    page.paragraph(verdict(against), "warning" if against.met is False else "status")
    for doubt in doubts(study):
        page.paragraph(doubt, "warning")
    page.heading("By module")
    labels = {module: f"{module}  {MODULE_NAMES.get(module, '')}" for module in against.modules}
    sums = {
        label: ledger_sum(run, "Total", Module=module) for module, label in labels.items() if module in MODULE_NAMES
    }
    _table(page, "Module", {labels[module]: each for module, each in against.modules.items()}, against, style, sums)
    total = page.next_row - 1
    _row(page, "Of which upfront (A1 to A5)", against.upfront, style)
    _target(page, against, total, style)
    page.heading("By source")
    first, last = _table(page, "Source", against.sources, against, style, {})
    series = [column_range(first, last, column) for column in ((6,) if against.same_factors else (6, 7))]
    page.add()
    page.chart(
        SheetChart("bar", "Change from the base case", column_range(first, last, 1), series),
        7 + (last - first) * len(series),
    )
    page.paragraph(about_base(against))
    return page


def _table(
    page: SheetPage, heading: str, changes: Mapping[str, Change], against: Against, style: str, sums: Mapping[str, str]
) -> tuple[int, int]:
    first = page.header(heading, "Base case", "Now", "Change", "Change (%)", "By the project", "By the factor set") + 1
    for name, each in changes.items():
        _row(page, name, each, style, {"C": sums[name]} if name in sums else {})
    last = page.next_row - 1
    _row(page, "Total", against.whole, style, {column: f"SUM({column}{first}:{column}{last})" for column in "BC"})
    return first, last


def _row(page: SheetPage, name: str, each: Change, style: str, formulas: Mapping[str, str] | None = None) -> None:
    row, bold, formulas = page.next_row, "total " if name == "Total" else "", formulas or {}
    signed = bold + change_style(style)
    page.add(
        text(name, bold.strip() or "text"),
        PageCell(each.base, bold + style, formulas.get("B")),
        PageCell(each.now, bold + style, formulas.get("C")),
        PageCell(round(each.change, 6), signed, f"ROUND(C{row}-B{row},6)"),
        PageCell(
            round(each.share or 0.0, 9), f"{bold}percent change", f"IF(B{row}=0,0,ROUND((C{row}-B{row})/ABS(B{row}),9))"
        ),
        PageCell(round(each.by_project, 6), signed),
        PageCell(round(each.by_factor_set, 6), signed),
    )


def _target(page: SheetPage, against: Against, total: int, style: str) -> None:
    if against.target is None or against.percent is None:
        return
    page.heading("Against the target")
    formula = f"B{total}-ABS(B{total})*{against.percent:.15g}/100"
    row = page.add(text(f"Target: {against.percent:g}% below the base case"), PageCell(against.target, style, formula))
    gap = PageCell(against.whole.now - against.target, change_style(style), f"C{total}-B{row}")
    page.add(
        text(f"The total less the target: {'met' if against.met else 'not met'}", "total"),
        gap._replace(style=f"total {gap.style}"),
    )
