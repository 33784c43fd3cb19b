"""How hard a layout is to read, and the small moves that make it easier."""

from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from .graph import Graph, Places

ASPECT = 2.2  # the viewport's width over its height
MARGIN = 0.6 + 0.8j  # the room that nodes and their marks take round a layout


def costs(graph: Graph, layouts: Places) -> NDArray[np.float64]:
    """A cost for each row of `layouts`. A crossing costs 1."""
    z = layouts.astype(np.complex64)
    u, v = graph.edges.T
    length = abs(z[:, v] - z[:, u]) + 1e-6
    # Each node as seen from each edge: the real part is along it, and the imaginary part aside.
    seen = (z[:, None] - z[:, u, None]) * ((z[:, v] - z[:, u]).conjugate() / length)[..., None]
    side = (seen.imag > 1e-3).astype(np.int8) - (seen.imag < -1e-3)
    parts = side[..., u] * side[..., v] < 0
    crossings = (parts & parts.transpose(0, 2, 1)).sum(axis=(1, 2)) / 2
    beside = (seen.real > 0.1) & (seen.real < length[..., None] - 0.1)
    grazing = (np.maximum(1 - abs(seen.imag) / 0.4, 0) * beside).sum(axis=(1, 2))

    crowding = np.triu(np.maximum(0.95 - abs(z[:, None] - z[..., None]), 0), 1).sum(axis=(1, 2))
    unmirrored = (abs(z[:, None] - z[..., None].conjugate()).min(axis=2) > 0.01).sum(axis=1)
    onward = z.real[:, graph.one_way[:, 1]] - z.real[:, graph.one_way[:, 0]]
    backward = np.clip(0.25 - onward, 0, 1).sum(axis=1)
    outside = (z.real[:, 1:] <= z.real[:, :1]).any(axis=1) * 1.0
    outside += (z.real[:, :-1] >= z.real[:, -1:]).any(axis=1)
    width, height = np.ptp(z.real, axis=1) + MARGIN.real, np.ptp(z.imag, axis=1) + MARGIN.imag
    size = np.maximum(width / ASPECT, height)
    cost = crossings + 3 * grazing + 30 * crowding + 0.5 * backward + 0.25 * graph.n * outside
    return np.asarray(cost + 0.35 * length.sum(axis=1) + 0.2 * unmirrored + 1.5 * size)


def improved(graph: Graph, places: Places, movable: list[int], spots: Places) -> Places:
    """Move a node to a free spot, or swap two, for as long as that clearly lowers the cost."""
    swaps = np.array(list(combinations(movable, 2)), dtype=int).reshape(-1, 2)
    while True:
        apart = abs(spots[:, None] - places) > 0.95
        free = (~apart).sum(axis=1) == ~apart[:, movable].T  # no other node is near
        node, spot = np.nonzero(free)
        tries = np.tile(places, (1 + len(node) + len(swaps), 1))
        tries[1 + np.arange(len(node)), np.take(movable, node)] = spots[spot]
        tries[1 + len(node) + np.arange(len(swaps))[:, None], swaps] = places[swaps[:, ::-1]]
        cost = costs(graph, tries).round(3)
        if cost.min() > cost[0] - 0.1:
            return places
        places = tries[cost.argmin()]


def spots_within(low: complex, high: complex, across: int, up: int) -> Places:
    xs, ys = np.linspace(low.real, high.real, across), np.linspace(low.imag, high.imag, up)
    return np.asarray(xs[:, None] + 1j * ys).ravel()
