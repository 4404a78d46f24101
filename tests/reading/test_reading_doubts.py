"""What may change a total gets a finding, and its harmless twin gets none."""

import pytest
from reading_samples import entries, found, read

from carbongauge.model import SHEETS
from carbongauge.model.grid import RawCell
from carbongauge.reading.heading_units import check_heading
from carbongauge.reading.values import doubts
from carbongauge.xlsx.formats import shown_as


def codes(sheet, name, words):
    field = SHEETS[sheet].by_name[name]
    return [each.code for each in check_heading(f"{name} ({words})", field, SHEETS[sheet], None)]


@pytest.mark.parametrize(
    ("sheet", "name", "doubted", "refused", "quiet"),
    [
        (
            "Traffic",
            "Quantity",
            ["vehicle-km per day", "vehicle-km/day", "AADT", "daily VKT", "km a day"],
            ["million vehicle-km", "MVKT"],
            ["VKT", "vehicle-km per year", "annual", "vkt p.a."],
        ),
        ("Traffic", "Speed", [], ["mph"], ["kph", "all-day average"]),
        ("Plant", "Rate", ["L/day", "kL/h", "L per shift"], [], ["L/h", "litres per hour", "kWh/hr"]),
        ("Haulage", "Loaded use", ["L/100 km"], [], ["L/km", "L/h"]),
        ("Site", "Quantity", ["km per month"], [], ["months", "machine months"]),
        ("Mixes", "Quantity", [], [], ["kg/t"]),
        (
            "Quantities",
            "Quantity",
            ["L/month", "L per day", "approx litres", "bags", "t/km", "per lane"],
            ["million L"],
            ["L", "litres used", "from monthly invoices", "Year 1", "FY25/26", "cut/fill", "incl 5% wastage"],
        ),
        ("Layers", "Thickness", ["compacted, in m"], ["in", '"'], ["compacted", "in mm", "in situ"]),
        ("Layers", "Area", [], [], ["net square metres", "3.5 m lanes"]),
        ("Layers", "Density", ["per ha"], [], ["compacted"]),
        ("Project", "Project value", [], [], ["$ million"]),
    ],
)
def test_the_brackets_of_a_heading(sheet, name, doubted, refused, quiet):
    wanted = (
        {words: ["unit-assumed"] for words in doubted}
        | {words: ["changed-unit"] for words in refused}
        | {words: [] for words in (*quiet, "from drawings", "per drawings", "rev B", "rev H")}
    )
    assert {words: codes(sheet, name, words) for words in wanted} == wanted


def test_no_heading_doubts_its_own_unit():
    assert not any(codes(sheet.name, one.name, one.unit) for sheet in SHEETS.values() for one in sheet.inputs)


@pytest.mark.parametrize(("code", "findings"), [('0" L/day"', ["warning unit-assumed Plant!D2"]), ('0" L/h"', [])])
def test_a_rate_in_a_format(code, findings):
    rows = [["Machine", "Item", "Quantity", "Rate"], ["Grader", "Diesel", 100, RawCell(160.0, None, shown_as(code))]]
    assert found(read("Plant", rows)) == findings


@pytest.mark.parametrize(
    ("code", "unit", "findings"),
    [
        *((code, None, []) for code in ('0" approx"', '"approx. "0', '0" (est.)"', '0" TBC"')),
        ('0" m3 (approx)"', "m3", []),
        *((code, None, ["warning unit-assumed Works!B2"]) for code in ('0" rolls"', '0" loads approx"', '0," approx"')),
    ],
)
def test_a_remark_in_a_format(code, unit, findings):
    inputs = read("Works", [["Item", "Quantity"], ["Cut to fill", RawCell(5.0, None, shown_as(code))]])
    assert (entries(inputs)[0]["Quantity"], entries(inputs)[0].get("Unit"), found(inputs)) == (5, unit, findings)


@pytest.mark.parametrize(("code", "unit"), [("#,##0 [$L]", "L"), ("[$kg-C09] 0", "kg"), ("[$-C09]0", None)])
def test_a_unit_as_a_currency(code, unit):
    inputs = read("Works", [["Item", "Quantity"], ["Cut to fill", RawCell(5.0, None, shown_as(code))]])
    assert (entries(inputs)[0].get("Unit"), found(inputs)) == (unit, [])


@pytest.mark.parametrize(
    ("column", "formula", "warned"),
    [
        ("Haul distance", "Z99", True),
        ("Haul distance", "'Take off'!$Z$99", True),
        ("Haul distance", None, False),
        ("Haul distance", "IF(Z1,0,50)", False),
        ("Wastage", "Z99", False),
    ],
)
def test_a_linked_zero_is_questioned_where_a_blank_means_more(column, formula, warned):
    inputs = read("Layers", [["Item", "Area", "Thickness", column], ["Sand", 1, 1, RawCell(0.0, formula)]])
    assert (entries(inputs, "Layers")[0][column], found(inputs)) == (0, ["warning placeholder Layers!D2"] * warned)


@pytest.mark.parametrize(
    ("sheet", "names"),
    [
        ("Operation", ["Watts", "Hours per day", "Renewable share"]),
        ("End of life", ["Plant fuel", "Haul distance"]),
        ("Vegetation", ["Mass", "Haul distance"]),
        ("Mixes", []),
    ],
)
def test_the_numbers_whose_blank_is_not_zero(sheet, names):
    numbers = [one for one in SHEETS[sheet].inputs if one.kind == "number" and not one.positive]
    assert {one.name for one in numbers if doubts(RawCell(0.0, "Z99"), one, 0.0)} == set(names)


def doubled(*rows, last="Data source", sheet="Quantities"):
    """The lines that are questioned, of rows of item, quantity and `last`."""
    header = ["Stage", "Item", "Area" if sheet == "Layers" else "Quantity", last]
    inputs = read(sheet, [header, *(["Construction", *row] for row in rows)])
    return [int(each.cell.partition("!C")[2]) for each in inputs.findings if each.code == "possible-double-count"]


@pytest.mark.parametrize(
    ("item", "formula", "lines"),
    [
        ("Diesel", "SUM(Quantities!C2:C3)", [4]),
        ("Diesel", "'Quantities'!$C$2 + quantities!C3", [4]),
        ("Diesel", "SUM(C2:C3)/1000", [4]),
        ("Diesel", "SUM(C2:C3)*1.05", [4]),
        ("Diesel", 'SUMIF(B2:B3,"Die*",C2:C3)', [4]),
        ("Diesel", "SUM('Old Quantities'!C2:C3)", []),
        ("Diesel", "SUM([1]Quantities!C2:C3)", []),
        ("Diesel", "SUM(C2:C3)*5%", []),
        ("Diesel", "130-SUM(C2:C3)", []),
        ("Steel", "SUM(C2:C3)*0.12", []),
    ],
)
def test_a_sum_by_formula(item, formula, lines):
    assert doubled(["Diesel", 40], ["Diesel", 25], [item, RawCell(65.0, formula)]) == lines


@pytest.mark.parametrize("formula", ["SUM(C2:C3)", "C2+C3"])
@pytest.mark.parametrize(("item", "mm", "lines"), [("Asphalt", 150, [4]), ("Asphalt", 40, []), ("Seal", 150, [])])
def test_a_course_over_the_rows_above(formula, item, mm, lines):
    rows = ["Asphalt", 400, 150], ["Asphalt", 250, 150], [item, RawCell(650.0, formula), mm]
    assert doubled(*rows, last="Thickness", sheet="Layers") == lines


@pytest.mark.parametrize(
    ("rows", "lines"),
    [
        ([(40, "Jan"), (25, "Feb"), (65, "YTD"), (30, "Mar"), (95, "Used to date")], [4, 6]),
        ([(10, None), (10, None), (20, "Total Energies inv 3")], []),
        ([(litres, f"Docket {100 + litres}") for litres in (5, 10, 15, 30)], []),
        ([(litres, "Invoice 7") for litres in (5, 10, 15, 30)], [5]),
        ([(41, "Inv 101"), (41, "Inv 101"), (38, "INV-102"), (38, "INV-102")], [3, 5]),
        ([(41, "Docket no. A17"), (38, "Docket no. A18"), (41, "Docket no. A17")], [4]),
        ([(41, "Inv 101"), (38, "Inv 102"), (17, "Inv 103")] * 2, [5]),
        ([(41, "Inv 101"), (41, "Inv 102")], []),
        ([(41, "Invoices 2026")] * 2, []),
        ([(41, "Drawing C-101")] * 2, []),
        ([(7, "Inv 101")] * 6, []),
    ],
)
def test_typed_sums_and_repeats(rows, lines):
    assert doubled(*(["Diesel", *row] for row in rows)) == lines


@pytest.mark.parametrize(("heading", "lines"), [("Docket #", [3]), ("Chainage", [])])
def test_a_docket_number_in_a_column_of_ones_own(heading, lines):
    assert doubled(["Diesel", 41, 5012], ["Diesel", 41, 5012], last=heading) == lines
