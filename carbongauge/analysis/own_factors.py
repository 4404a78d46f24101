"""Reports each of the user's own factors against the published one, with the tonnes that it moves."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from ..factors.conversions import convert
from ..methods.context import Context
from ..model.factor import Factor
from ..model.names import EntryError
from ..model.units import pretty
from ..model.wording import figure, listing, quote, tonnes
from .ledger import Line
from .tally import Tally


def report_own_factors(context: Context, ledger: Sequence[Line], tallies: Sequence[Tally]) -> None:
    """The tonnes are those of the first of `tallies` that uses the factor."""
    library, cells = context.library, {row.cell("Item") for row in context.inputs.rows("Own factors")}
    if not cells:
        return
    anywhere = _quantities(ledger)
    used_cells = {factor.own_cell for factor in anywhere}
    named = {line.flow.origin.item.removeprefix("Milling of ") for line in ledger}
    by_option = {tally.option: _quantities((*tally.counted, *tally.beside)) for tally in tallies}
    for factor in library.own.values():
        if factor.own_cell in cells and factor in anywhere:
            uses = ((option, each[factor]) for option, each in by_option.items() if factor in each)
            option, used = next(uses, ("", 0.0))
            stated = f"{factor.item} uses an own factor of {figure(factor.total)} t CO2-e/{pretty(factor.unit)}"
            against, at_stake = _against_published(factor, library.published(factor.item), used)
            where = f" That is in option {quote(option)}." if option not in ("", tallies[0].option) else ""
            context.warn(
                "own-factor", factor.own_cell, f"{stated}, from {quote(factor.source)}. {against}{where}", at_stake
            )
        elif factor.own_cell in cells - used_cells and factor.item not in named:
            near = [name for name in library.names.nearest(factor.item) if name != factor.item]
            new = factor.item not in library.items and near
            advice = f" To override {listing(map(quote, near), 'or')}, use that name." if new else ""
            message = f"Nothing uses the own factor for {quote(factor.item)}.{advice}"
            (context.warn if new else context.note)("own-factor-unused", factor.own_cell, message)


def _quantities(lines: Iterable[Line]) -> dict[Factor, float]:
    """How much each factor prices, by itself or through one that is derived from it."""
    quantities: dict[Factor, float] = defaultdict(float)
    for line in lines:
        for factor, amount in ((line.flow.factor, 1.0), *line.flow.factor.rests_on):
            quantities[factor] += line.flow.quantity * amount
    return quantities


def published_per_unit(own: Factor, published: Factor | None) -> float | None:
    """The published factor, for the unit of the user's own."""
    try:
        return published.total * convert(own.unit, published.unit, own.item, own).scale if published else None
    except EntryError:
        return None


def _against_published(own: Factor, published: Factor | None, used: float) -> tuple[str, float]:
    theirs = published_per_unit(own, published)
    if published is None or theirs is None:
        return f"There is no published one to compare. It gives {tonnes(used * own.total)}.", used * own.total
    change = used * (own.total - theirs)
    percent = f" ({own.total / theirs - 1:+.1%})" if theirs else ""
    effect = f"{'adds' if change >= 0 else 'takes off'} {tonnes(abs(change))}"
    text = f"The published one is {figure(theirs)}{percent}, so this {effect}."
    pairs = enumerate(zip(own.scopes, published.scopes, strict=True), 1)
    if blank := [str(scope) for scope, (mine, given) in pairs if mine is None and given]:
        text += (
            f" Scope {listing(blank)} is blank, so the published value for it is not counted: enter it if it applies."
        )
    return text, change
