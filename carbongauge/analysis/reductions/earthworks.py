"""Less cut to spoil."""

from collections.abc import Sequence

from ...factors.catalogues import catalogue_rows
from ...model import sheets
from .changes import InputEdit, new_row
from .lots import Lot, Move, Moves, Project, step

_SPOIL, _FILL = "Cut to spoil", "Cut to fill"


def less_spoil(project: Project, lots: Sequence[Lot]) -> Moves:
    share = step("spoil reused") / 100
    spoil, fill = (next(each for each in catalogue_rows("Works") if each.item == item) for item in (_SPOIL, _FILL))
    for lot in lots:
        if lot.sheet is sheets.WORKS and lot.flow.origin.item == _SPOIL:
            option = lot.flow.origin.option
            placed = lot.times(share * fill.rates[0].amount / spoil.rates[0].amount)
            changes = [
                InputEdit(lot.sheet, lot.rows, {}, 1 - share),
                new_row(sheets.WORKS, _FILL, lot.size * share, fill.unit, option=option),
            ]
            yield Move([lot], [lot.times(1 - share), placed], changes)
    if project.concept:
        from .concept import more_cut_reused

        yield from more_cut_reused(project, lots, share)
