"""A sheet's XML as rows of stored cells, before shared strings and styles are looked up.

`read_with_parser` gives the whole sheet to the XML parser, and is the definition of what a sheet holds. `read_fast`
gives the same in less time. It cuts the sheet up at each `<row r="` and `<c r="`, and reads a piece only once however
often it recurs. That is safe because each piece must be a whole, well-formed element when it stands alone: a cut that
falls in a comment, say, leaves a piece that is not. From the first such piece, the parser reads the rest of the sheet.
"""

import re
from collections.abc import Callable, Generator, Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache, partial
from itertools import chain
from typing import TypeVar
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser, fromstring

from openpyxl.utils.cell import column_index_from_string

from .parts import MAIN, MB, is_true
from .strings import MAX_UNFINISHED, text_of, unescaped

COLUMNS, MERGED = MAIN + "col", MAIN + "mergeCell"
_ROW, _VALUE, _FORMULA, _INLINE = (MAIN + tag for tag in ("row", "v", "f", "is"))
_ZERO = re.compile(r"0*\.?0+")

_ROW_START, _CELL_START, _END_OF_ROWS = b'<row r="', b'<c r="', b"</sheetData>"
_LONE_CELL_START = f'<c xmlns="{MAIN.strip("{}")}" r="A1"'.encode()
_LONGEST_PIECE, _LONGEST_ROW_TAG = MB, 1000  # bytes
_FEW_CELLS = 2  # an empty row of a template has up to this many formulas
_UTF8_ROOT = re.compile(rb'(?:<\?xml version="1.0" encoding="(?i:utf-8)"[^>]*>)?\s*(<worksheet [^>]*>)')
# Text in which an XML parser would change nothing but the five named entities.
_TEXT = r"(?:[^<>&\x00-\x08\x0b-\x1f\ufffe\uffff]++|&(?:lt|gt|quot|apos|amp);)*+"
_USUAL_CELL = re.compile(
    r'(?: s="(?P<style>[0-9]+)")?(?: t="(?P<kind>[a-zA-Z]+)")?>'
    rf'(?:<f(?: aca="false")?>(?P<formula>{_TEXT})</f>)?'
    rf'(?:<v>(?P<text>{_TEXT})</v>|<is><t(?: xml:space="preserve")?>(?P<inline>{_TEXT})</t></is>)'
    r"</c>"
)

T = TypeVar("T")


@dataclass(slots=True)
class StoredCell:
    """A cell as the file stores it. Whatever it lacks is None. Sheets share it, so it must not be changed."""

    style: str | None
    kind: str | None
    text: str | None  # of its value, which may be the number of a shared string
    inline: str | None
    formula: str | None
    shared_formula: str | None  # the number of the formula that it shares with other cells
    number: float | None = field(init=False, default=None, compare=False)  # its value, if that is a number

    def __post_init__(self) -> None:
        if self.text and self.kind in (None, "n"):
            try:
                self.number = float(self.text)
            except ValueError:
                self.number = None


@dataclass(slots=True)
class StoredRow:
    """A row, with the column of each cell that is not blank, in the file's order. Sheets share it too."""

    number: str | None
    hidden: bool
    cells: list[tuple[int, StoredCell]]


class TooLongError(Exception):
    """One element of a sheet would take too much memory."""


class _NotPlainError(Exception):
    """A piece of a sheet cannot be read apart from the rest."""


def is_hidden(row_or_column: Element, size: str) -> bool:
    """Whether it is hidden, or its attribute `size` is zero."""
    return is_true(row_or_column.get("hidden")) or bool(_ZERO.fullmatch(row_or_column.get(size, "")))


def read_with_parser(chunks: Iterable[bytes]) -> Iterator[StoredRow | Element]:
    """A sheet's rows, and the elements for its columns and its merged cells."""
    for element in _rows_and_columns(chunks):
        if element.tag == _ROW:
            yield _stored_row(element)
        elif element.tag in (COLUMNS, MERGED):
            yield element


def _rows_and_columns(chunks: Iterable[bytes]) -> Iterator[Element]:
    """The elements two levels under the sheet's root, such as its rows and its columns.

    Each is taken from the growing tree once it has ended, which is faster than parse events.
    """
    builder = TreeBuilder()
    document = builder.start("document", {})
    parser = XMLParser(target=builder)
    unfinished = 0
    for chunk in chunks:
        parser.feed(chunk)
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
            raise TooLongError
    parser.close()
    for section in document[0]:
        yield from section


def _stored_row(row: Element) -> StoredRow:
    cells = []
    column = 0
    for cell in row:
        address = cell.get("r")
        column = column_index_from_string(address.rstrip("0123456789")) if address else column + 1
        if stored := _stored_cell(cell):
            cells.append((column, stored))
    return StoredRow(row.get("r"), is_hidden(row, "ht"), cells)


def _stored_cell(cell: Element) -> StoredCell | None:
    """None is for a blank cell."""
    text = inline = formula = shared_formula = None
    # A slice is much faster than `find`, or than iterating over an element.
    for child in cell[:]:
        if child.tag == _VALUE:
            text = child.text or ""
        elif child.tag == _INLINE:
            inline = text_of(child)
        elif child.tag == _FORMULA:
            formula = _formula_text(child)
            shared_formula = child.get("si", "") if child.get("t") == "shared" else None
    if text is None and inline is None and formula is None:
        return None
    return StoredCell(cell.get("s"), cell.get("t"), text, inline, formula, shared_formula)


def _formula_text(formula: Element) -> str:
    if formula.get("t") == "dataTable":
        return f"TABLE({formula.get('r1', '')},{formula.get('r2', '')})"
    return formula.text or ""


class _Memo(dict[bytes, T]):
    """What `read` makes of each piece. It forgets them all when they come to more than `room` bytes."""

    def __init__(
        self, read: Callable[[bytes], T], room: int, is_worth_keeping: Callable[[T], bool] | None = None
    ) -> None:
        self._read, self._room, self._is_worth_keeping = read, room, is_worth_keeping
        self._used = 0

    def __missing__(self, piece: bytes) -> T:
        found = self._read(piece)
        if self._is_worth_keeping and not self._is_worth_keeping(found):
            return found
        if self._used > self._room:
            self.clear()
            self._used = 0
        self[piece] = found
        self._used += len(piece)
        return found


def read_fast(chunks: Iterator[bytes]) -> Iterator[StoredRow | Element]:
    """What `read_with_parser` gives, except that rows may come before the columns."""
    first = next(chunks, b"")
    head, row_start, rest = first.partition(_ROW_START)
    root_tag = _plain_root_tag(head) if row_start else None
    if root_tag is None:
        yield from read_with_parser(chain([first], chunks))
        return
    unread = yield from _plain_rows(root_tag, chain([row_start + rest], chunks))
    following = next(chunks, None)
    if following is None and unread.startswith(_END_OF_ROWS):
        yield from _frames[head + unread]
    else:
        yield from read_with_parser(chain([head + unread, following or b""], chunks))


def _plain_root_tag(head: bytes) -> bytes | None:
    """The root's start tag, if what follows `head` is the sheet's first row, in UTF-8 and the usual namespace."""
    start = _UTF8_ROOT.match(head)
    if not start or not head.endswith(b"<sheetData>"):
        return None
    try:
        above = _frames[head + b"</sheetData></worksheet>"]
    except (ParseError, ValueError):
        return None
    return None if any(isinstance(item, StoredRow) for item in above) else start[1]


def _plain_rows(root_tag: bytes, chunks: Iterator[bytes]) -> Generator[StoredRow, None, bytes]:
    """Yields rows for as long as they are plain, and returns the bytes that it took from `chunks` but did not read."""
    known_rows = _known_rows(root_tag)
    unread = b""
    for chunk in chunks:
        unread += chunk
        table, has_ended, _ = unread.partition(_END_OF_ROWS)
        rows = table.split(_ROW_START)[1:]
        whole_rows = rows if has_ended else rows[:-1]
        read = 0
        for row in whole_rows:
            try:
                stored = known_rows[row]
            except (_NotPlainError, ParseError, UnicodeDecodeError):
                return unread[read:]
            yield stored
            read += len(_ROW_START) + len(row)
        unread = unread[read:]
        if len(unread) > _LONGEST_PIECE:
            break
    return unread


@lru_cache(4)
def _known_rows(root_tag: bytes) -> _Memo[StoredRow]:
    """Most rows of a workbook are its template's empty ones, so the next workbook has them too."""
    return _Memo(partial(_plain_row, root_tag), room=2 * MB, is_worth_keeping=lambda row: len(row.cells) <= _FEW_CELLS)


def _plain_row(root_tag: bytes, row: bytes) -> StoredRow:
    """`row` is what follows `<row r="`, such as `7" ht="15"><c r="A7"><v>1</v></c></row>`."""
    number, quote, rest = row.partition(b'"')
    if rest.endswith(b"</row>"):
        attributes, *pieces = rest.removesuffix(b"</row>").split(_CELL_START)
        without_cells = attributes + b"</row>"
    else:
        without_cells, pieces = rest, []
    if not number.isdigit() or len(without_cells) > _LONGEST_ROW_TAG:
        raise _NotPlainError
    cells = []
    end_of_address = number + quote
    for piece in pieces:
        letters, _, cell = piece.partition(end_of_address)
        column = _columns[letters]
        if stored := _cells[cell]:
            cells.append((column, stored))
    return StoredRow(number.decode(), _is_plain_row_hidden(root_tag, without_cells), cells)


@lru_cache(256)
def _is_plain_row_hidden(root_tag: bytes, row: bytes) -> bool:
    """`row` is what follows the number of an empty row. The root declares the prefixes of its attributes."""
    root = fromstring(root_tag + b'<row r="1"' + row + b"</worksheet>")
    if len(root) != 1 or len(root[0]) or b"xmlns" in row:
        raise _NotPlainError
    return is_hidden(root[0], "ht")


def _plain_column(letters: bytes) -> int:
    if not re.fullmatch(b"[A-Z]{1,3}", letters):
        raise _NotPlainError
    return column_index_from_string(letters.decode())


def _plain_cell(cell: bytes) -> StoredCell | None:
    """`cell` is what follows a cell's address, such as ` s="3"><v>1</v></c>`."""
    xml = cell.decode()
    usual = _USUAL_CELL.fullmatch(xml)
    if not usual:
        return _stored_cell(fromstring(_LONE_CELL_START + cell))
    style, kind, formula, text, inline = usual.groups()
    if "&" in xml:
        formula, text, inline = map(_without_entities, (formula, text, inline))
    return StoredCell(style, kind, text, inline and unescaped(inline), formula, None)


def _without_entities(text: str | None) -> str | None:
    if text is None:
        return None
    text = text.replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", '"').replace("&apos;", "'")
    return text.replace("&amp;", "&")


# These outlive a workbook, since those from one template have most of their pieces in common.
_columns = _Memo(_plain_column, room=MB)
_cells = _Memo(_plain_cell, room=MB)
_frames = _Memo(lambda frame: list(read_with_parser([frame])), room=MB)  # parses a sheet with its rows cut out
