"""Months as people type them."""

from datetime import date

import openpyxl
import pytest
from entered import DIESEL, used, workbook
from openpyxl.utils.datetime import MAC_EPOCH
from pytest import approx

import carbongauge
from carbongauge.model import RawCell
from carbongauge.model.names import EntryError
from carbongauge.reading.months import read_month

MARCH_15 = 46_461.0  # 2027, counted from 30 December 1899


@pytest.mark.parametrize(
    "typed",
    [
        *("2027-03", "2027/3", "2027.03", "202703", "03/2027", "3-2027", "03/27", "2027 March", " MARCH  2027 "),
        *("Mar 2027", "Mar. 2027", "March, 2027", "March 27", "Mar-27", "Mar'27", "Mar27", "Mar–2027", "Mar\xa02027"),
        *("15/3/2027", "15.03.27", "3/15/2027", "3/3/2027", "2027-03-04", "2027-03-04T00:00:00", "20270304"),
        *("4 March 2027", "4th of March 2027", "04-Mar-27", "March 4, 2027", "Thu 4 Mar 2027", "15/3/2027 9:30 AM"),
    ],
)
def test_text(typed):
    assert read_month(RawCell(typed))[:7] == "2027-03"


@pytest.mark.parametrize(
    "raw",
    [RawCell(MARCH_15, None, "date"), RawCell(MARCH_15 - 1462, None, "date 1904"), RawCell(MARCH_15, None, "day")],
)
def test_a_date_cell(raw):
    assert read_month(raw) == "2027-03-15"


@pytest.mark.parametrize(
    ("raw", "words"),
    [
        (RawCell("3/4/2027"), "March or in April"),
        (RawCell("03-04-27"), "March or in April"),
        *((RawCell(text), "not one month") for text in ("March", "27 March", "March 15", "3/4", "2027", "2026-27")),
        *(
            (RawCell(text), "not one month")
            for text in ("Mar-Apr 2027", "Q1 2027", "31/2/2027", "Month 3", "Mar 20277")
        ),
        (RawCell(MARCH_15), "is a number"),
        (RawCell(2027.1), "is a number"),
        (RawCell(2027.0, None, "date"), "not one month"),
        (RawCell(True), "not one month"),
        (RawCell(46_108.0, None, "day"), "27 March 2026, but it may mean the year 2027"),
    ],
)
def test_what_is_unclear_is_refused(raw, words):
    with pytest.raises(EntryError, match=words):
        read_month(raw)


def typed_in(path, value, shown, epoch=None):
    book = openpyxl.load_workbook(workbook(path, quantities=[used("Diesel", 10, "kL")]))
    book.epoch = epoch or book.epoch
    cell = book["Quantities"].cell(4, [each.value for each in book["Quantities"][3]].index("Month") + 1, value)
    cell.number_format = shown
    book.save(path)
    return path


@pytest.mark.parametrize("epoch", [None, MAC_EPOCH])
def test_a_date_is_read_audited_and_carried_over(tmp_path, epoch):
    path = typed_in(tmp_path / "a.xlsx", date(2027, 3, 31), "mmm-yy", epoch)
    carbongauge.new(tmp_path / "b.xlsx", carry_from=path)
    for each in (path, tmp_path / "b.xlsx"):
        assert carbongauge.calculate(each).to_dict()["progress"]["months"] == {"2027-03": approx(10 * DIESEL)}
    assert carbongauge.audit(tmp_path, jobs=1).passed


def test_a_year_that_excel_took_for_a_day_stays_an_error_when_carried_over(tmp_path):
    path = typed_in(tmp_path / "a.xlsx", date(2026, 3, 27), "d-mmm")
    carbongauge.new(tmp_path / "b.xlsx", carry_from=path)
    for each in (path, tmp_path / "b.xlsx"):
        with pytest.raises(carbongauge.InputError, match=r"Quantities!G4: .*27 March"):
            carbongauge.assess(each)
