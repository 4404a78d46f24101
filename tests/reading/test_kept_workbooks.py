"""A workbook through the whole program, in the states that people keep one in."""

import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest
from outside import libreoffice_convert
from reading_samples import editing, read_file

import carbongauge
from carbongauge.model import SHEETS
from carbongauge.xlsx.archive import Package
from carbongauge.xlsx.marks import result_sheets

# Never write these two again: every later version must open them as they are.
FORMAT_1 = Path(__file__).parent / "format-1"
# TAGG 2013: 80,000 m³ of cut to fill at 1 L/m³ of diesel, 1,000 t of cement, 1,000 m² x 0.2 m x 2 t/m³ of aggregate.
TOTAL = 80 * (2.68 + 0.205) + 1_000 * 0.82 + 400 * 0.005


@pytest.fixture
def path(tmp_path):
    return shutil.copyfile(FORMAT_1 / "filled-in.xlsx", tmp_path / "Dự án 道路.xlsx")


def command(*arguments, **environment):
    line = [sys.executable, "-m", "carbongauge", *arguments]
    return subprocess.run(line, capture_output=True, env=os.environ | environment, timeout=120, check=False)


def enter(path, sheet, column, text):
    """Type text, never a formula, into the sheet's form or its first row in use."""
    inputs = read_file(path)
    cell = (inputs.forms.get(sheet) or inputs.tables[sheet][0]).cell(SHEETS[sheet].by_name[column])
    with editing(path) as book:
        book[sheet].cell(cell.row, cell.column, text).data_type = "s"


@pytest.mark.parametrize("name", ["filled-in.xlsx", "calculated.xlsx"])
def test_format_1_workbooks_still_calculate(tmp_path, name):
    path = shutil.copyfile(FORMAT_1 / name, tmp_path / name)
    for _ in range(2):
        result = carbongauge.calculate(path)
        assert result.totals.total == pytest.approx(TOTAL)
        assert not [finding for finding in result.findings if "sheet" in finding.code or "moved" in finding.code]


@pytest.mark.parametrize(
    ("formula", "warned"),
    [
        ("=SUM(Ledger!S:S)", ["Ledger!A1"]),
        ("=Summary!E17", ["Summary!A1"]),
        ("=SUM(Summary!$E$8:E17)", ["Summary!A1"]),
        ("=Summary!$E$13+SUM(Summary!B8:D12)+'By scope'!E70", []),
    ],
)
def test_a_formula_that_points_at_results_which_have_moved_is_warned_of_once(tmp_path, formula, warned):
    with editing(path := shutil.copyfile(FORMAT_1 / "calculated.xlsx", tmp_path / "road.xlsx")) as book:
        book.create_sheet("Mine")["A1"] = formula
    for expected in (warned, []):
        assert [each.cell for each in carbongauge.calculate(path).findings if each.code == "results-moved"] == expected


def test_a_spoilt_record_of_the_last_run_is_replaced(path):
    with Package(carbongauge.calculate(path).path) as package:
        spoilt = result_sheets(package)["Inputs used"].part
        parts = {entry.filename: package.whole(entry.filename) for entry in package.entries.values()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in parts.items():
            archive.writestr(name, data.replace(b"</row>", b"</oops>", 1) if name == spoilt else data)
    assert carbongauge.calculate(path).totals.total == pytest.approx(TOTAL)
    assert carbongauge.audit(path).passed


def test_an_honest_format_1_workbook_still_passes_an_audit():
    assert carbongauge.audit(FORMAT_1 / "calculated.xlsx").passed


def test_a_calculated_workbook_saved_by_libreoffice_is_neither_misread_nor_edited(path, tmp_path):
    first = carbongauge.calculate(path)
    (saved,) = libreoffice_convert([path], tmp_path / "saved", recalculate=True)
    again = carbongauge.calculate(saved)
    assert (again.totals.total, again.findings) == (pytest.approx(TOTAL), first.findings)


def test_a_rearranged_workbook_gives_the_same_total(path):
    with editing(path) as book:
        book._sheets.reverse()
        for name in ("Project", "Works", "Quantities", "Layers"):
            book[name].insert_rows(1, 3)
            book[name].insert_cols(1)
            book[name]["A1"] = "Job 4711"
        book["Works"].title = "Civil"
        book["Layers"].sheet_state = "hidden"
    result = carbongauge.calculate(path)
    assert result.totals.total == pytest.approx(TOTAL)
    assert {"renamed-sheet", "hidden-input"} <= {finding.code for finding in result.findings}


def test_a_users_text_stays_text(path, tmp_path):
    text = '=HYPERLINK("x","[bold]Trap[/bold]")'
    for sheet, column in (("Project", "Project name"), ("Works", "Data source"), ("Works", "Option")):
        enter(path, sheet, column, text)
    done = command("calculate", path)
    assert b"[bold]Trap[/bold]" in done.stdout
    cells = [cell for sheet in openpyxl.load_workbook(path) for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells if str(cell.value).startswith('=HYPERLINK("x"')} == {"s"}
    carbongauge.assess(path).write_csv(tmp_path / "ledger.csv")
    table = (tmp_path / "ledger.csv").read_text(encoding="utf-8-sig")
    assert table.count("'=HYPERLINK") == table.count("=HYPERLINK") > 0


@pytest.mark.parametrize("encoding", ["cp437", "cp1252"])
def test_a_console_that_is_not_utf_8(path, encoding):
    enter(path, "Project", "Project name", "Đường 道路")
    assert command("calculate", path, PYTHONIOENCODING=encoding).returncode == 0
    enter(path, "Works", "Quantity", "道路")
    before = path.read_bytes()
    done = command("calculate", path, PYTHONIOENCODING=encoding)
    assert (done.returncode, path.read_bytes()) == (1, before)
    assert b"is not a number" in done.stdout + done.stderr


def test_a_refusal_is_exit_status_2_and_changes_nothing(path):
    path.write_bytes(before := path.read_bytes()[:5_000])
    done = command("calculate", path)
    assert (done.returncode, path.read_bytes(), list(path.parent.iterdir())) == (2, before, [path])
    assert b"damaged" in done.stderr
    assert b"Traceback" not in done.stderr
