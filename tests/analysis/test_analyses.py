"""Ranges, intensities, options, time, sensitivity and claims."""

import pytest
from entered import (
    DIESEL,
    TRUCK,
    cell,
    errors,
    found,
    own,
    row,
    study,
    total,
    used,
)
from pytest import approx

from carbongauge.analysis.timeline import valuation
from carbongauge.results.options import option_differences
from carbongauge.results.totals import beside_the_total


def test_uncertainty_adds_each_lines_band():
    rows = [used("Portland Cement", 100, data_quality="Actual"), used("Bitumen", 100)]
    result = study(works=[row("Cut to fill", 1000, data_quality="Actual")], quantities=rows)
    assert result.tally.margin == approx(0.3 * DIESEL + 0.05 * 82 + 0.1 * 63)


def test_the_roads_size():
    works = [row("Full Depth Asphalt", 1, "ha"), row("Prime, AMC 00", 10_000), row("Concrete footpaths", 500)]
    assert study(road_length=2, lanes=4, works=works).size[:3] == (10_000, 2, 8)
    assert study(pavement_area=9000, works=works).size[:3] == (9000, None, None)


def test_the_share_that_rests_on_inherited_factors():
    result = study(factor_set="au-2025", quantities=[used("Bitumen", 100), used("Reinforcing Steel", 100)])
    assert result.inherited == approx({"tagg-2013": 63 / (63 + 160)})


def test_renewable_power_an_allowance_and_offsets_stay_beside_the_total():
    rows = [used("Electricity", 100, "MWh"), used("Bitumen", 100)]
    result = study(renewable_share=25, uncertainty_allowance=10, offset_price=30, quantities=rows)
    assert result.tally.totals.total == approx(169)
    expected = {"with_renewables": 169 - 106 / 4, "with_allowance": 185.9, "offset_cost": 185.9 * 30}
    assert {row.id: row.values[0] for row in beside_the_total(result).rows} == approx(expected)


OPTIONS = [
    used("Bitumen", 100),
    used("Portland Cement", 10, option="Thin"),
    used("Portland Cement", 30, option="Thick"),
]


def test_blank_rows_belong_to_every_option_and_the_first_is_reported():
    result = study(quantities=[*OPTIONS, used("Aggregate", 1000, option=" THIN")])
    assert {name: each.totals.total for name, each in result.options.items()} == approx({"Thin": 76.2, "Thick": 87.6})
    assert result.tally.option == "Thin"
    drivers = {row.label: row.values[0] for row in option_differences(result).items}
    assert drivers == approx({"Portland Cement": 16.4, "Aggregate": -5})


def test_choosing_the_option_to_report():
    assert total(selected_option="thick", quantities=OPTIONS) == approx(87.6)
    assert cell("Project", "Selected option") in errors(selected_option="Medium", quantities=OPTIONS)


def test_carbon_value_holds_the_2050_price():
    rows = [used("Bitumen", 100), used("Bitumen", 100, stage="Maintenance", per_year="Yes")]
    result = study(opening_year=2050, assessment_period=2, quantities=rows)
    prices = {"low": 284 + 2 * 287, "central": 363 + 2 * 377, "high": 437 + 2 * 469}  # NTRO 2025, Table A.4
    assert valuation(result.years) == approx({level: 63 * price for level, price in prices.items()})


def test_sensitivity_moves_the_lines_of_each_driver():
    rows = [used("Bitumen", 100, haul_distance=50), used("Diesel", 10, stage="Maintenance")]
    result = study(ranges=[row("Haul distances", low=50, high=100)], quantities=rows).sensitivity
    haul, fuel = 4 * 100 * TRUCK, 10 * DIESEL
    drivers = {driver.name: driver for driver in result.drivers}
    assert drivers["Haul distances"][1:] == approx((0.5, 1, haul))
    assert drivers["Maintenance frequency"].tonnes == approx(fuel)
    assert result.high == approx(63 * 1.1 * 1.2 + haul * 1.1 * 2 * 1.1 + fuel * 1.2 * 1.1 * 1.25)


@pytest.mark.parametrize(
    ("claimed", "mismatch"),
    [(777.7, False), (778, False), (780, False), (779, True), (777.5, True), (800, True), (0, True)],
)
def test_a_claim_may_differ_only_by_its_rounding(claimed, mismatch):
    result = study(quantities=[used("Bitumen", 1234.5, claimed=claimed)])  # 777.735 t
    assert [each.tonnes for each in found(result, "claimed-mismatch")] == approx([claimed - 777.735] * mismatch)


def test_a_material_that_only_an_older_set_has_is_pointed_out():
    rows = [used("Structural Steel", 1), used("Recycled Steel", 1), used("Bitumen", 1)]
    assert [each.cell for each in found(study(factor_set="au-2026", quantities=rows), "older-factor")] == [
        cell("Quantities", "Quantity", 2)
    ]
    assert not found(study(quantities=rows), "older-factor")


def test_the_boundary_names_its_gaps():
    assert study(quantities=[used("Bitumen", 1, haul_distance=5)]).boundary == "Cradle to site (A1-A3 and A4)"
    rows = [used("Bitumen", 1), used("Diesel", 1), used("Diesel", 1, stage="End of life")]
    assert study(quantities=rows).boundary == "Cradle to grave (A1-A3, A5 and C1-C4), without A4 and B2-B4"


@pytest.mark.parametrize(
    ("names", "alike"), [(("Concrete", "Concret"), 1), (("Option A", "Option B"), 0), (("Design 1", "Design 2"), 0)]
)
def test_a_misspelt_option_is_questioned(names, alike):
    assert len(found(study(quantities=[used("Sand", 1, option=name) for name in names]), "similar-options")) == alike


def test_a_material_put_beside_the_total_is_pointed_out():
    result = study(quantities=[used("Bitumen", 100, module="D"), used("Bitumen", -100, module="D")])
    assert [each.tonnes for each in found(result, "beside-total")] == approx([63])


def test_every_unit_slip_is_reported_in_one_run():
    result = study(
        road_length=4200,
        own_factors=[own("Concrete 40MPa", "m3", scope_3=220)],
        works=[row(item, 88_000) for item in ("Full Depth Asphalt", "Cut to fill", "Cut to spoil")],
        quantities=[used("Diesel", 450_000), used("Concrete 40MPa", 3000, "m3")],
        layers=[row("Aggregate", area=100, thickness=0.3)],
    )
    cells = ("Own factors", "Item"), ("Project", "Road length"), ("Quantities", "Quantity"), ("Layers", "Thickness")
    assert {each.cell for each in found(result, "unit-slip")} == {cell(*each) for each in cells}
