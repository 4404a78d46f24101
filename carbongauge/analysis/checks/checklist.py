"""Answers to the materiality checklist that leave out too much, or that the inputs contradict."""

from collections.abc import Iterator

from ...factors.files import parameter
from ...model import NO, YES, Finding, warning
from ...model.sheets.project import ASSESS
from ...model.wording import format_tonnes
from ..study import Study


def answers_in_doubt(study: Study) -> Iterator[Finding]:
    """Warns once for each question, in the first option where there is cause."""
    for same in zip(*study.checklists.values(), strict=True):
        first = same[0]
        places = [f" in option {option}" if option else "" for option in study.checklists]
        limit = parameter("material share")
        for question, place in zip(same, places, strict=True):
            if question.left_out and round(question.share, 9) >= limit:
                message = (
                    f"{question.item} is answered No, which leaves out {format_tonnes(question.tonnes)}. It is "
                    f"{question.share:.1%} of {question.share_of}{place}, and TAGG counts a source of {limit:.0%} or "
                    "more. Answer Yes, or be ready to defend it."
                )
                yield warning("material-source-excluded", question.cell, message, question.tonnes)
                break
        decided = {question.worked_out for question in same}
        assessed = study.project.text(ASSESS[first.stage]) != NO
        if first.answer == YES and assessed and not any(question.entered for question in same):
            message = f"{first.item} is answered Yes, but nothing is entered for it."
            yield warning("checklist-conflict", first.cell, f"{message} Enter its quantities, or answer No.")
        elif (first.answer == NO and YES in decided) or (first.answer == YES and decided == {NO}):
            shown = next(question for question in same if question.worked_out not in ("", first.answer))
            message = f"{first.item} is answered {first.answer}, but the inputs say {shown.worked_out}. {shown.working}"
            yield warning("checklist-conflict", first.cell, f"{message} Check the answer.", shown.tonnes)
