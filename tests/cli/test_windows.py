"""What Windows does to arguments, streams and files, simulated."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner
from entered import row, workbook

from carbongauge.cli import app, arguments
from carbongauge.xlsx import save

# Click asks `os.name` before it expands arguments. pathlib must not see the change.
AS_ON_WINDOWS = """
import os, sys, types
from carbongauge.cli import arguments, main
windows = types.SimpleNamespace(**{**vars(os), "name": "nt"})
sys.modules["click.core"].os = windows
arguments.WINDOWS = True
"""


@pytest.fixture(autouse=True)
def road(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(save, "WINDOWS", True)
    monkeypatch.setattr(arguments, "WINDOWS", True)
    return workbook(Path("road 2.xlsx"), project_name="Ōtaki m³", works=[row("Cut to fill", 1000)])


def run(*words):
    return CliRunner().invoke(app, [str(each) for each in words], catch_exceptions=False)


def command(*words, first=""):
    line = [sys.executable, "-c", f"{AS_ON_WINDOWS}{first}\nmain()", *map(str, words)]
    return subprocess.run(line, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp1252"})


def test_only_the_named_file_is_written(road):
    before = road.read_bytes()
    Path("road [v2].xlsx").write_bytes(before)
    assert command("calculate", "road [v2].xlsx").returncode == 0
    assert Path("road [v2].xlsx").read_bytes() != before
    assert command("new", "road [12].xlsx", "--force").returncode == 0
    assert b"only audit takes * and ?" in command("calculate", "road ?.xlsx").stderr
    assert (road.read_bytes(), Path("road [12].xlsx").exists()) == (before, True)


def test_an_audit_takes_patterns_in_which_brackets_are_plain(road):
    for name in ("[v2] a.xlsx", "[v2] b.xlsx", "v a.xlsx"):
        Path(name).write_bytes(road.read_bytes())
    document = json.loads(run("audit", "[v2] *.xlsx", "--json", "-", "--jobs", 1).stdout)
    assert [each["path"] for each in document["workbooks"]] == ["[v2] a.xlsx", "[v2] b.xlsx"]
    assert "none*.xlsx was not found" in run("audit", "none*.xlsx").output


@pytest.mark.parametrize(
    ("received", "meant"),
    [
        (['my returns"'], ["my returns\\"]),  # "my returns\"
        (['my returns" --jobs 1'], ["my returns\\", "--jobs", "1"]),  # "my returns\" --jobs 1
        (['a b" --profile c', "d.toml"], ["a b\\", "--profile", "c d.toml"]),  # "a b\" --profile "c d.toml"
        (['a b" c', 'd"', "e f"], ["a b\\", "c d\\", "e f"]),  # "a b\" "c d\" "e f"
        (['"a b.xlsx"'], ["a b.xlsx"]),
        (["--item", '12" pipe'], ["--item", '12" pipe']),
        (["~$a.xlsx", "$RETURNS", "5%RAP%.xlsx"], ["~$a.xlsx", "$RETURNS", "5%RAP%.xlsx"]),
        (["%RETURNS%\\a", "~\\a"], ["D:\\new\\a", f"{Path.home()}\\a"]),
    ],
)
def test_arguments_are_taken_as_typed(monkeypatch, received, meant):
    monkeypatch.setenv("RETURNS", "D:\\new")
    assert arguments.as_typed(received) == meant


def test_redirected_output_is_utf_8(road):
    assert "Ōtaki m³" in command("calculate", road).stdout.decode("utf-8")
    assert "Ōtaki.xlsx was not found" in command("calculate", "Ōtaki.xlsx").stderr.decode("utf-8")


@pytest.mark.parametrize(
    ("words", "status"),
    [
        (["calculate", "road 2.xlsx"], 0),
        (["audit", "road 2.xlsx", "--csv", "a.csv"], 1),
        (["--help"], 0),
        (["calculate"], 2),
    ],
)
def test_commands_run_with_no_streams(words, status):
    assert command(*words, first="sys.stdin = sys.stdout = sys.stderr = None").returncode == status
    assert Path("a.csv").exists() == ("a.csv" in words)


@pytest.mark.parametrize(
    "words",
    [
        ("new", "Stage 1: north.xlsx"),
        ("new", "aux.xlsx", "--force"),  # Windows itself says that a device exists
        ("calculate", "road 2.xlsx", "--output", "what?.xlsx"),
        ("calculate", "road 2.xlsx", "--csv", "out.csv."),
        pytest.param(
            ("calculate", "road 2.xlsx", "--csv", "road 2.xlsx."),
            marks=pytest.mark.skipif(os.name == "nt", reason="Windows drops the dot, so it is refused as the workbook"),
        ),
        ("calculate", "road 2.xlsx", "--json", "10:30.json"),
    ],
)
def test_a_name_that_windows_forbids_is_refused(road, words):
    before, done = road.read_bytes(), run(*words)
    assert (done.exit_code, "on Windows, a file cannot" in done.output) == (2, True)
    assert (road.read_bytes(), os.listdir()) == (before, [road.name])  # noqa: PTH208


def refuse(monkeypatch, method, name):
    """As Windows does while another program has the file open."""
    usual = getattr(Path, method)

    def held(path, *more, **named):
        if (path.name, more) == (name, ("r+b",)) or more == (Path(name).resolve(),):
            raise PermissionError(13, "Permission denied")
        return usual(path, *more, **named)

    monkeypatch.setattr(Path, method, held)


@pytest.mark.parametrize("flag", ["--csv", "--json"])
def test_a_file_that_is_open_is_found_before_the_workbook_is_rewritten(road, monkeypatch, flag):
    before = road.read_bytes()
    Path("out.txt").write_text("earlier")
    refuse(monkeypatch, "open", "out.txt")
    done = run("calculate", road, flag, "out.txt")
    assert (done.exit_code, "out.txt cannot be written: it is open" in done.output) == (2, True)
    assert (road.read_bytes(), Path("out.txt").read_text()) == (before, "earlier")


def test_a_late_refusal_says_what_was_written(road, monkeypatch):
    before = road.read_bytes()
    refuse(monkeypatch, "replace", "out.csv")
    done = run("calculate", road, "--csv", "out.csv")
    assert "Only road 2.xlsx could be written" in done.output
    assert "Nothing" not in done.output and road.read_bytes() != before


def test_json_and_csv_cannot_share_a_file(road):
    assert "both name" in run("calculate", road, "--csv", "out.txt", "--json", "./out.txt").output


@pytest.mark.parametrize("words", [["new"], ["audit"], ["diff", "a.xlsx"], ["factors", "show"]])
def test_a_missing_argument_is_named(words):
    done = run(*words)
    assert (done.exit_code, "Missing argument" in done.output) == (2, True)
