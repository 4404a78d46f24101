"""What a reader of the results must be told: errata, own factors, gaps in factors, and stages left out."""

from collections import defaultdict
from collections.abc import Sequence

from ..factors.conversions import convert
from ..methods.context import Context
from ..methods.tagg.errata import errata, is_corrected
from ..model.factor import Factor
from ..model.names import EntryError
from ..model.sheets.project import stage_label
from ..model.terms import MATERIAL_CATEGORIES
from ..model.units import pretty
from ..model.wording import figure, listing, quote, tonnes
from .ledger import NOT_ASSESSED, REPLACED, Line, sum_by
from .tally import Tally


def report_cautions(context: Context, ledger: Sequence[Line], tallies: Sequence[Tally]) -> None:
    """`tallies` starts with the option that is reported."""
    _errata(context, tallies)
    _own_factors(context, ledger, tallies[0])
    _missing_scopes(context, ledger)
    _older_materials(context, ledger)
    off = (line for line in tallies[0].left_out if line.status == NOT_ASSESSED)
    for stage, scopes in sum_by(off, lambda line: line.flow.origin.stage).items():
        message = f"{stage} is not assessed, so the {tonnes(scopes.total)} entered for it is left out of the totals."
        context.warn("stage-not-assessed", context.project.cell(stage_label(stage)), message, scopes.total)
    if not ledger:
        context.note("nothing-entered", None, "No quantities are entered yet, so every total is zero.")


def _errata(context: Context, tallies: Sequence[Tally]) -> None:
    said = set()
    for tally in tallies:
        touched: dict[str, list[Line]] = defaultdict(list)
        for line in tally.counted:
            if line.flow.erratum and line.flow.quantity and line.flow.erratum not in said:
                touched[line.flow.erratum].append(line)
        for name, lines in touched.items():
            said.add(name)
            known = [line.flow.correction_t for line in lines if line.flow.correction_t is not None]
            added = sum(known) if known else None
            if added is None:
                action = "No correction is known, so it is used as printed. Use known quantities if this matters."
            elif is_corrected(context):
                action = f"It is corrected here, which {'adds' if added >= 0 else 'takes off'} {tonnes(abs(added))}."
            else:
                change = f"{'add' if added >= 0 else 'take off'} {tonnes(abs(added))}"
                action = f"It is used as printed. Setting Source errata to Corrected would {change}."
            first, *others = dict.fromkeys(line.flow.origin.cell for line in lines)
            also = f" That includes {listing(map(str, others), most=5)}." if others else ""
            message = f"{errata()[name]['source']}: {errata()[name]['fault']} {action}{also}"
            context.warn("source-erratum", first, message, added)


def _own_factors(context: Context, ledger: Sequence[Line], tally: Tally) -> None:
    library = context.library
    in_use = {line.flow.factor for line in ledger} | {line.flow.haul.factor for line in ledger if line.flow.haul}
    named = {line.flow.origin.item.removeprefix("Milling of ") for line in ledger}
    quantities: dict[Factor, float] = defaultdict(float)
    for line in tally.counted:
        if line.flow.factor.own_cell:
            quantities[line.flow.factor] += line.flow.quantity
    own_rows = {row.cell("Item") for row in context.inputs.rows("Own factors")}
    for factor in library.own.values():
        if factor.own_cell not in own_rows:
            continue
        if factor not in in_use:
            if factor.item not in named:
                near = [name for name in library.names.nearest(factor.item) if name != factor.item]
                new = factor.item not in library.items and near
                advice = f" To override {listing(map(quote, near), 'or')}, use that name." if new else ""
                message = f"Nothing uses the own factor for {quote(factor.item)}.{advice}"
                (context.warn if new else context.note)("own-factor-unused", factor.own_cell, message)
            continue
        used = quantities[factor]
        stated = f"{factor.item} uses an own factor of {figure(factor.total)} t CO2-e/{pretty(factor.unit)}"
        against, at_stake = _against_published(factor, library.published(factor.item), used)
        context.warn("own-factor", factor.own_cell, f"{stated}, from {quote(factor.source)}. {against}", at_stake)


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


def _missing_scopes(context: Context, ledger: Sequence[Line]) -> None:
    said = set()
    for line in ledger:
        factor = line.flow.factor
        if factor.lacks_scope3 and factor not in said and line.status != REPLACED:
            said.add(factor)
            message = (
                f"No scope 3 factor is published for {factor.item} here ({factor.source}), so its upstream emissions "
                "are not counted. Add an own factor if you know them."
            )
            context.note("scope3-missing", line.flow.origin.cell, message)


def _older_materials(context: Context, ledger: Sequence[Line]) -> None:
    """A swap to a material that only the oldest set has would show a change that is only one of publication."""
    *newer, oldest = context.library.factor_set.lineage
    renewed = {
        factor.kind: member.name
        for member in newer
        for by_region in member.factors.values()
        for factor in by_region.values()
        if factor.kind in MATERIAL_CATEGORIES and factor.kind != "material"
    }
    first_use = {line.flow.factor: line.flow.origin.cell for line in reversed(ledger)} if renewed else {}
    for factor, cell in reversed(first_use.items()):
        if factor.origin == oldest.name and factor.kind in renewed:
            message = (
                f"{factor.item} keeps its {oldest.name} factor, while other {factor.kind} has one from "
                f"{renewed[factor.kind]}. A difference between the two is not a saving. Use an EPD to compare them."
            )
            context.note("older-factor", cell, message)
