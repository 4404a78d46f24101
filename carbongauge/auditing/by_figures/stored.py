"""A figure on a stored result sheet."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...model import Grid, RawCell
from ...reports.sheets.page import TablePlace
from ...results.table import FigureId


class StoredFigure(NamedTuple):
    """Where a figure stands. One that stands inside a sentence is only known to within its `rounding`."""

    id: FigureId
    row: int
    column: int
    value_in_sentence: float | str | None = None
    rounding: float = 0.0


def cell_at(grid: Grid, row: int, column: int) -> RawCell | None:
    return grid.rows.get(row, {}).get(column)


def is_number(raw: RawCell) -> bool:
    """Whether a cell holds a number, or a formula that gives one."""
    if raw.formula:
        return not raw.formula.startswith(("HYPERLINK", "IF(IFERROR"))  # a link, and the line that says Up to date
    return isinstance(raw.value, float)


def typed_words(raw: RawCell | None) -> str:
    return raw.value if raw and isinstance(raw.value, str) and not raw.formula else ""


def recorded_figures(grid: Grid, tables: Iterable[TablePlace]) -> Iterator[StoredFigure]:
    """The figures of tables whose places the workbook records. Only the cells that hold something are looked at."""
    for table in tables:
        names = {number: column_id for column_id, number in table.columns.items()}
        for row_id, row in table.rows.items():
            for column in grid.rows.get(row, ()):
                if column in names:
                    yield StoredFigure(FigureId(table.id, row_id, names[column]), row, column)
