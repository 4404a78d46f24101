"""Quantities in the units on an invoice, against TAGG's Appendix C and the NGA energy contents."""

import pytest
from pytest import approx

from carbongauge.factors.conversions import convert, tonnes_per_unit
from carbongauge.factors.library import FactorLibrary
from carbongauge.model.names import EntryError


@pytest.fixture
def library(shelf):
    return FactorLibrary(shelf.load("au-2026"), "NSW")


@pytest.mark.parametrize(
    ("item", "given", "scale"),
    [
        ("Diesel", "litres", 1 / 1000),
        ("Diesel", "t", 1 / 0.836),
        ("Diesel", "GJ", 1 / 38.6),
        ("Electricity", "MWh", 1000),
        ("Electricity", "GJ", 1000 / 3.6),
        ("Natural gas (metro)", "m³", 0.0393),
        ("Concrete 40MPa", "t", 1 / 2.3),
        ("Concrete 40MPa 20% Fly Ash", "kg", 1 / 2300),
        ("Aggregate", "m3", 2.24),
        ("Bitumen", "L", 1 / 1000),
        ("Reinforcing Steel", "m3", 7.9),
        ("Sawn Hardwood", "m3", 0.8),
    ],
)
def test_a_quantity_is_converted_to_its_factors_unit(library, item, given, scale):
    factor = library.get(item)
    assert convert(given, factor.unit, item, factor).scale == approx(scale)


@pytest.mark.parametrize(
    ("item", "given", "message"),
    [
        ("Diesel", "kWh", "Enter Diesel in kL"),
        ("Concrete 40MPa", "L", "Enter Concrete 40MPa in m³ or t"),
        ("Hot Mix Asphalt", "m2", "is a unit of area"),
        ("Fly Ash", "m3", "Enter Fly Ash in t"),  # Appendix C gives it no density
        ("Portland Cement", "bags", '"bags" is not a known unit'),
    ],
)
def test_a_unit_of_the_wrong_kind_is_refused(library, item, given, message):
    factor = library.get(item)
    with pytest.raises(EntryError, match=message):
        convert(given, factor.unit, item, factor)


def test_the_mass_of_a_unit_is_known_only_through_a_density(library):
    assert tonnes_per_unit(library.get("Concrete 30MPa")) == approx(2.3)
    assert tonnes_per_unit(library.get("Timber Sleeper")) is None
