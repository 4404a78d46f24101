"""Many files at once: the workers, the reports and the command."""

import json
import subprocess
import sys

import openpyxl
import pandas as pd
import pytest
from audit_samples import TOTAL, TOTAL_CELL, copy, editing, submit
from click.testing import CliRunner
from entered import DIESEL, STEEL
from outside import validator_errors
from pytest import approx

import carbongauge
from carbongauge.auditing import examine
from carbongauge.cli import app
from carbongauge.xlsx.process import Process

VERDICTS = ["unreadable", "fail", "pass", "pass"]
INJECTED = '=HYPERLINK("x")'


def run(*words):
    return CliRunner().invoke(app, ["audit", *map(str, words)])


@pytest.fixture
def returns(road):
    folder = road.parent
    (folder / "broken.xlsx").write_bytes(road.read_bytes()[:5000])
    with editing(copy(road, folder / "edited.xlsx")) as book:
        book["Summary"][TOTAL_CELL] = 1
    submit(folder / "west" / "road.xlsx", project_name=INJECTED, pavement_area=1000, location="Dubbo")
    (folder / "~$road.xlsx").write_text("a lock file")
    (folder / "letter.txt").write_text("Please find attached")
    return folder


def test_workers_give_what_one_process_gives(returns):
    steps = []
    alone = carbongauge.audit([returns, returns / "road.xlsx"], jobs=1).to_dict()
    assert [each["verdict"] for each in alone["workbooks"]] == VERDICTS
    assert carbongauge.audit(returns, jobs=2, progress=lambda *step: steps.append(step)).to_dict() == alone
    assert steps == [(1, 4), (2, 4), (3, 4), (4, 4)]


def test_a_script_needs_no_main_guard_and_no_pandas(returns, tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import sys, carbongauge\n"
        "print(carbongauge.audit(sys.argv[1], jobs=2, profile='australia'), 'pandas' in sys.modules)"
    )
    (returns / "pickle.py").write_text("raise SystemExit('a returned file was imported')")
    done = subprocess.run([sys.executable, script, "."], cwd=returns, capture_output=True, text=True, check=True)
    assert done.stdout == "<Audit of 4 workbooks: 0 pass> False\n"


def test_a_worker_that_dies_loses_only_its_file(returns, monkeypatch):
    begin = Process.begin

    def dying(process, function, question):
        if question == returns / "edited.xlsx":
            process.interrupt()
        begin(process, function, question)

    monkeypatch.setattr(Process, "begin", dying)
    verdicts = list(carbongauge.audit(returns, jobs=2).table().verdict)
    assert verdicts == ["unreadable", "unreadable", "pass", "pass"]


def test_where_no_worker_can_start_the_work_is_still_done(returns, monkeypatch):
    monkeypatch.setattr(sys, "executable", str(returns / "no-python"))
    assert list(carbongauge.audit(returns, jobs=2).table().verdict) == VERDICTS


def test_an_unforeseen_fault_in_one_file_stops_no_other(returns, monkeypatch):
    monkeypatch.setattr(examine, "check_results", lambda results, grids, shelf: [] if results.study.size.m2 else 1 / 0)
    assert list(carbongauge.audit(returns, jobs=1).table().verdict) == ["unreadable"] * 3 + ["pass"]


def test_the_command_writes_a_workbook_json_and_csv(returns, tmp_path):
    report, csv, document = returns / "portfolio.xlsx", tmp_path / "audit.csv", tmp_path / "audit.json"
    for _ in range(2):  # the second run meets the first one's report in the folder
        done = run(returns, "--output", report, "--csv", csv, "--json", document)
        assert done.exit_code == 1
        assert "4 workbooks: 2 pass, 1 fail, 1 unreadable" in done.stdout
    assert [each["verdict"] for each in json.loads(document.read_text())["workbooks"]] == VERDICTS
    last = pd.read_csv(csv).iloc[-1]
    assert (last["name"], last["location"], last["per_m2"]) == (f"'{INJECTED}", "Dubbo", approx(TOTAL / 1000))
    book = openpyxl.load_workbook(report)
    rows = {sheet.title: list(sheet.values) for sheet in book}
    assert [row[1] for row in rows["Portfolio"][-4:]] == ["Unreadable", "Fail", "Pass", "Pass"]
    assert [row[2:4] for row in rows["Findings"] if row[1] == "Error"] == [
        ("unreadable", None),
        ("results-edited", "Summary!E13"),
    ]
    built = [row[1:5] for row in rows["Totals"] if row[0] == "Construction"]
    one = [100 * 2.68, 0, 100 * (DIESEL - 2.68) + 200 * STEEL, TOTAL]
    assert built == [approx([2 * each for each in one])]  # the edited one is the same return again
    assert {cell.data_type for sheet in book for row in sheet for cell in row if cell.value == INJECTED} == {"s"}
    (chart,) = book["Benchmarks"]._charts
    plotted = chart.series[0].val.numRef.f.partition("!")[2].replace("$", "").partition(":")[0]
    assert book["Benchmarks"][plotted].value == approx(TOTAL / 1000)


def test_the_reports_are_valid_for_excel(returns, tmp_path):
    carbongauge.audit(returns).write_workbook(tmp_path / "portfolio.xlsx")
    carbongauge.diff(returns / "road.xlsx", returns / "edited.xlsx").write_workbook(tmp_path / "change.xlsx")
    assert validator_errors(tmp_path / "portfolio.xlsx") + validator_errors(tmp_path / "change.xlsx") == []


def test_a_report_of_nothing_but_unreadable_files(returns, tmp_path):
    assert run(returns / "broken.xlsx", "--output", tmp_path / "p.xlsx", "--csv", tmp_path / "p.csv").exit_code == 2
    assert list(openpyxl.load_workbook(tmp_path / "p.xlsx")["Portfolio"].values)[-1][1] == "Unreadable"


@pytest.mark.parametrize("option", ["--output", "--csv", "--json"])
@pytest.mark.parametrize("target", ["road.xlsx", "edited.xlsx", "letter.txt"])
def test_no_output_takes_the_place_of_a_returned_file(returns, option, target):
    before = (returns / target).read_bytes()
    assert run(returns / "road.xlsx", returns / "letter.txt", option, returns / target).exit_code == 2
    assert (returns / target).read_bytes() == before


def test_exit_statuses(returns, tmp_path):
    (tmp_path / "empty").mkdir()
    assert run(returns / "road.xlsx").exit_code == 0
    assert run(returns / "edited.xlsx").exit_code == 1
    assert run(returns / "road.xlsx", returns / "broken.xlsx").exit_code == 1
    for wrong in ([tmp_path / "gone"], [tmp_path / "empty"], [returns, "--jobs", 0], [returns, "--profile", "none"]):
        assert run(*wrong).exit_code == 2
    alone = run(returns / "broken.xlsx", "--json", "-")
    assert (alone.exit_code, json.loads(alone.stdout)["workbooks"][0]["verdict"]) == (2, "unreadable")
