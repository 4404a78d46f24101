"""Lines that list several layers of a pavement. Densities are TAGG Appendix C's, and ROADEO's for fill."""

import pytest
from entered import study
from schedule_samples import as_csv, cells

from carbongauge.schedule import import_schedule

ASPHALT, ROCK = "Hot Mix Asphalt", "Aggregate"


@pytest.fixture
def imported(tmp_path):
    def make(*rows):
        path = as_csv(tmp_path / "bill.csv", [["Description", "Unit", "Quantity"], *rows])
        made, findings = import_schedule(path)
        return made, " ".join(each.message for each in findings if each.level == "warning")

    return make


@pytest.mark.parametrize(
    ("words", "mm"),
    [
        ("Path of 100 mm subbase, 45 mm AC20 and 25 mm AC7", 45 + 25),
        ("40 mm AC14 over 80 mm AC20", 40 + 80),
        ("50 mm AC14 on 50 mm AC20", 50 + 50),
        ("50 mm binder course and 20 mm surface course", 50 + 20),
        ("Asphalt 110 mm thick, 40 mm AC14 and 70 mm AC20", 110),
        ("40 mm asphalt overlay, laid as 40 mm AC14", 40),
        ("Remove 50 mm asphalt and replace with 50 mm AC14", 50),
    ],
)
def test_the_courses_of_asphalt_in_one_line_are_added(words, mm):
    assert cells(words, "m2").get("Thickness") == mm


@pytest.mark.parametrize(
    ("words", "item", "mm", "second", "kg_per_m2"),
    [
        ("40 mm AC14, tack coat, 150 mm DGB20 and 200 mm DGS40", ASPHALT, 40, ROCK, (150 + 200) * 2.24),
        ("Type 1 (AC14 50mm / DGB20 150mm)", ASPHALT, 50, ROCK, 150 * 2.24),
        ("Pavement, 250 mm thick, comprising 50 mm AC14 and 200 mm base", ASPHALT, 50, ROCK, 200 * 2.24),
        ("Pavement 250 mm thick, 200 mm DGB20, 50 mm AC14", ROCK, 200, ASPHALT, 50 * 2.3),
        ("Footpath 100 mm concrete on 50 mm sand", "Concrete 25MPa", 100, "Sand", 50 * 2.24),
        ("Footpath 100 mm concrete on 75 mm AP40", "Concrete 25MPa", 100, ROCK, 75 * 2.24),
        ("Concrete base 250 mm on 150 mm lean mix", "Concrete 32MPa", 250, "Lean Mix Concrete", 150 * 2.3),
        ("50 mm AC14 on 150 mm CTB", ASPHALT, 50, "Cement Treated Crushed Rock", 150 * 2.24),
        ("50 mm AC14 on 300 mm select fill", ASPHALT, 50, "Imported Fill", 300 * 1.6),
        ("Two coat seal and 200 mm basecourse", "2 coat, spray seal", None, ROCK, 200 * 2.24),
        ("Subbase, 200 mm; base, 100 mm", ROCK, 200 + 100, None, None),
        ("150 mm DGB20 on 150 mm DGS40", ROCK, 150 + 150, None, None),
        ("Basecourse 300 mm thick, comprising 150 mm AP40 and 150 mm AP65", ROCK, 300, None, None),
        ("Concrete slab 200 mm thick with 20 mm aggregate", "Concrete 32MPa", 200, None, None),
        ("50 mm AC14 on existing 200 mm basecourse", ASPHALT, 50, None, None),
    ],
)
def test_each_layer_is_counted(imported, words, item, mm, second, kg_per_m2):
    (row,), warned = imported([words, "m2", 1000])
    assert (row["Item"], row.get("Thickness"), row.get("Second item"), warned) == (item, mm, second, "")
    assert row.get("Second rate") == (kg_per_m2 and pytest.approx(kg_per_m2))
    for region, factor_set in (("NSW", "au-2026"), ("NZ", "nz-2026"), ("VIC", "tagg-2013")):
        (line,) = study(schedule=[row], region=region, factor_set=factor_set).schedule.lines
        assert line.status == "counted"


@pytest.mark.parametrize(
    ("words", "other", "mm", "left_out"),
    [
        ("50 mm AC14 on 200 mm basecourse (measured separately)", [], 50, "200 mm basecourse"),
        ("Prime on 150 mm basecourse", [], None, "150 mm basecourse"),
        ("150 mm basecourse, 150 mm crushed rock", [], 150, "150 mm crushed rock"),
        ("40 mm AC14, 60 mm AC20 and 100 mm Wonderpave", [], 40 + 60, "100 mm Wonderpave"),
        ("40 mm AC14 on 150 mm basecourse", ["Basecourse", "m3", 150], 40, "150 mm basecourse"),
        ("40 mm AC14 on 150 mm basecourse", ["Basecourse, 150 mm thick", "m2", 1100], 40, "150 mm basecourse"),
        ("40 mm AC14 on 80 mm AC20", ["AC20, 80 mm", "m2", 1000], 40, "80 mm AC20"),
    ],
)
def test_a_layer_in_doubt_is_named_and_not_counted(imported, words, other, mm, left_out):
    (row, *_), warned = imported([words, "m2", 1000], other)
    assert (row.get("Thickness"), row.get("Second item")) == (mm, None)
    assert f'"{left_out}' in warned and row["Not counted"].startswith(left_out)


def test_a_third_material_is_named(imported):
    (row,), warned = imported(["50 mm AC14, 100 mm CTB and 200 mm DGS40", "m2", 1000])
    assert row["Second item"] == ROCK and '"100 mm CTB" (bill, row 2)' in warned
