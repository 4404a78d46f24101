"""A concept estimate: its emissions by works component, and every number behind them."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby

from ..analysis.ledger import COUNTED, LedgerLine, sum_by_key, sum_scopes
from ..analysis.study import Study
from ..methods.concept.result import GENERATORS, ConceptEstimate, ConceptQuantity, generator_of
from ..methods.details import ConceptComponent
from ..model.sums import stable_sum
from ..model.units import display_unit
from ..model.wording import format_tonnes
from .rounding import AMOUNT, tonnes_format
from .table import Column, Muted, Table, scope_columns


def about_concept(estimate: ConceptEstimate) -> str:
    return f"{estimate.description}, by the World Bank's ROADEO method (2011). It covers construction only."


def by_component(study: Study) -> Table:
    """It has no rows if nothing in the estimate is counted."""
    components: dict[str, list[LedgerLine]] = defaultdict(list)
    for line in study.tally.counted:
        if component := line.flow.get(ConceptComponent):
            components[component.name].append(line)
    counted = [line for lines in components.values() for line in lines]
    tonnes = tonnes_format(stable_sum(line.total for line in counted))
    *scopes, total = scope_columns(tonnes)
    columns = [*(Column(name, name, tonnes, adds_up=True) for name in GENERATORS), total, *scopes]
    table = Table("components", "Emissions by works component (t CO2-e)", "Works component", columns, _left_out(study))
    for name, lines in components.items():
        table.add(name, name, *_values(lines))
    if counted:
        table.add_total(*_values(counted))
    return table


def _values(lines: Sequence[LedgerLine]) -> list[float]:
    by_generator = sum_by_key((generator_of(line.flow), line.total) for line in lines)
    scopes = sum_scopes(line.scopes for line in lines)
    return [*(by_generator.get(name, 0.0) for name in GENERATORS), scopes.total, *scopes]


def _left_out(study: Study) -> str:
    tonnes = [line.total for line in study.tally.lines if line.flow.get(ConceptComponent) and line.status != COUNTED]
    if not tonnes:
        return ""
    amount = format_tonnes(stable_sum(tonnes))
    return f"Another {amount} is excluded, not assessed or replaced by known usage. The Ledger lists it."


def design_classes(estimate: ConceptEstimate) -> Table:
    columns = [Column("value", "Class"), Column("working", "Working and source")]
    table = Table("concept-classes", "Classes for the pavement catalogue", "Item", columns)
    for design_class in estimate.classes:
        working = f"{design_class.working} ({design_class.source})"
        table.add(design_class.name, design_class.name, design_class.value, working)
    return table


def concept_quantities(estimate: ConceptEstimate) -> Table:
    quantities = [quantity for quantity in estimate.quantities if not quantity.is_rate]
    return _quantity_table("concept-quantities", "Quantities, distances and densities of the estimate", quantities)


def concept_rates(estimate: ConceptEstimate) -> Table:
    rates = [quantity for quantity in estimate.quantities if quantity.is_rate]
    return _quantity_table("concept-rates", "Rates of materials and diesel in the estimate", rates)


def _quantity_table(table_id: str, title: str, quantities: Sequence[ConceptQuantity]) -> Table:
    columns = [
        Column("suggested", "Suggested", AMOUNT),
        Column("used", "Used", AMOUNT),
        Column("cell", "Entered in"),
        Column("working", "Working and source"),
    ]
    table = Table(table_id, title, "Item", columns)
    for group, members in groupby(quantities, lambda quantity: quantity.group):
        table.add_group(group)
        for quantity in members:
            _add_quantity(table, quantity)
    return table


def _add_quantity(table: Table, quantity: ConceptQuantity) -> None:
    # Only the short symbols appear in the workings, so only they are shown.
    symbol = f" ({quantity.symbol})" if quantity.symbol.isalnum() else ""
    label = f"{quantity.name}{symbol}, {display_unit(quantity.unit)}"
    if quantity.suggested is None:
        table.add(quantity.symbol, label, Muted("None"), quantity.value, quantity.cell, quantity.data_source)
        return
    working = f"{quantity.working} ({quantity.source})" if quantity.working else quantity.source
    cell = quantity.cell if quantity.overridden else None
    table.add(quantity.symbol, label, quantity.suggested, quantity.value, cell, working)
