"""Numbers, names and references as the report prints them."""

from collections.abc import Sequence
from typing import NamedTuple, TypeVar

from ...analysis.study import Study
from ...model import Field, Scopes
from ...model.terms import MODULE_NAMES
from ...model.wording import format_number, without_float_noise
from .blocks import Muted, ToComplete

T = TypeVar("T")

NTRO = "NTRO's Determination of the Embodied Carbon for Pavement Structures (version 1.0, December 2025)"
TAGG = "the Transport Authorities Greenhouse Group's Greenhouse Gas Assessment Workbook for Road Projects (2013)"
NO_LANE_KM = ToComplete('Enter "Road length" and "Lanes" on the Project sheet, for results per lane-km.')
NOT_ASSESSED, NOT_GIVEN = Muted("Not assessed"), Muted("Not given")


class Rounding(NamedTuple):
    """Tonnes, with the same decimals all through a table."""

    decimals: int

    def __call__(self, value: float, sign: str = "") -> str:
        value, step = without_float_noise(value), 10.0**-self.decimals
        if abs(value) < 1e-9:
            return "0"
        if abs(value) <= step / 2:
            return f"<{step:.{self.decimals}f}" if value > 0 else f">-{step:.{self.decimals}f}"
        return f"{value:{sign},.{self.decimals}f}"

    def change(self, value: float) -> str:
        return self(value, "+")

    def scopes(self, scopes: Scopes) -> list[str]:
        return [self(value) for value in (*scopes, scopes.total)]


def rounding(largest: float) -> Rounding:
    """Whole tonnes, unless they would hide the parts of `largest`."""
    return Rounding(0 if abs(largest) >= 1000 else 2 if abs(largest) >= 1 else 4)


def amount(value: float) -> str:
    """To four significant figures, or to the unit."""
    value = without_float_noise(value)
    return f"{value:,.0f}" if abs(value) >= 1000 else format_number(float(f"{value:.4g}"))


def share(part: float, whole: float) -> str:
    if not whole:
        return ""
    return "<0.1%" if 0 < part / whole < 0.0005 else f"{without_float_noise(part / whole):.1%}"


def dollars(value: float) -> str:
    return f"{'-' if value < 0 else ''}${abs(without_float_noise(value)):,.0f}"


def module_label(module: str) -> str:
    return f"{module} {MODULE_NAMES[module]}"


def clipped(words: str, most: int) -> str:
    return words if len(words) <= most else f"{words[: most - 1].rstrip()}…"


def enter(field: Field) -> ToComplete:
    return ToComplete(f'Enter "{field.name}" on the Project sheet.')


def given(study: Study, field: Field, *, needed: bool = False) -> str:
    """A value from the Project sheet, with its unit."""
    number, unit = study.project.number(field), field.unit
    if number is None:
        return study.project.text(field) or (enter(field) if needed else NOT_GIVEN)
    if unit == "$m":
        return f"${format_number(number)} million"
    return f"{format_number(number)}{'' if unit == '%' else ' '}{unit}".strip()


def in_groups(items: Sequence[T], size: int) -> list[Sequence[T]]:
    """So that a wide table can be split into several."""
    return [items[start : start + size] for start in range(0, len(items), size)]
