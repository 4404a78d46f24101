"""A result sheet as plain values, before any spreadsheet library sees it."""

from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from math import ceil
from typing import Literal, NamedTuple

from ...model import CellRange
from ...model.finding import column_letters
from ...model.grid import Scalar
from ...model.wording import printable

_LONGEST_TEXT = 2000
_LINE_POINTS = 13.5
_CHARACTERS_PER_WIDTH = 1.15  # of our small font, in a column's width as Excel measures it
_PIXELS_PER_ROW = 20


class PageCell(NamedTuple):
    """One cell. `style` is a key of `styles.STYLES`, and `formula` has no equals sign."""

    value: Scalar | None
    style: str = "text"
    formula: str | None = None
    span: int = 1


PageRow = Sequence[PageCell | None]


def text(value: str, style: str = "text", span: int = 1) -> PageCell:
    """Words, which may be the user's."""
    return PageCell(printable(value[:_LONGEST_TEXT]).strip() or None, style, None, span)


def link(address: str | None) -> PageCell:
    """A cell's address, which leads there when clicked."""
    if not address:
        return PageCell(None)
    target = address.replace('"', '""')
    return PageCell(address, "link", f'HYPERLINK("#{target}","{target}")')


def cell_address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row}"


def tonnes_style(total: float) -> str:
    """Whole tonnes, unless the project is so small that they would hide its parts."""
    return "tonnes" if abs(total) >= 1000 else "small tonnes"


def change_style(style: str) -> str:
    """That style of tonnes, with a plus sign for a rise."""
    return style.replace("tonnes", "change")


class SheetChart(NamedTuple):
    """Each of `series` is a column of values, named by the cell above it, or else by its cell in `names_row`."""

    kind: Literal["bar", "stacked bar", "column", "stacked column", "line", "tornado"]
    title: str
    categories: CellRange
    series: Sequence[CellRange]
    axis: str = "t CO2-e"
    names_row: int = 0


class LongTable(NamedTuple):
    """Rows that are made as they are written, and what must be known of them beforehand."""

    make: Callable[[], Iterable[PageRow]]
    length: int
    width: int
    styles: Sequence[str]


_NO_MORE = LongTable(tuple, 0, 0, ())


@dataclass
class SheetPage:
    role: str
    widths: Sequence[float]
    landscape: bool = False
    one_page: bool = False
    pages_wide: int = 1
    hidden: bool = False
    rows: list[PageRow] = field(default_factory=list)
    more_rows: LongTable = _NO_MORE
    heights: dict[int, float] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    charts: list[tuple[SheetChart, CellRange]] = field(default_factory=list)
    table: CellRange | None = None  # is given a filter, and its header stays in view
    names: dict[str, str] = field(default_factory=dict)  # formulas that the workbook gets as defined names
    alert: tuple[int, str] | None = None  # a row that turns red unless its text starts like this

    @property
    def next_row(self) -> int:
        return len(self.rows) + 1

    def all_rows(self) -> Iterator[tuple[int, PageRow]]:
        yield from enumerate(self.rows, 1)
        yield from enumerate(self.more_rows.make(), self.next_row)

    def add(self, *cells: PageCell | None) -> int:
        """Adds a row that is tall enough for its wrapped text, and gives its number."""
        self.rows.append(cells)
        lines = [
            ceil(len(cell.value) / (sum(self.widths[column : column + cell.span]) * _CHARACTERS_PER_WIDTH - 2))
            for column, cell in enumerate(cells)
            if cell and isinstance(cell.value, str) and cell.style not in ("title", "heading", "link")
        ]
        if max(lines, default=1) > 1:
            self.heights[len(self.rows)] = min(400, max(lines) * _LINE_POINTS + 3)
        return len(self.rows)

    def skip(self, rows: int = 1) -> None:
        """Hidden rows, which keep the ones below in their places."""
        self.hidden_rows.update(range(self.next_row, self.next_row + rows))
        self.rows += [()] * rows

    def title(self, title: str, subtitle: str) -> None:
        self.heights[self.add(text(title, "title"))] = 28
        self.paragraph(subtitle, "subtitle")

    def heading(self, words: str) -> None:
        self.heights[self.add(text(words, "heading"))] = 28

    def paragraph(self, words: str, style: str = "note") -> int:
        """Across the page, or as much of a wide one as is in view."""
        span = sum(sum(self.widths[:column]) < 130 for column in range(len(self.widths)))
        return self.add(text(words, style, span))

    def header(self, *names: str, left: int = 1) -> int:
        """The first `left` headings stand over text, and the rest over numbers."""
        return self.add(*(text(name, "head" if column < left else "head right") for column, name in enumerate(names)))

    def mixed_header(self, names: Iterable[str], over_numbers: Container[str]) -> int:
        return self.add(*(text(name, "head right" if name in over_numbers else "head") for name in names))

    def close_table(self, head: int) -> None:
        """Everything from that row of headings to the last row is the page's table."""
        last = len(self.rows) + self.more_rows.length
        self.table = CellRange(head, 1, max(head + 1, last), len(self.rows[head - 1]))

    def chart(self, chart: SheetChart, rows: int = 15) -> None:
        """Across the page, on rows of its own."""
        self.charts_beside([(chart, 1, len(self.widths))], rows)

    def charts_beside(self, charts: Sequence[tuple[SheetChart, int, int]], rows: int = 15) -> None:
        """Each chart with its first and last column."""
        first = self.next_row
        self.charts += [(chart, CellRange(first, left, first + rows - 1, right)) for chart, left, right in charts]
        self.rows += [()] * rows

    def pixels(self, span: CellRange) -> tuple[int, int]:
        width = sum(round(width * 7) + 5 for width in self.widths[span.first_column - 1 : span.last_column])
        return width, (span.last_row - span.first_row + 1) * _PIXELS_PER_ROW

    def values(self, span: CellRange) -> list[Scalar | None]:
        cells = (
            row[column] if column < len(row) else None
            for row in self.rows[span.first_row - 1 : span.last_row]
            for column in range(span.first_column - 1, span.last_column)
        )
        return [cell.value if cell else None for cell in cells]


def column_range(first_row: int, last_row: int, column: int) -> CellRange:
    return CellRange(first_row, column, last_row, column)
