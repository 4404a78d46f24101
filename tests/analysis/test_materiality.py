import pytest
from entered import (
    AGGREGATE,
    CEMENT,
    DIESEL,
    STEEL,
    TRUCK,
    cell,
    found,
    row,
    study,
    used,
)
from pytest import approx

BARRIER = 0.6e-3 * DIESEL + 23.3e-3 * STEEL  # per m of W-beam, Table 5-11


def answer(item, said):
    return [row(item, answer=said)]


def question(result, item):
    return next(each for each in result.checklist if each.item == item)


@pytest.mark.parametrize(("cement_t", "material"), [(19, True), (19.01, False)])
def test_the_five_percent_test_counts_the_excluded_source_in_its_stage(cement_t, material):
    rows = [
        used("Portland Cement", cement_t),
        used("Portland Cement", 1, activity="Tunnels"),
        used("Bitumen", 99, stage="Maintenance"),
    ]
    result = study(checklist=answer("Tunnelling", "No"), quantities=rows)
    assert result.tally.excluded.total == approx(CEMENT)
    assert result.tally.stages["Construction"].total == approx(cement_t * CEMENT)
    assert bool(found(result, "material-source-excluded")) is material


def test_a_blank_answer_drops_nothing_even_below_the_threshold():
    result = study(road_length=10, works=[row("W-beam barrier", 100)])
    assert question(result, "Safety barriers").worked_out == "No"
    assert result.tally.totals.total == approx(100 * BARRIER)
    assert not found(result, "checklist-conflict")


def test_no_to_transport_leaves_out_only_the_haulage():
    result = study(
        checklist=answer("Transport of materials", "No"), quantities=[used("Aggregate", 50, haul_distance=10)]
    )
    assert (result.tally.totals.total, result.tally.excluded.total) == approx((50 * AGGREGATE, 2 * 20 * TRUCK))


@pytest.mark.parametrize(("region", "worked_out"), [("VIC", "Yes"), ("NSW", "No"), ("TAS", "No")])
def test_lighting_thresholds_follow_the_region(region, worked_out):
    result = study(region=region, road_length=10, operation=[row("Street lights, underpasses", 1.8, "km")])
    assert question(result, "Street lighting").worked_out == worked_out
    assert "18% of the road length" in question(result, "Street lighting").working


@pytest.mark.parametrize(("intersections", "worked_out"), [(5, "No"), (6, "Yes")])
def test_signal_spacing(intersections, worked_out):
    result = study(road_length=10, operation=[row("LED signals, divided road", intersections)])
    assert question(result, "LED signals").worked_out == worked_out  # under 2.0 km apart in NSW


@pytest.mark.parametrize(
    ("said", "hectares", "conflict"),
    [
        ("No", 0.6, True),
        ("No", 0.5, False),
        ("Yes", 0.5, True),
        ("Yes", 0.6, False),
        ("Yes", None, True),
        ("No", None, False),
    ],
)
def test_answers_that_the_inputs_contradict(said, hectares, conflict):
    cleared = [row("Grassland", hectares)] if hectares else []
    result = study(biomass_class="1", checklist=answer("Vegetation removal", said), vegetation=cleared)
    assert [each.cell for each in found(result, "checklist-conflict")] == [cell("Checklist", "Answer")] * conflict


def test_a_stage_that_is_not_assessed_is_still_calculated_and_said():
    result = study(assess_construction="No", works=[row("W-beam barrier", 100)])
    assert result.tally.totals.total == 0
    assert [each.tonnes for each in found(result, "stage-not-assessed")] == approx([100 * BARRIER])


def test_known_usage_may_be_what_a_yes_is_about():
    result = study(
        checklist=answer("Site office generator", "Yes"), quantities=[used("Diesel", 50, activity="Site offices")]
    )
    assert not found(result, "checklist-conflict")
