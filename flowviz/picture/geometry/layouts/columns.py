"""Layouts with a column for each level, from the source on the left to the sink on the right."""

import math

import numpy as np

from . import graphviz
from .graph import Digraph, Levels, Places
from .readability import best

_DOT_SIZE = 1_000  # nodes and edges; for more, dot takes seconds


def exact_levels(graph: Digraph) -> Levels | None:
    """The levels of a layered network: each arc leads to the next, but one between s and t."""
    if graph.n > 3:
        graph = Digraph(graph.n, tuple(arc for arc in graph.arcs if set(arc) != {0, graph.sink}))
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


def likely_levels(graph: Digraph) -> list[Levels]:
    """Levels by several rules. The first has the most arcs that lead to the next level."""
    found = [
        _by_distance(graph, 0, onward=True),
        _by_distance(graph, 0),
        _by_distance(graph, graph.sink),
    ]
    if graph.n + len(graph.edges) <= _DOT_SIZE and graphviz.is_installed():
        found.append(np.unique(graphviz.levels(graph), return_inverse=True)[1])
    return sorted(found, key=lambda level: -onward_share(graph, level))


def onward_share(graph: Digraph, level: Levels) -> float:
    """The share of the edges that have an arc from one level to the next."""
    return sum(bool(level[v] == level[u] + 1) for u, v in graph.arcs) / max(len(graph.edges), 1)


def _by_distance(graph: Digraph, start: int, onward: bool = False) -> Levels:
    """By the distance from the source or the sink. Each of those two has a level to itself."""
    end = graph.sink - start
    level = graph.distances(start, end) | graph.distances(start, end, onward)
    last = max(max(level.values()), 1) + 1
    level = {v: max(last - d, 1) for v, d in graph.distances(end).items()} | level
    for root in (v for v in range(graph.n) if v not in level):
        level |= {v: 1 + d % (last - 1) for v, d in graph.distances(root).items()}
    levels = np.array([level[v] for v in range(graph.n)])
    return np.unique(last - levels if start else levels, return_inverse=True)[1]


def wrapped(graph: Digraph, level: Levels) -> Levels:
    """Each tall level parted into several, with the nodes nearest to the sink last."""
    most, to_sink = math.ceil(1.2 * math.sqrt(graph.n)), graph.distances(graph.sink)
    parted, x = np.zeros_like(level), 0
    for column in _members(level):
        nodes = sorted(column, key=lambda v: -to_sink.get(v, graph.n))
        for part in np.array_split(nodes, math.ceil(len(nodes) / most)):
            parted[part], x = x, x + 1
    return parted


def in_columns(graph: Digraph, level: Levels) -> Places:
    """Each column is centred, and in the best of several orders."""
    orders = [by_neighbours(graph, level)]
    size = graph.n + np.maximum(np.ptp(level[graph.edges], axis=1), 1).sum()
    if size > _DOT_SIZE or not graphviz.is_installed():
        return _spaced(graph, orders[0])
    seeds = range(6 if size < 200 else 1)
    orders[:0] = [stacked(level, graphviz.order(graph, level, seed)) for seed in seeds]
    return best(graph, [_spaced(graph, places) for places in orders])


def stacked(level: Levels, order: np.ndarray) -> Places:
    places = level.astype(complex)
    for column in _members(level):
        rows = np.arange(len(column)) - (len(column) - 1) / 2
        places[column[np.argsort(order[column], kind="stable")]] -= 1j * rows
    return places


def by_neighbours(graph: Digraph, level: Levels) -> Places:
    """Sort each column by the mean height of the neighbours, again and again."""
    u, v = np.concatenate([graph.edges, graph.edges[:, ::-1]]).T
    degree = np.bincount(u, minlength=graph.n) + 1
    places = stacked(level, np.arange(graph.n))
    for _ in range(20):
        y = places.imag
        for _ in range(10):
            y = (np.bincount(u, y[v], graph.n) + y) / degree
        places = stacked(level, -y)
    return places


def _spaced(graph: Digraph, places: Places) -> Places:
    """Columns moved apart where arcs between them are so steep as to graze the nodes."""
    level = places.real.astype(int)
    ends = places[graph.edges]
    ends = ends[np.ptp(ends.real, axis=1) == 1]
    gaps = np.ones(level.max() + 1)
    np.maximum.at(gaps, ends.real.max(axis=1).astype(int), np.ptp(ends.imag, axis=1) / 2.5)
    return np.asarray(gaps.cumsum()[level] + 1j * places.imag)


def _members(level: Levels) -> list[Levels]:
    return [np.flatnonzero(level == x) for x in np.unique(level)]
