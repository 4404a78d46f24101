"""Reads a sheet of labels and values."""

from collections.abc import Iterator, Mapping

from ..model import Cell, Field, Finding, Form, Grid, Sheet, error, warning
from ..model.inputs import Value
from ..model.names import EntryError, is_near, short_key
from ..model.units import display_unit, find_unit, is_known
from ..model.wording import join_words, quote
from .heading_units import check_heading, heading_unit
from .hidden import hidden_columns, hidden_rows, struck_out
from .layout import Label, form_labels, is_filled, label_text, raw_at, value_cells
from .numbers import blaming_format, stand_in, unclear_marks
from .texts import as_text, blank_doubt, means_blank
from .values import doubts, read_value


def defaults(sheet: Sheet) -> dict[str, Value]:
    return {field.name: field.default for field in sheet.inputs if field.default is not None}


def read_form(grid: Grid, sheet: Sheet, findings: list[Finding]) -> Form:
    known, unknown = form_labels(grid, sheet)
    cells = value_cells(grid, known)
    values = defaults(sheet)
    for field in sheet.inputs:
        if field.name in cells:
            findings += _check_labels(grid, sheet, field, known[field.name])
            findings += _read_field(grid, field, cells[field.name], values)
    others: dict[str, tuple[Cell, str]] = {}
    extra: dict[str, str] = {}
    for label in unknown:
        raw = raw_at(grid, label.value_cell)
        text = as_text(raw) if raw and is_filled(raw) else ""
        if not others.get(short_key(label.text), (None, ""))[1]:
            others[short_key(label.text)] = (label.value_cell, text)
            extra |= {label.text.removesuffix(":"): text} if text else {}
    answered = [label for label in unknown if is_filled(raw_at(grid, label.value_cell))]
    findings += _missing_labels(grid, sheet, cells, answered)
    entries = {name: cell for name, cell in cells.items() if is_filled(raw_at(grid, cell))}
    numbers = [(cell, sheet.by_name[name]) for name, cell in entries.items() if sheet.by_name[name].kind == "number"]
    findings += unclear_marks([(cell, field, label_text(raw_at(grid, cell))) for cell, field in numbers])
    findings += hidden_rows(grid, sorted(entries.values()))
    findings += hidden_columns(grid, dict(list(entries.items())[:1]))
    form = Form(grid.name, 1, {}, values, cells, others, extra)
    findings += struck_out(grid, sheet, [form])
    return form


def _read_field(grid: Grid, field: Field, cell: Cell, values: dict[str, Value]) -> Iterator[Finding]:
    raw = raw_at(grid, cell)
    if raw and is_filled(raw) and means_blank(raw, field):
        yield from blank_doubt(raw, field, cell)
        raw = None
    if raw is None or not is_filled(raw):
        if field.required:
            message = f"{field.name} is blank. Pick it from the list, in the cell next to its label."
            yield error("missing-entry", cell, message)
        beside = _beside(cell)
        if (stray := raw_at(grid, beside)) and isinstance(stray.value, float):
            message = f"This number is not read. If it is the {field.name}, move it to the cell next to the label."
            yield warning("outside-table", beside, message)
        return
    try:
        values[field.name] = read_value(raw, field)
    except EntryError as fault:
        yield error("bad-entry", cell, blaming_format(raw, str(fault)))
        if field.kind == "number":
            values.setdefault(field.name, stand_in(field))
        return
    for code, message in doubts(raw, field, values[field.name]):
        yield warning(code, cell, message)


def _check_labels(grid: Grid, sheet: Sheet, field: Field, labels: list[Label]) -> Iterator[Finding]:
    answered = [label for label in labels if is_filled(raw_at(grid, label.value_cell))]
    for label in answered[1:]:
        message = f"{field.name} is given twice: here and in {answered[0].value_cell}. Delete one of them."
        yield error("doubled-label", label.value_cell, message)
    for label in answered[:1]:
        yield from check_heading(label.text, field, sheet, label.cell)
        if unit := unit_beside(grid, label.value_cell, field):
            message = f"{field.name} is always in {display_unit(field.unit)}, not {quote(unit)}. Change this cell back"
            yield error("changed-unit", _beside(label.value_cell), f"{message}, and type the unit after the number.")


def _beside(cell: Cell) -> Cell:
    return cell._replace(column=cell.column + 1)


def unit_beside(grid: Grid, cell: Cell, field: Field) -> str:
    """The unit to the right of a value, if it has been changed to another."""
    text = label_text(raw_at(grid, _beside(cell)))
    return heading_unit(f"({text})", field) if field.unit and is_known(find_unit(text)) else ""


def _missing_labels(grid: Grid, sheet: Sheet, cells: Mapping[str, Cell], answered: list[Label]) -> Iterator[Finding]:
    start = Cell(grid.name, 1, 1)
    harmless = []
    for field in sheet.inputs:
        cell = cells.get(field.name)
        # Beside a label that is still there, only a slip of the keys is a near miss: agencies add labels of their own.
        likeness = 0.9 if cell or field.kind == "text" else 0.78
        if near := next((label for label in answered if is_near(label.text, field.name, likeness)), None):
            advice = f"move its value to {cell}" if cell else f"change it to {quote(field.heading)}"
            message = f"{quote(near.text)} is not a label of this sheet. If it means {field.name}, {advice}."
            yield error("unknown-label", near.cell, f"{message} If not, give it a clearly different name.")
        elif not cell and field.required:
            message = f"This sheet has no {field.name}. Type that label in a free row, with its value in the next cell."
            yield error("missing-label", start, message)
        elif not cell and field.kind != "text" and not field.group:
            harmless.append(field.name)
    if harmless:
        message = f"This sheet has no label for {join_words(harmless, 'or')}, so that is read as blank."
        yield warning("missing-label", start, f"{message} If you renamed a label, change it back.")
