"""The entries of a form, under the rules of the new workbook's profile."""

from dataclasses import replace

from ...model import SHEETS, Finding, Inputs, warning
from ...model.names import short_key
from ...model.sheets.project import FACTOR_SET, PROJECT, REGION
from ...model.wording import quote
from ...profiles.checks import check_profile, same_value
from ...profiles.profile import Profile
from ...reading.forms import read_form, unit_beside
from ...reading.heading_units import heading_unit
from ...reading.layout import form_labels, is_filled, raw_at
from ...reading.texts import as_text
from ..content import Entries
from .old_sheet import NO_PLACE, OldSheet, is_entry

_LAST_FORM_COLUMN = 4  # label, value, unit, hint


def form_entries(old: OldSheet, profile: Profile) -> Entries:
    grid, sheet = old.grid, old.sheet
    rules = profile if sheet.name == PROJECT.name else Profile()
    faults: list[Finding] = []
    read = read_form(grid, sheet, faults)
    old.pass_on(faults)
    known, unknown = form_labels(grid, sheet)
    # A label that the old workbook lacks, or left blank, means what a blank means, and not what a template offers.
    entries: Entries = {each.name: "" if each.default is None else each.default for each in SHEETS[sheet.name].inputs}
    for field in sheet.inputs:
        cell = read.cells.get(field.name)
        if cell and (raw := raw_at(grid, cell)) and is_entry(raw, field):
            label = next(label.text for label in known[field.name] if label.value_cell == cell)
            entries[field.name] = old.take(
                raw, field, cell, heading_unit(label, field) or unit_beside(grid, cell, field)
            )
            if field.name in rules.locked and not same_value(read.values.get(field.name), rules.locked[field.name]):
                message = f"The profile sets {field.name} to {quote(rules.locked[field.name])}, in place of"
                old.noticed.append(warning(NO_PLACE, cell, f"{message} {quote(as_text(raw))}."))
    extras = {short_key(name): field for field in rules.extra for name in (field.name, *field.also)}
    for other in unknown:
        if (raw := raw_at(grid, other.value_cell)) and is_filled(raw):
            if extra := extras.pop(short_key(other.text), None):
                entries[extra.name] = old.take(raw, extra, other.value_cell)
            else:
                message = f"The new workbook has no {quote(other.text)}, so {quote(as_text(raw))} was left behind."
                old.noticed.append(warning(NO_PLACE, other.value_cell, message))
    last = max([_LAST_FORM_COLUMN, *(cell.column + 2 for cell in read.cells.values())])
    for row, cells in grid.rows.items():
        old.leave(row, {column: raw for column, raw in cells.items() if column > last})
    choices = replace(
        Profile(rules.agency),
        regions=() if REGION.name in rules.locked else rules.regions,
        factor_sets=() if FACTOR_SET.name in rules.locked else rules.factor_sets,
    )
    old.noticed += check_profile(Inputs({PROJECT.name: read}, {}), choices, "warning")
    return entries
