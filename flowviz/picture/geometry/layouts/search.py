"""A search that makes a small layout easier to read by moving single nodes."""

import math
from collections.abc import Sequence
from functools import cache
from itertools import product

from flowviz.picture.geometry.points import crosses
from . import readability
from .graph import Digraph, Places
from .readability import APART, GRAZING, backward_cost, grazing_cost, turn_and_length

Ends = list[tuple[complex, int]]  # the far end of each edge of a node, with its `Digraph.ways`

_WORTHWHILE = 0.1  # A move must lower the cost by more than this.


def is_small(graph: Digraph) -> bool:
    """Return whether there is time to try every move of a node."""
    return graph.n <= 24 and len(graph.edges) <= 60


def spots_within(low: complex, high: complex, across: int, up: int) -> Places:
    """Return a lattice of across × up points that fills a box, column by column."""
    dx, dy = (high - low).real / max(across - 1, 1), (high - low).imag / max(up - 1, 1)
    return [low + complex(x * dx, y * dy) for x in range(across) for y in range(up)]


def improved(graph: Digraph, places: Places, movable: Sequence[int], spots: Places) -> Places:
    """Move a node to a spot, or swap two, for as long as that clearly lowers the cost."""
    before = math.inf
    while (cost := readability.cost(graph, places)) < before:
        before, moves = cost, list(product(movable, spots))
        while moves:
            scorer, wanted = _MoveScorer(graph, places, movable), round(cost, 3) - _WORTHWHILE
            costs = {(v, z): cost - gain for v, z in moves if (gain := scorer.gain(v, z)) > 0}
            # To save time, go on with only the moves that would have helped.
            if moves := [move for move in costs if round(costs[move], 3) < wanted]:
                v, spot = min(moves, key=lambda move: round(costs[move], 3))
                cost, places = costs[v, spot], _moved(places, v, spot)
    return places


def _moved(places: Places, v: int, spot: complex) -> Places:
    """Return the places with v at the spot. A node that was there takes v's old place."""
    moved = places.copy()
    if spot in places:
        moved[places.index(spot)] = places[v]
    moved[v] = spot
    return moved


class _MoveScorer:
    """The changes in `readability.cost` that moves would make to one layout.

    Only the moved nodes and their edges are scored. Many moves need the same spot or segment, so
    what each meets is cached. A set of edges is an integer with a bit for each edge.
    """

    def __init__(self, graph: Digraph, places: Places, movable: Sequence[int]) -> None:
        self._ways, self._places, self._movable = graph.ways, places, movable
        self._ends = [[(places[u], way) for u, way in ways.items()] for ways in graph.ways]
        self._edges, self._edges_at = [], [0] * graph.n
        for k, (u, v) in enumerate(graph.edges):
            self._edges.append((places[u], *turn_and_length(places[u], places[v]), 1 << k))
            self._edges_at[u] |= 1 << k
            self._edges_at[v] |= 1 << k
        self._nodes = list(zip(places, self._edges_at, strict=True))
        self._shape = readability.shape_cost(places, graph.n)
        self._terminals = readability.terminals_cost(places)
        self._segments: dict[tuple[complex, complex], tuple[float, int, dict[complex, float]]] = {}
        self._near, self._spot = cache(self._find_near), cache(self._view_spot)
        self._swap, self._saving = cache(self._swap_gain), cache(self._find_saving)

    def gain(self, v: int, spot: complex) -> float:
        """Return how much a move lowers the cost, or 0 once it is plainly not worthwhile."""
        near, places = self._near(spot), self._places
        if near and near != [v]:  # Only a swap may lead to a spot that is close to another node.
            if len(near) == 1 and places[u := near[0]] == spot and u in self._movable:
                return self._swap(u, v) if u < v else self._swap(v, u)
            return 0
        saved, most = self._saving(v)
        added = self._node_cost(spot, self._ends[v], ~self._edges_at[v], most, places[v])
        if added > most:
            return 0
        moved = _moved(places, v, spot)
        gain = saved - added + self._shape - readability.shape_cost(moved, len(moved))
        return gain + self._terminals - readability.terminals_cost(moved)

    def _find_saving(self, v: int) -> tuple[float, float]:
        """Return what v costs where it is, and the most that it may cost at a better spot."""
        places, z = self._places, self._places[v]
        saved = self._node_cost(z, self._ends[v], ~self._edges_at[v])
        saved += sum(readability.crowding_cost(places[u] - z) for u in self._near(z) if u != v)
        shape = self._shape - readability.shape_cost(places[:v] + places[v + 1 :], len(places))
        return saved, saved + shape + readability.UNMIRRORED + self._terminals - _WORTHWHILE

    def _swap_gain(self, u: int, v: int) -> float:
        """Return the gain of a swap, which changes neither the shape nor the crowding."""
        a, b = self._places[u], self._places[v]
        most = self._saving(u)[0] + self._saving(v)[0] + self._terminals - _WORTHWHILE
        if (added := self._pair_cost(u, b, v, a, most)) > most:
            return 0
        terminals = self._terminals - readability.terminals_cost(_moved(self._places, u, b))
        return self._pair_cost(u, a, v, b) - added + terminals

    def _pair_cost(self, u: int, a: complex, v: int, b: complex, most: float = math.inf) -> float:
        """Return the cost of u at a and v at b, or stop once it is over `most`."""
        others, places = ~(self._edges_at[u] | self._edges_at[v]), self._places
        first = [(b if w == v else places[w], way) for w, way in self._ways[u].items()]
        second = [(places[w], way) for w, way in self._ways[v].items() if w != u]
        total = self._node_cost(a, first, others, most)
        total += self._node_cost(b, second, others, most - total)
        if total <= most:
            total += sum([crosses(a, c, b, d) for c, _ in first for d, _ in second])
        return total

    def _node_cost(
        self, a: complex, ends: Ends, others: int, most: float = math.inf,
        vacated: complex | None = None,
    ) -> float:  # fmt: skip
        """Return the cost of a node at a among the other edges, or stop once it is over `most`.

        If the node has left a place, its edges no longer graze anything there.
        """
        total = 0.0
        for edge, grazing in self._spot(a)[2]:
            if edge & others:
                total += grazing
        for b, way in ends:
            if total > most:
                break
            cost, crossed, grazed = self._segments.get((a, b)) or self._view_segment(a, b)
            total += cost + (crossed & others).bit_count()
            if vacated in grazed:
                total -= grazed[vacated]
            if way * (b - a).real < 0.25:
                total += backward_cost(b - a, way)
        return total

    def _find_near(self, spot: complex) -> list[int]:
        return [v for v, z in enumerate(self._places) if abs(z - spot) < APART]

    def _view_spot(self, z: complex) -> tuple[int, int, list[tuple[int, float]]]:
        """Return the edges that have z on their left, on their right, and close by with a cost."""
        left, right, grazing = 0, 0, []
        for start, turn, length, edge in self._edges:
            aside = (seen := (z - start) * turn).imag
            if aside >= GRAZING:
                left |= edge
            elif aside <= -GRAZING:
                right |= edge
            else:
                left |= edge if aside > 1e-6 else 0
                right |= edge if aside < -1e-6 else 0
                if cost := grazing_cost(seen, length):
                    grazing.append((edge, cost))
        return left, right, grazing

    def _view_segment(self, a: complex, b: complex) -> tuple[float, int, dict[complex, float]]:
        """Return a segment's cost, the edges it crosses, and the cost of each node it grazes."""
        turn, length = turn_and_length(a, b)
        left, right, cost, grazed = 0, 0, readability.LENGTH * length, {}
        level = (a * turn).imag
        for z, edges in self._nodes:
            aside = (z * turn).imag - level
            if aside >= GRAZING:
                left |= edges
            elif aside <= -GRAZING:
                right |= edges
            elif z != b and z != a:
                left |= edges if aside > 1e-6 else 0
                right |= edges if aside < -1e-6 else 0
                grazed[z] = grazing_cost((z - a) * turn, length)
                cost += grazed[z]
        # A crossed edge has an end on each side of the segment, and a and b on different sides.
        (left_a, right_a, _), (left_b, right_b, _) = self._spot(a), self._spot(b)
        view = cost, left & right & (left_a & right_b | right_a & left_b), grazed
        self._segments[a, b] = self._segments[b, a] = view
        return view
