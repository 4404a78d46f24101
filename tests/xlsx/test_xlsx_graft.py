import re

import openpyxl
import pytest
from openpyxl.chart import PieChart, Reference
from openpyxl.comments import Comment
from outside import libreoffice_convert, need, validator_errors
from package_samples import (
    SCRIPT,
    SHEET,
    WORKBOOK,
    add_results,
    faults,
    grid_of,
    parts_of,
    rewrite,
    sheets_of,
    workbook,
)

from carbongauge.xlsx import edits, marks
from carbongauge.xlsx.archive import Package

RESULTS = ["Summary", "Ledger", "Chart data"]


def own_things(book):
    sheet = book.worksheets()[0]
    sheet.write(1, 0, 0.25, book.add_format({"num_format": "0.0%", "italic": True}))
    sheet.write_comment("A1", "Checked")
    sheet.insert_textbox("D2", "Draft")
    sheet.print_area("A1:B2")
    chart = book.add_chart({"type": "pie"})
    chart.add_series({"values": "=Works!$B$1:$B$2"})
    sheet.insert_chart("D9", chart)


@pytest.fixture
def path(tmp_path):
    return workbook(tmp_path / "road.xlsx", fill=own_things)


@pytest.fixture
def calculated(path):
    add_results(path)
    return path


def edit(path, change):
    book = openpyxl.load_workbook(path)
    change(book)
    book.save(path)


def codes(plan):
    return [finding.code for finding in plan.findings]


def test_the_checking_script_passes_a_workbook_with_things_of_its_own(path, capsys):
    need("ooxml-validator")
    assert SCRIPT["main"]([path.parent]) == 0
    assert capsys.readouterr().out.endswith("1 passed, 0 failed\n")


def test_only_the_lists_and_styles_change_and_macros_are_kept(path):
    path = rewrite(path, {"xl/vbaProject.bin": b"macros"}).rename(path.with_suffix(".xlsm"))
    before = parts_of(path)
    add_results(path)
    after = parts_of(path)
    changed = {name for name in before if after[name] != before[name]}
    assert changed == {"[content_types].xml", WORKBOOK, "xl/_rels/workbook.xml.rels", "xl/styles.xml"}
    assert b'fullCalcOnLoad="1"' in after[WORKBOOK]


def test_results_keep_their_text_and_styles(path):
    add_results(path)
    book = openpyxl.load_workbook(path)
    summary = book["Summary"]
    assert (summary["A2"].value, summary["B2"].number_format) == ('Diesel s="1" <&>', '#,##0.0 "t"')
    assert (summary["A1"].font.b, summary["A1"].fill.fgColor.rgb) == (True, "FF1F3864")
    assert summary.column_dimensions["B"].number_format == '#,##0.0 "t"'
    assert next(iter(summary.conditional_formatting)).rules[0].dxf.numFmt.formatCode == "0.000"
    assert (book["Works"]["A2"].number_format, book["Chart data"].sheet_state) == ("0.0%", "hidden")
    assert grid_of(path, "Summary").rows[3][1].value == " Steel\r\nbars _x0041_ "


def test_ten_runs_leave_the_file_no_bigger_than_two(path):
    sizes = []
    for _ in range(10):
        add_results(path)
        sizes.append(path.stat().st_size)
    assert max(sizes[2:]) <= sizes[1]


def test_an_untouched_result_sheet_is_not_parsed(calculated, monkeypatch):
    monkeypatch.setattr(edits, "fingerprint_of", None)
    assert add_results(calculated, tonnes=7).findings == []
    with Package(calculated) as package:
        assert package.constant("carbongauge_total") == "7"


@pytest.mark.parametrize(("selected", "active"), [(b' tabSelected="1"', "Works"), (b"", "Summary")])
def test_the_summary_becomes_active_unless_that_would_group_sheets(path, selected, active):
    add_results(rewrite(path, {SHEET: (b' tabSelected="1"', selected)}))
    book = openpyxl.load_workbook(path)
    assert [sheet.title for sheet in book if sheet.sheet_view.tabSelected] == [book.active.title] == [active]


def test_a_summary_of_the_users_own_is_never_replaced(tmp_path):
    path = workbook(tmp_path / "a.xlsx", "SUMMARY")
    for _ in range(2):
        assert codes(add_results(path)) == ["sheet-name-taken"]
        assert list(sheets_of(path)) == ["SUMMARY", "Summary (results)", "Ledger", "Chart data"]
    assert grid_of(path, "SUMMARY").rows[1][2].value == 900


def test_a_renamed_result_sheet_is_the_users(calculated):
    edit(calculated, lambda book: setattr(book["Summary"], "title", "March"))
    assert add_results(calculated, tonnes=7).findings == []
    assert [grid_of(calculated, name).rows[2][2].value for name in ("March", "Summary")] == [12.5, 7]


def type_a_note(book):
    book["Summary"]["F30"] = "Ask Sam"


def add_a_comment(book):
    book["Summary"]["A1"].comment = Comment("Ask Sam", "Jo")


def add_a_chart(book):
    chart = PieChart()
    chart.add_data(Reference(book["Summary"], 2, 2, 2, 4))
    book["Summary"].add_chart(chart)


@pytest.mark.parametrize("change", [type_a_note, add_a_comment, add_a_chart])
def test_an_edited_result_sheet_is_kept_byte_for_byte(calculated, change):
    edit(calculated, change)
    before = parts_of(calculated)[sheets_of(calculated)["Summary"]]
    assert codes(add_results(calculated, tonnes=7)) == ["result-sheet-kept"]
    assert add_results(calculated, tonnes=7).findings == []
    sheets = sheets_of(calculated)
    assert list(sheets) == ["Works", *RESULTS, "Summary (edited)"]
    assert parts_of(calculated)[sheets["Summary (edited)"]] == before
    assert grid_of(calculated, "Summary").rows[2][2].value == 7
    assert list(faults(calculated)) == []


def test_a_shape_added_beside_our_chart_is_an_edit(calculated):
    rewrite(calculated, {"xl/drawings/drawing2.xml": (b"<xdr:clientData/>", b"<xdr:sp/><xdr:clientData/>")})
    assert codes(add_results(calculated)) == ["result-sheet-kept"]


def test_a_disposable_sheet_is_replaced_even_if_edited(calculated):
    edit(calculated, type_a_note)
    assert add_results(calculated, disposable=["Summary"]).findings == []
    assert 30 not in grid_of(calculated, "Summary").rows


def test_formulas_that_point_at_edited_results_get_the_fresh_ones(calculated, tmp_path):
    edit(calculated, lambda book: (type_a_note(book), book["Works"].cell(5, 1, "=Summary!B2*2")))
    add_results(calculated, tonnes=7)
    [saved] = libreoffice_convert([calculated], tmp_path / "saved", recalculate=True)
    assert grid_of(saved).rows[5][1].value == 14


def test_new_results_go_beside_their_fellows_and_obsolete_ones_go(calculated):
    edit(calculated, lambda book: book.create_sheet("Own").cell(1, 1, "=MyLedger!A1"))
    assert add_results(calculated, ["Findings", "Summary", "Options"]).findings == []
    assert list(sheets_of(calculated)) == ["Works", "Findings", "Summary", "Options", "Own"]
    assert list(faults(calculated)) == []


@pytest.mark.parametrize(
    "change",
    [
        lambda book: book["Works"].cell(5, 1, "='chart data'!B2"),
        lambda book: book.defined_names.add(
            openpyxl.workbook.defined_name.DefinedName("t", attr_text="'Chart data'!A1")
        ),
        lambda book: book["Chart data"].cell(9, 9, "Ask Sam"),
    ],
)
def test_an_obsolete_sheet_that_is_in_use_is_kept_and_marked(calculated, change):
    edit(calculated, change)
    for _ in range(2):
        assert codes(add_results(calculated, ["Summary"])) == ["result-sheet-out-of-date"]
    assert openpyxl.load_workbook(calculated)["Chart data"].sheet_properties.tabColor.rgb == "FFC00000"
    with Package(calculated) as package:
        assert list(marks.result_sheets(package)) == ["Summary"]
    add_results(calculated, tonnes=7)
    assert grid_of(calculated, "Chart data").rows[2][2].value == 7


def test_kept_and_out_of_date_sheets_add_no_validator_error(calculated):
    sheets = sheets_of(calculated)
    rewrite(calculated, {sheets[name]: (b"<v>12.5</v>", b"<v>13</v>") for name in ("Summary", "Ledger")})
    assert codes(add_results(calculated, ["Summary"])) == ["result-sheet-kept", "result-sheet-out-of-date"]
    assert validator_errors(calculated) == []


def test_a_replaced_sheet_stays_tied_to_its_macros(calculated):
    rewrite(calculated, {sheets_of(calculated)["Summary"]: (b"<dimension", b'<sheetPr codeName="Sheet7"/><dimension')})
    add_results(calculated)
    assert re.findall(rb'codeName="(\w+)"', parts_of(calculated)[sheets_of(calculated)["Summary"]]) == [b"Sheet7"]


def test_a_sheet_id_that_is_no_usable_number_does_not_stop_the_graft(path):
    rewrite(path, {WORKBOOK: (b'sheetId="1"', b'sheetId="%b"' % (b"9" * 5_000))})
    add_results(path)
    assert list(sheets_of(path)) == ["Works", "Summary", "Ledger", "Chart data"]
