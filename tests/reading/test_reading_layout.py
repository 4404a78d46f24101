"""Sheets that have been rearranged: the same entries come out, or a finding says why not."""

import pytest
from reading_samples import PROJECT, WORKS, entries, errors, found, read

from carbongauge.model import col
from carbongauge.model.grid import CellRange, RawCell

FILL, SPOIL = {"Item": "Cut to fill", "Quantity": 900}, {"Item": "Cut to spoil", "Quantity": 50}
TWO_ROWS = [WORKS, ["Cut to fill", 900], ["Cut to spoil", 50]]


def test_titles_moved_columns_and_empty_rows_change_nothing():
    rows = [
        ["Item"],
        [None, "2025 estimate", None, None, "Job 4711"],
        [],
        [None, "QTY", "Cost", "unit", " ITEM "],
        [None, 900, 7, None, "Cut to fill"],
    ]
    inputs = read("Works", [*rows, *[[]] * 500, [None, 50, None, None, "Cut to spoil"]])
    assert entries(inputs) == [FILL, SPOIL]
    assert [str(row.cell(col.QUANTITY)) for row in inputs.tables["Works"]] == ["Works!B5", "Works!B506"]
    assert found(inputs) == ["note own-column Works!C4"]


def test_a_listed_item_needs_no_quantity_but_a_spare_row_is_queried():
    rows = [["Group", *WORKS], ["Earthworks", "Cut to fill"], [None, "Cut to spoil"], ["Earthworks", "Fill", None, 900]]
    assert found(read("Works", rows)) == ["warning no-quantity Works!C3", "warning no-quantity Works!C4"]


def test_rows_that_are_half_filled():
    assert found(read("Works", [WORKS, [None, 900]])) == ["error missing-entry Works!A2"]
    assert found(read("Layers", [["Item", "Area", "Thickness"], ["Sand", 5]])) == ["error missing-entry Layers!C2"]
    own = read("Own factors", [["Item", "Unit", "Scope 1", "Source"], ["Glass", "t", None, "EPD"]])
    assert found(own) == ["error no-quantity 'Own factors'!C2"]


@pytest.mark.parametrize(
    "total",
    [
        ["Total", 950],
        ["SUB-TOTAL:", RawCell(None, "SUM(B2:B3)")],
        ["Total earthworks", RawCell(950.0, "B2+B3")],
        [None, RawCell(950.0, "SUBTOTAL(9,$B$2:$B$3)")],
        [None, 950, "Total"],
    ],
)
def test_a_total_row_is_skipped_with_a_note(total):
    inputs = read("Works", [*TWO_ROWS, total])
    assert (entries(inputs), found(inputs)) == ([FILL, SPOIL], ["note total-row Works!B4"])


def test_a_sum_is_not_always_a_total():
    assert list(errors(read("Works", [WORKS, [None, RawCell(9.0, "SUM(Takeoff!B2:B9)")]]))) == ["Works!A2"]
    assert entries(read("Works", [WORKS, ["Cut to fill", RawCell(900.0, "SUM(Takeoff!B2:B9)")]])) == [FILL]
    assert len(entries(read("Works", [WORKS, ["Total brand diesel", RawCell(900.0, "30*30")]]))) == 1
    doubled = read("Works", [*TWO_ROWS, ["Cut to fill", RawCell(950.0, "SUM(B2:B3)")]])
    assert found(doubled) == ["warning possible-double-count Works!B4"]


def test_a_merged_name_fills_down_and_a_merged_quantity_is_refused():
    inputs = read("Works", [WORKS, ["Cut to fill", 900], [None, 900]], merged=[CellRange(2, 1, 3, 1)])
    assert (entries(inputs), found(inputs)) == ([FILL, FILL], [])
    inputs = read("Works", [WORKS, ["Cut to fill", 900], ["Cut to spoil"]], merged=[CellRange(2, 2, 3, 2)])
    assert found(inputs) == ["error merged-quantity Works!B2"]


def test_a_merged_subheading_is_not_an_entry():
    inputs = read("Quantities", [["Item", "Quantity", "Stage"], ["Northern section"]], merged=[CellRange(2, 1, 2, 3)])
    assert found(inputs) == []


def test_hidden_entries_count_with_one_warning_for_each_run():
    rows = [*TWO_ROWS, ["Cut to fill", 900], ["Cut to fill", 900], ["Import and place filling"]]
    inputs = read("Works", rows, hidden_rows={2, 3, 5, 6})
    assert len(entries(inputs)) == 4
    assert found(inputs) == ["warning hidden-input Works!B2", "warning hidden-input Works!B5"]
    assert found(read("Works", TWO_ROWS, hidden=True)) == ["warning hidden-input Works!B2"]
    assert found(read("Works", TWO_ROWS, hidden_columns={2, 3})) == ["warning hidden-input Works!B2"]
    assert found(read("Works", [WORKS], hidden=True)) == []
    assert found(read("Project", PROJECT, hidden_rows={2})) == ["warning hidden-input Project!B2"]


@pytest.mark.parametrize(
    ("rows", "finding"),
    [
        ([["Cut to fill", 900]], "error missing-header Works!A1"),
        ([["Item", "Amount", "Unit"], ["Cut to fill", 900]], "error missing-column Works!A1"),
        ([["Item", "Quantitiy", "Unit"], ["Cut to fill", 900]], "error unknown-column Works!B1"),
        ([[*WORKS, "Haul"], ["Cut to fill", 900, None, 20]], "error unknown-column Works!D1"),
        ([["Item", "Quantity", "Measure"], ["Cut to fill", 900, "L"]], "error missing-column Works!C1"),
        ([["Item", "Quantity"], ["Cut to fill", 900, "L"]], "error missing-column Works!C1"),
        ([[*WORKS, "Quantity"], ["Cut to fill", 900, None, 800]], "error doubled-column Works!D1"),
        ([[*WORKS, "Payload (kg)"], ["Cut to fill", 900, None, 800]], "error changed-unit Works!D1"),
        ([["Cut to spoil", 50], *TWO_ROWS], "error above-header Works!B1"),
        ([*[["Cut to spoil", 50]] * 80, *TWO_ROWS], "error above-header Works!B80"),
        ([*TWO_ROWS, ["Quantity", "Item"]], "error second-table Works!B4"),
        ([*TWO_ROWS, [None] * 4 + ["Item", "Quantity"]], "error second-table Works!E4"),
        ([*TWO_ROWS, [None] * 4 + ["Cut to fill", 900]], "warning outside-table Works!F4"),
    ],
)
def test_a_changed_table_never_loses_entries_quietly(rows, finding):
    assert finding in found(read("Works", rows))


def test_a_deleted_optional_column_is_a_warning():
    (finding,) = [finding for finding in read("Works", TWO_ROWS).findings if finding.cell == "Works!A1"]
    assert (finding.level, finding.code) == ("warning", "missing-column")
    assert "Haul distance" in finding.message


def test_a_repeated_header_and_an_empty_twin_column_are_harmless():
    inputs = read("Works", [*TWO_ROWS, WORKS, ["Cut to fill", 900]])
    assert (entries(inputs), found(inputs)) == ([FILL, SPOIL, FILL], [])
    inputs = read("Works", [[*WORKS, "Quantity"], ["Cut to fill", None, None, 900]])
    assert (entries(inputs), found(inputs)) == ([FILL], [])


def test_warnings_are_capped_and_errors_are_not():
    inputs = read("Quantities", [["Item", "Quantity", "Stage"], *[["Diesel"], ["Diesel", "TBC", "Design"]] * 1_000])
    warnings = [finding for finding in inputs.findings if finding.code == "no-quantity"]
    assert (len(warnings), len(errors(inputs))) == (25, 1_000)
    assert "975 more" in warnings[-1].message


def test_a_form_is_read_by_its_labels():
    rows = [[None, "Project name", "Region"], [None, "FACTOR SET:", None, "tagg-2013"], [None, "Region", "vic"]]
    project = read("Project", [*rows, [None, "Contract (no.)", 17]], merged=[CellRange(2, 2, 2, 3)]).project
    assert [project.values.get(name) for name in ("Project name", "Factor set", "Region")] == [
        "Region",
        "tagg-2013",
        "VIC",
    ]
    assert (project.values.get("Assessment period"), str(project.cells["Factor set"])) == (50, "Project!D2")
    assert project.others == {"contract": (("Project", 4, 3), "17")}


@pytest.mark.parametrize(
    ("rows", "finding"),
    [
        ([*PROJECT, ["Region", "VIC"]], "error doubled-label Project!B3"),
        ([*PROJECT, ["Assesment period", 40]], "error unknown-label Project!A3"),
        ([*PROJECT, ["Haul distance"], ["Haul distnace", 40]], "error unknown-label Project!A4"),
        ([*PROJECT, ["Road length (m)", 7_500]], "error changed-unit Project!A3"),
        ([["Region"], PROJECT[1]], "error missing-entry Project!B1"),
        ([*PROJECT, ["Haul distance", None, 40]], "warning outside-table Project!C3"),
        (PROJECT[1:], "error missing-label Project!A1"),
    ],
)
def test_a_changed_form_never_loses_entries_quietly(rows, finding):
    assert found(read("Project", rows)) == [finding]
