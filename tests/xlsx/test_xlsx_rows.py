"""Rows written as XML, and read back."""

import io

import pytest
import xlsxwriter
from package_samples import grid_of

from carbongauge.xlsx.graft import write_alone
from carbongauge.xlsx.rows import Rows


def written(path, rows):
    frames = io.BytesIO()
    with xlsxwriter.Workbook(frames, {"in_memory": True}) as book:
        book.add_worksheet("Works")
    with path.open("wb") as out:
        write_alone(frames, [rows], out)
    return grid_of(path)


@pytest.mark.parametrize("formula", [None, 'IF(A1<B1,"&",0)'])
def test_every_value_comes_back_as_it_was(tmp_path, formula):
    values = [0.1 + 0.2, -1e-300, 7, 0.0, " a\0b\r\n", "<r>&amp;</r>", "_x0041_x0042_", "=1+1", "道路\uffff", 1.0]
    entries = [*((value, "plain", formula, 1) for value in values), (True, "logical", formula, 1)]
    rows = Rows(enumerate(([entry] for entry in entries), 1), len(entries), 1, {"plain": 0, "logical": 0})
    cells = [row[1] for row in written(tmp_path / "a.xlsx", rows).rows.values()]
    assert [cell.value for cell in cells[:-1]] == values
    assert cells[-1].value is True
    assert {cell.formula for cell in cells} == {formula}


@pytest.mark.parametrize(("number", "width"), [(2, 1), (1, 2)])
def test_a_cell_outside_the_stated_size_is_never_dropped(tmp_path, number, width):
    with pytest.raises(ValueError, match="stated size"):
        written(tmp_path / "a.xlsx", Rows([(number, [(1.0, "plain", None, 1)] * width)], 1, 1, {"plain": 0}))
