"""What was used: the records to date against their estimate, and the tonnes of each material."""

from collections.abc import Mapping
from itertools import groupby

from ..analysis.materials import Material
from ..analysis.progress import Kinds, Progress
from ..analysis.study import Study
from ..model.months import month_name
from ..model.names import own_key
from ..model.sums import stable_sum
from ..model.terms import OPERATION
from ..model.wording import format_tonnes, join_words
from .rounding import SHARE, NumberFormat, tonnes_format
from .table import Alert, Column, Muted, Table, Value

_MOST_KINDS = 6


def _tonnes(study: Study, progress: Progress) -> NumberFormat:
    return tonnes_format(max(progress.totals.total, study.tally.totals.total))


def records_against_estimate(study: Study, progress: Progress) -> Table:
    tonnes = _tonnes(study, progress)
    columns = [
        Column("recorded", "Recorded", tonnes, adds_up=True),
        Column("estimate", "Estimate", tonnes, adds_up=True),
        Column("difference", "Difference", tonnes.as_change()),
        Column("share", "Share of estimate", SHARE),
    ]
    note = "The estimate is what these records replace: the same kinds, in the same stage and activity."
    table = Table("records", "Records against the estimate (t CO2-e)", "Kind", columns, note)
    for kind, recorded in progress.recorded.items():
        table.add(kind, kind, *_compared(recorded, progress.estimate.get(kind, 0.0)))
    table.add_total(*_compared(progress.totals.total, stable_sum(progress.estimate.values())))
    return table


def _compared(recorded: float, estimate: float) -> tuple[Value, ...]:
    if not estimate:
        return recorded, Muted("None"), recorded
    return recorded, estimate, recorded - estimate, recorded / estimate


def records_by_year(study: Study, progress: Progress) -> Table:
    title = "Records by financial year, July to June (t CO2-e)"
    table = Table("record-years", title, "Year", _period_columns(study, progress))
    _add_periods(table, progress, {year: (year, kinds) for year, kinds in progress.years.items()})
    return table


def records_by_month(study: Study, progress: Progress) -> Table:
    """If there is an estimate, a last column repeats it in every row, so that a chart can draw it as a line."""
    columns, estimate = _period_columns(study, progress), stable_sum(progress.estimate.values())
    if estimate:
        columns.append(Column("estimate", "Estimate for the whole job", _tonnes(study, progress)))
    table = Table("record-months", "Records by month (t CO2-e)", "Month", columns)
    months = {month: (month_name(month), kinds) for month, kinds in progress.months.items()}
    _add_periods(table, progress, months, *([estimate] if estimate else []))
    return table


def _kinds_by_column(progress: Progress) -> dict[str, list[str]]:
    """Each kind has a column, unless there are too many. The smallest then share the last."""
    kinds = list(progress.recorded)
    if len(kinds) <= _MOST_KINDS:
        return {kind: [kind] for kind in kinds}
    return {kind: [kind] for kind in kinds[: _MOST_KINDS - 1]} | {"All others": kinds[_MOST_KINDS - 1 :]}


def _period_columns(study: Study, progress: Progress) -> list[Column]:
    tonnes = _tonnes(study, progress)
    kinds = [Column(f"kind {own_key(heading)}", heading, tonnes) for heading in _kinds_by_column(progress)]
    return [*kinds, Column("total", "Total", tonnes), Column("running", "Running total", tonnes)]


def _add_periods(table: Table, progress: Progress, periods: Mapping[str, tuple[str, Kinds]], *last: float) -> None:
    """`periods` has each one's label and tonnes, by its id. `last` are values that end every row."""
    columns, running = list(_kinds_by_column(progress).values()), 0.0
    for row_id, (label, kinds) in periods.items():
        total = stable_sum(kinds.values())
        running += total
        amounts: list[Value] = [stable_sum(kinds.get(kind, 0.0) for kind in members) for members in columns]
        if not kinds:
            amounts = [Alert("No record"), *[None] * (len(columns) - 1)]
        table.add(row_id, label, *amounts, total, running, *last)


def about_records(study: Study, progress: Progress) -> str:
    months = list(progress.months)
    span = " to ".join(map(month_name, dict.fromkeys((months[0], months[-1]))))
    sentences = [f"The records of {span} come to {format_tonnes(progress.totals.total)}, with their haulage."]
    if study.context.is_built:
        sentences.append("The project is as built, so they count in place of the estimate of the same kinds.")
    else:
        sentences.append("They are reported separately, and join the total once Project stage is As built.")
    if any(line.flow.origin.stage == OPERATION for line in study.tally.records):
        sentences.append("Records of operation never count: their estimate is for the whole period.")
    if progress.missing:
        sentences.append(f"There is no record for {join_words(map(month_name, progress.missing), 'or', 6)}.")
    return " ".join(sentences)


def materials(study: Study) -> Table:
    """The mass of each kind of material in each stage, and how much of it is known to be recycled."""
    mass = tonnes_format(stable_sum(material.mass for material in study.materials)).in_unit("t")
    columns = [
        Column("mass", "Mass", mass, adds_up=True),
        Column("recycled", "Recycled", mass, adds_up=True),
        Column("not_recycled", "Not recycled", mass, adds_up=True),
        Column("unknown", "Mass of unknown share", mass, adds_up=True),
        Column("items", "Largest items"),
    ]
    note = (
        "A recycled share is known only where the item's name, its own factor or the ingredients of its mix state one. "
        "The rest may hold recycled material too. A default pavement's ingredients count as its asphalt or concrete."
    )
    table = Table("materials", "Materials in the total (tonnes)", "Material", columns, note)
    has_several_stages = len({material.stage for material in study.materials}) > 1
    for stage, group in groupby(study.materials, lambda material: material.stage):
        members = list(group)
        if has_several_stages:
            table.add_group(stage)
        for material in members:
            table.add(f"{stage}: {material.name}", material.name, *_masses([material]), _items_in(material))
        table.add(f"{stage}: total", f"All {stage.lower()}", *_masses(members), kind="total")
    return table


def _masses(members: list[Material]) -> tuple[Value, ...]:
    mass = stable_sum(material.mass for material in members)
    stated = stable_sum(material.stated for material in members)
    recycled = stable_sum(material.recycled for material in members)
    if not stated:
        return mass, Muted("Unknown"), Muted("Unknown"), mass
    return mass, recycled, stated - recycled, mass - stated


def _items_in(material: Material) -> str:
    sentences = [join_words(sorted(material.items, key=lambda item: -material.items[item]), most=3)]
    if material.unweighed:
        sentences.append(f"Not included, as the mass is not known: {join_words(material.unweighed, most=3)}")
    return ". ".join(filter(None, sentences))
