"""Listing, showing, comparing and checking sets."""

import pytest
from pytest import approx

from carbongauge.factors.shelf import FactorShelf
from carbongauge.factors.views import check_set, compare_sets, list_sets, show_set
from carbongauge.model.errors import UsageError


def by_item(rows):
    return {row.item: row for row in rows}


def test_the_list_ends_with_an_agencys_set(write_set):
    *shipped, own = list_sets(FactorShelf([write_set("Bitumen,,t,,,0.4,,Study")]))
    assert (own.name, own.extends, own.countries, own.own_items, own.shipped) == (
        "agency",
        "au-2026",
        ("AU",),
        1,
        False,
    )
    assert {"tagg-2013", "au-2026", "nz-2026"} <= {summary.name for summary in shipped if summary.shipped}


@pytest.mark.parametrize(
    ("name", "region", "item", "status", "from_set", "derived"),
    [
        ("au-2026", "VIC", "Diesel", "published", "au-2026", False),
        ("au-2026", "VIC", "Bitumen", "inherited", "tagg-2013", False),
        ("au-2025", "VIC", "Warm Mix Asphalt", "derived", "au-2025", True),
        ("au-2026", "VIC", "Warm Mix Asphalt", "inherited", "au-2025", True),
        ("au-2026", "VIC", "PVC Pipes", "common", "common", False),
        ("nz-2026", "NZ", "Diesel", "partly inherited", "nz-2026, tagg-2013", False),
        ("nz-2026", "NZ", "Hot Mix Asphalt 10% RAP", "no factor", "", False),
    ],
)
def test_a_shown_factor_says_where_it_comes_from(shelf, name, region, item, status, from_set, derived):
    row = by_item(show_set(shelf, name, region))[item]
    assert (row.status, row.from_set, row.derived) == (status, from_set, derived)
    assert (row.total is None) == (status == "no factor")


def test_regions_that_agree_share_a_row(shelf):
    grids = {row.region: row.total for row in show_set(shelf, "au-2026", item="electricity")}
    assert (grids["ACT, NSW"], grids["WA-NWIS"]) == approx((0.60e-3 + 0.07e-3, 0.56e-3 + 0.09e-3))
    bitumen = [(row.region, row.total) for row in show_set(shelf, "tagg-2013") if row.item == "Bitumen"]
    assert bitumen == [("AU", 0.630), ("NZ", 0.171)]


def test_an_item_is_found_by_another_spelling_and_a_region_by_its_name(shelf):
    assert [(row.item, row.region) for row in show_set(shelf, "au-2026", "victoria", "ULP")] == [
        ("Unleaded Petrol", "VIC")
    ]


@pytest.mark.parametrize(
    ("region", "item", "message"),
    [("NZ", None, "au-2026 is for AU"), ("Sydney", None, "is not a region"), (None, "Bitumn", 'mean "Bitumen"')],
)
def test_a_wrong_region_or_item_is_explained(shelf, region, item, message):
    with pytest.raises(UsageError, match=message):
        show_set(shelf, "au-2026", region, item)


def test_sets_are_compared_in_one_unit(shelf):
    changes = by_item(compare_sets(shelf, "tagg-2013", "au-2026", "VIC"))
    concrete = changes["Concrete 40MPa"]
    assert (concrete.unit, concrete.before, concrete.after) == ("m3", approx(0.155 * 2.3), 0.305)
    assert concrete.percent == approx(100 * (0.305 / (0.155 * 2.3) - 1))
    assert "2.3 t/m³ (TAGG 2013, Appendix C)" in concrete.working
    assert changes["Electricity"].percent == approx(100 * ((0.74 + 0.11) / (1.19 + 0.14) - 1))
    assert (changes["Bitumen"].status, changes["Heating Oil"].status) == ("same", "added")
    assert by_item(compare_sets(shelf, "au-2026", "tagg-2013", "VIC"))["Heating Oil"].status == "removed"


def test_only_like_is_compared_with_like(write_set):
    folder = write_set("Biodiesel,,kL,0.018,,0.9,,Study", "Bitumen,,m2,,,0.001,,Study", extends="tagg-2013")
    changes = by_item(compare_sets(FactorShelf([folder]), "tagg-2013", "agency", "NSW"))
    assert changes["Biodiesel"].percent == approx(100)  # 0.009 to 0.018: TAGG has no scope 3
    assert (changes["Bitumen"].status, changes["Bitumen"].percent) == ("not comparable", None)


def test_sets_for_different_countries_are_not_compared(shelf):
    with pytest.raises(UsageError, match="same country"):
        compare_sets(shelf, "au-2026", "nz-2026")


@pytest.mark.parametrize(
    ("row", "warning"),
    [
        ("Concrete 40MPa,,m3,,,280,,Study", "280 t CO2-e per m³, where au-2026 has 0.305. Was it entered in kg?"),
        ("Bitumen,,kg,,,0.4,,Study", "Was it entered in kg?"),
        ("Electricity,VIC,MWh,,0.0007,0.0001,,Study", "Is it for a smaller unit?"),
        ("Bitumen,,t,,,8,,Study", "Check it against its source"),
        ("Bitumen,,t,,,-0.4,,Study", "is negative"),
        ("Geopolymer,,m3,,,180,concrete,Study", "Was it entered in kg?"),
        ("Bitumin,,t,,,0.4,bitumen,Study", 'does not replace "Bitumen"'),
        ("Lime,,t,,,0.9,lime,Study", 'does not replace "Lime ('),
        ("Emulsion,,t,,,0.3,bitumen,Study", "If it is another item, rename it"),
        ("Bitumen,,m2,,,0.001,,Study", "cannot be converted"),
        ("Electricity,VIC,kWh,,0.0007,,,Study", "has no scope 3"),
        ("Bitumen,NZ,t,,,0.2,,Study", "the set is for AU"),
        ("Diesel,,kL,2.7,,0.6,,Study", '"Diesel, transport" is still inherited'),
    ],
)
def test_a_likely_slip_gets_one_warning(write_set, row, warning):
    [found] = check_set(write_set(row))
    assert warning in found


def test_a_warning_names_its_line(write_set):
    [found] = check_set(write_set("Sand,,t,,,0.002,,Study", "Bitumen,,t,,,400,,Study"))
    assert found.startswith("factors.csv, line 3: Bitumen")


def test_a_sound_set_gets_no_warning(write_set):
    rows = (
        "Concrete 40MPa,,t,,,0.12,,Study",
        "Concrete 32MPa,,m3,,,0.25,concrete,Study",
        "HVO,,kL,0.01,,N/A,diesel,Study",
    )
    assert check_set(write_set(*rows)) == []


def test_a_set_without_a_parent_and_an_unread_workbook_are_pointed_out(write_set):
    folder = write_set("Bitumen,,t,,,0.4,,Study", extends="")
    (folder / "more.xlsx").touch()
    lacking, unread = check_set(folder)
    assert "extends no other" in lacking
    assert unread.startswith("more.xlsx is not read")


def test_a_set_that_cannot_be_used_is_an_error(write_set):
    with pytest.raises(UsageError, match="line 2"):
        check_set(write_set("Bitumen,,t,,,high,,Study"))
