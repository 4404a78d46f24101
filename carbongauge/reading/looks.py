"""The formats that change how an entry is read, written as text so that a plain copy of the inputs can keep them."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ..model import Grid
from ..model.grid import DATES, FormatCaption, RichText

Look = Sequence[object]  # a kind, and what it needs


def _looks(grid: Grid) -> Iterator[tuple[int, int, Look]]:
    for line, cells in grid.rows.items():
        for column, (value, _, shown) in cells.items():
            if type(value) is RichText:
                yield column, line, ["text", value.seen]
            elif shown and isinstance(shown, FormatCaption):
                yield column, line, ["caption", *shown]
            elif shown and shown in DATES:
                yield column, line, [shown]
    yield from ((column, line, ["struck"]) for line, column in sorted(grid.struck))


def write_looks(grids: Mapping[str, Grid]) -> str:
    """For each sheet, runs of cells down a column: the column, the first and last row, and their look."""
    found: dict[str, list[list[object]]] = {name: [] for name in grids}
    for name, grid in grids.items():
        latest: dict[int, list[object]] = {}
        for column, line, look in _looks(grid):
            if (run := latest.get(column)) and run[2:] == [line - 1, *look]:
                run[2] = line
            else:
                latest[column] = [column, line, line, *look]
                found[name].append(latest[column])
    return json.dumps(found, separators=(",", ":"))


def with_looks(grids: Mapping[str, Grid], written: str) -> dict[str, Grid]:
    """Raises `ValueError`, `TypeError` or `LookupError` if `written` is not from `write_looks`."""
    runs, dressed = json.loads(written), {}
    for name, plain in grids.items():
        grid = dressed[name] = replace(plain, rows=dict(plain.rows), struck=set())
        end = max(grid.rows, default=0)
        for column, first, last, kind, *more in runs[name]:
            for line in range(max(first, 1), min(last, end) + 1):
                if not (raw := grid.rows.get(line, {}).get(column)):
                    continue
                if kind == "struck":
                    grid.struck.add((line, column))
                elif kind == "text":
                    text = RichText(raw.value)
                    text.runs, text.seen, text.struck = [], str(more[0]), False
                    raw = raw._replace(value=text)
                else:
                    raw = raw._replace(shown=kind if kind in DATES else FormatCaption(str(more[0]), int(more[1])))
                grid.rows[line] = grid.rows[line] | {column: raw}
    return dressed
