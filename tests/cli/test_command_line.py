"""The commands: their output, their exit status, and what they leave alone."""

import json
import os
import subprocess
import sys

import pytest
from click.testing import CliRunner
from entered import DIESEL, row, workbook
from pytest import approx

import carbongauge
from carbongauge.cli import app


def run(*arguments):
    return CliRunner().invoke(app, [str(each) for each in arguments], catch_exceptions=False)


@pytest.fixture
def road(tmp_path):
    return workbook(tmp_path / "road.xlsx", project_name="[red]道路\x1b[2J", works=[row("Cut to fill", 1_000_000)])


def test_calculate_prints_a_scope_table(road):
    done = run("calculate", road)
    assert done.exit_code == 0
    assert "Construction 2,680 0 205 2,885" in " ".join(done.stdout.split())
    assert "[red]道路" in done.stdout
    assert "\x1b" not in done.stdout


def test_json_follows_the_contract(road):
    document = json.loads(run("calculate", road, "--json", "-").stdout)
    assert (document["format"], document["factor_set"]) == (1, "tagg-2013")
    assert document["totals"] == approx({"scope1": 2680, "scope2": 0, "scope3": 205, "total": 2885})
    assert list(document["stages"]) == ["design", "construction", "operation", "maintenance", "end_of_life"]
    assert list(document["modules"]) == ["A0", "A1-A3", "A4", "A5", "B2-B4", "B6", "B8", "C1-C4", "D"]
    assert document["uncertainty"] == approx({"low": 700 * DIESEL, "high": 1300 * DIESEL})
    assert (document["options"], document["road_use"], document["concept"]) == ({}, [], {})
    (line,) = document["lines"]
    assert line["cell"].startswith("Works!C")
    assert [line[key] for key in ("activity", "item", "quantity", "unit", "module")] == [
        "Earthworks",
        "Diesel",
        1000,
        "kL",
        "A5",
    ]


def test_mistakes_give_status_1_and_leave_the_file_alone(tmp_path):
    path = workbook(tmp_path / "bad.xlsx", works=[row("Cut to fill", "about 900"), row("Cut to fil", 1)])
    before = path.read_bytes()
    done = run("calculate", path, "--json", "-")
    document = json.loads(done.stdout)
    assert (done.exit_code, list(document), len(document["findings"])) == (1, ["format", "findings"], 2)
    assert "about 900" in run("calculate", path).output
    assert path.read_bytes() == before


def test_output_writes_a_copy(road, tmp_path):
    before = road.read_bytes()
    assert run("calculate", road, "--output", tmp_path / "copy.xlsx", "--json", tmp_path / "road.json").exit_code == 0
    assert road.read_bytes() == before
    assert (
        carbongauge.assess(tmp_path / "copy.xlsx").totals.as_dict()
        == json.loads((tmp_path / "road.json").read_text())["totals"]
    )


@pytest.mark.parametrize(
    "arguments",
    [
        ("calculate", "missing.xlsx"),
        ("calculate", "road.xlsx", "--json", "road.xlsx"),
        ("calculate", "road.xlsx", "--csv", "road.xlsx"),
        ("calculate", "road.xlsx", "--output", "road.csv"),
        ("new", "road.xlsx"),
        ("new", "road.xlsx", "--force", "--from", "road.xlsx"),
        ("new", "other.xlsx", "--region", "Narnia"),
        ("new", "other.xlsx", "--with", "bridges"),
        ("new", "other.xlsx", "--example", "moon"),
        ("new", "other.xls"),
        ("factors", "show", "au-1900"),
    ],
)
def test_wrong_usage_gives_status_2_and_changes_nothing(road, monkeypatch, arguments):
    monkeypatch.chdir(road.parent)
    before = road.read_bytes()
    assert run(*arguments).exit_code == 2
    assert (road.read_bytes(), list(road.parent.iterdir())) == (before, [road])


def test_new_carries_a_workbook_over(road, tmp_path):
    assert run("new", tmp_path / "next.xlsx", "--from", road, "--with", "pavement,biomass").exit_code == 0
    assert carbongauge.assess(tmp_path / "next.xlsx").totals.total == approx(1000 * DIESEL)


def test_an_agencys_set_is_found_beside_the_workbook(tmp_path):
    (folder := tmp_path / "agency").mkdir()
    (folder / "manifest.toml").write_text('format = 1\nname = "agency"\ntitle = "Ours"\nextends = "tagg-2013"\n')
    (folder / "fuel.csv").write_text("item,unit,scope1,scope2,scope3,source\nDiesel,kL,2,,1,Our study\n")
    path = workbook(tmp_path / "road.xlsx", factor_set="agency", works=[row("Cut to fill", 1000)])
    assert carbongauge.assess(path).totals == approx((2, 0, 1))
    assert "can be used" in run("factors", "check", folder).stdout


def test_factors_are_listed_shown_and_compared():
    assert "nz-2026" in run("factors").stdout
    assert "0.00119" in run("factors", "show", "tagg-2013", "--region", "VIC", "--item", "electricity").stdout
    changes = json.loads(run("factors", "compare", "tagg-2013", "au-2026", "--region", "VIC", "--json", "-").stdout)
    power = next(each for each in changes["changes"] if each["item"] == "Electricity")
    assert (power["before"], power["after"]) == approx((1.33e-3, 0.85e-3))


def python(*arguments, **environment):
    return subprocess.run(
        [sys.executable, *map(str, arguments)], capture_output=True, env=os.environ | environment, check=True
    )


def test_a_console_that_is_not_utf_8(road):
    assert b"2,885" in python("-m", "carbongauge", "calculate", road, PYTHONIOENCODING="cp437").stdout


def test_help_imports_no_heavy_library():
    imported = python("-X", "importtime", "-m", "carbongauge", "--help").stderr.decode()
    assert not [name for name in ("pandas", "openpyxl", "xlsxwriter", "matplotlib", "starlette") if name in imported]
