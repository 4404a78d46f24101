"""Today's study, with an earlier Ledger's own lines wherever a corrected rule explains a difference.

Today's pages, built from that study, hold what the earlier ones should. So no earlier rule has to be worked again.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import isfinite

from ...analysis.ledger import COUNTED, EXCLUDED, OTHER_OPTION, LedgerLine, emissions, factors_of, sum_by_key
from ...analysis.materiality import checklist_rows, review
from ...analysis.study import Study
from ...analysis.tally import OptionTotals
from ...methods.details import InScenario, TransportLoad
from ...methods.refusals import collect_findings
from ...model import Cell, Factor
from ...model.terms import CATEGORIES, DEFAULT, MODULES, SCOPES
from ...reading import InputGrids
from ..changes import same_entry
from .figures import Record
from .rules import Rule

LINK = "Input cell"
PROSE = ("Working", "Default quantity table", "Emission factor table")  # which a release may word otherwise
_FACTORS = tuple(f"{scope} factor" for scope in SCOPES)
_OTHER = ", other option"


@dataclass
class Restated:
    """`pairs` has the stated row of each line of `study`, if it has one. `added` are the rows of no line."""

    study: Study
    pairs: list[Record | None]
    added: list[Record] = field(default_factory=list)
    changed: list[LedgerLine] = field(default_factory=list)  # the lines that are not today's
    factors: set[Factor] = field(default_factory=set)  # those of their factors that today's lines do not use
    of_total: bool = False  # some were changed by a rule of the total
    moved_by: dict[Rule, None] = field(default_factory=dict)  # the rules that changed what counts


@dataclass
class _Touched:
    """Asked only if the ledgers differ."""

    study: Study
    grids: InputGrids
    rules: Sequence[Rule]

    @cached_property
    def _by_rule(self) -> dict[Rule, set[object]]:
        return {
            rule: {_row(x) if isinstance(x, Cell) else id(x) for x in rule.touches(self.study, self.grids)}
            for rule in self.rules
        }

    def by(self, rules: Sequence[Rule], row: str, lines: Sequence[LedgerLine]) -> list[Rule]:
        return [rule for rule in rules if self._by_rule[rule] & {row, *map(id, lines)}]


def restate(
    study: Study, grids: InputGrids, today: Sequence[Record], records: Sequence[Record], rules: Sequence[Rule]
) -> Restated:
    """`today` are the rows of the study's Ledger, and `records` those of the earlier one."""
    touched = _Touched(study, grids, rules)
    rows: dict[str, tuple[list[int], list[Record]]] = defaultdict(lambda: ([], []))
    for place, true in enumerate(today):
        rows[_row(true.value(LINK))][0].append(place)
    for record in records:
        rows[_row(record.value(LINK))][1].append(record)
    result, lines = Restated(study, []), list[tuple[int, LedgerLine, Record | None]]()
    for row, (places, stated) in rows.items():
        missing, surplus = list(places), []
        for record in stated:
            if (alike := next((at for at in missing if not any(_unlike(today[at], record))), None)) is None:
                surplus.append(record)
            else:
                missing.remove(alike)
                lines.append((alike, study.ledger[alike], record))
        if not (missing or surplus):
            continue
        ours = [today[at] for at in places]
        able = [rule for rule in rules if rule.of_total or _alike_but_for(rule.through, ours, stated)]
        # A line that no rule touches must be there, and is compared with the row that is most like it.
        for at in [at for at in missing if not touched.by(able, row, [study.ledger[at]])]:
            missing.remove(at)
            nearest = min(surplus, key=lambda record: _distance(today[at], record), default=None)
            lines.append((at, study.ledger[at], surplus.pop(surplus.index(nearest)) if nearest else None))
        explain, old = touched.by(able, row, [study.ledger[at] for at in missing or places]), []
        result.of_total |= any(rule.of_total for rule in explain)
        for record in surplus:
            like = min(places or range(len(today)), key=lambda at: _distance(today[at], record), default=None)
            if explain and like is not None and (line := _as_stated(study, study.ledger[like], record)):
                lines.append((like, line, record))
                old.append((line, record.value("Status")))
            else:
                result.added.append(record)
        result.changed += (line for line, _ in old)
        if _differ(old, [(study.ledger[at], today[at].value("Status")) for at in missing]):
            result.moved_by |= dict.fromkeys(_to_blame(explain, surplus, [today[at] for at in missing]))
    result.factors = {line.flow.factor for line in result.changed} - {*study.factors}
    lines.sort(key=lambda each: each[0])
    result.pairs = [record for _, _, record in lines]
    result.study = _with_lines(study, [line for _, line, _ in lines], result)
    for rule in rules:
        result.study = rule.undone(result.study)
    return result


def _row(address: object) -> str:
    return re.sub(r"![A-Z]+(?=\d+$)", "!", str(address))


def _unlike(true: Record, stated: Record, but_for: Sequence[str] = ()) -> Iterator[bool]:
    """For each typed value. Formulas are checked once the lines are known."""
    for name, raw in stated.cells.items():
        if name not in PROSE and name not in but_for and not (name in true.cells and true.cells[name].formula):
            yield not same_entry(true.value(name), raw.value)
    yield from (name not in stated.cells for name, raw in true.cells.items() if name in _FACTORS)


def _alike_but_for(headings: Sequence[str], ours: Sequence[Record], stated: Sequence[Record]) -> bool:
    """Whether each row of either side is one of the other's, apart from those columns."""
    alike = [[not any(_unlike(true, record, headings)) for true in ours] for record in stated] if headings else []
    return bool(alike) and all(map(any, alike)) and all(map(any, zip(*alike, strict=True)))


def _distance(true: Record, stated: Record) -> int:
    return sum(_unlike(true, stated)) + 2 * (true.value("Item") != stated.value("Item"))


def _differ(*sides: list[tuple[LedgerLine, object]]) -> bool:
    """Whether they count other tonnes in any stage or scope."""
    old, new = (
        sum_by_key(
            ((line.flow.origin.stage, scope), tonnes)
            for line, status in side
            if status == COUNTED
            for scope, tonnes in enumerate(line.scopes)
        )
        for side in sides
    )
    return not all(same_entry(old.get(place, 0.0), new.get(place, 0.0)) for place in old | new)


def _to_blame(rules: Sequence[Rule], old: Sequence[Record], new: Sequence[Record]) -> list[Rule]:
    def shows(heading: str) -> bool:
        return {row.value(heading) for row in old} != {row.value(heading) for row in new}

    rules = [rule for rule in rules if rule.of_total]
    return [rule for rule in rules if not rule.through or any(map(shows, rule.through))] or rules


def _as_stated(study: Study, like: LedgerLine, record: Record) -> LedgerLine | None:
    """The line that a row states. What a Ledger does not show is that of the line most like it."""
    flow, library, words = like.flow, study.context.library, {name: str(x.value) for name, x in record.cells.items()}
    with suppress(LookupError, ValueError):
        base, rate, scale = (float(words[name]) for name in ("Entered", "Default quantity factor", "Multiplier"))
        one, two, three = (float(words[name]) if name in words else None for name in _FACTORS)
        item, status, years = words["Item"], words["Status"], [*map(int, re.findall(r"\d+", words["Years"]))]
        if words["Source"] not in CATEGORIES or words["Module"] not in MODULES:
            return None
        factor = flow.factor if item == flow.factor.item else library.get(item) or flow.factor
        if (item, one, two, three) != (factor.item, *factors_of(flow._replace(factor=factor))):
            factor = replace(factor, item=item, scopes=(one, two, three), shape=factor.shape if years[0] else ())
        carries = item == flow.factor.item or factor.kind == "transport"
        flow = flow._replace(
            origin=flow.origin._replace(option=words.get("Option", "")),
            factor=factor,
            base=base,
            rate=rate,
            scale=scale,
            category=words["Source"],
            module=words["Module"],
            default=words["Data quality"] == DEFAULT,
            offsite=flow.offsite and one is None and two is None,
            details=tuple(each for each in flow.details if carries or not isinstance(each, TransportLoad)),
        )
        status, scopes = COUNTED if status == OTHER_OPTION else status.removesuffix(_OTHER), emissions(flow)
        why = re.search(r"([^;]+) is answered No$", words.get("Working", "")) if status == EXCLUDED else None
        if isfinite(scopes.total):
            return LedgerLine(flow, scopes, scopes.total, status, why[1].strip() if why else "")
    return None


def _with_lines(study: Study, lines: list[LedgerLine], result: Restated) -> Study:
    """It has no traffic if the options or the tonnes of road use are not today's."""
    names, selected = list(study.options), study.tally.option
    stated = [(line.flow.origin.option, row) for line, row in zip(lines, result.pairs, strict=True) if row]
    numbers = {name: row.value("Option no.") for name, row in stated if name}
    if result.changed and not numbers.items() <= {name: n for n, name in enumerate(names, 1)}.items():
        names = sorted(numbers, key=lambda name: str(numbers[name]).zfill(9))
        reported = (name for name, row in stated if name and "other option" not in str(row.value("Status")).lower())
        selected = next(reported, "")
    options = {name: OptionTotals(lines, name) for name in names}
    tally = options.get(selected) or OptionTotals(lines, "")
    answers, _ = collect_findings(checklist_rows(study.context))
    checklists = {tally.option: review(study.context, answers, tally)}
    use = (sum(line.total for line in each.lines if line.flow.get(InScenario)) for each in (tally, study.tally))
    traffic = study.traffic if names == list(study.options) and (same_entry(*use) or not result.of_total) else None
    return replace(study, ledger=lines, tally=tally, options=options, checklists=checklists, traffic=traffic)
