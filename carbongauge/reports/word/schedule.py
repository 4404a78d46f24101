"""The section on the schedule of quantities. It shows no line's price, and no line's share of the value."""

from collections.abc import Iterator

from ...analysis.ledger import sum_by_key
from ...analysis.schedule import STATUSES, percent
from ...analysis.study import Study
from ...model.sheets import schedule as sheet
from ...model.wording import format_number
from .blocks import Block, Heading, Text, TextTable, numbers
from .phrases import rounding

_LISTED = 15


def schedule(study: Study) -> Iterator[Block]:
    if not (found := study.schedule) or not found.lines:
        return
    yield Heading("Schedule of quantities")
    yield Text(f"{found.sentence} The total is not scaled up for the open lines." if found.open else found.sentence)
    rows = [
        [STATUSES[status], f"{share.lines:,}", percent(share.of_lines), percent(share.of_value or 0.0)]
        for status, share in found.shares.items()
    ]
    shown = 4 if found.is_priced else 3
    yield numbers(
        "Lines of the schedule", ("Status", "Lines", "Of lines", "Of value")[:shown], [x[:shown] for x in rows]
    )
    if kinds := sum_by_key(((line.kind or "other").capitalize(), line.total) for line in found.lines if line.total):
        t = rounding(sum(kinds.values()))
        rows = [[kind, t(total)] for kind, total in sorted(kinds.items(), key=lambda each: -each[1])]
        rows.append(["Total", t(sum(kinds.values()))])
        yield numbers("Counted lines, with their haulage and placing", ("Kind of work", "t CO2-e"), rows, total=True)
    if found.open:
        rows = [
            [
                x.row.text(sheet.REF),
                x.title,
                f"{format_number(q) if (q := x.row.number(sheet.QUANTITY)) else ''} {x.row.text(sheet.UNIT)}",
            ]
            for x in found.open[:_LISTED]
        ]
        caption = "The largest open lines, by value" if found.is_priced else "The first open lines"
        yield TextTable(caption, ("Ref", "Description", "Quantity"), rows, (1.2, 6, 1.8), "llr")
