"""The cost of a layout, which says how hard it is to read. A crossing costs 1."""

import math

from flowviz.picture.geometry.points import PointIndex, bounds, crosses, extent
from .graph import Digraph, Places

ASPECT = 2.2  # the viewport's width over its height
MARGIN = 0.6 + 0.8j  # the room that nodes and their marks take round a layout
APART = 0.95  # Nodes that are nearer than this crowd each other.
GRAZING = 0.4  # An edge that is nearer than this to a node grazes it.
LENGTH = 0.35  # the cost of an edge of length 1
UNMIRRORED = 0.2  # the cost of a node that has no mirror image across the x-axis


def cost(graph: Digraph, places: Places, most: float = math.inf) -> float:
    """Return a layout's cost, or stop once it is over `most`.

    `search.py` adds up the same terms for the nodes that it moves.
    """
    index = PointIndex(places)
    total = shape_cost(places, graph.n) + terminals_cost(places)
    for v, z in enumerate(places):
        total += sum(crowding_cost(z - other) for u, other in index.near(z, APART) if u < v)
    for u, v in graph.edges:
        a, b = places[u], places[v]
        total += LENGTH * abs(b - a) + backward_cost(b - a, graph.ways[u][v])
        turn, length = turn_and_length(a, b)
        for _, z in index.beside(a, b, GRAZING):
            total += grazing_cost((z - a) * turn, length)
    return total + _crossings([(places[u], places[v]) for u, v in graph.edges], most - total)


def best(graph: Digraph, layouts: list[Places]) -> Places:
    """Return the first of the layouts that have the least cost."""
    return min(layouts, key=lambda places: round(cost(graph, places), 3))


def _crossings(segments: list[tuple[complex, complex]], most: float) -> int:
    """Count the crossings from left to right, testing only segments whose boxes overlap."""
    boxed = sorted(((*bounds(ends), *ends) for ends in segments), key=lambda box: box[0].real)
    count = 0
    met: list[tuple[float, float, float, complex, complex]] = []  # right, bottom, top, and the ends
    for low, high, a, b in boxed:
        left, bottom, top, turn = low.real, low.imag, high.imag, (b - a).conjugate()
        met, level = [other for other in met if other[0] > left], (a * turn).imag
        for _, y0, y1, c, d in met:
            # Most pairs fail this quick test that c and d lie on different sides.
            if y0 < top and bottom < y1 and ((c * turn).imag < level) != ((d * turn).imag < level):
                count += crosses(a, b, c, d)
        if count > most:
            break
        met.append((high.real, bottom, top, a, b))
    return count


def turn_and_length(a: complex, b: complex) -> tuple[complex, float]:
    """Return the factor that turns the segment from a to b to the right, and its length."""
    length = abs(b - a) + 1e-6
    return (b - a).conjugate() / length, length


def backward_cost(step: complex, way: int) -> float:
    """Return the cost of an arc that does not lead to the right. See `Digraph.ways`."""
    lag = 0.25 - way * step.real
    return 0.5 * min(lag, 1) if way and lag > 0 else 0


def grazing_cost(seen: complex, length: float) -> float:
    """Return the cost of a node that lies at `seen`, close to an edge from 0 to `length`."""
    return 3 * (1 - abs(seen.imag) / GRAZING) if 0.1 < seen.real < length - 0.1 else 0


def crowding_cost(step: complex) -> float:
    return 30 * max(APART - abs(step), 0)


def shape_cost(places: Places, n: int) -> float:
    """Return the cost of a layout's size and of its lack of symmetry, for a graph of n nodes."""
    size, taken = extent(places) + MARGIN, set(places)
    unmirrored = [z for z in places if z.conjugate() not in taken]
    return 0.25 * n * max(size.real / ASPECT, size.imag) + UNMIRRORED * len(unmirrored)


def terminals_cost(places: Places) -> float:
    """Return the cost of a source that is not leftmost, and of a sink that is not rightmost."""
    xs = [z.real for z in places]
    return 0.25 * len(xs) * ((min(xs[1:]) <= xs[0]) + (max(xs[:-1]) >= xs[-1]))
