"""What is implausible, incomplete or unclear. Each has its sound twin, which gets no warning."""

import pytest
from entered import BITUMEN, NSW_GRID, STEEL, cell, found, layer, own, row, study, used, warnings
from pytest import approx

SEAL = [row("Granular + spray and seal", 10_000)]
LAMP = "Street lights, underpasses"


@pytest.mark.parametrize(
    ("sheet", "name", "odd", "sound", "rest"),
    [
        ("Project", "Payload", 25_000, 42, {}),
        ("Project", "Duration", 24, 2, {}),
        ("Project", "Lanes", 8, 4, {"road_width": 16}),
        ("Project", "Pavement area", 30_000, 15_000, {"road_width": 10, "road_length": 1}),
        ("Layers", "Density", 0.24, 2.45, layer("Hot Mix Asphalt", 100, 50)),
        ("Layers", "Wastage", 95, 5, layer("Hot Mix Asphalt", 100, 50)),
        ("Operation", "Hours per day", 0.5, 24, row(LAMP, 100)),
        ("Operation", "Watts", 0.15, 150, row(LAMP, 100)),
        ("Works", "Quantity", 21_000, 19_000, row("Granular + spray and seal")),
    ],
)
def test_a_number_outside_what_the_world_allows(sheet, name, odd, sound, rest):
    def raised(value):
        if sheet == "Project":
            return warnings(study(works=SEAL, **rest, **{name: value}))
        return warnings(study(road_length=1, road_width=10, **{sheet: [rest | {name: value}]}))

    assert (raised(odd), raised(sound)) == ([("implausible", cell(sheet, name))], [])


@pytest.mark.parametrize(
    ("given", "area", "place"),
    [
        ({"road_length": 8000}, 56_000, ("Project", "Road length")),
        ({"road_length": 8, "road_width": 7}, 56_000_000, ("Works", "Quantity")),
        ({"road_length": 8, "road_width": 7, "pavement_area": 56_000_000}, 56_000, ("Project", "Pavement area")),
    ],
)
def test_a_size_that_is_1000_times_out_is_a_slip_and_is_said_once(given, area, place):
    assert warnings(study(works=[row("Granular + spray and seal", area)], **given)) == [("unit-slip", cell(*place))]


def test_a_ship_carries_more_than_a_truck():
    leg = row("Diesel", 100, payload=20_000, distance=900, loaded_use=90, empty_use=0)
    assert warnings(study(haulage=[leg | {"Mode": "Sea"}])) == []
    assert warnings(study(haulage=[leg])) == [("implausible", cell("Haulage", "Payload"))]


@pytest.mark.parametrize(
    ("given", "place"),
    [
        ({}, cell("Project", "Assess construction")),
        ({"works": SEAL, "number_of_tunnels": 1}, cell("Project", "Number of tunnels")),
        ({"works": [row("Cut to fill", 9000)], "maintenance": SEAL}, cell("Maintenance", "Quantity")),
        (
            {
                "works": [SEAL[0] | {"Option": name} for name in "AB"],
                "maintenance": [SEAL[0] | {"Option": "B"}],
                "selected_option": "A",
            },
            cell("Maintenance", "Quantity"),
        ),
    ],
)
def test_a_workbook_that_contradicts_itself(given, place):
    assert warnings(study(**given)) == [("incomplete", place)]


@pytest.mark.parametrize(
    "given",
    [
        {"maintenance": SEAL},
        {"works": [row("W-beam barrier", 500)], "maintenance": SEAL},
        {"works": [row("Cut to fill", 9000), row("Granular + spray and seal", 0)], "maintenance": SEAL},
        {"works": [row("Cut to fill", 9000)], "maintenance": SEAL, "quantities": [used("Aggregate", 9000)]},
        {"number_of_tunnels": 1, "quantities": [used("Electricity", 9000, activity="Tunnels")]},
        {
            "works": [SEAL[0] | {"Option": "New"}],
            "maintenance": [SEAL[0] | {"Option": "New, Do nothing"}, SEAL[0] | {"Option": "Do nothing"}],
            "selected_option": "New",
        },
    ],
)
def test_a_small_or_partial_job_is_no_fault(given):
    assert warnings(study(**given)) == []


@pytest.mark.parametrize(("per_year", "tonnes"), [(None, [49_000 * NSW_GRID]), ("Yes", []), ("No", [])])
def test_a_power_bill_says_whether_it_is_yearly(per_year, tonnes):
    result = study(quantities=[used("Electricity", 1000, stage="Operation", per_year=per_year)])
    assert [each.tonnes for each in found(result, "unit-assumed")] == approx(tonnes)


def by_option(*names):
    result = study(quantities=[used("Bitumen", 10**place, option=name) for place, name in enumerate(names)])
    return {name: round(tally.totals.total / BITUMEN) for name, tally in result.options.items()}


@pytest.mark.parametrize(
    "text", ["All", "both", "All options", "A, B", "A & B", "Options A and B", "b/a", "A or B", "(all)", "A,B,", "A-B"]
)
def test_a_row_for_both_options(text):
    assert by_option("A", "B", text) == {"A": 101, "B": 110}


def test_a_list_of_some_options_and_a_name_that_only_looks_like_one():
    assert by_option("North", "South", "East", "North; East") == {"North": 1001, "South": 10, "East": 1100}
    assert by_option("RAP", "Warm mix", "RAP + Warm mix") == {"RAP": 1, "Warm mix": 10, "RAP + Warm mix": 100}
    assert by_option("Concrete", "Concrete, low carbon") == {"Concrete": 1, "Concrete, low carbon": 10}


def test_options_that_are_unclear():
    two = [used("Sand", 1, option="A"), used("Sand", 2, option="B")]
    assert warnings(study(quantities=two)) == [("option-unclear", cell("Project", "Selected option"))]
    assert warnings(study(quantities=two, selected_option="Option B")) == []
    ditto = study(quantities=[*two, used("Sand", 3, option='"')], selected_option="A")
    assert warnings(ditto) == [("option-unclear", cell("Quantities", "Option", 3))]
    twin = [*two, used("Sand", 3, option="Option A")]
    assert warnings(study(quantities=twin, selected_option="A")) == [
        ("option-unclear", cell("Quantities", "Option", 3))
    ]


@pytest.mark.parametrize(
    ("items", "doubted"),
    [(("Diesel", "Sand"), True), (("Hot Mix Asphalt", "Concrete 40MPa"), False), (("Hot Mix Asphalt",) * 3, False)],
)
def test_an_option_number_that_was_filled_down(items, doubted):
    rows = [used(item, 1, option=f"Option {number}") for number, item in enumerate(items, 1)]
    assert bool(warnings(study(quantities=rows, selected_option="Option 1"))) == doubted


STACK = [layer("Hot Mix Asphalt", 9000, 50), layer("Aggregate", 9500, 150), layer("Aggregate", 9500, 150)]


@pytest.mark.parametrize(
    ("given", "area"),
    [
        ({"layers": STACK}, 9500),
        ({"layers": STACK, "works": [row("Granular + spray and seal", 1000)]}, 10_500),
        ({"layers": [STACK[0] | {"Replaces default": "Yes"}], "works": [row("Full Depth Asphalt", 30_000)]}, 30_000),
        ({"works": [row("Prime, AMC 00", 7000), row("2 coat, spray seal", 7000)]}, 7000),
        ({"works": [*SEAL, row("Prime, AMC 00", 10_000)]}, 10_000),
        ({"layers": [layer("Hot Mix Asphalt", 9000, 50), layer("Hot Mix Asphalt", 2000, 100)]}, None),
        ({"layers": [STACK[0], STACK[0]]}, None),
        ({"layers": STACK, "works": SEAL}, None),
        ({"works": SEAL, "quantities": [used("Hot Mix Asphalt", 30_000, activity="Pavements")]}, None),
        ({"layers": [STACK[0], STACK[0]], "road_length": 2, "road_width": 9}, 18_000),
    ],
)
def test_the_area_is_that_of_the_whole_road_or_is_asked_for(given, area):
    result = study(**given)
    assert result.size.m2 == area
    assert [each.cell for each in found(result, "area-unclear")] == ([] if area else [cell("Project", "Pavement area")])


@pytest.mark.parametrize(("unit", "raised"), [(None, ["unit-slip"]), ("L", []), ("kL", [])])
def test_litres_left_as_kilolitres_on_a_small_job(unit, raised):
    result = study(quantities=[used("Hot Mix Asphalt", 1600), used("Diesel", 4000, unit)])
    assert [code for code, _ in warnings(result)] == raised


def leg(tonnes, **more):
    return row("Diesel", tonnes, distance=300, loaded_use=0.5, empty_use=0.3, **more)


@pytest.mark.parametrize(
    ("haul", "legs", "doubted"),
    [
        (0, [leg(100)], False),
        (0, [leg(100), leg(100, mode="Rail", payload=1000)], False),
        (0, [leg(100), leg(500)], True),
        (None, [leg(100)], True),
    ],
)
def test_legs_are_counted_twice_unless_as_much_has_a_haul_of_zero(haul, legs, doubted):
    goods = [used("Structural Steel", 100, "t", haul_distance=haul), used("Aggregate", 500, "t")]
    result = study(haul_distance=50, quantities=goods, haulage=legs)
    assert bool(found(result, "possible-double-count")) == doubted


def recipe(name, bitumen, stone="Aggregate"):
    parts = (("Bitumen", bitumen, "t"), (stone, 1 - bitumen, "t"), ("Diesel", 8, "L"))
    return {"mixes": [row(*part, mix=name) for part in parts], "quantities": [used(name, 1000, "t")]}


def test_an_asphalt_with_a_tenth_of_its_bitumen():
    (doubt,) = found(study(**recipe("Wearing course", 0.005)), "implausible")
    assert (doubt.cell, doubt.tonnes) == (cell("Mixes", "Mix"), approx(-1000 * (0.05 - 0.005) * BITUMEN))


@pytest.mark.parametrize(
    "given",
    [
        recipe("Wearing course", 0.035),
        recipe("Precoated chips", 0.005),
        recipe("Foamed base", 0.015),
        recipe("Base course", 0.01, "Recycled Asphalt Pavement (RAP)"),
    ],
)
def test_a_mix_that_needs_little_bitumen(given):
    assert not warnings(study(**given))


@pytest.mark.parametrize(("laid", "doubted"), [([], True), ([layer("Hot Mix Asphalt", 10_000, 50)], False)])
def test_milling_builds_no_pavement(laid, doubted):
    layers = [layer("Hot Mix Asphalt", 10_000, 50, work="Mill"), *laid]
    result = study(works=[row("Cut to fill", 5000)], layers=layers, maintenance=[row("Full Depth Asphalt", 10_000)])
    assert bool(found(result, "incomplete")) == doubted


@pytest.mark.parametrize(
    ("more", "words"), [({"month": "2027-03"}, "in records to date"), ({"stage": "Maintenance"}, "in rows that")]
)
def test_an_own_factor_that_only_uncounted_rows_use(more, words):
    rows = [used("Diesel", 10, "kL"), used("Structural Steel", 100, "t", **more)]
    factors = [own("Structural Steel", "t", scope_3=STEEL + 0.5)]
    (told,) = found(study(own_factors=factors, quantities=rows, assess_maintenance="No"), "own-factor")
    assert "adds 50.0 t" in told.message
    assert (words in told.message, told.tonnes) == (True, None)
