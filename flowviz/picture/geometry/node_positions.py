"""The positions of the nodes. Given positions win, and a layout finds the rest."""

import math
from collections.abc import Mapping
from functools import lru_cache
from statistics import fmean

from flowviz.core.errors import unknown
from flowviz.core.network import BaseNetwork, Node, Point
from .layouts.arrangements import ARRANGEMENTS
from .layouts.graph import Digraph, Places, numbered
from .layouts.search import improved, is_small, spots_within
from .points import bounds, mean, snapped, spacing, xy

LAYOUTS = tuple(ARRANGEMENTS)


def positions_of(net: BaseNetwork, layout: str | None = None) -> dict[Node, Point]:
    """Return each node's position, with y upwards. A layout's name overrides given positions."""
    if layout is not None and layout not in LAYOUTS:
        raise unknown("layout", layout, LAYOUTS)
    given = {v: net.positions[v] for v in net.nodes if v in net.positions and not layout}
    if len(given) == len(net.nodes):
        return given
    nodes, graph = numbered(net)
    if given:
        places = _complete(graph, {i: given[v] for i, v in enumerate(nodes) if v in given})
    else:
        places = _arrange(graph, layout or "auto")
    found = dict(zip(nodes, places, strict=True))
    return {v: xy(found[v]) for v in net.nodes} | given


def with_terminals(given: Mapping[Node, Point], transformed: BaseNetwork) -> dict[Node, Point]:
    """Put s′ above the given network and t′ below it, each near the nodes that it serves.

    The network is flattened to make room for them, since the viewport has width to spare.
    """
    given = {v: (x, 0.6 * y) for v, (x, y) in given.items()}
    points = [complex(*at) for at in given.values()]
    (low, high), gap = bounds(points), 0.7 * spacing(points)[1]
    source, sink = transformed.source, transformed.sink
    fed = [given[arc.head][0] for arc in transformed.leaving[source]]
    drained = [given[arc.tail][0] for arc in transformed.entering[sink]]
    middle = mean(points).real
    return {
        **given,
        source: (fmean([*fed, middle]), high.imag + gap),
        sink: (fmean([*drained, middle]), low.imag - gap),
    }


@lru_cache(maxsize=64)
def _arrange(graph: Digraph, layout: str) -> Places:
    return [snapped(z, 3) for z in ARRANGEMENTS[layout](graph)]


def _complete(graph: Digraph, given: Mapping[int, Point]) -> Places:
    """Find places among and around the nodes that have one."""
    _, unit = spacing([complex(*at) for at in given.values()])
    at = {v: complex(*given[v]) / unit for v in given}
    low, high = bounds(at.values())
    low, high = low - (1 + 1j), high + (1 + 1j)
    free = [v for v in range(graph.n) if v not in given]
    across = max(int(min((high - low).real, 30)), math.isqrt(2 * len(free)))
    at |= {v: low + complex(k % across, -(k // across)) for k, v in enumerate(free)}
    # The search compares places exactly, so rounding errors are taken off.
    places = [snapped(at[v], 12) for v in range(graph.n)]
    if is_small(graph):
        spots = spots_within(*bounds([low, high, *places]), 13, 7)
        places = improved(graph, places, free, [snapped(z, 12) for z in spots])
    return [z * unit for z in places]
