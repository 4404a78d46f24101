"""Checks figures stated elsewhere against what their rows give."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

from ..methods.context import Context
from ..model.finding import Cell
from ..model.wording import figure, tonnes
from .ledger import Line

MISMATCH = "claimed-mismatch"
# 12,000 may have been rounded to the nearest thousand, but a figure that rough is not let off by more than this.
_MOST_ROUNDING = 0.005


def rounding_of(claimed: float) -> float:
    """Half of the figure's last digit."""
    exponent = int(Decimal(f"{claimed:.12g}").normalize().as_tuple().exponent)
    half = 0.5 * 10.0**exponent
    return half if exponent <= 0 else max(0.5, min(half, abs(claimed) * _MOST_ROUNDING))


def report_claims(context: Context, ledger: Sequence[Line]) -> None:
    """A claim may be for the row with or without its haulage, and for one year where the row is per year."""
    claims: dict[tuple[Cell, float], list[Line]] = defaultdict(list)
    for line in ledger:
        if line.flow.origin.claimed:
            claims[line.flow.origin.claimed].append(line)
    yearly = (
        {row.cell("Claimed") for row in context.inputs.rows("Quantities") if row.is_yes("Per year")} if claims else ()
    )
    for (cell, claimed), lines in claims.items():
        whole = sum(line.total for line in lines)
        readings = [whole, whole - sum(line.total for line in lines if line.flow.hauled and line.flow.question)]
        if cell in yearly:
            readings += [reading / context.period for reading in readings]
        nearest = min(readings, key=lambda reading: abs(reading - claimed))
        # Scopes that were rounded before they were added can put the total out by half a digit each.
        scopes = max(1, sum(any(line.scopes[scope] for line in lines) for scope in range(3)))
        if abs(claimed - nearest) > rounding_of(claimed) * scopes + abs(nearest) * 1e-9:
            gap = claimed - nearest
            message = (
                f"{figure(claimed)} t CO2-e is claimed for {lines[0].flow.origin.item}, but the quantity and factor "
                f"give {figure(nearest)}. The claim is {tonnes(abs(gap))} too {'high' if gap > 0 else 'low'}. "
                "Check the quantity, the factor and the claim."
            )
            context.warn(MISMATCH, cell, message, gap)
