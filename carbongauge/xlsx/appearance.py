"""Where a sheet shows a reader something else than its cells hold: formats, squeezed rows, shapes and charts."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple
from xml.etree.ElementTree import Element, XMLPullParser

from openpyxl.utils.cell import column_index_from_string

from .archive import Package, Tab
from .formats import prints_otherwise, style_sheet
from .marks import SHAPES, series_of
from .parts import MAIN, MB, is_true
from .trees import named

_EMU_PER_POINT, _POINTS_PER_WIDTH = 12_700, 5.4
_USUAL_HEIGHT, _USUAL_WIDTH = 15.0, 8.43
_LEAST_HEIGHT, _LEAST_WIDTH, _LEAST_FONT = 4.0, 1.5, 4.0  # below these, nothing can be read
_FARTHEST = 5000  # rows or columns
_WHITE, UNSEEN = "FFFFFF", "text that cannot be seen"


class MisleadingFormat(NamedTuple):
    """A format that misleads, for a number and for text. Each is blank if it does not."""

    number: str = ""
    text: str = ""


class Drawing(NamedTuple):
    """A shape or a chart, and its left, top, right and bottom in points."""

    is_chart: bool
    box: tuple[float, float, float, float]
    words: str


@dataclass
class SheetAppearance:
    """`cells` and `rules` hold only the looks that mislead. `heights` and `widths` are 0 for what is hidden."""

    cells: dict[tuple[int, int], MisleadingFormat] = field(default_factory=dict)
    rules: list[tuple[str, MisleadingFormat]] = field(default_factory=list)  # with the cells that each applies to
    heights: dict[int, float] = field(default_factory=dict)
    widths: dict[int, float] = field(default_factory=dict)

    def is_squeezed(self, row: int, column: int) -> bool:
        return self.heights.get(row, 99) < _LEAST_HEIGHT or self.widths.get(column, 99) < _LEAST_WIDTH

    def corner(self, row: int, column: int) -> tuple[float, float]:
        """The left and top of a cell, in points."""
        left = sum(self.widths.get(at, _USUAL_WIDTH) for at in range(1, min(column, _FARTHEST))) * _POINTS_PER_WIDTH
        return left, sum(self.heights.get(at, _USUAL_HEIGHT) for at in range(1, min(row, _FARTHEST)))


class Appearance:
    """`own_words` are what our own conditional formats say in place of a figure."""

    def __init__(self, package: Package, own_words: tuple[str, ...]) -> None:
        self._package, self._own, self._styles = package, own_words, style_sheet(package)

    @cached_property
    def _cell_looks(self) -> dict[str, MisleadingFormat]:
        codes = {x.get("numFmtId"): x.get("formatCode", "") for x in self._all("numFmts")}
        fonts, fills = (dict(enumerate(self._all(name))) for name in ("fonts", "fills"))
        styles = (next(wrapped.iter(MAIN + "xf"), wrapped) for wrapped in self._all("cellXfs"))
        looks = (
            self._look(
                codes.get(x.get("numFmtId"), ""), fonts.get(_whole(x, "fontId")), fills.get(_whole(x, "fillId")), "fg"
            )
            for x in styles
        )
        return {str(place): look for place, look in enumerate(looks) if any(look)}

    @cached_property
    def _rule_looks(self) -> dict[str, MisleadingFormat]:
        return {str(place): look for place, x in enumerate(self._all("dxfs")) if any(look := self._rule_look(x))}

    @cached_property
    def _uses(self) -> list[re.Pattern[bytes]]:
        """What a sheet's bytes must hold if it has one of those looks."""
        numbers = {"s": "|".join(self._cell_looks), "dxfId": "|".join(self._rule_looks)}
        return [
            re.compile(rf"""{x}(?<=\s{x})\s*=\s*["']0*(?:{each})["']""".encode()) for x, each in numbers.items() if each
        ]

    def _all(self, name: str) -> list[Element]:
        return self._styles.findall(f"{MAIN}{name}/*")

    def _rule_look(self, rule: Element) -> MisleadingFormat:
        code = next((x.get("formatCode", "") for x in rule.iter(MAIN + "numFmt")), "")
        is_ours = {*re.sub(r'["\\]', "", code).split(";")} <= {*self._own}
        return self._look("" if is_ours else code, rule.find(MAIN + "font"), rule.find(MAIN + "fill"), "bg")

    def _look(self, code: str, font: Element | None, fill: Element | None, ground: str) -> MisleadingFormat:
        number, text = (f"the number format {code[:60]}" if odd else "" for odd in prints_otherwise(code))
        is_plain = fill is None or any(x.get("patternType") == "none" or not len(x) for x in fill)
        behind = _WHITE if fill is None or is_plain else _colour(fill.find(f".//{MAIN}{ground}Color"))
        size = next((_size(x, "val", 99) for x in font.iter(MAIN + "sz")), 99) if font is not None else 99
        if size < _LEAST_FONT or (font is not None and behind and _colour(font.find(MAIN + "color")) == behind):
            return MisleadingFormat(number or UNSEEN, text)
        return MisleadingFormat(number, text)

    def may_mislead(self, sheet: Tab) -> bool:
        """Most sheets are settled by a search of their bytes, without parsing them."""
        if "0" in self._cell_looks:
            return True
        rest = b""
        for chunk in self._package.chunks(sheet.part, MB):
            data, rest = rest + chunk, chunk[-50:]
            if b":dxf" in data or b"\0" in data or any(each.search(data) for each in self._uses):
                return True
        return False

    def layout(self, sheet: Tab) -> SheetAppearance:
        """The sizes of a sheet's rows and columns, and the formats on it that mislead."""
        found = SheetAppearance()
        row = column = 0
        for event, element in self._events(sheet):
            match event, element.tag.rpartition("}")[2]:
                case "start", "col":
                    found.widths |= _widths(element)
                case "start", "row":
                    row, column = _whole(element, "r") or row + 1, 0
                    found.heights[row] = _visible_size(element, "ht", _USUAL_HEIGHT)
                case "start", "c":
                    column = _column_of(element, previous=column)
                    if look := self._cell_looks.get(str(_whole(element, "s"))):
                        found.cells[row, column] = look
                case "end", "row":
                    element.clear()
                case "end", "conditionalFormatting":
                    found.rules += self._misleading_rules(element)
        return found

    def _misleading_rules(self, formatting: Element) -> list[tuple[str, MisleadingFormat]]:
        """A rule either gives the number of its format or, in newer versions of Excel, holds the format itself."""
        cells = formatting.get("sqref") or formatting.findtext("{*}sqref") or ""
        numbered = [self._rule_looks.get(rule.get("dxfId", "")) for rule in formatting.iterfind("{*}cfRule")]
        held = [self._rule_look(look) for look in formatting.iterfind(".//{*}dxf")]
        return [(cells, look) for look in (*numbered, *held) if look and any(look)]

    def _events(self, sheet: Tab) -> Iterator[tuple[str, Element]]:
        parser: XMLPullParser[Element] = XMLPullParser(("start", "end"))
        with self._package.reading(sheet.part):
            for chunk in self._package.xml_chunks(sheet.part):
                parser.feed(chunk)
                yield from parser.read_events()  # type: ignore[misc]


def _widths(columns: Element) -> dict[int, float]:
    """The width of each column in a run of columns."""
    first, last = _whole(columns, "min"), min(_whole(columns, "max"), _FARTHEST)
    return dict.fromkeys(range(first, last + 1), _visible_size(columns, "width", _USUAL_WIDTH))


def _visible_size(row_or_column: Element, name: str, usual: float) -> float:
    return 0 if is_true(row_or_column.get("hidden")) else _size(row_or_column, name, usual)


def _column_of(cell: Element, previous: int) -> int:
    """A cell with no address follows the previous one."""
    letters = cell.get("r", "").rstrip("0123456789")
    return column_index_from_string(letters) if letters else previous + 1


def _whole(element: Element, name: str) -> int:
    return int(text) if (text := element.get(name, "")).isdecimal() and len(text) < 10 else 0


def _size(element: Element, name: str, usual: float) -> float:
    return float(text) if re.fullmatch(r"\d{1,9}(\.\d*)?", text := element.get(name, "")) else usual


def _colour(colour: Element | None) -> str:
    if colour is None:
        return ""
    is_white = (colour.get("theme") == "0" and not colour.get("tint")) or colour.get("indexed") in ("1", "9")
    return _WHITE if is_white else colour.get("rgb", "")[-6:].upper()


def drawn_on(package: Package, sheet: Tab, layout: SheetAppearance) -> Iterator[Drawing]:
    def number(parent: Element, name: str) -> int:
        return int(text) if (text := (parent.findtext("{*}" + name) or "").strip()).isdecimal() else 0

    def point(end: Element) -> tuple[float, float]:
        if end.get("x") is not None:
            return _size(end, "x", 0) / _EMU_PER_POINT, _size(end, "y", 0) / _EMU_PER_POINT
        left, top = layout.corner(number(end, "row") + 1, number(end, "col") + 1)
        return left + number(end, "colOff") / _EMU_PER_POINT, top + number(end, "rowOff") / _EMU_PER_POINT

    part = package.linked(sheet.part, "drawing")
    for anchor in (x for x in package.view(part).iter() if x.tag.endswith("Anchor")) if part else ():
        start = next((x for name in ("from", "pos") for x in anchor.iterfind("{*}" + name)), None)
        if start is not None:
            (left, top), end, size = point(start), anchor.find("{*}to"), anchor.find("{*}ext")
            wide, high = (0 if size is None else _size(size, name, 0) / _EMU_PER_POINT for name in ("cx", "cy"))
            right, bottom = (left + wide, top + high) if end is None else point(end)
            is_chart = not named(anchor, *SHAPES)
            yield Drawing(
                is_chart, (left, top, right, bottom), " ".join(x.text or "" for x in anchor.iterfind(".//{*}t"))
            )


def plotted_on(package: Package, sheet: Tab) -> Iterator[str]:
    """The cells of each series of a sheet's charts. It is blank for one whose values or labels are typed in."""
    part = package.linked(sheet.part, "drawing")
    for link in package.links(part) if part else ():
        if link.kind == "chart":
            chart = package.view(link.part)
            for values in series_of(chart):
                cells = values.findtext(".//{*}f") or ""
                yield cells if "!" in cells else ""
            labels = (x.text or "" for label in named(chart, "dLbl") for x in label.iterfind(".//{*}r/{*}t"))
            if any(re.search(r"\d{3}", text) for text in labels):
                yield ""
