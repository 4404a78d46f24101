"""Makes templates, and opens them as a user's program or as our reader would."""

import io
from pathlib import Path

import openpyxl

from carbongauge.factors.shelf import FactorShelf
from carbongauge.profiles.files import load_profile
from carbongauge.reading import input_grids, parse_inputs
from carbongauge.template import write_template
from carbongauge.xlsx.archive import Package

HEADER = 3


def made(**options):
    out = io.BytesIO()
    write_template(out, shelf=options.pop("shelf", None) or FactorShelf(), **options)
    return out.getvalue()


def opened(data, values=False):
    return openpyxl.load_workbook(io.BytesIO(data), data_only=values)


def saved(book):
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def package(data):
    return Package(Path("sample.xlsx"), io.BytesIO(data))


def inputs(data):
    return parse_inputs(input_grids(package(data)))


def rows_read(data, sheet):
    return [dict(row.values) for row in inputs(data).tables[sheet]]


def beside(sheet, label):
    return next(cell for cell in sheet["A"] if cell.value == label).offset(column=1)


def column(sheet, heading):
    return next(cell.column for cell in sheet[HEADER] if (cell.value or "").split(" (")[0] == heading)


def cell_of(sheet, item, heading):
    """On the first row of `item`, or of no item for None."""
    items = column(sheet, "Item")
    row = next(row for row in range(HEADER + 1, sheet.max_row + 1) if sheet.cell(row, items).value == item)
    return sheet.cell(row, column(sheet, heading))


def add_row(sheet, values):
    row = cell_of(sheet, None, "Item").row
    for heading, value in values.items():
        sheet.cell(row, column(sheet, heading)).value = value
    return row


def profile_of(folder, text):
    path = folder / "agency.toml"
    path.write_text(f"format = 1\n{text}", encoding="utf-8")
    return load_profile(path)
