"""Works out the few kinds of formula that result sheets hold, so that one is judged by what it gives."""

import ast
import operator
import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

from openpyxl.utils.cell import range_boundaries

from ...model import Span
from ...model.grid import LAST_ROW

# The values of a block of cells on a sheet, which is blank for the formula's own.
Reader = Callable[[str, Span], Sequence[object]]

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
    try:
        terms = [_term(found, read) for found in _TERM.finditer(formula)]
        return _number(_value(_parsed(_TERM.sub("§", formula)), terms)) if terms else None
    except (ArithmeticError, LookupError, RecursionError, SyntaxError, TypeError, ValueError):
        return None


def _term(found: re.Match[str], read: Reader) -> Sequence[object]:
    words, sheet, cells = found.groups()
    if cells is None:
        return [words.replace('""', '"')]
    left, top, right, bottom = range_boundaries(cells)
    name = (sheet or "").strip("'").replace("''", "'")
    return read(name, Span(top or 1, left or 1, bottom or LAST_ROW, right or 1))


@lru_cache(maxsize=256)
def _parsed(shape: str) -> ast.expr:
    """With its texts and references named by their order, such a formula is also Python. It is never run as that."""
    if not _ARITHMETIC.fullmatch(shape):
        raise ValueError(shape)
    first, *rest = shape.strip().replace("=", "==").split("§")
    return ast.parse(first + "".join(f"_{n}{piece}" for n, piece in enumerate(rest)), mode="eval").body


def _value(node: ast.expr, terms: list[Sequence[object]]) -> Sequence[object]:
    def number(part: ast.expr) -> float:
        return _number(_value(part, terms))

    match node:
        case ast.Constant(int(value) | float(value)):
            return [float(value)]
        case ast.Name(name):
            return terms[int(name[1:])]
        case ast.UnaryOp(ast.USub(), operand):
            return [-number(operand)]
        case ast.BinOp(left, sign, right):
            return [_OPERATORS[type(sign)](number(left), number(right))]
        case ast.Call(ast.Name("IF"), [ast.Compare(left, [ast.Eq()], [right]), then, otherwise]):
            return _value(then if number(left) == number(right) else otherwise, terms)
        case ast.Call(ast.Name(name), arguments):
            return [_FUNCTIONS[name](*(_value(each, terms) for each in arguments))]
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
