"""What both the result sheets and the Word report say of a base case, of records and of materials."""

from ..analysis.base_case import ERRATA, FACTOR_SET, FROZEN_ON, WORKBOOK
from ..analysis.change import Against
from ..analysis.checks.base_case import EDITED, UNLIKE
from ..analysis.materials import Material
from ..analysis.progress import Progress
from ..analysis.study import Study
from ..model.months import month_name
from ..model.terms import OPERATION
from ..model.wording import format_number, format_tonnes, join_words

MATERIALS_NOTE = (
    "A recycled share is known only where the item's name, its own factor or the ingredients of its mix state one. "
    "The rest may hold recycled material too. A default pavement's ingredients count as its asphalt or concrete."
)


def verdict(against: Against) -> str:
    whole, target = against.whole, against.target
    share = f" ({abs(whole.share):.1%})" if whole.share else ""
    side = f"{format_tonnes(abs(whole.change))}{share} {'above' if whole.change > 0 else 'below'}"
    words = (
        f"The total is {side if round(whole.change, 2) else 'the same as'} the base case's {format_tonnes(whole.base)}."
    )
    if target is None:
        return words
    outcome = "is met" if against.met else f"is missed by {format_tonnes(whole.now - target)}"
    words += f" The target of {format_number(against.percent or 0)}% below it, {format_tonnes(target)}, {outcome}."
    if against.meets(whole.restated) != against.met:
        words += f" At the base case's factors it would be {'missed' if against.met else 'met'}."
    return words


def doubts(study: Study) -> list[str]:
    """Why the comparison may mislead."""
    return [finding.message for finding in study.findings if finding.code in (EDITED, UNLIKE)]


def about_base(against: Against) -> str:
    facts = against.base.facts
    return (
        f"The base case is {against.base.title or 'an unnamed project'}, frozen from "
        f"{facts.get(WORKBOOK, 'a workbook')} on {facts.get(FROZEN_ON, 'an unknown date')}. {_split(against)}"
    )


def _split(against: Against) -> str:
    was, now = (
        f"{facts.get(FACTOR_SET, 'an unknown set')} (errata {facts.get(ERRATA, 'unknown').lower()})"
        for facts in (against.base.facts, against.facts)
    )
    if against.same_factors:
        return f"Both use {now}, so all of the change is the project's."
    how = (
        "The project's part is the change with today's inputs calculated under the earlier set."
        if against.exact
        else "Today's inputs cannot be calculated under the earlier set, so the project's part uses the factors frozen "
        "in the base case, and today's for any other item."
    )
    return (
        f"It used {was}, and this assessment uses {'another edition of ' if was == now else ''}{now}. {how} "
        "Another material or a supplier's own factor is the project's change."
    )


def about_records(study: Study, progress: Progress) -> str:
    months = list(progress.months)
    span = " to ".join(map(month_name, dict.fromkeys((months[0], months[-1]))))
    state = (
        "The project is as built, so they count in place of the estimate of the same kinds."
        if study.context.is_built
        else "They stay beside the total until Project stage is As built."
    )
    if any(line.flow.origin.stage == OPERATION for line in study.tally.records):
        state += " Records of operation never count: their estimate is for the whole period."
    gaps = (
        f" There is no record for {join_words(map(month_name, progress.missing), 'or', 6)}." if progress.missing else ""
    )
    return f"The records of {span} come to {format_tonnes(progress.totals.total)}, with their haulage. {state}{gaps}"


def items_in(material: Material) -> str:
    largest = join_words(sorted(material.items, key=lambda item: -material.items[item]), most=3)
    unweighed = f"Not included, as the mass is not known: {join_words(material.unweighed, most=3)}"
    return ". ".join(filter(None, (largest, unweighed if material.unweighed else "")))
