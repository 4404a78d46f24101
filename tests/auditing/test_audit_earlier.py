"""Results that release 1.0 wrote. Never calculate the files of release-1.0/ in place.

sound.xlsx has every result sheet, and no rule moves its total. corrected.xlsx has a row for each of most rules.
options.xlsx has 100 kL of diesel for the option "All", which was an option of its own, and 200 t of steel for A.
"""

import re
from pathlib import Path

import pytest
from audit_samples import TOTAL_CELL, audited, codes, copy, editing, forge, of_kind
from entered import DIESEL, STEEL
from outside import libreoffice_convert
from pytest import approx

import carbongauge
from carbongauge.auditing.earlier import check
from carbongauge.auditing.earlier.evaluate import evaluate
from carbongauge.auditing.earlier.releases import RELEASES
from carbongauge.model.version import RESULTS_LAYOUT, VERSION

HERE = Path(__file__).parent
RULES = RELEASES[0].rules
SUMMARY_TOTAL = f"Summary!{TOTAL_CELL}"
HONEST = {"sound": set(), "corrected": {"results-superseded"}, "options": {"results-superseded"}}


@pytest.fixture
def old(tmp_path):
    return lambda name: copy(HERE / "release-1.0" / f"{name}.xlsx", tmp_path / "returns" / f"{name}.xlsx")


@pytest.fixture
def marks_forged(monkeypatch):
    """As if each sheet's digest had been forged to match, so that only the figures can show an edit."""
    monkeypatch.setattr(check, "against_mark", lambda checked, mark: ())


def about_results(result):
    return {each["code"] for each in result["findings"] if each["code"].startswith("results-")}


def find(sheet, label, column):
    return next(row for row in sheet.iter_rows() if str(row[0].value).startswith(label))[column - 1]


def line(book, item, heading):
    ledger = book["Ledger"]
    columns = {cell.value: cell.column for cell in ledger[3]}
    return next(row for row in ledger.iter_rows() if row[columns["Item"] - 1].value == item)[columns[heading] - 1]


def edited(path):
    return {str(cell).replace("'", "") for cell in of_kind(audited(path), "results-edited")}


def reverse(sheet, first, last):
    for row in range(first, last + 1):
        sheet.move_range(f"A{row}:AZ{row}", rows=1000 + first + last - 2 * row, translate=True)
    sheet.move_range(f"A{1000 + first}:AZ{1000 + last}", rows=-1000, translate=True)


@pytest.mark.parametrize("saved_by", ["carbongauge", "openpyxl", "LibreOffice", "sorting"])
def test_an_honest_file_is_not_accused(old, tmp_path, saved_by):
    paths = [old(name) for name in HONEST]
    for path in paths if saved_by in ("openpyxl", "sorting") else ():
        with editing(path) as book:
            for name in ("Ledger", "Factors used") if saved_by == "sorting" else ():
                reverse(book[name], 4, int(re.search(r"\d+$", book[name].auto_filter.ref)[0]))
    if saved_by == "LibreOffice":
        paths = libreoffice_convert(paths, tmp_path / "out", recalculate=True)
    assert [about_results(audited(path)) for path in paths] == list(HONEST.values())


def test_notes_and_sorted_findings_are_no_edits(old):
    with editing(path := old("sound")) as book:
        book["Summary"]["H9"], book["Summary"]["H13"], book["Summary"]["A70"] = "Checked", "=E13/1000", "Signed"
        reverse(book["Findings"], 4, book["Findings"].max_row)
    result = audited(path)
    assert (result["verdict"], set(of_kind(result, "results-annotated"))) == ("pass", {"Summary!H9", "Findings!A1"})


def test_a_superseded_total_gives_the_rule_and_both_totals(old):
    (finding,) = of_kind(audited(old("options")), "results-superseded").values()
    assert (finding["cell"], finding["tonnes"]) == (SUMMARY_TOTAL, approx(-200 * STEEL))
    assert approx((288.5, 498.5)) == (100 * DIESEL, 100 * DIESEL + 200 * STEEL)
    assert re.search(r'gave 28[89] t CO2-e, .* now give 49[89] t CO2-e.*: "An Option cell [^"]*"\.', finding["message"])


def test_each_rule_that_moves_a_total_is_named(old):
    message = of_kind(audited(old("corrected")), "results-superseded")[SUMMARY_TOTAL]["message"]
    unnamed = [rule.words.split()[1] for rule in RULES if rule.of_total and rule.words not in message]
    assert unnamed == ["Option", "cell"]


def test_a_unit_that_only_a_format_shows(old):
    with editing(path := old("sound")) as book:
        book["Quantities"]["D4"].number_format, book["Quantities"]["E4"] = '0" L"', None
        kept = next(row for row in book["Inputs used"].iter_rows() if row[2].value == "Diesel")
        kept[4].value = None  # so the row was 100, in the usual kL
    result = audited(path)
    finding = of_kind(result, "results-superseded")[SUMMARY_TOTAL]
    assert (codes(result), finding["tonnes"]) == ({"results-superseded"}, approx((100 - 0.1) * DIESEL))
    assert "read as it shows" in finding["message"]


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
def test_a_figure_typed_over_or_cleared_on_each_sheet(old, marks_forged, value):
    with editing(path := old("sound")) as book:
        cells = {name: find(book[name], *place) for name, place in FIGURES.items()}
        cells["Ledger"] = line(book, "Structural Steel", "Scope 3 factor")
        for cell in cells.values():
            cell.value = value
    assert edited(path) == {f"{name}!{cell.coordinate}" for name, cell in cells.items()}


@pytest.mark.parametrize(
    "formula",
    ["=100", "=SUM(B13:D13)*0.9", "=SUM(B13:C13)", "=SUM(Mine!B13:D13)", "=E13", "=A5", "=ROUND(B13+C13+D13,-3)"],
)
def test_a_formula_that_gives_another_total(old, marks_forged, formula):
    with editing(path := old("sound")) as book:
        book["Summary"][TOTAL_CELL] = formula
    assert edited(path) in ({SUMMARY_TOTAL}, {"Summary!A5"})  # the headline reads the total


def test_a_formula_replaced_by_its_value_and_a_forged_stored_value(old, marks_forged):
    forge(path := old("sound"), "Summary", r'(<c r="B9"[^>]*>)<f>[^<]*</f>', r"\1")
    forge(path, "Summary", rf'(<c r="{TOTAL_CELL}".*?<v>)[^<]*', r"\g<1>100")
    result = audited(path)
    found = of_kind(result, "results-edited")
    assert set(found) == {"Summary!B9", SUMMARY_TOTAL}
    assert found[SUMMARY_TOTAL]["tonnes"] == approx(100 - result["totals"]["total"])


@pytest.mark.parametrize("name", ["sound", "corrected"])
@pytest.mark.parametrize("fault", ["status", "deleted", "added", "blank scope", "above", "relabelled"])
def test_an_edit_that_no_rule_explains(old, marks_forged, name, fault):
    with editing(path := old(name)) as book:
        ledger, item = book["Ledger"], "Sand" if name == "corrected" else "Structural Steel"
        row = max(cell.row for cell in ledger["L"] if cell.value == item and ledger.cell(cell.row, 5).value == item)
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
    assert codes(audited(path)) == {"results-edited", *HONEST[name]}


def test_an_edit_beside_a_grid_projected_over_several_years_of_construction(old):
    with editing(path := old("corrected")) as book:
        for name in ("Project", "Inputs used"):
            find(book[name], "Duration", 2).value = 3
        book["Summary"][TOTAL_CELL] = 1
    result = audited(path)
    assert codes(result) == {"results-edited", "results-superseded"}
    assert set(of_kind(result, "results-edited")) == {SUMMARY_TOTAL}


def test_a_line_that_a_rule_touches_must_agree_with_the_other_sheets(old, marks_forged):
    with editing(path := old("corrected")) as book:
        line(book, "Construction and Demolition Waste", "Entered").value = 1
    assert "results-edited" in codes(audited(path))


@pytest.mark.parametrize("item", ["Unleaded Petrol", "Structural Steel"])
def test_an_edit_is_not_put_down_to_a_rule_that_moves_no_total(old, marks_forged, item):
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
    assert edited(path) == {f"{sheet}!A1"}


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


@pytest.mark.parametrize(("version", "layout"), [(VERSION, RESULTS_LAYOUT), ("1.0.0", 999), ("0.9.0", 1)])
def test_an_earlier_file_that_claims_to_be_another(old, version, layout):
    with editing(path := old("sound")) as book:
        book["Inputs used"]["C3"], book["Inputs used"]["D3"] = version, layout
    assert "results-edited" in codes(audited(path))


def test_todays_results_that_claim_to_be_of_release_1_0(old):
    carbongauge.calculate(path := old("sound"))
    with editing(path) as book:
        book["Inputs used"]["C3"], book["Inputs used"]["D3"] = "1.0.0", 1
        for name in set(book.sheetnames[book.sheetnames.index("Summary") :]) - set(RELEASES[0].sheets):
            if "carbongauge_sheet" in book[name].defined_names:
                del book[name]
    assert "its Ledger has other headings" in of_kind(audited(path), "results-edited")[None]["message"]


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("-B1*C1+1E-1", -5.9),
        ("IF($B$1=0,0,(C1-B1)/B1)", 0.5),
        ("SUMPRODUCT(B1:C1,B1:C1)", 13),
        ("SUMIFS(B1:C1,B1:C1,3)", 3),
        ("B1/0", None),
        ("B1**2", None),
        ("__import__(B1)", None),
        ("2+3", None),
    ],
)
def test_formulas_are_worked_out_or_refused(formula, value):
    """Each cell holds the number of its column."""
    assert evaluate(formula, lambda sheet, span: range(span.first_column, span.last_column + 1)) == approx(value)


def test_the_manual_lists_the_rules():
    page = (HERE.parents[1] / "docs" / "upgrading.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| (.*?) \| .* \| (.*?) \|$", page.split("\n## ")[1], re.MULTILINE)[1:]
    assert [(words, moves == "The total") for words, moves in rows] == [(rule.words, rule.of_total) for rule in RULES]
