"""Overrides, and input that is wrong or incomplete."""

from dataclasses import replace

import pytest
from concept_samples import SPLIT, Run, inputs_of, label, run
from pytest import approx

from carbongauge.analysis.calculation import make_study
from carbongauge.factors.catalogues import catalogue_rows
from carbongauge.factors.shelf import FactorShelf
from carbongauge.methods.details import ConceptComponent, Replaced
from carbongauge.model.finding import error

WIDEN = {"Works type": "Widening", "Existing width": 6, "Overlay type": "Bituminous"}
FOREST = {"Land cover 1": "Tropical dry forest", "Land cover 1 share": 60}


def test_an_override_keeps_its_suggestion_and_carries_through():
    result = run(SPLIT, {"V": 2000}, {"Volume of cut": 400})
    cut = result.quantities["CUT"]
    assert (cut.value, cut.suggested, cut.overridden, str(cut.cell)) == (400, 1000, True, "'Concept overrides'!B1")
    assert cut.working == "2,000 x (1 - 0%) / 2"
    assert (result["CUR"], result["FBP"]) == (400, 600)
    assert (result.quantities["V"].suggested, result.quantities["V"].overridden) == (None, False)


def test_zero_is_an_override():
    assert not run(overrides={"SGP": 0}).flows


def test_rates_densities_and_distances_can_be_overridden():
    result = run(
        works={"LLD": 100},
        overrides={"Density of cement": 3, "Steel plant to site": 40},
        rates={"Lined drains: reinforcement": 0.03, "Concrete: cement": 0.1, "Lined drains: excavator": 2},
    )
    assert result.haul("Lined drains", "Reinforcement") == approx((3, 40))
    assert result.tonnes("Portland Cement") == approx(27 * 0.1 * 3)
    assert result.litres("Lined drains", "Excavator") == approx(200)
    assert not result.warnings("source-erratum")


@pytest.mark.parametrize("symbol", [entry.text("also") for entry in catalogue_rows("Concept overrides")])
def test_every_suggested_value_can_be_overridden(symbol):
    works = {"V": 1e5, "CGA": 1e4, "T1": 10, "T3": 50, "T6": 100, "T8": 100, "T11": 100, "TSO": 10, "OPR": 10}
    road = {**SPLIT, **FOREST, "Land cover 2": "Tropical shrubland", "Land cover 2 share": 5, "Barrier type": "Timber"}
    result = run({**road, "Cut reused": 50}, {**works, "LPC": 1, "NSL": 1, "LBR": 1}, {symbol: 12})
    assert (result[symbol], result.quantities[symbol].overridden) == (12, True)


def test_units_are_converted():
    rows = [{"Item": "Earth drains", "Quantity": 2, "Unit": "km"}, {"Item": "CGA", "Quantity": 3, "Unit": "ha"}]
    result = run(works=rows)
    assert (result["LED"], result["CGA"]) == (2000, 30_000)


def test_length_and_lanes_fall_back_on_the_project_sheet():
    result = run({"Road length": None, "Lanes": None}, project={"Road length": 2, "Lanes": 4})
    assert result["NPA"] == approx(1.1 * 16 * 2000)


@pytest.mark.parametrize(
    ("road", "works", "field", "words"),
    [
        ({"Works type": None}, {}, "Works type", "New alignment, Widening or Rehabilitation"),
        ({"Road type": None}, {}, "Road type", "Expressway"),
        ({"Road length": None}, {}, "Road length", "Project sheet"),
        ({"Lane width": None}, {}, "Lane width", "in m"),
        ({"Median width": 2}, {}, "Median type", "Paved or Unpaved"),
        ({"Length in tunnel": 500}, {}, "Length in tunnel", "more than the road's 1 km"),
        ({**WIDEN, "Existing width": None}, {}, "Existing width", "Widening"),
        ({**WIDEN, "Existing width": 0}, {}, "Existing width", "old road's width"),
        ({**WIDEN, "Existing width": 9}, {}, "Existing width", "choose Rehabilitation"),
        ({**WIDEN, "Overlay type": None}, {}, "Overlay type", "Gravel or None"),
        ({**WIDEN, "Overlay type": "Surface dressing"}, {}, "Overlay type", "no thickness"),
        ({**SPLIT, "Rock": None}, {"V": 10}, "Rock", "split the earthworks"),
        ({**SPLIT, "Longitudinal profile": None}, {"V": 10}, "Longitudinal profile", "split the earthworks"),
        ({}, {"WAL": 10}, "Wall type", "Walls has a quantity"),
        (FOREST, {}, "Land cover 1 share", "Area of clearing and grubbing"),
        ({**FOREST, "Land cover 1": "Tropical dry forrest"}, {"CGA": 1}, "Land cover 1", "Tropical dry forest"),
        ({"Land cover 1 share": 10}, {"CGA": 1}, "Land cover 1", "blank"),
        (
            {**FOREST, "Land cover 2": "Subtropical steppe", "Land cover 2 share": 50},
            {"CGA": 1},
            "Land cover 2 share",
            "110%",
        ),
    ],
)
def test_a_mistake_on_the_form_names_its_cell(road, works, field, words):
    errors = run(road, works).errors
    assert list(errors) == [label(field)]
    assert words in errors[label(field)]


@pytest.mark.parametrize(
    ("rows", "cell", "words"),
    [
        ([{"Item": "Box culvets", "Quantity": 1}], "A1", "Box culverts"),
        ([{"Item": "LBC", "Quantity": 1, "Unit": "t"}], "C1", "Enter Box culverts in m"),
        ([{"Item": "LED", "Quantity": 1}, {"Item": "Earth drains", "Quantity": 2}], "B2", "'Concept works'!B1"),
        ([{"Item": "T3", "Quantity": 0.125}], "B1", "0.125 mm"),
    ],
)
def test_a_mistake_in_a_table_names_its_cell(rows, cell, words):
    assert words in run(works=rows).errors[f"'Concept works'!{cell}"]


def test_a_share_cannot_be_more_than_the_whole():
    errors = run(works={"LLD": 1}, overrides={"SMALL_TRUCKS": 120}, rates={"Concrete: cement": 12}).errors
    assert "0 to 100" in errors["'Concept overrides'!B1"] and "0 to 1." in errors["'Concept rates'!B1"]


def test_an_entry_that_the_reader_refused_is_not_also_called_blank():
    inputs = inputs_of({"Road type": None})
    refused = error("bad-entry", inputs.forms["Concept"].cells["Road type"], "Not a road type.")
    result = Run(replace(inputs, findings=(refused,)))
    assert (result.estimate, result.errors) == (None, {})


def test_works_without_the_form_are_an_error():
    inputs = inputs_of(works={"LED": 1})
    result = Run(replace(inputs, forms={"Project": inputs.project}))
    assert "--with concept" in result.errors["'Concept works'!B1"]


def test_gaps_are_warned_of_and_listed_among_the_limits():
    result = run({"Length in tunnel": 0.2}, {"OPR": 100, "LED": 10})
    wanted = [label("Road length"), "'Concept works'!B1", label("Works type"), label("Length in tunnel")]
    assert result.warnings("concept-gap") == wanted
    assert "cut and fill, clearing, structures" in result.estimate.limits[0]


def test_a_number_that_changes_nothing_is_a_warning():
    result = run({**WIDEN, "Works type": "Rehabilitation"}, {"T3": 100}, {"Sawmill to site": 5})
    assert result.warnings("input-ignored") == ["'Concept works'!B1", "'Concept overrides'!B1"]


def test_an_override_that_reuses_more_than_is_cut_is_a_warning_and_nothing_goes_negative():
    result = run(SPLIT, {"V": 2000}, {"CUR": 1500})
    assert set(result.warnings("concept-balance")) == {"'Concept overrides'!B1"}
    assert (result["CUE"], result["FBP"]) == (0, 0)


def test_detailed_rows_for_the_same_activity_may_be_a_double_count():
    tables = {
        "Works": {"Cut to fill": 10, "Cut to spoil": 10, "W-beam barrier": 10},
        "Vegetation": {"C": 1},
    }
    result = run(SPLIT, {"V": 100, "T3": 50, "CGA": 100}, tables=tables)
    assert result.warnings("possible-double-count") == ["Works!B1", "Vegetation!B1"]


def test_known_asphalt_replaces_the_estimates_ingredients_mixing_and_haulage():
    known = {"Stage": "Construction", "Item": "Hot Mix Asphalt", "Quantity": 100, "Replaces default": "Yes"}
    inputs = inputs_of(works={"T3": 100}, overrides={"SGP": 0}, tables={"Quantities": [known]})
    flows = [line.flow for line in make_study(inputs, FactorShelf()).ledger]
    left = [flow.working.partition(",")[0] for flow in flows if flow.get(ConceptComponent) and not flow.get(Replaced)]
    assert left == ["Paver", "Asphalt compactor"]
