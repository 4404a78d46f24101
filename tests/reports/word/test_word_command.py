"""`carbongauge report`: what it writes, and what it leaves alone."""

import subprocess
import sys

import pytest
from click.testing import CliRunner
from entered import row, workbook
from word_samples import read

from carbongauge.cli import app


def run(*arguments):
    return CliRunner().invoke(app, ["report", *map(str, arguments)], catch_exceptions=False)


def names(folder):
    return sorted(path.name for path in folder.iterdir())


@pytest.fixture
def road(tmp_path):
    return workbook(tmp_path / "road.xlsx", works=[row("Cut to fill", 1_000_000)])


def test_it_writes_beside_the_workbook_and_says_what_is_missing(road):
    before = road.read_bytes()
    done = run(road, "--csv", road.with_suffix(".csv"))
    assert done.exit_code == 0
    assert 'Enter "Climate zone" on the Project sheet.' in done.stdout
    assert "2,885 t CO2-e" in read(road.with_suffix(".docx")).text  # 1,000 kL x (2.68 + 0.205)
    assert "Cut to fill" in road.with_suffix(".csv").read_text(encoding="utf-8-sig")
    assert road.read_bytes() == before
    assert names(road.parent) == ["road.csv", "road.docx", "road.xlsx"]


def test_an_existing_report_is_replaced_only_with_force(tmp_path):
    blank, document = workbook(tmp_path / "road.xlsx"), tmp_path / "road.docx"
    document.write_bytes(b"edited")
    done = run(blank)
    assert (done.exit_code, document.read_bytes()) == (2, b"edited")
    assert "--force" in done.stderr
    assert run(blank, "--force").exit_code == 0
    assert "Summary" in read(document).headings


@pytest.mark.parametrize(
    ("flag", "name"),
    [("--output", "road.xlsx"), ("--output", "no/a.docx"), ("--csv", "road.xlsx"), ("--csv", "road.docx")],
)
def test_a_wrong_destination_writes_nothing(road, flag, name):
    before = road.read_bytes()
    assert run(road, flag, road.parent / name, "--force").exit_code == 2
    assert (names(road.parent), road.read_bytes()) == (["road.xlsx"], before)


def test_errors_in_the_inputs_give_no_report(tmp_path):
    done = run(workbook(tmp_path / "road.xlsx", works=[row("Cut to fill", "about 900")]))
    assert (done.exit_code, names(tmp_path)) == (1, ["road.xlsx"])
    assert "Works!C" in done.stderr


def test_without_the_extra_only_the_report_is_refused(road):
    hidden = "import sys; sys.modules.update(docx=None, matplotlib=None); from carbongauge.cli import main; main()"
    calculated, reported = (
        subprocess.run([sys.executable, "-c", hidden, command, road], capture_output=True, text=True, check=False)
        for command in ("calculate", "report")
    )
    assert (calculated.returncode, reported.returncode) == (0, 2)
    assert "python -m pip install python-docx matplotlib" in reported.stderr
    assert names(road.parent) == ["road.xlsx"]
