"""The design options side by side, against the first."""

from ...analysis.options import difference_drivers
from ...analysis.study import Study
from ...analysis.timeline import valuation
from ...model.terms import MODULE_NAMES, MODULES_BESIDE, SCOPES, STAGES
from .ledger import option_sum
from .page import PageCell, SheetChart, SheetPage, cell_address, change_style, column_range, text, tonnes_style
from .run import Run

ROLE = "Options"
_MOST_IN_A_CHART = 8


def options_page(study: Study, run: Run) -> SheetPage:
    options = study.options
    page = SheetPage(ROLE, (52, *[16] * max(2, len(options))), landscape=len(options) > 4, one_page=len(options) <= 4)
    base = next(iter(options.values()))
    style = tonnes_style(max(tally.totals.total for tally in options.values()))
    page.title(
        "Design options (t CO2-e)",
        f"{study.name}. All have the same factors and {study.period} years. The base is {base.option}, and the other "
        f"sheets report {study.tally.option}.",
    )

    tallies = list(options.values())

    def row(label: str, values: list[float], column: str, look: str = style, **only: str) -> int:
        sums = (option_sum(study, run, name, column, **only) for name in options)
        cells = (PageCell(value, look, formula) for value, formula in zip(values, sums, strict=True))
        return page.add(text(label, "text" if look == style else "total"), *cells)

    page.header("Whole of life", *options)
    total = row("Total", [tally.totals.total for tally in tallies], "Total", f"total {style}")
    _differences(page, study, total, style)
    page.heading("By stage")
    head = page.header("Stage", *options)
    for stage in STAGES:
        row(stage, [tally.stages[stage].total for tally in tallies], "Total", Stage=stage)
    page.heading("By scope")
    for number, scope in enumerate(SCOPES):
        row(scope, [tally.totals[number] for tally in tallies], scope)
    page.heading("By module")
    for module, name in MODULE_NAMES.items():
        if module not in MODULES_BESIDE:
            row(f"{module}  {name}", [tally.modules[module].total for tally in tallies], "Total", Module=module)
        elif any(tally.modules[module].total for tally in tallies):
            cells = (PageCell(tally.modules[module].total, style) for tally in options.values())
            page.add(text(f"{module}  {name} (beside the total)", "muted"), *cells)
    if any(tally.totals.total for tally in tallies):
        stages = head + 1, head + len(STAGES)
        series = [column_range(*stages, column + 2) for column in range(min(len(options), _MOST_IN_A_CHART))]
        page.chart(SheetChart("column", "By stage", column_range(*stages, 1), series), 13)
    for tally in tallies[1:]:
        page.heading(f"What drives the difference: {tally.option} less {base.option}")
        drivers = difference_drivers(tally, base)
        for source, change in drivers:
            page.add(text(source), PageCell(change, change_style(style)))
        if not drivers:
            page.paragraph("Nothing differs.", "plain")
    return page


def _differences(page: SheetPage, study: Study, total: int, style: str) -> None:
    tallies = list(study.options.values())
    base, first = tallies[0].totals.total, f"$B${total}"
    gaps = [
        (tally.totals.total - base, f"{cell_address(total, column)}-{first}") for column, tally in enumerate(tallies, 2)
    ]
    page.add(text("Difference from the base"), *(PageCell(gap, change_style(style), f) for gap, f in gaps))
    shares = (
        PageCell(gap / base if base else 0.0, "percent change", f"IF({first}=0,0,({f})/{first})") for gap, f in gaps
    )
    page.add(text("As a share of the base"), *shares)
    for side, label in enumerate(("Low", "High")):
        page.add(text(label), *(PageCell(tally.range[side], style) for tally in tallies))
    if (lane_km := study.size.lane_km) and any(tally.pavement for tally in tallies):
        page.add(
            text("The pavement alone, per lane-km"), *(PageCell(each.pavement / lane_km, "amount") for each in tallies)
        )
    if valuation(study.years):
        values = (PageCell(valuation(study.years_of(tally))["central"], "dollars") for tally in tallies)
        page.add(text("Carbon value, central"), *values)
