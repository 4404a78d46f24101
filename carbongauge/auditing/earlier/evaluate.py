"""Works out the few kinds of formula that result sheets hold, so that one is judged by what it gives."""

import ast
import operator
import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

from openpyxl.utils.cell import range_boundaries

from ...model import CellRange
from ...model.grid import LAST_ROW

# The values of a block of cells on a sheet, which is blank for the formula's own.
Reader = Callable[[str, CellRange], Sequence[object]]
_Term = str | tuple[str, CellRange]  # a text, or a reference

_LONGEST = 8192  # Excel's limit
_TERM = re.compile(
    r'"((?:[^"]|"")*+)"'
    r"|(?<![\w.])(?:('(?:[^']|'')++'|[\w.]++)!)?(\$?[A-Z]{1,3}(?:\$?\d+(?::\$?[A-Z]{1,3}\$?\d+)?|:\$?[A-Z]{1,3}))(?![\w(])"
)
_ARITHMETIC = re.compile(r"(?:§|[A-Z]++(?=\()|[\d.]++(?:E[-+]?\d+)?|[-+*/=(), ])++")
_OPERATORS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


def evaluate(formula: str, read: Reader) -> float | None:
    """None for one that reads no cell, gives an error, or is of a kind that we never wrote."""
    if len(formula) > _LONGEST:
        return None
    try:
        tree, terms = _taken_apart(formula)
        values = [[term] if isinstance(term, str) else read(*term) for term in terms]
        return _number(_value(tree, values)) if terms else None
    except (ArithmeticError, LookupError, RecursionError, SyntaxError, TypeError, ValueError):
        return None


@lru_cache(maxsize=4096)
def _taken_apart(formula: str) -> tuple[ast.expr, list[_Term]]:
    """A release wrote much the same formulas for every project."""
    return _parsed(_TERM.sub("§", formula)), [_term(*found.groups()) for found in _TERM.finditer(formula)]


def _term(words: str, sheet: str | None, cells: str | None) -> _Term:
    if cells is None:
        return words.replace('""', '"')
    left, top, right, bottom = range_boundaries(cells)
    return (sheet or "").strip("'").replace("''", "'"), CellRange(top or 1, left or 1, bottom or LAST_ROW, right or 1)


@lru_cache(maxsize=256)
def _parsed(shape: str) -> ast.expr:
    """With its texts and references named by their order, such a formula is also Python. It is never run as that."""
    if not _ARITHMETIC.fullmatch(shape):
        raise ValueError(shape)
    first, *rest = shape.strip().replace("=", "==").split("§")
    return ast.parse(first + "".join(f"_{n}{piece}" for n, piece in enumerate(rest)), mode="eval").body


def _value(node: ast.expr, terms: list[Sequence[object]]) -> Sequence[object]:
    match node:
        case ast.Name():
            return terms[int(node.id[1:])]
        case ast.Constant(int(value) | float(value)):
            return [float(value)]
        case ast.UnaryOp(ast.USub(), operand):
            return [-_number(_value(operand, terms))]
        case ast.BinOp(left, sign, right):
            return [_OPERATORS[type(sign)](_number(_value(left, terms)), _number(_value(right, terms)))]
        case ast.Call(ast.Name("IF"), [ast.Compare(left, [ast.Eq()], [right]), then, otherwise]):
            is_equal = _number(_value(left, terms)) == _number(_value(right, terms))
            return _value(then if is_equal else otherwise, terms)
        case ast.Call(ast.Name(name), arguments):
            return [_FUNCTIONS[name](*[_value(each, terms) for each in arguments])]
    raise ValueError(node)


def _number(values: Sequence[Any]) -> float:
    (value,) = values
    return float(value or 0)


def _numbers(*blocks: Sequence[object]) -> list[float]:
    return [value for block in blocks for value in block if isinstance(value, float | int)]


def _sum_if(amounts: Sequence[object], *tests: Sequence[object]) -> float:
    rows: Sequence[int] = range(len(amounts))
    for column, (wanted,) in zip(tests[::2], tests[1::2], strict=True):
        rows = [row for row in rows if column[row] == wanted]
    return sum(_numbers([amounts[row] for row in rows]))


def _sum_product(one: Sequence[object], other: Sequence[object]) -> float:
    return sum(_number([a]) * _number([b]) for a, b in zip(one, other, strict=True))


_FUNCTIONS: dict[str, Callable[..., float]] = {
    "ABS": lambda *value: abs(_number(*value)),
    "MAX": lambda *blocks: max(_numbers(*blocks)),
    "SUM": lambda *blocks: sum(_numbers(*blocks)),
    "SUMIFS": _sum_if,
    "SUMPRODUCT": _sum_product,
}
