"""Where the nodes go. Given positions win, and a layout finds the rest."""

import math
from collections.abc import Mapping
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from flowviz.core.errors import unknown
from flowviz.core.network import BaseNetwork, Node, Point
from .layouts.arrangements import ARRANGEMENTS
from .layouts.graph import Digraph, Places, numbered
from .layouts.readability import improved, is_small, spots_within

LAYOUTS = tuple(ARRANGEMENTS)


def positions_of(net: BaseNetwork, layout: str | None = None) -> dict[Node, Point]:
    """A position for each node, with y upwards. A layout's name overrides the given positions."""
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
    found = dict(zip(nodes, places.tolist(), strict=True))
    return {v: (found[v].real, found[v].imag) for v in net.nodes} | given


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


def spacing(points: NDArray[np.float64]) -> tuple[float, float]:
    """The least and the typical distance from a node to its nearest neighbour elsewhere."""
    z, found = points @ (1, 1j), []
    for some in np.array_split(z, len(z) // 100 + 1):  # all pairs at once would fill the memory
        apart = abs(some[:, None] - z)
        found += np.where(apart > 0, apart, np.inf).min(axis=1).tolist()
    nearest = [distance for distance in found if distance < math.inf] or [1]
    return min(nearest), float(np.median(nearest))


@lru_cache(maxsize=64)
def _arrange(graph: Digraph, layout: str) -> Places:
    return ARRANGEMENTS[layout](graph).round(3) + 0  # adding 0 turns −0.0 into 0.0


def _complete(graph: Digraph, given: Mapping[int, Point]) -> Places:
    """Find places among and around the nodes that have one."""
    known = np.array(list(given.values()))
    unit = spacing(known)[1]
    low, high = complex(*known.min(axis=0) / unit - 1), complex(*known.max(axis=0) / unit + 1)
    places = np.zeros(graph.n, dtype=complex)
    places[list(given)] = known @ (1, 1j) / unit
    free = [i for i in range(graph.n) if i not in given]
    across = max(int(min((high - low).real, 30)), math.isqrt(2 * len(free)))
    places[free] = [low + complex(k % across, -(k // across)) for k in range(len(free))]
    if is_small(graph):
        low = complex(low.real, places.imag.min())
        high = complex(max(high.real, places.real.max()), high.imag)
        places = improved(graph, places, free, spots_within(low, high, 13, 7))
    return np.asarray(places * unit, dtype=complex)
