"""The result sheets that are one table each, whose rows may have been sorted."""

from collections.abc import Iterable, Iterator, Sequence

from ...model import Grid
from ...model.terms import SCOPES
from ...reports.sheets import findings
from ...reports.sheets.page import PageCell, SheetPage
from ..changes import same_entry
from .figures import Record, Table, rows_of, shown_by, table_of
from .restated import LINK, PROSE, Restated
from .sheets import Checked

Pair = tuple[Record, Record | None]  # a stated row, and the page's row that it should be
_NOT_RESTATED = (LINK, "Entered as", "Its unit", "Unit", "Data source")
_ENOUGH_IN_ORDER = 4  # findings, to show that a list was not sorted
_FACTOR_FIGURES = ("Item", "Unit", *SCOPES, "Published total")


def checked_ledger(grid: Grid, page: SheetPage, table: Table, restated: Restated, lines: Sequence[Record]) -> Checked:
    changed, pairs = {*map(id, restated.changed)}, list[Pair]()
    for line, true, stated in zip(restated.study.ledger, lines, restated.pairs, strict=True):
        if stated and id(line) in changed:
            ours = {name: raw for name, raw in true.cells.items() if name not in _NOT_RESTATED}
            pairs.append((stated, Record(0, ours | {x: stated.cells[x] for x in _NOT_RESTATED if x in stated.cells})))
        elif stated:
            pairs.append((stated, true))
    pairs += ((stated, None) for stated in restated.added)
    return _checked(grid, page, table, pairs, [name for name in table.columns if name not in PROSE])


def checked_factors(grid: Grid, page: SheetPage, restated: Restated) -> Checked:
    table, changed = table_of(grid.rows, page), {factor.item for factor in restated.factors}
    settled = (each for each in table.records if each.value("Item") not in changed)
    return _checked(grid, page, table, list(_paired(settled, page, ("Item",))), _FACTOR_FIGURES)


def checked_findings(grid: Grid, page: SheetPage) -> Checked:
    """An audit gives today's findings, so the earlier ones are matched only to see whether they were sorted."""
    table = table_of(grid.rows, page, findings.HEADINGS)
    pairs = list(_paired(table.records, page, ("Level", "Code", "Cell")))
    checked, order = _checked(grid, page, table, pairs, ()), [true.number for _, true in pairs if true]
    notes = [stated.value("Level") == "Note" for stated in table.records]
    if len(order) >= _ENOUGH_IN_ORDER and order == sorted(order) and notes == sorted(notes):
        checked.sortable = []
    return checked


def _paired(records: Iterable[Record], page: SheetPage, naming: Sequence[str]) -> Iterator[Pair]:
    """Each row, with the page's row of that name which is most like it."""
    waiting = rows_of(page)
    for stated in records:
        named = (true for true in waiting if all(same_entry(true.value(x), stated.value(x)) for x in naming))
        true = max(
            named, key=lambda row: sum(same_entry(row.value(x), stated.value(x)) for x in row.cells), default=None
        )
        waiting = [each for each in waiting if each is not true]
        yield stated, true


def _checked(grid: Grid, page: SheetPage, table: Table, pairs: Sequence[Pair], compared: Sequence[str]) -> Checked:
    checked, rows = Checked(grid, page), [record.number for record in table.records]
    for stated, true in pairs:
        for name in filter(table.columns.__contains__, compared):
            if (raw := true.cells.get(name) if true else None) or name in stated.cells:
                checked.true[stated.number, table.columns[name]] = raw and PageCell(shown_by(raw), "text", raw.formula)
    order = [true.number if true else 0 for _, true in sorted(pairs, key=lambda pair: pair[0].number)]
    if len(order) < len(rows) or 0 in order or order != sorted(order):
        checked.sortable = rows
    ours, words = {table.head, *rows}, {cell.value for row in page.rows for cell in row if cell}
    cells = ((row, at, raw) for row, cells in grid.rows.items() for at, raw in cells.items())
    columns = {*table.columns.values()}
    checked.know({(row, at) for row, at, raw in cells if (at in columns if row in ours else raw.value in words)})
    return checked
