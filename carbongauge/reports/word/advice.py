"""What the project could change, and the author's commentary (NTRO 2025, section 5.2)."""

from collections.abc import Iterator

from ...analysis.study import Study
from ...model.sheets.project import COMMENTARY
from ...model.wording import format_tonnes
from .blocks import Block, Chart, Heading, Strong, Text, TextTable, bullets
from .phrases import given, rounding, share


def headline(study: Study) -> Iterator[str]:
    """For the summary."""
    found = study.reductions
    if best := next((each for each in found.ranked if not each.beside), None):
        yield (
            f"The reductions worked out could together save {format_tonnes(found.combined.tonnes)} "
            f"({share(found.combined.tonnes, study.tally.totals.total)}). The largest: {best.title}."
        )


def advice(study: Study) -> Iterator[Block]:
    found = study.reductions
    yield Heading("Reductions and commentary")
    yield Heading("The author's commentary", 2)
    yield Text(given(study, COMMENTARY, needed=True))
    yield Heading("Recommended reductions", 2)
    if found.ranked:
        yield from _ranked(study)
    else:
        yield Text("None of the measures that carbongauge can work out would lower this project's total.")
    if found.not_worked_out:
        yield Text("These might save too, but could not be worked out:")
        yield from bullets(found.not_worked_out)
    if found.practices:
        yield Heading("Practices to consider", 2)
        rows = [(f"{each.title} ({each.code})", each.what, each.conditions) for each in found.practices]
        note = "From the World Bank's ROADEO Toolkit User Manual (2011), with the code of each practice's sheet."
        headings = ("Practice", "What it is", "Conditions")
        yield TextTable("Practices that bear on this project", headings, rows, (1, 2, 2), "lll", note=note)


def _ranked(study: Study) -> Iterator[Block]:
    ranked, combined, total = study.reductions.ranked, study.reductions.combined, study.tally.totals.total
    t = rounding(total)
    words = "Each measure is worked out alone, from this project's quantities. The size of each step is an assumption."
    if combined.tonnes:
        words += (
            " Together, with no overlap counted twice, "
            f"they save {format_tonnes(combined.tonnes)} and leave a total of "
            f"{format_tonnes(total - combined.tonnes)}."
        )
    if combined.with_renewables is not None:
        words += (
            f" With renewable power the saving is {format_tonnes(combined.with_renewables)}, "
            "in the figure beside the total."
        )
    yield Text(words)
    titles = [f"{each.title} (beside the total)" if each.beside else each.title for each in ranked]
    yield Chart("bars", "Saved by each measure on its own", titles, {"Saved": [each.tonnes for each in ranked]})
    rows = [
        (Strong(title), t(each.tonnes), share(each.tonnes, total), each.conditions, each.how)
        for title, each in zip(titles, ranked, strict=True)
    ]
    headings = ("Measure", "Saves", "Share", "Conditions", "To try it in the workbook")
    yield TextTable("Reductions, by tonnes saved (t CO2-e)", headings, rows, (2, 1.2, 0.9, 3.7, 3.7), "lrrll")
