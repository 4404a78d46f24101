"""The Ledger sheet, and the formulas that add up its lines."""

from collections.abc import Iterator
from functools import cache

from ...analysis.ledger import COUNTED, OTHER_OPTION, LedgerLine, factors_of
from ...analysis.study import Study
from ...methods.details import Replaced
from ...model import FileError, Scopes, col
from ...model.finding import column_letters
from ...model.grid import LAST_ROW
from ...model.terms import SCOPES
from ...model.units import display_unit
from ...model.wording import printable
from .page import LongTable, PageCell, PageRow, SheetPage, cell_address, link, text
from .run import Run

ROLE = "Ledger"
_COLUMNS = {
    "Input cell": 12,
    "Status": 10,
    "Entered as": 20,
    "Item": 20,
    "Quantity": 14,
    "Unit": 7,
    "Scope 1 factor": 10,
    "Scope 2 factor": 10,
    "Scope 3 factor": 10,
    "Total": 12,
    "Scope 1": 13,
    "Scope 2": 13,
    "Scope 3": 13,
    "Range (±)": 13,
    "Stage": 13,
    "Activity": 21,
    "Entered": 14,
    "Its unit": 10,
    "Default quantity factor": 12,
    "Multiplier": 12,
    "Data quality": 11,
    "Source": 24,
    "Module": 9,
    "Years": 9,
    "Option": 9,
    "Option no.": 8,
    "Default quantity table": 16,
    "Emission factor table": 16,
    "Data source": 14,
    "Working": 20,
}
_WHOLE = {name: "${0}:${0}".format(column_letters(column)) for column, name in enumerate(_COLUMNS, 1)}
_NUMERIC = ("Entered", "Default quantity factor", "Multiplier", "Quantity", "Total", "Range (±)", "Option no.")
_WIDEST = 160
_FIRST_SCREEN = {
    "Input cell": 17,
    "Status": 13,
    "Entered as": 28,
    "Item": 28,
    "Unit": 9,
}  # at most; longer text shrinks
_STYLES = ("link", "line", "amount", "factor", "number")
_BLANK = PageCell(None, "line")


def ledger_page(study: Study, run: Run) -> SheetPage:
    page = SheetPage(ROLE, _widths(study), landscape=True, pages_wide=3)
    page.heights[page.add(text("Ledger", "title"))] = 28
    intro = (
        "Quantity = entered x default quantity factor x multiplier. Emissions (t CO2-e) = quantity x factor. "
        f'Every total is a sum of the lines whose status is "{COUNTED}".'
    )
    # The first column is printed on every page, so the introduction starts beside it.
    page.add(None, text(intro, "subtitle", 8))
    head = page.mixed_header(_COLUMNS, (*_NUMERIC, *(name for name in _COLUMNS if name.startswith("Scope"))))
    page.heights[head] = 44
    if head + len(study.ledger) > LAST_ROW:
        raise FileError(
            f"The ledger would have {len(study.ledger):,} lines, which is more than a sheet holds. "
            "Add up rows of the same item, or split the project into several workbooks."
        )
    page.more_rows = LongTable(lambda: _rows(study, head + 1), len(study.ledger), len(_COLUMNS), _STYLES)
    page.close_table(head)
    return page


def _widths(study: Study) -> list[float]:
    """Lines are not wrapped, so each column of words is as wide as its longest, if the tonnes stay in view."""
    flows = [line.flow for line in study.ledger]
    words = {
        "Input cell": {f"'{flow.origin.cell.sheet}'!AA1000" for flow in flows},
        "Status": {line.status_in(study.tally.option) for line in study.ledger},
        "Entered as": {flow.origin.item for flow in flows},
        "Its unit": {flow.base_unit for flow in flows},
        "Unit": {factor.unit for factor in study.factors},
        "Item": {factor.item for factor in study.factors},
        "Option": set(study.options),
        "Default quantity table": {flow.table for flow in flows},
        "Emission factor table": {factor.source for factor in study.factors},
        "Data source": {flow.origin.row.text(col.DATA_SOURCE) for flow in flows},
        "Working": {_working(line) for line in study.ledger},
    }
    longest = {name: max(map(len, texts), default=0) for name, texts in words.items()}
    return [
        max(width, min(_FIRST_SCREEN.get(name, _WIDEST), round(longest.get(name, 0) * 0.9) + 2))
        for name, width in _COLUMNS.items()
    ]


def _rows(study: Study, first: int) -> Iterator[PageRow]:
    numbers = {name: number for number, name in enumerate(study.options, 1)}
    word, option = cache(lambda value: text(value, "line")), study.tally.option
    for row, line in enumerate(study.ledger, first):
        flow, origin = line.flow, line.flow.origin
        start, end = flow.origin.years
        yield (
            link(str(origin.cell)),
            word(line.status_in(option)),
            word(origin.item),
            word(flow.factor.item),
            PageCell(flow.quantity, "amount", f"Q{row}*S{row}*T{row}"),
            word(display_unit(flow.factor.unit)),
            *_emissions(line, row),
            word(origin.stage),
            word(origin.activity),
            PageCell(flow.base, "amount"),
            word(display_unit(flow.base_unit)),
            PageCell(flow.rate, "number"),
            PageCell(flow.scale, "number"),
            word(line.quality),
            word(flow.category),
            word(flow.module),
            word(f"{start} to {end}" if end > start else f"Year {end}"),
            word(origin.option),
            PageCell(numbers.get(origin.option, 0), "number") if numbers else _BLANK,
            word(flow.table),
            word(flow.factor.source),
            word(origin.row.text(col.DATA_SOURCE)),
            PageCell(printable(_working(line)) or None, "line"),
        )


def _emissions(line: LedgerLine, row: int) -> list[PageCell]:
    factors = factors_of(line.flow)
    scopes = zip(factors, line.scopes, "GHI", strict=True)
    return [
        *(_BLANK if factor is None else PageCell(factor, "factor") for factor in factors),
        PageCell(line.total, "amount", f"SUM(K{row}:M{row})"),
        *(_BLANK if factor is None else PageCell(t, "amount", f"E{row}*{column}{row}") for factor, t, column in scopes),
        PageCell(abs(line.total) * line.band, "amount", f"ABS(J{row})*{line.band}"),
    ]


def _working(line: LedgerLine) -> str:
    flow = line.flow
    steps = (
        flow.working,
        "all scopes of the factor count as scope 3" if flow.offsite and any(flow.factor.scopes[:2]) else "",
        f"replaced by {replaced.by}" if (replaced := flow.get(Replaced)) else "",
        f"{line.excluded_by} is answered No" if line.excluded_by else "",
    )
    return "; ".join(filter(None, steps))


def ledger_sum(run: Run, column: str, status: str = COUNTED, **only: str | int) -> str:
    """A formula that adds a column of the ledger. `only` names other columns, with the value that each must hold."""
    sheet, tests = run.sheet(ROLE), ""
    for name, value in {"Status": status, **only}.items():
        tests += f',{sheet}{_WHOLE[name]},"{value}"' if isinstance(value, str) else f",{sheet}{_WHOLE[name]},{value}"
    return f"SUMIFS({sheet}{_WHOLE[column]}{tests})"


def option_sum(study: Study, run: Run, option: str, column: str, **only: str) -> str:
    """As `ledger_sum`, for any option: the lines that all share, and its own."""
    if option == study.tally.option:
        return ledger_sum(run, column, COUNTED, **only)
    shared: dict[str, str | int] = {**only, "Option no.": 0}
    own: dict[str, str | int] = {**only, "Option no.": list(study.options).index(option) + 1}
    return f"{ledger_sum(run, column, COUNTED, **shared)}+{ledger_sum(run, column, OTHER_OPTION, **own)}"


def scope_cells(run: Run, row: int, scopes: Scopes, style: str, status: str = COUNTED, **only: str) -> list[PageCell]:
    """Scopes 1 to 3 and their total, for columns B to E of `row`."""
    cells = [PageCell(t, style, ledger_sum(run, name, status, **only)) for name, t in zip(SCOPES, scopes, strict=True)]
    return [*cells, PageCell(scopes.total, style, f"SUM(B{row}:D{row})")]


def total_cells(first: int, last: int, scopes: Scopes, style: str) -> list[PageCell]:
    """The sums of columns B to E."""
    return [
        PageCell(tonnes, f"total {style}", f"SUM({cell_address(first, column)}:{cell_address(last, column)})")
        for column, tonnes in enumerate((*scopes, scopes.total), 2)
    ]


def share_cell(part: str, whole: str, share: float, style: str = "percent") -> PageCell:
    return PageCell(share, style, f"IF({whole}=0,0,{part}/{whole})")
