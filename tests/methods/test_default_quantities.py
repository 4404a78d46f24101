"""Each default quantity table of TAGG 2013, with the arithmetic in sight."""

from math import ceil

import pytest
from entered import (
    AGGREGATE,
    BITUMEN,
    CEMENT,
    CONCRETE_30,
    CONCRETE_40,
    DIESEL,
    FULL_DEPTH,
    NSW_GRID,
    PETROL,
    STEEL,
    TRUCK,
    cell,
    errors,
    row,
    study,
    total,
)
from pytest import approx

from carbongauge.factors.catalogues import catalogue_rows


@pytest.mark.parametrize(
    ("entry", "kilolitres", "factor"),
    [
        (row("Site office generator", 18), 18 * 3.1, DIESEL),
        (row("Site office generator", 1.5, "years"), 18 * 3.1, DIESEL),
        (row("Site vehicles, medium project", 10), 10 * 1.31, DIESEL),
        (row("Site vehicles, medium project", 10, fuel="Petrol"), 10 * 2.05, PETROL),
        (row("Heavy Truck", 1000), 1000 * 0.56e-3, DIESEL),
        (row("Car", 1000, fuel="LPG"), 1000 * 0.136e-3, 1.56 + 0.129),
        (row("Hybrid", 1000), 1000 * 5.95e-5, PETROL),
        (row("Dozer", 4), 4 * 5.7, DIESEL),
        (row("Dozer", 4, load="Low"), 4 * 5.7 * 0.66, DIESEL),
        (row("Dozer", 4, load="High", fuel="Biodiesel (B20)"), 4 * 5.7 * 1.4, 2.15 + 0.164),
    ],
)
def test_site_tables_5_3_to_5_5(entry, kilolitres, factor):
    assert total(site=[entry]) == approx(kilolitres * factor)


def test_petrol_share_splits_only_the_site_vehicles():
    site = [row("Site vehicles, large project", 18), row("Car", 1000)]
    assert total(petrol_share=25, site=site) == approx((18 * 3.4 * 0.75 + 0.114) * DIESEL + 18 * 5.32 * 0.25 * PETROL)


def test_a_fuel_that_the_table_lacks_is_refused():
    site = [row("Dozer", 1, fuel="Petrol"), row("Car", 1, fuel="Ethanol (10%)")]
    assert set(errors(site=site)) == {cell("Site", "Fuel", 1), cell("Site", "Fuel", 2)}


@pytest.mark.parametrize(
    ("item", "per_unit"),
    [
        ("Demolition, houses", 0.72 * DIESEL),
        ("Strip and respread topsoil", 1.2e-3 * DIESEL),
        ("Cut to spoil", 4e-3 * DIESEL),
        ("Full Depth Asphalt", FULL_DEPTH),
        ("Granular + spray and seal", 1.82e-3 * DIESEL + 2e-3 * BITUMEN + 1.15 * AGGREGATE),
        ("Concrete footpaths", 1e-4 * DIESEL + 0.075 * CONCRETE_30 + 3.45e-3 * STEEL + 0.112 * AGGREGATE),
        ("Bridge constructed using steel beams", 0.038 * DIESEL + 1.2 * CONCRETE_40 + 0.44 * STEEL),
        ("Large 750 - 1200 RCP", 0.095 * DIESEL + 0.15 * CONCRETE_30 + 6.21e-3 * STEEL + 5.91 * AGGREGATE),
        ("Wire rope barrier", 0.6e-3 * DIESEL + 67.9e-3 * CONCRETE_30 + 10.6e-3 * STEEL),
    ],
)
def test_works_tables_5_6_and_5_8_to_5_11(item, per_unit):
    assert total(works=[row(item, 100)]) == approx(100 * per_unit)


@pytest.mark.parametrize(("region", "factor_set"), [("TAS", "tagg-2013"), ("WA", "au-2026"), ("NZ", "nz-2026")])
@pytest.mark.parametrize("sheet", ["Site", "Works", "Operation", "Maintenance"])
def test_every_listed_item_gives_emissions(sheet, region, factor_set):
    rows = [row(entry.item, 1, watts=10 if entry.item.startswith("Other") else None) for entry in catalogue_rows(sheet)]
    result = study(region=region, factor_set=factor_set, source_errata="Corrected", **{sheet.lower(): rows})
    assert {line.flow.origin.cell.row for line in result.ledger if line.total > 0} == set(range(1, len(rows) + 1))


def test_swapped_materials_keep_the_default_quantity():
    bridge = row(
        "Bridge constructed using steel beams", 10, concrete="Concrete 40MPa 30% Fly Ash", steel="Virgin Steel"
    )
    assert total(works=[bridge]) == approx(10 * (0.038 * DIESEL + 1.2 * 2.3 * 0.119 + 0.44 * 2.19))


def test_a_swap_must_be_of_the_same_kind():
    assert cell("Works", "Concrete") in errors(works=[row("Mountable Kerb", 1, concrete="Bitumen")])


def test_current_sets_tell_reinforcement_from_structural_steel():
    result = study(factor_set="au-2026", works=[row("Reinforced concrete noise wall", 1), row("Invert drain", 1)])
    assert result.tally.by(lambda group: group.category)["Steel"].total == approx(0.031 * 2.27 + 0.003 * 1.60)


@pytest.mark.parametrize(
    ("entry", "kwh"),
    [
        (row("Street lights, underpasses", 100), 100 * 600 * 20 / 50),
        (row("Street lights, underpasses", 100, watts=60), 100 * 600 * 20 / 50 * 60 / 150),
        (row("Incandescent signals, freeway interchange", 2), 2 * 2_486_038 * 20 / 50),
        (row("Pedestrian lighting, LED 60 W", 3), 3 * 0.060 * 12 * 365.25 * 20),
        (row("Traffic signals 200mm, QH", 3), 3 * 0.030 * 24 * 365.25 * 20),
        (row("Other ITS equipment", 1, watts=500, hours_per_day=6), 0.5 * 6 * 365.25 * 20),
    ],
)
def test_operation_tables_6_3_to_6_5_over_20_years(entry, kwh):
    assert total(assessment_period=20, operation=[entry]) == approx(kwh * NSW_GRID)


def test_equipment_with_no_rating_asks_for_its_watts():
    assert cell("Operation", "Watts") in errors(operation=[row("Other lamp", 1)])


def test_maintenance_table_7_3_scales_with_the_period():
    per_m2 = 4.3e-4 * DIESEL + 18.9e-3 * BITUMEN + 0.38 * AGGREGATE + 0.28e-3 * CEMENT
    result = study(assessment_period=30, maintenance=[row("Full Depth Asphalt", 1000)])
    assert result.tally.modules["B2-B4"].total == approx(1000 * per_m2 * 30 / 50)


def test_each_material_of_a_row_is_hauled_in_whole_trips():
    trips = ceil(32.2 / 20) + ceil(1260 / 20) + ceil(5.58 / 20)
    result = study(haul_distance=999, works=[row("Full Depth Asphalt", 1000, haul_distance=30, payload=20)])
    assert result.tally.modules["A4"] == approx((0, 0, trips * 60 * TRUCK))


def test_a_distance_of_zero_switches_the_projects_haulage_off():
    assert total(haul_distance=50, works=[row("Full Depth Asphalt", 1000, haul_distance=0)]) == approx(
        1000 * FULL_DEPTH
    )


def test_haulage_needs_a_payload():
    assert cell("Project", "Payload") in errors(payload=None, haul_distance=5, works=[row("Invert drain", 1)])
