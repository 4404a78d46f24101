"""Sheets written as lists of rows, and real templates, for the tests of the reader."""

from contextlib import contextmanager

import openpyxl

from carbongauge.factors.shelf import FactorShelf
from carbongauge.model.grid import Grid, RawCell
from carbongauge.reading import InputGrids, input_grids, parse_inputs
from carbongauge.template import TemplateContent, write_template
from carbongauge.xlsx.archive import Package

PROJECT = [["Region", "NSW"], ["Factor set", "tagg-2013"]]
WORKS = ["Item", "Quantity", "Unit"]
# The samples leave out optional columns and labels, which the reader remarks on.
_LEFT_OUT = ("missing-column", "missing-label")


def raw(value):
    return value if isinstance(value, RawCell) else RawCell(float(value) if type(value) is int else value)


def grid(name, rows, **layout):
    cells = {
        line: {column: raw(value) for column, value in enumerate(row, 1) if value is not None}
        for line, row in enumerate(rows, 1)
    }
    return Grid(name, {line: row for line, row in cells.items() if row}, **layout)


def read(name, rows, **layout):
    return parse_inputs(InputGrids({"Project": grid("Project", PROJECT), name: grid(name, rows, **layout)}))


def entries(inputs, name="Works"):
    return [dict(row.values) for row in inputs.tables.get(name, ())]


def found(inputs):
    """Each finding as "level code cell"."""
    return [
        f"{finding.level} {finding.code} {finding.cell}"
        for finding in inputs.findings
        if finding.level == "error" or finding.code not in _LEFT_OUT
    ]


def errors(inputs):
    return {finding.cell: finding.message for finding in inputs.findings if finding.level == "error"}


def template(path, groups=(), **tables):
    """A real template for NSW, with rows filled in on the sheets named."""
    content = TemplateContent({"Project": {"Factor set": "tagg-2013"}}, tables)
    with path.open("wb") as out:
        write_template(out, shelf=FactorShelf(), region="NSW", groups=groups, content=content)
    return path


@contextmanager
def editing(path):
    """Play the user."""
    book = openpyxl.load_workbook(path)
    yield book
    book.save(path)


def read_file(path):
    with Package(path) as package:
        return parse_inputs(input_grids(package))
