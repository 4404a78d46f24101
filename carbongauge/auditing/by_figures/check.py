"""Compares an earlier release's results with today's, and says what that means for the audit."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from math import isclose, isfinite
from typing import NamedTuple

from ...analysis.study import Study
from ...model import Cell, Finding, error, note, warning
from ...model.grid import Scalar
from ...model.version import RESULTS_FORMAT, VERSION
from ...model.wording import count_of, format_tonnes, quote
from ...reading import InputGrids
from ...reports.sheets import roles
from ...reports.sheets.page import PageCell
from ...reports.sheets.run import Run
from ...results.table import FigureId
from ...results.totals import TOTAL_ID
from ..cells import Mismatch, slack_for, stores
from ..changes import format_entry
from ..edits import AGAIN, ANNOTATED, EDITED, edit_findings, missing_finding, notes_finding
from ..formulas import cells_read
from . import release_1
from .deciding import Deciding, Version, misplaced_cells, rule_for
from .earlier_results import EarlierResults, StoredSheet
from .formula_values import FormulaValues
from .stored import StoredFigure, cell_at, is_number

SUPERSEDED, OPTION_SUPERSEDED, FIGURE_SUPERSEDED = "results-superseded", "option-superseded", "figure-superseded"
_FIRST_WITH_IDS = (1, 1, 0)  # no earlier version recorded where its figures are
_ROUNDED_TO = 2e-6  # a change is rounded to six decimals, on the sheet and in its formula
_MOST_NOTES = 3  # for each sheet
_RULES = 'The manual\'s page "Upgrading" lists the rules that were corrected.'


def version_of(text: str) -> Version:
    """(1, 2, 0) for 1.2.0, and for 1.2.0rc1."""
    numbers = re.match(r"[\d.]*", text)
    return tuple(int(part) for part in numbers[0].split(".") if part) if numbers else ()


def is_earlier_release(run: Run) -> bool:
    """Whether the version and format that results name could be those of a release before this one."""
    if run.results_format == RESULTS_FORMAT:
        return _FIRST_WITH_IDS <= version_of(run.version) <= version_of(VERSION) and run.version != VERSION
    return release_1.FORMAT_OF_VERSION.get(run.version) == run.results_format


class _Difference(NamedTuple):
    """A stored figure that is not today's. `rule` is None if it decides nothing."""

    sheet: StoredSheet
    figure: StoredFigure
    stated: Scalar | None
    true: PageCell | None
    rule: Deciding | None

    @property
    def cell(self) -> Cell:
        return self.sheet.cell(self.figure.row, self.figure.column)


@dataclass
class FigureCheck:
    """`study` is today's calculation of the inputs that the results were made from."""

    results: EarlierResults
    study: Study

    def findings(self, grids: InputGrids) -> list[Finding]:
        if not self._is_as_claimed(grids):
            claim = f"The results say that they are from carbongauge {self._run.version}"
            return [error(EDITED, None, f"{claim}, but that release did not write them. {AGAIN}")]
        found = list(self._annotations())
        if gone := self._missing_sheets(grids):
            return [missing_finding(gone), *(self._edits() if roles.LEDGER not in gone else ()), *found]
        if edits := list(self._edits()):
            return [*edits, *found]
        if self._deciding_differences:
            return [*self.superseded(AGAIN), *found]
        return [*self._unfound_figures(), *self.superseded(AGAIN), *self._other_differences(), *found]

    @property
    def _run(self) -> Run:
        return self.results.record.run

    def _is_as_claimed(self, grids: InputGrids) -> bool:
        run, has_places = self._run, self.results.places is not None
        if run.results_format == RESULTS_FORMAT:
            return has_places
        ledger = self.results.grids.get(roles.LEDGER)
        return not has_places and release_1.is_as_claimed(run.version, run.results_format, grids.format, ledger)

    def _missing_sheets(self, grids: InputGrids) -> list[str]:
        results = self.results
        if results.places is None:
            written = release_1.sheets_written(self._run.results_format, grids.grids, results.grids)
            written |= {roles.BASE_CASE, roles.PROGRESS} & results.pages.keys()
        else:
            written = {*results.places, roles.SUMMARY, roles.LEDGER}
        return sorted(written - results.sheets.keys())

    # Comparing the figures

    @cached_property
    def _slack(self) -> float:
        return slack_for(self.study) + _ROUNDED_TO

    def _rule(self, figure: FigureId) -> Deciding | None:
        return rule_for(figure, self.study.tally.option)

    @cached_property
    def _differences(self) -> list[_Difference]:
        found = []
        for sheet, figure in self.results.figures():
            stated, true = self.results.value_of(sheet, figure), self.results.today.get(figure.id)
            rule = self._rule(figure.id)
            # A deciding figure that today's results lack must be nothing. Any other may have been dropped.
            if (true or rule) and not self._agree(stated, true.value if true else 0.0, figure.rounding):
                found.append(_Difference(sheet, figure, stated, true, rule))
        return found

    def _agree(self, stated: Scalar | None, true: Scalar | None, rounding: float) -> bool:
        if isinstance(stated, float) and isinstance(true, float | int):
            return isclose(stated, true, rel_tol=1e-9, abs_tol=self._slack + rounding)
        return stated == true

    @cached_property
    def _deciding_differences(self) -> list[_Difference]:
        return [difference for difference in self._differences if difference.rule]

    def _stated_total(self) -> tuple[Cell | None, float | None]:
        for sheet, figure in self.results.figures():
            if figure.id == TOTAL_ID:
                value = self.results.value_of(sheet, figure)
                is_usable = isinstance(value, float) and isfinite(value)
                return sheet.cell(figure.row, figure.column), float(value or 0) if is_usable else None
        return None, None

    # Results that are as they were written, and are not today's

    def superseded(self, advice: str) -> list[Finding]:
        """An error if a deciding figure has moved, and a warning if only another option's total has."""
        if not self._deciding_differences:
            return list(self._other_options(advice))
        (cell, old), new = self._stated_total(), self.study.tally.totals.total
        start = f"Release {self._run.version} gave"
        if old is not None and not self._agree(old, new, 0.0):
            said = f"{start} {format_tonnes(old)}, and the same inputs now give {format_tonnes(new)}."
            return [error(SUPERSEDED, cell, f"{said} {_RULES} {advice}", old - new)]
        first = self._deciding_differences[0]
        said = f"{start} {_both_values(first)} The total is {format_tonnes(new)} either way."
        return [error(SUPERSEDED, first.cell, f"{said} {_RULES} {advice}", _gap(first))]

    def _other_options(self, advice: str) -> Iterator[Finding]:
        for difference in self._differences:
            (table, row, option), gap = difference.figure.id, _gap(difference)
            if (table, row) == ("options", "total") and gap is not None:
                new = self.study.options[option].totals.total
                message = (
                    f"Release {self._run.version} gave {format_tonnes(new + gap)} for the option {quote(option)}, and "
                    f"corrected rules now give {format_tonnes(new)}. The reported total holds. {advice}"
                )
                yield warning(OPTION_SUPERSEDED, None, message, gap)

    def _other_differences(self) -> Iterator[Finding]:
        """A note with both values, for the first few figures of each sheet that differ."""
        start = f"Release {self._run.version} gave"
        for sheet in self.results.sheets.values():
            said = [(each.cell, _both_values(each)) for each in self._differences if each.sheet is sheet]
            if (listed := sheet.listed) and sheet.role != roles.FINDINGS:
                said += [(sheet.cell(*each[:2]), _worded(each.stated, each.true)) for each in listed.differences]
                if not listed.is_paired:
                    rows = len(listed.partners) + listed.lacking
                    said.append(
                        (sheet.cell(1, 1), f"{count_of(len(listed.rows), 'row')} here, and now there are {rows:,}.")
                    )
            for place, (cell, both) in enumerate(said[:_MOST_NOTES], 1):
                more = len(said) - _MOST_NOTES if place == _MOST_NOTES else 0
                rest = f" So do {more:,} more of this sheet's." if more else ""
                yield note(FIGURE_SUPERSEDED, cell, f"{start} {both} This figure differs, but no total does.{rest}")

    # Results that are not as they were written

    def _edits(self) -> Iterator[Finding]:
        edited = [sheet for sheet in self.results.sheets.values() if sheet.digest.is_edited]
        for sheet in edited:
            if mismatches := self._edited_cells(sheet):
                yield from edit_findings(sheet.grid.name, mismatches)
            else:
                yield error(EDITED, sheet.cell(1, 1), f"This sheet was changed after it was calculated. {AGAIN}")
        if any(sheet.role == roles.LEDGER for sheet in edited):
            yield from self._wrong_total()
        if not edited:
            yield from self._notes_that_count()
            yield from self._forged_stored_values()
            yield from self._misplaced_figures()

    def _edited_cells(self, sheet: StoredSheet) -> list[Mismatch]:
        """The likeliest cells to have been edited, on a sheet whose digest does not fit."""
        ledger = self.results.sheets.get(roles.LEDGER)
        has_todays_lines = ledger is not None and ledger.listed is not None and ledger.listed.is_same
        suspects = (
            {(each.row, each.column): PageCell(each.true) for each in sheet.listed.differences} if sheet.listed else {}
        )
        # Where the Ledger is not today's, any figure may differ for that reason alone.
        for difference in self._differences if has_todays_lines else ():
            if difference.sheet is sheet:
                suspects[difference.figure.row, difference.figure.column] = difference.true or PageCell(0.0)
        for figure in sheet.figures:
            raw, true = cell_at(sheet.grid, figure.row, figure.column), self.results.today.get(figure.id)
            if true and true.formula and self._rule(figure.id) and figure.worded is None and not (raw and raw.formula):
                suspects[figure.row, figure.column] = true
        is_emission = self._emission_cells(sheet)
        return [
            Mismatch("typed", row, column, true, cell_at(sheet.grid, row, column), (row, column) in is_emission)
            for (row, column), true in sorted(suspects.items())
            if not _only_follows(sheet, row, column, suspects.keys())
        ]

    def _emission_cells(self, sheet: StoredSheet) -> set[tuple[int, int]]:
        page = self.results.pages.get(sheet.role)
        emissions = {figure for figure, place in page.figure_places() if page.is_emission(*place)} if page else set()
        return {(figure.row, figure.column) for figure in sheet.figures if figure.id in emissions}

    def _wrong_total(self) -> Iterator[Finding]:
        (cell, stated), true = self._stated_total(), self.study.tally.totals.total
        if stated is not None and not self._agree(stated, true, 0.0):
            message = f"The edited Ledger gives {format_tonnes(stated)}, and the inputs give {format_tonnes(true)}."
            yield error(EDITED, cell, f"{message} {AGAIN}", stated - true)

    def _notes_that_count(self) -> Iterator[Finding]:
        """A number that was added to a sheet is an edit, and no note, if one of the figures takes it in."""
        annotated = [sheet for sheet in self.results.sheets.values() if sheet.digest.notes]
        if not annotated:
            return
        as_written = FormulaValues(sheet.own_cells for sheet in self.results.sheets.values())
        if all(
            as_written.value(each.sheet.grid.name, each.figure.row, each.figure.column) == each.stated
            for each in self._differences
            if each.figure.worded is None
        ):
            return
        for sheet in annotated:
            numbers = [extra for extra in _extras(sheet) if extra.stated and is_number(extra.stated)]
            yield from edit_findings(sheet.grid.name, numbers)

    def _forged_stored_values(self) -> Iterator[Finding]:
        """A preview shows the value that is stored with a formula. The digest does not cover that."""
        for sheet in self.results.sheets.values():
            wrong = []
            for row, cells in sheet.own_cells.rows.items():
                for column, raw in cells.items():
                    value = self.results.values.value(sheet.grid.name, row, column) if raw.formula else None
                    if value is not None and value != raw.value and not stores(PageCell(value), raw, self._slack):
                        is_emission = (row, column) in self._emission_cells(sheet)
                        wrong.append(Mismatch("stored", row, column, PageCell(value), raw, is_emission))
            yield from edit_findings(sheet.grid.name, wrong)

    def _misplaced_figures(self) -> Iterator[Finding]:
        for sheet in self.results.sheets.values():
            deciding = [(figure, rule) for figure in sheet.figures if (rule := self._rule(figure.id))]
            if not deciding:
                continue
            recorded = self.results.places is not None
            if first := min(misplaced_cells(sheet.own_cells, deciding, ids_are_recorded=recorded), default=None):
                message = "This cell is not where the workbook's record of its figures says that it is."
                yield error(EDITED, sheet.cell(*first), f"{message} {AGAIN}")

    def _unfound_figures(self) -> Iterator[Finding]:
        """Today's deciding figures that the release must have written, and that are not there."""
        version = version_of(self._run.version)
        stored = {figure.id for _, figure in self.results.figures()}
        for role, page in self.results.pages.items():
            for figure, _ in page.figure_places():
                rule, true = self._rule(figure), self.results.today.get(figure)
                if rule and rule.since and rule.since <= version and true and true.value and figure not in stored:
                    message = f"The {role} sheet lacks a figure that the inputs give as {format_entry(true.value)}"
                    yield error(EDITED, None, f"{message} ({figure}). {AGAIN}")
                    break

    def _annotations(self) -> Iterator[Finding]:
        for sheet in self.results.sheets.values():
            if sheet.digest.notes:
                rows = sheet.own_cells.rows
                corner = max(rows, default=0), max((max(cells) for cells in rows.values()), default=0)
                yield notes_finding(sheet.grid.name, _extras(sheet), corner)
            elif not (sheet.digest.is_whole or sheet.digest.is_edited):
                message = "This sheet was sorted or changed after it was calculated, and its words cannot be checked."
                yield note(ANNOTATED, sheet.cell(1, 1), message)


def _extras(sheet: StoredSheet) -> list[Mismatch]:
    cells = ((place, cell_at(sheet.grid, *place)) for place in sorted(sheet.digest.notes))
    return [Mismatch("extra", *place, None, raw) for place, raw in cells if raw]


def _only_follows(sheet: StoredSheet, row: int, column: int, suspects: Collection[tuple[int, int]]) -> bool:
    """Whether a cell is a formula that reads another suspect, and so may be wrong only because that one is."""
    raw = cell_at(sheet.grid, row, column)
    if raw is None or raw.formula is None:
        return False
    return any(cells.holds(*place) for cells in cells_read(raw.formula) for place in suspects if place != (row, column))


def _both_values(difference: _Difference) -> str:
    return _worded(difference.stated, difference.true.value if difference.true else 0.0)


def _worded(stated: Scalar | None, true: Scalar | None) -> str:
    return f"{format_entry(stated, true)} here, and the same inputs now give {format_entry(true, stated)}."


def _gap(difference: _Difference) -> float | None:
    """The stated value less the true one, if both are numbers."""
    stated, true = difference.stated, difference.true.value if difference.true else 0.0
    if isinstance(stated, float) and isfinite(stated) and isinstance(true, float | int):
        return stated - true
    return None
