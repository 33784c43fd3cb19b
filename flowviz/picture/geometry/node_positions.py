"""Where the nodes go. Given positions win; Graphviz proposes the rest, and a grid tidies them."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowviz.core.errors import unknown
from flowviz.core.network import BaseNetwork, Node, Point

Points = NDArray[np.float64]  # a row for each node; neighbours are about 1 apart
Edges = tuple[tuple[int, int], ...]

LAYOUTS = ("auto", "layers", "spring", "circle")

_TIDIED_NODES = 24  # beyond this, trying each grid point for each node takes too long
_ROW = 0.9  # rows lie closer than columns, since labels are wide and flat


def positions_of(net: BaseNetwork, layout: str | None = None) -> dict[Node, Point]:
    """A position for each node, with y upwards. A layout's name overrides the given positions."""
    if layout is not None and layout not in LAYOUTS:
        raise unknown("layout", layout, LAYOUTS)
    given = {v: net.positions[v] for v in net.nodes if v in net.positions and not layout}
    if len(given) == len(net.nodes):
        return given
    index = {v: i for i, v in enumerate(net.nodes)}
    pairs = ((index[arc.tail], index[arc.head]) for arc in net.arcs if arc.tail != arc.head)
    edges = tuple(dict.fromkeys(pairs))
    if given:
        points = _complete(len(index), edges, {index[v]: xy for v, xy in given.items()})
    elif layout in ("layers", "spring", "circle"):
        program = {"layers": "dot", "spring": "neato", "circle": "circo"}[layout]
        points = _graphviz(len(index), edges, index[net.source], index[net.sink], program)
    else:
        points = _arrange(len(index), edges, index[net.source], index[net.sink])
    return {v: (float(x), float(y)) for v, (x, y) in zip(net.nodes, points, strict=True)} | given


def with_terminals(given: Mapping[Node, Point], transformed: BaseNetwork) -> dict[Node, Point]:
    """s′ above the given network and t′ below it, each near the nodes that it serves.

    The network is flattened to make room for them, since the viewport has width to spare.
    """
    given = {v: (x, 0.6 * y) for v, (x, y) in given.items()}
    points = np.array(list(given.values()))
    gap = 0.7 * spacing(points)[1]
    source, sink = transformed.source, transformed.sink
    fed = [given[arc.head][0] for arc in transformed.leaving[source]]
    drained = [given[arc.tail][0] for arc in transformed.entering[sink]]
    middle = [points[:, 0].mean()]
    return {
        **given,
        source: (float(np.mean(fed + middle)), float(points[:, 1].max() + gap)),
        sink: (float(np.mean(drained + middle)), float(points[:, 1].min() - gap)),
    }


def spacing(points: Points) -> tuple[float, float]:
    """The least and the typical distance from a node to its nearest neighbour elsewhere."""
    apart = np.hypot(*(points[:, None] - points[None]).transpose(2, 0, 1))
    nearest = np.where(apart > 0, apart, np.inf).min(axis=1)
    nearest = nearest[np.isfinite(nearest)]
    return (float(nearest.min()), float(np.median(nearest))) if len(nearest) else (1, 1)


@lru_cache(maxsize=64)
def _arrange(n: int, edges: Edges, source: int, sink: int) -> Points:
    if n > _TIDIED_NODES:
        return _spread(_graphviz(n, edges, source, sink, "neato"), source, sink)
    ranked = _graphviz(n, edges, source, sink, "dot")
    ranks = len(set(ranked[:, 0].round()))
    if ranks == n <= 7 and len({frozenset(edge) for edge in edges}) < n:  # a short path
        return _unit(ranked) * (n - 1, 0)
    columns = min(max(ranks - 1, math.ceil(1.2 * math.sqrt(n)) - (n < 5)), round(1.55 * n**0.5))
    rows = max(math.ceil(1.15 * (n - 2) / max(columns - 1, 1)) - 0.5, 1)
    heights = np.arange(-rows / 2, rows / 2 + 0.01, 0.25 if n < 9 else 0.5) * _ROW
    inner = _grid(np.arange(0.5, columns - 0.49, 0.5), heights)
    places = [inner] * n
    places[source], places[sink] = _grid([0], [0]), _grid([columns], [0])

    def starts() -> Iterator[Points]:
        yield ranked
        for seed in range(3 if n <= 14 else 1):
            yield _graphviz(n, edges, source, sink, "neato", seed)

    best, least = ranked, math.inf
    for start in starts():
        points = _unit(start) * (columns, rows * _ROW) - (0, rows * _ROW / 2)
        points[source], points[sink] = places[source][0], places[sink][0]
        cost = _tidy(points, edges, places)
        if cost < least - 0.2:  # dot's layout is the most natural, so it wins a near tie
            best, least = points, cost
    # The viewport is about twice as wide as high, so a squarer picture gains room for nothing.
    best[:, 0] *= np.clip(2 * (np.ptp(best[:, 1]) + 0.6) / (columns + 0.6), 1, 1.35)
    return best


def _graphviz(n: int, edges: Edges, source: int, sink: int, program: str, seed: int = 0) -> Points:
    import pygraphviz

    graph = pygraphviz.AGraph(directed=True, rankdir="LR", start=str(seed + 1), maxiter="200")
    graph.add_nodes_from(range(n), label="", shape="circle")
    graph.add_edges_from(edges)
    if program == "dot":
        graph.add_subgraph([source], rank="source")
        graph.add_subgraph([sink], rank="sink")
    graph.layout(program)
    points = np.array([graph.get_node(i).attr["pos"].split(",") for i in range(n)], dtype=float)
    graph.close()
    if program == "dot":
        points[:, 1] *= -1  # dot puts the first node lowest
        return points
    turned = points @ (1, 1j)
    turned /= (turned[sink] - turned[source]) or 1  # so that the sink lies right of the source
    return np.column_stack([turned.real, turned.imag])


def _unit(points: Points) -> Points:
    """Stretched to fill the unit square."""
    extent = np.ptp(points, axis=0)
    flat = extent <= 1e-6 * extent.max()
    return np.where(flat, 0.5, (points - points.min(axis=0)) / np.where(flat, 1, extent))


def _grid(xs: Sequence[float] | Points, ys: Sequence[float] | Points) -> Points:
    return np.array([(x, y) for x in xs for y in ys], dtype=float)


def _spread(points: Points, source: int, sink: int) -> Points:
    """Deal the nodes of a large network into staggered columns, keeping their order."""
    inner = [i for i in np.argsort(points[:, 0], kind="stable") if i not in (source, sink)]
    columns = np.array_split(inner, math.ceil(math.sqrt(1.7 * len(inner))))
    spread = np.zeros_like(points)
    for x, column in enumerate(columns, start=1):
        for y, i in enumerate(sorted(column, key=lambda i: points[i, 1])):
            spread[i] = x + 0.15 * (y % 2), y - len(column) / 2 + 0.25 + 0.5 * (x % 2)
    spread[sink] = len(columns) + 1, 0
    return spread


def _complete(n: int, edges: Edges, given: dict[int, Point]) -> Points:
    """Find places among and around the nodes that have one."""
    known = np.array(list(given.values()))
    unit = spacing(known)[1]
    low, high = known.min(axis=0) / unit - 1, known.max(axis=0) / unit + 1
    points = np.zeros((n, 2))
    points[list(given)] = known / unit
    free = [i for i in range(n) if i not in given]
    across = max(int(min(high[0] - low[0], 30)), math.isqrt(2 * len(free)))
    for k, i in enumerate(free):
        points[i] = low[0] + k % across, low[1] - k // across
    if n <= _TIDIED_NODES:
        low = np.minimum(low, points.min(axis=0))
        high = np.maximum(high, points.max(axis=0))
        around = _grid(np.linspace(low[0], high[0], 15), np.linspace(low[1], high[1], 9))
        _tidy(points, edges, [points[[i]] if i in given else around for i in range(n)])
    return points * unit


def _tidy(points: Points, edges: Edges, places: list[Points]) -> float:
    """Move each node to its best place until none moves. Return the cost that remains."""
    lines = np.array(sorted({(min(edge), max(edge)) for edge in edges}), dtype=int).reshape(-1, 2)
    total = 0.0
    for _ in range(5):
        total, moved = 0.0, False
        for i, options in enumerate(places):
            cost = _cost(i, options @ (1, 1j), points @ (1, 1j), lines, edges)
            best = int(cost.argmin())
            moved |= bool((points[i] != options[best]).any())
            points[i] = options[best]
            total += cost[best]
        if not moved:
            break
    return total


Complex = NDArray[np.complexfloating[Any, Any]]


def _cost(i: int, at: Complex, z: Complex, lines: NDArray[np.int_], edges: Edges) -> Points:
    """How badly the picture reads with node i at each of the places `at`."""
    own = (lines == i).any(axis=1)
    mates, rest = lines[own].sum(axis=1) - i, lines[~own]
    others = np.delete(np.arange(len(z)), i)
    p, a, b = at[:, None], z[rest[:, 0]], z[rest[:, 1]]

    cost: Points = 60 * (np.maximum(1 - abs(p - z[others]), 0) ** 2).sum(axis=1)
    length = abs(p - z[mates])
    cost += (0.3 * length**2 + 8 * np.maximum(1 - length, 0)).sum(axis=1)
    cost += _grazing(p, a, b).sum(axis=1)
    start, end = at[:, None, None], z[mates][None, :, None]
    cost += (_grazing(z[others], start, end) * (others != mates[:, None])).sum(axis=(1, 2))
    crosses = (_side(start, end, a) * _side(start, end, b) < -1e-9) & (
        _side(a, b, start) * _side(a, b, end) < -1e-9
    )
    cost += 1.3 * crosses.sum(axis=(1, 2))
    for tail, head in edges:  # arcs should run to the right
        if i in (tail, head) and (head, tail) not in edges:
            leftwards = at.real - z[head].real if i == tail else z[tail].real - at.real
            cost += 0.7 * np.maximum(leftwards + 0.5, 0)
    level = abs((p - z[mates]).imag) < 1e-6
    cost -= 0.12 * level.sum(axis=1)
    return cost


def _side(a: Complex, b: Complex, p: Complex) -> Points:
    return ((b - a).conjugate() * (p - a)).imag


def _grazing(p: Complex, a: Complex, b: Complex) -> Points:
    """The penalty for the line from a to b passing close to p."""
    along = ((p - a) * (b - a).conjugate()).real / (abs(b - a) ** 2 + 1e-9)
    distance = abs(a + np.clip(along, 0, 1) * (b - a) - p)
    penalty: Points = 30 * np.maximum(0.55 - distance, 0) ** 2
    return penalty
