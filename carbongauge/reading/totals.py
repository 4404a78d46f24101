"""Rows that add up other rows, by their label, their formula or their number."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate
from math import isclose

from ..model import Cell, RawCell, Row, col
from ..model.finding import column_letters
from ..model.names import name_key
from .layout import Cells, is_filled, label_text, stripped
from .texts import means_blank

# TotalEnergies sells fuel and bitumen.
TOTAL_WORD = re.compile(r"\b(?:sub)?totals?\b(?! energies)|\bsum of\b|\b(?:carried|brought) forward\b", re.IGNORECASE)
_SO_FAR = re.compile(r"\b(?:[ymp]td|to.date|cumulative)\b", re.IGNORECASE)
_TOTALS = frozenset(("total", "totals", "subtotal", "subtotals", "grandtotal", "sum"))
_ADDS_UP = re.compile(r"\b(?:SUM|SUMIFS?|SUBTOTAL|AGGREGATE)\(", re.IGNORECASE)
_NAMES = re.compile(r"""'[^']*'!|"[^"]*"|\[[^\]]*\]""")
# To change the unit, or to add a margin, leaves a sum a total.
_SCALES = re.compile(r"-|[*/](?!1000\b|0?\.001\b|1\.\d|\(1\+)")
_MOST_PARTS = 2_000
_EVERY_ROW = range(1, 1_048_577)


def is_total(cells: Cells, item_column: int, at: Cell, above: Sequence[Row] = ()) -> bool:
    """Whether a row is a total and nothing else. `at` is its amount's cell, and `above` the rows in use before it."""
    item, amount = cells.get(item_column), cells[at.column]
    if item and is_filled(item) and not (type(item[0]) is float and means_blank(item, col.ITEM)):
        if not _says_total(text := label_text(item)):
            return False
        return name_key(text) in _TOTALS or bool(_rows_used(amount, at)) or _ends_a_run(amount, above)
    if rows_added(amount, at):
        return True
    return any(
        name_key(label_text(raw)) in _TOTALS or (column < at.column and TOTAL_WORD.search(label_text(raw)))
        for column, raw in cells.items()
    )


def is_named(cells: Cells, item_column: int) -> bool:
    """A quick test that a row is no total, for every row of a long table."""
    item = cells.get(item_column)
    return item is not None and type(item[0]) is str and item[1] is None and _is_name(item[0])


@lru_cache(maxsize=4096)
def _is_name(text: str) -> bool:
    return bool(stripped(text)) and not _says_total(stripped(text))


def _says_total(text: str) -> bool:
    return name_key(text) in _TOTALS or TOTAL_WORD.search(text) is not None


def is_labelled_total(cells: Cells) -> bool:
    return any(_says_total(text) or _SO_FAR.search(text) for text in map(label_text, cells.values()))


def _ends_a_run(amount: RawCell, above: Sequence[Row]) -> bool:
    """Whether a typed number is the sum of the two or more quantities just above it."""
    sums = list(accumulate(row.number(col.QUANTITY) or 0.0 for row in reversed(above[-_MOST_PARTS:])))
    return isinstance(amount.value, float) and any(isclose(amount.value, total) for total in sums[1:])


def rows_added(raw: RawCell, at: Cell) -> list[range]:
    """The rows of its own column that a formula adds up, with a function such as SUM or with plus signs alone."""
    formula = _local(raw, at)
    cell = rf"{column_letters(at.column)}\d+"
    adds = _ADDS_UP.search(formula) or re.fullmatch(rf"\+?{cell}(?:\+{cell})+", re.sub("[()]", "", formula))
    return _rows_used(raw, at) if adds else []


def is_scaled(raw: RawCell) -> bool:
    """Whether a formula takes a share of its sum, or takes it from something."""
    return _SCALES.search(_NAMES.sub("", raw.formula or "").replace(" ", "")) is not None


def _rows_used(raw: RawCell, at: Cell) -> list[range]:
    """The rows of its own column that a formula refers to."""
    formula = _local(raw, at)
    if "[QUANTITY" in formula:
        return [_EVERY_ROW]
    spans = re.findall(rf"(?<![\w!:]){column_letters(at.column)}(\d{{1,7}})(?::[A-Z]+(\d{{1,7}}))?", formula)
    return [range(int(first), int(last or first) + 1) for first, last in spans]


def _local(raw: RawCell, at: Cell) -> str:
    """A formula in capitals, without spaces, dollar signs or the name of its own sheet."""
    if not raw.formula:
        return ""
    name = re.escape(at.sheet.upper().replace("'", "''"))
    return re.sub(rf"(?<![\w\]'.])(?:{name}|'{name}')!|[\s$]", "", raw.formula.upper())
