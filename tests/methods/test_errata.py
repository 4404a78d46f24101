"""Faults in the publications: what is used, what is said, and how far the range reaches."""

import pytest
from concept_samples import inputs_of
from entered import (
    AGGREGATE,
    ASPHALT,
    BITUMEN,
    CEMENT,
    CONCRETE_30,
    DIESEL,
    FULL_DEPTH,
    STEEL,
    TRUCK,
    found,
    layer,
    own,
    row,
    study,
    total,
    used,
)
from pytest import approx

from carbongauge.analysis.calculation import make_study
from carbongauge.factors.shelf import FactorShelf

ROAD = [row("Full Depth Asphalt", 1000)]  # 644 t of asphalt, with 32.2 t of bitumen
MIXING = ASPHALT - 0.05 * BITUMEN - 0.95 * AGGREGATE


def told(result):
    return [(each.level, each.tonnes) for each in found(result, "source-erratum")]


@pytest.mark.parametrize(
    ("item", "added"),
    [
        ("Full Depth Asphalt", 0.644 * MIXING),
        ("Warm Mix Asphalt", 0.448 * (0.054 - 0.05 * BITUMEN - 0.95 * AGGREGATE)),
        ("Block paved footpaths", (0.08 - 8e-5) * CONCRETE_30),
        ("F-type barrier", 0.687 * 0.127 - 0.687 * CONCRETE_30),
        ("Plain Concrete", (0.27 * 0.3 + 0.15 * 0.22 - 0.0507) * CEMENT),
        ("Reinforced Concrete", (0.114 - 0.045) * CEMENT),
    ],
)
def test_an_erratum_is_a_warning_until_it_is_corrected(item, added):
    printed, corrected = (study(source_errata=mode, works=[row(item, 100)]) for mode in ("As printed", "Corrected"))
    assert corrected.tally.totals.total - printed.tally.totals.total == approx(100 * added)
    assert (told(printed), told(corrected)) == ([("warning", approx(100 * added))], [("note", approx(100 * added))])
    low, high = printed.tally.range
    assert low - 1e-9 <= corrected.tally.totals.total <= high + 1e-9


@pytest.mark.parametrize(
    ("mode", "factor_set", "mixed"),
    [("Automatic", "tagg-2013", False), ("Automatic", "au-2024", True), ("As printed", "au-2024", False)],
)
def test_automatic_follows_the_factor_set(mode, factor_set, mixed):
    result = study(source_errata=mode, factor_set=factor_set, works=ROAD)
    parts = 32.2 * BITUMEN + 1260 * AGGREGATE + 5.58 * CEMENT
    assert result.tally.modules["A1-A3"].total == approx(parts + mixed * 644 * MIXING)


@pytest.mark.parametrize(
    ("sheet", "item", "change"),
    [
        ("works", "Steel plate noise wall", (0.07 - 0.74) * STEEL),
        ("maintenance", "Reinforced Concrete", (0.05 * 1.44 - 10.7) / 1000 * DIESEL),
        ("maintenance", "Pavement Stabilisation", (5.58 - 0.3) / 1000 * CEMENT),
    ],
)
def test_an_erratum_with_no_correction_is_a_warning_only_if_it_is_large(sheet, item, change):
    given = {"source_errata": "Corrected", sheet: [row(item, 100)]}
    assert total(**given) == total(**given | {"source_errata": "As printed"})
    assert told(study(**given)) == [("warning", approx(100 * change))]
    assert told(study(**given, quantities=[used("Bitumen", 10_000)])) == [("note", approx(100 * change))]


def test_the_tonnes_take_in_haulage_and_leave_out_what_is_replaced():
    slab = {"works": [row("Plain Concrete", 1000)], "haul_distance": 10}
    assert told(study(**slab)) == [("warning", approx((114 - 50.7) * CEMENT + (5 - 3) * 20 * TRUCK))]
    assert told(study(**slab, quantities=[used("Concrete 40MPa", 420, "m3", replaces_default="Yes")])) == []


@pytest.mark.parametrize(
    ("factors", "change"),
    [
        ({"Bitumen": 0.4}, 32.2 * (0.4 - BITUMEN)),
        ({"Aggregate": 0.002}, 1260 * (0.002 - AGGREGATE)),
        ({"Hot Mix Asphalt": 0.02}, 644 * (0.02 - ASPHALT)),
        ({"Hot Mix Asphalt": 0.02, "Bitumen": 0.4}, 644 * (0.02 - ASPHALT)),
    ],
)
def test_own_factors_beside_the_mixing_energy(factors, change):
    mine = [own(item, "t", scope_3=value) for item, value in factors.items()]
    assert total(source_errata="Corrected", works=ROAD, own_factors=mine) == approx(
        1000 * FULL_DEPTH + 644 * MIXING + change
    )


@pytest.mark.parametrize(
    ("given", "change"),
    [
        ({"vegetation": [row("Weedy Grassland", 10, clearing_type="Grasslands")]}, 10 * (110 - 409)),
        ({"quantities": [used("Hot Mix Asphalt", 1000)]}, 71.4 - 15),
        ({"works": ROAD}, 0.644 * (71.4 - 15)),
    ],
)
def test_new_zealands_figures_are_kept_and_set_against_australias(given, change):
    result = study(region="NZ", factor_set="nz-2026", source_errata="Automatic", **given)
    assert ("warning", approx(change)) in told(result)
    assert result.tally.range[change > 0] == approx(result.tally.totals.total + change)


def test_an_own_factor_settles_a_doubted_one():
    mine = [own("Hot Mix Asphalt", "t", scope_3=0.06)]
    assert told(study(region="NZ", quantities=[used("Hot Mix Asphalt", 1000)], own_factors=mine)) == []


def concept(works, factor_set="au-2026", road=(), **more):
    project = {"Region": "NSW", "Factor set": factor_set, "Source errata": "Automatic"}
    flat = {"Lane width": 5, "Shoulder width": None, **dict(road)}
    return make_study(inputs_of(flat, works, project=project, **more), FactorShelf())


def materials(result):
    return result.tally.modules["A1-A3"].total


@pytest.mark.parametrize(
    ("works", "expected"),
    [
        ({"T3": 100}, 1030 * 2.35 * 0.0714),
        ({"T12": 100}, 1050 * 0.201),
        ({"T11": 270}, 2781 * (1 - 6.53 / 0.27 / 7850) * 0.305 + 10_300 * 6.53e-3 * 1.6),
        ({"T6": 100}, 1050 * 2.24 * 0.00666),
    ],
)
def test_a_concept_estimate_takes_the_sets_own_materials(works, expected):
    result = concept(works)
    assert materials(result) == approx(expected, rel=1e-5)
    assert {level for level, _ in told(result)} == {"note"}


def test_the_manuals_own_set_keeps_the_manuals_quantities_and_says_so():
    result = concept({"T11": 270}, "roadeo-2011")
    steel = sum(line.flow.quantity for line in result.tally.counted if line.flow.factor.kind == "steel")
    assert steel == approx(2781 * 0.08 * 7.85)
    assert ("warning", approx(-(steel - 67.26) * (1.244 + 250 * 0.00025), rel=1e-4)) in told(result)


def test_a_recipe_of_the_users_own_is_kept():
    result = concept({"T3": 100}, rates={"ASPHALT.BITUMEN": 0.1})
    assert {line.flow.factor.item for line in result.ledger} >= {"Bitumen", "Aggregate"}


@pytest.mark.parametrize(
    ("item", "layers", "courses"),
    [
        ("Full Depth Asphalt", {"Hot Mix Asphalt": 280, "Aggregate": 300}, {"T3": 280, "T10": 150, "T6": 150}),
        ("Granular + spray and seal", {"Bitumen": 2, "Aggregate": 500}, {"T1": 20, "T5": 250, "T6": 250}),
        (
            "Plain Concrete",
            {"Concrete 40MPa": 270, "Concrete 20MPa": 150, "Aggregate": 300},
            {"T11": 270, "T12": 150, "T6": 300},
        ),
    ],
)
def test_one_road_gives_one_answer_by_every_route(item, layers, courses):
    current = {"factor_set": "au-2026", "source_errata": "Automatic"}
    designed = materials(study(**current, layers=[layer(name, 10_000, mm) for name, mm in layers.items()]))
    assert materials(study(**current, works=[row(item, 10_000)])) == approx(designed, rel=0.2)
    assert materials(concept(courses)) == approx(designed, rel=0.25)


def test_electric_plant():
    rock = {"Longitudinal profile": -100, "Rock": 100, "Cut reused": 0, "Crushing plant": "Electricity"}
    result = concept({"V": 1000}, road=rock)
    assert [line.flow.quantity for line in result.ledger if line.flow.factor.kind == "electricity"] == approx([99_600])
    assert ("warning", approx(1000 * (13.5 - 99.6) * 0.00067)) in told(result)
    mixed = concept({"T3": 100}, "roadeo-2011", road={"Asphalt plant": "Electricity"})
    assert [line.flow.quantity for line in mixed.ledger if line.flow.factor.kind == "electricity"] == approx(
        [1030 * 209.6]
    )


@pytest.mark.parametrize(
    ("soil", "depth", "expected"),
    [("Non-plastic", 3, "S6"), ("Sandy clay, PI 20", 1.9, "S3"), ("Heavy clay, PI over 40", 0.2, "S1")],
)
def test_the_subgrade_class_without_a_cbr(soil, depth, expected):
    result = concept({"T3": 100}, road={"Subgrade soil": soil, "Water table": depth})
    assert [each.value for each in result.concept.classes] == [expected]
