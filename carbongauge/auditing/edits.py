"""Puts the cells that differ on a result sheet into words."""

import re
from collections.abc import Iterator, Sequence
from math import isfinite

from ..model import Cell, Finding, RawCell, error, note, warning
from ..model.grid import DATES
from ..model.wording import count_of, format_number, format_tonnes, join_words, quote
from ..reports.sheets.page import SheetPage, cell_address
from ..results.totals import TOTAL_ID
from .cells import Mismatch
from .changes import format_entry, same_entry

EDITED, ANNOTATED, MISSING = "results-edited", "results-annotated", "results-missing"
AGAIN = "Have the workbook calculated again."
MOST_LISTED = 20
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
    is_typed_over = any(mismatch.kind == "typed" for _, _, found in compared for mismatch in found)
    for name, page, found in compared:
        if not found:
            continue
        total = dict(page.figure_places()).get(TOTAL_ID)
        edits = [mismatch for mismatch in found if mismatch.kind != "extra"]
        if is_typed_over:
            edits = [edit for edit in edits if edit.kind == "typed" or (edit.row, edit.column) == total]
        yield from edit_findings(name, edits)
        if extras := [mismatch for mismatch in found if mismatch.kind == "extra"]:
            last_row = len(page.rows) + page.more_rows.length
            yield notes_finding(name, extras, (last_row, len(page.widths)))


def missing_finding(roles: Sequence[str]) -> Finding:
    return error(MISSING, None, f"Deleted or renamed result sheets: {join_words(roles)}. {AGAIN}")


def unwanted_finding(name: str) -> Finding:
    return error(EDITED, Cell(name, 1, 1), f"The inputs give no such result sheet. {AGAIN}")


def edited_ledger_finding(cell: Cell | None, stated: float, true: float) -> Finding:
    message = f"The edited Ledger gives {format_tonnes(stated)}, and the inputs give {format_tonnes(true)}."
    return error(EDITED, cell, f"{message} {AGAIN}", stated - true)


def edit_findings(name: str, edits: Sequence[Mismatch]) -> Iterator[Finding]:
    for edit in edits[:MOST_LISTED]:
        yield _finding(name, edit)
    if rest := edits[MOST_LISTED:]:
        message = f"{count_of(len(rest), 'more cell')} of this sheet, from here on, also differ from the true results."
        yield error(EDITED, Cell(name, rest[0].row, rest[0].column), message)


def states_emissions(words: str) -> bool:
    """Whether a remark gives a figure that could be taken for a result, as a date or a licence number could not."""
    return bool((EMISSIONS.search(words) or _A_SUM.search(words)) and _FIGURE.search(_DATE.sub("", words)))


def notes_finding(name: str, extras: Sequence[Mismatch], corner: tuple[int, int]) -> Finding:
    """A signature or a side calculation is a note. A typed figure among the results, or given as one, is not.

    `corner` is the last row and the last column of the results.
    """
    held = [(each, raw) for each in extras if (raw := each.stated) and raw.shown not in DATES]
    typed = [(each, raw.value) for each, raw in held if not raw.formula or not _READS_A_CELL.search(raw.formula)]
    among = (value for each, value in typed if each.row <= corner[0] and each.column <= corner[1])
    is_figure = any(not isinstance(value, str) or _ONLY_A_FIGURE.fullmatch(value) for value in among)
    words = " ".join(format_number(value) if isinstance(value, float) else str(value) for _, value in typed)
    adjusts = _ADJUSTED.search(words) and len(typed) < len(held)
    level = warning if is_figure or adjusts or states_emissions(words) else note
    first, cells = extras[0], join_words((cell_address(each.row, each.column) for each in extras), most=5)
    message = f"Something was typed in {cells}, such as {_held(first.stated)}. It is no part of the results."
    return level(ANNOTATED, Cell(name, first.row, first.column), message)


def _finding(name: str, edit: Mismatch) -> Finding:
    true, stated, cell = edit.true, edit.stated, Cell(name, edit.row, edit.column)
    if true is None:
        return error(EDITED, cell, f"This cell should be empty. It holds {_held(stated)}, which the totals can add in.")
    value = stated.value if stated else None
    if stated and value is not None and same_entry(value, true.value):
        return error(EDITED, cell, f"The entry here was replaced by {_held(stated)}, though its value is the same.")
    gap = None
    if isinstance(true.value, float | int) and edit.is_emission:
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
