"""Faults in the published tables that touch the project."""

from collections.abc import Iterator

from ...factors.files import parameter
from ...methods.errata import errata
from ...model import Finding, note, warning
from ...model.wording import format_tonnes, join_words
from ..study import Study


def errata_met(study: Study) -> Iterator[Finding]:
    """Each is told once, for the first option that it touches."""
    first_met = {name: tally for tally in reversed(study.tallies) for name in tally.faults}
    for name, record in errata().items():
        if tally := first_met.get(name):
            change, (first, *others), mended, mendable = tally.faults[name]
            amount = f"{'add' if change >= 0 else 'take off'} {format_tonnes(abs(change))}"
            if mended:
                action = (
                    f"It is corrected here, which {'adds' if change >= 0 else 'takes off'} "
                    f"{format_tonnes(abs(change))}."
                )
            elif mendable:
                action = f"It is used as printed. Setting Source errata to Corrected would {amount}."
            else:
                action = f"It is used as printed. {record['instead']} would {amount}, and the range allows for that."
                action += " To settle it, enter a quantity or a factor of your own."
            also = f" That includes {join_words(map(str, others), most=5)}." if others else ""
            large = abs(change) > abs(tally.totals.total) * parameter("material share")
            report = warning if not mended and (mendable or large) else note
            yield report("source-erratum", first, f"{record['source']}: {record['fault']} {action}{also}", change)
