"""How each kind of figure is rounded. The sheets' number formats and all printed figures follow from these."""

from math import floor, log10
from typing import NamedTuple

from ..model.wording import without_float_noise

TONNES_UNIT = "t CO2-e"
_MOST_DECIMALS = 12
_NOTHING = 1e-9  # what is left of a difference between two equal sums


class NumberFormat(NamedTuple):
    """A unit, and how its figures are shown. With `significant` figures, the decimals depend on each value."""

    unit: str = ""
    decimals: int = 0
    significant: int = 0
    signed: bool = False  # a rise has a plus sign
    grouped: bool = True  # with thousands separators

    @property
    def is_percent(self) -> bool:
        """A percentage is held as a fraction."""
        return self.unit == "%"

    @property
    def is_dollars(self) -> bool:
        return self.unit.startswith("$")

    def decimals_for(self, value: float) -> int:
        if not self.significant:
            return self.decimals + (self._more_decimals(value) if self.signed or value < 0 else 0)
        if not value:
            return 0
        decimals = min(max(self.significant - 1 - floor(log10(abs(value))), 0), _MOST_DECIMALS)
        digits = f"{without_float_noise(value):.{decimals}f}"
        return len(digits.partition(".")[2].rstrip("0"))

    def _more_decimals(self, value: float) -> int:
        """A small change or credit gets up to two more decimals, so that it shows as -0.1 and not as -0."""
        size = abs(value) * (100 if self.is_percent else 1) * 10**self.decimals
        if not 0.005 < size <= 0.5:
            return 0
        return 1 if size > 0.05 else 2

    def text(self, value: float) -> str:
        """The figure as it is printed. An amount that is too small to show is printed as <1, and not as 0."""
        decimals = self.decimals_for(value)
        value = without_float_noise(value * 100 if self.is_percent else value)
        prefix, suffix = "$" if self.is_dollars else "", "%" if self.is_percent else ""
        smallest = 10.0**-decimals
        if abs(value) < _NOTHING and not self.significant:
            return f"{prefix}0{suffix}"
        if 0 < abs(value) <= smallest / 2:
            is_amount = value > 0 and not self.signed
            return f"<{prefix}{smallest:.{decimals}f}{suffix}" if is_amount else f"{prefix}0{suffix}"
        plus = "+" if self.signed else ""
        separator = "," if self.grouped else ""
        return f"{'-' if value < 0 else plus}{prefix}{abs(value):{separator}.{decimals}f}{suffix}"

    def as_change(self) -> "NumberFormat":
        return self._replace(signed=True)

    def in_unit(self, unit: str) -> "NumberFormat":
        return self._replace(unit=unit)


def tonnes_format(largest: float) -> NumberFormat:
    """For emissions that are parts of `largest`. They are whole tonnes, unless that would hide the parts."""
    if abs(largest) >= 1000:
        return NumberFormat(TONNES_UNIT)
    return NumberFormat(TONNES_UNIT, 2 if abs(largest) >= 1 or not largest else 4)


AMOUNT = NumberFormat(significant=4)  # a quantity
INTENSITY = AMOUNT.in_unit(TONNES_UNIT)  # the tonnes for one unit of road
EXACT = NumberFormat(significant=6)  # a number that was entered or published
COUNT = NumberFormat()
YEAR = NumberFormat("year", grouped=False)
SHARE = NumberFormat("%", 1)
WHOLE_PERCENT = NumberFormat("%")
DOLLARS = NumberFormat("$")


def share_of(part: float, whole: float) -> float:
    """A share of nothing is 0."""
    return part / whole if whole else 0.0
