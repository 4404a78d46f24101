"""Which design option is reported, and what drives the difference between two."""

import re
from itertools import combinations

from ..methods.context import Context, label_key
from ..model.names import is_near
from ..model.wording import listing, quote
from .ledger import Line, sum_by
from .tally import Tally, source_name

_ALIKE, _MOST_TO_COMPARE = 0.85, 50


def selected_option(context: Context) -> str:
    """Blank if no row names an option."""
    typed, options = context.project.text("Selected option"), context.options
    _warn_of_twins(context)
    if typed and not options:
        context.ignored(context.project, "Selected option", "no row names an option")
    elif typed and label_key(typed) not in options:
        message = (
            f"No row belongs to an option called {quote(typed)}. Enter {listing(map(quote, options.values()), 'or')}."
        )
        context.error("unknown-name", context.project.cell("Selected option"), message)
    return options.get(label_key(typed)) or next(iter(options.values()), "")


def _warn_of_twins(context: Context) -> None:
    """A misspelt option makes a new one that lacks most rows, and so looks the best."""
    names = list(context.options.values())
    for first, second in combinations(names if len(names) <= _MOST_TO_COMPARE else (), 2):
        # Names that differ in a number or a short label, such as Option A and Option B, are meant to.
        labels = [re.findall(r"\d+|\b\w{1,3}\b", name.casefold()) for name in (first, second)]
        if labels[0] == labels[1] and min(len(first), len(second)) > 3 and is_near(first, second, _ALIKE):
            rows = (row for rows in context.inputs.tables.values() for row in rows if context.option(row) == second)
            message = f"{quote(second)} and {quote(first)} count as two options. If they are one, spell them alike."
            context.warn("similar-options", next(rows).cell("Option"), message)


def difference_drivers(option: Tally, base: Tally, most: int = 5) -> list[tuple[str, float]]:
    """The sources that differ most from the base, then the rest together, so that they add up to the difference."""
    mine, theirs = (sum_by(tally.counted, _source) for tally in (option, base))
    changes = dict.fromkeys((*theirs, *mine), 0.0)
    for sums, sign in ((mine, 1), (theirs, -1)):
        for name, scopes in sums.items():
            changes[name] += sign * scopes.total
    ranked = sorted(
        ((name, change) for name, change in changes.items() if abs(change) > 1e-9), key=lambda c: -abs(c[1])
    )
    if len(ranked) <= most + 1:
        return ranked
    return [*ranked[:most], ("Everything else", sum(change for _, change in ranked[most:]))]


def _source(line: Line) -> str:
    return f"{source_name(line)}, in {line.flow.origin.stage.lower()}"
