"""What counts in a portfolio, returns in a zip, and the causes of a change."""

import zipfile

from audit_samples import ROWS, TOTAL, codes, copy, submit
from entered import DIESEL, NSW_GRID, used, workbook
from pytest import approx

import carbongauge


def test_a_project_counts_once_at_its_latest_revision(tmp_path):
    for revision in ("9", "10"):
        submit(tmp_path / f"{revision}.xlsx", project_name="North", revision=revision)
    copy(tmp_path / "10.xlsx", tmp_path / "10 - Copy.xlsx")
    submit(tmp_path / "slip.xlsx", road_length=1, quantities=[used("Diesel", 100_000, "kL")])
    books = carbongauge.audit(tmp_path, jobs=1).to_dict()["workbooks"]
    why = ["Same as 10.xlsx", None, "Revised by 10.xlsx", "A number looks 1,000 times out"]
    assert [each["not_counted_because"] for each in books] == why
    assert (codes(books[0], "warning"), books[1]["stated_total"]) == ({"sent-twice"}, approx(TOTAL))


def test_returns_in_a_zip_are_audited_and_nothing_is_unpacked(road):
    with zipfile.ZipFile(road.with_suffix(".zip"), "w") as packed:
        packed.writestr("../south.xlsx", road.read_bytes())
        packed.writestr("more.zip", b"")
    road.rename(road.with_suffix(".7z"))
    before = sorted(road.parent.parent.rglob("*"))
    books = carbongauge.audit(road.parent, jobs=1).to_dict()["workbooks"]
    assert [each["verdict"] for each in books] == ["unreadable", "pass", "unreadable"]
    assert sorted(road.parent.parent.rglob("*")) == before


def test_a_change_of_boundary_is_told_from_one_of_quantity(tmp_path):
    power = used("Electricity", 1000, "kWh", "Operation", per_year="Yes")
    a = workbook(tmp_path / "a.xlsx", project_name="North", quantities=[ROWS[0], power])
    b = workbook(tmp_path / "b.xlsx", assessment_period=20, quantities=[used("Diesel", 110, "kL"), power])
    document = carbongauge.diff(a, b).to_dict()
    assert document["causes"] == approx(
        {"boundary": -30_000 * NSW_GRID, "method": 0, "quantity": 10 * DIESEL, "factor": 0}
    )
    assert [each["code"] for each in document["findings"]] == ["different-projects"]
