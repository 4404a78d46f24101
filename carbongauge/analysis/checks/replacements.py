"""What each row that replaces has dropped, and whether it is enough to stand for that."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress

from ...factors.conversions import convert
from ...factors.files import parameter
from ...methods.context import Context
from ...methods.details import EstimateWithActuals, Replaced
from ...methods.flows import total_emissions
from ...methods.haulage import with_haulage
from ...methods.replacement import (
    ReplacementScope,
    activity_of,
    is_unplaced,
    level_of,
    parts_of,
    replacement_scope_of,
    replaces,
)
from ...model import Cell, Finding, Flow, Row, col, note, warning
from ...model.names import EntryError
from ...model.sums import stable_sum
from ...model.terms import CATEGORY_OF_KIND, MAINTENANCE, MATERIALS
from ...model.units import display_unit
from ...model.wording import format_number, format_tonnes, join_words, quote
from ..ledger import sum_by_key
from ..study import Study
from .overlaps import SET_KIND, cells_of, is_of_no_kind

_PRODUCTS = ("Structural Steel", "Precast")


def dropped(study: Study) -> Iterator[Finding]:
    if not any(replaces(flow.origin.row) for flow in study.entered):
        return
    context, gone = study.context, defaultdict[Replaced, list[Flow]](list)
    for flow in study.entered:
        if replaced := flow.get(Replaced):
            gone[replaced].append(flow)
    rows: dict[ReplacementScope, list[Flow]] = defaultdict(list)
    for flow in study.entered:
        if cover := replacement_scope_of(context, flow):
            rows[cover].append(flow)
    claims = {Replaced(flow.origin.cell, cover.kinds[0]): cover for cover, flows in rows.items() for flow in flows}
    at_work = {claims[replaced] for replaced in gone}
    for replaced, flows in gone.items():
        claim = claims[replaced]
        apart = {each for each in at_work if each.activity != claim.activity}  # they stand for their own activity's
        if any(map(_is_for_any, flows)):  # an estimate of no activity is for the records of them all
            claim, apart = claim._replace(activity=""), set()
        pooled = [flow for each in rows if _pools(claim, each) and each not in apart for flow in rows[each]]
        yield replacement_finding(study, replaced.by, claim, flows, pooled)
    yield from rows_replacing_nothing(study, rows, [flow for flows in gone.values() for flow in flows])


def _is_for_any(flow: Flow) -> bool:
    return flow.get(EstimateWithActuals) is not None and is_unplaced(flow)


def _pools(claim: ReplacementScope, other: ReplacementScope) -> bool:
    """Whether the rows of another cover count towards what stands in place of the dropped quantities."""
    alike = (claim.level, claim.stage, claim.kinds[0], claim.item) == (
        other.level,
        other.stage,
        other.kinds[0],
        other.item,
    )
    return alike and (bool(claim.item) or claim.activity in ("", other.activity))


def replacement_finding(
    study: Study, cell: Cell, claim: ReplacementScope, gone: list[Flow], pooled: list[Flow]
) -> Finding:
    """A row that belongs to every option may replace something different in each."""
    options = [option for option in study.options if any(flow.origin.option == option for flow in gone)]
    if not options or not all(flow.origin.option for flow in gone):
        options = list(study.options) if any(flow.origin.option for flow in (*gone, *pooled)) else [""]
    amounts, doubts = {}, []
    for option in options:
        old, new = ([flow for flow in flows if flow.origin.option in ("", option)] for flows in (gone, pooled))
        place = f" in {option}" if option else ""
        amounts[place] = total_emissions(with_haulage(old))
        was, now, unit = _amounts(old, new)
        if product := _made_elsewhere(old, new):
            doubts.append((f"{new[0].factor.item} stands for {product}{place}", True))
        elif any(flow.get(EstimateWithActuals) is not None and flow.origin.stage == MAINTENANCE for flow in old):
            doubts.append((f"Records stand for the maintenance of the whole period{place}", True))
        elif was and not 1 / (limit := parameter("replacement ratio")) <= round(now / was, 9) <= limit:
            doubts.append((f"{format_number(now)} {unit} stands for {format_number(was)} {unit}{place}", now < was))
    items = join_words(dict.fromkeys(flow.factor.item for flow in gone))
    sums = join_words(f"{format_tonnes(amount)}{place}" for place, amount in amounts.items())
    at_stake = max(amounts.values())
    sums = sums if at_stake > min(amounts.values()) or len(amounts) == 1 else format_tonnes(at_stake)
    message = f"This replaces the {items} of {cells_of(gone)}, with any haulage: {sums} dropped."
    words, too_little = doubts[0] if doubts else ("", False)
    advice = "Check its unit. If it also covers other work, clear Activity or split the row, so that none counts twice."
    if too_little and gone[0].get(EstimateWithActuals) is not None:
        advice = (
            "Records stand for the whole estimate of their kind. If some are missing, enter them. If they cover only "
            "part of the works, give their Activity or In place of."
        )
    elif too_little:
        advice = "If it covers only part of that, name the item under In place of, or enter the rest too."
        advice = "If it covers only part of that item, enter the rest too." if claim.item else advice
    elif not (claim.activity or claim.item):
        # Nothing of its kind is left to count twice, and a trifle was never an estimate of the whole stage's.
        rows = {flow.origin.row for flow in pooled}
        rest = stable_sum(line.total for line in study.tally.counted if line.flow.origin.row not in rows)
        advice, words = "Check its unit.", words if at_stake > rest * parameter("trifle") else ""
    if not words or not study.context.assesses(claim.stage):
        return note("default-replaced", cell, message, at_stake)
    return warning("default-replaced", cell, f"{message} {words}. {advice}", at_stake)


def _made_elsewhere(old: list[Flow], new: list[Flow]) -> str:
    """A dropped product that the new rows lack: a bar schedule holds no girders, and a batch docket no precast."""
    was, now = ([flow.factor.item for flow in flows] for flows in (old, new))
    lacking = [name for name in _PRODUCTS if not any(name in item for item in now)]
    is_plain = new and not any(flow.factor.own_cell for flow in new)
    return next((item for item in was for name in lacking if name in item and is_plain), "")


def _amounts(old: list[Flow], new: list[Flow]) -> tuple[float, float, str]:
    """Of the materials or the energy themselves, in the first unit that all of them can be put in."""
    sides = [[flow for flow in flows if not flow.offsite and flow.factor.kind != "mixing"] for flows in (old, new)]
    first = sides[1][0].factor if sides[1] else None
    for unit in (
        ("t", first.unit) if first and CATEGORY_OF_KIND[first.kind] in MATERIALS else (first.unit if first else "t",)
    ):
        with suppress(EntryError):
            was, now = (stable_sum(_in_unit(flow, unit) for flow in flows) for flows in sides)
            return was, now, display_unit(unit)
    was, now = map(total_emissions, sides)
    return was, now, "t CO2-e"


def _in_unit(flow: Flow, unit: str) -> float:
    return flow.quantity * convert(flow.factor.unit, unit, flow.factor.item, flow.factor).scale


def rows_replacing_nothing(
    study: Study, rows: Mapping[ReplacementScope, list[Flow]], gone: list[Flow]
) -> Iterator[Finding]:
    """Rows that are meant to replace something, and find nothing of their kind."""
    context, useful, idle = study.context, set[Row](), dict[Row, tuple[ReplacementScope, Flow]]()
    for cover, flows in rows.items():
        reached = (flow for flow in gone if cover.reaches(flow, level_of(context, flow)) or _is_for_any(flow))
        if any(kind in cover.kinds for flow in reached for _, kinds in parts_of(flow) for kind in kinds):
            useful.update(flow.origin.row for flow in flows)
        idle = {flow.origin.row: (cover, flow) for flow in flows if replaces(flow.origin.row)} | idle
    left, meant = study.standing, dict[ReplacementScope, str]()
    for row, (cover, flow) in idle.items():
        if row in useful:
            continue
        if cover.item:
            message = (
                f"Nothing is replaced, since no rougher entry of {quote(cover.item)} in {cover.stage.lower()} holds"
            )
            advice = SET_KIND if is_of_no_kind(flow) else "Check the item and the stage, or clear this cell."
            yield warning(
                "nothing-replaced", row.cell(col.IN_PLACE_OF), f"{message} {cover.kinds[0].lower()}. {advice}"
            )
        else:
            message = "Replaces default is Yes, but this stage and activity have no rougher quantity of the same kind."
            if cover not in meant:
                meant[cover] = _likely_meant(context, cover, rows[cover], left)
            advice = SET_KIND if is_of_no_kind(flow) else meant[cover]
            if col.REPLACES in row:
                yield (warning if advice else note)("nothing-replaced", flow.origin.cell, f"{message} {advice}".strip())
            elif advice and flow is rows[cover][0]:  # a record need not have been foreseen
                message = f"The records of {flow.factor.item} replace no estimate. {advice}"
                yield warning(
                    "nothing-replaced", flow.origin.cell, f"{message} If they are extra, set Replaces default to No."
                )


def _likely_meant(context: Context, cover: ReplacementScope, entered: list[Flow], left: list[Flow]) -> str:
    """What is still counted: about as much of the kind under another activity, or other materials under this one."""
    limit, size = parameter("replacement ratio"), total_emissions(entered)
    lower = [flow for flow in left if cover._replace(activity="").reaches(flow, level_of(context, flow))]
    alike = [flow for flow in lower if any(cover.kinds[0] in kinds for _, kinds in parts_of(flow))]
    amounts = sum_by_key((flow.origin.activity, flow.quantity * flow.factor.total) for flow in alike)
    for activity, amount in (*amounts.items(), ("", stable_sum(amounts.values()))):
        if amount and size / limit <= amount <= size * limit:
            where = cells_of(flow for flow in alike if activity in ("", flow.origin.activity))
            remedy = f"set Activity to {activity}" if activity else "clear Activity"
            return f"{format_tonnes(amount)} of it is still counted from {where}. To replace that, {remedy}."
    made = [flow for flow in lower if flow.category in MATERIALS and activity_of(flow) == cover.activity]
    if made and entered[0].category in MATERIALS and col.REPLACES in entered[0].origin.row:
        return (
            f"The materials of {cells_of(made)} still count. If this stands for them, clear them. If not, set it to No."
        )
    return ""
