"""Layers, mixes, haulage, plant and end of life, by the equations of NTRO 2025, Appendix B."""

from math import ceil

from entered import (
    AGGREGATE,
    ASPHALT,
    BITUMEN,
    CEMENT,
    DIESEL,
    FULL_DEPTH,
    NSW_GRID,
    TRUCK,
    cell,
    errors,
    found,
    row,
    study,
    total,
    used,
)
from pytest import approx


def layer(item, thickness=50, **more):
    return row(item, area=1000, thickness=thickness, **more)


def part(mix, item, quantity, unit="t", **more):
    return row(item, quantity, unit, mix=mix, **more)


AC14 = [
    part("AC14", "Bitumen", 50, "kg", haul_distance=100),
    part("AC14", "Aggregate", 0.95),
    part("AC14", "Diesel", 7, "L"),
    part("AC14", "Electricity", 5, "kWh"),
]
AC14_PER_T = 0.05 * BITUMEN + 0.95 * AGGREGATE + 0.007 * DIESEL + 5 * NSW_GRID


def test_a_layer_with_wastage_plant_and_haulage():
    modules = study(layers=[layer("Hot Mix Asphalt", wastage=4, plant_fuel=2, haul_distance=30)]).tally.modules
    tonnes = 1000 * 0.05 * 2.3
    assert modules["A1-A3"].total == approx(tonnes * 1.04 * ASPHALT)
    assert modules["A4"].total == approx(ceil(tonnes * 1.04 / 25) * 60 * TRUCK)
    assert modules["A5"].total == approx(tonnes * 0.002 * DIESEL)


def test_a_factor_per_cubic_metre_does_not_depend_on_density():
    assert total(factor_set="au-2026", layers=[layer("Concrete 40MPa", 200, density=2.5)]) == approx(200 * 0.305)


def test_the_last_year_of_the_period_counts_and_a_later_one_does_not():
    result = study(assessment_period=20, layers=[layer("Hot Mix Asphalt", years=(0, 10, 20, 30))])
    each = 115 * ASPHALT
    assert {year.year: year.total for year in result.years if year.total} == approx({0: each, 10: each, 20: each})
    assert result.tally.modules["B2-B4"].total == approx(2 * each)
    assert found(result, "after-period")


def test_milling_counts_plant_and_carting_but_no_material():
    milled = layer("Hot Mix Asphalt", work="Mill", years=(10,), plant_fuel=1.5, haul_distance=20)
    assert total(layers=[milled]) == approx(115 * 0.0015 * DIESEL + 5 * 40 * TRUCK)


def test_faulty_layers():
    layers = [layer("Diesel"), layer("Clay")]
    assert set(errors(layers=layers)) == {cell("Layers", name, n) for n, name in enumerate(("Item", "Density"), 1)}


def test_a_mix_is_all_upstream_with_its_plant_energy_and_haul_to_the_plant():
    result = study(mixes=AC14, layers=[layer("ac 14", density=2.4, haul_distance=10)])
    assert result.tally.modules["A1-A3"] == approx((0, 0, 120 * AC14_PER_T + 1 * 200 * TRUCK))
    assert result.tally.modules["A4"].total == approx(5 * 20 * TRUCK)


def test_a_mix_may_hold_another_and_be_used_on_any_sheet():
    mixes = [part("Blend", "AC14", 0.5), part("Blend", "Sand", 0.5), *AC14[1:], part("AC14", "Bitumen", 0.05)]
    assert total(mixes=mixes, quantities=[used("Blend", 10)]) == approx(5 * AC14_PER_T + 5 * 0.003)


def test_a_mix_replaces_default_asphalt():
    given = {"mixes": [*AC14[1:], part("AC14", "Bitumen", 0.05)], "works": [row("Full Depth Asphalt", 1000)]}
    rest = 1.69 * DIESEL + (1260 - 19 * 32.2) * AGGREGATE + 5.58 * CEMENT
    assert total(layers=[layer("AC14", density=2.4, replaces_default="Yes")], **given) == approx(
        120 * AC14_PER_T + rest
    )


def test_a_mix_that_contains_itself_is_refused():
    refused = errors(
        mixes=[part("A1", "B1", 1), part("B1", "A1", 1), part("C1", "A1", 1)], layers=[layer("C1", density=2)]
    )
    assert set(refused) == {cell("Mixes", "Item", 1), cell("Mixes", "Item", 2)}


def test_a_mix_must_weigh_about_a_tonne():
    assert "100 t" in errors(mixes=[part("M", "Bitumen", 5), part("M", "Aggregate", 95)])[cell("Mixes", "Quantity")]
    assert found(study(mixes=[part("M", "Aggregate", 0.95)]), "mix-mass")


def test_haulage_legs_by_road_rail_and_sea():
    legs = [
        row("Diesel", 110, distance=40, loaded_use=0.6, empty_use=0.4),
        row("Electricity", 110, mode="Rail", payload=1100, distance=200, loaded_use=30, empty_use=0),
        row("Fuel Oil", 110, mode="Sea", payload=5500, hours=10, loaded_use=500, empty_use=400),
        row("Diesel", 10, distance=40, loaded_use=0.5, empty_use=0.5, trips="Share", years=(10, 20)),
    ]
    modules = study(haulage=legs).tally.modules
    assert modules["A4"] == approx((0, 0, 0.2 * DIESEL + 600 * NSW_GRID + 0.18 * (2.90 + 0.21)))
    assert modules["B2-B4"].scope3 == approx(2 * 0.4 * 40 / 1000 * DIESEL)


def test_a_leg_needs_a_distance_or_hours_but_not_both():
    legs = [row("Diesel", 1, loaded_use=1, empty_use=1, **more) for more in ({}, {"distance": 1, "hours": 1})]
    assert set(errors(haulage=legs)) == {cell("Haulage", "Distance", 1), cell("Haulage", "Distance", 2)}


def test_plant_hours_times_a_rate():
    plant = [row("Diesel", 100, rate=20), row("Electricity", 10, rate=50)]
    assert study(plant=plant).tally.modules["A5"] == approx((2 * 2.68, 0.44, 2 * 0.205 + 0.09))


def test_end_of_life_keeps_module_d_beside_the_total():
    taken = row(
        "Hot Mix Asphalt", 100, plant_fuel=2, haul_distance=10, recycled=80, recycled_as="RAP", displaces="Aggregate"
    )
    result = study(end_of_life=[taken])
    assert result.tally.totals.total == approx(0.2 * DIESEL + 4 * 20 * TRUCK + 80 * 0.009)
    assert result.tally.modules["D"].total == approx(-80 * AGGREGATE)


def test_the_pavement_alone_leaves_out_ancillary_works():
    works = [row(item, 1000) for item in ("Full Depth Asphalt", "Concrete footpaths", "Mountable Kerb", "Cut to fill")]
    assert study(works=works, layers=[layer("Sand")]).tally.pavement_tonnes == approx(1000 * FULL_DEPTH + 112 * 0.003)
