"""Deciding, before anything is written, what each result sheet is called and what becomes of the old ones."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count

from ..model import Cell, Finding, note, warning
from ..model.wording import join_words, quote
from .archive import Package, Tab, defined_names
from .marks import CURRENT, Mark, marked_sheets
from .parts import MB, part_key

MAX_NAME = 31


@dataclass
class GraftPlan:
    """`names` gives each role its sheet's name, in order. The other fields tell the graft about the old sheets."""

    names: dict[str, str] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    previous: dict[str, Tab] = field(default_factory=dict)
    kept_as: dict[Tab, str] = field(default_factory=dict)
    out_of_date: dict[Tab, Mark] = field(default_factory=dict)
    removed: list[Tab] = field(default_factory=list)

    @property
    def discarded(self) -> list[Tab]:
        """The sheets whose parts leave the file."""
        return [sheet for sheet in self.previous.values() if sheet not in self.kept_as] + self.removed


def plan_results(
    package: Package, roles: Sequence[str], edited: Collection[Tab], moved: Mapping[str, int] | None = None
) -> GraftPlan:
    """Make room for a result sheet for each role. The old ones that were `edited` are kept.

    `moved` has the roles whose layout may have changed since, each with the number of top rows that have not.
    """
    plan = GraftPlan()
    marks = marked_sheets(package)
    for sheet in sorted(marks, key=lambda sheet: marks[sheet].state != CURRENT):
        if marks[sheet].role in roles:
            plan.previous.setdefault(marks[sheet].role, sheet)
    existing = {sheet.name.casefold(): sheet.name for sheet in package.sheets}
    taken = {*existing, *(role.casefold() for role in roles)}
    for role in roles:
        old, in_the_way = plan.previous.get(role), existing.get(role.casefold())
        name = plan.names[role] = old.name if old else _free_name(role, "results", taken) if in_the_way else role
        if in_the_way and name != role:
            message = f'You have a sheet of your own called "{in_the_way}", so these results are on "{name}".'
            plan.findings.append(note("sheet-name-taken", None, message))
        if old and old in edited:
            kept = plan.kept_as[old] = _free_name(role, "edited", taken)
            message = (
                f'"{name}" had been edited, so it is kept as "{kept}" and the new results are on "{name}". '
                "Do not rely on the kept sheet's numbers or charts. Delete it when you no longer need it."
            )
            plan.findings.append(warning("result-sheet-kept", Cell(kept, 1, 1), message))
    obsolete = {sheet: mark for sheet, mark in marks.items() if sheet not in plan.previous.values()}
    _plan_obsolete(package, plan, obsolete, edited)
    _plan_moved(package, plan, marks, moved or {})
    return plan


def _free_name(role: str, word: str, taken: set[str]) -> str:
    endings = (f" ({word})" if number == 1 else f" ({word} {number})" for number in count(1))
    names = (role[: MAX_NAME - len(ending)].rstrip() + ending for ending in endings)
    name = next(name for name in names if name.casefold() not in taken)
    taken.add(name.casefold())
    return name


def _plan_obsolete(package: Package, plan: GraftPlan, obsolete: dict[Tab, Mark], edited: Collection[Tab]) -> None:
    plan.removed = [sheet for sheet in obsolete if sheet not in edited]
    # A sheet that is kept may in turn refer to another.
    while plan.removed and (needed := _referred_to(package, dict.fromkeys(plan.removed, 0), plan.discarded)):
        plan.removed = [sheet for sheet in plan.removed if sheet not in needed]
    for sheet, mark in obsolete.items():
        if sheet not in plan.removed:
            plan.out_of_date[sheet] = mark
            reason = "it has been edited" if sheet in edited else "a formula, chart or name of yours refers to it"
            message = (
                f'"{sheet.name}" is out of date: this calculation has no such results. It is kept, with a red tab, '
                f"because {reason}. Do not rely on its numbers. Delete it when you no longer need it."
            )
            plan.findings.append(warning("result-sheet-out-of-date", Cell(sheet.name, 1, 1), message))


def _plan_moved(package: Package, plan: GraftPlan, ours: Collection[Tab], moved: Mapping[str, int]) -> None:
    sheets = {sheet: moved[role] for role, sheet in plan.previous.items() if role in moved}
    found = _referred_to(package, sheets, ours) if sheets else set()
    if names := [sheet.name for sheet in sheets if sheet in found]:
        message = (
            f"A formula, chart or name of yours refers to {join_words(map(quote, names))}, where this release of "
            "carbongauge has moved some rows or columns. It may now show another figure. To check each one, press "
            f"Ctrl+F in Excel and search the workbook's formulas for {names[0]}."
        )
        plan.findings.append(warning("results-moved", Cell(names[0], 1, 1), message))


def _referred_to(package: Package, sheets: Mapping[Tab, int], without: Collection[Tab]) -> set[Tab]:
    """Those of `sheets` that a defined name or a part refers to, other than the sheets `without` and their parts.

    Each has a number of top rows, and a reference that lies within those does not count.
    """
    ours = {str(package.sheets.index(sheet)) for sheet in (*sheets, *without)}
    formulas = [
        name.text or ""
        for name in defined_names(package.workbook)
        if not name.get("name", "").lower().startswith("carbongauge_")
        and not (name.get("name", "").startswith("_xlnm.") and name.get("localSheetId") in ours)
    ]
    patterns = {sheet: _reference(sheet.name, rows) for sheet, rows in sheets.items()}
    text = "\n".join(formulas).encode().lower()
    found = {sheet for sheet, pattern in patterns.items() if pattern.search(text)}

    strings = package.linked(package.workbook_part, "sharedStrings") or ""
    parts = package.reachable([package.workbook_part], [sheet.part for sheet in without])
    for part in sorted(parts - {part_key(package.workbook_part), part_key(strings)}):
        text = b""
        for chunk in package.chunks(part, MB) if part.endswith((".xml", ".vml")) else ():
            # Dropping zero bytes lets the same search find plain names in UTF-16.
            text = text[-512:] + chunk.replace(b"\0", b"").lower()
            found |= {sheet for sheet, pattern in patterns.items() if pattern.search(text)}
    return found


def _reference(name: str, top_rows: int) -> re.Pattern[bytes]:
    """A sheet's name in lower case, as a formula or a pivot table's source spells it."""
    spelt = re.escape(name.encode().lower()).replace(rb"\&", b"&(?:amp;)?").replace(b"'", b"(?:'|&apos;){1,2}")
    if name.isalnum():
        spelt += rb"(?<!\w%b)" % spelt
    cell = rb"\$?[a-z]+\$?(?:%b)\b" % b"|".join(b"%d" % row for row in range(1, top_rows + 1))
    below = rb"(?!%b(?::%b)?(?!:))" % (cell, cell) if top_rows else b""
    ends = rb"""(?:'|&apos;)?!%b|:[\w ]{1,31}(?:'|&apos;)?!|(?<=sheet=".{%d})\"""" % (below, len(name))
    return re.compile(b"%b(?:%b)" % (spelt, ends))
