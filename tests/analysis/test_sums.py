"""A workbook may be calculated under one version of Python, and audited under another."""

import ast
from pathlib import Path

import pytest
from entered import own, total, used

import carbongauge


def test_lines_are_added_from_left_to_right():
    sizes = (1e9, 0.1, 0.1, 0.1)
    rows = [used("Paint", size, "t") for size in sizes]
    assert total(own_factors=[own("Paint", "t", scope_3=1)], quantities=rows) == 1e9 + 0.1 + 0.1 + 0.1 != 1e9 + 0.3


@pytest.mark.parametrize("folder", ["methods", "analysis"])
def test_the_calculation_never_uses_the_built_in_sum(folder):
    for path in (Path(carbongauge.__file__).parent / folder).rglob("*.py"):
        nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        assert not [node.lineno for node in nodes if isinstance(node, ast.Name) and node.id == "sum"], path
