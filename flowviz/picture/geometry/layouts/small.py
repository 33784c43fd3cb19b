"""Lays out a small network that is neither layered nor a grid, as textbooks do."""

import math
from collections.abc import Iterator

import numpy as np

from . import graphviz
from .columns import by_neighbours, stacked
from .graph import Digraph, Levels, Places
from .readability import best, costs, improved, spots_within

_EFFORT = 120_000  # lets every start be improved on 12 nodes, and two on 24


def as_in_a_book(graph: Digraph, levels: list[Levels]) -> Places:
    """Columns between the source and the sink, with nodes moved where that clearly helps."""
    starts = sorted(_starts(graph, levels), key=lambda z: costs(graph, z[None])[0].round(3))
    count = max(_EFFORT // (graph.n * (graph.n + len(graph.edges)) ** 2) + 1, 2)
    tries = []
    for start in starts[:count]:
        last, top = int(start.real.max()), max(start.imag.max(), 1)
        spots = spots_within(1 - 1j * top, last - 1 + 1j * top, last - 1, int(4 * top) + 1)
        tries.append(improved(graph, start, range(1, graph.sink), spots))
    z = best(graph, tries)
    first_is_low = next((y for y in z.imag if y), 0) < 0
    return z.conjugate() if first_is_low else z


def _starts(graph: Digraph, levels: list[Levels]) -> Iterator[Places]:
    """Each set of levels in dot's order, and neato's layout cut into columns or into two rows."""
    if not graphviz.is_installed():
        yield from (by_neighbours(graph, level) for level in np.unique(levels, axis=0))
        return
    for level in np.unique(levels, axis=0):
        yield stacked(level, graphviz.order(graph, level))
    z = graphviz.springs(graph)
    inner, fewest = 1 + np.argsort(z.real[1:-1]), max(math.isqrt(graph.n // 2), 2)
    for rows in fewest, fewest + 1:
        level = np.zeros(graph.n, dtype=int)
        for x, column in enumerate(np.array_split(inner, max(round(len(inner) / rows), 1)), 1):
            level[column], level[-1] = x, x + 1
        yield stacked(level, -z.imag)
    heights = np.where(z.imag > np.median(z.imag[inner]), 0.5, -0.5)
    heights[[0, -1]] = 0
    yield max(levels, key=np.max) + 1j * heights
