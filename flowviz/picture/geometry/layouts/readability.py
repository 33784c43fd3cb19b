"""How hard a layout is to read, and the small moves that make it easier."""

import numpy as np
from numpy.typing import NDArray

from .graph import Digraph, Places

ASPECT = 2.2  # the viewport's width over its height
MARGIN = 0.6 + 0.8j  # the room that nodes and their marks take round a layout
_APART = 0.95  # nodes that are nearer crowd each other


def costs(graph: Digraph, layouts: Places) -> NDArray[np.float64]:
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

    crowding = np.triu(np.maximum(_APART - abs(z[:, None] - z[..., None]), 0), 1).sum(axis=(1, 2))
    unmirrored = (abs(z[:, None] - z[..., None].conjugate()).min(axis=2) > 0.01).sum(axis=1)
    onward = z.real[:, graph.one_way[:, 1]] - z.real[:, graph.one_way[:, 0]]
    backward = np.clip(0.25 - onward, 0, 1).sum(axis=1)
    outside = (z.real[:, 1:] <= z.real[:, :1]).any(axis=1) * 1.0
    outside += (z.real[:, :-1] >= z.real[:, -1:]).any(axis=1)
    width, height = np.ptp(z.real, axis=1) + MARGIN.real, np.ptp(z.imag, axis=1) + MARGIN.imag
    size = np.maximum(width / ASPECT, height)
    cost = crossings + 3 * grazing + 30 * crowding + 0.5 * backward + 0.25 * graph.n * outside
    return np.asarray(cost + 0.35 * length.sum(axis=1) + 0.2 * unmirrored + 0.25 * graph.n * size)


def best(graph: Digraph, layouts: list[Places]) -> Places:
    """The first of those with the least cost."""
    return min(layouts, key=lambda z: costs(graph, z[None])[0].round(3))


def is_small(graph: Digraph) -> bool:
    """Whether there is time to try every move of a node."""
    return graph.n <= 24 and len(graph.edges) <= 60


def improved(graph: Digraph, places: Places, movable: range | list[int], spots: Places) -> Places:
    """Move a node to a spot, or swap two, for as long as that clearly lowers the cost."""
    nodes, targets = np.repeat(movable, len(spots)), np.tile(spots, len(movable))
    may_move = np.isin(np.arange(graph.n), movable)
    moves = every = np.arange(len(nodes))
    while True:
        tries = np.tile(places, (len(moves), 1))
        there = may_move & (tries == targets[moves, None])
        tries = np.where(there, places[nodes[moves], None], tries)
        tries[np.arange(len(moves)), nodes[moves]] = targets[moves]
        roomy = (abs(tries - targets[moves, None]) < _APART).sum(axis=1) == 1
        cost = costs(graph, np.vstack([places, tries[roomy]])).round(3)
        better = cost[1:] < cost[0] - 0.1
        if better.any():  # to save time, go on with only the moves that would have helped
            places, moves = tries[roomy][cost[1:].argmin()], moves[roomy][better]
        elif moves is every:
            return places
        else:
            moves = every


def spots_within(low: complex, high: complex, across: int, up: int) -> Places:
    xs, ys = np.linspace(low.real, high.real, across), np.linspace(low.imag, high.imag, up)
    return np.asarray(xs[:, None] + 1j * ys).ravel()
