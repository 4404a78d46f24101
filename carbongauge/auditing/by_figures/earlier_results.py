"""The result sheets that an earlier release wrote, read beside the pages that today's release gives."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from ...model import Cell, Grid
from ...model.grid import Scalar
from ...reports.sheets import roles
from ...reports.sheets.page import PageCell, SheetPage, TablePlace
from ...reports.sheets.record import RunRecord
from ...results.table import FigureId
from ...xlsx.archive import Package, Tab
from ...xlsx.cells import read_grid
from ...xlsx.edits import is_as_written
from ...xlsx.marks import Mark, marked_sheets
from . import release_1
from .digests import DigestCheck, check_digest
from .formula_values import FormulaValues
from .lists import ListComparison, compare_list
from .stored import StoredFigure, is_number, recorded_figures


@dataclass
class StoredSheet:
    """One result sheet. `own_cells` is its `grid` without the notes that people have added."""

    role: str
    grid: Grid
    own_cells: Grid
    digest: DigestCheck
    figures: list[StoredFigure]
    list_place: TablePlace | None
    listed: ListComparison | None

    def cell(self, row: int, column: int) -> Cell:
        return Cell(self.grid.name, row, column)


class EarlierResults:
    """`pages` are today's for the same inputs, by their roles."""

    def __init__(
        self, package: Package, tabs: Mapping[str, Tab], record: RunRecord, pages: Mapping[str, SheetPage]
    ) -> None:
        self.record, self.pages = record, pages
        self.places = record.recorded_places()
        self.grids = {role: read_grid(package, tab) for role, tab in tabs.items() if role != roles.RECORD}
        self.values = FormulaValues(self.grids.values())
        marks = marked_sheets(package)
        self.sheets = {
            role: self._read(
                role, marks[tabs[role]], is_untouched=is_as_written(package, tabs[role], marks[tabs[role]])
            )
            for role in self.grids
        }

    def _read(self, role: str, mark: Mark, *, is_untouched: bool) -> StoredSheet:
        grid = self.grids[role]
        tables = None if self.places is None else self.places.get(role, [])
        if tables is None:
            list_place = release_1.list_on(role, grid)
        else:
            list_place = next((table for table in tables if table.is_list), None)
        listed = compare_list(grid, list_place, self.values, self.pages.get(role)) if list_place else None
        digest = DigestCheck("intact") if is_untouched else check_digest(grid, mark.fingerprint, listed)
        own_cells = grid
        if digest.notes:
            rows = {row: dict(cells) for row, cells in grid.rows.items()}
            for row, column in digest.notes:
                rows[row].pop(column, None)
            own_cells = replace(grid, rows={row: cells for row, cells in rows.items() if cells})
        figures = release_1.figures_on(role, own_cells) if tables is None else list(recorded_figures(grid, tables))
        return StoredSheet(role, grid, own_cells, digest, figures, list_place, listed)

    @cached_property
    def today(self) -> dict[FigureId, PageCell]:
        """Each of today's figures, by its id."""
        cells = ((figure, page.cell(*place)) for page in self.pages.values() for figure, place in page.figure_places())
        return {figure: cell for figure, cell in cells if cell and cell.value is not None}

    @property
    def is_edited(self) -> bool:
        return any(sheet.digest.state == "edited" for sheet in self.sheets.values())

    def figures(self) -> Iterator[tuple[StoredSheet, StoredFigure]]:
        return ((sheet, figure) for sheet in self.sheets.values() for figure in sheet.figures)

    def value_of(self, sheet: StoredSheet, figure: StoredFigure) -> Scalar | None:
        """What a reader would see once the workbook has been recalculated."""
        if figure.value_in_sentence is not None:
            return figure.value_in_sentence
        return self.values.value(sheet.grid.name, figure.row, figure.column)

    def moved(self) -> dict[str, int]:
        """The sheets on which today's page has figures in other cells, each with its top rows that are unchanged."""
        first_rows = {role: _first_moved_row(sheet, self.pages.get(role)) for role, sheet in self.sheets.items()}
        return {role: row - 1 for role, row in first_rows.items() if row and role not in roles.HIDDEN}


def _first_moved_row(sheet: StoredSheet, page: SheetPage | None) -> int | None:
    if page is None:
        return None
    if place := sheet.list_place:
        today = next((table for table in page.tables if table.id == place.id), place)
        is_in_place = all(today.columns.get(column_id) == column for column_id, column in place.columns.items())
        return None if is_in_place and today.header_row == place.header_row else 1
    stored_ids = {(figure.row, figure.column): figure.id for figure in sheet.figures}
    today_ids = {place: figure for figure, place in page.figure_places()}
    still_given = set(today_ids.values())
    for row, cells in sheet.own_cells.rows.items():
        for column, raw in cells.items():
            was, now = stored_ids.get((row, column)), today_ids.get((row, column))
            # A figure that is no longer given, and whose cell is now empty, has not moved.
            is_dropped = was is not None and now is None and was not in still_given
            is_year = column == 1 and not raw.formula
            if is_number(raw) and not is_year and not is_dropped and (was is None or was != now):
                return row
    return None
