"""The Concept estimate result sheet."""

from concept_samples import inputs_of
from pytest import approx

from carbongauge.analysis.calculation import make_study
from carbongauge.factors.shelf import FactorShelf
from carbongauge.reports.sheets.breakdowns import concept_page
from carbongauge.reports.sheets.pages import result_sheets_of
from carbongauge.reports.sheets.run import Run


def page_of(**entered):
    """Each row's values, by its first cell."""
    study = make_study(inputs_of(**entered), FactorShelf())
    assert "Concept estimate" in [sheet.role for sheet in result_sheets_of(study)]
    page = concept_page(study, Run("2026-01-01", (), {}))
    return {row[0].value: [cell.value for cell in row[1:] if cell] for row in reversed(page.rows) if row}


def test_components_are_set_against_materials_equipment_and_transport_beside_the_scopes():
    rows = page_of(road={"Wall type": "Steel"}, works={"WAL": 1000}, overrides={"SGP": 0})
    steel, diesel, haul = 108 * 1.563, 1.339 * 2.94, 108 * 250 * 0.25 / 1000
    wanted = [steel, diesel, haul, 0, steel + diesel + haul, diesel, 0, steel + haul]
    assert rows["Structures"] == approx(wanted)
    assert rows["Total"] == approx(wanted)


def test_an_override_is_shown_beside_its_suggestion_with_the_working():
    suggested, used, cell, working = page_of(overrides={"SGP": 5000})["Area of subgrade preparation (SGP), m²"]
    assert (suggested, used, cell) == (approx(9900), 5000, "'Concept overrides'!B1")
    assert working.startswith("1.1 x 9 m x 1,000 m (Derived")


def test_what_is_left_out_is_said():
    rows = page_of(overrides={"MHB": 1000, "SGP": 0, "DCS": 0}, project={"Assess construction": "No"})
    assert "Total" not in rows
    assert any(words.startswith("Another 740 t CO2-e") for words in rows)
