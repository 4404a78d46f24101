"""Returned workbooks, and the things that people and programs do to them."""

import re
import shutil
import zipfile
from contextlib import contextmanager
from dataclasses import replace

import openpyxl
from entered import DIESEL, STEEL, used, workbook

import carbongauge
from carbongauge.xlsx.archive import Package
from carbongauge.xlsx.edits import fingerprint_of
from carbongauge.xlsx.marks import MARK_NAME, marked_sheets

ROWS = (used("Diesel", 100, "kL"), used("Structural Steel", 200, "t"))
WHY = "Kept on TAGG 2013, as earlier work was."
TOTAL = 100 * DIESEL + 200 * STEEL
TOTAL_CELL, DIESEL_CELL, STEEL_CELL = "E13", "D4", "D5"


def submit(path, **given):
    """A workbook that was filled in and calculated."""
    path.parent.mkdir(exist_ok=True)
    carbongauge.calculate(workbook(path, **{"quantities": list(ROWS), "commentary": WHY, **given}))
    return path


def copy(source, path):
    path.parent.mkdir(exist_ok=True)
    return shutil.copy(source, path)


@contextmanager
def editing(path):
    """openpyxl plays the user. It drops every formula's stored value."""
    book = openpyxl.load_workbook(path)
    yield book
    book.save(path)


def forge(path, sheet, pattern, replacement):
    """Change a sheet's XML, which leaves the stored values and the marks as they were."""
    with Package(path) as package:
        part = next(each.part for each in package.sheets if each.name == sheet)
    with zipfile.ZipFile(path) as old:
        parts = {name: old.read(name) for name in old.namelist()}
    text, count = re.subn(pattern, replacement, parts[part].decode(), count=1)
    assert count
    with zipfile.ZipFile(path, "w") as new:
        for name, data in (parts | {part: text.encode()}).items():
            new.writestr(name, data)


def audited(path, **options):
    (result,) = carbongauge.audit(path, **options).to_dict()["workbooks"]
    return result


def of_kind(result, code):
    """The findings with a code, by their cells."""
    return {finding["cell"]: finding for finding in result["findings"] if finding["code"] == code}


def codes(result, level="error"):
    return {finding["code"] for finding in result["findings"] if finding["level"] == level}


def forge_digests(path):
    """Give each result sheet's mark the digest of what the sheet now holds, as a determined cheat would."""
    with Package(path) as package:
        marks = {
            tab.name: replace(mark, fingerprint=fingerprint_of(package, tab))
            for tab, mark in marked_sheets(package).items()
        }
    with editing(path) as book:
        for name, mark in marks.items():
            book[name].defined_names[MARK_NAME].attr_text = mark.formula()


def find(sheet, label, column):
    """The cell in that column of the first row whose label starts so, and that is not a title."""
    rows = (row for row in sheet.iter_rows() if str(row[0].value).startswith(label))
    return next(row for row in rows if row[column - 1].value is not None)[column - 1]


def edited_cells(path, **options):
    return {str(cell).replace("'", "") for cell in of_kind(audited(path, **options), "results-edited")}


def reverse(sheet, first, last):
    """Sort some rows upside down, as Excel would."""
    for row in range(first, last + 1):
        sheet.move_range(f"A{row}:AZ{row}", rows=1000 + first + last - 2 * row, translate=True)
    sheet.move_range(f"A{1000 + first}:AZ{1000 + last}", rows=-1000, translate=True)


def sort_lists(book):
    for sheet in book:
        if sheet.title in ("Ledger", "Factors used", "Findings", "Open lines") and sheet.auto_filter.ref:
            reverse(sheet, 4, int(re.search(r"\d+$", sheet.auto_filter.ref)[0]))
