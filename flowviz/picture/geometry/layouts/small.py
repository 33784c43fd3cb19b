"""The layout of a small network that is neither layered nor a grid, as a textbook would draw it."""

import math
from collections.abc import Iterator
from statistics import median

from flowviz.picture.geometry.points import bounds
from . import graphviz
from .columns import by_neighbours, levels_of, split, stacked
from .graph import Digraph, Levels, Places
from .readability import best, cost
from .search import improved, spots_within

_EFFORT = 120_000  # This lets every start be improved on 12 nodes, and two on 24.


def as_in_a_book(graph: Digraph, levels: list[Levels]) -> Places:
    """Put the nodes in columns, and then move single nodes where that clearly helps."""
    starts = sorted(_starts(graph, levels), key=lambda places: round(cost(graph, places), 3))
    count = max(_EFFORT // (graph.n * (graph.n + len(graph.edges)) ** 2) + 1, 2)
    tries = []
    for start in dict.fromkeys(map(tuple, starts[:count])):
        _, high = bounds(start)
        last, top = int(high.real), max(high.imag, 1)
        spots = spots_within(complex(1, -top), complex(last - 1, top), last - 1, int(4 * top) + 1)
        tries.append(improved(graph, list(start), range(1, graph.sink), spots))
    places = best(graph, tries)
    first_is_low = next((z.imag for z in places if z.imag), 0) < 0
    return [z.conjugate() for z in places] if first_is_low else places


def _starts(graph: Digraph, levels: list[Levels]) -> Iterator[Places]:
    """Yield each set of levels in dot's order, and neato's layout cut into columns or two rows."""
    distinct = [list(level) for level in sorted(set(map(tuple, levels)))]
    if not graphviz.is_installed():
        yield from (by_neighbours(graph, level) for level in distinct)
        return
    for level in distinct:
        yield stacked(level, graphviz.order(graph, level))
    free = graphviz.springs(graph)
    inner = sorted(range(1, graph.sink), key=lambda v: free[v].real)
    fewest = max(math.isqrt(graph.n // 2), 2)
    for rows in fewest, fewest + 1:
        columns = [[0], *split(inner, max(round(len(inner) / rows), 1)), [graph.sink]]
        yield stacked(levels_of(columns), [-z.imag for z in free])
    middle = median(free[v].imag for v in inner)
    heights = [0, *(0.5 if z.imag > middle else -0.5 for z in free[1:-1]), 0]
    yield [complex(x, y) for x, y in zip(max(levels, key=max), heights, strict=True)]
