"""Whether two formulas are the same, and which cells they read."""

import re
from collections.abc import Iterator

from openpyxl.utils.cell import column_index_from_string

from ..model import CellRange
from ..xlsx.marks import plain_formula

_TEXT_OR_SHEET = re.compile(r"""("(?:[^"]|"")*+"|'(?:[^']|'')++'!|(?<![\w.])[\w.]++!)""")
_REFERENCE = re.compile(r"\b([A-Z]{1,3})(\d+)(?::([A-Z]{1,3})(\d+))?\b")


def same_formula(one: str, other: str) -> bool:
    return one == other or _meaning(one) == _meaning(other)


def _meaning(formula: str) -> list[str]:
    """`plain_formula` leaves out sheets' names and the spaces in text, and a change to either can change a total."""
    pieces = _TEXT_OR_SHEET.split(formula)
    names = (piece if piece[0] == '"' else piece[:-1].strip("'").casefold() for piece in pieces[1::2])
    return [plain_formula("§".join(pieces[::2])), *names]


def cells_read(formula: str) -> Iterator[CellRange]:
    for left, top, right, bottom in _REFERENCE.findall(" ".join(_TEXT_OR_SHEET.split(formula)[::2]).replace("$", "")):
        first, last = column_index_from_string(left), column_index_from_string(right or left)
        yield CellRange(int(top), first, int(bottom or top), last)


def moved(formula: str, old_row: int, new_row: int) -> str:
    """A formula that reads its own row, after a sort has moved that row."""
    pieces = _TEXT_OR_SHEET.split(formula)
    pieces[::2] = (re.sub(rf"(?<=[A-Z]){old_row}\b", str(new_row), piece) for piece in pieces[::2])
    return "".join(pieces)
