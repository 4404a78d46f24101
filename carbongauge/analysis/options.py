"""Which design option is reported, and what drives the difference between two."""

from ..methods.context import Context, label_key
from ..model.wording import listing, quote
from .ledger import Line, sum_by
from .tally import Tally, source_name


def selected_option(context: Context) -> str:
    """Blank if no row names an option."""
    typed, options = context.project.text("Selected option"), context.options
    if typed and not options:
        context.ignored(context.project, "Selected option", "no row names an option")
    elif typed and label_key(typed) not in options:
        message = (
            f"No row belongs to an option called {quote(typed)}. Enter {listing(map(quote, options.values()), 'or')}."
        )
        context.error("unknown-name", context.project.cell("Selected option"), message)
    return options.get(label_key(typed)) or next(iter(options.values()), "")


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
