import random

import openpyxl
import pytest
import xlsxwriter
from outside import libreoffice_convert
from package_samples import add_results, rewrite, sheets_of, workbook

from carbongauge.xlsx.archive import Package
from carbongauge.xlsx.edits import fingerprint_of
from carbongauge.xlsx.marks import Fingerprint


def digest(value=None, formula=None, row=1, column=1):
    fingerprint = Fingerprint()
    fingerprint.add(row, [(column, value, formula)])
    return fingerprint.hexdigest()


def test_respelling_does_not_change_a_fingerprint():
    assert digest(0.1 + 0.2) == digest(0.3)
    assert digest(9.999999999999998) == digest(10)
    assert digest("a\r\nb") == digest("a\nb")
    assert digest("") == digest(None) == Fingerprint().hexdigest()
    assert digest(True) == digest(True, "TRUE()")
    assert digest(1, "sum('By scope'!A1:A1, 1e-05)") == digest(2, "SUM(A1,0.00001)")


def test_an_edit_changes_a_fingerprint():
    edits = [digest(1), digest(1.000000001), digest(-1), digest("1"), digest(True), digest(1, row=2)]
    edits += [digest(1, column=2), digest(1, "A1"), digest(1, "A2"), digest(1, "A1*2")]
    assert len(set(edits)) == len(edits)


@pytest.mark.parametrize("kind", ["2006/relationships/customProperty", "2019/04/relationships/namedSheetView"])
def test_what_an_add_in_or_a_view_leaves_on_a_sheet_is_no_edit(tmp_path, kind):
    path = workbook(tmp_path / "road.xlsx")
    add_results(path)
    links = sheets_of(path)["Summary"].replace("worksheets/", "worksheets/_rels/") + ".rels"
    link = f'<Relationship Id="rId9" Type="http://example.org/{kind}" Target="../left.bin"/></Relationships>'
    rewrite(path, {links: (b"</Relationships>", link.encode()), "xl/left.bin": b"1"})
    assert add_results(path).findings == []


def resave_with_openpyxl(paths, folder):
    folder.mkdir()
    for path in paths:
        openpyxl.load_workbook(path).save(folder / path.name)
    return [folder / path.name for path in paths]


@pytest.mark.parametrize("resave", [libreoffice_convert, resave_with_openpyxl])
def test_saving_in_another_program_is_not_an_edit(tmp_path, resave):
    chance, fingerprint = random.Random(1), Fingerprint()
    with xlsxwriter.Workbook(tmp_path / "numbers.xlsx", {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        for row in range(5000):
            values = [chance.uniform(-1, 1) * 10 ** chance.randint(-12, 18), chance.randrange(10**7) * 0.001 * 2.675]
            values += [row % 2 == 0, " m³\tCO₂\n"]
            sheet.write_row(row, 0, values)
            formula = f"IF(TRUE, Sheet1!$A{row + 1}*{chance.random()!r}, 1e-07)"
            sheet.write_formula(row, 4, formula)
            fingerprint.add(row + 1, [*zip((1, 2, 3, 4), values, [None] * 4, strict=True), (5, None, formula)])
    add_results(workbook(tmp_path / "road.xlsx"))

    numbers, road = resave([tmp_path / "numbers.xlsx", tmp_path / "road.xlsx"], tmp_path / "saved")

    with Package(numbers) as package:
        assert fingerprint_of(package, package.sheets[0]) == fingerprint.hexdigest()
    with Package(road) as package:
        assert package.constant("carbongauge_total") == "12.5"
    assert add_results(road).findings == []
    assert list(sheets_of(road)) == ["Works", "Summary", "Ledger", "Chart data"]
