"""Makes the origin of an input row, and the flows that come from it."""

from collections.abc import Iterable, Iterator

from ..model import Extent, Factor, Field, Flow, Origin, Row, col, terms
from ..model.sums import stable_sum
from .context import Context, conversion

_MODULE_OF_STAGE = {terms.DESIGN: "A0", terms.OPERATION: "B6", terms.MAINTENANCE: "B2-B4", terms.END_OF_LIFE: "C1-C4"}
_NO_EXTENT = Extent()


def module_of(stage: str, category: str) -> str:
    """The life-cycle module that a kind of source falls in."""
    if stage != terms.CONSTRUCTION:
        return _MODULE_OF_STAGE[stage]
    return "A1-A3" if category in terms.MATERIALS else "A4" if category == terms.TRANSPORT else "A5"


def origin_of(
    context: Context,
    row: Row,
    item: str,
    unit: str,
    stage: str,
    activity: str,
    *,
    amount: Field = col.QUANTITY,
    year: int = 0,
    question: str = "",
    pavement: bool = False,
    extent: Extent = _NO_EXTENT,
) -> Origin:
    """Unless its `year` is known, a row spreads over the years of its stage."""
    last = year or (context.period if stage in (terms.OPERATION, terms.MAINTENANCE, terms.END_OF_LIFE) else 0)
    years = (last if year or stage == terms.END_OF_LIFE else min(1, last), last)
    cell, quantity = row.cell(amount), row.number(amount) or 0.0
    option = next(iter(context.options_of(row)), "") if context.options else ""
    return Origin(row, cell, item, quantity, unit, stage, activity, years, option, question, pavement, extent)


def flow_of(
    origin: Origin,
    factor: Factor,
    unit: str,
    scale: float = 1.0,
    working: str = "",
    *,
    rate: float = 1.0,
    table: str = "",
    default: bool = False,
    offsite: bool = False,
    category: str = "",
    module: str = "",
    details: tuple[object, ...] = (),
) -> Flow:
    """The origin's quantity x `rate` x `scale`, which makes `unit`s, converted to the unit of the factor.

    A blank category or module follows from the factor and the stage.
    """
    if unit != factor.unit:
        step = conversion(unit, factor.unit, factor.item, factor.own_cell or origin.cell, factor)
        scale, working = scale * step.scale, join_working(working, step.working)
    category = category or terms.CATEGORY_OF_KIND[factor.kind]
    module, amount = module or module_of(origin.stage, category), (origin.quantity, origin.unit, rate, scale)
    return Flow(origin, factor, *amount, category, module, working, table, default, offsite, details)


def in_each_option(context: Context, flows: Iterable[Flow]) -> Iterator[Flow]:
    """A row that names several options gives each a flow of its own."""
    for flow in flows:
        yield flow
        for option in context.options_of(flow.origin.row)[1:] if flow.origin.option else ():
            yield flow._replace(origin=flow.origin._replace(option=option))


def total_emissions(flows: Iterable[Flow]) -> float:
    """Their t CO2-e, whether or not it is counted."""
    return stable_sum(flow.quantity * flow.factor.total for flow in flows)


def join_working(*steps: str) -> str:
    """The steps of a line's working."""
    return "; ".join(filter(None, steps))
