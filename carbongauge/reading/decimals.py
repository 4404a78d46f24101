"""Numbers in text that mean one thing in Australia, and a thousand times more or less in much of Europe."""

import re
from collections.abc import Iterator, Sequence

from ..model import Cell, Field, Finding, error, warning
from ..model.numbers import read_number
from ..model.wording import format_number, quote
from .numbers import is_emission

_THREE_DIGITS = re.compile(r"[-+' ]*[1-9][0-9]{0,2}([.,])[0-9]{3}(?![0-9.,]|[eE][-+0-9])")
_DECIMAL_COMMA = re.compile(r",(?:[0-9]{1,2}|[0-9]{4,})(?![0-9,.])|^0,[0-9]")


def unclear_marks(typed: Sequence[tuple[Cell, Field, str]]) -> Iterator[Finding]:
    """`typed` holds one sheet's numbers that are text. A decimal comma in one casts doubt on the others."""
    with_comma = next((cell for cell, _, text in typed if _DECIMAL_COMMA.search(text) and read_number(text)), None)
    for cell, field, text in typed:
        if not (mark := _THREE_DIGITS.match(text)) or not (number := read_number(text)):
            continue
        value = number[0]
        if mark[1] == "," and with_comma:
            message = f"{quote(text)} is read as {value:.0f}, though {with_comma} has a decimal comma."
            yield warning("unclear-number", cell, f"{message} If that is wrong, type it again as a number.")
        elif mark[1] == "." and abs(value) * 1000 <= field.maximum and (with_comma or not is_emission(field)):
            if with_comma:
                message = (
                    f"{quote(text)} could be {format_number(value)} or {value * 1000:.0f}: {with_comma} has a decimal"
                )
                yield error("unclear-number", cell, f"{message} comma. Type it again with no thousands separator.")
            else:
                message = f"{quote(text)} is text, and is read as {format_number(value)}, not {value * 1000:.0f}."
                yield warning("unclear-number", cell, f"{message} If that is wrong, type it again as a number.")
