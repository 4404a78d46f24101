"""A line is recorded as the item that was entered, even where another item's factor stands in for it."""

import pytest
from entered import STEEL, layer, own, row, study, used, warnings

REBAR, STRUCTURAL = "Reinforcing Steel", "Structural Steel"


def names(**given):
    """Each line's item as entered, with the name of its factor."""
    return [(line.flow.origin.item, line.flow.factor.item) for line in study(**given).ledger]


@pytest.mark.parametrize("typed", [REBAR, "reinforcing steel", "Rebar"])
def test_a_known_quantity(typed):
    assert names(quantities=[used(typed, 10, "t")]) == [(REBAR, STRUCTURAL)]


def test_its_haulage():
    entered = names(quantities=[used(REBAR, 10, "t", haul_distance=50)])
    assert entered == [(REBAR, STRUCTURAL), (REBAR, "Heavy goods vehicles")]


def test_a_layer_laid_and_milled():
    layers = [layer(REBAR, 100, 2), layer(REBAR, 100, 2, work="Mill")]
    assert names(layers=layers) == [(REBAR, STRUCTURAL), (f"Milling of {REBAR}", "Milling")]


def test_a_schedule_line_and_its_second_item():
    line = row(REBAR, 100, "m2", description="Mesh", thickness=1, second_item="Bitumen", second_rate=1)
    assert names(schedule=[line]) == [(REBAR, STRUCTURAL), (REBAR, "Bitumen")]


def test_end_of_life():
    assert names(end_of_life=[row(REBAR, 10, "t")]) == [(REBAR, "Milling"), (REBAR, "Inert Waste")]


def test_a_mix_keeps_its_own_name():
    mix = [row(REBAR, 1, "t", mix="Cage")]
    assert names(mixes=mix, quantities=[used("cage", 10, "t")]) == [("Cage", STRUCTURAL)]


@pytest.mark.parametrize(
    ("entered", "covering", "unit"), [(REBAR, STRUCTURAL, "t"), ("Diesel, transport", "Diesel", "kL")]
)
def test_an_own_factor_that_covers_a_stand_in(entered, covering, unit):
    factors = [own(covering, unit, scope_3=2)]
    assert names(own_factors=factors, quantities=[used(entered, 10, unit)]) == [(entered, covering)]


def test_plant_is_named_by_its_machine():
    plant = [row("Diesel, transport", 10, machine="Water cart", rate=20)]
    assert names(plant=plant) == [("Water cart", "Diesel")]


def test_a_delivery_with_no_cargo_is_named_by_its_listed_truck():
    assert names(deliveries=[row("heavy truck", 10, haul_distance=20)]) == [("Heavy Truck", "Diesel")]


def test_own_vegetation_is_named_as_its_factor_is():
    factors = [own("Coastal Scrub", "ha", scope_1=100)]
    entered = names(own_factors=factors, vegetation=[row("coastal scrub", 2, biomass_class="1")])
    assert {item for item, _ in entered} == {"Coastal Scrub"}


@pytest.mark.parametrize("typed", [REBAR, "Rebar"])
@pytest.mark.parametrize("in_place_of", [REBAR, STRUCTURAL])
def test_in_place_of_takes_the_name_of_the_item_or_of_its_stand_in(typed, in_place_of):
    result = study(
        schedule=[row(typed, 100, "t", description="Bars")],
        quantities=[used(REBAR, 90, "t", in_place_of=in_place_of)],
    )
    assert result.tally.totals.total == pytest.approx(90 * STEEL)
    assert "nothing-replaced" not in dict(warnings(result))
