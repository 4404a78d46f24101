"""Own factors: declared units, plausible sizes, and what follows them."""

import pytest
from entered import cell, errors, found, own, row, study, total, used
from pytest import approx

from carbongauge.factors.library import FactorLibrary
from carbongauge.factors.shelf import FactorShelf

BIODIESEL = 34.6 * 0.28 / 1000  # per kL: NGA Factors, Table 8


def supplied(unit, scope_3, kind=None):
    return study(own_factors=[own("Product", unit, scope_3=scope_3, kind=kind)], quantities=[used("Product", 10)])


@pytest.mark.parametrize(
    ("declared", "unit", "expected"),
    [
        ("1000 kg", "t", 5),
        ("1,000kg", None, 5),
        ("1 tonne", "kg", 0.005),
        ("per tonne", "per tonne", 5),
        ("t CO2-e/m³", "m3", 5),
        ("1 m³", "m3", 5),
        ("100 m2", "m2", 0.05),
        ("100 m2", None, 5),
    ],
)
def test_a_declared_unit_is_read_as_printed(declared, unit, expected):
    factors = [own("Product", declared, scope_3=0.5)]
    assert total(own_factors=factors, quantities=[used("Product", 10, unit)]) == approx(expected)


def test_kilograms_per_nothing_are_not_taken_for_tonnes():
    refused = errors(own_factors=[own("Product", "kg CO2e", scope_3=58)], quantities=[used("Product", 10)])
    assert "58 kg CO2e" in refused[cell("Own factors", "Unit")]


@pytest.mark.parametrize(
    ("kind", "unit", "kg"),
    [("Asphalt", "t", 5.8), ("Aggregate", "t", 0.49), ("Concrete", "m3", 1270), ("Steel", "kg", 4.99), (None, "t", 58)],
)
def test_an_epd_is_questioned_only_when_its_kilograms_are_taken_for_tonnes(kind, unit, kg):
    assert [each.level for each in supplied(unit, kg / 1000, kind).findings if each.level != "note"] == []
    (slip,) = found(supplied(unit, kg, kind), "unit-slip")
    assert (slip.cell, slip.tonnes) == (cell("Own factors", "Item"), approx(10 * kg * 0.999))


def test_a_factor_for_a_kilogram_entered_for_a_tonne_is_questioned():
    (slip,) = found(supplied("t", 0.0025, "Steel"), "unit-slip")
    assert slip.tonnes == approx(0.025 - 25)


def test_an_own_factor_that_leaves_out_a_published_scope_is_a_warning():
    result = study(own_factors=[own("Diesel", "kL", scope_1=2.7)], quantities=[used("Diesel", 1)])
    assert [each.level for each in found(result, "own-factor")] == ["warning"]


def test_a_negative_factor_in_the_total_gives_its_tonnes():
    assert [each.tonnes for each in found(supplied("t", -1), "negative-factor")] == [-10]
    pine = study(quantities=[used("Structural Pine", 10, "t"), used("Structural Pine", 5, "t", module="D")])
    assert [each.tonnes for each in found(pine, "negative-factor")] == approx([10 * -0.81])


def test_the_remainder_for_mixing_is_no_negative_factor():
    factors = [own("Hot Mix Asphalt", "t", scope_3=0.03)]
    result = study(source_errata="Corrected", own_factors=factors, works=[row("Full Depth Asphalt", 1000)])
    assert not found(result, "negative-factor")


def test_a_blend_follows_an_own_factor_for_its_fuel():
    diesel = own("Diesel", "L", scope_1=0.0027, scope_3=0.0002)
    result = study(factor_set="au-2026", own_factors=[diesel], quantities=[used("B10", 1000, "kL")])
    assert result.tally.totals == approx((900 * 2.7 + 100 * BIODIESEL, 0, 900 * 0.2))
    assert [each.tonnes for each in found(result, "own-factor")] == approx([900 * (2.9 - 38.6 * 87.5 / 1000)])


def test_a_blend_follows_an_agencys_fuel_unless_the_agency_gives_the_blend(write_set):
    rows = "Diesel,,kL,2.5,,0.5,,x", "B10,,kL,2,,,,x", "Petrol,,kL,2,,,,x"
    library = FactorLibrary(FactorShelf([write_set(*rows)]).load("agency"), "NSW")
    blends = [library.get(item).total for item in ("Biodiesel (B20)", "Biodiesel (B10)", "Ethanol (10%)")]
    assert blends == approx([0.8 * 3 + 0.2 * BIODIESEL, 2, 0.9 * 2 + 0.1 * 23.4 * 0.4 / 1000])


def test_a_variant_that_does_not_follow_its_plain_material_says_so():
    rows = [used("Warm Mix Asphalt", 100, "t")]
    result = study(own_factors=[own("Hot Mix Asphalt", "t", scope_3=0.04)], quantities=rows)
    assert result.tally.totals.total == approx(100 * 0.054)
    assert [each.cell for each in found(result, "variant-unchanged")] == [cell("Quantities", "Quantity")]
    assert not found(study(quantities=rows), "variant-unchanged")
