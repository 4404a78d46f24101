"""A cell's number: its decimal mark, and its unit, which may be typed, formatted, in a heading or in a Unit cell."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..model import Cell, Field, Finding, RawCell, col, error, warning
from ..model.grid import FormatCaption
from ..model.names import EntryError, name_key
from ..model.numbers import read_number
from ..model.units import (
    display_unit,
    emission_rate,
    find_unit,
    is_known,
    printed_per,
    quantity_ratio,
    quantity_unit,
    same_amount,
    unit_ratio,
)
from ..model.wording import format_number, quote
from .texts import as_text, is_placeholder, refuse_unusable
from .unit_words import says_otherwise

_NEXT_TO_NOTHING = 1e-15  # what a formula that should give 0 can leave, and too small to divide by
# Words in a number format that say how sure a number is, and not what it measures.
_REMARK = (
    r"(?i)[(\[,]? ?\b(?:approx(?:imate(?:ly)?)?|about|circa|est(?:imated?)?|assumed|nom(?:inal)?|prov(?:isional)?|"
    r"actual|measured|rounded|say|tb[ac]|to be confirmed)\b\.?[)\]]?"
)
_SCALE_WORDS = {1: r"k|thousands?|[x×] ?1,?000|['’,]?000s?", 2: r"m|mn|mil|millions?", 3: r"b|bn|billions?"}
_THREE_DIGITS = re.compile(r"[-+' ]*[1-9][0-9]{0,2}([.,])[0-9]{3}(?![0-9.,]|[eE][-+0-9])")
_DECIMAL_COMMA = re.compile(r",(?:[0-9]{1,2}|[0-9]{4,})(?![0-9,.])|^0,[0-9]")


class TypedNumber(NamedTuple):
    """A number as the user sees it, and whatever stands after it."""

    value: float
    suffix: str = ""


def stand_in(field: Field) -> float:
    """What stands for a number that has an error, so that the rest of its row can still be checked."""
    return max(1.0, float(field.minimum))


def is_emission(field: Field) -> bool:
    return field.unit.startswith("t CO2-e")


def is_own_factor(field: Field) -> bool:
    return is_emission(field) and " per " in field.unit


def is_unit_for(text: str, field: Field) -> bool:
    return is_known(find_unit(text)) or (is_emission(field) and emission_rate(text) is not None)


def _enter(field: Field, *, or_blank: bool = False) -> str:
    unit = field.unit or field.implied_unit
    blank = "" if field.required and not or_blank else ", or leave it blank"
    return f"Enter {field.name} as one number{f', in {display_unit(unit)}' if unit else ''}{blank}."


def typed_number(raw: RawCell, field: Field) -> TypedNumber:
    """Gives a cell's number with whatever stands after it. Raises `EntryError` if it is no number, or is unclear."""
    refuse_unusable(raw, _enter(field))
    if isinstance(raw.value, float) and math.isfinite(raw.value):
        if isinstance(raw.shown, FormatCaption):
            return _captioned(raw.value, raw.shown, field)[0]
        number = TypedNumber(round(raw.value * 100, 10), "%") if raw.shown == "percent" else TypedNumber(raw.value)
    else:
        number = _number_in_text(raw, field)
    if number.suffix == "%" and field.unit != "%":
        advice = "Set the cell's format to General. " if raw.shown == "percent" else ""
        raise EntryError(f"{quote(as_text(raw))} is a percentage, and {field.name} is not. {advice}{_enter(field)}")
    if number.suffix == "M" and field.unit != "$m" and not as_text(raw)[-2].isspace():
        raise EntryError(f"{quote(as_text(raw))} could mean millions or metres. {_enter(field)}")
    return number


def _number_in_text(raw: RawCell, field: Field) -> TypedNumber:
    """Gives the number that a cell's text starts with, if a word, a sign such as % or nothing follows it."""
    text = as_text(raw) if isinstance(raw.value, str) else ""
    found = read_number(text.removeprefix("$") if field.unit.startswith("$") else text)
    if found:
        value, suffix = found
        if not suffix or suffix[0].isalpha() or suffix[0] in "%$":
            return TypedNumber(value, suffix)
    may_mean_none = field.name == col.QUANTITY.name and is_placeholder(raw)
    raise EntryError(f"{quote(as_text(raw))} is not a number. {_enter(field, or_blank=may_mean_none)}")


def _without_remarks(text: str) -> str:
    return re.sub(_REMARK, " ", text).strip()


def _captioned(value: float, caption: FormatCaption, field: Field) -> tuple[TypedNumber, str]:
    """What a number with such a format means, and how the cell shows it if that leaves a doubt."""
    text, thousands = _without_remarks(caption.text), caption.thousands
    shown = TypedNumber(float(f"{value / 1000**thousands:.15g}"), text)
    unit = field.unit or field.implied_unit
    if text and (_only_restates(text, field) or (unit and unit_ratio(text, unit) == 1)):
        return shown, ""
    if thousands and re.match(rf"(?:{_SCALE_WORDS.get(thousands)})(?: |$)", text, re.IGNORECASE):
        return _captioned(value, FormatCaption(text.partition(" ")[2].lstrip("0,1 ")), field)
    has_unit = bool(unit) or field.name == col.QUANTITY.name
    if has_unit and is_unit_for(text, field):
        return shown, ""
    in_doubt = thousands or (text and not field.unit.startswith("$") if has_unit else says_otherwise(text, field))
    return TypedNumber(value), f"{format_number(shown.value)} {text}".strip() if in_doubt and value else ""


def format_doubt(raw: RawCell, field: Field, unit: str = "") -> str:
    """A warning, where a number format shows something that is not read. `unit` is the row's own."""
    if field.kind != "number" or not isinstance(raw.shown, FormatCaption) or not isinstance(raw.value, float):
        return ""
    shown = _captioned(raw.value, raw.shown, field)[1]
    if not shown or (unit and not raw.shown.thousands and unit_ratio(_without_remarks(raw.shown.text), unit) == 1):
        return ""
    read = f"{format_number(raw.value)} {display_unit(field.unit or unit)}".strip()
    return f"The cell's format shows {quote(shown)}, but it is read as {read}. Set its format to General, and check it."


def blaming_format(raw: RawCell | None, message: str) -> str:
    """An error about a unit that the user cannot find in the formula bar."""
    if raw and isinstance(raw.shown, FormatCaption) and _without_remarks(raw.shown.text):
        return f"{message} The {quote(raw.shown.text)} comes from the cell's format: set that to General."
    return message


def in_unit_of(field: Field, number: TypedNumber) -> float:
    """The number in the field's own unit, within the field's limits."""
    value, suffix = number
    if suffix and not _only_restates(suffix, field):
        scale = quantity_ratio(suffix, field.unit or field.implied_unit or "each")
        if is_emission(field) and (rate := emission_rate(suffix)) and (is_own_factor(field) or not rate.per):
            scale = rate.tonnes
        if scale is None:
            raise unusable_suffix(field, number)
        value = float(f"{value * scale:.15g}")
    return within_limits(field, value)


def _only_restates(suffix: str, field: Field) -> bool:
    """As in "4 lanes" or "$120 million"."""
    if field.unit == "$m":
        return suffix.lower() in ("m", "$m", "million")
    return name_key(suffix).removesuffix("s") == name_key(field.name).removesuffix("s")


def unusable_suffix(field: Field, number: TypedNumber) -> EntryError:
    typed = quote(f"{format_number(number.value)} {number.suffix}")
    if is_known(quantity_unit(number.suffix)):
        return EntryError(f"{typed} is in the wrong kind of unit. {_enter(field)}")
    return EntryError(f"{typed} is not a number with a unit that is known. {_enter(field)}")


def within_limits(field: Field, value: float) -> float:
    unit = f" {display_unit(field.unit)}".rstrip().replace(" %", "%")
    value = 0.0 if abs(value) < _NEXT_TO_NOTHING else value
    if value < field.minimum:
        rule = "cannot be negative" if field.minimum == 0 else f"must be at least {_plain(field.minimum)}{unit}"
    elif value > field.maximum:
        rule = f"can be at most {_plain(field.maximum)}{unit}"
    elif field.positive and value <= 0:
        rule = "must be more than 0"
    elif field.whole and abs(value - round(value)) > 1e-9:
        rule = "must be a whole number"
    else:
        return float(round(value)) if field.whole else value
    raise EntryError(f"{field.name} {rule}, but is {_plain(value)}{unit}. Check the number and its unit.")


def _plain(value: float) -> str:
    """Without a thousands separator in what may be a year, and without hundreds of digits."""
    return format_number(value) if 10_000 <= abs(value) < 1e15 else f"{value:.10g}"


def quantity_beside(raw: RawCell, field: Field, heading: str, unit: str) -> TypedNumber:
    """A cell's own unit comes before its heading's, and so does a `unit` of another kind."""
    number = typed_number(raw, field)
    if heading and not number.suffix:
        scale = unit_ratio(heading, unit) if unit else 1
        if scale not in (None, 1):
            message = f"The heading says {quote(heading)}, but Unit says {quote(unit)}."
            raise EntryError(f"{message} Take the unit out of the heading, and give each row its own.")
        number = TypedNumber(number.value, heading if scale else "")
    # A format that shows 14,000 m as 14 km agrees with a Unit of m.
    times = 1000**raw.shown.thousands if isinstance(raw.shown, FormatCaption) else 0
    if times and isinstance(raw.value, float) and math.isclose(unit_ratio(number.suffix, unit) or 0, times):
        return TypedNumber(raw.value)
    return number


def number_beside(raw: RawCell, field: Field, heading: str, unit: str) -> TypedNumber:
    """Any other number. An own factor's kg may be in its heading, or in a `unit` such as kg CO2e/t."""
    value, suffix = typed_number(raw, field)
    if not is_own_factor(field):
        return TypedNumber(value, suffix or heading)
    if per := printed_per(unit):
        heading, unit = unit, per
    rate = emission_rate(suffix or heading)
    if rate and rate.per and unit and not same_amount(rate.per, unit):
        message = f"This factor is per {quote(rate.per)}, but Unit says {quote(unit)}."
        raise EntryError(f"{message} Enter the unit that the factor is for under Unit.")
    return TypedNumber(value, suffix or heading)


def brings_unit(number: TypedNumber, field: Field, unit: str) -> bool:
    """Whether the unit that comes with a quantity becomes its row's. One that disagrees with `unit` is refused."""
    if not unit or quantity_ratio(number.suffix, unit) != 1:
        if not is_known(quantity_unit(number.suffix)):
            raise unusable_suffix(field, number)
        _check_agree(number, unit)
    return not unit


def in_added_unit(raw: RawCell, field: Field, unit: str) -> float:
    """A number in its field's fixed unit, from that of a Unit column which the user has added."""
    number = typed_number(raw, field)
    _check_agree(number, unit)
    return in_unit_of(field, TypedNumber(number.value, unit))


def _check_agree(number: TypedNumber, unit: str) -> None:
    if number.suffix and unit and quantity_ratio(number.suffix, unit) != 1:
        raise EntryError(
            f"The quantity is in {quote(number.suffix)}, but Unit says {quote(unit)}. "
            "Enter the number alone, and its unit under Unit."
        )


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
