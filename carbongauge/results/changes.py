"""The change against a base case and its target, and between two workbooks. All rest on one `Comparison`."""

from collections.abc import Iterable, Mapping

from ..analysis.base_case import ASPHALT_AND_BITUMEN, ERRATA, FACTOR_SET, FROZEN_ON, WORKBOOK
from ..analysis.causes import Causes
from ..analysis.checks.base_case import EDITED, UNLIKE
from ..analysis.comparison import BaseCaseComparison, Change, Comparison
from ..analysis.line_changes import UNCHANGED, LineChange
from ..analysis.study import Study
from ..model.sums import stable_sum
from ..model.terms import MODULE_NAMES
from ..model.units import display_unit
from ..model.wording import count_of, format_number, format_tonnes
from .rounding import AMOUNT, EXACT, SHARE, NumberFormat, tonnes_format
from .table import Alert, Column, Table, Value
from .totals import UPFRONT_LABEL, module_label

MET, NOT_MET = "Met", "Not met"
_PROJECTS_PART = "Another quantity, another material or a supplier's own factor is the project's change."
_VERDICT = NumberFormat()  # it is in words, but is a figure with an id like any other
_LEAST = 1e-6  # t CO2-e


def change_format(comparison: Comparison) -> NumberFormat:
    whole = comparison.whole
    return tonnes_format(max(abs(whole.before), abs(whole.after)))


def _change_table(comparison: Comparison, table_id: str, title: str, label_heading: str) -> Table:
    tonnes = change_format(comparison)
    before, after = ("Base case", "Now") if isinstance(comparison, BaseCaseComparison) else ("Before", "After")
    columns = [
        Column("base", before, tonnes, adds_up=True),
        Column("now", after, tonnes, adds_up=True),
        Column("change", "Change", tonnes.as_change()),
        Column("share", "Change (%)", SHARE.as_change()),
        Column("project", "By the project", tonnes.as_change()),
        Column("factor_set", "By the factor set", tonnes.as_change()),
    ]
    return Table(table_id, f"{title} (t CO2-e)", label_heading, columns)


def _values(change: Change) -> tuple[float | None, ...]:
    """The differences are rounded, or two equal sums would differ by a trace."""
    share = None if change.share is None else round(change.share, 9)
    differences = [round(tonnes, 6) for tonnes in (change.change, change.by_project, change.by_factor_set)]
    return change.before, change.after, differences[0], share, *differences[1:]


def _add_changes(table: Table, changes: Mapping[str, Change], whole: Change) -> Table:
    for name, change in changes.items():
        table.add(name, name, *_values(change))
    table.add_total(*_values(whole))
    return table


def base_case_by_module(against: BaseCaseComparison) -> Table:
    table = _change_table(against, "base-case-modules", "Change from the base case, by module", "Module")
    for module, change in against.modules.items():
        lines = {"Module": [module]} if module in MODULE_NAMES else None
        table.add(module, module_label(module), *_values(change), lines=lines)
    table.add_total(*_values(against.whole))
    table.add("upfront", UPFRONT_LABEL, *_values(against.upfront))
    return table


def base_case_by_source(against: BaseCaseComparison) -> Table:
    table = _change_table(against, "base-case-sources", "Change from the base case, by source", "Source")
    if ASPHALT_AND_BITUMEN in against.sources:
        table.note = f"{ASPHALT_AND_BITUMEN} includes mixing, since a mix can be entered whole or as its ingredients."
    return _add_changes(table, against.sources, against.whole)


def against_target(against: BaseCaseComparison) -> Table:
    """One row: the change from the base case and, if there is a target, whether it is met."""
    tonnes, whole = change_format(against), against.whole
    columns = [Column("base", "Base case", tonnes), Column("change", "Change", tonnes.as_change())]
    values: list[float | str] = [whole.before, round(whole.change, 6)]
    if against.target is not None:
        columns += [
            Column("target", "Target", tonnes),
            Column("over", "Against the target", tonnes.as_change()),
            Column("verdict", "Verdict", _VERDICT),
        ]
        values += [against.target, round(whole.after - against.target, 6), MET if against.met else Alert(NOT_MET)]
    table = Table("target", "The total against its base case (t CO2-e)", "Result", columns)
    table.add("total", "The total", *values)
    return table


def verdict(against: BaseCaseComparison) -> str:
    """`against_target` in a sentence or two."""
    whole, target = against.whole, against.target
    side = "the same as"
    if round(whole.change, 2):
        share = f" ({SHARE.text(abs(whole.share))})" if whole.share else ""
        side = f"{format_tonnes(abs(whole.change))}{share} {'above' if whole.change > 0 else 'below'}"
    words = f"The total is {side} the base case's {format_tonnes(whole.before)}."
    if target is None:
        return words
    outcome = "is met" if against.met else f"is missed by {format_tonnes(whole.after - target)}"
    words += (
        f" The target of {format_number(against.target_percent or 0)}% below it, {format_tonnes(target)}, {outcome}."
    )
    if against.meets(whole.restated) != against.met:
        words += f" At the base case's factors it would be {'missed' if against.met else 'met'}."
    return words


def doubts_about_base_case(study: Study) -> list[str]:
    """The reasons why the comparison may mislead."""
    return [finding.message for finding in study.findings if finding.code in (EDITED, UNLIKE)]


def about_base_case(against: BaseCaseComparison) -> str:
    """Where the base case came from, and how the change was split."""
    facts = against.base.facts
    origin = (
        f"The base case is {against.base.title or 'an unnamed project'}, frozen from "
        f"{facts.get(WORKBOOK, 'a workbook')} on {facts.get(FROZEN_ON, 'an unknown date')}."
    )
    was, now = _factors_named(facts), _factors_named(against.facts)
    if against.same_factors:
        return f"{origin} Both use {now}, so all of the change is the project's."
    edition = "another edition of " if was == now else ""
    return f"{origin} It used {was}, and this assessment uses {edition}{now}. {how_it_is_split(against)}"


def _factors_named(facts: Mapping[str, str]) -> str:
    return f"{facts.get(FACTOR_SET, 'an unknown set')} (errata {facts.get(ERRATA, 'unknown').lower()})"


def how_it_is_split(comparison: Comparison) -> str:
    if comparison.was_recalculated:
        how = "The project's part is the change when the later inputs are calculated under the earlier factor set."
    else:
        how = (
            "The later inputs cannot be calculated under the earlier factor set. So the project's part uses the "
            "earlier factor of each item that both have, and the later factor of any other."
        )
    return f"{how} {_PROJECTS_PART}"


def change_in_total(comparison: Comparison) -> Table:
    """One row, with both totals and the change."""
    table = _change_table(comparison, "change", "What changed", "Result")
    table.add("total", "The total", *_values(comparison.whole))
    return table.with_columns(("change", "base", "now"))


def change_by_cause(comparison: Comparison, causes: Causes) -> Table:
    whole, tonnes = comparison.whole, change_format(comparison).as_change()
    columns = [Column("change", "Change", tonnes)]
    table = Table("change-causes", "Change by cause (t CO2-e)", "Cause", columns, how_it_is_split(comparison))

    def add_part(row_id: str, label: str, change: float) -> None:
        if abs(change) > _LEAST:
            table.add(row_id, f"Of which {label}", change)

    table.add("project", "By the project", round(whole.by_project, 6), kind="key")
    add_part("boundary", "its boundary: stages, period and checklist", causes.boundary)
    add_part("grid_trend", "its grid trend", causes.grid_trend)
    table.add("factor_set", "By the factor set", round(whole.by_factor_set, 6), kind="key")
    add_part("errata", "correcting errors in the source tables, or not", causes.errata)
    table.add_total(round(whole.change, 6))
    return table


def change_by_stage(comparison: Comparison) -> Table:
    table = _change_table(comparison, "change-stages", "Change by stage", "Stage")
    return _add_changes(table, comparison.stages, comparison.whole)


def largest_changes(changes: Mapping[str, Change], most: int) -> dict[str, Change]:
    """The first `most` of some changes, and then all the others together, so that they still add up."""
    if len(changes) <= most + 1:
        return dict(changes)
    named, rest = list(changes.items())[:most], list(changes.values())[most:]
    together = Change(*(stable_sum(side) for side in zip(*rest, strict=True)))
    return dict([*named, (count_of(len(rest), "smaller change"), together)])


def change_by_item(comparison: Comparison, most: int = 15) -> Table:
    """The change in each entered item, with all that comes from its rows, such as its haulage.

    It has the three totals that the change is worked out from, so that a reader can check the split.
    """
    table = _change_table(comparison, "change-items", "Change by item", "Item, as entered")
    table.columns = [*table.columns, Column("restated", "After, at the earlier factors", change_format(comparison))]
    by_entry = comparison.changed(lambda amount: f"{amount.entered_as}, in {amount.stage.lower()}")
    for name, change in largest_changes(by_entry, most).items():
        table.add(name, name, *_values(change), change.restated)
    if by_entry:
        table.add_total(*_values(comparison.whole), comparison.whole.restated)
    return table.with_columns(("base", "restated", "now", "change", "project", "factor_set"))


def changed_lines(comparison: Comparison, lines: Iterable[LineChange]) -> Table:
    """Each ledger line that differs, with its quantity, factor and cells on both sides."""
    tonnes = change_format(comparison)
    columns = [
        *(Column(heading.lower(), heading) for heading in ("Stage", "Activity", "Entered as", "Item")),
        Column("before", "Before", tonnes),
        Column("after", "After", tonnes),
        Column("change", "Change", tonnes.as_change()),
        Column("unit", "Unit"),
        *(Column(f"quantity_{side}", f"Quantity {side}", AMOUNT) for side in ("before", "after")),
        *(Column(f"factor_{side}", f"Factor {side}", EXACT) for side in ("before", "after")),
        *(Column(f"cell_{side}", f"Cell {side}") for side in ("before", "after")),
    ]
    table = Table("changed-lines", "Lines that changed (t CO2-e)", "Status", columns)
    for line in lines:
        if line.status != UNCHANGED:
            before, after = line.before, line.after
            values: dict[str, Value] = {
                "stage": line.stage,
                "activity": line.activity,
                "entered as": line.entered_as,
                "item": line.item,
                "before": before.total,
                "after": after.total,
                "change": line.change,
                "unit": display_unit(line.unit),
                "quantity_before": before.quantity,
                "quantity_after": after.quantity,
                "factor_before": before.factor,
                "factor_after": after.factor,
                "cell_before": before.cells,
                "cell_after": after.cells,
            }
            table.add(str(len(table.rows)), line.status.capitalize(), *(values[column.id] for column in columns))
    return table
