"""Two assessments side by side, as JSON and as a table."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import fsum
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ..analysis.study import Study
from ..factors.shelf import FactorShelf
from ..model import Cell, Finding, note, warning
from ..model.names import name_key, short_key
from ..model.sheets.project import PROJECT_ID
from ..model.terms import STAGES
from ..model.version import JSON_FORMAT, VERSION
from ..model.wording import printable, quote
from ..reports.document import Document, findings_document, stage_key, tally_document
from .causes import Causes, causes_of
from .changes import InputChange, format_entry, input_changes
from .difference import Side, Step, explain

if TYPE_CHECKING:
    from pandas import DataFrame

_NAMES = ("status", "stage", "activity", "entered_as", "item", "unit")
_SIDES = tuple(f"{field}_{side}" for field in Side._fields for side in ("before", "after"))
_EFFECTS = ("change", "quantity_effect", "factor_effect")


class Sums(NamedTuple):
    before: float
    after: float
    change: float
    quantity_effect: float
    factor_effect: float


def sums_of(steps: Sequence[Step]) -> Sums:
    before, after = fsum(step.before.total for step in steps), fsum(step.after.total for step in steps)
    quantity, factor = fsum(step.quantity_effect for step in steps), fsum(step.factor_effect for step in steps)
    return Sums(before, after, quantity + factor, quantity, factor)


@dataclass(frozen=True)
class Comparison:
    paths: tuple[Path, Path]
    studies: tuple[Study, Study]
    shelves: tuple[FactorShelf, FactorShelf]
    editions: tuple[str, str]  # the hash of the factor set that each was last calculated with, if it was

    @cached_property
    def causes(self) -> Causes:
        return causes_of(self.studies, self.shelves)

    @cached_property
    def findings(self) -> list[Finding]:
        """Why the two may not compare."""
        (a, b), found = self.studies, []
        ids = [each.project.text(PROJECT_ID) for each in self.studies]
        was, now = ids if all(ids) else (a.name, b.name)
        if name_key(was) != name_key(now):
            message = f"These look like different projects: {quote(was)} and {quote(now)}. Check the two files."
            found.append(warning("different-projects", None, message))
        sets, hashes = (a.factor_set, b.factor_set), {*filter(None, self.editions)}
        if sets[0].name != sets[1].name:
            message = f"The factor set was {sets[0].name}, and is now {sets[1].name}. Its effect is under Factor."
            found.append(note("different-factor-sets", None, message))
        elif len(hashes) > 1 or sets[0].hash != sets[1].hash:
            message = f"They were made with different editions of the factor set {sets[0].name}"
            advice = "Both are recalculated with the edition at hand, so the totals may not be those that they state."
            found.append(warning("different-editions", None, f"{message}. {advice}"))
        return found

    @cached_property
    def steps(self) -> list[Step]:
        return explain(*self.studies)

    @cached_property
    def changes(self) -> list[InputChange]:
        before, after = (study.project for study in self.studies)
        extras = (
            InputChange(
                (after.others.get(short_key(label)) or (Cell(after.sheet, 1, 1),))[0],
                f"{printable(label)} was {format_entry(before.extra.get(label))}, "
                f"and is now {format_entry(after.extra.get(label))}.",
            )
            for label in {**before.extra, **after.extra}
            if before.extra.get(label) != after.extra.get(label)
        )
        return [*input_changes(*(study.inputs for study in self.studies)), *extras]

    @cached_property
    def stages(self) -> dict[str, Sums]:
        return {stage: sums_of([step for step in self.steps if step.stage == stage]) for stage in STAGES}


def difference_document(comparison: Comparison) -> Document:
    before, after = (
        {"path": str(path), "name": study.name, "stage": study.stage or None, "factor_set": study.factor_set.name}
        | {"option": study.tally.option or None, **tally_document(study.tally)}
        for path, study in zip(comparison.paths, comparison.studies, strict=True)
    )
    whole = sums_of(comparison.steps)
    return {
        "format": JSON_FORMAT,
        "version": VERSION,
        "before": before,
        "after": after,
        **{name: getattr(whole, name) for name in _EFFECTS},
        "causes": comparison.causes._asdict(),
        "findings": findings_document(comparison.findings),
        "stages": {stage_key(stage): sums._asdict() for stage, sums in comparison.stages.items()},
        "lines": [_record(step) for step in comparison.steps],
        "inputs": [{"cell": str(change.cell), "message": change.words} for change in comparison.changes],
    }


def difference_frame(comparison: Comparison) -> "DataFrame":
    import pandas as pd

    frame = pd.DataFrame([_record(step) for step in comparison.steps], columns=[*_NAMES, *_SIDES, *_EFFECTS])
    return frame.astype({"factor_before": float, "factor_after": float})


def _record(step: Step) -> Document:
    sides = (value for pair in zip(step.before, step.after, strict=True) for value in pair)
    return (
        {name: getattr(step, name) for name in _NAMES}
        | {"stage": stage_key(step.stage), **dict(zip(_SIDES, sides, strict=True))}
        | {name: getattr(step, name) for name in _EFFECTS}
    )
