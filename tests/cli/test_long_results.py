"""Old results that are long enough for another process to look for edits in them."""

import sys

import openpyxl
import pytest
from entered import row, workbook

import carbongauge
from carbongauge.xlsx import edits


@pytest.mark.parametrize("can_start", [True, False])
@pytest.mark.parametrize("note", ["Ask about this", None])
def test_an_edited_ledger_is_kept_whoever_looks_at_it(tmp_path, monkeypatch, can_start, note):
    path = carbongauge.calculate(workbook(tmp_path / "road.xlsx", works=[row("Cut to fill", 1000)])).path
    book = openpyxl.load_workbook(path)
    book["Ledger"]["AF4"] = note
    book.save(path)
    monkeypatch.setattr(edits, "_WORTH_A_PROCESS", 0)
    monkeypatch.setattr(edits, "cores", lambda: 2)
    if can_start:
        monkeypatch.setattr(edits, "fingerprint_of", None)  # so that this process cannot do the work
    else:
        monkeypatch.setattr(sys, "executable", str(tmp_path / "no-python"))
    kept = [each.cell for each in carbongauge.calculate(path).findings if each.code == "result-sheet-kept"]
    book = openpyxl.load_workbook(path)
    assert kept == (["'Ledger (edited)'!A1"] if note else [])
    assert [sheet["AF4"].value for sheet in book if sheet.title.startswith("Ledger")] == [None, note][: 1 + len(kept)]
    assert carbongauge.audit(path).passed
