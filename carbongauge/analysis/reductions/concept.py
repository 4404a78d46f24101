"""The distances and earthworks of a concept estimate, which are changed on its own sheets."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from ...methods.concept.result import ConceptQuantity
from ...methods.concept.tables import coefficient
from ...methods.details import TransportLoad
from ...model import col
from ...model.sheets.concept import CONCEPT, CUT_REUSED, OVERRIDES
from .changes import InputEdit, new_row, on_form
from .lots import Lot, Move, Moves, Project

_FOLLOW_REUSE = ("CUR", "CUE", "FBP", "HRRF", "HRE", "VET", "MHB")


def _quantities(project: Project) -> dict[str, ConceptQuantity]:
    return {each.symbol: each for each in project.concept.quantities} if project.concept else {}


def routes(project: Project, lots: Sequence[Lot]) -> Iterator[tuple[list[Lot], Callable[[float], InputEdit]]]:
    """The hauls over each of Table 30's distances."""
    hauls: dict[str, list[Lot]] = defaultdict(list)
    for lot in lots:
        if load := lot.flow.get(TransportLoad):
            hauls[load.route].append(lot)
    for symbol, distance in _quantities(project).items():
        if symbol in hauls:
            yield hauls[symbol], partial(_overriding, project, distance)


def _overriding(project: Project, distance: ConceptQuantity, km: float) -> InputEdit:
    if not distance.overridden:
        return new_row(OVERRIDES, distance.name, km, "km")
    rows = [row for row in project.context.inputs.rows(OVERRIDES) if row.cell(col.QUANTITY) == distance.cell]
    return InputEdit(OVERRIDES, rows, {col.QUANTITY: km, col.UNIT: "km"})


def more_cut_reused(project: Project, lots: Sequence[Lot], share: float) -> Moves:
    """Soil that went to disposal takes the place of borrowed fill, and is treated as the rest of the reused soil is."""
    bill = _quantities(project)
    if any(symbol not in bill for symbol in _FOLLOW_REUSE):
        return
    reused, spoil, borrowed, treated, binder = (bill[symbol].value for symbol in ("CUR", "CUE", "FBP", "VET", "MHB"))
    if not (moved := min(spoil * share, borrowed)):
        return
    if not reused or any(bill[symbol].overridden for symbol in _FOLLOW_REUSE):
        yield "The concept estimate reuses no cut yet, or its earthworks are overridden. Try a higher Cut reused."
        return
    more = moved / reused
    scales = {
        bill["CUR"].name: 1 + more,
        bill["CUE"].name: 1 - moved / spoil,
        bill["FBP"].name: 1 - moved / borrowed,
        bill["VET"].name: 1 + more,
        bill["MHB"].name: 1 + treated * more * coefficient("embankment binder") / (binder or 1),
    }
    before = [lot for lot in lots if lot.sheet is CONCEPT and lot.flow.origin.item in scales]
    change = on_form(project.context, CONCEPT, CUT_REUSED, 100 * (reused + moved) / (reused + spoil))
    yield Move(before, [lot.times(scales[lot.flow.origin.item]) for lot in before], [change])
