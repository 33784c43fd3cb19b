"""The layouts that have names. Each gives places for a graph's nodes."""

import cmath
import math
from collections.abc import Callable, Mapping

from flowviz.picture.geometry.points import PointIndex, bounds, extent, mean, spacing
from . import columns, graphviz
from .graph import Digraph, Places
from .grid import as_grid
from .readability import ASPECT, MARGIN, cost
from .search import is_small
from .small import as_in_a_book

_COMPARED = 400, 1_200  # the most nodes and edges for `cost`, which takes quadratic time
_NEARLY = 0.8  # With this share of its arcs from level to level, a network counts as layered.


def auto(graph: Digraph) -> Places:
    """Give a matching, a grid or a layered network its shape, and any other what reads best."""
    level = columns.exact_levels(graph)
    matching = level is not None and max(level) <= 3
    if not matching and (grid := as_grid(graph)) is not None:
        return stretched(grid, 1.6)
    edges = len(graph.edges)
    if level is not None or not 2 < graph.n <= _COMPARED[0] or edges > _COMPARED[1]:
        return layers(graph)
    levels = columns.likely_levels(graph)
    if edges > 20 and columns.onward_share(graph, levels[0]) >= _NEARLY:
        return layers(graph)
    if is_small(graph):
        return stretched(as_in_a_book(graph, levels), 2)
    if not graphviz.is_installed():
        return layers(graph)
    free = spring(graph)
    (low, high), y = bounds(free[1:-1]), mean(free).imag
    pulled = [complex(low.real - 1, y), *free[1:-1], complex(high.real + 1, y)]
    best, least = pulled, cost(graph, pulled)
    # The free layout must be much better, as it may hide the source and the sink in the crowd.
    for places, handicap in (layers(graph), 1), (free, 1.5):
        if (found := handicap * cost(graph, places, least / handicap)) < least:
            best, least = places, found
    return best


def layers(graph: Digraph) -> Places:
    """Make a column for each level, or for each distance from the source."""
    level = columns.exact_levels(graph)
    if level is None:
        level = columns.likely_levels(graph)[0]
        if columns.onward_share(graph, level) < _NEARLY:
            level = columns.wrapped(graph, level)
    return stretched(columns.in_columns(graph, level))


def spring(graph: Digraph) -> Places:
    """Put joined nodes near each other, and the sink to the right of the source."""
    if not graphviz.is_installed():
        return layers(graph)
    places = stretched(graphviz.springs(graph), 2)
    if graph.n > _COMPARED[0]:
        return places
    _, usual = spacing(places)
    return _apart([z * 0.8 / usual for z in places])


def circle(graph: Digraph) -> Places:
    """Put the nodes on an ellipse with the terminals at its ends, and half of the rest above."""
    usual, angles = auto(graph), [math.pi] + [0.0] * graph.sink
    upper, lower = columns.split(sorted(range(1, graph.sink), key=lambda v: -usual[v].imag), 2)
    for half, turn in (upper, math.pi), (lower, -math.pi):
        for k, v in enumerate(sorted(half, key=lambda v: -usual[v].real), 1):
            angles[v] = k * turn / (len(half) + 1)
    return stretched([cmath.rect(max(graph.n / 6, 1), angle) for angle in angles], 1.6)


ARRANGEMENTS: Mapping[str, Callable[[Digraph], Places]] = {
    "auto": auto,
    "layers": layers,
    "spring": spring,
    "circle": circle,
}


def _apart(places: Places) -> Places:
    """Let nodes that are too near push each other away."""
    for _ in range(40):
        index = PointIndex(places)
        places = [z + index.repulsion(z, 1) / 2 for z in places]
    return places


def stretched(places: Places, most: float = math.inf) -> Places:
    """Stretch a layout towards the viewport's shape, so that labels gain room and lose no size."""
    size = extent(places)
    width, height = size.real or 1, size.imag or 1
    wider = (ASPECT * (height + MARGIN.imag) - MARGIN.real) / width
    taller = ((width + MARGIN.real) / ASPECT - MARGIN.imag) / height
    wider, taller = min(max(wider, 1), most), min(max(taller, 1), 1.3)
    return [complex(z.real * wider, z.imag * taller) for z in places]
