"""Each of ROADEO's tables, on a road 1 km long and 9 m wide."""

import pytest
from concept_samples import SPLIT, label, run
from pytest import approx

from carbongauge.factors.catalogues import catalogue_rows
from carbongauge.methods.concept.tables import LISTED_SHEETS, by_symbol
from carbongauge.methods.details import TransportLoad
from carbongauge.model.sheets.concept import CONCEPT, ROAD_TYPES
from carbongauge.model.terms import ACTIVITIES

CEMENT, STONE, SAND = 0.071 * 2.2, 0.3175 * 1.6, 0.457 * 1.85  # t in 1 m3 of concrete, Tables 17 and 32
BARS, SECTIONS = "Reinforcing Steel", "Structural Steel"
ASPHALT = {"Bitumen": 0.05 * 1.4, "Aggregate": 0.95 * 1.6}
LANES, SURFACE, BASE = 7, 7 + 2 * 0.8 * 1 + 0.3, 9 + 0.5


def concrete(m3):
    return {"Portland Cement": m3 * CEMENT, "Aggregate": m3 * STONE, "Sand": m3 * SAND}


def materials(result):
    items = {flow.factor.item for flow in result.flows if flow.factor.unit == "t"}
    return {item: result.tonnes(item) for item in items}


def plant_litres(result):
    return result.litres() - result.litres("Area of subgrade preparation")


@pytest.mark.parametrize(
    ("layer", "width", "tonnes", "litres"),
    [
        (1, LANES, {"Bituminous Emulsion": 0.09 * 1.4, "Aggregate": 0.91 * 1.6}, 0.03 + 0.03 + 2.865),
        (2, SURFACE, ASPHALT, 5.989 + 0.34 + 0.46),
        (3, SURFACE, ASPHALT, 5.989 + 0.142 + 0.192),
        (4, BASE, ASPHALT, 5.989 + 0.02 + 0.153),
        (5, BASE, {"Aggregate": 1.6}, 0.017 + 0.004 + 0.171),
        (6, BASE, {"Pit-run Gravel": 1.6}, 0.013 + 0.003 + 0.133 + 0.06),
        (7, BASE, {"Pit-run Gravel": 1.6}, 0.015 + 0.15 + 0.06),
        (8, BASE, {"Aggregate": 0.94 * 1.6, "Portland Cement": 0.06 * 2.2}, 0.04 + 0.006 + 0.024 + 0.24),
        (9, BASE, {"Aggregate": 0.96 * 1.6, "Portland Cement": 0.04 * 2.2}, 0.033 + 0.005 + 0.02 + 0.2),
        (10, BASE, {"Pit-run Gravel": 0.98 * 1.6, "Portland Cement": 0.02 * 2.2}, 0.98 * 0.06),
        (11, SURFACE, {**concrete(0.92), BARS: 0.08 * 7.85}, 1.682 + 0.101),
        (12, BASE, concrete(1), 1.682 + 0.153),
    ],
)
def test_layers_of_tables_15_16_and_28(layer, width, tonnes, litres):
    result, volume = run(works={f"T{layer}": 100}), width * 1000 * 0.1
    assert result[f"V{layer}"] == approx(volume)
    assert materials(result) == approx({item: volume * each for item, each in tonnes.items()})
    assert plant_litres(result) / volume == approx(litres, abs=0.0012)


def test_unpaved_shoulders_and_medians_get_only_the_lower_layers():
    road = {"Shoulder type": "Unpaved", "Median width": 2, "Median type": "Unpaved"}
    result = run(road, {"T3": 100, "T5": 100})
    assert (result["V3"], result["V5"]) == approx((730, 1150))


@pytest.mark.parametrize(
    ("symbol", "kind", "tonnes", "litres"),
    [
        ("LLD", {}, {BARS: 0.019, **concrete(0.27)}, 0.045 + 0.27 * 1.682),
        ("LED", {}, {}, 0.045),
        ("LPC", {}, {BARS: 0.018, **concrete(0.22)}, 0.045),
        ("LBC", {}, {BARS: 0.145, **concrete(1.4)}, 2.267 + 1.4 * 1.682),
        ("WAL", {"Wall type": "Steel"}, {SECTIONS: 0.108}, 1.339),
        ("WAL", {"Wall type": "Reinforced concrete"}, {BARS: 0.045, **concrete(0.4)}, 1.339 + 0.4 * 2.482),
        ("WAL", {"Wall type": "Reinforced earth"}, {BARS: 0.012, "Pit-run Gravel": 2.4, **concrete(0.07)}, 1.429),
        ("SBA", {"Standard bridge type": "Composite"}, {SECTIONS: 0.22, **concrete(0.3)}, 8.925 + 0.3 * 2.482),
        ("IBA", {"Standard bridge type": "Concrete"}, {BARS: 0.115, **concrete(0.5)}, 8.925 + 0.5 * 2.482),
        ("MBA", {"Major bridge type": "Steel"}, {SECTIONS: 0.65, **concrete(0.15)}, 5.802 + 0.15 * 2.082),
        ("MBA", {"Major bridge type": "Composite"}, {SECTIONS: 0.518, **concrete(0.35)}, 5.802 + 0.35 * 2.082),
        ("MBA", {"Major bridge type": "Concrete"}, {BARS: 0.225, **concrete(0.85)}, 5.802 + 0.85 * 2.082),
        ("TEA", {}, {}, 0.45 + 0.045),
        ("TLV", {}, {BARS: 0.14, **concrete(1)}, 0.4 + 1.682 + 0.4),
        ("LBR", {"Barrier type": "Steel"}, {SECTIONS: 0.012}, 0.009),
        ("LBR", {"Barrier type": "Concrete"}, {BARS: 0.002, **concrete(0.25)}, 0.009 + 0.25 * 1.682),
        ("LBR", {"Barrier type": "Timber"}, {SECTIONS: 0.008, "Sawn Hardwood": 0.019}, 0.009),
        ("NPS", {}, {"Galvanised Structural Steel": 0.035}, 0),
        ("DSA", {}, {SECTIONS: 0.043, **concrete(0.2)}, 4.46 + 0.2 * 1.682),
        ("DSA", {"Road type": "Expressway"}, {SECTIONS: 0.095, **concrete(0.3)}, 4.46 + 0.3 * 1.682),
        ("NSL", {}, {SECTIONS: 0.42, "Copper": 0.0225, **concrete(0.6)}, 11.156 + 0.6 * 1.682),
        ("WBA", {}, {BARS: 0.08, **concrete(0.55)}, 4.463 + 0.55 * 1.682),
        ("LBC", {"Road type": "Rural road"}, {BARS: 0.145, **concrete(1.4)}, 1.133 + 1.4 * 1.682),
        ("WAL", {"Road type": "Provincial road", "Wall type": "Steel"}, {SECTIONS: 0.108}, 1.607),
    ],
)
def test_works_of_tables_18_to_26_and_28(symbol, kind, tonnes, litres):
    result = run(kind, {symbol: 100})
    assert not result.errors
    assert materials(result) == approx({item: 100 * each for item, each in tonnes.items()})
    assert plant_litres(result) == approx(100 * litres)


def test_amenities_take_the_main_roads_layers_and_other_roads_their_own():
    result = run(works={"T3": 100, "WPA": 500, "OPR": 2000, "OT3": 40})
    assert (result["V3"], result["OV3"]) == approx((890 + 50, 80))


def test_widening_builds_the_extra_width_and_overlays_the_old_road():
    result = run({"Works type": "Widening", "Existing width": 8, "Overlay type": "Bituminous"}, {"T1": 10, "T5": 200})
    assert (result["NPA"], result["SGP"], result["POA"]) == approx((1100, 1100, 8000))
    assert (result["V5"], result["VBO"]) == approx(((9.5 - 8) * 1000 * 0.2, 8000 * 0.12))
    assert "V1" not in result.quantities  # the 7 m of lanes lie within the old 8 m
    assert result.tonnes("Bitumen") == approx(960 * 0.05 * 1.4)


@pytest.mark.parametrize(
    ("overlay", "works", "tonnes", "litres"),
    [
        ("Bituminous", {}, {"Bitumen": 720 * 0.07, "Aggregate": 720 * 1.52}, 720 * (5.989 + 0.142 + 0.192)),
        ("Gravel", {}, {"Aggregate": 1200 * 1.6}, 1200 * 0.165),
        ("Surface dressing", {"TSO": 10}, {"Bituminous Emulsion": 60 * 0.126, "Aggregate": 60 * 1.456}, 60 * 2.925),
        ("None", {}, {}, 0),
    ],
)
def test_rehabilitation_is_only_an_overlay(overlay, works, tonnes, litres):
    road = {"Works type": "Rehabilitation", "Existing width": 6, "Overlay type": overlay, "Lanes": None}
    result = run(road, works)
    assert (result["NPA"], result["SGP"], result.errors, result.warnings("concept-gap")) == (0, 0, {}, [])
    assert materials(result) == approx(tonnes)
    assert result.litres() == approx(litres, rel=0.001)


def test_reuse_is_capped_at_the_fill_and_the_rest_goes_to_disposal():
    result = run({"Longitudinal profile": -80, "Rock": 50, "Cut reused": 100}, {"V": 100_000})
    wanted = {"CUT": 90_000, "FIL": 10_000, "CUR": 10_000, "CUE": 35_000, "HRRP": 4950, "HRRF": 0, "HRE": 40_050}
    assert {symbol: result[symbol] for symbol in wanted} == approx(wanted)
    assert result["FBP"] == 0
    assert result.haul("Hard rock sent to disposal", "Earth") == approx((40_050 * 1.6, 20))


def test_crushed_rock_is_capped_at_what_is_cut_and_saves_quarried_aggregate():
    result = run({**SPLIT, "Rock": 10}, {"V": 10_000, "T5": 200})
    assert (result["HRRP"], result["HRRF"], result["V_AGGREGATE"]) == approx((500, 0, 1900 - 500))


@pytest.mark.parametrize(("rock", "rate"), [(0, 0.076), (5, 0.079), (25, 0.094), (50, 0.113), (100, 0.113)])
def test_the_excavator_follows_the_share_of_rock(rock, rate):
    assert run({**SPLIT, "Rock": rock}, {"V": 2000}).litres("Volume of cut") == approx(1000 * rate, abs=0.5)


@pytest.mark.parametrize(
    ("binder", "kg_per_t"),
    list(zip(CONCEPT.by_name["Binder"].choices, (740, 868, 650, 1059, 294, 459, 625, 614, 613), strict=True)),
)
def test_binders_of_table_8(binder, kg_per_t):
    assert run({"Binder": binder}, overrides={"MHB": 1000}).emissions(binder) == approx(kg_per_t)


@pytest.mark.parametrize(
    ("road_type", "km"), [("Expressway", 2.5), ("National road", 2), ("Provincial road", 1.5), ("Rural road", 1)]
)
def test_site_hauls_of_table_30(road_type, km):
    assert run({"Road type": road_type}, {"TEA": 100}).haul("Tunnel excavation", "Earth") == approx((160, km))


def test_other_hauls_of_table_30():
    result = run({"Barrier type": "Timber"}, {"LPC": 100, "NSL": 10, "LBR": 1000})
    assert result.haul("Pipe culverts", "Concrete") == approx((22 * 2.2, 150))
    assert result.haul("Barriers", "Timber") == approx((19, 150))
    loads = {"Concrete": 10, "Cement": 250, "Aggregate": 20, "Sand": 20, "Steel": 250, "Copper": 500}
    assert {load: result.haul("Street lights", load)[1] for load in loads} == loads


@pytest.mark.parametrize(
    ("km", "trucks"),
    [(24, {"6 to 11": 0.3 * 0.5, "11 to 19": 0.7 * 0.25}), (25, {"11 to 19": 0.25}), (51, {"21 to 33": 0.25}), (0, {})],
)
def test_fleet_of_table_31(km, trucks):
    result = run(works={"TEA": 625}, overrides={"DCF": km})  # 1,000 t
    found = {flow.factor.item: flow.quantity * flow.factor.total for flow in result.flows if flow.get(TransportLoad)}
    assert found == approx({f"Truck freight, {size} t": kg_per_t_km * km for size, kg_per_t_km in trucks.items()})


@pytest.mark.parametrize(("level", "forest", "steppe"), [(None, 280, 60), ("Low", 120, 60), ("High", 680, 60)])
def test_land_use_of_table_33(level, forest, steppe):
    covers = {"Land cover 1": "Tropical Rain Forest", "Land cover 2": "Subtropical Steppe", "Biomass level": level}
    result = run({**covers, "Land cover 1 share": 50, "Land cover 2 share": 20}, {"CGA": 100_000})
    assert result.emissions("Above-ground Biomass") == approx((5 * forest + 2 * steppe) * 1.72)


@pytest.mark.parametrize(
    ("pavement", "traffic", "cbr", "classes"),
    [
        ("Gravel", 0.2, 2, ["T1", "S1"]),
        ("Bituminous on granular", 30, 31, ["T8", "S6"]),
        ("Cement concrete", 1, 40, ["TI1", "Type 1"]),  # 9 x 1^0.119 = 9
        ("Cement concrete", 20, 10, ["TI5", "Type 2"]),  # 9 x 20^0.119 = 12.9
    ],
)
def test_classes_of_tables_11_to_14(pavement, traffic, cbr, classes):
    result = run({"Pavement type": pavement, "Design traffic": traffic, "Subgrade CBR": cbr})
    assert [each.value for each in result.estimate.classes] == [*classes, pavement]


def test_traffic_beyond_the_classes_is_a_warning():
    assert run({"Design traffic": 31}).warnings("concept-class") == [label("Design traffic")]


@pytest.mark.parametrize(
    ("region", "factor_set", "aggregate"),
    [("NSW", "au-2026", 0.00666), ("NZ", "tagg-2013", 0.002)],
)
def test_the_workbooks_own_factor_set_prices_the_estimate(region, factor_set, aggregate):
    result = run(works={"T5": 100, "NPS": 100}, project={"Region": region, "Factor set": factor_set})
    assert result.emissions("Aggregate") == approx(950 * 1.6 * aggregate)
    assert result.tonnes("Galvanised Structural Steel") == approx(3.5)


def test_site_plant_burns_the_site_diesel_and_a_suppliers_plant_is_off_site():
    result = run(works={"T3": 100}, project={"Site diesel": "Biodiesel (B20)"})
    fuels = {(flow.factor.item, flow.offsite, flow.module) for flow in result.flows if flow.factor.kind == "diesel"}
    assert fuels == {("Biodiesel (B20)", False, "A5"), ("Diesel", True, "A1-A3")}


def test_the_tables_are_consistent():
    listed = [entry for sheet in LISTED_SHEETS for entry in catalogue_rows(sheet.name)]
    assert len(by_symbol()) == len({(entry.item, entry.unit) for entry in listed}) == len(listed)
    for entry in listed:
        assert entry.source and entry.unit and entry.text("activity") in ("", *ACTIVITIES)
        for value in filter(None, map(entry.text, ROAD_TYPES)):
            assert f"{float(value):g}" in entry.text("basis"), entry.item
        field, _, choice = entry.text("when").partition("=")
        assert field in ("", "Rock") or choice in CONCEPT.by_name[field].choices
