"""Names, references and entries of the Project sheet, as the report prints them."""

from ...analysis.study import Study
from ...model import Field
from ...model.wording import format_number
from ...results.evidence import NOT_GIVEN
from .blocks import ToComplete

NTRO = "NTRO's Determination of the Embodied Carbon for Pavement Structures (version 1.0, December 2025)"
TAGG = "the Transport Authorities Greenhouse Group's Greenhouse Gas Assessment Workbook for Road Projects (2013)"
NO_LANE_KM = ToComplete('Enter "Road length" and "Lanes" on the Project sheet, for results per lane-km.')


def clipped(words: str, most: int) -> str:
    return words if len(words) <= most else f"{words[: most - 1].rstrip()}…"


def enter(field: Field) -> ToComplete:
    return ToComplete(f'Enter "{field.name}" on the Project sheet.')


def given(study: Study, field: Field, *, needed: bool = False) -> str:
    """A value from the Project sheet, with its unit. If a `needed` one is blank, the author is asked for it."""
    number, unit = study.project.number(field), field.unit
    if number is None:
        return study.project.text(field) or (enter(field) if needed else NOT_GIVEN)
    if unit == "$m":
        return f"${format_number(number)} million"
    return f"{format_number(number)}{'' if unit == '%' else ' '}{unit}".strip()
