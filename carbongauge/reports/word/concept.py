"""The section on a concept estimate."""

from collections.abc import Iterator

from ...analysis.components import COLUMNS, by_component
from ...analysis.study import Study
from ...methods.concept.result import GENERATORS
from .blocks import Block, Chart, Heading, Text, bullets, numbers
from .phrases import rounding


def concept(study: Study) -> Iterator[Block]:
    if not (estimate := study.concept):
        return
    yield Heading("Concept estimate")
    yield Text(f"{estimate.description}, by the World Bank's ROADEO method (2011). It covers construction only.")
    if components := by_component(study.tally):
        sums = [sum(column) for column in zip(*components.values(), strict=True)]
        t = rounding(sums[COLUMNS.index("Total")])
        rows = [[name, *(t(value) for value in values)] for name, values in (*components.items(), ("Total", sums))]
        yield numbers("Emissions by works component (t CO2-e)", ("Component", *COLUMNS), rows, total=True)
        series = {name: [values[n] for values in components.values()] for n, name in enumerate(GENERATORS)}
        yield Chart("bars", "Emissions by works component", list(components), series)
    else:
        yield Text("Nothing in the concept estimate is counted.")
    yield Heading("Limits of the estimate", 2)
    yield from bullets(estimate.limits)
