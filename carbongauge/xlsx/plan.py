"""Deciding, before anything is written, what each result sheet is called and what becomes of the old ones."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from itertools import count

from ..model import Cell, Finding, note, warning
from .archive import Package, Sheet, defined_names
from .marks import CURRENT, Mark, marked_sheets
from .parts import MB, part_key

MAX_NAME = 31


@dataclass
class Plan:
    """`names` gives each role its sheet's name, in order. The other fields tell the graft about the old sheets."""

    names: dict[str, str] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    previous: dict[str, Sheet] = field(default_factory=dict)
    kept_as: dict[Sheet, str] = field(default_factory=dict)
    out_of_date: dict[Sheet, Mark] = field(default_factory=dict)
    removed: list[Sheet] = field(default_factory=list)

    @property
    def discarded(self) -> list[Sheet]:
        """The sheets whose parts leave the file."""
        return [sheet for sheet in self.previous.values() if sheet not in self.kept_as] + self.removed


def plan_results(package: Package, roles: Sequence[str], edited: Collection[Sheet]) -> Plan:
    """Make room for a result sheet for each role. The old ones that were `edited` are kept."""
    plan = Plan()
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
    return plan


def _free_name(role: str, word: str, taken: set[str]) -> str:
    endings = (f" ({word})" if number == 1 else f" ({word} {number})" for number in count(1))
    names = (role[: MAX_NAME - len(ending)].rstrip() + ending for ending in endings)
    name = next(name for name in names if name.casefold() not in taken)
    taken.add(name.casefold())
    return name


def _plan_obsolete(package: Package, plan: Plan, obsolete: dict[Sheet, Mark], edited: Collection[Sheet]) -> None:
    plan.removed = [sheet for sheet in obsolete if sheet not in edited]
    searched: set[str] = set()
    # A sheet that is kept may in turn refer to another.
    while plan.removed and (needed := _referred_to(package, plan, searched)):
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


def _referred_to(package: Package, plan: Plan, searched: set[str]) -> set[Sheet]:
    """Those of the sheets to be removed that are named by a defined name, or by a part that stays."""
    removed = {str(package.sheets.index(sheet)) for sheet in plan.removed}
    formulas = [
        name.text or ""
        for name in defined_names(package.workbook)
        if not name.get("name", "").lower().startswith("carbongauge_")
        and not (name.get("name", "").startswith("_xlnm.") and name.get("localSheetId") in removed)
    ]
    patterns = {sheet: _reference(sheet.name) for sheet in plan.removed}
    text = "\n".join(formulas).encode().lower()
    found = {sheet for sheet, pattern in patterns.items() if pattern.search(text)}

    gone = [sheet.part for sheet in plan.discarded]
    strings = package.linked(package.workbook_part, "sharedStrings") or ""
    staying = package.reachable([package.workbook_part], gone) - {part_key(package.workbook_part), part_key(strings)}
    for part in sorted(staying - searched):
        searched.add(part)
        text = b""
        for chunk in package.chunks(part, MB) if part.endswith((".xml", ".vml")) else ():
            # Dropping zero bytes lets the same search find plain names in UTF-16.
            text = text[-512:] + chunk.replace(b"\0", b"").lower()
            found |= {sheet for sheet, pattern in patterns.items() if pattern.search(text)}
    return found


def _reference(name: str) -> re.Pattern[bytes]:
    """A sheet's name in lower case, as a formula or a pivot table's source spells it."""
    spelt = re.escape(name.encode().lower()).replace(rb"\&", b"&(?:amp;)?").replace(b"'", b"(?:'|&apos;){1,2}")
    if name.isalnum():
        spelt += rb"(?<!\w%b)" % spelt
    return re.compile(rb"""%b(?:(?:'|&apos;)?!|:[\w ]{1,31}(?:'|&apos;)?!|(?<=sheet=".{%d})")""" % (spelt, len(name)))
