"""One pass of openpyxl's sheet parser, which gives each cell's formula and its stored value."""

import re
from collections.abc import Iterator
from datetime import datetime
from typing import Any, cast
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser

from openpyxl.formula.tokenizer import TokenizerError
from openpyxl.formula.translate import TranslatorError
from openpyxl.utils.cell import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_ISO8601, to_excel
from openpyxl.worksheet._reader import WorkSheetParser

from ..model import CellRange, Grid, RawCell
from ..model.finding import column_letters
from ..model.grid import LAST_COLUMN, LAST_ROW, CellDisplay, RichText, Scalar
from .archive import Package, Tab
from .formats import Styles, read_styles
from .parts import MAIN, MB, is_true
from .strings import MAX_UNFINISHED, SharedStrings, rich_text, text_of, unescaped

MAX_MERGED = 500_000
MAX_SHARED_FORMULA_TEXT = 100 * MB

_ROW, _VALUE, _FORMULA, _INLINE = (MAIN + tag for tag in ("row", "v", "f", "is"))
# Formatted blanks are cut out before parsing, wherever the next cell does not count on them for its position.
_BLANKS = re.compile(rb'<c r="\w++" s="\d++"(?: t="n")? ?(?:/>|></c>)(?=<c r=|</row>)')
_ZERO = re.compile(r"0*\.?0+")
_AT_ONCE = 1 << 14  # bytes. More is slower, and wasted on a reader who wants only the top rows
_new = tuple.__new__

NumberedRow = tuple[int, dict[int, RawCell]]


class SheetParser(WorkSheetParser):
    """openpyxl's parser, left with the rows, columns and merged cells, so that nothing else can upset it."""

    def __init__(self, package: Package, sheet: Tab, layout: Grid) -> None:
        if not package.cache:
            strings = SharedStrings(package, package.linked(package.workbook_part, "sharedStrings"))
            package.cache.update(styles=read_styles(package), strings=strings)
        self._strings = cast(SharedStrings, package.cache["strings"])
        self._shown, self._struck = cast(Styles, package.cache["styles"])
        super().__init__(cast(Any, None), cast(Any, self._strings))
        self._package, self._sheet, self._layout = package, sheet, layout
        self._columns: dict[str, int] = {}
        self._texts: dict[str, RawCell] = {}  # the cell that each plain shared string makes
        self._shared_text = 0

    def rows(self) -> Iterator[NumberedRow]:
        with self._package.reading(self._sheet.part):
            for element in self._elements():
                if element.tag == _ROW:
                    if cells := self._read_row(element):
                        yield self.row_counter, cells
                elif element.tag == MAIN + "col":
                    self._read_columns(element)
                elif element.tag == MAIN + "mergeCell":
                    self._read_merged(element)

    def _elements(self) -> Iterator[Element]:
        """The root's grandchildren, taken from the growing tree as they end. This is faster than parse events."""
        builder = TreeBuilder()
        document = builder.start("document", {})
        parser = XMLParser(target=builder)
        unfinished = 0
        for chunk in self._package.xml_chunks(self._sheet.part, _AT_ONCE):
            parser.feed(_BLANKS.sub(b"", chunk) if b"/><" in chunk or b'"></c>' in chunk else chunk)
            unfinished += len(chunk)
            root = document[0]
            if root.tag != MAIN + "worksheet":
                raise ValueError(root.tag)
            for section in root[:-1]:
                unfinished = 0
                yield from section
            del root[:-1]
            if len(root) and len(root[0]) > 1:
                unfinished = 0
                yield from root[0][:-1]
                del root[0][:-1]
            if unfinished > 2 * MAX_UNFINISHED:
                raise self._package.too_large(f"a row or a list of rules on {self._sheet.name!r} is too long")
        parser.close()
        for section in document[0]:
            yield from section

    def _read_row(self, row: Element) -> dict[int, RawCell]:
        number = row.get("r")
        self.row_counter = int(float(number)) if number else self.row_counter + 1
        if not 1 <= self.row_counter <= LAST_ROW:
            raise ValueError(number)
        if _is_hidden(row, "ht"):
            self._layout.hidden_rows.add(self.row_counter)
        cells: dict[int, RawCell] = {}
        columns, styles, struck, texts = self._columns, self._shown, self._struck, self._texts
        column, in_order = 0, True
        value: Scalar | None
        # A slice is much faster than `find`, or than iterating over an element.
        for cell in row[:]:
            previous = column
            if address := cell.get("r"):
                letters = address.rstrip("0123456789")
                column = columns.get(letters) or columns.setdefault(letters, column_index_from_string(letters))
                if column <= previous:
                    in_order = False
            else:
                column += 1
            text = formula = inline = None
            for child in cell[:]:
                if (tag := child.tag) == _VALUE:
                    text = child.text or ""
                elif tag == _FORMULA:
                    formula = child
                elif tag == _INLINE:
                    inline = child
            kind = cell.get("t")
            shown: CellDisplay = ""
            if kind == "s" and text:
                if text in texts and formula is None and not struck:
                    cells[column] = texts[text]
                    continue
                value = self._strings[int(text)]
                if value and type(value) is str:
                    texts[text] = _new(RawCell, (value, None, ""))
            elif text and (kind is None or kind == "n"):
                try:
                    value, shown = float(text), styles.get(cell.get("s"), "")
                except ValueError:
                    value = text.strip() or None
            elif inline is not None and (kind == "inlineStr" or not text):
                value = text_of(inline)
            else:
                value, shown = self._other_value(kind, text)
            if (struck and cell.get("s") in struck) or type(value) is RichText:
                value = self._note_strike(value, column, in_struck_cell=cell.get("s") in struck)
            if formula is not None:
                cells[column] = _new(RawCell, (value, self._formula(cell, formula, column), shown))
            elif value is not None and value != "":
                cells[column] = _new(RawCell, (value, None, shown))
        return cells if in_order else dict(sorted(cells.items()))

    def _note_strike(self, value: Scalar | None, column: int, *, in_struck_cell: bool) -> Scalar | None:
        if isinstance(value, RichText) and in_struck_cell:
            value = rich_text(value.runs, in_struck_cell=True)
        if value.struck if isinstance(value, RichText) else value is not None:
            self._layout.struck.add((self.row_counter, column))
        return value

    def _other_value(self, kind: str | None, text: str | None) -> tuple[Scalar | None, CellDisplay]:
        if not text:
            return (text if kind == "str" else None), ""
        if kind == "b":
            return is_true(text.strip().lower()), ""
        if kind == "d":
            try:
                moment = cast(datetime, from_ISO8601(text))
                is_1904 = self._package.date1904
                serial = to_excel(moment, MAC_EPOCH if is_1904 else WINDOWS_EPOCH)  # type: ignore[no-untyped-call]
                return float(serial), "date 1904" if is_1904 else "date"
            except (ValueError, TypeError, OverflowError):
                return text, "date"
        return unescaped(text), "error" if kind == "e" else ""

    def _formula(self, cell: Element, formula: Element, column: int) -> str:
        kind, text = formula.get("t"), formula.text or ""
        if kind == "shared":
            cell.set("r", f"{column_letters(column)}{self.row_counter}")
            try:
                shared = str(self.parse_formula(cell))[1:]  # type: ignore[no-untyped-call]
            except (TokenizerError, TranslatorError, IndexError):
                shared = ""
            text = text or shared or "#REF!"
            self._shared_text += len(text)
            if self._shared_text > MAX_SHARED_FORMULA_TEXT:
                raise self._package.too_large(f"the sheet {self._sheet.name!r} has too many long formulas")
        elif kind == "dataTable":
            text = f"TABLE({formula.get('r1', '')},{formula.get('r2', '')})"
        return unescaped(text).removeprefix("=")

    def _read_columns(self, columns: Element) -> None:
        first, last = columns.get("min", ""), columns.get("max", "")
        if _is_hidden(columns, "width") and first.isdecimal() and last.isdecimal():
            self._layout.hidden_columns.update(range(int(first), min(int(last), LAST_COLUMN) + 1))

    def _read_merged(self, merged: Element) -> None:
        try:
            left, top, right, bottom = range_boundaries(merged.get("ref", ""))
        except ValueError:
            return
        if left or top:
            self._layout.merged.append(CellRange(top or 1, left or 1, bottom or LAST_ROW, right or LAST_COLUMN))
        if len(self._layout.merged) > MAX_MERGED:
            raise self._package.too_large(f"the sheet {self._sheet.name!r} has over {MAX_MERGED:,} merged cells")


def _is_hidden(element: Element, size: str) -> bool:
    return is_true(element.get("hidden")) or bool(_ZERO.fullmatch(element.get(size, "")))
