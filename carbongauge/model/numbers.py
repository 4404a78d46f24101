"""Reads a number that was typed as text."""

import math
import re
import unicodedata

_PARTS = re.compile(r"([+-]?) ?([0-9.,][0-9.,' ]*)(?:[eE]([+-]?[0-9]{1,3}))? ?(.*)", re.DOTALL)
# Each form with its decimal mark. The first that fits wins, so 1,250 is read as in Australia and New Zealand.
_FORMS = (
    (re.compile(r"[0-9]+\.?[0-9]*|\.[0-9]+"), "."),
    (re.compile(r"[1-9][0-9]{0,2}([, '])[0-9]{3}(\1[0-9]{3})*(\.[0-9]*)?"), "."),
    (re.compile(r"[0-9]+,[0-9]{1,2}|0,[0-9]+|[0-9]+,[0-9]{4,}"), ","),
    (re.compile(r"[1-9][0-9]{0,2}([. '])[0-9]{3}(\1[0-9]{3})*(,[0-9]+)?"), ","),
)
_SAME_AS = str.maketrans({"−": "-", "–": "-", "’": "'", "\u200b": "", "\ufeff": "", "\u200e": "", "\u200f": ""})
_POWER_OR_FRACTION = re.compile(r"(?<![A-Za-z])[²³¹⁰-⁹₀-₉①-⑳]")
_LONGEST = 80


def read_number(text: str) -> tuple[float, str] | None:
    """The number in `text` and whatever follows it (a unit, perhaps), or None if it does not start with one."""
    if len(text) > _LONGEST or _POWER_OR_FRACTION.search(text.replace("CO₂", "CO2")):
        return None
    tidy = " ".join(unicodedata.normalize("NFKC", text).translate(_SAME_AS).split()).removeprefix("'")
    parts = _PARTS.fullmatch(tidy)
    if not parts:
        return None
    sign, digits, exponent, rest = parts.groups()
    digits = digits.strip()
    mark = next((mark for form, mark in _FORMS if form.fullmatch(digits)), None)
    if mark is None:
        return None
    plain = "".join("." if letter == mark else letter for letter in digits if letter == mark or letter.isdigit())
    value = float(f"{sign}{plain}e{exponent or 0}")
    return (value, rest) if math.isfinite(value) else None
