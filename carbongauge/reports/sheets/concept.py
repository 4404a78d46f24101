"""The concept estimate: emissions by works component, and every number behind them."""

from collections.abc import Sequence
from itertools import groupby

from ...analysis.components import COLUMNS, by_component
from ...analysis.ledger import COUNTED
from ...analysis.study import Study
from ...methods.concept.result import GENERATORS, ConceptEstimate, ConceptQuantity
from ...methods.details import ConceptComponent
from ...model.sheets.concept import OVERRIDES, RATES
from ...model.units import display_unit
from ...model.wording import format_tonnes
from .page import PageCell, SheetChart, SheetPage, cell_address, column_range, link, text, tonnes_style
from .run import Run
from .summary import subtitle

ROLE = "Concept estimate"
_LINK_SPAN, _WORKING_SPAN = 2, 4


def concept_page(study: Study, run: Run) -> SheetPage:
    page = SheetPage(ROLE, (54, *[14] * len(COLUMNS)), landscape=True)
    page.title("Concept estimate (t CO2-e)", subtitle(study))
    if estimate := study.concept:
        page.paragraph(f"{estimate.description}, by the World Bank's ROADEO method (2011). Construction only.", "plain")
        _components(page, study)
        page.heading("Limits")
        for limit in estimate.limits:
            page.paragraph(limit, "plain")
        _classes(page, estimate)
        page.heading("Quantities, distances and densities")
        page.paragraph(f"To change a suggested value, enter your own on {OVERRIDES.name}.")
        _quantities(page, [each for each in estimate.quantities if not each.is_rate])
        if rates := [each for each in estimate.quantities if each.is_rate]:
            page.heading("Rates of materials and diesel")
            page.paragraph(f"To change a suggested rate, enter your own on {RATES.name}.")
            _quantities(page, rates)
    return page


def _components(page: SheetPage, study: Study) -> None:
    components = by_component(study.tally)
    total = COLUMNS.index("Total")
    sums = [sum(column) for column in zip(*components.values(), strict=True)]
    if components:
        style = tonnes_style(sums[total])
        head = page.header("Works component", *COLUMNS)
        for row, (name, values) in enumerate(components.items(), head + 1):
            cells = [PageCell(value, style) for value in values]
            cells[total] = PageCell(
                values[total], f"total {style}", f"SUM({cell_address(row, 2)}:{cell_address(row, total + 1)})"
            )
            page.add(text(name), *cells)
        first, last = head + 1, page.next_row - 1
        formulas = (
            f"SUM({cell_address(first, column)}:{cell_address(last, column)})" for column in range(2, len(COLUMNS) + 2)
        )
        page.add(
            text("Total", "total"), *(PageCell(t, f"total {style}", f) for t, f in zip(sums, formulas, strict=True))
        )
        series = [column_range(first, last, column + 2) for column in range(len(GENERATORS)) if sums[column]]
        if series:
            page.add()
            page.chart(SheetChart("stacked bar", "By works component", column_range(first, last, 1), series), 11)
    else:
        page.paragraph("Nothing in the concept estimate is counted.", "plain")
    if left_out := [line for line in study.tally.lines if line.flow.get(ConceptComponent) and line.status != COUNTED]:
        amount = format_tonnes(sum(line.total for line in left_out))
        page.paragraph(f"Another {amount} is excluded, not assessed or replaced by known usage. The Ledger lists it.")


def _classes(page: SheetPage, estimate: ConceptEstimate) -> None:
    if estimate.classes:
        page.heading("Classes for the pavement catalogue")
    for each in estimate.classes:
        working = text(f"{each.working} ({each.source})", "text", _LINK_SPAN + _WORKING_SPAN)
        page.add(text(each.name), text(each.value, span=2), None, working)


def _quantities(page: SheetPage, quantities: Sequence[ConceptQuantity]) -> None:
    page.add(
        text("Item", "head"),
        text("Suggested", "head right"),
        text("Used", "head right"),
        text("Your entry", "head", _LINK_SPAN),
        None,
        text("Working and source", "head", _WORKING_SPAN),
    )
    for group, members in groupby(quantities, lambda each: each.group):
        page.add(text(group, "total", len(page.widths)))
        for each in members:
            entered = each.overridden or each.suggested is None
            working = f"{each.working} ({each.source})" if each.working else each.source
            page.add(
                text(f"{each.name}{_symbol(each)}, {display_unit(each.unit)}"),
                text("None", "muted right") if each.suggested is None else _number(each.suggested),
                _number(each.value, "total " if each.overridden else ""),
                link(str(each.cell))._replace(span=_LINK_SPAN) if entered else text("", span=_LINK_SPAN),
                None,
                text(each.data_source if each.suggested is None else working, "text", _WORKING_SPAN),
            )


def _symbol(quantity: ConceptQuantity) -> str:
    """Only the short symbols appear in the rules, so only they are shown."""
    return f" ({quantity.symbol})" if quantity.symbol.isalnum() else ""


def _number(value: float, emphasis: str = "") -> PageCell:
    return PageCell(value, emphasis + ("tonnes" if value >= 1000 else "number"))
