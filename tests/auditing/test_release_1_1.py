"""Files that release 1.1 wrote, which every later one must open as they are. Never write them again.

filled-in.xlsx has each sheet and column that is new in workbook format 2, and calculated.xlsx adds its results.
sound.xlsx has the other sheets. It is release 1.0's file, carried over, calculated and saved by LibreOffice.
"""

import json
import shutil
from pathlib import Path

import openpyxl
import pytest
from entered import AGGREGATE, DIESEL, STEEL
from pytest import approx

import carbongauge
from carbongauge.auditing.earlier.figures import headings_digest
from carbongauge.auditing.earlier.releases import RELEASES
from carbongauge.model import SHEETS
from carbongauge.model.version import RESULTS_LAYOUT, VERSION, WORKBOOK_FORMAT
from carbongauge.reports.sheets.pages import RESULT_SHEETS
from carbongauge.xlsx.archive import Package
from carbongauge.xlsx.cells import read_grid
from carbongauge.xlsx.marks import result_sheets

KEPT = Path(__file__).parent / "release-1.1"
PROFILE, FACTORS = KEPT / "agency.toml", KEPT / "agency-2026"
# 100 kL of diesel, 200 t of steel, and 1,000 m² x 0.2 m x 2.24 t/m³ (TAGG Appendix C) of aggregate.
BASE_CASE = 100 * DIESEL + 200 * STEEL + 448 * AGGREGATE
# Two records replace the diesel, the schedule adds 10 t of steel, and 400 m³ x 1.1 t/m³ of scoria is the aggregate.
RECORDS = (40 + 30) * DIESEL
AS_BUILT = RECORDS + (200 + 10) * STEEL + 440 * 0.004


def keys(document, above=""):
    if isinstance(document, list):
        return {key for each in document for key in keys(each, above)}
    pairs = document.items() if isinstance(document, dict) else ()
    return {key for name, value in pairs for key in (f"{above}/{name}", *keys(value, f"{above}/{name}"))}


@pytest.mark.parametrize("name", ["filled-in.xlsx", "calculated.xlsx"])
def test_format_2_workbooks_calculate_and_carry_over(tmp_path, name):
    carbongauge.new(tmp_path / "carried.xlsx", carry_from=KEPT / name, profile=PROFILE)
    for path in (shutil.copy(KEPT / name, tmp_path), tmp_path / "carried.xlsx"):
        result = carbongauge.calculate(path, factors=FACTORS)
        figures = result.totals.total, result.to_date.total, result.base_case["total"], result.base_case["target"]
        assert figures == approx((AS_BUILT, RECORDS, BASE_CASE, BASE_CASE * 0.9))
        assert [line["status"] for line in result.to_dict()["schedule"]["lines"]] == ["counted", "none", "open"]
        assert not [each for each in result.findings if "sheet" in each.code or "edited" in each.code]


def test_results_saved_by_another_program_are_replaced_without_a_word(tmp_path):
    result = carbongauge.calculate(shutil.copy(KEPT / "sound.xlsx", tmp_path))
    assert result.totals == approx(carbongauge.assess(KEPT.with_name("release-1.0") / "sound.xlsx").totals)
    assert not [each for each in result.findings if "sheet" in each.code]


@pytest.mark.parametrize(("name", "profile"), [("calculated.xlsx", PROFILE), ("sound.xlsx", None)])
def test_honest_results_pass_an_audit_and_edited_ones_fail(tmp_path, name, profile):
    assert carbongauge.audit(KEPT / name, profile=profile).passed
    book = openpyxl.load_workbook(KEPT / name)
    book["Ledger"]["J4"] = 0.5
    book.save(tmp_path / name)
    assert carbongauge.audit(tmp_path / name, profile=profile).table().error_codes[0] == "results-edited"


def test_no_key_of_the_json_is_lost():
    then = json.loads((KEPT / "calculated.json").read_text(encoding="utf-8"))
    assert keys(then) <= keys(carbongauge.assess(KEPT / "filled-in.xlsx", factors=FACTORS).to_dict())


def test_this_version_is_listed_as_a_release_with_files_that_have_every_sheet():
    release, tabs, roles = RELEASES[-1], set(), set()
    assert (release.version, release.layout, release.workbook_format) == (VERSION, RESULTS_LAYOUT, WORKBOOK_FORMAT)
    for path in KEPT.parent.glob(f"release-{VERSION.rpartition('.')[0]}/*.xlsx"):
        with Package(path) as package:
            tabs |= {sheet.name for sheet in package.sheets}
            roles |= (results := result_sheets(package)).keys()
            count, digest = release.ledger_headings
            assert not results or digest in headings_digest(read_grid(package, results["Ledger"]), count)
    assert roles == set(release.sheets) == {"Inputs used", *(sheet.role for sheet in RESULT_SHEETS)}
    assert tabs >= SHEETS.keys()
