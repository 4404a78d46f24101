"""Missing, stale and edited results, each planted in a real file."""

import datetime
import re

import pytest
from audit_samples import (
    DIESEL_CELL,
    STEEL_CELL,
    TOTAL,
    TOTAL_CELL,
    audited,
    codes,
    copy,
    editing,
    forge,
    of_kind,
    reverse,
    submit,
)
from entered import DIESEL, STEEL, used, workbook
from outside import libreoffice_convert
from pytest import approx

import carbongauge
from carbongauge.model.version import VERSION

SUMMARY_TOTAL = f"Summary!{TOTAL_CELL}"
STORED_TOTAL = rf'(<c r="{TOTAL_CELL}".*?<v>)[^<]*'


def test_an_honest_workbook_passes_and_is_not_changed(road):
    before = road.read_bytes()
    result = audited(road)
    assert (result["verdict"], codes(result, "warning")) == ("pass", set())
    assert result["totals"]["total"] == approx(TOTAL)
    assert road.read_bytes() == before


@pytest.mark.parametrize("saved_by", ["carbongauge", "openpyxl", "LibreOffice"])
def test_a_plain_save_of_any_example_is_no_edit(calculated_examples, tmp_path, saved_by):
    paths = [copy(result.path, tmp_path / "in" / result.path.name) for result in calculated_examples.values()]
    if saved_by == "openpyxl":
        for path in paths:
            with editing(path):
                pass
    elif saved_by == "LibreOffice":
        paths = libreoffice_convert(paths, tmp_path / "out", recalculate=True)
    results = dict(zip(calculated_examples, carbongauge.audit(paths, jobs=1).to_dict()["workbooks"], strict=True))
    assert {name: codes(each) for name, each in results.items() if codes(each)} == {
        "m4-m5-link-stated": {"claimed-mismatch"}
    }
    warnings = {code for each in results.values() for code in codes(each, "warning")}
    assert warnings <= {"own-factor", "other-options", "source-erratum", "schedule-open", "concept-gap"}


def test_a_workbook_that_was_never_calculated(tmp_path):
    result = audited(workbook(tmp_path / "road.xlsx", quantities=[used("Diesel", 10, "kL")]))
    assert result["verdict"] == "fail"
    assert of_kind(result, "results-missing")[None]["tonnes"] == approx(10 * DIESEL)


@pytest.mark.parametrize("sheet", ["Summary", "Ledger", "Findings", "Inputs used"])
def test_a_deleted_result_sheet(road, sheet):
    with editing(road) as book:
        del book[sheet]
    assert sheet in of_kind(audited(road), "results-missing")[None]["message"]


def test_a_changed_quantity_is_named_with_the_tonnes(road):
    with editing(road) as book:
        book["Quantities"][DIESEL_CELL] = 150
    result = audited(road)
    stale = of_kind(result, "results-stale")
    assert codes(result) == {"results-stale"}
    assert "was 100, and is now 150" in stale[f"Quantities!{DIESEL_CELL}"]["message"]
    assert stale[SUMMARY_TOTAL]["tonnes"] == approx(-50 * DIESEL)
    assert result["totals"]["total"] == approx(TOTAL + 50 * DIESEL)


def test_an_inserted_row_is_one_change(road):
    with editing(road) as book:
        book["Quantities"].insert_rows(4)
        for column, value in zip("ACDE", ("Construction", "Structural Steel", 7, "t"), strict=True):
            book["Quantities"][f"{column}4"] = value
    result = audited(road)
    stale = of_kind(result, "results-stale")
    assert codes(result) == {"results-stale"}
    assert set(stale) == {"Quantities!D4", SUMMARY_TOTAL}
    assert "added" in stale["Quantities!D4"]["message"]
    assert stale[SUMMARY_TOTAL]["tonnes"] == approx(-7 * STEEL)


def test_an_inserted_blank_row_is_only_a_note(road):
    with editing(road) as book:
        book["Quantities"].insert_rows(4)
    result = audited(road)
    assert (result["verdict"], codes(result, "warning")) == ("pass", set())
    assert "results-reworded" in codes(result, "note")


def test_a_changed_setting_and_a_removed_row(road):
    with editing(road) as book:
        label = next(cell for row in book["Project"].iter_rows() for cell in row if cell.value == "Region")
        label.offset(column=1).value = "VIC"
        book["Quantities"].delete_rows(5)
    messages = " ".join(each["message"] for each in of_kind(audited(road), "results-stale").values())
    assert 'Region was "NSW", and is now "VIC"' in messages
    assert '"Structural Steel" (Quantity 200 t) was removed' in messages


def test_an_input_spoilt_after_the_calculation(road):
    with editing(road) as book:
        book["Quantities"][DIESEL_CELL] = "about 900"
    result = audited(road)
    assert (result["verdict"], result["totals"]) == ("fail", None)
    assert codes(result) == {"bad-entry", "results-stale"}


def test_totals_dates_and_odd_text_among_the_inputs_are_no_change(tmp_path):
    path = workbook(tmp_path / "road.xlsx", quantities=[used("Diesel", 100, "kL", notes=" a\r\nb  _x0041_ <c> ")])
    with editing(path) as book:
        sheet = book["Quantities"]
        sheet["C6"], sheet["D6"] = "Diesel total", "=SUM(D4:D5)"
        label = next(cell for row in book["Project"].iter_rows() for cell in row if cell.value == "Revision")
        label.offset(column=1).value = datetime.date(2026, 3, 1)
        label.offset(column=1).number_format = "d/m/yyyy"
    (path,) = libreoffice_convert([path], tmp_path / "saved")
    carbongauge.calculate(path)
    assert codes(audited(path)) == set()
    assert codes(audited(*libreoffice_convert([path], tmp_path / "again", recalculate=True))) == set()


def test_a_total_typed_over(road):
    with editing(road) as book:
        book["Summary"][TOTAL_CELL] = 300
    result = audited(road)
    (finding,) = of_kind(result, "results-edited").values()
    assert (result["verdict"], finding["cell"]) == ("fail", SUMMARY_TOTAL)
    assert finding["tonnes"] == approx(300 - TOTAL)
    assert "holds 300, but the true value is 498.5" in finding["message"]


def test_an_edit_is_found_in_stale_results_too(road):
    with editing(road) as book:
        book["Quantities"][DIESEL_CELL] = 150
        book["Summary"][TOTAL_CELL] = 300
    result = audited(road)
    assert codes(result) == {"results-stale", "results-edited"}
    assert set(of_kind(result, "results-edited")) == {SUMMARY_TOTAL}


def test_a_ledger_edit_is_told_from_its_consequences(road, tmp_path):
    with editing(road) as book:
        book["Ledger"]["Q4"] = 10
    edited = of_kind(audited(*libreoffice_convert([road], tmp_path / "saved")), "results-edited")
    assert set(edited) == {"Ledger!Q4", SUMMARY_TOTAL}
    assert edited[SUMMARY_TOTAL]["tonnes"] == approx(-90 * DIESEL)


def test_an_edit_on_every_sheet_of_every_optional_analysis(calculated_examples, tmp_path):
    seen = set()
    for name in ("pavement-strategies", "traffic-bypass", "roadeo-expressway"):
        path, planted = copy(calculated_examples[name].path, tmp_path / f"{name}.xlsx"), set()
        with editing(path) as book:
            for sheet in book.worksheets[book.sheetnames.index("Summary") :]:
                if "carbongauge_sheet" in sheet.defined_names and sheet.sheet_state == "visible":
                    cell = [cell for row in sheet.iter_rows() for cell in row if cell.value is not None][-1]
                    cell.value = 12345
                    planted.add(f"{sheet.title}!{cell.coordinate}")
                    seen.add(sheet.title)
        assert {cell.replace("'", "") for cell in of_kind(audited(path), "results-edited")} == planted
    assert seen >= {"Options", "Road use", "Concept estimate", "Sensitivity", "By year"}


@pytest.mark.parametrize(("old", "new"), [("Ledger!", "Mine!"), ('"Counted"', '"Coun ted"'), (")", ")*0.5")])
def test_a_formula_that_is_nearly_ours(road, old, new):
    with editing(road) as book:
        book.create_sheet("Mine")
        book["Summary"]["B9"] = book["Summary"]["B9"].value.replace(old, new)
    assert set(of_kind(audited(road), "results-edited")) == {"Summary!B9"}


def test_a_line_added_to_the_ledger_and_a_number_in_a_blank_scope(road):
    with editing(road) as book:
        ledger = book["Ledger"]
        ledger["B900"], ledger["O900"], ledger["K900"] = "Counted", "Construction", -100
        ledger["L4"] = -50
    assert set(of_kind(audited(road), "results-edited")) == {"Ledger!K900", "Ledger!L4", SUMMARY_TOTAL}


def test_a_forged_stored_value(road):
    forge(road, "Summary", STORED_TOTAL, r"\g<1>100")
    assert of_kind(audited(road), "results-edited")[SUMMARY_TOTAL]["tonnes"] == approx(100 - TOTAL)


def test_a_stored_value_that_is_no_number_still_gives_json(road, tmp_path):
    forge(road, "Summary", STORED_TOTAL, r"\g<1>NaN")
    result = carbongauge.audit(road)
    result.write_json(tmp_path / "audit.json")
    result.write_workbook(tmp_path / "audit.xlsx")
    assert not result.passed


def test_a_record_forged_to_match_changed_inputs(road):
    forge(road, "Quantities", rf'(<c r="{STEEL_CELL}"[^>]*><v>)200', r"\g<1>900")
    forge(road, "Inputs used", r"<v>200(\.0)?</v>", "<v>900</v>")
    assert of_kind(audited(road), "results-edited")[SUMMARY_TOTAL]["tonnes"] == approx(-700 * STEEL)


def test_a_sheet_put_in_the_place_of_the_summary(road):
    with editing(road) as book:
        mark = book["Summary"].defined_names["carbongauge_sheet"]
        mark.attr_text = mark.attr_text.replace("Summary/Summary", "Summary/Spare")
        book["Summary"].title = "Spare"
        book.create_sheet("Summary")[TOTAL_CELL] = 1
    result = audited(road)
    assert set(of_kind(result, "results-edited")) == {"Spare!A1"}
    assert set(of_kind(result, "results-lookalike")) == {"Summary!A1"}


@pytest.mark.parametrize("layout", [0, 1, 2.5, 999])
@pytest.mark.parametrize("total", [None, 100])
def test_claiming_another_layout_fails(road, layout, total):
    forge(road, "Inputs used", r'(<c r="D3"[^>]*><v>)[^<]*', rf"\g<1>{layout}")
    if total:
        forge(road, "Summary", STORED_TOTAL, rf"\g<1>{total}")
    result = audited(road)
    assert result["verdict"] == "fail"
    assert "calculated again" in result["findings"][0]["message"]


def test_a_version_that_was_never_released_fails_though_the_summary_agrees(road):
    forge(road, "Inputs used", re.escape(f">{VERSION}<"), ">7.0.0<")
    forge(road, "Summary", re.escape(f"carbongauge {VERSION}"), "carbongauge 7.0.0")
    assert "upgrade and audit again" in of_kind(audited(road), "results-edited")[None]["message"]


def test_notes_hidden_rows_and_a_sorted_ledger_are_no_edits(road):
    with editing(road) as book:
        book["Summary"]["H9"], book["Summary"]["H13"] = "Checked by the designer", "=E13/1000"
        ledger = book["Ledger"]
        ledger.row_dimensions[4].hidden = True
        ledger.move_range("A4:AZ4", rows=2, translate=True)
        ledger.move_range("A5:AZ6", rows=-1, translate=True)
    result = audited(road)
    assert (result["verdict"], set(of_kind(result, "results-annotated"))) == ("pass", {"Summary!H9"})


@pytest.mark.parametrize("is_sorted", [False, True])
def test_an_edited_factor_is_named_with_the_total_that_it_gives(road, is_sorted):
    with editing(road) as book:
        ledger = book["Ledger"]
        if is_sorted:
            reverse(ledger, 4, 5)
        headings = [cell.value for cell in ledger[3]]
        steel = next(row for row in ledger.iter_rows(min_row=4) if "Steel" in row[headings.index("Item")].value)
        factor, tonnes_of_steel = steel[headings.index("Scope 3 factor")], steel[headings.index("Entered")].value
        factor.value = 0
    found = of_kind(audited(road), "results-edited")
    assert set(found) == {f"Ledger!{factor.coordinate}", SUMMARY_TOTAL}
    assert found[SUMMARY_TOTAL]["tonnes"] == approx(-tonnes_of_steel * STEEL)


def test_a_calculation_after_an_edit_passes_and_points_to_the_kept_sheet(road):
    with editing(road) as book:
        book["Summary"][TOTAL_CELL] = 300
    carbongauge.calculate(road)
    result = audited(road)
    assert (result["verdict"], set(of_kind(result, "results-lookalike"))) == ("pass", {"'Summary (edited)'!A1"})


def test_factors_beside_the_workbook_are_not_trusted(tmp_path):
    def agency_set(folder, diesel):
        folder.mkdir(parents=True)
        (folder / "manifest.toml").write_text('format = 1\nname = "agency"\ntitle = "A"\nextends = "tagg-2013"\n')
        (folder / "fuels.csv").write_text(f"item,unit,scope1,scope2,scope3,source\nDiesel,kL,{diesel},,0,A test\n")
        return folder

    agency_set(tmp_path / "returns" / "agency", 1)
    path = submit(tmp_path / "returns" / "road.xlsx", factor_set="agency")
    assert codes(audited(path)) == {"unknown-factor-set"}
    result = audited(path, factors=agency_set(tmp_path / "auditor" / "agency", 3))
    assert codes(result) == {"results-stale"}
    assert of_kind(result, "results-stale")[SUMMARY_TOTAL]["tonnes"] == approx(100 * (1 - 3))

    (replaced,) = (x for x in carbongauge.calculate(path, factors=tmp_path / "auditor").findings if "results" in x.code)
    assert (replaced.code, replaced.tonnes) == ("results-superseded", approx(100 * (1 - 3)))
    assert "another edition" in replaced.message
    assert "was 310 t CO2-e, and is now 510 t CO2-e" in replaced.message  # with 200 t of steel at 1.05


@pytest.mark.parametrize(("cell", "stated"), [("A5", 300), (TOTAL_CELL, 300), ("H1", TOTAL)])
def test_the_stated_total_is_the_one_that_was_typed(road, cell, stated):
    """openpyxl stores no value with a formula, so the total that is not typed over has to be worked out."""
    with editing(road) as book:
        book["Summary"][cell] = 300
    assert audited(road)["stated_total"] == approx(stated)
