"""One cell at a time: numbers, units, choices and years as people type them."""

import pytest
from reading_samples import PROJECT, WORKS, entries, errors, found, read

from carbongauge.model import col
from carbongauge.model.grid import RawCell
from carbongauge.model.units import unit_ratio

LAYERS = ["Item", "Area (m²)", "Thickness (mm)", "Years"]


def works(quantity, unit=None):
    return read("Works", [WORKS, ["Cut to fill", quantity, unit]])


@pytest.mark.parametrize(
    ("typed", "number"),
    [
        ("12,500", 12_500),
        ("1,234,567.5", 1_234_567.5),
        ("2\u00a0500", 2_500),
        ("2\u202f500,5", 2_500.5),
        (" 900 ", 900),
        ("12,5", 12.5),
        ("0,125", 0.125),
        ("1.250,75", 1_250.75),
        ("1.2e3", 1_200),
        ("'900", 900),
        ("９００", 900),
        (0, 0),
        (RawCell(1_800.0, "Takeoff!B2*2"), 1_800),
    ],
)
def test_a_number_is_read_however_it_was_typed(typed, number):
    inputs = works(typed)
    assert entries(inputs) == [{"Item": "Cut to fill", "Quantity": number}]
    assert found(inputs) == []


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        *((text, "not a number") for text in ("TBC", "about 900", "100-200", "100 to 200", "nan", "inf", "1e999", "-")),
        *((text, "not a number") for text in ("1,2,3", "5k", "900 approx", "900?", "1/2", "10²", "2 x 50", "(900)")),
        *((value, "not a number") for value in (True, float("nan"), float("inf"))),
        ("1.2M", "millions or metres"),
        (-5, "negative"),
        (1e300, "at most"),
        (RawCell(45_000.0, None, "date"), "date"),
        (RawCell(0.25, None, "percent"), "percentage"),
        (RawCell("#REF!", "Z1", "error"), "#REF!"),
        (RawCell(None, "Z1*2"), "Open the file in Excel, save it"),
    ],
)
def test_what_is_not_one_number_is_an_error_in_its_cell(typed, cause):
    inputs = works(typed)
    assert list(errors(inputs)) == ["Works!B2"]
    assert cause in errors(inputs)["Works!B2"]
    assert entries(inputs) == [{"Item": "Cut to fill", "Quantity": 1}]


@pytest.mark.parametrize(
    ("typed", "findings"),
    [
        (["80.000", "12.5"], ["warning unclear-number Works!B2"]),
        (["80.000", "12,5"], ["error unclear-number Works!B2"]),
        (["80,000", "1.250,75"], ["warning unclear-number Works!B2"]),
        (["80,000", "1,250.75", "0.125", 80.125], []),
    ],
)
def test_a_mark_before_three_digits_is_never_read_quietly_where_it_is_in_doubt(typed, findings):
    assert found(read("Works", [WORKS, *(["Cut to fill", text] for text in typed)])) == findings


def test_a_unit_after_the_quantity_becomes_the_rows_unit_and_keeps_its_cell():
    (row,) = works("5,000 m³").tables["Works"]
    assert (row.values.get("Quantity"), row.values.get("Unit"), str(row.cell(col.UNIT))) == (5_000, "m3", "Works!B2")


def test_a_unit_after_the_quantity_must_agree_with_the_unit_column():
    assert found(works("5 sqm", "m²")) == found(works("5 bags", "bag")) == []
    assert list(errors(works("5 ha", "m²"))) == ["Works!B2"]


@pytest.mark.parametrize("stored", [None, "", "m³"])
def test_the_templates_own_formula_is_blank(stored):
    inputs = works(5, RawCell(stored, 'IFERROR(VLOOKUP(A2,carbongauge_units,2,0),"")'))
    assert entries(inputs) == [{"Item": "Cut to fill", "Quantity": 5}]


def test_a_unit_after_a_number_is_converted_to_the_fields_own():
    inputs = read("Layers", [LAYERS, ["Aggregate", "1.5 ha", "0.2 m"], ["Aggregate", "5 t", 40]])
    assert entries(inputs, "Layers")[0] == {"Item": "Aggregate", "Area": 15_000, "Thickness": 200}
    assert list(errors(inputs)) == ["Layers!B3"]
    signs = read("Operation", [["Item", "Quantity", "Watts", "Hours per day"], ["Sign", 1, "1.2 kW", "12 h"]])
    assert entries(signs, "Operation") == [{"Item": "Sign", "Quantity": 1, "Watts": 1_200, "Hours per day": 12}]


def test_a_unit_column_added_to_a_sheet_in_hectares_is_honoured():
    inputs = read("Vegetation", [WORKS, ["C", 25_000, "m2"], ["C", 3, "ha"], ["C", 3, "t"], ["C", "3 ha", "m2"]])
    assert [row["Quantity"] for row in entries(inputs, "Vegetation")[:2]] == [2.5, 3]
    assert list(errors(inputs)) == ["Vegetation!C4", "Vegetation!B5"]


@pytest.mark.parametrize("typed", [25, "25", "25%", "25 %", "25 percent", RawCell(0.25, None, "percent")])
def test_a_percentage_is_read_as_the_user_sees_it(typed):
    inputs = read("Project", [*PROJECT, ["Petrol share (%)", typed]])
    assert (inputs.project.values.get("Petrol share"), found(inputs)) == (25, [])


def test_a_bare_fraction_in_a_percentage_is_read_as_typed_with_a_warning():
    inputs = read("Project", [*PROJECT, ["Petrol share (%)", 0.25]])
    assert inputs.project.values.get("Petrol share") == 0.25
    assert found(inputs) == ["warning percent-or-fraction Project!B3"]


@pytest.mark.parametrize(
    ("label", "typed", "value"),
    [
        ("Biomass class", 3, "3"),
        ("Biomass class", "3.0", "3"),
        ("Biomass class", "class 3", "3"),
        ("Source errata", "AS-PRINTED ", "As printed"),
        *(("Assess design", yes, "Yes") for yes in ("Y", "yes", "TRUE", True, 1)),
        *(("Assess design", no, "No") for no in ("n", "NO", False, 0)),
        ("Project name", 4711, "4711"),
        ("Revision", RawCell(45_292.0, None, "date"), "2024-01-01"),
        ("Lanes", "4 lanes", 4),
        ("Project value", "$120m", 120),
        ("Road length", "7,500 m", 7.5),
    ],
)
def test_project_entries(label, typed, value):
    inputs = read("Project", [*PROJECT, [label, typed]])
    assert (inputs.project.values[label], found(inputs)) == (value, [])


@pytest.mark.parametrize(
    ("label", "typed"),
    [
        *(("Biomass class", typed) for typed in (-3, 8, 2.5, "3%", "2-3")),
        ("Assess design", "maybe"),
        ("Assessment period", 12.5),
        ("Assessment period", 0),
        ("Payload", 0),
        ("Payload", 5e-324),
        ("Petrol share", 101),
        ("Petrol share", RawCell(25.0, None, "percent")),
    ],
)
def test_project_entries_that_are_refused(label, typed):
    assert list(errors(read("Project", [*PROJECT, [label, typed]]))) == ["Project!B3"]


def test_a_state_may_be_written_out_but_a_near_miss_is_never_guessed():
    assert read("Project", [["Region", " new  south wales"], PROJECT[1]]).project.values.get("Region") == "NSW"
    assert "Enter ACT, NSW" in errors(read("Project", [["Region", "NWS"], PROJECT[1]]))["Project!B1"]


@pytest.mark.parametrize(
    ("typed", "years"),
    [("10; 20; 30", (10, 20, 30)), ("15, 30, 40", (15, 30, 40)), ("30 and 10", (10, 30)), (20, (20,)), (0, (0,))],
)
def test_years(typed, years):
    assert read("Layers", [LAYERS, ["Aggregate", 1, 1, typed]]).tables["Layers"][0].values.get("Years") == years


@pytest.mark.parametrize("typed", [10.2, "10,5", "10; 10", -5, "10-20", 102_030, 2035, "every 10", ";", True])
def test_years_that_are_unclear(typed):
    assert list(errors(read("Layers", [LAYERS, ["Aggregate", 1, 1, typed]]))) == ["Layers!D2"]


def test_every_bad_cell_of_a_row_is_named():
    inputs = read("Quantities", [["Stage", "Item", "Quantity", "Per year", "Unit"], [None, None, "TBC", "often"]])
    assert sorted(errors(inputs)) == [f"Quantities!{column}2" for column in "ABCD"]
    assert inputs.tables["Quantities"] == ()


@pytest.mark.parametrize(
    ("given", "wanted", "scale"),
    [
        *((litres, "kL", 0.001) for litres in ("L", "l", "Litres", "ltrs")),
        *((volume, "kL", 1) for volume in ("m3", "m³", "M^3", "cu. m", "cubic metres")),
        *((area, "m2", 1) for area in ("m²", "sqm", "sq m", "Square Meters")),
        ("ML", "kL", 1_000),
        ("Ha", "m2", 10_000),
        ("kgs", "tonnes", 0.001),
        ("MWh", "kWh", 1_000),
        ("GJ", "kWh", 1_000 / 3.6),
        *((unclear, "kL", None) for unclear in ("ml", "mL", "m2", "gallons")),
        *((unclear, "t", None) for unclear in ("tons", "Mt", "m3")),
    ],
)
def test_units_as_on_an_invoice(given, wanted, scale):
    assert unit_ratio(given, wanted) == (scale and pytest.approx(scale))
