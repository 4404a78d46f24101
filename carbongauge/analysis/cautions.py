"""What a reader of the results must be told: errata, gaps in factors, and what lies outside the total."""

from collections import defaultdict
from collections.abc import Sequence

from ..methods.context import Context
from ..methods.tagg.errata import errata, is_corrected
from ..model.sheets.project import stage_label
from ..model.terms import MATERIAL_CATEGORIES
from ..model.wording import listing, quote, tonnes
from .ledger import NOT_ASSESSED, REPLACED, Line, sum_by
from .own_factors import report_own_factors
from .tally import Tally

OTHER_OPTIONS = "other-options"


def report_cautions(context: Context, ledger: Sequence[Line], tallies: Sequence[Tally]) -> None:
    """`tallies` starts with the option that is reported."""
    _errata(context, tallies)
    report_own_factors(context, ledger, tallies)
    _outside_the_total(context, tallies)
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


def _outside_the_total(context: Context, tallies: Sequence[Tally]) -> None:
    """Entries that an option or a module keeps out of the total, which a reader could miss."""
    reported, *others = tallies
    for line in reported.beside:
        flow = line.flow
        if (flow.module == "D" and line.total > 0) or (flow.module == "B8" and not flow.scenario):
            message = (
                f"Module {flow.module} keeps the {tonnes(line.total)} of {flow.factor.item} out of the total. If it is "
                "used in building or running the road, clear the Module cell."
            )
            context.warn("beside-total", flow.origin.cell, message, line.total)
    if others:
        totals = listing(f"{quote(tally.option)} ({tonnes(tally.totals.total)})" for tally in others)
        message = f"The total is for option {quote(reported.option)} alone. It leaves out the rows of {totals}."
        context.note(OTHER_OPTIONS, context.project.cell("Selected option"), message)
