"""An agency's own set: a folder with a manifest and CSV files."""

import pytest
from pytest import approx

from carbongauge.factors.conversions import convert
from carbongauge.factors.library import FactorLibrary
from carbongauge.factors.shelf import FOLDERS_VARIABLE, FactorShelf, sets_beside
from carbongauge.model.errors import UsageError

BITUMEN = "Bitumen,,t,,,0.4,,Supplier EPD"
WITH_DENSITY = "item,unit,scope1,scope2,scope3,kind,Density (t/m3),source"


def load(folder):
    return FactorShelf([folder]).load(folder.name)


def test_a_set_replaces_what_it_gives_and_inherits_the_rest(write_set):
    library = FactorLibrary(load(write_set(BITUMEN)), "VIC")
    assert (library.get("Bitumen").total, library.get("Bitumen").kind) == (0.4, "bitumen")
    assert library.get("Electricity").scopes == (None, 0.00074, 0.00011)


def test_one_scope_can_be_inherited_in_one_region(write_set):
    found = load(write_set("Electricity,VIC,kWh,,0.0005,inherit,,Retailer"))
    assert FactorLibrary(found, "VIC").get("Electricity").scopes == (None, 0.0005, 0.00011)
    assert FactorLibrary(found, "SA").get("Electricity").scopes == (None, 0.00021, 0.00003)


@pytest.mark.parametrize(
    ("typed", "unit", "item"),
    [
        ("petrol", "kL", "Unleaded Petrol"),
        ("reinforcing steel", "t", "Reinforcing Steel"),
        ("RAIL FREIGHT", "t.km", "Rail freight"),
    ],
)
def test_another_spelling_replaces_the_same_item(write_set, typed, unit, item):
    found = load(write_set(f"{typed},,{unit},,,0.5,,Study", extends="tagg-2013"))
    assert FactorLibrary(found, "NSW").get(item).total == 0.5


def test_a_set_that_extends_none_still_uses_the_methods_names(write_set):
    library = FactorLibrary(load(write_set("portland cement,,t,,,0.7,,Study", extends="")), "NSW")
    assert library.get("Portland Cement").total == 0.7
    assert library.get("Bitumen") is None


def test_a_new_plain_material_rescales_the_variants_that_the_set_leaves_out(write_set):
    folder = write_set("Hot Mix Asphalt,AU,t,,,0.06,,Study", "Warm Mix Asphalt,,t,,,0.03,,Study")
    library = FactorLibrary(load(folder), "NSW")
    assert library.get("Hot Mix Asphalt 20% RAP").total == approx(0.06 * 0.056 / 0.058)
    assert library.get("Warm Mix Asphalt").total == 0.03


def test_a_variants_ratio_is_taken_in_one_unit(write_set):
    state = write_set("Concrete 40MPa 10% Fly Ash,,t,,,0.1,,Study", name="state")
    city = write_set("Concrete 40MPa,,m3,,,0.28,,Study", name="city", extends="state")
    library = FactorLibrary(FactorShelf([state, city]).load("city"), "NSW")
    assert library.get("Concrete 40MPa 10% Fly Ash").total == approx(0.28 * (0.1 * 2.3) / 0.305)


def test_a_density_lets_a_new_item_be_entered_by_volume(write_set):
    factor = FactorLibrary(load(write_set("Scoria,t,,,0.004,aggregate,1.1,Quarry EPD", head=WITH_DENSITY)), "VIC").get(
        "Scoria"
    )
    assert convert("m3", "t", "Scoria", factor) == (approx(1.1), "m³ to t at 1.1 t/m³ (Quarry EPD)")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_is_read_as_excel_saves_it(write_set, encoding):
    folder = write_set()
    text = "Item;Unit;Scope 1;Scope 2;Scope 3;Source;Checked\r\nConcrete 40MPa;m³;;;0,28;Study;yes\r\n;;;;;;\r\n"
    (folder / "factors.csv").write_bytes(text.encode(encoding))
    (folder / "._factors.csv").write_bytes(b"\x00\x05\x16\x07\nMac OS X")
    assert FactorLibrary(load(folder), "NSW").get("Concrete 40MPa").total == 0.28


def test_sets_are_found_through_the_environment_and_beside_a_workbook(write_set, tmp_path, monkeypatch):
    folder = write_set(BITUMEN)
    assert sets_beside(tmp_path / "road.xlsx") == [folder]
    monkeypatch.setenv(FOLDERS_VARIABLE, str(tmp_path))
    assert FactorShelf().load("Agency").parent.name == "au-2026"


def test_the_hash_follows_the_numbers_and_not_the_layout(write_set):
    sand = "Sand,,t,,,0.002,,Study"
    first = load(write_set(BITUMEN, sand)).hash
    assert load(write_set(sand, "bitumen,,tonnes,,,0.40,bitumen,Reworded")).hash == first
    assert load(write_set(sand, BITUMEN.replace("0.4", "0.41"))).hash != first
    assert load(write_set(BITUMEN, sand, extends="au-2025")).hash != first


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("Sand,,t,,,about 3,,Study", '"about 3" is not a number'),
        ("Sand,,t,,,3 kg,,Study", '"3 kg" is not a number'),
        ('Sand,,t,,,"1,250",,Study', "could have a decimal comma"),
        ("Sand,,t,,,,,Study", "all three scopes are blank"),
        ("Sand,,t,,,0.1,,", "source is blank"),
        (",,t,,,0.1,,Study", "item is blank"),
        ("Sand,,kg CO2/t,,,0.1,,Study", "is not in tonnes"),
        ("Sand,Sydney,t,,,0.1,,Study", '"Sydney" is not a region'),
        ("Sand,,t,,,0.1,grit,Study", '"grit" is not a kind'),
        ("Sand,,t,,,0.1,,Study, page 4", "more cells than headings"),
        ("Geotextile,,m2,,,0.001,,Study", "Geotextile is a new item, so it needs a kind"),
        ("Diesel,,L,0.0027,,inherit,,Study", "no earlier set gives Diesel per L"),
        ("Electricity,,kWh,,0.0005,inherit,,Study", "no earlier set gives Electricity"),
        ("bitumen,,t,,,0.5,,Study", "given twice for every region, here and in factors.csv, line 2"),
    ],
)
def test_a_faulty_row_is_named_by_its_line(write_set, row, message):
    with pytest.raises(UsageError) as raised:
        load(write_set(BITUMEN, row))
    assert "factors.csv, line 3: " in str(raised.value)
    assert message in str(raised.value)


def test_every_faulty_row_is_reported_at_once(write_set):
    with pytest.raises(UsageError, match=r"(?s)line 2.*line 3"):
        load(write_set("Sand,,t,,,x,,Study", "Clay,,t,,,0.1,,"))


@pytest.mark.parametrize(
    ("head", "row", "message"),
    [
        ("item,unit,scope1,scope2,scope3 (kg),source", "Sand,t,,,3,Study", "is in kg"),
        ("item,regoin,unit,scope1,scope2,scope3,source", "Sand,VIC,t,,,0.1,Study", "Did you mean region"),
        ("item,unit,unit,scope1,scope2,scope3,source", "Sand,t,t,,,0.1,Study", "two columns headed unit"),
        (WITH_DENSITY, "Sand,t,,,0.1,,1600,Study", '"1600" is not a density'),
        (WITH_DENSITY, "", "no CSV file with factors"),
    ],
)
def test_a_faulty_file_is_refused(write_set, head, row, message):
    with pytest.raises(UsageError, match=message):
        load(write_set(row, head=head))


@pytest.mark.parametrize(
    ("manifest", "message"),
    [
        ({"extends": "au-2031"}, 'no factor set called "au-2031"'),
        ({"extends": "agency"}, "extends itself"),
        ({"name": "au-2026"}, "already a factor set called au-2026"),
        ({"name": "common"}, "is taken"),
        ({"name": "our set"}, "only letters, digits"),
        ({"more": 'regions = ["VIC"]'}, "regions may list only"),
        ({"more": 'year = "2026/27"'}, "year must be a whole number"),
        ({"more": 'extend = "au-2026"'}, '"extend" is not a key'),
        ({"more": 'credit = "An agency'}, "not valid TOML"),
    ],
)
def test_a_faulty_manifest_is_refused(write_set, manifest, message):
    with pytest.raises(UsageError, match=message):
        load(write_set(BITUMEN, **manifest))


def test_a_newer_format_asks_for_an_upgrade(tmp_path):
    (tmp_path / "manifest.toml").write_text("format = 99")
    with pytest.raises(UsageError, match="Upgrade"):
        FactorShelf([tmp_path])


def test_a_folder_without_a_set_is_refused(tmp_path):
    with pytest.raises(UsageError, match="holds no factor set"):
        FactorShelf([tmp_path / "missing"])
