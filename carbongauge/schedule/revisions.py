"""Carries an engineer's decisions from one revision of a schedule to the next."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Mapping, Sequence

from ..model import Cell, Finding, note, warning
from ..model.names import name_key
from ..model.sheets import schedule as sheet
from ..model.wording import count_of, join_words, quote
from .lines import SourceLine
from .matching import Matcher
from .pairs import match_all

Entries = dict[str, str | float]
Old = Mapping[str, object]

_NOT_DECIDED = {column.name for column in (*sheet.SOURCE, sheet.READING)}
_REMARKS = {column.name for column in sheet.SCHEDULE.fields[sheet.SCHEDULE.fields.index(sheet.SECOND_RATE) + 1 :]}
_CARRIED = "Carried over from the earlier workbook."


def carry_decisions(old: Sequence[Old], rows: list[Entries]) -> list[Finding]:
    """Changes `rows`. A decision is a cell that is not as the line's words alone would fill it."""
    own = [row for row in old if not row.get(sheet.FROM.name)]
    old = [row for row in old if row.get(sheet.FROM.name)]
    lines = [_line(row) for row in old]
    by_words = match_all(lines, Matcher.for_lines(lines))
    changed = {
        place: {name for name in {*row, *match.cells} - _NOT_DECIDED if row.get(name) != match.cells.get(name)}
        for place, (row, match) in enumerate(zip(old, by_words, strict=True))
    }
    pairs = _paired(old, rows)
    for place, row in ((place, rows[new]) for place, new in pairs.items() if changed[place]):
        kept = _REMARKS - _NOT_DECIDED if changed[place] <= _REMARKS else {*row, *old[place]} - _NOT_DECIDED
        for name in kept:
            row.pop(name, None)
        row.update(_entries(old[place], kept))
        if not changed[place] <= _REMARKS:
            row[sheet.READING.name] = _CARRIED
    added = [_entries(row, set(row)) for row in own]
    decided = sum(bool(changed[place]) for place in pairs)
    message = (
        f"Decisions were carried over for {count_of(decided, 'line')}. Against the earlier schedule, "
        f"{len(rows) - len(pairs):,} are new or reworded, and {len(old) - len(pairs):,} have gone."
    )
    rows += added
    findings = [
        note("schedule-read", None, message + (f" {count_of(len(own), 'row')} added by hand came too." if own else ""))
    ]
    if lost := [quote(lines[place].description) for place in changed if changed[place] and place not in pairs]:
        message = (
            f"No line has the words and unit of {join_words(lost, 'or', most=8)}, so those decisions were left behind."
        )
        findings.append(warning("not-carried", None, f"{message} Make them again if the work is still there."))
    return findings


def _entries(row: Old, names: set[str]) -> Entries:
    return {name: value for name, value in row.items() if name in names and isinstance(value, str | float | int)}


def _line(row: Old) -> SourceLine:
    ref, description, unit, under = (
        str(row.get(x.name, "")) for x in (sheet.REF, sheet.DESCRIPTION, sheet.UNIT, sheet.UNDER)
    )
    quantity = row.get(sheet.QUANTITY.name)
    headings = tuple(filter(None, under.split(sheet.THEN)))
    return SourceLine(
        Cell("", 0, 0), ref, description, quantity if isinstance(quantity, float) else None, unit, None, headings
    )


def _paired(old: Sequence[Old], new: Sequence[Old]) -> dict[int, int]:
    """Places of the same line in each. Its number, its order, its quantity and its section's title may have changed."""

    def words(line: SourceLine) -> Hashable:
        return name_key(line.description), name_key(line.unit)

    tests: tuple[Callable[[SourceLine], Hashable], ...] = (
        lambda line: (words(line), line.ref, line.under),
        lambda line: (words(line), line.under),
        lambda line: (words(line), line.under[-1:] if line.is_marked or len(line.description) < 30 else (), line.ref),
        lambda line: (words(line), line.under[-1:] if line.is_marked or len(line.description) < 30 else ()),
    )
    before, after, pairs = dict(enumerate(map(_line, old))), dict(enumerate(map(_line, new))), {}
    for test in tests:
        waiting = defaultdict[Hashable, deque[int]](deque)
        for place, line in before.items():
            waiting[test(line)].append(place)
        for place, line in list(after.items()):
            if same := waiting.get(test(line)):
                pairs[found := same.popleft()] = place
                del before[found], after[place]
    return pairs
