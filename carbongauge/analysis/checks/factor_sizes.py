"""Factors that nothing of their kind could have, such as an EPD's kilograms taken for tonnes, and negative ones."""

from collections.abc import Iterator

from ...factors.conversions import published_per_unit
from ...factors.plausible import plausible_range
from ...model import Factor, Finding, col, sheets, warning
from ...model.sheets.tagg import KIND
from ...model.sums import stable_sum
from ...model.units import display_unit
from ...model.wording import format_number, format_tonnes, quote
from ..ledger import sum_by_key
from ..study import Study

SLIP = "unit-slip"
THOUSAND = 1000
FAR = 100  # times larger or smaller than a number that should be near
_IN_KG = 'Check its unit, and that it is in tonnes. If the EPD gives kg, type the figure as "{} kg CO2e".'


def own_factor_slips(study: Study) -> Iterator[Finding]:
    """Warns of each own factor in use that is far too large or too small."""
    no_kind = {row.cell(col.ITEM) for row in study.inputs.rows(sheets.OWN_FACTORS) if KIND not in row}
    in_use = dict.fromkeys(part for factor in study.factors for part, _ in _with_its_parts(factor))
    for factor in in_use:
        if not factor.own_cell or not factor.total:
            continue
        kind_is_guessed = factor.own_cell in no_kind and not factor.overrides and factor.kind in ("material", "process")
        doubt = _doubt(factor, "" if kind_is_guessed else factor.kind)
        if not doubt:
            continue
        why, too_high = doubt
        stated = f"The own factor for {quote(factor.item)} is {_per_unit(factor)}"
        advice = _IN_KG.format(format_number(factor.total)) if too_high else "Check the figure, and the unit it is for."
        at_stake = if_slipped(factor.total * _quantity_priced(study, factor), too_high=too_high)
        yield warning(SLIP, factor.own_cell, f"{stated}, {why}. {advice}", at_stake)


def _with_its_parts(factor: Factor) -> tuple[tuple[Factor, float], ...]:
    """Gives a factor and those that it is derived from, each with its amount in one unit."""
    return ((factor, 1.0), *factor.rests_on)


def _quantity_priced(study: Study, factor: Factor) -> float:
    """Gives how much of the total's quantities a factor prices, by itself or through one derived from it."""
    flows = (line.flow for line in study.tally.counted)
    return stable_sum(
        flow.quantity * amount for flow in flows for part, amount in _with_its_parts(flow.factor) if part is factor
    )


def _doubt(factor: Factor, kind: str) -> tuple[str, bool] | None:
    """Why the factor is doubted, and whether it looks too high."""
    size, published = abs(factor.total), published_per_unit(factor)
    if published and not 1 / FAR <= (times := size / abs(published)) <= FAR:
        return f"{so_many_times(times)} the published {format_number(published)}", times > 1
    least, most = plausible_range(factor, kind)
    what = f"nothing of kind {kind}" if kind else "nothing"
    if size > most:
        return f"and {what} is likely to be above {format_number(most)}", True
    return (f"and {what} is likely to be below {format_number(least)}", False) if 0 < factor.total < least else None


def negative_factors(study: Study) -> Iterator[Finding]:
    """The tonnes are those of the first option that counts the factor."""
    unsaid = {factor for factor in study.factors if factor.total < 0 and factor.kind != "mixing"}
    for tally in study.tallies if unsaid else ():
        lines = [line for line in tally.counted if line.flow.factor in unsaid]
        cells = {line.flow.factor: line.flow.origin.cell for line in reversed(lines)}
        for factor, total in sum_by_key((line.flow.factor, line.total) for line in lines).items():
            if not total:
                continue
            unsaid.remove(factor)
            where = "the total" if tally is study.tallies[0] else f"option {quote(tally.option)}"
            advice = (
                "Enter the emissions alone, and put a credit or an offset on a row whose Module is D."
                if factor.own_cell
                else "It takes credit for stored carbon. Choose an item without that, or give an own factor."
            )
            message = (
                f"{quote(factor.item)} has a negative factor, {_per_unit(factor)} ({factor.source}), which takes "
                f"{format_tonnes(abs(total))} off {where}. {advice}"
            )
            yield warning("negative-factor", factor.own_cell or cells[factor], message, total)


def _per_unit(factor: Factor) -> str:
    return f"{format_number(factor.total)} t CO2-e/{display_unit(factor.unit)}"


def so_many_times(times: float) -> str:
    return f"{times:,.0f} times" if times > 1 else f"1/{1 / times:,.0f} of"


def if_slipped(counted: float, *, too_high: bool) -> float:
    """How much too high the total is, if the slip is a factor of exactly 1,000."""
    return counted - (counted / THOUSAND if too_high else counted * THOUSAND)
