"""Projects for tests: calculated straight from plain values, or written into a real workbook.

Keyword names stand for labels and headings: `haul_distance=80` fills "Haul distance".
"""

import pytest

from carbongauge import InputError
from carbongauge.analysis.calculation import make_study
from carbongauge.factors.shelf import FactorShelf
from carbongauge.model.finding import Cell
from carbongauge.model.inputs import Form, Inputs, Row
from carbongauge.model.sheets import SHEETS
from carbongauge.template import TemplateContent, write_template

# TAGG 2013, Appendix D, for Australia, in t CO2-e.
DIESEL, PETROL = 2.68 + 0.205, 2.38 + 0.181  # per kL
NSW_GRID = 0.88e-3 + 0.18e-3  # per kWh
TRUCK = 2.14e-3  # per km
AGGREGATE, BITUMEN, CEMENT, STEEL, ASPHALT = 0.005, 0.63, 0.82, 1.05, 0.058  # per t
CONCRETE_30, CONCRETE_40 = 2.3 * 0.127, 2.3 * 0.155  # per m3
FULL_DEPTH = 1.69e-3 * DIESEL + 32.2e-3 * BITUMEN + 1.26 * AGGREGATE + 5.58e-3 * CEMENT  # per m2, Table 5-8


def labelled(**values):
    return {name.replace("_", " ").capitalize().replace("Wa ", "WA "): value for name, value in values.items()}


def row(item, quantity=None, unit=None, **more):
    return labelled(item=item, quantity=quantity, unit=unit, **more)


def used(item, quantity, unit=None, stage="Construction", **more):
    return row(item, quantity, unit, stage=stage, **more)


def own(item, unit, **scopes):
    return row(item, None, unit, source="A test's EPD", **scopes)


def _split(given):
    """Lists are sheets, and everything else belongs on the Project sheet."""
    given = labelled(**{"region": "NSW", "factor_set": "tagg-2013", **given})
    tables = {name: rows for name, rows in given.items() if isinstance(rows, list)}
    return {name: value for name, value in given.items() if name not in tables}, tables


def _values(given):
    return {
        name: float(value) if isinstance(value, int) else value for name, value in given.items() if value is not None
    }


def study(**given):
    """A row's cells are in the schema's columns, and its line is its place in the list, from 1."""
    project, tables = _split(given)
    fields = SHEETS["Project"].fields
    defaults = {field.name: field.default for field in fields} | {"Payload": 25}
    cells = {field.name: Cell("Project", line, 2) for line, field in enumerate(fields, 1)}
    assert set(project) <= set(cells), project
    read = {}
    for sheet, rows in tables.items():
        columns = {field.name: column for column, field in enumerate(SHEETS[sheet].fields, 1)}
        read[sheet] = tuple(Row(sheet, line, columns, _values(values)) for line, values in enumerate(rows, 1))
        assert all(set(each.values) <= set(columns) for each in read[sheet]), rows
    form = Form("Project", 0, {}, _values(defaults | project), cells)
    return make_study(Inputs({"Project": form}, read), FactorShelf())


def total(**given):
    return study(**given).tally.totals.total


def cell(sheet, name, line=1):
    """The address that `study` gives a field."""
    place = [field.name for field in SHEETS[sheet].fields].index(name) + 1
    return str(Cell(sheet, place, 2) if SHEETS[sheet].form else Cell(sheet, line, place))


def errors(**given):
    with pytest.raises(InputError) as refusal:
        study(**given)
    return {finding.cell: finding.message for finding in refusal.value.findings if finding.level == "error"}


def found(result, code):
    return [finding for finding in result.findings if finding.code == code]


def warnings(result):
    return [(finding.code, finding.cell) for finding in result.findings if finding.level == "warning"]


def layer(item, area, thickness, **more):
    return row(item, area=area, thickness=thickness, **more)


def workbook(path, groups=(), **given):
    project, tables = _split(given)
    tables = {sheet: [_values(values) for values in rows] for sheet, rows in tables.items()}
    with path.open("wb") as out:
        write_template(
            out, shelf=FactorShelf(), groups=groups, content=TemplateContent({"Project": _values(project)}, tables)
        )
    return path
