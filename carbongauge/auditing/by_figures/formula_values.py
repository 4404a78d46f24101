"""Works out what a formula on a result sheet gives, as a spreadsheet would.

The value that is stored with a formula proves nothing: some programs store none, and Excel works it out again on
opening the file. Only the few kinds of formula that result sheets hold are known here. Any other has no value.
"""

import ast
import operator
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from openpyxl.utils.cell import range_boundaries

from ...model import CellRange, Grid, RawCell
from ...model.grid import LAST_ROW, Scalar

_LONGEST = 8192  # Excel's limit
_TEXT = r'"((?:[^"]|"")*+)"'
_SHEET = r"(?:('(?:[^']|'')++'|[\w.]++)!)?"
_CELLS = r"(\$?[A-Z]{1,3}(?:\$?\d+(?::\$?[A-Z]{1,3}\$?\d+)?|:\$?[A-Z]{1,3}))"
_TEXT_OR_REFERENCE = re.compile(rf"{_TEXT}|(?<![\w.]){_SHEET}{_CELLS}(?![\w(])")
_ARITHMETIC = re.compile(r"(?:§|[A-Z]++(?=\()|[\d.]++(?:E[-+]?\d+)?|[-+*/=(), ])++")
_NOT_PLAIN = re.compile(r"^$|[*?~<>=]")
_LINK = re.compile(r'HYPERLINK\("#(.*)", ?"\1"\)')
_OPERATORS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
_EMPTY_ROW: Mapping[int, RawCell] = {}
_FAULTS = (ArithmeticError, LookupError, RecursionError, SyntaxError, TypeError, ValueError)


class _Reference(NamedTuple):
    sheet: str  # in lower case. It is blank for the formula's own sheet
    cells: CellRange


_Criteria = tuple[tuple[_Reference, Scalar], ...]  # of a SUMIFS: each column, with the value that is wanted in it


class FormulaValues:
    """The values of the cells on some sheets. A formula that reads any other sheet has no value."""

    def __init__(self, grids: Iterable[Grid]) -> None:
        self._grids = {grid.name.casefold(): grid for grid in grids}
        self._worked: dict[tuple[str, int, int], Scalar | None] = {}
        self._rows_by_tests: dict[_Criteria, list[int]] = {}
        self._rows_by_value: dict[_Reference, dict[Scalar | None, set[int]]] = {}

    def value(self, sheet: str, row: int, column: int) -> Scalar | None:
        """None for an empty cell, and for a formula that cannot be worked out."""
        try:
            return self._cell(sheet.casefold(), row, column)
        except _FAULTS:
            return None

    def _cell(self, sheet: str, row: int, column: int) -> Scalar | None:
        cells = self._grids[sheet].rows.get(row)
        raw = cells.get(column) if cells else None
        if raw is None:
            return None
        if raw.formula is None:
            return raw.value
        place = sheet, row, column
        if place not in self._worked:
            # While it is being worked out it has no value, so a formula that reads itself fails.
            self._worked[place] = None
            self._worked[place] = self._formula(sheet, raw.formula)
        if (value := self._worked[place]) is None:
            raise ValueError(raw.formula)
        return value

    def _formula(self, sheet: str, formula: str) -> Scalar:
        if link := _LINK.fullmatch(formula):
            return link[1].replace('""', '"')
        tree, terms = _parsed(formula)
        return self._number(tree, terms, sheet)

    def _number(self, node: ast.expr, terms: "Sequence[_Reference | str]", sheet: str) -> float:
        match node:
            case ast.Name():
                name, (top, left, bottom, right) = _reference(node, terms, sheet)
                value = self._cell(name, top, left)
                if (top, left) != (bottom, right) or isinstance(value, str):
                    raise ValueError(node.id)
                return float(value or 0)
            case ast.Constant(int(constant) | float(constant)):
                return float(constant)
            case ast.UnaryOp(ast.USub(), operand):
                return -self._number(operand, terms, sheet)
            case ast.BinOp(first, sign, second):
                return _OPERATORS[type(sign)](self._number(first, terms, sheet), self._number(second, terms, sheet))
            case ast.Call(ast.Name("IF"), [ast.Compare(first, [ast.Eq()], [second]), then, otherwise]):
                is_equal = self._number(first, terms, sheet) == self._number(second, terms, sheet)
                return self._number(then if is_equal else otherwise, terms, sheet)
            case ast.Call(ast.Name(function), arguments):
                return self._call(function, arguments, terms, sheet)
        raise ValueError(node)

    def _call(self, function: str, arguments: list[ast.expr], terms: "Sequence[_Reference | str]", sheet: str) -> float:
        match function, arguments:
            case "SUM", [cells]:
                return sum(self._numbers(_reference(cells, terms, sheet)).values())
            case "SUMIFS", [amounts, *tests]:
                pairs = zip(tests[::2], tests[1::2], strict=True)
                criteria = tuple(
                    (_reference(cells, terms, sheet), _criterion(wanted, terms)) for cells, wanted in pairs
                )
                return self._sum_if(_reference(amounts, terms, sheet), criteria)
            case "SUMPRODUCT", [one, other]:
                first, second = (self._numbers(_reference(cells, terms, sheet)) for cells in (one, other))
                return sum(number * second.get(offset, 0.0) for offset, number in first.items())
            case "ABS", [number]:
                return abs(self._number(number, terms, sheet))
            case "MAX", [one, other]:
                return max(self._number(one, terms, sheet), self._number(other, terms, sheet))
            case "ROUND", [number, ast.Constant(int(digits))]:
                return round(self._number(number, terms, sheet), digits)
        raise ValueError(function)

    def _numbers(self, reference: _Reference) -> dict[tuple[int, int], float]:
        """The numbers in a range, by their offset from its corner. Text counts for nothing."""
        sheet, (top, left, bottom, right) = reference
        rows = self._grids[sheet].rows
        # A range may be a whole column, which is far longer than the sheet.
        in_range = range(top, bottom + 1) if bottom - top < len(rows) else [row for row in rows if top <= row <= bottom]
        numbers = {}
        for row in in_range:
            cells = rows.get(row, _EMPTY_ROW)
            for column in (left,) if left == right else cells:
                if left <= column <= right and (raw := cells.get(column)):
                    value = self._cell(sheet, row, column) if raw.formula else raw.value
                    if isinstance(value, float):
                        numbers[row - top, column - left] = value
        return numbers

    def _sum_if(self, amounts: _Reference, criteria: _Criteria) -> float:
        """Every range must be a whole column of one sheet."""
        if not _is_whole_column(amounts) or any(column.sheet != amounts.sheet for column, _ in criteria):
            raise ValueError(amounts)
        if criteria not in self._rows_by_tests:  # each scope of a row has the same tests
            rows = set.intersection(*(self._rows_holding(column, wanted) for column, wanted in criteria))
            self._rows_by_tests[criteria] = sorted(rows)
        values = (self._cell(amounts.sheet, row, amounts.cells.first_column) for row in self._rows_by_tests[criteria])
        return sum(value for value in values if isinstance(value, float))

    def _rows_holding(self, column: _Reference, wanted: Scalar) -> set[int]:
        if column not in self._rows_by_value:
            if not _is_whole_column(column):
                raise ValueError(column)
            rows: dict[Scalar | None, set[int]] = defaultdict(set)
            number = column.cells.first_column
            for row in self._grids[column.sheet].rows:
                rows[_as_matched(self._cell(column.sheet, row, number))].add(row)
            self._rows_by_value[column] = rows
        return self._rows_by_value[column].get(_as_matched(wanted), set())


def _is_whole_column(reference: _Reference) -> bool:
    top, left, bottom, right = reference.cells
    return (top, bottom, right) == (1, LAST_ROW, left)


def _as_matched(value: Scalar | None) -> Scalar | None:
    """SUMIFS ignores case, and takes digits that are typed as text for their number."""
    if not isinstance(value, str):
        return value
    return float(value) if value.strip().isdecimal() else value.casefold()


def _reference(node: ast.expr, terms: Sequence[_Reference | str], own_sheet: str) -> _Reference:
    term = terms[int(node.id[1:])] if isinstance(node, ast.Name) else None
    if not isinstance(term, _Reference):
        raise ValueError(node)
    return term if term.sheet else _Reference(own_sheet, term.cells)


def _criterion(node: ast.expr, terms: Sequence[_Reference | str]) -> Scalar:
    """A plain number or text. One with a wildcard or a comparison is not known here."""
    if isinstance(node, ast.Constant) and isinstance(node.value, int):
        return float(node.value)
    term = terms[int(node.id[1:])] if isinstance(node, ast.Name) else None
    if not isinstance(term, str) or _NOT_PLAIN.search(term):
        raise ValueError(node)
    return term


@lru_cache(maxsize=8192)
def _parsed(formula: str) -> tuple[ast.expr, list[_Reference | str]]:
    """A formula's tree, and its texts and references in order. The tree names those _0, _1 and so on."""
    if len(formula) > _LONGEST:
        raise ValueError(formula)
    terms = [_term(*found.groups()) for found in _TEXT_OR_REFERENCE.finditer(formula)]
    return _tree(_TEXT_OR_REFERENCE.sub("§", formula)), terms


def _term(words: str, sheet: str | None, cells: str | None) -> _Reference | str:
    if cells is None:
        return words.replace('""', '"')
    left, top, right, bottom = range_boundaries(cells)
    # Excel reads a range whose ends are swapped as if they were in order.
    first_row, last_row = sorted((top or 1, bottom or LAST_ROW))
    first_column, last_column = sorted((left or 1, right or 1))
    name = (sheet or "").strip("'").replace("''", "'").casefold()
    return _Reference(name, CellRange(first_row, first_column, last_row, last_column))


@lru_cache(maxsize=256)
def _tree(shape: str) -> ast.expr:
    """Once its texts and references have names, such a formula is also Python's syntax. It is never run as Python."""
    if not _ARITHMETIC.fullmatch(shape):
        raise ValueError(shape)
    first, *rest = shape.strip().replace("=", "==").split("§")
    named = first + "".join(f"_{number}{piece}" for number, piece in enumerate(rest))
    return ast.parse(named, mode="eval").body
