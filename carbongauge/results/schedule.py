"""How much of a schedule of quantities is counted, and the lines that are left to decide."""

from ..analysis.ledger import sum_by_key
from ..analysis.schedule import STATUSES, ScheduleCoverage
from ..model.sheets import schedule as sheet
from ..model.sums import stable_sum
from .rounding import COUNT, EXACT, SHARE, tonnes_format
from .table import Column, Table


def coverage(schedule: ScheduleCoverage) -> Table:
    columns = [Column("lines", "Lines", COUNT), Column("of_lines", "Of lines", SHARE)]
    columns.append(Column("of_value", "Of value", SHARE))
    note = "The total holds nothing for the open lines, and is not scaled up for them." if schedule.open else ""
    table = Table("coverage", "How much of the schedule is counted", "Lines of the schedule", columns, note)
    for status, share in schedule.shares.items():
        table.add(status, STATUSES[status], share.lines, share.of_lines, share.of_value)
    return table if schedule.is_priced else table.without_columns("of_value")


def by_kind_of_work(schedule: ScheduleCoverage) -> Table:
    kinds = sum_by_key(((line.kind or "other").capitalize(), line.total) for line in schedule.lines if line.total)
    total = stable_sum(kinds.values())
    columns = [Column("total", "t CO2-e", tonnes_format(total), adds_up=True)]
    table = Table("schedule-kinds", "Counted lines, with their haulage and placing", "Kind of work", columns)
    for kind in sorted(kinds, key=lambda kind: -kinds[kind]):
        table.add(kind, kind, kinds[kind])
    if kinds:
        table.add_total(total)
    return table


def open_lines(schedule: ScheduleCoverage, most: int | None = None) -> Table:
    """The open lines, with the largest by value first.

    The column `of_value` gives away each line's price, so a report that leaves the office must drop it.
    """
    columns = [
        Column("ref", "Ref"),
        Column("description", "Description"),
        Column("quantity", "Quantity", EXACT),
        Column("unit", "Unit"),
        Column("of_value", "Of value", SHARE),
        Column("needs", "Needs"),
    ]
    title = "The largest open lines, by value" if schedule.is_priced else "The first open lines"
    table = Table("open-lines", title, "Cell", columns)
    value = stable_sum(line.value for line in schedule.lines)
    for line in schedule.open[:most]:
        row, cell = line.row, line.row.cell(sheet.ITEM)
        needs = f"{line.needs[:1].upper()}{line.needs[1:]}. {'' if line.item else row.text(sheet.READING)}"
        amount = row.number(sheet.QUANTITY), row.text(sheet.UNIT)
        table.add(
            str(cell), cell, row.text(sheet.REF), line.title, *amount, line.value / value if value else None, needs
        )
    return table
