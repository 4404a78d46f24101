"""Freezing a base case, comparing with it, and auditing it."""

import shutil
from pathlib import Path

import openpyxl
import pytest
from entered import DIESEL, STEEL, own, row, used, workbook
from pytest import approx

import carbongauge

ROWS = [used("Diesel", 100, "kL"), used("Structural Steel", 200, "t")]
TOTAL = 100 * DIESEL + 200 * STEEL
NAMED = {"project_name": "Bypass", "project_stage": "Business case"}


@pytest.fixture(scope="module")
def base(tmp_path_factory):
    return workbook(tmp_path_factory.mktemp("base") / "base.xlsx", quantities=ROWS, **NAMED)


def later(folder, base, factors=(), **given):
    entries = workbook(folder / "entries.xlsx", **{"quantities": ROWS, "project_name": "Bypass", **given})
    carbongauge.new(folder / "later.xlsx", carry_from=entries, base=base, factors=factors, force=True)
    entries.unlink()
    return folder / "later.xlsx"


def codes(result):
    return [each.code for each in result.findings if each.level == "warning"]


@pytest.mark.parametrize(("target", "met"), [(None, None), (0, True), (10, True), (10.01, False)])
def test_the_target_is_judged_on_the_total(tmp_path, base, target, met):
    rows = [used("Diesel", 90, "kL"), used("Structural Steel", 180, "t")]
    result = carbongauge.assess(later(tmp_path, base, quantities=rows, reduction_target=target))
    assert (result.base_case["total"], result.base_case["change"]) == approx((TOTAL, -0.1 * TOTAL))
    assert result.base_case["target"] == (None if target is None else approx(TOTAL * (1 - target / 100)))
    assert (result.base_case["met"], codes(result)) == (met, [])


def test_an_epd_is_the_projects_change_and_a_newer_set_is_not(tmp_path, base):
    epd = [own("Structural Steel", "t", scope_3=0.9)]
    change = carbongauge.assess(later(tmp_path, base, factor_set="au-2026", own_factors=epd)).base_case
    assert change["by_project"] == approx(200 * (0.9 - STEEL))
    assert change["by_factor_set"] == approx(100 * (2.70972 + 0.66778 - DIESEL))  # NGA 2026, Table 8


def test_errata_and_usual_units_that_come_with_a_set_are_not_the_projects(tmp_path):
    works = [row("Full Depth Asphalt", 1000)]
    first = workbook(tmp_path / "first.xlsx", works=works, quantities=[used("Concrete 40MPa", 50, "m3")])
    path = later(tmp_path, first, works=works, quantities=[used("Concrete 40MPa", 50)], factor_set="au-2026")
    book = openpyxl.load_workbook(path)
    book["Quantities"]["E4"] = None
    book.save(path)
    change = carbongauge.assess(path).base_case
    assert change["by_project"] == approx(0, abs=1e-9) and change["by_factor_set"] > 644 * 0.02


def test_a_set_that_is_no_longer_at_hand_is_stood_for_by_the_frozen_factors(tmp_path):
    folder = tmp_path / "sets"
    folder.mkdir()
    (folder / "manifest.toml").write_text('format = 1\nname = "ours"\ntitle = "Ours"\nextends = "tagg-2013"\n')
    (folder / "factors.csv").write_text(
        "item,region,unit,scope1,scope2,scope3,source\nStructural Steel,,t,,,2,A test\n"
    )
    (tmp_path / "old").mkdir()
    first = workbook(tmp_path / "old" / "first.xlsx", quantities=ROWS, factor_set="ours")
    path = later(tmp_path, first, folder, quantities=[used("Diesel", 100, "kL"), used("Structural Steel", 150, "t")])
    for factors in ((), folder):
        change = carbongauge.assess(path, factors=factors).base_case
        assert (change["by_project"], change["by_factor_set"]) == approx((-50 * 2, 150 * (STEEL - 2)))


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"assessment_period": 30}, '"50 years", and this assessment has "30 years"'),
        ({"assess_maintenance": "No"}, "Stages assessed"),
        (
            {"maintenance": [row("Full Depth Asphalt", 10_000)]},
            "(maintenance, repair and replacement), and the base case",
        ),
        ({"quantities": ROWS[1:]}, "in module A5 (construction), and this assessment has none"),
    ],
)
def test_another_boundary_is_flagged(tmp_path, base, given, words):
    result = carbongauge.assess(later(tmp_path, base, **given))
    assert [words in each.message for each in result.findings if each.code == "base-case-differs"] == [True]
    assert not result.base_case["comparable"]


@pytest.mark.parametrize(
    "edit",
    [
        lambda sheet: sheet.cell(sheet.max_row, 10, 400),
        lambda sheet: sheet.cell(sheet.max_row, 8, 1),
        lambda sheet: sheet.cell(4, 2, "Another road"),
        lambda sheet: sheet.delete_rows(sheet.max_row),
        lambda sheet: sheet.delete_rows(4, 99),
    ],
)
def test_an_edit_is_noticed_also_after_it_is_carried_over(tmp_path, base, edit):
    path = later(tmp_path, base)
    book = openpyxl.load_workbook(path)
    edit(book["Base case"])
    book.save(path)
    assert "base-case-edited" in codes(carbongauge.calculate(path))
    assert carbongauge.audit(path).table()["error_codes"][0] == "base-case-edited"
    carbongauge.new(tmp_path / "next.xlsx", carry_from=path)
    carried = carbongauge.assess(tmp_path / "next.xlsx")
    assert carried.base_case is None or "base-case-edited" in codes(carried)


def test_a_save_is_no_edit_and_from_keeps_the_base_case(tmp_path, base):
    path = later(tmp_path, base)
    openpyxl.load_workbook(path).save(path)
    carbongauge.new(tmp_path / "next.xlsx", carry_from=path, profile="australia")
    first, second = (carbongauge.assess(each) for each in (path, tmp_path / "next.xlsx"))
    assert first.base_case == second.base_case and first.base_case["comparable"]
    assert (first.base_case["name"], first.base_case["factor_set"]) == ("Bypass", "tagg-2013")


@pytest.mark.parametrize(("diesel", "level", "code"), [(100, "note", "confirmed"), (130, "error", "mismatch")])
def test_an_audit_checks_it_against_the_original(tmp_path, base, diesel, level, code):
    copy = workbook(tmp_path / "copy.xlsx", quantities=[used("Diesel", diesel, "kL"), ROWS[1]], **NAMED)
    carbongauge.calculate(later(tmp_path, copy, project_stage="Tender"))
    assert carbongauge.audit(tmp_path / "later.xlsx").passed
    audited = carbongauge.audit([tmp_path / "later.xlsx", base], jobs=2).to_dict()["workbooks"]
    findings = next(each for each in audited if each["base_case"])["findings"]
    assert [(each["level"], each["code"]) for each in findings if "base" in each["code"]] == [
        (level, f"base-case-{code}")
    ]


def test_a_sibling_with_the_same_base_case_is_not_taken_for_the_original(tmp_path, base):
    carbongauge.calculate(later(tmp_path, base, quantities=ROWS[:1], **NAMED))
    shutil.copy(tmp_path / "later.xlsx", tmp_path / "base.xlsx")
    assert carbongauge.audit(tmp_path, jobs=1).passed


def test_a_base_that_cannot_be_frozen_writes_nothing(tmp_path, base):
    with pytest.raises(carbongauge.InputError, match=r"In .*wrong\.xlsx"):
        carbongauge.new(tmp_path / "out.xlsx", base=workbook(tmp_path / "wrong.xlsx", quantities=[used("Dsl", 1)]))
    with pytest.raises(carbongauge.UsageError, match="Nothing is counted"):
        carbongauge.new(tmp_path / "out.xlsx", base=workbook(tmp_path / "empty.xlsx"))
    with pytest.raises(carbongauge.UsageError, match="base case itself"):
        carbongauge.new(base, base=base, force=True)
    assert not (tmp_path / "out.xlsx").exists()


def test_a_plain_job_has_none_of_the_sheets_and_a_users_own_base_case_tab_is_left_alone(tmp_path):
    path = workbook(tmp_path / "plain.xlsx", quantities=ROWS)
    book = openpyxl.load_workbook(path)
    book.create_sheet("Base case").append(["Item", "Quantity", "Unit", "Total"])
    book.save(path)
    result = carbongauge.calculate(path)
    assert (result.base_case, result.to_date.total, codes(result)) == (None, 0, [])
    assert not {"Against base case", "Progress", "Materials"} & set(openpyxl.load_workbook(path).sheetnames)


def test_an_agencys_own_field_called_project_stage_stays_its_own(tmp_path):
    profile = tmp_path / "agency.toml"
    profile.write_text('format = 1\n[[extra]]\nlabel = "Project stage"\nrequired = true\nchoices = ["Gate 2"]\n')
    carbongauge.new(tmp_path / "a.xlsx", region="NSW", profile=profile)
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    next(cells for cells in book["Project"].rows if cells[0].value == "Agency's own project stage")[1].value = "Gate 2"
    book.save(tmp_path / "a.xlsx")
    project = carbongauge.calculate(tmp_path / "a.xlsx").to_dict()["project"]
    assert (project["stage"], project["extra"]) == (None, {"Agency's own project stage": "Gate 2"})
    (audited,) = carbongauge.audit(tmp_path / "a.xlsx", profile=profile).to_dict()["workbooks"]
    assert audited["project"] == project
    assert [each["code"] for each in audited["findings"] if each["level"] == "error"] == ["empty"]


def test_a_cleared_haul_distance_is_no_saving(tmp_path):
    rows = [used("Aggregate", 10_000, "t")]
    first = workbook(tmp_path / "first.xlsx", quantities=rows, haul_distance=50)
    assert "base-case-differs" in codes(carbongauge.assess(later(tmp_path, first, quantities=rows)))


@pytest.mark.parametrize(("name", "count"), [("corrected", 1), ("sound", 0)])
def test_a_base_case_that_corrected_rules_have_moved(tmp_path, name, count):
    first = Path(__file__).parents[1] / "auditing" / "release-1.0" / f"{name}.xlsx"
    findings = carbongauge.assess(later(tmp_path, first)).findings
    assert sum(each.code == "base-case-recalculated" for each in findings) == count
