"""A concept estimate's emissions by works component."""

from collections import defaultdict

from ..methods.concept.result import GENERATORS, generator_of
from ..methods.details import ConceptComponent
from ..model import Scopes
from ..model.terms import SCOPES
from .ledger import LedgerLine, sum_lines_by, sum_scopes
from .tally import OptionTotals

COLUMNS = (*GENERATORS, "Total", *SCOPES)


def by_component(tally: OptionTotals) -> dict[str, list[float]]:
    """Each component's counted tonnes, in the order of `COLUMNS`."""
    lines: dict[str, list[LedgerLine]] = defaultdict(list)
    for line in tally.counted:
        if component := line.flow.get(ConceptComponent):
            lines[component.name].append(line)
    return {name: _columns(own) for name, own in lines.items()}


def _columns(lines: list[LedgerLine]) -> list[float]:
    parts, sums = sum_lines_by(lines, lambda line: generator_of(line.flow)), sum_scopes(line.scopes for line in lines)
    return [*(parts.get(each, Scopes()).total for each in GENERATORS), sums.total, *sums]
