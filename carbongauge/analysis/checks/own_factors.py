"""Reports each of the user's own factors against the published one, with the tonnes that it moves."""

from collections.abc import Iterable, Iterator

from ...factors.conversions import published_per_unit
from ...model import Factor, Finding, col, note, sheets, warning
from ...model.units import display_unit
from ...model.wording import format_number, format_tonnes, join_words, quote
from ..ledger import LedgerLine, sum_by_key
from ..study import Study

OWN_FACTOR = "own-factor"


def against_published(study: Study) -> Iterator[Finding]:
    """A note, unless it leaves out a published scope. The tonnes are those of the first option that uses the factor."""
    library, ledger, tallies = study.context.library, study.ledger, study.tallies
    cells = {row.cell(col.ITEM) for row in study.inputs.rows(sheets.OWN_FACTORS)}
    if not cells:
        return
    anywhere = _quantities(ledger)
    used_cells = {factor.own_cell for factor in anywhere}
    named = {library.names.get(typed) for typed in {line.flow.origin.row.text(col.ITEM) for line in ledger}}
    by_option = {tally.option: _quantities((*tally.counted, *tally.beside)) for tally in tallies}
    for factor in dict.fromkeys((*library.own.values(), *anywhere)):
        if factor.own_cell in cells and factor in anywhere:
            uses = ((option, each[factor]) for option, each in by_option.items() if factor in each)
            option, used = next(uses, (None, anywhere[factor]))
            stated = (
                f"{factor.item} uses an own factor of {format_number(factor.total)} t CO2-e/{display_unit(factor.unit)}"
            )
            against, at_stake = _compared(factor, used)
            where = f" That is in option {quote(option)}." if option and option != tallies[0].option else ""
            if option is None:
                rows = "records to date" if factor in _quantities(study.tally.records) else "rows"
                where, at_stake = f" That is in {rows} that the total leaves out.", None
            message = f"{stated}, from {quote(factor.source)}. {against}{where}"
            yield (warning if _dropped(factor) else note)(OWN_FACTOR, factor.own_cell, message, at_stake)
        elif factor.own_cell in cells - used_cells and factor.item not in named:
            near = [name for name in library.names.nearest(factor.item) if name != factor.item]
            new = not (factor.overrides or factor.item in library.released) and near
            advice = f" To override {join_words(map(quote, near), 'or')}, use that name." if new else ""
            message = f"Nothing uses the own factor for {quote(factor.item)}.{advice}"
            yield (warning if new else note)("own-factor-unused", factor.own_cell, message)


def _quantities(lines: Iterable[LedgerLine]) -> dict[Factor, float]:
    """How much each factor prices, by itself or through one that is derived from it."""
    parts = ((line.flow, part) for line in lines for part in ((line.flow.factor, 1.0), *line.flow.factor.rests_on))
    return sum_by_key((factor, flow.quantity * amount) for flow, (factor, amount) in parts)


def _dropped(own: Factor) -> list[str]:
    """The scopes that the published factor has, and the own one leaves blank."""
    pairs = enumerate(zip(own.scopes, own.overrides.scopes, strict=True), 1) if own.overrides else ()
    return [str(scope) for scope, (mine, given) in pairs if mine is None and given]


def _compared(own: Factor, used: float) -> tuple[str, float | None]:
    published, theirs = own.overrides, published_per_unit(own)
    if published is None or theirs is None:
        return f"This item has no published one. It gives {format_tonnes(used * own.total)}.", used * own.total
    change = used * (own.total - theirs)
    percent = f" ({own.total / theirs - 1:+.1%})" if theirs else ""
    effect = f"{'adds' if change >= 0 else 'takes off'} {format_tonnes(abs(change))}"
    text = f"The published one is {format_number(theirs)}{percent}, so this {effect}."
    if blank := _dropped(own):
        text += (
            f" Scope {join_words(blank)} is blank, so the published value for it is not counted: "
            "enter it if it applies."
        )
    return text, change
