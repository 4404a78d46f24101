"""The change between two workbooks."""

import itertools
import json
import re

import pytest
from audit_samples import ROWS, TOTAL, submit
from click.testing import CliRunner
from entered import BITUMEN, CONCRETE_30, CONCRETE_40, DIESEL, STEEL, own, row, used, workbook
from pytest import approx

import carbongauge
from carbongauge.analysis.line_changes import line_changes
from carbongauge.cli import app


def difference(folder, before, after):
    return carbongauge.diff(workbook(folder / "a.xlsx", **before), workbook(folder / "b.xlsx", **after)).to_dict()


def effects(document):
    return {
        line["item"]: (line["status"], approx(line["quantity_effect"]), approx(line["factor_effect"]))
        for line in document["lines"]
    }


def test_quantity_and_factor_effects_with_added_and_removed_lines(tmp_path):
    after = {
        "quantities": [used("Concrete 40MPa", 10, "m3"), used("Diesel", 120_000, "L")],
        "own_factors": [own("Diesel", "kL", scope_1=2.5)],
    }
    document = difference(tmp_path, {"quantities": list(ROWS)}, after)
    assert effects(document) == {
        "Diesel": ("changed", 20 * DIESEL, 120 * (2.5 - DIESEL)),
        "Structural Steel": ("removed", -200 * STEEL, 0),
        "Concrete 40MPa": ("added", 10 * CONCRETE_40, 0),
    }
    assert document["change"] == approx(120 * 2.5 + 10 * CONCRETE_40 - TOTAL)
    assert document["change"] == document["quantity_effect"] + document["factor_effect"]


def test_moved_and_split_rows_are_no_change(tmp_path):
    after = {"quantities": [ROWS[1], used("Diesel", 60, "kL"), used("diesel", 40_000, "L")]}
    document = difference(tmp_path, {"quantities": list(ROWS)}, after)
    assert {line["status"] for line in document["lines"]} == {"unchanged"}


def test_a_factor_for_another_unit_is_compared_in_one_unit(tmp_path):
    before = {"quantities": [used("Diesel", 100, "kL")]}
    document = difference(tmp_path, before, before | {"own_factors": [own("Diesel", "L", scope_1=0.002)]})
    assert effects(document) == {"Diesel": ("changed", 0, 100 * (2 - DIESEL))}


def test_another_concrete_in_the_same_works_is_a_factor_effect(tmp_path):
    bridge = "Bridge constructed using precast reinforced concrete beams"
    sides = ({"works": [row(bridge, 100, concrete=f"Concrete {mpa}MPa")]} for mpa in (40, 30))
    (line,) = [each for each in difference(tmp_path, *sides)["lines"] if each["status"] != "unchanged"]
    assert (line["item"], line["quantity_effect"]) == ("Concrete 40MPa → Concrete 30MPa", 0)
    assert line["factor_effect"] / line["total_before"] == approx(CONCRETE_30 / CONCRETE_40 - 1)


def test_known_usage_is_matched_with_the_default_that_it_replaces(tmp_path):
    estimate = {"works": [row("Cut to fill", 10_000)]}
    built = estimate | {"quantities": [used("Diesel", 50, "kL", activity="Earthworks", replaces_default="Yes")]}
    (line,) = difference(tmp_path, estimate, built)["lines"]
    assert (line["status"], line["quantity_after"], line["factor_effect"]) == ("changed", 50, 0)


def test_the_lines_add_up_to_the_change_between_any_two_examples(calculated_examples):
    for before, after in itertools.product(calculated_examples.values(), repeat=2):
        steps = line_changes(before._study, after._study)
        whole = sum(step.quantity_effect + step.factor_effect for step in steps)
        assert whole == approx(after.totals.total - before.totals.total, abs=1e-6)


def test_the_command_explains_the_stated_m4_m5_factors(calculated_examples, tmp_path):
    a, b = (str(calculated_examples[name].path) for name in ("m4-m5-link", "m4-m5-link-stated"))
    outputs = ["--csv", str(tmp_path / "d.csv"), "--output", str(tmp_path / "d.xlsx")]
    done = CliRunner().invoke(app, ["diff", a, b, *outputs])
    assert done.exit_code == 0
    assert "-3,001" in done.stdout  # 100,020 MWh x (0.96 - 0.99)
    assert (tmp_path / "d.csv").exists() and (tmp_path / "d.xlsx").exists()
    document = json.loads(CliRunner().invoke(app, ["diff", a, b, "--json", "-"]).stdout)
    assert (document["quantity_effect"], document["factor_effect"]) == (approx(0, abs=1e-6), approx(-4870, abs=5))
    assert CliRunner().invoke(app, ["diff", a, b, "--output", b]).exit_code == 2


@pytest.mark.parametrize(("diesel", "expected"), [(2, []), (3, [("warning", "different-editions")])])
def test_two_editions_of_a_factor_set_are_told_apart(tmp_path, diesel, expected):
    (folder := tmp_path / "agency").mkdir()
    (folder / "manifest.toml").write_text('format = 1\nname = "agency"\ntitle = "A"\nextends = "tagg-2013"\n')
    for name, factor in (("a", 2), ("b", diesel)):
        (folder / "fuels.csv").write_text(f"item,unit,scope1,scope2,scope3,source\nDiesel,kL,{factor},,0,A test\n")
        submit(tmp_path / f"{name}.xlsx", factor_set="agency", project_name="North")
    document = carbongauge.diff(tmp_path / "a.xlsx", tmp_path / "b.xlsx").to_dict()
    assert [(x["level"], x["code"]) for x in document["findings"]] == expected
    assert document["change"] == 0


def test_a_mistake_names_its_workbook(tmp_path):
    with pytest.raises(carbongauge.InputError, match=r"b\.xlsx"):
        difference(tmp_path, {}, {"quantities": [used("Unobtainium", 1, "t")]})


def test_a_new_base_case_is_one_change_and_only_a_quantity_has_a_unit(tmp_path):
    first = workbook(tmp_path / "a.xlsx", quantities=list(ROWS))
    later = workbook(tmp_path / "b.xlsx", quantities=list(ROWS), own_factors=[own("Diesel", "kL", scope_1=2.5)])
    carbongauge.new(tmp_path / "c.xlsx", carry_from=later, base=first)
    changes = [each["message"] for each in carbongauge.diff(first, tmp_path / "c.xlsx").to_dict()["inputs"]]
    assert changes == ['"Diesel" (Scope 1 2.5) was added.', "A base case was added."]


def test_diff_and_the_base_case_give_one_explanation(calculated_examples):
    """The newer set takes 0.03 t/MWh off 640 MWh and adds 0.55 t/t to 78 t of steel.

    For 6,300 t of crushed concrete, it gives 0.00382 t/t in place of 0.004.
    """
    a, b = (calculated_examples[name] for name in ("crossing-business-case", "crossing-as-built"))
    document, base_case = carbongauge.diff(a.path, b.path).to_dict(), b.base_case
    assert document["by_factor_set"] == approx(-640 * 0.03 + 78 * (1.6 - STEEL) + 6300 * (0.00382 - 0.004))
    assert (document["by_project"], document["by_factor_set"]) == approx(
        (base_case["by_project"], base_case["by_factor_set"])
    )
    assert document["causes"]["factor"] == approx(base_case["by_factor_set"])
    assert sum(document["causes"].values()) == approx(document["change"])
    shown = CliRunner().invoke(app, ["diff", str(a.path), str(b.path)]).stdout
    assert re.search(rf"By the factor set +\+{base_case['by_factor_set']:.0f}\n", shown)
    assert "quantity effect" not in shown.lower() and "Structural Steel" not in shown


def test_an_added_line_is_priced_at_the_earlier_set_and_an_own_factor_is_the_projects(tmp_path):
    after = {
        "factor_set": "au-2025",
        "quantities": [used("Bitumen", 100, "t"), used("Reinforcing Steel", 10, "t")],
        "own_factors": [own("Bitumen", "t", scope_3=0.5)],
    }
    document = difference(tmp_path, {"quantities": [used("Bitumen", 100, "t")]}, after)
    by_own_factor, by_set = 100 * (0.5 - BITUMEN), 10 * (1.6 - STEEL)  # NABERS gives 1.6 t/t for reinforcing steel
    assert (document["by_project"], document["by_factor_set"]) == approx((by_own_factor + 10 * STEEL, by_set))
    assert document["causes"] == approx(
        {"boundary": 0, "method": 0, "quantity": 10 * STEEL, "factor": by_own_factor + by_set}
    )


def test_correcting_errata_is_the_method_and_goes_with_the_factor_set(tmp_path):
    works = {"works": [row("Full Depth Asphalt", 10_000)]}
    document = difference(tmp_path, works | {"source_errata": "As printed"}, works | {"source_errata": "Corrected"})
    assert document["change"] > 1
    assert (document["by_project"], document["by_factor_set"]) == approx((0, document["change"]))
    assert document["causes"] == approx({"boundary": 0, "method": document["change"], "quantity": 0, "factor": 0})


def test_long_texts_are_quoted_where_they_differ(tmp_path):
    start = "The design life is 40 years, as the brief requires of every new road in the shire. "
    document = difference(
        tmp_path, {"commentary": f"{start}Asphalt was chosen."}, {"commentary": f"{start}A seal was chosen."}
    )
    (change,) = document["inputs"]
    assert (
        change["message"]
        == 'Commentary was "...the shire. Asphalt was chosen.", and is now "...the shire. A seal was chosen.".'
    )
