"""Tells a change of boundary or of method from one of quantity or factor, by calculating both on common terms."""

from dataclasses import replace
from math import fsum
from typing import NamedTuple

from ..analysis.calculation import unchecked_study
from ..analysis.edits import Entries, with_edits
from ..analysis.study import Study
from ..factors.shelf import FactorShelf
from ..model import NO, Row, col, sheets
from ..model.names import name_key
from ..model.sheets import project as form
from ..model.sheets.tagg import ANSWER
from .difference import explain

CAUSES = ("Boundary: stages, period and checklist", "Method: errata and grid trend", "Quantity", "Factor")


class Causes(NamedTuple):
    """They add up to the change."""

    boundary: float
    method: float
    quantity: float
    factor: float


def causes_of(studies: tuple[Study, Study], shelves: tuple[FactorShelf, FactorShelf]) -> Causes:
    """Both are cut to the boundary that they share, and then the earlier one takes the later one's method."""
    a, b = studies
    shared: dict[str, str | float] = {form.PERIOD.name: float(min(a.period, b.period))}
    shared |= {x.name: NO for x in form.ASSESS.values() if NO in (a.project.text(x), b.project.text(x))}
    answers = (row for each in studies for row in each.inputs.rows(sheets.CHECKLIST) if row.text(ANSWER) == NO)
    refused = {name_key(row.text(col.ITEM)): row for row in answers}
    errata = "Corrected" if b.context.corrects_errata else "As printed"
    method: Entries = {form.SOURCE_ERRATA.name: errata, form.GRID_TREND.name: b.project.text(form.GRID_TREND)}
    if form.OPENING_YEAR not in a.project:
        method = {**method, form.OPENING_YEAR.name: b.project.number(form.OPENING_YEAR)}

    def again(study: Study, shelf: FactorShelf, more: Entries, otherwise: Study) -> Study:
        undo: dict[Row, Entries] = {study.project: {**shared, **more}}
        inputs = with_edits(study.inputs, undo)
        rows = {name_key(row.text(col.ITEM)): row for row in inputs.rows(sheets.CHECKLIST)} | refused
        tables = {**inputs.tables, sheets.CHECKLIST.name: tuple(rows.values())}
        other, errors = unchecked_study(replace(inputs, tables=tables), shelf)
        return otherwise if errors else other

    cut_a, cut_b = again(a, shelves[0], {}, a), again(b, shelves[1], {}, b)
    alike = again(a, shelves[0], method, cut_a)
    before, after, cut_before, cut_after, same_method = (x.tally.totals.total for x in (a, b, cut_a, cut_b, alike))
    steps = explain(alike, cut_b)
    return Causes(
        (after - cut_after) - (before - cut_before),
        same_method - cut_before,
        fsum(step.quantity_effect for step in steps),
        fsum(step.factor_effect for step in steps),
    )
