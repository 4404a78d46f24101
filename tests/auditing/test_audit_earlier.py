"""Results that release 1.0 wrote. Never calculate the files of release-1.0/ in place.

sound.xlsx has every result sheet, and no rule moves its total. corrected.xlsx has a row for each of most rules.
options.xlsx has 100 kL of diesel for the option "All", which was an option of its own, and 200 t of steel for A.
"""

import re
import subprocess
import sys
from pathlib import Path

import pytest
from audit_samples import (
    TOTAL_CELL,
    audited,
    codes,
    copy,
    edited_cells,
    editing,
    find,
    forge,
    forge_digests,
    of_kind,
    reverse,
    sort_lists,
)
from entered import DIESEL, STEEL
from outside import libreoffice_convert
from pytest import approx

import carbongauge
from carbongauge.model.version import RESULTS_FORMAT, VERSION

HERE = Path(__file__).parent
SUMMARY_TOTAL = f"Summary!{TOTAL_CELL}"
HONEST = {"sound": set(), "corrected": {"results-superseded"}, "options": {"results-superseded"}}


@pytest.fixture
def old(tmp_path):
    return lambda name: copy(HERE / "release-1.0" / f"{name}.xlsx", tmp_path / "returns" / f"{name}.xlsx")


def about_results(result):
    return {
        each["code"] for each in result["findings"] if each["code"].startswith("results-") and each["level"] != "note"
    }


def line(book, item, heading):
    ledger = book["Ledger"]
    columns = {cell.value: cell.column for cell in ledger[3]}
    return next(row for row in ledger.iter_rows() if row[columns["Item"] - 1].value == item)[columns[heading] - 1]


@pytest.mark.parametrize("saved_by", ["carbongauge", "openpyxl", "LibreOffice", "sorting"])
def test_an_honest_file_is_not_accused(old, tmp_path, saved_by):
    paths = [old(name) for name in HONEST]
    for path in paths if saved_by in ("openpyxl", "sorting") else ():
        with editing(path) as book:
            if saved_by == "sorting":
                sort_lists(book)
    if saved_by == "LibreOffice":
        paths = libreoffice_convert(paths, tmp_path / "out", recalculate=True)
    assert [about_results(audited(path)) for path in paths] == list(HONEST.values())


def test_notes_and_sorted_findings_are_no_edits(old):
    with editing(path := old("sound")) as book:
        book["Summary"]["H9"], book["Summary"]["H13"], book["Summary"]["A70"] = "Checked", "=E13/1000", "Signed"
        reverse(book["Findings"], 4, book["Findings"].max_row)
    result = audited(path)
    assert (result["verdict"], set(of_kind(result, "results-annotated"))) == ("pass", {"Summary!H9", "Findings!A1"})


def test_a_superseded_total_gives_both_totals_and_points_to_the_rules(old):
    (finding,) = of_kind(audited(old("options")), "results-superseded").values()
    assert (finding["cell"], finding["tonnes"]) == (SUMMARY_TOTAL, approx(-200 * STEEL))
    assert approx((288.5, 498.5)) == (100 * DIESEL, 100 * DIESEL + 200 * STEEL)
    assert re.search(r"gave 28[89] t CO2-e, .* now give 49[89] t CO2-e.*Upgrading", finding["message"])


def test_a_unit_that_only_a_format_shows(old):
    with editing(path := old("sound")) as book:
        book["Quantities"]["D4"].number_format, book["Quantities"]["E4"] = '0" L"', None
        kept = next(row for row in book["Inputs used"].iter_rows() if row[2].value == "Diesel")
        kept[4].value = None  # so the row was 100, in the usual kL
    result = audited(path)
    finding = of_kind(result, "results-superseded")[SUMMARY_TOTAL]
    assert (codes(result), finding["tonnes"]) == ({"results-superseded"}, approx((100 - 0.1) * DIESEL))


@pytest.mark.parametrize(("name", "said"), [("options", 1), ("sound", 0)])
def test_calculate_says_so_once(old, name, said):
    path = old(name)
    first, second = ([x for x in carbongauge.calculate(path).findings if "superseded" in x.code] for _ in range(2))
    assert ([(x.level, x.tonnes) for x in first], second) == ([("warning", approx(-200 * STEEL))] * said, [])
    assert audited(path)["verdict"] == "pass"


def test_a_changed_input_is_told_from_a_changed_rule(old):
    with editing(path := old("options")) as book:
        book["Quantities"]["D4"] = 150
    result = audited(path)
    assert codes(result) == {"results-stale", "results-superseded"}
    assert of_kind(result, "results-stale")[SUMMARY_TOTAL]["tonnes"] == approx(-50 * DIESEL - 200 * STEEL)
    (said,) = (each for each in carbongauge.calculate(path).findings if each.code == "results-superseded")
    assert said.tonnes == approx(-200 * STEEL)


FIGURES = {
    "Summary": ("Bitumen", 5),
    "By scope": ("Construction", 2),
    "Modules": ("Structural layers", 5),
    "Options": ("Range", 3),
    "By year": ("2029", 3),
    "Sensitivity": ("High", 2),
    "Road use": ("With project", 2),
    "Concept estimate": ("Total", 3),
    "Materiality": ("Road use", 6),
    "Factors used": ("Structural Steel", 5),
}


@pytest.mark.parametrize("value", [1234.5, None])
def test_a_figure_typed_over_or_cleared_on_each_sheet(old, value):
    with editing(path := old("sound")) as book:
        cells = {name: find(book[name], *place) for name, place in FIGURES.items()}
        cells["Ledger"] = line(book, "Structural Steel", "Scope 3 factor")
        for cell in cells.values():
            cell.value = value
    found = edited_cells(path)
    assert {cell.partition("!")[0] for cell in found} == set(cells)
    assert f"Ledger!{cells['Ledger'].coordinate}" in found


@pytest.mark.parametrize(
    "formula",
    ["=100", "=SUM(B13:D13)*0.9", "=SUM(B13:C13)", "=SUM(Mine!B13:D13)", "=E13", "=A5", "=ROUND(B13+C13+D13,-3)"],
)
def test_a_formula_that_gives_another_total(old, formula):
    with editing(path := old("sound")) as book:
        book["Summary"][TOTAL_CELL] = formula
    assert codes(audited(path)) == {"results-edited"}
    forge_digests(path)
    assert codes(audited(path)) == {"results-superseded"}


def test_a_forged_stored_value(old):
    forge(path := old("sound"), "Summary", rf'(<c r="{TOTAL_CELL}".*?<v>)[^<]*', r"\g<1>100")
    result = audited(path)
    found = of_kind(result, "results-edited")
    assert set(found) == {SUMMARY_TOTAL}
    assert found[SUMMARY_TOTAL]["tonnes"] == approx(100 - result["totals"]["total"])


@pytest.mark.parametrize("name", ["sound", "corrected"])
@pytest.mark.parametrize("fault", ["status", "deleted", "added", "blank scope", "above", "relabelled"])
def test_an_edit_that_no_rule_explains(old, name, fault):
    with editing(path := old(name)) as book:
        ledger, item = book["Ledger"], "Sand" if name == "corrected" else "Structural Steel"
        counted = (cell.row for cell in ledger["B"] if cell.value == "Counted")
        row = max(row for row in counted if ledger.cell(row, 12).value == item)
        if fault == "status":
            ledger.cell(row, 2).value = "Excluded"
        elif fault == "deleted":
            for cell in ledger[row]:
                cell.value = None
        elif fault == "added":
            ledger["B900"], ledger["C900"], ledger["P900"] = "Counted", "Construction", -100
        elif fault == "above":
            ledger["B1"], ledger["C1"], ledger["P1"] = "Counted", "Construction", -100
        elif fault == "blank scope":
            ledger.cell(row, 17).value = -50
        else:
            book["Summary"]["A13"], book["Summary"][TOTAL_CELL] = "Total.", 100
    assert "results-edited" in codes(audited(path))
    forge_digests(path)
    assert codes(audited(path)) & {"results-edited", "results-superseded"}


def test_a_line_that_a_rule_touches_must_agree_with_the_other_sheets(old):
    with editing(path := old("corrected")) as book:
        line(book, "Construction and Demolition Waste", "Entered").value = 1
    assert "results-edited" in codes(audited(path))


@pytest.mark.parametrize("item", ["Unleaded Petrol", "Structural Steel"])
def test_an_edit_is_not_put_down_to_a_rule_that_moves_no_total(old, item):
    """Road use has another base, and the barriers' steel another name."""
    with editing(path := old("sound")) as book:
        cell = line(book, item, "Entered")
        cell.value = 1
    result = audited(path)
    assert codes(result) == {"results-edited"}
    assert f"Ledger!{cell.coordinate}" in of_kind(result, "results-edited")


@pytest.mark.parametrize(
    ("sheet", "label", "column"), [("Summary", "Per m²", 3), ("Summary", "Sound", 1), ("Reductions", "Saved", 2)]
)
def test_what_cannot_be_worked_out_again_is_held_to_its_mark(old, sheet, label, column):
    with editing(path := old("sound")) as book:
        find(book[sheet], label, column).value = 1 if column > 1 else "Another road"
        book[sheet]["K9"] = "A note lowers no check"
    assert {cell.partition("!")[0] for cell in edited_cells(path)} == {sheet}


def test_a_typed_headline_is_the_one_cell_that_is_named(old):
    with editing(path := old("sound")) as book:
        book["Summary"]["A5"] = 5200
    assert set(of_kind(audited(path), "results-edited")) == {"Summary!A5"}


def test_a_deleted_finding_and_a_deleted_sheet(old):
    with editing(path := old("options")) as book:
        book["Findings"].delete_rows(4)
        del book["By scope"]
    result = audited(path)
    assert (set(of_kind(result, "results-edited")), "results-missing" in codes(result)) == ({"Findings!A1"}, True)


@pytest.mark.parametrize(("version", "layout"), [(VERSION, RESULTS_FORMAT), ("1.0.0", 999), ("0.9.0", 1)])
def test_an_earlier_file_that_claims_to_be_another(old, version, layout):
    with editing(path := old("sound")) as book:
        book["Inputs used"]["C3"], book["Inputs used"]["D3"] = version, layout
    assert "results-edited" in codes(audited(path))


def test_todays_results_that_claim_to_be_of_release_1_0(old):
    carbongauge.calculate(path := old("sound"))
    with editing(path) as book:
        book["Inputs used"]["C3"], book["Inputs used"]["D3"] = "1.0.0", 1
        find(book["Inputs used"], "places", 1).value = "nothing"
    assert "did not write them" in of_kind(audited(path), "results-edited")[None]["message"]


def test_a_figure_that_a_rule_moves_is_a_note_if_no_total_moves(old):
    """Release 1.0 took the first scenario for the base, and so reported the other one as road use."""
    result = audited(old("sound"))
    note = of_kind(result, "figure-superseded")["Summary!E40"]
    assert (result["verdict"], note["level"]) == ("pass", "note")
    with_project, without_project = (
        float(x.replace(",", "")) for x in re.findall(r"[\d,]+\.\d\d\b", note["message"])[::-1]
    )
    assert with_project / without_project == approx(
        0.9, abs=1e-4
    )  # the file's traffic is a tenth less with the project


def test_the_frozen_reader_knows_nothing_of_the_calculation():
    code = "import sys, carbongauge.auditing.by_figures.release_1; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not [name for name in loaded if name.startswith(("carbongauge.methods", "carbongauge.analysis"))]
