"""Reads the cells of one table row into values, with one error for each cell that cannot be used."""

import math
from collections.abc import Mapping

from ..model import Cell, Field, Finding, Row, Sheet, col, error, warning
from ..model.inputs import Value
from ..model.names import EntryError
from ..model.units import display_unit, printed_per, quantity_ratio
from ..model.wording import join_words, quote
from .heading_units import column_unit
from .layout import Cells, is_filled, stripped
from .numbers import (
    TypedNumber,
    blaming_format,
    brings_unit,
    in_added_unit,
    in_unit_of,
    is_emission,
    is_own_factor,
    is_unit_for,
    number_beside,
    quantity_beside,
    stand_in,
    within_limits,
)
from .texts import REMARKS, as_text, blank_doubt, means_blank
from .values import doubts, read_value


class _InputColumn:
    __slots__ = ("field", "lowest", "seen", "unit")

    def __init__(self, field: Field, unit: str) -> None:
        self.field, self.unit = field, unit  # the unit that its heading names
        self.seen: dict[str, Value] = {}  # names and choices repeat down a column, so each spelling is read once
        # From here to the field's maximum, a plain number needs no further look.
        is_simple = field.kind == "number" and not (field.whole or unit or is_own_factor(field))
        self.lowest = max(1.0, field.minimum) if is_simple else math.inf


class RowReader:
    """Reads the rows in use of one table, and adds what it finds wrong to `findings`."""

    def __init__(
        self, tab: str, sheet: Sheet, columns: Mapping[str, int], headings: Cells, findings: list[Finding]
    ) -> None:
        self._tab, self._sheet, self._columns, self._findings = tab, sheet, columns, findings
        self._has_unit = col.UNIT.name in sheet.by_name
        self._fields: dict[int, _InputColumn] = {}
        for field in sheet.inputs if self._has_unit else (*sheet.inputs, col.UNIT):
            if column := columns.get(field.name):
                unit = column_unit(headings, columns, field)
                # Any other unit in a heading has been refused there.
                is_read = unit and (self._is_by_row(field) or is_emission(field)) and is_unit_for(unit, field)
                self._fields[column] = _InputColumn(field, unit if is_read else "")
        self._required = [field for field in sheet.inputs if field.required]
        self._has_factors = any(map(is_own_factor, sheet.inputs))
        self._may_be_open = sheet.named_by != col.ITEM.name
        self._cells: Cells = {}
        self.numbers_as_text: list[tuple[Cell, Field, str]] = []

    def read(self, line: int, cells: Cells) -> Row | None:
        """Gives the row, or None if it has no item that a method could look up."""
        self._cells = cells
        values: dict[str, Value] = {}
        refused: list[str] = []
        quantity_with_unit = self._read_cells(line, values, refused)
        for field in self._required:
            if field.name not in values and field.name not in refused:
                self._refuse(line, field, "missing-entry", self._ask_for(field), values)
        if self._has_factors and (per := printed_per(self._typed_unit())):
            values[col.UNIT.name] = per
        columns = self._columns
        if quantity_with_unit and self._take_unit(line, quantity_with_unit, values):
            columns = {**columns, col.UNIT.name: columns[col.QUANTITY.name]}
        elif not self._has_unit and col.UNIT.name in values:
            self._apply_added_unit(line, values, refused)
        if col.ITEM.name in values or self._may_be_open:
            return Row(self._tab, line, columns, values)
        return None

    def _read_cells(self, line: int, values: dict[str, Value], refused: list[str]) -> TypedNumber | None:
        """Puts each cell's value in `values`, or its field's name in `refused`. Gives a quantity that has a unit."""
        quantity_with_unit = None
        fields = self._fields
        for column, raw in self._cells.items():
            known = fields.get(column)
            if known is None:
                continue
            field = known.field
            typed, formula, shown = raw
            # Most cells need no further look. They are taken here, since a call for each would slow a long table.
            if formula is None and not shown:
                if type(typed) is str:
                    if typed in known.seen:
                        values[field.name] = known.seen[typed]
                        continue
                    if field.name in REMARKS and (remark := stripped(typed)):
                        values[field.name] = remark
                        continue
                elif type(typed) is float and known.lowest <= typed <= field.maximum:
                    values[field.name] = typed
                    continue
            if not is_filled(raw):
                continue
            try:
                quantity_with_unit = self._read_cell(line, column, values) or quantity_with_unit
            except EntryError as fault:
                self._refuse(line, field, "bad-entry", str(fault), values)
                refused.append(field.name)
        return quantity_with_unit

    def _read_cell(self, line: int, column: int, values: dict[str, Value]) -> TypedNumber | None:
        """Puts the cell's value among `values`. Gives a quantity that comes with a unit for its row."""
        raw, known = self._cells[column], self._fields[column]
        field, heading = known.field, known.unit
        number, unit = None, ""
        value: Value
        if field.kind == "number":
            if isinstance(raw.value, str):
                self.numbers_as_text.append((Cell(self._tab, line, column), field, as_text(raw)))
            unit = self._typed_unit() if raw.shown or heading or is_emission(field) else ""
            if self._is_by_row(field):
                number = quantity_beside(raw, field, heading, unit)
                value = within_limits(field, number.value)
            else:
                number = number_beside(raw, field, heading, unit)
                value = in_unit_of(field, number)
        elif means_blank(raw, field):
            self._findings += blank_doubt(raw, field, Cell(self._tab, line, column))
            return None
        else:
            value = read_value(raw, field)
        values[field.name] = value
        if found := doubts(raw, field, value, unit):
            self._findings += (warning(code, Cell(self._tab, line, column), message) for code, message in found)
        elif number is None and type(raw.value) is str:
            known.seen[raw.value] = value
        return number if number and number.suffix and self._is_by_row(field) else None

    def _is_by_row(self, field: Field) -> bool:
        return self._has_unit and field.name == col.QUANTITY.name

    def _typed_unit(self) -> str:
        raw = self._cells.get(self._columns.get(col.UNIT.name, 0))
        return as_text(raw) if raw and is_filled(raw) and not means_blank(raw, col.UNIT) else ""

    def _refuse(self, line: int, field: Field, code: str, message: str, values: dict[str, Value]) -> None:
        column = self._columns[field.name]
        self._findings.append(
            error(code, Cell(self._tab, line, column), blaming_format(self._cells.get(column), message))
        )
        if field.kind == "number":
            values[field.name] = stand_in(field)

    def _ask_for(self, field: Field) -> str:
        if field.name == col.ITEM.name:
            return "This row has an entry but no Item. Pick the item from the cell's list, or clear the row."
        if field.choices:
            return f"{field.name} is blank. Enter {join_words(field.choices, 'or')}."
        return f"{field.heading} is blank, and this row needs it. {field.hint}"

    def _take_unit(self, line: int, number: TypedNumber, values: dict[str, Value]) -> bool:
        """Deal with a unit that comes with the quantity. True if it becomes the row's unit."""
        field = self._sheet.by_name[col.QUANTITY.name]
        try:
            if brings_unit(number, field, str(values.get(col.UNIT.name, ""))):
                values[col.UNIT.name] = number.suffix
                return True
        except EntryError as fault:
            self._refuse(line, field, "bad-entry", str(fault), values)
        return False

    def _apply_added_unit(self, line: int, values: dict[str, Value], refused: list[str]) -> None:
        """Honour a Unit column that the user has added to a sheet whose units are fixed."""
        given = str(values.pop(col.UNIT.name))
        amounts = [self._sheet.by_name[name] for name in self._sheet.amounts]
        if any(quantity_ratio(given, field.unit or "each") == 1 for field in amounts) or amounts[0].name in refused:
            return
        field = amounts[0]
        if len(amounts) > 1 or quantity_ratio(given, field.unit or "each") is None:
            units = join_words(f"{field.name} is in {display_unit(field.unit)}" for field in amounts if field.unit)
            message = f"{quote(given)} cannot be used here{f': {units}' if units else ''}. Clear this cell"
            self._refuse(line, col.UNIT, "bad-entry", f"{message}, and check the number.", values)
            return
        try:
            values[field.name] = in_added_unit(self._cells[self._columns[field.name]], field, given)
        except EntryError as fault:
            self._refuse(line, field, "bad-entry", str(fault), values)
