"""What every method works with: the inputs, the factors in force, and the findings so far.

A lookup that fails records an error against the user's cell and gives None, so that one run finds every mistake.
"""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

from ..factors.catalogues import Entry, entry_names
from ..factors.conversions import Conversion, convert
from ..factors.library import Library
from ..model.factor import Factor
from ..model.finding import Cell, Finding, error, note, warning
from ..model.flow import AT_CONSTRUCTION, Flow, Origin, Years
from ..model.inputs import Form, Inputs, Row
from ..model.names import EntryError, Names
from ..model.sheets import SHEETS
from ..model.terms import (
    CATEGORY_OF_KIND,
    CONSTRUCTION,
    DESIGN,
    END_OF_LIFE,
    ESTIMATED,
    MAINTENANCE,
    MATERIALS,
    OPERATION,
    TRANSPORT,
)

T = TypeVar("T")

_MODULE_OF_STAGE = {DESIGN: "A0", OPERATION: "B6", MAINTENANCE: "B2-B4", END_OF_LIFE: "C1-C4"}
_ADD_OWN = "Pick one from the cell's list, or add it on the Own factors sheet."


def module_of(stage: str, category: str) -> str:
    """The life-cycle module that a kind of source falls in."""
    if stage != CONSTRUCTION:
        return _MODULE_OF_STAGE[stage]
    return "A1-A3" if category in MATERIALS else "A4" if category == TRANSPORT else "A5"


@dataclass
class Context:
    inputs: Inputs
    library: Library
    findings: list[Finding] = field(default_factory=list)
    provisional: bool = False  # the region or factor set could not be read, so a missing factor proves nothing

    @cached_property
    def project(self) -> Form:
        return self.inputs.project

    @cached_property
    def period(self) -> int:
        """Years of operation and maintenance."""
        return int(self.project.number("Assessment period") or 1)

    def has_group(self, group: str) -> bool:
        """Whether the workbook has that group of optional sheets."""
        return any(SHEETS[name].group == group for name in (*self.inputs.forms, *self.inputs.tables))

    def error(self, code: str, cell: Cell | None, message: str) -> None:
        self.findings.append(error(code, cell, message))

    def warn(self, code: str, cell: Cell | None, message: str, tonnes: float | None = None) -> None:
        self.findings.append(warning(code, cell, message, tonnes))

    def note(self, code: str, cell: Cell | None, message: str, tonnes: float | None = None) -> None:
        self.findings.append(note(code, cell, message, tonnes))

    def find(self, names: Names[T], row: Row, column: str, what: str, otherwise: str = "") -> T | None:
        """What a cell names. A blank cell gives None without an error: the reader reports required ones."""
        text = row.text(column)
        try:
            return names.find(text, what, otherwise or "Pick one from the cell's list.") if text else None
        except EntryError as fault:
            self.error("unknown-name", row.cell(column), str(fault))
            return None

    def entry(self, catalogue: str, row: Row, otherwise: str = "") -> Entry | None:
        """The published row that the Item cell names."""
        return self.find(entry_names(catalogue), row, "Item", f"an item of the {catalogue} sheet", otherwise)

    def named_factor(self, row: Row, column: str = "Item") -> Factor | None:
        """The factor of the item that a cell names."""
        item = self.find(self.library.names, row, column, "an item with a factor", _ADD_OWN)
        return self.factor(item, row.cell(column)) if item else None

    def factor(self, item: str, cell: Cell) -> Factor | None:
        """The factor in force for an item that `cell` calls for."""
        found = self.library.get(item)
        if found is None and not self.provisional:
            if item == "Electricity" and self.library.region == "Other":
                message = "This project uses electricity, and its region is Other. Enter that country's grid factor."
                self.error("missing-factor", self.project.cell("Grid factor"), message)
            else:
                self.error(
                    "missing-factor",
                    cell,
                    f"{self.library.factor_set.name} has no factor for {item} in {self.library.region}. "
                    "Choose another item, or add a factor for it on the Own factors sheet.",
                )
        return found

    def conversion(self, given: str, wanted: str, item: str, cell: Cell, factor: Factor | None) -> Conversion | None:
        try:
            return convert(given, wanted, item, factor)
        except EntryError as fault:
            self.error("wrong-unit", cell, str(fault))
            return None

    @cached_property
    def options(self) -> dict[str, str]:
        """The design options in the order that they first appear, each under its plain spelling."""
        names: dict[str, str] = {}
        for rows in self.inputs.tables.values():
            for typed in dict.fromkeys(row.text("Option") for row in rows):
                if typed:
                    names.setdefault(label_key(typed), typed)
        return names

    def option(self, row: Row) -> str:
        typed = row.text("Option")
        return self.options[label_key(typed)] if typed else ""

    def usual_unit(self, factor: Factor) -> str:
        """What a blank Unit cell means: the published unit, even where an own factor is for another."""
        return (self.library.described(factor.item) or factor).unit

    def measured(self, row: Row, item: str, usual: str, wanted: str, factor: Factor | None = None) -> Conversion | None:
        """From the unit of the row's quantity to the one wanted."""
        return self.conversion(row.text("Unit") or usual, wanted, item, row.cell("Unit"), factor)

    def ignored(self, row: Row, column: str, reason: str) -> None:
        """Say so if a filled cell plays no part."""
        if column in row.values:
            self.warn("input-ignored", row.cell(column), f"{column} is not used here: {reason}. Clear the cell.")

    def years_of(self, stage: str) -> Years:
        """When a stage's emissions fall, if nothing more is known."""
        if stage in (OPERATION, MAINTENANCE):
            return 1, self.period
        return (self.period, self.period) if stage == END_OF_LIFE else AT_CONSTRUCTION

    def origin(
        self, row: Row, item: str, unit: str, stage: str, activity: str, amount: str = "Quantity", **more: Any
    ) -> Origin:
        """The row as the source of flows. `more` sets further fields of `Origin`."""
        return Origin(
            row.cell(amount),
            item,
            row.number(amount) or 0.0,
            unit,
            stage,
            activity,
            self.option(row),
            row.text("Data quality") or ESTIMATED,
            row.text("Data source"),
            **more,
        )

    def flow(
        self,
        origin: Origin,
        factor: Factor,
        unit: str,
        *,
        rate: float = 1.0,
        scale: float = 1.0,
        working: str = "",
        **more: Any,
    ) -> Flow | None:
        """The origin's quantity x `rate` x `scale`, which makes `unit`s, converted to the unit of the factor.

        The category, module and years follow from the factor and the stage, unless `more` sets them.
        """
        if unit != factor.unit:
            cell = factor.own_cell or origin.cell
            if (step := self.conversion(unit, factor.unit, factor.item, cell, factor)) is None:
                return None
            scale, working = scale * step.scale, joined(working, step.working)
        category = more.pop("category", None) or CATEGORY_OF_KIND[factor.kind]
        module = more.pop("module", None) or module_of(origin.stage, category)
        years = more.pop("years", None) or self.years_of(origin.stage)
        return Flow(
            origin, factor, origin.quantity, origin.unit, rate, scale, category, module, years, working=working, **more
        )


def label_key(text: str) -> str:
    """A name that the user made up, without its case and spacing. Punctuation counts: B+ is not B."""
    return "".join(text.casefold().split())


def joined(*steps: str) -> str:
    """The steps of a line's working."""
    return "; ".join(filter(None, steps))
