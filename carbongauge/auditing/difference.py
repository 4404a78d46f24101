"""Two workbooks side by side, as JSON, as a pandas table and as the sheets of a comparison workbook."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import fsum
from pathlib import Path
from typing import TYPE_CHECKING

from ..analysis.causes import Causes, causes_of, compare_studies
from ..analysis.comparison import Change, Comparison
from ..analysis.line_changes import LineChange, Side, line_changes
from ..analysis.study import Study
from ..factors.shelf import FactorShelf
from ..model import Cell, Finding, note, warning
from ..model.names import name_key, short_key
from ..model.sheets.project import PROJECT_ID
from ..model.version import JSON_FORMAT, VERSION
from ..model.wording import printable, quote
from ..reports.document import Document, findings_document, stage_key, tally_document
from ..reports.sheets.page import LABEL, SheetPage
from ..reports.sheets.tables import add_list, add_table, chart_of
from ..results import changes
from ..results.table import Column, Table
from .changes import InputChange, entry_change, input_changes
from .files import DIFFERENCE_SHEETS

if TYPE_CHECKING:
    from pandas import DataFrame

_CHANGE_SHEET, _LINES_SHEET, _INPUTS_SHEET = DIFFERENCE_SHEETS
_NAMES = ("status", "stage", "activity", "entered_as", "item", "unit")
_SIDES = tuple(f"{field}_{side}" for field in Side._fields for side in ("before", "after"))
_EFFECTS = ("change", "quantity_effect", "factor_effect")


@dataclass(frozen=True)
class TwoWorkbooks:
    """Each field has the earlier workbook's, and then the later one's."""

    paths: tuple[Path, Path]
    studies: tuple[Study, Study]
    shelves: tuple[FactorShelf, FactorShelf]
    editions: tuple[str, str]  # the hash of the factor set that each was last calculated with, if it was

    @cached_property
    def comparison(self) -> Comparison:
        return compare_studies(*self.studies, self.shelves[0])

    @cached_property
    def causes(self) -> Causes:
        return causes_of(*self.studies, *self.shelves)

    @cached_property
    def lines(self) -> list[LineChange]:
        return line_changes(*self.studies)

    @cached_property
    def findings(self) -> list[Finding]:
        """Why the two may not compare."""
        (before, after), found = self.studies, []
        ids = [study.project.text(PROJECT_ID) for study in self.studies]
        was, now = ids if all(ids) else (before.name, after.name)
        if name_key(was) != name_key(now):
            message = f"These look like different projects: {quote(was)} and {quote(now)}. Check the two files."
            found.append(warning("different-projects", None, message))
        old_set, new_set = before.factor_set, after.factor_set
        if old_set.name != new_set.name:
            message = f"The factor set was {old_set.name}, and is now {new_set.name}. Its effect is given separately."
            found.append(note("different-factor-sets", None, message))
        elif len({*filter(None, self.editions)}) > 1 or old_set.hash != new_set.hash:
            message = f"They were made with different editions of the factor set {old_set.name}"
            advice = "Both are recalculated with the edition at hand, so the totals may not be those that they state."
            found.append(warning("different-editions", None, f"{message}. {advice}"))
        return found

    @cached_property
    def input_changes(self) -> list[InputChange]:
        """With those of an agency's own fields on the Project sheet."""
        before, after = (study.project for study in self.studies)
        found = input_changes(*(study.inputs for study in self.studies))
        for label in {**before.extra, **after.extra}:
            old, new = before.extra.get(label), after.extra.get(label)
            if old != new:
                cell, _ = after.others.get(short_key(label), (Cell(after.sheet, 1, 1), ""))
                found.append(InputChange(cell, f"{printable(label)} {entry_change(old, new)}"))
        return found


def difference_document(two: TwoWorkbooks) -> Document:
    """Keys are a promise. People are shown `by_project` and `by_factor_set`, and the other splits are for scripts."""
    before, after = (
        {
            "path": str(path),
            "name": study.name,
            "stage": study.project_stage or None,
            "factor_set": study.factor_set.name,
        }
        | {"option": study.tally.option or None, **tally_document(study.tally)}
        for path, study in zip(two.paths, two.studies, strict=True)
    )
    stages = {
        stage_key(stage): {
            "before": change.before,
            "after": change.after,
            **_splits(change, [line for line in two.lines if line.stage == stage]),
        }
        for stage, change in two.comparison.stages.items()
    }
    return {
        "format": JSON_FORMAT,
        "version": VERSION,
        "before": before,
        "after": after,
        **_splits(two.comparison.whole, two.lines),
        "causes": _causes(two.comparison.whole, two.causes),
        "findings": findings_document(two.findings),
        "stages": stages,
        "lines": [_line_record(line) for line in two.lines],
        "inputs": [{"cell": str(change.cell), "message": change.words} for change in two.input_changes],
    }


def _splits(change: Change, lines: Sequence[LineChange]) -> dict[str, float]:
    quantity, factor = fsum(line.quantity_effect for line in lines), fsum(line.factor_effect for line in lines)
    return {
        "change": quantity + factor,
        "by_project": change.by_project,
        "by_factor_set": change.by_factor_set,
        "quantity_effect": quantity,
        "factor_effect": factor,
    }


def _causes(whole: Change, causes: Causes) -> dict[str, float]:
    """For the JSON. Its `factor` includes own factors, and its `method` is the grid trend and the errata."""
    return {
        "boundary": causes.boundary,
        "method": causes.grid_trend + causes.errata,
        "quantity": whole.by_project - causes.boundary - causes.grid_trend - causes.other_factors,
        "factor": whole.by_factor_set - causes.errata + causes.other_factors,
    }


def difference_frame(two: TwoWorkbooks) -> "DataFrame":
    import pandas as pd

    frame = pd.DataFrame([_line_record(line) for line in two.lines], columns=[*_NAMES, *_SIDES, *_EFFECTS])
    return frame.astype({"factor_before": float, "factor_after": float})


def _line_record(line: LineChange) -> Document:
    sides = (value for pair in zip(line.before, line.after, strict=True) for value in pair)
    return (
        {name: getattr(line, name) for name in _NAMES}
        | {"stage": stage_key(line.stage), **dict(zip(_SIDES, sides, strict=True))}
        | {name: getattr(line, name) for name in _EFFECTS}
    )


def difference_pages(two: TwoWorkbooks) -> list[SheetPage]:
    lines = SheetPage(_LINES_SHEET, (11, 13, 19, 32, 26, *[11] * 3, 7, *[14] * 2, *[11] * 2, 17, 17), landscape=True)
    lines.title("Lines that changed (t CO2-e)", "Largest first. Factors are in t CO2-e for one unit.")
    add_list(lines, changes.changed_lines(two.comparison, two.lines))
    inputs = SheetPage(_INPUTS_SHEET, (24, 110), landscape=True)
    inputs.title("Inputs that changed", "A cell is the later workbook's, unless its row was removed.")
    table = Table("changed-inputs", "Inputs that changed", "Cell", [Column("change", "Change")])
    for number, change in enumerate(two.input_changes):
        table.add(str(number), str(change.cell), change.words)
    add_list(inputs, table)
    return [_change_page(two), lines, inputs]


def _change_page(two: TwoWorkbooks) -> SheetPage:
    page = SheetPage(_CHANGE_SHEET, (40, 12, 13, 12, 12, 14, 16), one_page=True)
    page.title("What changed (t CO2-e)", "Both workbooks are recalculated from their inputs.")
    for side, path, study in zip(("Before", "After"), two.paths, two.studies, strict=True):
        option = f", option {study.tally.option}" if study.tally.option else ""
        page.paragraph(f"{side}: {path.name} ({study.title}{option}, factor set {study.factor_set.name})", "plain")
    for finding in two.findings:
        page.paragraph(finding.message, "plain" if finding.level == "note" else "warning")
    add_table(page, changes.change_by_cause(two.comparison, two.causes), spans={LABEL: 6})
    stages = changes.change_by_stage(two.comparison)
    place = add_table(page, stages)
    page.draw(chart_of("bar", "The change", place, stages.items, ["project", "factor_set"]), page.room_for_chart())
    if (items := changes.change_by_item(two.comparison)).rows:
        add_table(page, items)
    return page
