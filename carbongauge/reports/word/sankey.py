"""A Sankey diagram in columns. matplotlib's own draws the inputs and outputs of one process, not columns."""

from itertools import cycle

from matplotlib.axes import Axes
from matplotlib.patches import PathPatch, Rectangle
from matplotlib.path import Path

from ...analysis.ledger import sum_by_key
from ...model.look import NAVY, SERIES
from .blocks import Sankey
from .plots import node_labels

# As shares of the total: the gap between nodes, and the least room for a node's label.
_GAP, _LABEL = 0.03, 0.06
_NODE = 0.02  # as a share of the distance between columns


def draw_sankey(axes: Axes, sankey: Sankey) -> None:
    total = sum(sankey.paths.values())
    paths = {path: value / total for path, value in sankey.paths.items()}
    orders = [list(names) for names in sankey.columns.values()]
    sizes = [sum_by_key((path[column], part) for path, part in paths.items()) for column in range(len(orders))]
    heights = [sum(max(size, _LABEL) + _GAP for size in column.values()) for column in sizes]
    colours = dict(zip(orders[0], cycle(SERIES)))
    tops: dict[tuple[int, str], float] = {}
    for column, (title, labels) in enumerate(zip(sankey.columns, node_labels(sankey), strict=True)):
        y = (max(heights) - heights[column]) / 2
        for name, label in labels.items():
            size = sizes[column][name]
            room = max(size, _LABEL)
            tops[column, name] = y + (room - size) / 2
            colour = colours[name] if column == 0 else NAVY
            axes.add_patch(
                Rectangle((column - _NODE, tops[column, name]), 2 * _NODE, size, color=colour, linewidth=0.3)
            )
            _label(axes, label, column, y + room / 2, len(orders))
            y += room + _GAP
        axes.text(column, -0.05, title, ha="center", va="bottom", color=NAVY, weight="bold")
    for left in range(len(orders) - 1):
        _ribbons(axes, paths, orders, tops, left, colours)
    axes.set_xlim(-0.95, len(orders) - 0.5)
    axes.set_ylim(max(heights), -0.13)
    axes.set_axis_off()


def _label(axes: Axes, words: str, column: int, y: float, columns: int) -> None:
    side = -1 if column == 0 else 1
    backing = {"facecolor": "white", "alpha": 0.85, "linewidth": 0, "pad": 1.2} if 0 < column < columns - 1 else None
    axes.text(column + side * 2.5 * _NODE, y, words, ha="right" if side < 0 else "left", va="center", bbox=backing)


def _ribbons(
    axes: Axes,
    paths: dict[tuple[str, ...], float],
    orders: list[list[str]],
    tops: dict[tuple[int, str], float],
    left: int,
    colours: dict[str, str],
) -> None:
    """Ribbons keep their source's colour, and their order within a node, all the way across."""
    ranked = sorted(paths, key=lambda path: [order.index(name) for order, name in zip(orders, path, strict=True)])
    free = dict(tops)
    start, end = left + _NODE, left + 1 - _NODE
    middle = (start + end) / 2
    curve = [Path.CURVE4] * 3
    for path in ranked:
        nodes, size = ((left, path[left]), (left + 1, path[left + 1])), paths[path]
        a, b = (free[node] for node in nodes)
        upper = [(start, a), (middle, a), (middle, b), (end, b)]
        points = [*upper, *((x, y + size) for x, y in reversed(upper)), upper[0]]
        outline = Path(points, [Path.MOVETO, *curve, Path.LINETO, *curve, Path.CLOSEPOLY])
        axes.add_patch(PathPatch(outline, facecolor=colours[path[0]], alpha=0.5, linewidth=0))
        for node in nodes:
            free[node] += size
