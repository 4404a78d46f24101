"""Landfill, burning, and electricity by year and by source."""

import pytest
from entered import DIESEL, NSW_GRID, TRUCK, cell, errors, found, own, row, study, total, used
from pytest import approx

from carbongauge.results.totals import beside_the_total


@pytest.mark.parametrize(
    ("item", "rots"),
    [("Hot Mix Asphalt", 0), ("Aggregate", 0), ("Concrete 40MPa", 0), ("Structural Steel", 0), ("Sawn Hardwood", 0.2)],
)
@pytest.mark.parametrize("factor_set", ["tagg-2013", "au-2026"])
def test_a_pavement_is_inert_in_a_landfill(item, rots, factor_set):
    assert total(factor_set=factor_set, end_of_life=[row(item, 100, "t")]) == approx(100 * (0.008 + rots))


def test_construction_is_spread_over_its_duration_on_the_projected_grid():
    power = [used("Electricity", 1000, "MWh"), used("Bitumen", 100)]
    result = study(factor_set="au-2024", grid_trend="Projected", opening_year=2027, duration=2.5, quantities=power)
    # 2024 is before NTRO's Table A.3, so it takes the set's 0.70.
    expected = {2024: 0.2 * (700 + 63), 2025: 0.4 * (550 + 63), 2026: 0.4 * (500 + 63)}
    assert {year.year: year.total for year in result.years if year.total} == approx(expected)
    assert [year.year for year in result.years if year.open][::49] == [2027, 2076]


def test_without_an_opening_year_construction_is_year_0():
    assert [year.year for year in study(duration=3, quantities=[used("Bitumen", 1)]).years[:2]] == [0, 1]


def test_a_row_has_its_own_renewable_share():
    power = [
        used("Electricity", 1000, renewable_share=100),
        used("Electricity", 1000, stage="Operation", per_year="No"),
    ]
    for share, left in ((None, 1000), (40, 600)):
        result = study(quantities=power, renewable_share=share)
        assert result.tally.totals.total == approx(2000 * NSW_GRID)
        assert beside_the_total(result).series("amount") == approx([left * NSW_GRID])


def test_burning_needs_a_factor_of_the_users_own():
    cleared = {"vegetation": [row("Grassland", 2, biomass_class="1", burnt=50, mass=30)]}
    assert "Own factors" in errors(**cleared)[cell("Vegetation", "Burnt")]
    burning = [own("Vegetation Burnt", "t", scope_1=0.1)]
    assert total(**cleared, own_factors=burning) == approx(2 * 110 + 0.8 * DIESEL + 15 * 0.1)


def test_what_is_burnt_is_hauled_only_if_its_row_says_so():
    burning = {"own_factors": [own("Vegetation Burnt", "t", scope_1=0.1)], "haul_distance": 40}
    assert total(**burning, quantities=[used("Vegetation Burnt", 50, "t")]) == approx(50 * 0.1)
    carted = [used("Vegetation Burnt", 50, "t", haul_distance=10)]
    assert total(**burning, quantities=carted) == approx(50 * 0.1 + 2 * 2 * 10 * TRUCK)


def test_no_more_than_all_is_disposed_of():
    assert cell("Vegetation", "Burnt") in errors(
        vegetation=[row("Grassland", 2, biomass_class="1", burnt=50, landfilled=60)]
    )


def test_a_concrete_from_its_parts_counts_its_water():
    parts = [
        row(item, tonnes, "t", mix="Deck") for item, tonnes in (("Cement", 0.15), ("Sand", 0.35), ("Aggregate", 0.49))
    ]
    given = {"quantities": [used("Deck", 1000)]}
    assert "Water" in found(study(mixes=parts, **given), "method-limit")[0].message
    wet = [*parts, row("Water", 0.02, "t", mix="Deck")]
    assert total(mixes=wet, **given) - total(mixes=parts, **given) == approx(20 * 0.001)


def test_an_own_material_of_no_kind_is_not_landfilled_in_silence():
    taken = [row("Supplier mix", 1000, "t")]
    (finding,) = found(study(end_of_life=taken, own_factors=[own("Supplier mix", "t", scope_3=0.05)]), "incomplete")
    assert finding.tonnes == approx(200)
    assert total(end_of_life=taken, own_factors=[own("Supplier mix", "t", scope_3=0.05, kind="Asphalt")]) == approx(8)
