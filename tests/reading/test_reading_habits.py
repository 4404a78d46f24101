"""What engineers do in Excel: the sheet is read as it shows, or a finding names the cell."""

import pytest
from reading_samples import PROJECT, WORKS, entries, errors, found, grid, read

from carbongauge.model.grid import RawCell
from carbongauge.reading import InputGrids, parse_inputs
from carbongauge.xlsx.formats import shown_as

USED = ["Item", "Quantity", "Unit", "Stage"]
OWN = ["Item", "Scope 3 (t CO2-e per unit)", "Unit", "Source", "Scope 1"]
FILL = {"Item": "Cut to fill", "Quantity": 900}
LINKED = RawCell(0.0, "Takeoff!Z99")


def shown(value, code):
    return RawCell(float(value), None, shown_as(code))


def used(*rows, header=USED):
    return read("Quantities", [header, *([*row[:3], "Construction", *row[3:]] for row in rows)])


@pytest.mark.parametrize(
    "typed", ["N/A", "n.a.", "-", "—", "Not applicable", "(blank)", LINKED, RawCell(0.0, "VLOOKUP(A1,B:C,2)")]
)
@pytest.mark.parametrize("column", ["Unit", "Concrete", "Data quality", "Option"])
def test_a_placeholder_is_blank(column, typed):
    inputs = read("Works", [["Item", "Quantity", column], ["Cut to fill", 900, typed]])
    assert (entries(inputs), found(inputs)) == ([FILL], [])


@pytest.mark.parametrize(("typed", "level"), [("TBC", "warning"), ("?", "warning"), ("None", "note")])
def test_a_placeholder_that_may_mean_more_is_remarked_on(typed, level):
    inputs = read("Works", [["Item", "Quantity", "Option"], ["Cut to fill", 900, typed]])
    assert (entries(inputs), found(inputs)) == ([FILL], [f"{level} placeholder Works!C2"])


@pytest.mark.parametrize(("column", "typed"), [("Notes", "N/A"), ("Option", "0"), ("Option", "All"), ("Option", "=B1")])
def test_other_text_is_kept(column, typed):
    inputs = read("Works", [["Item", "Quantity", column], ["Cut to fill", 900, typed]])
    assert (entries(inputs), found(inputs)) == ([{**FILL, column: typed}], [])


def test_a_link_to_an_empty_cell_switches_off_no_stage():
    inputs = read("Project", [*PROJECT, ["Assess design", LINKED], ["Assess operation", RawCell(0.0, "IF(A1,1,0)")]])
    assert [inputs.project.values[f"Assess {stage}"] for stage in ("design", "operation")] == ["Yes", "No"]
    assert found(inputs) == ["warning placeholder Project!B3"]


def test_spare_rows_are_skipped_but_a_quantity_needs_an_item():
    inputs = read("Quantities", [USED, [LINKED] * 4, ["-"] * 4, [None, RawCell(0.0, "F4*G4")], [LINKED]])
    assert (entries(inputs, "Quantities"), found(inputs)) == ([], [])
    assert found(used([LINKED, 5, None])) == ["error missing-entry Quantities!A2"]


def test_a_formula_in_a_text_cell_is_explained():
    assert found(read("Project", [*PROJECT, ["Selected option", "=Works!M5"]])) == [
        "warning formula-as-text Project!B3"
    ]
    assert "format to General" in errors(used(["Diesel", "=5*3", None]))["Quantities!B2"]


@pytest.mark.parametrize(
    "formula",
    [
        "CarbonGauge_takeoff!A1",
        "SUM(carbongauge_t[Area])",
        "'[carbongauge_old.xlsx]Works'!C5",
        "N(carbongauge_project)",
    ],
)
def test_a_formula_that_mentions_the_tool_is_the_users(formula):
    assert entries(read("Works", [WORKS, ["Cut to fill", RawCell(900.0, formula)]])) == [FILL]


@pytest.mark.parametrize(
    ("typed", "unit"),
    [
        *((typed, "t") for typed in ("58 kg CO2e", "58 kg CO2-eq", "58kgCO₂e", "58 kg", "58 kg CO2 eq. per tonne")),
        *((typed, "t") for typed in ("0.058 t CO2-e", "58000 g CO2e", "58.000 kg CO2e", shown(58, '0" kg CO2e/t"'))),
        *(("5.8E+01 kg CO2 eq/t", unit) for unit in ("t", "tonnes", "1000 kg", "1 t")),
        ("58 kg CO2e/m³", "m3"),
    ],
)
def test_an_epd_is_read_as_printed(typed, unit):
    inputs = read("Own factors", [OWN, ["Mix", typed, unit, "EPD"]])
    assert (entries(inputs, "Own factors")[0]["Scope 3"], found(inputs)) == (0.058, [])


@pytest.mark.parametrize("heading", ["Scope 3 (kg CO2-e per unit)", "Scope 3 [kg CO2 eq]", "Scope 3 (kg/t)"])
def test_an_epds_kg_may_be_in_the_heading(heading):
    inputs = read("Own factors", [["Item", heading, *OWN[2:]], ["A", 58, "t", "EPD"], ["B", "0.5 t CO2e", "t", "EPD"]])
    assert ([row["Scope 3"] for row in entries(inputs, "Own factors")], found(inputs)) == ([0.058, 0.5], [])


@pytest.mark.parametrize(("unit", "per"), [("kg CO2e/t", "t"), ("kgCO2e/m3", "m3"), ("kg CO₂-eq per tonne", "tonne")])
@pytest.mark.parametrize("typed", [58, "58", "58 kg CO2e", "0.058 t CO2e"])
def test_an_epds_kg_may_be_in_the_unit(typed, unit, per):
    inputs = read("Own factors", [OWN, ["Mix", typed, unit, "EPD", 0.5], ["Sand", 2, "t CO2e/t", "EPD"]])
    mix, sand = entries(inputs, "Own factors")
    assert (mix["Scope 1"], mix["Scope 3"], mix["Unit"], sand["Scope 3"], found(inputs)) == (0.0005, 0.058, per, 2, [])


@pytest.mark.parametrize(("typed", "unit"), [("58 kg CO2e/t", "kg"), ("58 kg CO2e/t", "m3"), ("58 kg SO2e", "t")])
def test_an_epd_for_another_unit_is_refused(typed, unit):
    assert list(errors(read("Own factors", [OWN, ["Mix", typed, unit, "EPD"]]))) == ["'Own factors'!B2"]


@pytest.mark.parametrize(
    ("cell", "unit", "quantity", "read_in", "findings"),
    [
        (shown(2.5, '0.0" kL"'), None, 2.5, "kL", []),
        (shown(2.5, '0.0" kL"'), "m3", 2.5, "m3", []),
        (shown(2_500, '0.0," kL"'), None, 2.5, "kL", []),
        (shown(2_500, '0.0," kL"'), "L", 2_500, "L", []),
        (shown(2_500, '0.0,"k"'), "L", 2_500, "L", []),
        (shown(2_500, '0.0,"k L"'), None, 2_500, "L", []),
        (shown(25, '0" drums"'), "drum", 25, "drum", []),
        (shown(2_500, "#,##0,"), "L", 2_500, "L", ["warning unit-assumed Quantities!B2"]),
        (shown(25, '0" gal"'), "L", 25, "L", ["warning unit-assumed Quantities!B2"]),
        (shown(25, '0" L"'), "kL", 1, "kL", ["error bad-entry Quantities!B2"]),
    ],
)
def test_a_quantity_is_read_as_its_format_shows_it(cell, unit, quantity, read_in, findings):
    inputs = used(["Diesel", cell, unit])
    (row,) = entries(inputs, "Quantities")
    assert (row["Quantity"], row["Unit"], found(inputs)) == (quantity, read_in, findings)


@pytest.mark.parametrize(
    ("label", "cell", "value"),
    [
        ("Road length", shown(7_500, '#,##0" m"'), 7.5),
        ("Road length", shown(7_500, '0.0," km"'), 7.5),
        ("Project value", shown(120e6, '"$"0.0,,"m"'), 120),
        ("Project value", shown(120, '"$"0"M"'), 120),
        ("Lanes", shown(4, '0" lanes"'), 4),
        ("Opening year", shown(2030, '"FY"0'), 2030),
        ("Petrol share", shown(0.5, '0.0"%"'), 0.5),
        ("Revision", RawCell(43_830.0, None, "date 1904"), "2024-01-01"),
    ],
)
def test_a_form_is_read_as_its_formats_show_it(label, cell, value):
    inputs = read("Project", [*PROJECT, [label, cell]])
    assert (inputs.project.values[label], found(inputs)) == (value, [])


def test_a_unit_in_the_quantity_heading_is_for_rows_with_none_of_their_own():
    rows = (["Diesel", 5_000, None], ["Steel", 2, "t"], ["Diesel", "3 kL", None], ["Diesel", 4, "kL"])
    inputs = used(*rows, header=["Item", "Quantity (litres)", *USED[2:]])
    assert [row["Unit"] for row in entries(inputs, "Quantities")[:3]] == ["litres", "t", "kL"]
    assert found(inputs) == ["error bad-entry Quantities!B5"]


@pytest.mark.parametrize(
    ("sheet", "heading", "findings"),
    [
        *(
            ("Works", f"Quantity ({unit})", ["error changed-unit Works!B1"])
            for unit in ("'000", "x1000", "000s m2", "tons")
        ),
        *(
            ("Vegetation", f"Quantity ({unit})", ["error changed-unit Vegetation!B1"])
            for unit in ("m3", "acres", "in m²")
        ),
        *(("Vegetation", f"Quantity ({words})", []) for words in ("hectares", "approx", "rev B", "Ch 1000 to 2000")),
        ("Quantities", "Quantity (kWh/yr)", ["warning unit-assumed Quantities!B1"]),
    ],
)
def test_other_words_in_a_heading(sheet, heading, findings):
    inputs = read(
        sheet,
        [["Item", heading, "Stage"], ["C", 5, "Design"]] if sheet == "Quantities" else [["Item", heading], ["C", 5]],
    )
    assert found(inputs) == findings


@pytest.mark.parametrize(
    ("last", "findings"),
    [
        (["Diesel", RawCell(140.0, "+B2+$B$3"), None], ["warning possible-double-count Quantities!B4"]),
        (["Diesel", 140, None, "Subtotal for March"], ["warning possible-double-count Quantities!B4"]),
        ([None, RawCell(140.0, "B2+B3"), None], ["note total-row Quantities!B4"]),
        (["Total diesel", 140, None], ["note total-row Quantities!B4"]),
        (["Diesel", 140, None], []),
        (["Diesel", 150, None, "Total for March"], []),
        (["Diesel", RawCell(20.0, "B3-B2"), None], []),
        (["Petrol", RawCell(140.0, "B2+B3"), None], []),
    ],
)
def test_subtotals(last, findings):
    assert found(used(["Diesel", 60, None], ["Diesel", 80, None], last, header=[*USED, "Notes"])) == findings


def test_a_pasted_sum_of_three_rows_needs_no_label():
    inputs = used(*(["Diesel", litres, "L"] for litres in (61, 80, 12, 153)))
    assert found(inputs) == ["warning possible-double-count Quantities!B5"]


DIESEL, STEEL, POWER = ["Diesel", 40, "kL"], ["Steel", 120, "t"], ["Electricity", 9_000, "kWh"]


@pytest.mark.parametrize(
    ("rows", "cells"),
    [
        ([DIESEL, STEEL, POWER] * 2, ["B5"]),
        ([DIESEL, STEEL, POWER] * 3, ["B5", "B8"]),
        ([DIESEL, STEEL, POWER, DIESEL, STEEL], ["B5"]),
        ([["Diesel", litres, "L"] for litres in (412, 380, 95) * 2], ["B5"]),
        ([DIESEL] * 6, []),
        ([DIESEL, STEEL] * 12, []),
        ([DIESEL, DIESEL, STEEL, STEEL, POWER, POWER], []),
        ([["Concrete", load, "m3"] for load in (7, 7, 7, 5) * 2], []),
        ([[*row, month] for month in ("March", "April") for row in (DIESEL, STEEL, POWER)], []),
    ],
)
def test_a_block_pasted_twice_is_questioned_and_equal_deliveries_are_not(rows, cells):
    inputs = used(*rows, header=[*USED, "Invoice"])
    assert [each.cell for each in inputs.findings if each.code == "possible-double-count"] == [
        f"Quantities!{cell}" for cell in cells
    ]


def test_a_newer_column_is_the_users_own_in_an_older_format():
    def burnt(version, heading):
        grids = {
            "Project": grid("Project", PROJECT),
            "Vegetation": grid("Vegetation", [["Item", "Quantity", heading], ["C", 5, 40]]),
        }
        return parse_inputs(InputGrids(grids, format=version))

    for heading in ("Burnt", "Burned"):
        old = burnt(1, heading)
        assert (entries(old, "Vegetation"), found(old)) == (
            [{"Item": "C", "Quantity": 5}],
            ["note own-column Vegetation!C1"],
        )
        assert not any("Burnt" in each.message for each in old.findings if each.code == "missing-column")
    assert entries(burnt(2, "Burnt"), "Vegetation")[0]["Burnt"] == 40
    assert "error unknown-column Vegetation!C1" in found(burnt(2, "Burn"))
    assert any("Burnt" in each.message for each in burnt(2, "Cost").findings if each.code == "missing-column")


@pytest.mark.parametrize(
    ("quantity", "unit", "read_in"),
    [
        ("Quantity", "Unit (L)", "L"),
        ("Quantity (litres of diesel)", "Unit", "litres"),
        ("Quantity (m, m² or t)", "Unit", None),
        ("Quantity (no wastage)", "Unit (kL or t)", None),
    ],
)
def test_a_heading_gives_a_unit_only_if_it_names_just_one(quantity, unit, read_in):
    inputs = used(["Diesel", 5, None], header=["Item", quantity, unit, "Stage"])
    assert (entries(inputs, "Quantities")[0].get("Unit"), found(inputs)) == (read_in, [])


@pytest.mark.parametrize(
    ("row", "findings"),
    [
        (["Road length", 7_500, "m"], ["error changed-unit Project!C3"]),
        (["Road length", 7.5, "kilometres"], []),
        (["Project value", 120, "$m"], []),
        (["Grid factor (kg/kWh)", 0.7], []),
        (["Grid factor (t CO2e/kWh)", 0.0007], ["error changed-unit Project!A3"]),
        (["Haul distance (round trip)", 80, "km"], ["warning unit-assumed Project!A3"]),
    ],
)
def test_the_words_around_a_forms_number(row, findings):
    assert found(read("Project", [*PROJECT, row])) == findings


@pytest.mark.parametrize(("unit", "findings"), [("L/m³", ["error changed-unit Layers!D1"]), ("litres/tonne", [])])
def test_a_rate_in_a_heading(unit, findings):
    assert found(read("Layers", [["Item", "Area", "Thickness", f"Plant fuel ({unit})"], ["Sand", 1, 1, 2]])) == findings
