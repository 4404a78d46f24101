"""What a template is filled in with."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ..model import NO, YES, Sheet, UsageError
from ..model.names import short_key
from ..model.wording import quote

Given = str | float | bool | Sequence[int]
Entries = dict[str, str | float]


@dataclass(frozen=True)
class TemplateContent:
    """Values by sheet, then by label or column. On a form, "" clears what the template would offer."""

    forms: Mapping[str, Mapping[str, Given]] = field(default_factory=dict)
    tables: Mapping[str, Sequence[Mapping[str, Given]]] = field(default_factory=dict)


def entries_of(sheet: Sheet, given: Mapping[str, Given]) -> Entries:
    """One row or form, as cell values under the schema's own names."""
    entries: Entries = {}
    for name, value in given.items():
        found = sheet.by_name.get(name) or sheet.by_heading.get(short_key(name))
        if found is None or found.kind == "info":
            raise UsageError(f"The {sheet.name} sheet has no input called {quote(name)}. See docs/fields.md.")
        if isinstance(value, bool):
            entries[found.name] = YES if value else NO
        else:
            entries[found.name] = value if isinstance(value, str | int | float) else "; ".join(map(str, value))
    return entries
