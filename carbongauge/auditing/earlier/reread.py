"""The rows whose cells release 1.0 read otherwise: it saw only their bare values, and no unit in a heading."""

from collections.abc import Iterator
from dataclasses import replace

from ...analysis.study import Study
from ...model import Cell, Grid, RawCell, Sheet, col
from ...model.grid import FormatCaption
from ...reading import InputGrids, input_columns, parse_inputs
from ...reading.layout import raw_at
from ...reading.texts import means_blank


def rows_read_anew(study: Study, grids: InputGrids) -> Iterator[Cell]:
    """A row with no lines of its own, such as a setting or a factor, touches every row."""
    bare = parse_inputs(replace(grids, grids={name: _bare(x, grids.sheet(name)) for name, x in grids.grids.items()}))
    origins = {line.flow.origin.row: line.flow.origin.cell for line in study.ledger}
    skipped = {finding.cell for finding in study.inputs.findings if finding.code == "total-row"}
    for name, grid in grids.grids.items():
        sheet = grids.sheet(name)
        then, now = ([x.forms[name]] if sheet.form else x.tables[name] for x in (bare, study.inputs))
        before = {row.line: row.values for row in then}
        gone = before.keys() - {row.line for row in now}
        yield from (Cell(grid.name, line, 1) for line in gone)
        cells = (Cell(grid.name, line, at) for line, cells in grid.rows.items() if skipped for at in cells)
        yield from (cell for cell in cells if str(cell) in skipped)
        for row in now:
            if row.values != before.get(row.line):
                yield from [origins[row]] if row in origins else origins.values()


def has_placeholder(study: Study, grids: InputGrids) -> bool:
    """Whether an option was called N/A or the like, which is now blank."""
    entries = (
        raw_at(grids.grids[name], row.cell(col.OPTION))
        for name, rows in study.inputs.tables.items()
        for row in rows
        if col.OPTION.name in row.columns and col.OPTION not in row
    )
    return any(raw and means_blank(raw, col.OPTION) for raw in entries)


def _bare(grid: Grid, sheet: Sheet) -> Grid:
    rows = {number: {at: _unformatted(raw) for at, raw in cells.items()} for number, cells in grid.rows.items()}
    if not sheet.form and (header := input_columns(grid, sheet)).row:
        rows[header.row] |= {at: RawCell(sheet.by_name[name].heading) for name, at in header.columns.items()}
    return replace(grid, rows=rows, struck=set())


def _unformatted(raw: RawCell) -> RawCell:
    value = str.__str__(raw.value)[:] if isinstance(raw.value, str) else raw.value
    return RawCell(value, raw.formula, "" if isinstance(raw.shown, FormatCaption) else raw.shown)
