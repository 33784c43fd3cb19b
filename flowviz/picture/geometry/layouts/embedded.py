"""A layout that has given faces, for a network whose usual layout has others."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from flowviz.picture.geometry.polygons import offsets
from .graph import Digraph, Places

Walks = Sequence[Sequence[int]]  # the nodes round each face; the first is the top, the last bottom

_EFFORT = 12_000_000  # pairs of a node and an edge that `relaxed` may look at
_ROOM = 0.6  # a node that is nearer to an edge is pushed away


def by_averages(graph: Digraph, walks: Walks) -> Places:
    """Tutte's drawing, in which each point is the mean of its neighbours. It has no crossing.

    His theorem needs triangles, so each face is lined with a ring of points, which are all joined
    to a point in the middle. The rings of the top and the bottom are fixed on an ellipse instead.
    """
    top, bottom = [*walks[0], graph.sink], [*walks[-1], 0]
    fixed = {0: -1 + 0j, graph.sink: 1 + 0j}
    links, count = [(u, v) for u, v in graph.edges.tolist()], graph.n
    for side, walk in (-1, top), (1, bottom):
        for k, ends in enumerate(pairwise(walk)):
            fixed[count] = side * np.exp(-1j * np.pi * (k + 0.5) / (len(walk) - 1))
            links += [(count, v) for v in ends]
            count += 1
    for inner in walks[1:-1]:
        middle, ring = count, range(count + 1, count + 1 + len(inner))
        for k, point in enumerate(ring):
            links += [(point, v) for v in (inner[k - 1], inner[k], ring[k - 1], middle)]
        count = ring.stop
    fixed |= dict.fromkeys(set(range(graph.n)).difference(*walks), 0j)
    u, v = np.array(links).T
    matrix, known = np.zeros((count, count)), np.zeros(count, dtype=complex)
    matrix[u, v] = matrix[v, u] = -1
    matrix[range(count), range(count)] = -matrix.sum(axis=1)
    matrix[list(fixed)], known[list(fixed)] = 0, list(fixed.values())
    matrix[list(fixed), list(fixed)] = 1
    x, y = np.linalg.solve(matrix, np.column_stack([known.real, known.imag]))[: graph.n].T
    return np.asarray((x + 0.6j * y) * np.sqrt(graph.n))


def in_order_of(places: Places, guide: Places) -> Places:
    """The same places, with the nodes of each column sorted by their heights in the guide."""
    found = places.copy()
    for x in np.unique(places.real):
        column = np.flatnonzero(places.real == x)
        found[column[np.argsort(guide.imag[column])]] = np.sort_complex(places[column])
    return found


def with_others_below(places: Places, others: Mapping[int, complex]) -> Places:
    """The nodes that no face holds go under the rest, in a drawing of their own."""
    if not others:
        return places
    z = np.array(list(others.values())) * np.sqrt(len(others))
    found = places.copy()
    found[list(others)] = z + 1j * (places.imag.min() - 1 - z.imag.max())
    return found


def relaxed(graph: Digraph, z: Places) -> Places:
    """Even out the distances by forces. No move is long enough to take a node over an edge."""
    u, v = graph.edges.T
    nodes = np.arange(graph.n)[:, None]
    own = (nodes == u) | (nodes == v)
    rounds = int(np.clip(_EFFORT // own.size, 40, 400))
    for k in range(rounds):
        apart = z[:, None] - z
        near = np.maximum(abs(apart), 1e-9)
        force = (apart / near * np.maximum(1.25 - near, 0)).sum(axis=1)
        along = (z[v] - z[u]) * (1 - 1 / near[u, v])
        aside = np.where(own, 1e9, offsets(z, z[u], z[v]))
        gap = np.maximum(abs(aside), 1e-12)
        push = 1.5 * aside / gap * np.maximum(_ROOM / gap - 1, 0)
        force += push.sum(axis=1) - 0.04j * (z.imag - z.imag.mean())
        np.add.at(force, u, 0.5 * along - push.sum(axis=0) / 2)
        np.add.at(force, v, -0.5 * along - push.sum(axis=0) / 2)
        force[[0, -1]] += np.array([-0.6, 0.6]) + 0.5j * (z.imag.mean() - z.imag[[0, -1]])
        limit = gap.min(axis=1)
        np.minimum.at(limit, u, gap.min(axis=0))
        np.minimum.at(limit, v, gap.min(axis=0))
        length = np.minimum(0.25 * abs(force), np.minimum(0.45 * limit, 0.3 * (1 - k / rounds)))
        z = z + force / (abs(force) + 1e-12) * length
    return z
