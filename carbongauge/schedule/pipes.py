"""Picks the row of TAGG for a pipe or a box by its size, or else weighs the pipe."""

import re

from ..factors.files import parameter, shipped_table
from ..model.sheets import schedule as sheet
from ..model.wording import format_number
from . import dimensions as read
from .match import Match
from .vocabulary import kg_per_m3, step

_SMALLEST_TRENCHED = 150  # mm; TAGG's rows for pipes are mostly their trench
_FURTHEST = 2.0  # times the largest published pipe or box


def pipe(match: Match) -> None:
    mm = match.first(read.diameter)
    if not mm:
        match[sheet.ITEM] = None
        match.leave_open(
            "No diameter is given",
            *(row["item"] for row in shipped_table("schedule/steps") if row["size"] == "diameter"),
        )
    elif mm < _SMALLEST_TRENCHED or (mm < 225 and match.has("plastic")):
        plastic_pipe(match)
    else:
        _scaled(match, "diameter", mm, f"{format_number(round(mm))} mm")
        if match.has("plastic") or match.has("metal pipe"):
            match.remarks.append("TAGG's concrete pipe stands in, as its trench is most of the figure")


def conduit(match: Match) -> None:
    """A large one is a drain."""
    if (match.first(read.diameter) or 0) >= 2 * _SMALLEST_TRENCHED:
        pipe(match)
    else:
        match[sheet.ITEM], match[sheet.KIND], match[sheet.ACTIVITY] = None, "Other", None


def box(match: Match) -> None:
    given = match.first(read.sides) or []
    if sides := given[:2] if match.first(read.cells) == 1 else given[-2:]:  # a number of cells comes first
        _scaled(match, "box", sum(sides), f"{' x '.join(format_number(round(side)) for side in sides)} mm")
    else:
        match.leave_open("No size is given", "375 x 600 RCBC")


def _scaled(match: Match, size: str, mm: float, shown: str) -> None:
    match[sheet.ITEM], largest = step(size, mm)
    cells = max(read.cells(wording.text) for wording in match.wordings)
    if mm > _FURTHEST * largest:
        match.leave_open(
            f"At {shown} it is far larger than TAGG's largest. Give its mass as a Rate", "Precast Concrete"
        )
    elif mm > largest:
        match.set_rate(cells * round(mm / largest, 2), "m/m", f"TAGG's largest is scaled up to {shown} by its girth")
    elif cells > 1:
        match.set_rate(cells, "m/m", f"{cells} side by side")


def plastic_pipe(match: Match) -> None:
    mm = match.first(read.diameter)
    if mm and mm > 2 * _SMALLEST_TRENCHED:
        _scaled(match, "diameter", mm, f"{format_number(round(mm))} mm")
    elif any(each.names("metal pipe") for each in match.wordings) and not match.has("plastic"):
        match.leave_open("Give its material, and its mass as a Rate in kg/m")
    else:
        pvc = any(re.search(" u?pvc ", wording.text) for wording in match.wordings)
        match[sheet.ITEM] = "PVC Pipes" if pvc else "HDPE Pipes"
        lighter = 1 if pvc else kg_per_m3("Plastic - Polyethylene") / kg_per_m3("Plastic - PVC")
        kg = parameter("mass of 150 mm PVC pipe") * lighter * ((mm or 100) / 152.4) ** 2
        size = f"{format_number(round(mm))} mm" if mm else "an assumed 100 mm"
        match.set_rate(round(kg, 2), "kg/m", f"Only the pipe is counted, as thin-walled plastic of {size}")
