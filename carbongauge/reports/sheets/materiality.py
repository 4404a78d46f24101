"""The checklist with its working, and everything that is left out of the totals."""

from ...analysis.ledger import NOT_ASSESSED, REPLACED, sum_lines_by
from ...analysis.study import Study
from ...factors.files import parameter
from ...model.sheets.project import EXCLUSIONS
from .page import PageCell, SheetPage, link, text, tonnes_style
from .run import Run
from .summary import subtitle

ROLE = "Materiality"


def materiality_page(study: Study, run: Run) -> SheetPage:
    page = SheetPage(ROLE, (22, 44, 9, 9, 46, 11, 9, 10, 30, 14), landscape=True)
    page.title("Materiality", subtitle(study))
    style, limit = tonnes_style(study.tally.totals.total), parameter("material share")
    page.heading("The checklist")
    words, figures = ("Source", "Question", "Answer", "Inputs say", "Working"), ("t CO2-e", "Share of stage")
    page.mixed_header((*words, *figures, "In the total", "Reason", "Cell"), figures)
    for question in study.checklist:
        elsewhere = question.share_of not in ("", question.stage.lower())
        beside = question.item == "Road use"
        fate = "Left out" if question.left_out else "" if not question.tonnes else "Beside" if beside else "Yes"
        page.add(
            text(question.item),
            text(question.question),
            text(question.answer or "Blank", "text" if question.answer else "muted"),
            text(question.worked_out),
            text(f"{question.working} The share is of {question.share_of}." if elsewhere else question.working),
            PageCell(question.tonnes, style),
            PageCell(question.share, "percent"),
            text(fate, "warning" if question.left_out else "text"),
            text(question.reason),
            link(question.cell and str(question.cell)),
        )
    page.heading("What is left out of the totals")
    rows = [
        (
            question.item,
            f"Answered No. It is {question.share:.1%} of {question.share_of}, "
            + (
                f"so it is material: TAGG's limit is {limit:.0%}." if question.share >= limit else f"under {limit:.0%}."
            ),
            question.reason or "No reason is given.",
            question.tonnes,
        )
        for question in study.checklist
        if question.left_out
    ]
    for status, why, reason in (
        (NOT_ASSESSED, "The stage is not assessed.", study.project.text(EXCLUSIONS)),
        (REPLACED, "Default quantities that known usage replaces.", "Counted from the known quantities instead."),
    ):
        sums = sum_lines_by(
            (line for line in study.tally.lines if line.status == status), lambda line: line.flow.origin.stage
        )
        rows += [(stage, why, reason or "No reason is given.", scopes.total) for stage, scopes in sums.items()]
    if not rows:
        page.paragraph("Nothing that was entered is left out.", "plain")
        return page
    page.add(
        text("Source", "head"),
        text("Why", "head", 3),
        None,
        None,
        text("Reason", "head"),
        text("t CO2-e", "head right"),
    )
    for name, why, reason, tonnes in rows:
        page.add(text(name), text(why, span=3), None, None, text(reason), PageCell(tonnes, style))
    return page
