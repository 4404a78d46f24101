"""The methods' tables against their publications."""

import pytest
from pytest import approx

from carbongauge.factors.catalogues import catalogue_rows, entry_names
from carbongauge.factors.library import FactorLibrary

TAGG_SHEETS = ("Site", "Works", "Clearing types", "Operation", "Maintenance")


@pytest.mark.parametrize(
    ("sheet", "printed", "item", "amount"),
    [
        ("Site", "Large project ($10-100m)", "Unleaded Petrol", 5.32),  # Table 5-3
        ("Site", "Heavy Truck 12t≤GVM≤25t", "LPG", 0.792e-3),  # Table 5-4
        ("Site", "Excavator (digger, trackhoe)", "Diesel", 5.1),  # Table 5-5
        ("Works", "Strip and respread topsoil", "Diesel", 1.2e-3),  # Table 5-6
        ("Clearing types", "High shrubs and medium dense trees < 10m", "Diesel", 2.8),
        ("Works", "Full Depth Asphalt", "Bitumen", 0.280 * 2.3 * 0.05),  # Table 5-8: 280 mm at 5% bitumen
        ("Works", "Granular + spray and seal (Equivalent to Chip Seal)", "Aggregate", 1.15),
        ("Works", "Bridge constructed using steel beams", "Structural Steel", 0.44),  # Table 5-9
        ("Works", "Medium 450 – 750 RCP", "Reinforcing Steel", 4.55e-3),  # Table 5-10
        ("Works", "Timber noise wall", "Plywood (Exterior)", 0.059),  # Table 5-11
        ("Operation", "Street lights, underpasses", "Electricity", 600),  # Table 6-4
        ("Operation", "LED signals, freeway interchange", "Electricity", 440_930),  # Table 6-5
        ("Maintenance", "Deep Strength Asphalt", "Portland Cement", 1.02e-3),  # Table 7-3
    ],
)
def test_a_default_quantity_is_as_published(sheet, printed, item, amount):
    assert entry_names(sheet).get(printed).rate(item).amount == approx(amount)


def test_every_default_quantity_has_a_factor_in_the_current_sets(shelf):
    items = {rate.item for sheet in TAGG_SHEETS for entry in catalogue_rows(sheet) for rate in entry.rates}
    for name, region in (("au-2026", "NT"), ("nz-2026", "NZ")):
        library = FactorLibrary(shelf.load(name), region)
        assert [item for item in items if library.get(item) is None] == []


@pytest.mark.parametrize("sheet", [*TAGG_SHEETS, "Vegetation", "Traffic", "Felled vegetation"])
def test_every_row_has_a_unit_a_source_and_a_name_of_its_own(sheet):
    for entry in catalogue_rows(sheet):
        assert entry.unit and entry.source
        assert entry_names(sheet).get(entry.item) is entry


def test_the_parts_of_a_tree_add_up_to_the_whole():
    parts = ("stems", "branches", "bark", "leaves", "fine roots", "coarse roots")
    for entry in catalogue_rows("Felled vegetation"):
        assert sum(entry.number(part) for part in parts) == approx(1, abs=0.003), entry.item
