"""Layouts with a column for each level, from the source on the left to the sink on the right."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise
from operator import itemgetter

from flowviz.core.limits import NUMBERED_NODES
from . import graphviz
from .graph import Digraph, Levels, Places
from .readability import best

_DOT_SIZE = 1_000  # With more nodes and edges than this, dot takes seconds.


def exact_levels(graph: Digraph) -> Levels | None:
    """Return levels in which each arc leads to the next, or None. An s–t arc does not count."""
    if graph.n > 3 and graph.sink in graph.neighbours[0]:
        graph = Digraph(graph.n, tuple(arc for arc in graph.arcs if set(arc) != {0, graph.sink}))
    level: dict[int, int] = {}
    for root in (v for v in (0, graph.sink, *range(graph.n)) if v not in level):
        distance, part = graph.distances(root), {root: 0}
        for u in distance:
            for v in graph.neighbours[u]:
                # Of two opposite arcs, the one that leads away from the root counts.
                step = graph.ways[u][v] or distance[v] - distance[u]
                if not step or part.setdefault(v, part[u] + step) != part[u] + step:
                    return None
        shift = 1 - min(part.values()) if root else 0
        if root == graph.sink:
            shift = max(shift, max(level.values()) + 1)
        level |= {v: x + shift for v, x in part.items()}
    levels = [level[v] for v in range(graph.n)]
    return levels if min(levels) == 0 < levels[-1] == max(levels) else None


def likely_levels(graph: Digraph) -> list[Levels]:
    """Return levels by several rules. The first has the most arcs that lead to the next level."""
    found = [
        _by_distance(graph, 0, onward=True),
        _by_distance(graph, 0),
        _by_distance(graph, graph.sink),
    ]
    if graph.n + len(graph.edges) <= _DOT_SIZE and graphviz.is_installed():
        found.append(_without_gaps(graphviz.levels(graph)))
    return sorted(found, key=lambda level: -onward_share(graph, level))


def onward_share(graph: Digraph, level: Levels) -> float:
    """Return the share of the edges that have an arc from one level to the next."""
    return sum(level[v] == level[u] + 1 for u, v in graph.arcs) / max(len(graph.edges), 1)


def _by_distance(graph: Digraph, start: int, onward: bool = False) -> Levels:
    """Return levels by the distance from one terminal. Each terminal has a level to itself."""
    end = graph.sink - start
    level = graph.distances(start, end) | graph.distances(start, end, onward)
    last = max(max(level.values()), 1) + 1
    level = {v: max(last - d, 1) for v, d in graph.distances(end).items()} | level
    for root in (v for v in range(graph.n) if v not in level):
        level |= {v: 1 + d % (last - 1) for v, d in graph.distances(root).items()}
    return _without_gaps([-level[v] if start else level[v] for v in range(graph.n)])


def _without_gaps(level: Levels) -> Levels:
    rank = {x: k for k, x in enumerate(sorted(set(level)))}
    return [rank[x] for x in level]


def wrapped(graph: Digraph, level: Levels) -> Levels:
    """Split each tall level into several, with the nodes nearest to the sink last."""
    most, to_sink = math.ceil(1.2 * math.sqrt(graph.n)), graph.distances(graph.sink)
    parts = []
    for column in members(level):
        column.sort(key=lambda v: -to_sink.get(v, graph.n))
        parts += split(column, math.ceil(len(column) / most))
    return levels_of(parts)


def in_columns(graph: Digraph, level: Levels) -> Places:
    """Put each level in a centred column, in the best of several orders."""
    orders = [by_neighbours(graph, level)]
    size = graph.n + sum(abs(level[u] - level[v]) or 1 for u, v in graph.edges)
    if size > _DOT_SIZE or not graphviz.is_installed():
        return _spaced(graph, orders[0])
    seeds = range(6 if size < 200 else 1)
    orders[:0] = [stacked(level, graphviz.order(graph, level, seed)) for seed in seeds]
    return best(graph, [_spaced(graph, places) for places in orders])


def stacked(level: Levels, order: Sequence[float]) -> Places:
    """Put each level in a centred column, sorted from the top down by the nodes' `order`."""
    places = [0j] * len(level)
    for column in members(level):
        for row, v in enumerate(sorted(column, key=order.__getitem__)):
            places[v] = complex(level[v], (len(column) - 1) / 2 - row)
    return places


def by_neighbours(graph: Digraph, level: Levels) -> Places:
    """Sort each column by the mean height of the neighbours, again and again."""
    # A getter picks the heights of a node and its neighbours much faster than a loop would.
    getters = []
    for v, mates in enumerate(graph.neighbours):
        group = [*sorted(mates or [v], key=lambda u: u < v), v]
        getters.append((itemgetter(*group), float(len(group))))
    places = stacked(level, range(graph.n))
    for _ in range(20 if graph.n <= NUMBERED_NODES else 10):  # An overview gains little from more.
        heights = [z.imag for z in places]
        for _ in range(10):
            heights = [sum(get(heights), 0.0) / count for get, count in getters]
        before, places = places, stacked(level, [-y for y in heights])
        if places == before:
            break
    return places


def _spaced(graph: Digraph, places: Places) -> Places:
    """Move columns apart where the arcs between them are so steep as to graze the nodes."""
    level = [int(z.real) for z in places]
    gaps = [1.0] * (max(level) + 1)
    for u, v in graph.edges:
        if abs(level[u] - level[v]) == 1:
            x = max(level[u], level[v])
            gaps[x] = max(gaps[x], abs((places[u] - places[v]).imag) / 2.5)
    xs = list(accumulate(gaps))
    return [complex(xs[int(z.real)], z.imag) for z in places]


def members(level: Sequence[float]) -> list[list[int]]:
    """Return the nodes of each column, from left to right."""
    columns: dict[float, list[int]] = {x: [] for x in sorted(set(level))}
    for v, x in enumerate(level):
        columns[x].append(v)
    return list(columns.values())


def levels_of(columns: list[list[int]]) -> Levels:
    """Return the number of each node's column."""
    return [x for _, x in sorted((v, x) for x, column in enumerate(columns) for v in column)]


def split(nodes: list[int], count: int) -> list[list[int]]:
    """Split a list into so many parts of nearly equal length, the longer ones first."""
    size, longer = divmod(len(nodes), count)
    return [nodes[a:b] for a, b in pairwise(k * size + min(k, longer) for k in range(count + 1))]
