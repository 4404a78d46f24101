"""Units that a user has typed into a heading or a label."""

import re
from collections.abc import Iterator, Mapping

from ..model import Cell, Field, Finding, RawCell, Sheet, col, error, warning
from ..model.sheets.tagg import PER_YEAR
from ..model.units import display_unit, emission_rate, find_unit, is_known, unit_ratio
from ..model.wording import quote
from .layout import label_text
from .measures import is_foreign, says_otherwise
from .numbers import is_emission, is_own_factor, is_unit_for

_IN_BRACKETS = re.compile(r"[(\[]([^()\[\]]+)[)\]]")
_YEARLY = re.compile(r"(?:per |/ ?)(?:year|yr|annum)|annual|yearly|\bp\.?a\b", re.IGNORECASE)
_OF_GAS = re.compile(r"CO[2₂][^/]*", re.IGNORECASE)
_BOTH_WAYS = re.compile(r"\b(?:return|round.trip|two.way|both ways)\b", re.IGNORECASE)


def heading_unit(heading: str, field: Field) -> str:
    """The unit in a heading's or a label's brackets, unless it is the one that its field is read in."""
    wanted = field.unit or field.implied_unit
    if field.kind != "number" or heading == field.heading or not (wanted or field.name == col.QUANTITY.name):
        return ""
    for bracketed in _IN_BRACKETS.findall(heading):
        given = str(bracketed).strip().removeprefix("in ")
        if is_emission(field) and (rate := emission_rate(given)):
            return "" if rate == (1, "") else given
        if "million" in given.lower() and (field.unit == "$m" or "million" in field.unit):
            continue
        if given.count("/") == wanted.count("/") == 1:
            # A rate such as L/t, which is no unit of the table, is compared part by part.
            parts = zip(*(_OF_GAS.sub("", rate).split("/") for rate in (given, wanted)), strict=True)
            if any(is_known(find_unit(part)) and unit_ratio(part, ours) != 1 for part, ours in parts):
                return given
        if not (is_known(find_unit(given)) or "/" in wanted or is_foreign(given)):
            given = _leading_unit(re.split(r" per |/", given)[0].strip())
        if (is_unit_for(given, field) or is_foreign(given)) and unit_ratio(given, wanted or "each") != 1:
            return given
    return ""


def _leading_unit(text: str) -> str:
    """As in "litres of diesel", but not in "m, m² or t" or "no GST"."""
    words = re.split(r"[,;\s]+", text)
    units = [word for word in words if is_known(find_unit(word)) and find_unit(word).measure != "number"]
    return words[0] if units == words[:1] and not is_known(find_unit(text)) else text


def column_unit(headings: Mapping[int, RawCell], columns: Mapping[str, int], field: Field) -> str:
    """As `heading_unit`. The quantities' may also be in the heading of Unit."""
    if field.kind != "number":
        return ""
    places = (field.name, col.UNIT.name) if field.name == col.QUANTITY.name and not field.unit else (field.name,)
    units = (heading_unit(label_text(headings.get(columns.get(name, 0))), field) for name in places)
    return next(filter(None, units), "")


def check_heading(heading: str, field: Field, sheet: Sheet, cell: Cell) -> Iterator[Finding]:
    """For a heading or a label that says something of its numbers which is not read."""
    if heading == field.heading:
        return
    given, back = heading_unit(heading, field), f"Change it back to {quote(field.heading)}"
    by_row = col.UNIT.name in sheet.by_name and field.name == col.QUANTITY.name
    if given and not ((by_row or is_emission(field)) and is_unit_for(given, field)):
        unit = "the unit beside it" if by_row else display_unit(field.unit or field.implied_unit) or "ones"
        message = f"{quote(heading)} names another unit, but {field.name} is always in {unit}."
        yield error("changed-unit", cell, f"{message} {back}, and convert the numbers.")
    elif by_row and PER_YEAR.name in sheet.by_name and _YEARLY.search(heading):
        message = f"{quote(heading)} does not make a row yearly."
        yield warning("unit-assumed", cell, f"{message} {back}, and enter Yes under {PER_YEAR.name}.")
    elif field.unit == col.HAUL.unit and "distance" in field.name.lower() and _BOTH_WAYS.search(heading):
        yield warning("unit-assumed", cell, f"{field.name} is always one way. {back}, and check the numbers.")
    elif field.kind == "number" and not is_own_factor(field):
        for words in _IN_BRACKETS.findall(heading):
            if says_otherwise(words, field, given):
                message = f"{quote(words)} is not read, and may change what the numbers mean."
                yield warning("unit-assumed", cell, f"{message} {back}, and check them: {field.hint}")
