"""The warnings and notes of the run, each with a link to its cell."""

from ...analysis.study import Study
from ...model import by_level
from .page import PageCell, SheetPage, link, text, tonnes_style
from .run import Run

ROLE = "Findings"
HEADINGS = ("Level", "Cell", "Finding", "t CO2-e", "Code")


def findings_page(study: Study, run: Run) -> SheetPage:
    page = SheetPage(ROLE, (10, 24, 96, 12, 25), landscape=True)
    page.title("Findings", "A warning needs a look before the results are used. A note explains a choice or a limit.")
    findings = by_level((*run.findings, *study.findings))
    if not findings:
        page.paragraph("There are none.", "plain")
        return page
    head = page.mixed_header(HEADINGS, ["t CO2-e"])
    for finding in findings:
        page.add(
            text(finding.level.capitalize(), "text" if finding.level == "note" else finding.level),
            link(finding.cell),
            text(finding.message),
            PageCell(finding.tonnes, tonnes_style(study.tally.totals.total)),
            text(finding.code, "muted"),
        )
    page.close_table(head)
    return page
