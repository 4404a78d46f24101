"""Numbers, names and lists as they appear in messages."""

import re
from collections.abc import Iterable
from itertools import takewhile

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_LONGEST_QUOTE, _LEAD_IN = 60, 12  # characters
# A finding is stored in the workbook, and read by users of the page and of the command alike.
CARRY_OVER = "carry this workbook over, on the page or by carbongauge new --from"


def format_number(value: float, digits: int = 6) -> str:
    """A quantity or factor to so many significant figures, with thousands separators. Whole numbers stay whole."""
    if abs(value) >= 10 ** (digits - 1):
        return f"{value:,.0f}"
    text = f"{value:,.{digits}g}"
    return f"{value:.12f}".rstrip("0").rstrip(".") if "e" in text else text


def without_float_noise(value: float) -> float:
    """Versions of Python differ in the last digit of a sum. Without that digit, a half rounds the same way in all."""
    return float(f"{value:.12g}")


def format_tonnes(value: float) -> str:
    """Emissions, with no more digits than an estimate deserves."""
    value = without_float_noise(value)
    decimals = 0 if abs(value) >= 100 else 1 if abs(value) >= 1 else 2
    return f"{value:,.{decimals}f} t CO2-e"


def printable(text: str) -> str:
    """A user's text on one line, with nothing in it that a terminal or an XML file would act on."""
    return text if text.isprintable() else _CONTROL.sub(" ", text)


def quote(text: object) -> str:
    """A user's entry inside a message."""
    line = printable(format_number(text) if isinstance(text, float) else str(text)).strip()
    return f'"{line[: _LONGEST_QUOTE - 3]}..."' if len(line) > _LONGEST_QUOTE else f'"{line}"'


def quote_difference(text: str, other: str) -> str:
    """As `quote`, but a long text starts a few words before the place where it first differs from the other."""
    text, other = (printable(each).strip() for each in (text, other))
    shared = len(list(takewhile(lambda pair: pair[0] == pair[1], zip(text, other, strict=False))))
    if max(len(text), len(other)) <= _LONGEST_QUOTE or shared <= _LONGEST_QUOTE // 2:
        return quote(text)
    start = max(text.rfind(" ", 0, shared - _LEAD_IN) + 1, shared - 2 * _LEAD_IN)
    return quote(f"...{text[start:]}")


def join_words(words: Iterable[str], last: str = "and", most: int = 12) -> str:
    """`a, b and c`, cut short if there are many."""
    items = list(words)
    if len(items) > most:
        return f"{', '.join(items[:most])} and {len(items) - most:,} more"
    return f"{', '.join(items[:-1])} {last} {items[-1]}" if len(items) > 1 else "".join(items)


def count_of(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
