"""The layouts that have names. Each gives places for a graph's nodes."""

import math
from collections.abc import Callable, Iterator, Mapping

import numpy as np

from . import columns, graphviz
from .graph import Graph, Levels, Places
from .grid import as_grid
from .readability import ASPECT, MARGIN, costs, improved, spots_within

SMALL = 14  # nodes; up to here every move of a node can be tried
_COMPARED = 400, 1_200  # nodes and edges; the cost of a layout takes quadratic time and room


def auto(graph: Graph) -> Places:
    """A matching, a grid and a layered network keep their shapes. Others get what reads best."""
    level = columns.exact_levels(graph)
    matching = level is not None and level.max() <= 3
    if not matching and (grid := as_grid(graph)) is not None:
        return _stretched(grid, 1.6)
    if level is not None or graph.n > _COMPARED[0] or len(graph.edges) > _COMPARED[1]:
        return layers(graph)
    if graph.n <= SMALL:
        return _stretched(_best(graph, list(_polished(graph))), 2)
    tries = [layers(graph), spring(graph)]
    return tries[int((costs(graph, np.array(tries)) * (1, 1.25)).argmin())]


def layers(graph: Graph) -> Places:
    """A column for each level, or for each distance from the source."""
    level = columns.exact_levels(graph)
    if level is None:
        level = columns.wrapped(graph, columns.levels_by_distance(graph, 0))
    return _stretched(columns.spaced(graph, columns.in_columns(graph, level)))


def spring(graph: Graph) -> Places:
    """Joined nodes lie near each other, and the sink lies right of the source."""
    z = _springs(graph)
    if len(graph.edges):
        z /= np.median(abs(z[graph.edges[:, 0]] - z[graph.edges[:, 1]]))
    z = _stretched(z, 1.6)
    return _apart(z) if graph.n <= _COMPARED[0] else z


def circle(graph: Graph) -> Places:
    """An ellipse with the source and the sink at its ends, and half of the others above them."""
    z = _springs(graph)
    upper, lower = np.array_split(1 + np.argsort(-z.imag[1:-1], kind="stable"), 2)
    angle = np.zeros(graph.n)
    angle[0] = math.pi
    for half, sign in (upper, 1), (lower, -1):
        angle[half[np.argsort(-z.real[half])]] = np.linspace(0, sign * math.pi, len(half) + 2)[1:-1]
    return _stretched(np.exp(1j * angle) * max(graph.n / 6, 1), 1.6)


ARRANGEMENTS: Mapping[str, Callable[[Graph], Places]] = {
    "auto": auto,
    "layers": layers,
    "spring": spring,
    "circle": circle,
}


def _polished(graph: Graph) -> Iterator[Places]:
    """Layouts in columns by several rules, each with its nodes moved where that helps."""
    levels: list[Levels] = [columns.levels_by_distance(graph, v) for v in (0, graph.sink)]
    levels.append(np.unique(graphviz.levels(graph), return_inverse=True)[1])
    starts = [columns.in_columns(graph, level) for level in np.unique(levels, axis=0)]
    z = _springs(graph)
    for rows in 2, 3:
        level = np.zeros(graph.n, dtype=int)
        parts = np.array_split(1 + np.argsort(z.real[1:-1]), max(round((graph.n - 2) / rows), 1))
        for x, part in enumerate([*parts, [graph.sink]], 1):
            level[part] = x
        starts.append(columns.stacked(level, -z.imag))
    for start in starts:
        last, top = int(start.real.max()), max(start.imag.max(), 1)
        spots = spots_within(1 - 1j * top, last - 1 + 1j * top, last - 1, int(4 * top) + 1)
        yield improved(graph, start, list(range(1, graph.sink)), spots)


def _best(graph: Graph, tries: list[Places]) -> Places:
    """Of a layout and its mirror image, the one with the first names on top."""
    z = tries[int(costs(graph, np.array(tries)).round(3).argmin())]
    return z.conjugate() if next((y for y in z.imag if y), 0) < 0 else z


def _springs(graph: Graph) -> Places:
    z = graphviz.springs(graph)
    return np.asarray((z - z[0]) / ((z[-1] - z[0]) or 1))


def _apart(z: Places) -> Places:
    """Nodes that are too near push each other away."""
    for _ in range(40):
        away = z[:, None] - z
        distance = abs(away) + 1e-9
        z = z + (away / distance * np.maximum(1 - distance, 0)).sum(axis=1) / 2
    return z


def _stretched(z: Places, most: float = math.inf) -> Places:
    """Nearer to the viewport's shape, which gives the labels room at no cost in their size."""
    width, height = np.ptp(z.real) or 1, np.ptp(z.imag) or 1
    wider = (ASPECT * (height + MARGIN.imag) - MARGIN.real) / width
    taller = ((width + MARGIN.real) / ASPECT - MARGIN.imag) / height
    return np.asarray(z.real * np.clip(wider, 1, most) + 1j * z.imag * np.clip(taller, 1, 1.3))
