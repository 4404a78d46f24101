"""Finds what a result sheet holds by its headings and labels, wherever its rows and columns stand."""

import re
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from ...model import Grid, RawCell
from ...model.grid import Scalar
from ...reports.sheets.page import PageRow, SheetPage
from ...reports.sheets.styles import HEADS

Cells = Mapping[int, RawCell]
_REMARK = re.compile(r" \(.*\)$")


class Key(NamedTuple):
    """`column` is a heading, or else says which of its row's figures this is. `repeat` tells like labels apart."""

    section: str
    row: str
    repeat: int
    column: str


class Record(NamedTuple):
    """A row of a table that may have been sorted."""

    number: int
    cells: dict[str, RawCell]

    def value(self, heading: str) -> object:
        return shown_by(raw) if (raw := self.cells.get(heading)) else None


class Table(NamedTuple):
    head: int
    columns: dict[str, int]
    records: list[Record]


def label(value: object) -> str:
    """Without a remark in brackets at its end."""
    words = f"{value:g}" if isinstance(value, float | int) else str(value or "")
    return " ".join((_REMARK.sub("", words) if " (" in words else words).casefold().split())


def shown_by(raw: RawCell) -> Scalar | None:
    """A program that stores no values leaves the text of a link only in its formula."""
    link = raw.formula and re.fullmatch(r'HYPERLINK\("#(.*)", ?"\1"\)', raw.formula)
    return link[1].replace('""', '"') if link else raw.value


def is_figure(raw: RawCell) -> bool:
    if raw.formula:
        return not raw.formula.startswith(("HYPERLINK", "IF(IFERROR"))
    return isinstance(raw.value, float | int)


def cells_of(page: SheetPage) -> dict[int, Cells]:
    rows = ((number, _held(row)) for number, row in page.all_rows() if row)
    return {number: cells for number, cells in rows if cells}


def _held(row: PageRow) -> Cells:
    return {
        at: RawCell(x.value, x.formula) for at, x in enumerate(row, 1) if x and (x.formula or x.value not in (None, ""))
    }


def keyed(rows: Mapping[int, Cells], page: SheetPage) -> Iterator[tuple[Key, int, int]]:
    """Each cell within the page's width, with its row and column. `page` only says which words are headings."""
    shown = [cell for row in page.rows for cell in row if cell]
    sections = {label(cell.value) for cell in shown if cell.style == "heading"}
    heads = {label(cell.value) for cell in shown if cell.style in HEADS} - {""}
    # A number typed over one of these must not be taken for its row's label, as a year is.
    headlines = {number for number, row in enumerate(page.rows, 1) if row and row[0] and "headline" in row[0].style}
    section, headings, seen = "", dict[int, str](), Counter[tuple[str, str]]()
    for number, cells in rows.items():
        first = cells.get(1)
        is_label = first is not None and not first.formula and number not in headlines
        name = label(first.value) if first and is_label else ""
        figures = [at for at, raw in cells.items() if is_figure(raw) and (at > 1 or not is_label)]
        width = max(len(page.widths), *headings, 0)
        inside = [at for at in cells if at <= width]
        has_figures = bool(figures) and figures[0] <= width
        if name in sections and not has_figures:
            section, headings = name, {}
        elif not has_figures:
            words = {at: label(raw.value) for at, raw in cells.items() if at not in figures}
            if sum(word in heads for word in words.values()) > 1:
                headings = {at: word for at, word in words.items() if at > 1 and (at in inside or " less " in word)}
                inside = sorted({*inside, *headings})
        repeat = seen[section, name]
        for at in inside:
            place = headings[at] if at in headings else f"#{figures.index(at)}" if at in figures else f"@{at}"
            yield Key(section, name, repeat, place), number, at
        seen[section, name] += bool(name or has_figures)


def table_of(rows: Mapping[int, Cells], page: SheetPage, otherwise: Iterable[str] = ()) -> Table:
    """The rows besides the one that has most of the headings of the page's table, or of these if it has none."""
    names = {*(page.values(page.table._replace(last_row=page.table.first_row)) if page.table else otherwise)}
    found = ((n, {str(x.value): at for at, x in reversed([*rows[n].items()]) if x.value in names}) for n in rows)
    head, columns = next(((n, columns) for n, columns in found if len(columns) * 2 > len(names)), (0, {}))
    under = ((n, {name: cells[at] for name, at in columns.items() if at in cells}) for n, cells in rows.items())
    return Table(head, columns, [Record(n, cells) for n, cells in under if n != head and len(cells) > _is_text(cells)])


def rows_of(page: SheetPage) -> list[Record]:
    return table_of(cells_of(page), page).records if page.table else []


def _is_text(cells: Mapping[str, RawCell]) -> bool:
    """One cell of words alone is a note or a credit, and no row of the table."""
    return not any(map(is_figure, cells.values()))


def headings_digest(grid: Grid, count: int) -> Iterable[str]:
    """For each row near the top, a digest of its first cells."""
    for cells in (grid.rows.get(number, {}) for number in range(1, 10)):
        words = "|".join(str(cells[at].value) for at in range(1, count + 1) if at in cells)
        yield f"{zlib.crc32(words.encode(errors='replace')):08x}"
