"""Changes to a sheet made on its bytes, so that a long ledger is never held as a tree."""

import re
from collections.abc import Iterator

from ..model.finding import column_letters
from .archive import Package, Tab
from .parts import MB
from .rows import Rows
from .styles import Numbers

_COLUMN_STYLE = re.compile(rb'(<col [^>]*?style=")(\d+)')
_CONDITIONAL_STYLE = re.compile(rb'( dxfId=")(\d+)(?="[^<>]*+>)')
_SIZE = re.compile(rb"<dimension [^>]*>")
_ROWS = re.compile(rb"<sheetData(?:/>|>.*</sheetData>)", re.DOTALL)
_SELECTED = re.compile(rb"""(<(?:\w+:)?sheetView\b[^<>]*?)\stabSelected\s*=\s*["'](?:1|true)["']""")
_CODE_NAME = re.compile(rb'<(?:\w+:)?sheetPr\b[^<>]*?( codeName="[^"<>]*")')
_PROPERTIES = re.compile(
    rb"(<(\w+:|)worksheet\b[^>]*>)\s*(?:<\2sheetPr\b([^>]*?)(?:/>|>\s*(?:<\2tabColor\b[^>]*/>)?(.*?)</\2sheetPr>))?",
    re.DOTALL,
)


def is_selected(package: Package, sheet: Tab) -> bool:
    """Whether the sheet's own part says that its tab is selected."""
    return bool(sheet.part and _SELECTED.search(package.head(sheet.part).replace(b"\0", b"")))


def code_name(package: Package, sheet: Tab) -> bytes:
    """The attribute that ties a sheet to its macros, if it has one."""
    found = _CODE_NAME.search(package.head(sheet.part))
    return found[1] if found else b""


def with_red_tab(package: Package, sheet: Tab) -> Iterator[bytes]:
    def recolour(found: re.Match[bytes]) -> bytes:
        root, prefix, attributes, children = found.groups(b"")
        colour = b'<%btabColor rgb="FFC00000"/>' % prefix
        return b"%b<%bsheetPr%b>%b%b</%bsheetPr>" % (root, prefix, attributes, colour, children, prefix)

    chunks = package.chunks(sheet.part, MB)
    yield _SELECTED.sub(rb"\1", _PROPERTIES.sub(recolour, next(chunks, b""), count=1))
    yield from chunks


def transplanted(frame: bytes, cell_styles: Numbers, rule_styles: Numbers, *, selected: bool, code: bytes) -> bytes:
    """One of XlsxWriter's sheets, with the styles of its columns and rules renumbered."""
    frame = _COLUMN_STYLE.sub(lambda found: found[1] + cell_styles[found[2]], _start(frame, selected, code))
    return _CONDITIONAL_STYLE.sub(lambda found: found[1] + rule_styles[found[2]], frame)


def filled(frame: bytes, rows: Rows, cell_styles: Numbers | None = None) -> Iterator[bytes]:
    """One of XlsxWriter's sheets, with these rows in place of its own."""
    size = f'<dimension ref="A1:{column_letters(rows.last_column)}{rows.last_row}"/>'
    before, after = _ROWS.split(_SIZE.sub(size.encode(), frame, count=1))
    yield before + b"<sheetData>"
    yield from rows.xml(cell_styles)
    yield b"</sheetData>" + after


def _start(block: bytes, selected: bool, code: bytes) -> bytes:
    block = _SELECTED.sub(rb"\1", block, count=1)
    if selected:
        block = block.replace(b"<sheetView ", b'<sheetView tabSelected="1" ', 1)
    if code and not _CODE_NAME.search(block):
        if b"<sheetPr" not in block:
            block = block.replace(b"<dimension", b"<sheetPr/><dimension", 1)
        block = block.replace(b"<sheetPr", b"<sheetPr" + code, 1)
    return block
