"""Section 6 of the M4-M5 Link's greenhouse gas appendix."""

import pytest
from entered import (
    BITUMEN,
    DIESEL,
    PETROL,
    cell,
    errors,
    found,
    row,
    study,
    used,
)
from pytest import approx

LIGHT_AT_80 = -19.87668 + 1426.7368 / 80 + 0.1605828 * 80 + 0.00040521 * 80**2  # L/100 km, Table 6-4
LIGHT_FUEL = 0.795 * PETROL + 0.181 * DIESEL + 0.024 * (1.56 + 0.129)  # t/kL, Table 6-6
PER_MILLION_KM = 10 * LIGHT_AT_80 * LIGHT_FUEL


def link(million_km=1, year=2020, scenario="With project", item="Light vehicles", speed=80, **more):
    return row(item, million_km * 1e6, scenario=scenario, year=year, speed=speed, **more)


@pytest.mark.parametrize(
    ("year", "share"),
    [(2015, 1), (2023, 0.9863**3), (2033, 0.9863**10 * 0.982**3), (2060, 0.9863**10 * 0.982**20)],
)
def test_efficiency_compounds_from_2020_to_2050(year, share):
    assert study(traffic=[link(year=year)]).scenarios[0].modelled == approx({year: PER_MILLION_KM * share})


def test_one_of_the_five_types():
    litres = -80 + 6342.8 / 60 + 0.48496 * 60 + 0.0020895 * 60**2
    fuel = 0.061 * PETROL + 0.928 * DIESEL + 0.011 * 1.689
    result = study(traffic=[link(item="Articulated vehicles", speed=60)])
    assert result.scenarios[0].modelled[2020] == approx(10 * litres * fuel)


def test_the_period_interpolates_and_holds_and_stays_beside_the_total():
    traffic = [link(1, 2012), link(3, 2014), link(5, 2012, "Do minimum")]
    result = study(opening_year=2011, assessment_period=5, traffic=traffic, quantities=[used("Bitumen", 3000)])
    base, project = result.scenarios
    assert list(project.yearly.values()) == approx([PER_MILLION_KM * km for km in (1, 1, 2, 3, 3)])
    assert result.tally.modules["B8"] == approx((0, 0, 10 * PER_MILLION_KM))
    assert result.tally.totals.total == approx(3000 * BITUMEN)
    assert (base.name, project.change) == ("Do minimum", approx(-15 * PER_MILLION_KM))
    assert 4 * PER_MILLION_KM < 3000 * BITUMEN < 8 * PER_MILLION_KM
    assert project.repaid_in == 2012


def test_more_traffic_never_repays_construction():
    result = study(traffic=[link(1, scenario="Do minimum"), link(2)], quantities=[used("Bitumen", 1)])
    assert result.scenarios[1].repaid_in is None


def test_many_links_make_few_ledger_lines():
    result = study(traffic=[link(link=f"L{number}") for number in range(500)])
    assert len(result.ledger) == 3  # one for each fuel
    assert result.scenarios[0].modelled[2020] == approx(500 * PER_MILLION_KM)


def test_each_option_has_its_own_traffic():
    options = study(assessment_period=1, traffic=[link(1), link(1, option="A"), link(2, option="B")]).options
    assert [each.modules["B8"].total for each in options.values()] == approx([2 * PER_MILLION_KM, 3 * PER_MILLION_KM])


def test_speeds_outside_the_formula_warn():
    assert [each.cell for each in found(study(traffic=[link(), link(speed=20)]), "speed-range")] == [
        cell("Traffic", "Speed", 2)
    ]


def test_an_unknown_base_scenario_is_refused():
    assert cell("Project", "Base scenario") in errors(base_scenario="Nothing", traffic=[link()])
