"""The worked example of the ROADEO manual, read from a real workbook."""

import pytest
from concept_samples import Run, run
from pytest import approx

from carbongauge.factors.shelf import FactorShelf
from carbongauge.methods.details import ConceptComponent
from carbongauge.reading import input_grids, parse_inputs
from carbongauge.template import write_template
from carbongauge.template.examples import load_example
from carbongauge.xlsx.archive import Package


def read_back(path, **template):
    with path.open("wb") as out:
        write_template(out, shelf=FactorShelf(), groups=["concept"], **template)
    with Package(path) as package:
        return parse_inputs(input_grids(package))


@pytest.fixture(scope="module")
def expressway(tmp_path_factory):
    inputs = read_back(tmp_path_factory.mktemp("concept") / "a.xlsx", content=load_example("roadeo-expressway").content)
    assert not inputs.findings
    return Run(inputs)


TABLE_6 = {
    "CGA": 3_594_800,
    "SGP": 2_403_500,
    "NCS": 23,
    "CUT": 9_607_920,
    "CUE": 2_882_376,
    "CUR": 4_323_564,
    "HRE": 0,
    "HRRP": 1_265_000,
    "HRRF": 1_136_980,
    "FIL": 17_843_280,
    "FBP": 12_382_736,
    "VET": 864_713,
    "MHB": 17_294,
    "NPA": 2_530_000,
    "POA": 0,
    "OPR": 700_000,
    "V3": 276_250,
    "V5": 293_750,
    "V6": 528_750,
    "V7": 411_250,
    "V_AGGREGATE": 0,
    "V_ASPHALT": 276_250,
}


def test_quantities_of_table_6(expressway):
    assert not expressway.errors
    assert {symbol: expressway[symbol] for symbol in TABLE_6} == approx(TABLE_6, abs=0.5)


def test_emissions_of_table_6(expressway):
    assert expressway.emissions("Hydraulic Binder") == approx(12_797.7, abs=0.05)
    assert expressway.emissions("Bitumen", "Main road pavement, asphalt") == approx(9_282.0, abs=0.05)
    assert expressway.emissions("Aggregate", "Main road pavement, asphalt") == approx(4_199.0, abs=0.05)


@pytest.mark.parametrize(
    ("works", "machine", "litres"),
    [
        ("Area of clearing and grubbing", "Bulldozer", 298_368),
        ("Volume of cut", "Excavator", 907_415),
        ("Hard rock reused in the pavement", "Crushing plant", 825_001),
        ("Hard rock reused as fill", "Backhoe", 69_968),
        ("Soil reused as fill", "Dumper", 617_652),
        ("Soil reused as fill", "Backhoe", 266_065),
        ("Fill from a borrow pit", "Excavator", 935_584),
        ("Fill from a borrow pit", "Backhoe", 381_007),
        ("Soil sent to disposal", "Backhoe", 88_688),
        ("Area of subgrade preparation", "Grader", 7_211),
        ("Area of subgrade preparation", "Water sprayer", 1_682),
        ("Area of subgrade preparation", "Soil compactor", 72_105),
        ("Volume of embankment treatment", "Pulvimixer", 4_324),
        ("Volume of embankment treatment", "Water sprayer", 1_211),
        ("Volume of embankment treatment", "Binder spreader", 272),
        ("Volume of bituminous surface", "Asphalt mixing plant", 1_654_343),
        ("Volume of bituminous surface", "Paver", 39_135),
        ("Volume of bituminous surface", "Asphalt compactor", 52_948),
        ("Volume of granular road base", "Grader", 5_036),
        ("Volume of granular road base", "Water sprayer", 1_175),
        ("Volume of granular road base", "Soil compactor", 50_357),
        ("Volume of granular sub-base", "Grader", 7_050),
        ("Volume of granular sub-base", "Water sprayer", 1_645),
        ("Volume of granular sub-base", "Soil compactor", 70_500),
        ("Volume of capping layer or selected fill", "Grader", 6_169),
        ("Volume of capping layer or selected fill", "Soil compactor", 61_688),
    ],
)
def test_rows_of_table_29(expressway, works, machine, litres):
    assert expressway.litres(works, machine) == approx(litres, abs=0.501)


def test_the_subgrade_rows_of_table_29_need_the_whole_subgrade_treated(expressway):
    assert expressway["VST"] == 0  # Table 3 has 0%
    treated = run({"Subgrade treated": 100}, overrides={"SGP": 2_403_500})
    assert treated["VST"] == approx(721_050)
    machines = ("Pulvimixer", "Water sprayer", "Binder spreader")
    litres = [treated.litres("Volume of subgrade treatment", machine) for machine in machines]
    assert litres == approx([3_605, 1_009, 226], abs=0.5)
    assert treated["MHB"] == approx(2_403_500 * 0.3 * 0.05)


@pytest.mark.parametrize(
    ("works", "load", "tonnes", "km"),
    [
        ("Soil reused as fill", "Earth", 6_917_702, 2.5),  # Table 32 shows Table 30's 2.5 km rounded to 3
        ("Hard rock reused as fill", "Earth", 1_819_168, 2.5),
        ("Fill from a borrow pit", "Earth", 19_812_378, 25),
        ("Soil sent to disposal", "Earth", 4_611_802, 25),
        ("Mass of hydraulic binder", "Binder", 17_294, 250),
        ("Hard rock reused in the pavement", "Earth", 2_024_000, 2.5),
        ("Main road pavement, asphalt", "Asphalt", 649_188, 20),
        ("Main road pavement, asphalt", "Bitumen", 19_338, 250),
        ("Main road pavement, asphalt", "Aggregate", 419_900, 30),
        ("Main road pavement, soil", "Soil", 1_786_000, 25),
        ("Other roads pavement, asphalt", "Asphalt", 82_250, 20),
        ("Other roads pavement, asphalt", "Bitumen", 2_450, 250),
        ("Other roads pavement, asphalt", "Aggregate", 53_200, 30),
        ("Other roads pavement, soil", "Soil", 364_000, 25),
    ],
)
def test_rows_of_table_32(expressway, works, load, tonnes, km):
    assert expressway.haul(works, load) == (approx(tonnes, abs=0.501), km)


def test_table_32s_soil_is_an_override_of_what_table_6s_layers_hold(expressway):
    soil = expressway.quantities["V_SOIL"]
    assert (soil.suggested, soil.overridden) == (approx(528_750 + 411_250), True)


def test_the_example_is_in_classes_t7_and_s3(expressway):
    classes = {each.name: each.value for each in expressway.estimate.classes}
    assert (classes["Traffic class"], classes["Subgrade class"]) == ("T7", "S3")
    assert classes["Traffic class of other roads"] == "T5"  # 30% of 13.5 million is between 3 and 6


def test_flows_are_default_construction_flows_and_count_the_paved_area_once(expressway):
    flows = expressway.flows
    assert all(flow.default and flow.table and flow.get(ConceptComponent) for flow in flows)
    assert {flow.origin.stage for flow in flows} == {"Construction"}
    assert sum(origin.extent.paved_m2 for origin in {flow.origin for flow in flows}) == approx(2_530_000 + 700_000)


def test_blank_concept_sheets_give_nothing_and_say_nothing(tmp_path):
    inputs = read_back(tmp_path / "blank.xlsx", region="NSW")
    blank = Run(inputs)
    assert (blank.estimate, blank.findings, inputs.findings) == (None, [], ())
