"""The rows of a table, with each unit that came from a format, a heading or the factor set written out."""

from collections.abc import Mapping

from ...factors.catalogues import entry_names
from ...model import Cell, Finding, Grid, RawCell, Sheet, col
from ...model.units import display_unit, quantity_ratio
from ...reading import input_columns
from ...reading.heading_units import column_unit
from ...reading.layout import headings, is_header, may_be_header
from ...reading.merged import filled_down
from ...reading.tables import read_table
from ...reading.texts import as_text
from ..content import Entries
from .old_sheet import OldSheet, is_entry, with_unit


class OldTable(OldSheet):
    def __init__(self, grid: Grid, sheet: Sheet, units: Mapping[Cell, str]) -> None:
        """`units` are those that blank Unit cells stand for."""
        super().__init__(grid, sheet)
        faults: list[Finding] = []
        self._units = units
        self._read = {row.line: row for row in read_table(grid, sheet, faults)}
        self._refused = {fault.cell for fault in faults if fault.level == "error" or fault.code == "unclear-number"}
        self._totals = {fault.cell for fault in faults if fault.code == "total-row"}
        self.pass_on(faults)

    def rows(self) -> list[Entries]:
        grid, sheet = self.grid, self.sheet
        header = input_columns(grid, sheet)
        self.headings = grid.rows.get(header.row, {})
        columns = header.columns
        units = self._heading_units(columns, self.headings)
        rows = []
        for line, cells in filled_down(grid, sheet, header, []).items():
            if may_be_header(cells) and is_header(found := headings(cells, sheet), sheet):
                columns = {name: places[0] for name, places in found.items()}
                units = self._heading_units(columns, cells)
            elif not (self._totals and any(str(Cell(grid.name, line, column)) in self._totals for column in cells)):
                row = self._row(line, cells, columns, units)
                if row and not (
                    sheet.listed
                    and set(row) == {col.ITEM.name}
                    and entry_names(sheet.name).get(str(row[col.ITEM.name]))
                ):
                    rows.append(row)
        return rows

    def _heading_units(self, columns: Mapping[str, int], cells: Mapping[int, RawCell]) -> dict[str, str]:
        fields = [field for field in self.sheet.inputs if field.name in columns]
        return {field.name: column_unit(cells, columns, field) for field in fields}

    def _row(
        self, line: int, cells: Mapping[int, RawCell], columns: Mapping[str, int], units: dict[str, str]
    ) -> Entries:
        sheet = self.sheet
        row: Entries = {}
        for name, unit in units.items():
            if (raw := cells.get(columns[name])) and is_entry(raw, sheet.by_name[name]):
                cell = Cell(self.grid.name, line, columns[name])
                row[name] = self.take(raw, sheet.by_name[name], cell, unit)
        if col.UNIT.name in sheet.by_name and (read := self._read.get(line)):
            if unit := read.text(col.UNIT) or self._units.get(read.cell(col.UNIT), ""):
                row.setdefault(col.UNIT.name, display_unit(unit))
            if col.QUANTITY in read and col.UNIT in read and str(read.cell(col.QUANTITY)) not in self._refused:
                row[col.QUANTITY.name] = read.number(col.QUANTITY) or 0.0
        # A Unit column of the user's own, on a sheet whose units are fixed.
        raw = cells.get(columns.get(col.UNIT.name, 0))
        if col.UNIT.name not in sheet.by_name and raw and is_entry(raw, col.UNIT):
            size, given = sheet.amounts[0], as_text(raw)
            if size in row and all(
                quantity_ratio(given, sheet.by_name[name].unit or "each") != 1 for name in sheet.amounts
            ):
                row[size] = with_unit(row[size], given)
        # Nothing is left of a spare row that was linked to empty cells.
        if col.ITEM.name not in row and not any(row.values()):
            row = {}
        self.leave(line, {column: cells[column] for column in cells.keys() - columns.values()})
        return row
