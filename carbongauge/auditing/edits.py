"""Puts the cells that differ on a result sheet into words."""

import re
from collections.abc import Iterator, Sequence
from math import isfinite

from ..model import Cell, Finding, RawCell, error, note, warning
from ..model.grid import DATES
from ..model.terms import SCOPES
from ..model.wording import count_of, format_number, format_tonnes, join_words, quote
from ..reports.sheets import summary
from ..reports.sheets.page import SheetPage, cell_address
from ..reports.sheets.styles import HEADS
from .cells import Mismatch
from .changes import format_entry, same_entry

EDITED, ANNOTATED, MISSING = "results-edited", "results-annotated", "results-missing"
AGAIN = "Have the workbook calculated again."
MOST_LISTED = 20
_IN_TONNES = (*SCOPES, "Total", "t CO2-e", "Range (±)", "Low", "High")
EMISSIONS = re.compile(r"co[2₂]|emissions?\b|\bghg\b|whole.of.life total", re.IGNORECASE)
_A_SUM = re.compile(r"\b(?:total|net|offsets?|tonnes|upfront)\b|\d ?k?t\b", re.IGNORECASE)
_ADJUSTED = re.compile(r"\b(?:net|adjusted|revised|corrected|final|reportable|offsets?)\b", re.IGNORECASE)
_FIGURE = re.compile(r"(?<![\w-])(?:\d[\d,. ]{2,}|\d+ ?k?t\b)")
_ONLY_A_FIGURE = re.compile(r"\W*\d[\d,. ]*\W*")
_DATE = re.compile(r"\b\d{1,4}([/.-])\d\d?\1\d{1,4}\b|\b(?:\d\d? \w+ )?20\d\d\b(?! ?t\b)")
_READS_A_CELL = re.compile(r"[A-Z]\$?\d|(?:TODAY|NOW)\(")


# A sheet's name, the page that it should hold, and where it does not.
Compared = tuple[str, SheetPage, list[Mismatch]]


def compared_findings(compared: Sequence[Compared]) -> Iterator[Finding]:
    # One typed number changes the stored value of every formula that depends on it. Of those, only the total is news.
    typed = any(each.kind == "typed" for _, _, found in compared for each in found)
    for name, page, found in compared:
        total = summary.TOTAL_PLACE if page.role == summary.ROLE else None
        edits = [
            each
            for each in found
            if each.kind == "typed" or (each.kind == "stored" and (not typed or (each.row, each.column) == total))
        ]
        yield from _edit_findings(name, page, edits)
        if extras := [each for each in found if each.kind == "extra"]:
            yield _notes_finding(name, page, extras)


def missing_finding(roles: Sequence[str]) -> Finding:
    return error(MISSING, None, f"Deleted or renamed result sheets: {join_words(roles)}. {AGAIN}")


def unwanted_finding(name: str) -> Finding:
    return error(EDITED, Cell(name, 1, 1), f"The inputs give no such result sheet. {AGAIN}")


def _edit_findings(name: str, page: SheetPage, edits: Sequence[Mismatch]) -> Iterator[Finding]:
    for edit in edits[:MOST_LISTED]:
        yield _finding(name, page, edit)
    if rest := edits[MOST_LISTED:]:
        message = f"{count_of(len(rest), 'more cell')} of this sheet, from here on, also differ from the true results."
        yield error(EDITED, Cell(name, rest[0].row, rest[0].column), message)


def states_emissions(words: str) -> bool:
    """Whether a remark gives a figure that could be taken for a result, as a date or a licence number could not."""
    return bool((EMISSIONS.search(words) or _A_SUM.search(words)) and _FIGURE.search(_DATE.sub("", words)))


def _notes_finding(name: str, page: SheetPage, extras: Sequence[Mismatch]) -> Finding:
    """A signature or a side calculation is a note. A typed figure among the results, or given as one, is not."""
    held = [(each, raw) for each in extras if (raw := each.stated) and raw.shown not in DATES]
    typed = [(each, raw.value) for each, raw in held if not raw.formula or not _READS_A_CELL.search(raw.formula)]
    last = max(page.next_row - 1, page.table.last_row if page.table else 0)
    among = (value for each, value in typed if each.row <= last and each.column <= len(page.widths))
    is_figure = any(not isinstance(value, str) or _ONLY_A_FIGURE.fullmatch(value) for value in among)
    words = " ".join(format_number(value) if isinstance(value, float) else str(value) for _, value in typed)
    adjusts = _ADJUSTED.search(words) and len(typed) < len(held)
    level = warning if is_figure or adjusts or states_emissions(words) else note
    first, cells = extras[0], join_words((cell_address(each.row, each.column) for each in extras), most=5)
    message = f"Something was typed in {cells}, such as {_held(first.stated)}. It is no part of the results."
    return level(ANNOTATED, Cell(name, first.row, first.column), message)


def _finding(name: str, page: SheetPage, edit: Mismatch) -> Finding:
    true, stated, cell = edit.true, edit.stated, Cell(name, edit.row, edit.column)
    if true is None:
        return error(EDITED, cell, f"This cell should be empty. It holds {_held(stated)}, which the totals can add in.")
    heading, value = edit.heading or _heading(page, edit), stated.value if stated else None
    if stated and value is not None and same_entry(value, true.value):
        return error(EDITED, cell, f"The entry here was replaced by {_held(stated)}, though its value is the same.")
    gap = None
    if isinstance(true.value, float | int) and (heading in _IN_TONNES or "headline" in true.style):
        gap = value - true.value if isinstance(value, float) and isfinite(value) else None
    how = "The value stored with this formula is" if edit.kind == "stored" else "This cell was edited. It holds"
    held = format_entry(value, true.value) if edit.kind == "stored" else _held(stated, true.value)
    size = f" That is {_amount(abs(gap))} too {'high' if gap > 0 else 'low'}." if gap else ""
    return error(EDITED, cell, f"{how} {held}, but the true value is {format_entry(true.value, value)}.{size}", gap)


def _amount(gap: float) -> str:
    """A small edit must not be rounded to nothing."""
    return format_tonnes(gap) if gap >= 0.01 else f"{format_number(float(f'{gap:.1g}'))} t CO2-e"


def _held(raw: RawCell | None, beside: object = None) -> str:
    if raw is None:
        return "nothing"
    shown = format_entry(raw.value, beside)
    if raw.formula is None:
        return shown
    return f"the formula {quote('=' + raw.formula)}" + ("" if raw.value is None else f", showing {shown}")


def _heading(page: SheetPage, edit: Mismatch) -> object:
    """The nearest heading above the cell."""
    above = (row[edit.column - 1] for row in reversed(page.rows[: edit.row - 1]) if len(row) >= edit.column)
    return next((cell.value for cell in above if cell and cell.style in HEADS), None)
