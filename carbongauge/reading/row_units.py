"""Settles a number's unit where its row has a Unit cell too."""

import math

from ..model import Field, RawCell
from ..model.grid import FormatCaption
from ..model.names import EntryError
from ..model.units import emission_rate, is_known, printed_per, quantity_ratio, quantity_unit, same_amount, unit_ratio
from ..model.wording import quote
from .numbers import Number, in_unit_of, is_own_factor, typed_number, unusable_suffix


def quantity_beside(raw: RawCell, field: Field, heading: str, unit: str) -> Number:
    """A cell's own unit comes before its heading's, and so does a `unit` of another kind."""
    number = typed_number(raw, field)
    if heading and not number.suffix:
        scale = unit_ratio(heading, unit) if unit else 1
        if scale not in (None, 1):
            message = f"The heading says {quote(heading)}, but Unit says {quote(unit)}."
            raise EntryError(f"{message} Take the unit out of the heading, and give each row its own.")
        number = Number(number.value, heading if scale else "")
    # A format that shows 14,000 m as 14 km agrees with a Unit of m.
    times = 1000**raw.shown.thousands if isinstance(raw.shown, FormatCaption) else 0
    if times and isinstance(raw.value, float) and math.isclose(unit_ratio(number.suffix, unit) or 0, times):
        return Number(raw.value)
    return number


def number_beside(raw: RawCell, field: Field, heading: str, unit: str) -> Number:
    """Any other number. An own factor's kg may be in its heading, or in a `unit` such as kg CO2e/t."""
    value, suffix = typed_number(raw, field)
    if not is_own_factor(field):
        return Number(value, suffix or heading)
    if per := printed_per(unit):
        heading, unit = unit, per
    rate = emission_rate(suffix or heading)
    if rate and rate.per and unit and not same_amount(rate.per, unit):
        message = f"This factor is per {quote(rate.per)}, but Unit says {quote(unit)}."
        raise EntryError(f"{message} Enter the unit that the factor is for under Unit.")
    return Number(value, suffix or heading)


def brings_unit(number: Number, field: Field, unit: str) -> bool:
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
    return in_unit_of(field, Number(number.value, unit))


def _check_agree(number: Number, unit: str) -> None:
    if number.suffix and unit and quantity_ratio(number.suffix, unit) != 1:
        raise EntryError(
            f"The quantity is in {quote(number.suffix)}, but Unit says {quote(unit)}. "
            "Enter the number alone, and its unit under Unit."
        )
