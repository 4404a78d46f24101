"""One list of units serves every sheet. A yard is 0.9144 m and a pound 0.45359237 kg, by definition."""

from collections import Counter

import pytest
from entered import CONCRETE_40, STEEL, cell, errors, own, row, study, total, used, warnings, workbook

import carbongauge
from carbongauge.factors.measures import LUMP_SUM, measure_of
from carbongauge.model.units import UNITS, quantity_unit, units_like

YARD, POUND = 0.9144, 0.45359237
FOOT = YARD / 3
PER = {unit: [own("Product", unit, scope_3=2)] for unit in ("t", "m3", "m2", "m", "each")}


def line(item, quantity, unit):
    return row(item, quantity, unit, description="A line")


@pytest.mark.parametrize(
    ("typed", "base", "size"),
    [
        ("CY", "m3", YARD**3),
        ("cu. yd", "m3", YARD**3),
        ("cu ft", "m3", FOOT**3),
        ("US gal", "m3", 231 * 0.0254**3),
        ("SY", "m2", YARD**2),
        ("sq meters", "m2", 1),
        ("acres", "m2", 4840 * YARD**2),
        ("Mtr", "m", 1),
        ("L.F.", "m", FOOT),
        ("100 ft", "m", 100 * FOOT),
        ("pcs", "each", 1),
        ("Nos", "each", 1),
        ("lbs", "t", POUND / 1000),
        ("short tons", "t", 2000 * POUND / 1000),
    ],
)
def test_a_spelling_means_the_same_on_quantities_and_on_schedule(typed, base, size):
    expected = pytest.approx(50 * size * 2)
    assert total(own_factors=PER[base], quantities=[used("Product", 50, typed)]) == expected
    assert total(own_factors=PER[base], schedule=[line("Product", 50, typed)]) == expected


def test_a_us_unit_converts_through_a_density():
    assert total(quantities=[used("Concrete 40MPa", 100, "CY")]) == pytest.approx(100 * YARD**3 * CONCRETE_40)


def test_works_take_a_us_unit():
    in_metres = total(works=[row("Full Depth Asphalt", 1000 * YARD**2, "m2")])
    assert total(works=[row("Full Depth Asphalt", 1000, "SY")]) == pytest.approx(in_metres)


def test_a_unit_may_be_typed_after_its_number(tmp_path):
    path = workbook(
        tmp_path / "road.xlsx",
        quantities=[used("Structural Steel", "2000 lb"), used("Concrete 40MPa", "10 cu yd", "CY")],
    )
    expected = 2000 * POUND / 1000 * STEEL + 10 * YARD**3 * CONCRETE_40
    assert carbongauge.calculate(path).totals.total == pytest.approx(expected)


@pytest.mark.parametrize(
    ("typed", "base"),
    [
        *((typed, "t") for typed in ("Mg", "mg", "MT", "Mt", "ton", "tons", "cwt", "qt")),
        *((typed, "m3") for typed in ("ml", "mL", "mgal", "gal", "mc", "cf")),
        *((typed, "m2") for typed in ("sm", "ac")),
        *((typed, "m") for typed in ("rm", "mi", "station")),
        *((typed, "each") for typed in ("pc", "as", "bag", "load", "set", "pair", "lot", "day")),
    ],
)
def test_what_is_clear_only_in_a_schedule_is_refused_on_quantities(typed, base):
    refused = errors(own_factors=PER[base], quantities=[used("Product", 50, typed)])
    assert refused[cell("Quantities", "Unit")].startswith(f'"{typed}" is not a known unit. Enter Product in ')


def test_an_item_is_one_each_but_a_lump_sum_in_a_schedule():
    assert total(own_factors=PER["each"], quantities=[used("Product", 3, "item")]) == 3 * 2
    assert measure_of("item").base == LUMP_SUM


@pytest.mark.parametrize("typed", ["CM", "ML", "Y", "ts"])
def test_what_is_unclear_in_a_schedule_is_not_read_there(typed):
    assert measure_of(typed) is None


@pytest.mark.parametrize("unit", ["bag", "load", "set", "pair"])
def test_a_unit_of_its_own_converts_to_no_other(unit):
    factors = [own("Product", unit, scope_3=2)]
    assert total(own_factors=factors, quantities=[used("Product", 5, f"{unit}s"), used("Product", 1)]) == 6 * 2
    for other in {"bag", "load", "set", "pair", "each", "pcs"} - {unit}:
        assert cell("Quantities", "Unit") in errors(own_factors=factors, quantities=[used("Product", 5, other)])


@pytest.mark.parametrize(
    ("per", "typed", "size"), [("pcs", "pc", 1), ("pcs", "each", 1), ("CY", "CY", 1), ("CY", "m3", 1 / YARD**3)]
)
def test_an_own_factor_may_be_for_a_trade_spelling(per, typed, size):
    factors = [own("Product", per, scope_3=2)]
    assert total(own_factors=factors, quantities=[used("Product", 5, typed)]) == pytest.approx(5 * size * 2)


def test_a_new_item_per_pound_gains_no_haulage_and_no_schedule_line():
    result = study(
        haul_distance=50,
        own_factors=[own("Product", "lb", scope_3=2)],
        quantities=[used("Product", 5, "lb")],
        schedule=[line("Product", 7, "lb")],
    )
    assert result.tally.totals.total == 5 * 2
    assert "haulage-unknown" in dict(warnings(result))


def test_an_override_per_cubic_yard_serves_every_sheet():
    factors = [own("Concrete 40MPa", "CY", scope_3=0.3)]
    assert total(own_factors=factors, quantities=[used("Concrete 40MPa", 10, "CY")]) == pytest.approx(10 * 0.3)
    assert total(own_factors=factors, schedule=[line("Concrete 40MPa", 10, "m3")]) == pytest.approx(10 / YARD**3 * 0.3)


def test_only_metric_units_are_offered():
    assert units_like("t") == ["t", "kg", "kt"]
    assert units_like("m2") == ["m²", "ha", "km²"]
    refused = errors(quantities=[used("Structural Steel", 5, "SY")])
    assert refused[cell("Quantities", "Unit")].startswith('"SY" is a unit of area. Enter Structural Steel in t, kg')


def test_no_spelling_is_listed_twice():
    on_any_sheet = Counter(name for listed in UNITS for name in f"{listed.plain} {listed.trade}".split())
    in_a_schedule = Counter(name for listed in UNITS for name in listed.schedule.split())
    assert max(on_any_sheet.values()) == max(in_a_schedule.values()) == 1


@pytest.mark.parametrize("listed", [listed for listed in UNITS if listed.plain or listed.trade], ids=lambda x: x.symbol)
def test_a_units_symbol_is_one_of_its_spellings(listed):
    assert quantity_unit(listed.symbol) == listed.unit
