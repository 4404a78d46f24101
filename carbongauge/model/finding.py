"""What we have to tell the user, and the cell that it is about."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import Literal, NamedTuple

Level = Literal["error", "warning", "note"]
LEVELS: tuple[Level, ...] = ("error", "warning", "note")
_MOST_OF_A_KIND = 25


@cache
def column_letters(column: int) -> str:
    """A for 1, AA for 27."""
    before, last = divmod(column - 1, 26)
    return (column_letters(before) if before else "") + chr(ord("A") + last)


@cache
def quoted_sheet(name: str) -> str:
    """A sheet's name as a formula must spell it."""
    if re.fullmatch(r"[A-Za-z]{4,}", name) and name.upper() not in ("TRUE", "FALSE"):
        return name
    return "'" + name.replace("'", "''") + "'"


class Cell(NamedTuple):
    """An address in a workbook. Rows and columns count from 1."""

    sheet: str
    row: int
    column: int

    def __str__(self) -> str:
        return f"{quoted_sheet(self.sheet)}!{column_letters(self.column)}{self.row}"


def parse_cell(address: str) -> Cell | None:
    """The cell that an address such as `'Own factors'!C12` names, or None if the text is no such address."""
    if not (found := re.fullmatch(r"(.+)!([A-Z]{1,3})(\d+)", address)):
        return None
    sheet, letters, row = found.groups()
    if sheet.startswith("'"):
        sheet = sheet[1:-1].replace("''", "'")
    column = 0
    for letter in letters:
        column = column * 26 + ord(letter) - ord("A") + 1
    return Cell(sheet, int(row), column)


@dataclass(frozen=True, slots=True)
class Finding:
    """One thing that the user should know: where, what was found, and what to do.

    `cell` is an address such as `Works!C12`. `tonnes` is the t CO2-e at stake, where that is known.
    """

    level: Level
    code: str
    cell: str | None
    message: str
    tonnes: float | None = None

    def __str__(self) -> str:
        return f"{self.cell}: {self.message}" if self.cell else self.message


def error(code: str, cell: Cell | None, message: str, tonnes: float | None = None) -> Finding:
    return Finding("error", code, str(cell) if cell else None, message, tonnes)


def warning(code: str, cell: Cell | None, message: str, tonnes: float | None = None) -> Finding:
    return Finding("warning", code, str(cell) if cell else None, message, tonnes)


def note(code: str, cell: Cell | None, message: str, tonnes: float | None = None) -> Finding:
    return Finding("note", code, str(cell) if cell else None, message, tonnes)


def in_sheet_order(findings: Iterable[Finding], sheets: Iterable[str]) -> list[Finding]:
    """Those with no cell first, then by sheet, row and column. A sheet that is not among `sheets` comes last."""
    order = {name: place for place, name in enumerate(sheets)}

    def place(finding: Finding) -> tuple[int, int, int]:
        if not (cell := parse_cell(finding.cell or "")):
            return -1, 0, 0
        return order.setdefault(cell.sheet, len(order)), cell.row, cell.column

    return sorted(findings, key=place)


def by_level(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """Errors, then warnings, then notes, each said once."""
    return tuple(sorted(dict.fromkeys(findings), key=lambda finding: LEVELS.index(finding.level)))


def first_of_each_kind(findings: list[Finding]) -> Iterator[Finding]:
    """One sheet's findings: an error for every bad cell, but not thousands of the same warning."""
    totals = Counter((finding.level, finding.code) for finding in findings)
    shown: Counter[tuple[str, str]] = Counter()
    refused = set()
    for finding in findings:
        if finding.level == "error":
            if finding.cell not in refused or finding.code.startswith("missing-"):
                refused.add(finding.cell)
                yield finding
            continue
        kind = (finding.level, finding.code)
        shown[kind] += 1
        if shown[kind] == _MOST_OF_A_KIND and (more := totals[kind] - _MOST_OF_A_KIND):
            yield replace(finding, message=f"{finding.message} Further down this sheet: {more:,} more like this.")
        elif shown[kind] <= _MOST_OF_A_KIND:
            yield finding
