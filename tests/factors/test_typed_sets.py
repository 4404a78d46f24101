"""A factor table and a manifest as people type and save them."""

import pytest

from carbongauge.factors.shelf import FactorShelf
from carbongauge.model.errors import UsageError

HEAD = "item,unit,scope1,scope2,scope3,source,note"
DIESEL, SAND = "Diesel,kL,2.689,,0.205,Study,", "Sand,t,,,0.004,Study,"


def load(write_set, *lines):
    folder = write_set(*lines[1:], head=lines[0])
    return FactorShelf([folder]).load("agency")


@pytest.mark.parametrize(
    "lines",
    [
        ("Agency factors, 2026", "Issued,1 July,,,,,", "t CO2-e per unit (from kg CO2-e)", "", HEAD, DIESEL, SAND),
        (HEAD, DIESEL, SAND, ",,,,,,", "Notes:", '"1. Units: t, m3, kL, kWh, km, each"', "# checked"),
        (HEAD, ",,t CO2-e,t CO2-e,t CO2-e,,", "Fuels,,,,,,", DIESEL, "Quarry products", SAND),
        (HEAD, DIESEL, "source,scope3,scope2,scope1,unit,item", "Study,0.004,,,t,Sand"),
        (f",{HEAD},,", f"0,{DIESEL},,", f"1,{SAND},,"),
        (HEAD.replace("scope1", "Scope 1 (t CO2-e/unit)"), DIESEL.replace(",,", ",-,"), SAND),
        (HEAD, DIESEL.replace("kL", "t CO2-e/kL"), SAND.replace(",t,", ",per tonne,")),
        (f"{HEAD},region", f"{DIESEL},All", f"{SAND},-"),
        ("sep=;", *(line.replace(",", ";").replace(".", ",") for line in (HEAD, DIESEL, SAND))),
        ("A, B, C", *(line.replace(",", "\t").replace(".", ",") for line in (HEAD, DIESEL, SAND))),
    ],
)
def test_a_table_is_found_among_titles_and_notes(write_set, lines):
    found = load(write_set, *lines).factors
    assert {item: rows[""].scopes for item, rows in found.items()} == {
        "Diesel": (2.689, None, 0.205),
        "Sand": (None, None, 0.004),
    }


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (("All in kg CO2-e per tonne", HEAD, SAND), "line 1: .* not in tonnes"),
        ((HEAD, ",,kg/t,kg/t,kg/t,,", SAND), "line 2: .* not in tonnes"),
        ((HEAD, "Sand,kg CO2e/t,,,4,Study,"), "line 2: .* not in tonnes"),
        ((HEAD.replace("scope3", "Scope 3 (kg CO2-e)"), SAND), "line 1: .*Scope 3.* is in kg.* divide"),
        ((HEAD, "Victoria", SAND), "line 2: .* not read as a region"),
        ((HEAD, SAND, "Bitumen"), "line 3: unit is blank"),
        ((HEAD, SAND, "Scoria,,,,0.1,,"), "line 3: unit is blank"),
        ((HEAD, SAND, "Diesel;kL;2,689;;0,205;Study;"), "line 3: "),
        ((HEAD, SAND, DIESEL.replace(",", ";")), "line 3: a whole row"),
        ((HEAD, SAND, f'"{DIESEL}"'), "line 3: a whole row"),
        ((HEAD, f'{SAND}"', f'{DIESEL}"'), "line 2: a whole row"),
        ((HEAD, "Sand,t,,,0,004,Study"), "line 2: .* decimal comma had split"),
        ((HEAD, 'Diesel,kL,"2,689",,,Study', SAND), "line 2: .* thousands separator"),
        ((f"{HEAD},Scope 3", f"{SAND},0.5"), "line 1: there are two columns headed scope3"),
        (("Title", HEAD.replace("source", "from"), SAND), "line 2: the row of headings lacks source"),
    ],
)
def test_nothing_that_may_change_a_factor_is_passed_over(write_set, lines, words):
    with pytest.raises(UsageError, match=f"factors.csv, {words}"):
        load(write_set, *lines)


def test_a_row_sorted_above_the_headings_is_read(write_set):
    assert set(load(write_set, DIESEL, HEAD, SAND).factors) == {"Diesel", "Sand"}


def test_a_manifest_as_typed(write_set):
    folder = write_set(SAND, head=HEAD)
    text = (
        'Format = 1\nName = “agency”\nTitle = Our factors\nYear = "2026"\nRegions = "new zealand"\ncredit = "G:\\EPDs"'
    )
    (folder / "manifest.toml").write_text(text, encoding="utf-16")
    found = FactorShelf([folder]).load("agency")
    assert (found.title, found.year, found.countries, found.credit) == ("Our factors", 2026, ("NZ",), "G:\\EPDs")
