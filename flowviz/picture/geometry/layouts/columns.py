"""Layouts with a column for each level, from the source on the left to the sink on the right."""

import math

import numpy as np

from . import graphviz
from .graph import Graph, Levels, Places

_DOT_EDGES = 1_300  # for more, dot takes seconds


def exact_levels(graph: Graph) -> Levels | None:
    """The levels of a layered network: each arc leads to the next, but one between s and t."""
    graph = Graph(graph.n, tuple(arc for arc in graph.arcs if set(arc) != {0, graph.sink}))
    arcs, level = set(graph.arcs), dict[int, int]()
    for root in (v for v in (0, graph.sink, *range(graph.n)) if v not in level):
        distance, part = graph.distances(root), {root: 0}
        for u in distance:
            for v in graph.neighbours[u]:
                # Of two opposite arcs, the one that leads away from the root counts.
                step = ((u, v) in arcs) - ((v, u) in arcs) or distance[v] - distance[u]
                if not step or part.setdefault(v, part[u] + step) != part[u] + step:
                    return None
        shift = 1 - min(part.values()) if root else 0
        if root == graph.sink:
            shift = max(shift, max(level.values()) + 1)
        level |= {v: x + shift for v, x in part.items()}
    levels = np.array([level[v] for v in range(graph.n)])
    return levels if levels.min() == 0 < levels[-1] == levels.max() else None


def levels_by_distance(graph: Graph, start: int) -> Levels:
    """By the distance from the source or the sink. Each of those two has a level to itself."""
    end, level = graph.sink - start, {start: 0}
    level |= graph.distances(start, avoiding=end)
    last = max(max(level.values()), 1) + 1
    level = {v: max(last - d, 1) for v, d in graph.distances(end).items()} | level
    for root in (v for v in range(graph.n) if v not in level):
        level |= {v: 1 + d % (last - 1) for v, d in graph.distances(root).items()}
    levels = np.array([level[v] for v in range(graph.n)])
    return np.unique(last - levels if start else levels, return_inverse=True)[1]


def wrapped(graph: Graph, level: Levels) -> Levels:
    """Each tall level parted into several, with the nodes nearest to the sink last."""
    most, to_sink = math.ceil(1.2 * math.sqrt(graph.n)), graph.distances(graph.sink)
    parted, x = np.zeros_like(level), 0
    for column in _members(level):
        nodes = sorted(column, key=lambda v: -to_sink.get(v, graph.n))
        for part in np.array_split(nodes, math.ceil(len(nodes) / most)):
            parted[part], x = x, x + 1
    return parted


def in_columns(graph: Graph, level: Levels) -> Places:
    """Each column is centred, and in an order with few crossings."""
    long = np.ptp(level[graph.edges], axis=1).sum() if len(graph.edges) else 0
    if long <= _DOT_EDGES:
        return stacked(level, graphviz.order(graph, level))
    return _by_neighbours(graph, level)


def stacked(level: Levels, order: np.ndarray) -> Places:
    places = level.astype(complex)
    for column in _members(level):
        rows = np.arange(len(column)) - (len(column) - 1) / 2
        places[column[np.argsort(order[column], kind="stable")]] -= 1j * rows
    return places


def _by_neighbours(graph: Graph, level: Levels) -> Places:
    """Sort each column by the mean height of the neighbours, again and again."""
    u, v = np.concatenate([graph.edges, graph.edges[:, ::-1]]).T
    degree = np.bincount(u, minlength=graph.n) + 1
    places = stacked(level, np.arange(graph.n))
    for _ in range(30):
        y = places.imag
        for _ in range(10):
            y = (np.bincount(u, y[v], graph.n) + y) / degree
        places = stacked(level, -y)
    return places


def spaced(graph: Graph, places: Places) -> Places:
    """Columns moved apart where arcs between them are so steep as to graze the nodes."""
    level = places.real.astype(int)
    ends = places[graph.edges]
    ends = ends[np.ptp(ends.real, axis=1) == 1]
    gaps = np.ones(level.max() + 1)
    np.maximum.at(gaps, ends.real.max(axis=1).astype(int), np.ptp(ends.imag, axis=1) / 2.5)
    return np.asarray(gaps.cumsum()[level] + 1j * places.imag)


def _members(level: Levels) -> list[Levels]:
    return [np.flatnonzero(level == x) for x in np.unique(level)]
