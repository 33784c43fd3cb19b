"""The layout of a grid, which may have holes, and a source and a sink beside it."""

import math
from collections.abc import Iterator, Mapping

from flowviz.picture.geometry.points import bounds, extent, mean
from .graph import Digraph, Places

Cells = dict[int, complex]
Neighbours = Mapping[int, list[int]]

_STEPS = 1, 1j, -1, -1j
_FILLED = 0.7  # the least share of its rectangle that a grid fills
_SQUARES = 4  # A network with fewer squares is laid out like any other small one.
_TRIES = 400  # the most steps of the search for the cells of nodes that lie on no square


def as_grid(graph: Digraph) -> Places | None:
    """Put each node at its cell, or return None if the inner nodes do not form a grid."""
    hanging = [v for v in (0, graph.sink) if len(graph.neighbours[v]) < 2]
    if any(len(mates) > 6 for mates in graph.neighbours[1:-1]):
        return None
    for terminals in (), (0,), (graph.sink,), (0, graph.sink):
        beside = {*terminals, *hanging}
        near = {
            u: [v for v in mates if v not in beside]
            for u, mates in enumerate(graph.neighbours)
            if u not in beside
        }
        if cells := _cells(near):
            # Of the eight ways to turn it, take one with the source left, and else at the top.
            ways = [_with_terminals(graph, turned) for turned in _turns(cells)]
            return max(ways, key=lambda places: _merit(graph, places))
    return None


def _cells(near: Neighbours) -> Cells | None:
    """Return a cell for each node such that every edge joins two cells side by side, or None."""
    if any(len(mates) > 4 for mates in near.values()):
        return None
    unfolded: Cells = {}
    seen: set[int] = set()
    for u in near:  # Missing arcs may part the squares into groups. Take the largest.
        for v in near[u]:
            if u not in seen and len(group := _unfold(near, u, v)) > 2:
                seen.update(group)
                unfolded = max(unfolded, group, key=len)
    cells = _attach_rest(near, unfolded) if 4 * len(unfolded) > len(near) else None
    if not cells or len(set(cells.values())) < len(near):
        return None
    size = extent(cells.values()) + 1 + 1j
    filled = len(cells) / (size.real * size.imag)
    lengths = [abs(cells[u] - cells[v]) for u in near for v in near[u] if u < v]
    squares = len(lengths) - len(near) + 1
    return cells if set(lengths) == {1} and filled >= _FILLED and squares >= _SQUARES else None


def _unfold(near: Neighbours, first: int, second: int) -> Cells:
    """Lay down an edge, then the cycles of four that share an edge with what lies there."""
    cells: Cells = {first: 0, second: 1}
    taken, edges, done = set(cells.values()), [(first, second)], set()
    for u, v in edges:
        for a, b in ((a, b) for a in near[u] for b in near[v] if b in near[a]):
            square = frozenset((u, v, a, b))
            if len(square) < 4 or square in done:
                continue
            for side in 1j, -1j:
                aside = (cells[v] - cells[u]) * side
                wanted = {a: cells[u] + aside, b: cells[v] + aside}
                if all(cells[w] == z if w in cells else z not in taken for w, z in wanted.items()):
                    cells |= wanted
                    taken.update(wanted.values())
                    done.add(square)
                    edges += (u, a), (a, b), (b, v)
                    break
    return cells


def _attach_rest(near: Neighbours, cells: Cells) -> Cells | None:
    """Find cells for the other nodes by backtracking. The one with fewest free cells goes first."""
    taken, middle = set(cells.values()), mean(cells.values())
    rest = [v for v in near if v not in cells]

    def free(v: int) -> list[complex]:
        around = [{cells[u] + step for step in _STEPS} for u in near[v] if u in cells]
        return sorted(set.intersection(*around) - taken, key=lambda z: (-abs(z - middle), z.real))

    untried: list[tuple[int, list[complex]]] = []
    for _ in range(_TRIES):
        reached = [v for v in rest if v not in cells and not cells.keys().isdisjoint(near[v])]
        if not reached:
            return cells
        v, options = min(((v, free(v)) for v in reached), key=lambda choice: len(choice[1]))
        while not options:
            if not untried:
                return None
            v, options = untried.pop()
            taken.remove(cells.pop(v))
        cells[v] = options.pop()
        taken.add(cells[v])
        untried.append((v, options))
    return None


def _turns(cells: Cells) -> Iterator[Cells]:
    for turn in _STEPS:
        yield {v: z * turn for v, z in cells.items()}
        yield {v: z.conjugate() * turn for v, z in cells.items()}


def _with_terminals(graph: Digraph, cells: Cells) -> Places:
    """Put a terminal that has no cell beside the side that its neighbours are nearest to."""
    places = [complex(cells.get(v, 0)) for v in range(graph.n)]
    for v, outward in (0, -1), (graph.sink, 1):
        if v not in cells:
            mates = [cells[u] for u in graph.neighbours[v] if u in cells] or list(cells.values())
            sides = outward, 1j, -1j, -outward
            rim = {side: max((z / side).real for z in cells.values()) for side in sides}
            side = min(sides, key=lambda side: math.floor(rim[side] - (mean(mates) / side).real))
            low, high = bounds([z / side for z in mates])
            out = rim[side] + max(1, (high - low).imag / 4)  # Its arcs need a slope.
            places[v] = complex(out, (low + high).imag / 2) * side
    return places


def _merit(graph: Digraph, places: Places) -> tuple[float, ...]:
    onward = places[graph.sink] - places[0]
    return onward.real, extent(places).real, -onward.imag, (places[1] - places[-2]).imag
