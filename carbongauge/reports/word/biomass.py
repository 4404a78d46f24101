"""The section on felled vegetation."""

from collections.abc import Iterator

from ...analysis.ledger import sum_by_key
from ...analysis.study import Study
from ...model import sheets
from ...model.wording import format_number, format_tonnes
from .blocks import Block, Heading, Text, numbers
from .phrases import amount, rounding


def felled_vegetation(study: Study) -> Iterator[Block]:
    entered = set(study.inputs.rows(sheets.FELLED_VEGETATION))
    lines = [line for line in study.tally.counted if line.flow.origin.row in entered]
    if not lines:
        return
    masses = sum_by_key((line.flow.origin.item, line.flow.origin.quantity) for line in lines)
    released = sum_by_key((line.flow.origin.item, line.total) for line in lines)
    total = sum(released.values())
    t = rounding(total)
    yield Heading("Felled vegetation")
    yield Text(
        f"Felled vegetation releases {format_tonnes(total)} as it rots, "
        "which is part of the construction stage. The method "
        "(Grima and Mudd 2009) takes all the carbon in the dry matter, roots included, as released."
    )
    rows = [
        [name, amount(mass), format_number(released[name] / mass) if mass else "", t(released[name])]
        for name, mass in masses.items()
    ]
    rows.append(["Total", amount(sum(masses.values())), "", t(total)])
    headings = ("Vegetation group", "Dry matter (t)", "t CO2-e per t", "t CO2-e")
    yield numbers("Decomposition of felled vegetation", headings, rows, total=True)
