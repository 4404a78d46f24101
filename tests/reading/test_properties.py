"""What must hold for any project. The examples are the same on every run."""

import shutil
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from reading_samples import editing, entries, read_file, template

import carbongauge
from carbongauge.model.names import short_key

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=6, phases=[Phase.generate])

# Each item's usual unit, another one, and how many of the other make one of the usual.
ITEMS = {
    "Works": {
        "Full Depth Asphalt": ("m2", "ha", 1e-4),
        "Cut to fill": ("m3", "cubic metres", 1),
        "W-beam barrier": ("m", "km", 1e-3),
    },
    "Operation": {"Street lights, freeway through carriageways": ("m", "km", 1e-3)},
    "Maintenance": {"Full Depth Asphalt": ("m2", "ha", 1e-4)},
    "Quantities": {
        "Diesel": ("kL", "litres", 1_000),
        "Electricity": ("kWh", "GJ", 0.0036),
        "Structural Steel": ("t", "kg", 1_000),
        "Concrete 40MPa": ("m3", "tonnes", 2.3),  # the density of TAGG Appendix C
    },
}
SCOPES = ("scope1", "scope2", "scope3")


@st.composite
def rows(draw):
    sheet, item = draw(st.sampled_from([(sheet, item) for sheet, items in ITEMS.items() for item in items]))
    row = {"Item": item, "Quantity": draw(st.integers(1, 10**8)) / 100, "Unit": ITEMS[sheet][item][0]}
    if sheet == "Quantities":
        row["Stage"] = draw(st.sampled_from(["Design", "Construction", "Operation", "Maintenance", "End of life"]))
    if draw(st.booleans()):
        row["Notes"] = draw(st.sampled_from(["Đường 道路", "<b>&amp;", "+61 2 5550 0000", "two\nlines"]))
    return sheet, row


projects = st.lists(rows(), min_size=3, max_size=12)


@pytest.fixture(scope="module")
def blank(tmp_path_factory):
    return template(tmp_path_factory.mktemp("properties") / "blank.xlsx")


@contextmanager
def filled(blank, project):
    """A copy of the template, with each row typed under the last row of its sheet."""
    with tempfile.TemporaryDirectory() as folder:
        path = shutil.copyfile(blank, Path(folder, "road.xlsx"))
        with editing(path) as book:
            for sheet, row in project:
                header = next(cells for cells in book[sheet].iter_rows() if "Item" in [cell.value for cell in cells])
                columns = {short_key(cell.value): cell.column for cell in header}
                book[sheet].append({columns[short_key(name)]: value for name, value in row.items()})
        yield path


def results(blank, project):
    with filled(blank, project) as path:
        return carbongauge.assess(path).to_dict()


def assert_same_totals(blank, one, other):
    totals = results(blank, one)["totals"]
    assert totals["total"] > 0
    assert results(blank, other)["totals"] == pytest.approx(totals, rel=1e-9)


@seeded
@given(projects, st.sampled_from(["{}", "{:,.2f}", " {:.2f}\u00a0"]))
def test_what_is_filled_in_is_read_back(blank, project, spelling):
    typed = [(sheet, row | {"Quantity": spelling.format(row["Quantity"])}) for sheet, row in project]
    with filled(blank, typed) as path:
        inputs = read_file(path)
    assert inputs.findings == ()
    for name in ITEMS:
        assert entries(inputs, name) == [row for sheet, row in project if sheet == name]


@seeded
@given(projects, st.data())
def test_the_order_of_rows_leaves_the_total_alone(blank, project, data):
    assert_same_totals(blank, project, data.draw(st.permutations(project)))


@seeded
@given(projects)
def test_changing_units_leaves_the_total_alone(blank, project):
    converted = []
    for sheet, row in project:
        _, unit, scale = ITEMS[sheet][row["Item"]]
        converted.append((sheet, row | {"Quantity": row["Quantity"] * scale, "Unit": unit}))
    assert_same_totals(blank, project, converted)


@seeded
@given(projects, st.floats(0, 1))
def test_splitting_rows_leaves_the_total_alone(blank, project, share):
    split = [
        (sheet, row | {"Quantity": row["Quantity"] * part}) for sheet, row in project for part in (share, 1 - share)
    ]
    assert_same_totals(blank, project, split)


@seeded
@given(projects, st.integers(0, 300))
def test_every_breakdown_adds_up_to_the_total(blank, project, haul_km):
    haul = {"Haul distance": haul_km, "Payload": 25}
    result = results(blank, [(sheet, row | haul if sheet == "Works" else row) for sheet, row in project])
    totals = result["totals"]
    assert sum(totals[scope] for scope in SCOPES) == pytest.approx(totals["total"])
    for parts in (result["stages"].values(), result["modules"].values(), result["lines"]):
        assert {scope: sum(part[scope] for part in parts) for scope in totals} == pytest.approx(totals)
    assert result["uncertainty"]["low"] < totals["total"] < result["uncertainty"]["high"]
