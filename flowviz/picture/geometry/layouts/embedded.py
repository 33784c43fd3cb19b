"""A layout that has given faces, for a network whose usual layout has others."""

import cmath
import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise

from flowviz.picture.geometry.points import PointIndex, bounds, mean, offset
from .columns import members
from .graph import Digraph, Places

Walks = Sequence[Sequence[int]]  # the nodes round each face, from the top face to the bottom

_EFFORT = 12_000_000  # This limits the rounds of `relaxed`, times the nodes, times the edges.
_ROOM = 0.6  # A node that is nearer than this to an edge is pushed away.
_STEP = 0.3  # the longest move of a node in one round
_SHARE = 0.45  # A node or an edge moves by at most this share of the gap between them.


def by_averages(graph: Digraph, walks: Walks) -> Places:
    """Return Tutte's drawing, where each point is the mean of its neighbours and no edges cross.

    His theorem needs triangles, so each face is lined with a ring of points, which are all joined
    to a point in the middle. The rings of the top and the bottom are fixed on an ellipse instead.
    """
    top, bottom = [*walks[0], graph.sink], [*walks[-1], 0]
    fixed = {0: -1 + 0j, graph.sink: 1 + 0j}
    links, count = list(graph.edges), graph.n
    for side, walk in (-1, top), (1, bottom):
        for k, ends in enumerate(pairwise(walk)):
            fixed[count] = cmath.rect(side, -math.pi * (k + 0.5) / (len(walk) - 1))
            links += [(count, v) for v in ends]
            count += 1
    for inner in walks[1:-1]:
        middle, ring = count, range(count + 1, count + 1 + len(inner))
        for k, point in enumerate(ring):
            links += [(point, v) for v in (inner[k - 1], inner[k], ring[k - 1], middle)]
        count = ring.stop
    fixed |= dict.fromkeys(set(range(graph.n)).difference(*walks), 0j)
    at = _solve(links, fixed)
    return [complex(at[v].real, 0.6 * at[v].imag) * math.sqrt(graph.n) for v in range(graph.n)]


def _solve(links: list[tuple[int, int]], fixed: Mapping[int, complex]) -> dict[int, complex]:
    """Put each point that is not fixed at the mean of its neighbours, by Gaussian elimination.

    To eliminate a point is to join its neighbours to each other. Points with few go first.
    """
    weights: dict[int, dict[int, float]] = defaultdict(lambda: defaultdict(float))
    for u, v in links:
        weights[u][v] = weights[v][u] = 1
    shares: dict[int, dict[int, float]] = {}
    while free := [v for v in weights if v not in fixed]:
        few = 1.2 * min(len(weights[v]) for v in free)
        for v in (v for v in free if len(weights[v]) <= few):
            mates = weights.pop(v)
            total = sum(mates.values())
            shares[v] = {u: weight / total for u, weight in mates.items()}
            for u, weight in mates.items():
                row = weights[u]
                for w, share in shares[v].items():
                    row[w] += weight * share
                del row[u], row[v]
    at = dict(fixed)
    for v in reversed(shares):
        at[v] = sum(share * at[u] for u, share in shares[v].items())
    return at


def in_order_of(places: Places, guide: Places) -> Places:
    """Return the same places, with the nodes of each column sorted by their heights in a guide."""
    found = list(places)
    for column in members([z.real for z in places]):
        upward = sorted((places[v] for v in column), key=lambda z: z.imag)
        for v, z in zip(sorted(column, key=lambda v: guide[v].imag), upward, strict=True):
            found[v] = z
    return found


def with_others_below(places: Places, others: Mapping[int, complex]) -> Places:
    """Put the nodes that no face holds under the rest, in a drawing of their own."""
    if not others:
        return places
    scale = math.sqrt(len(others))
    down = 1j * (bounds(places)[0].imag - 1 - scale * bounds(others.values())[1].imag)
    return [scale * others[v] + down if v in others else z for v, z in enumerate(places)]


def _facing(graph: Digraph, walks: Walks) -> list[set[int]]:
    """Return for each edge the other nodes of its faces. Only these could come to cross it."""
    outside = {*walks[0], *walks[-1]} | set(range(graph.n)).difference(*walks)
    faces = [outside, *map(set, walks[1:-1])]
    return [
        {w for face in faces if u in face and v in face for w in face} - {u, v}
        for u, v in graph.edges
    ]


def relaxed(graph: Digraph, walks: Walks, places: Places) -> Places:
    """Even out the distances by forces. No move is long enough to take a node over an edge."""
    rounds = min(max(_EFFORT // (graph.n * len(graph.edges)), 40), 400)
    facing, left = _facing(graph, walks), rounds
    while left > 0:
        index, middle = PointIndex(places), mean(places).imag
        forces = [index.repulsion(z, 1.25) - 0.04j * (z.imag - middle) for z in places]
        for v, outward in (0, -0.6), (graph.sink, 0.6):
            forces[v] += complex(outward, 0.5 * (middle - places[v].imag))
        widest = _STEP * left / rounds / _SHARE  # A wider gap limits no move.
        gaps = [widest] * graph.n
        for (u, v), nodes in zip(graph.edges, facing, strict=True):
            a, b, recoil, least = places[u], places[v], 0j, math.inf
            if len(nodes) > 12:  # Most nodes of a large face are far away.
                nodes = nodes & {w for w, _ in index.beside(a, b, _STEP / _SHARE)}
            for w in nodes:
                gap = abs(aside := offset(places[w], a, b)) or 1e-12
                if gap < _ROOM:
                    push = aside * (1.5 / gap * (_ROOM / gap - 1))
                    forces[w] += push
                    recoil += push / 2
                if gap < gaps[w]:
                    gaps[w] = gap
                if gap < least:
                    least = gap
            pull = 0.5 * (b - a) * (1 - 1 / (abs(b - a) or 1e-9))
            forces[u] += pull - recoil
            forces[v] -= pull + recoil
            gaps[u], gaps[v] = min(gaps[u], least), min(gaps[v], least)
        places = [
            z + force * min(0.25, _SHARE * gap / (abs(force) + 1e-12))
            for z, force, gap in zip(places, forces, gaps, strict=True)
        ]
        left -= 1 if min(gaps) < 0.3 * widest else 2  # Only tight spots need all the rounds.
    return places
