"""The layouts that have names. Each gives places for a graph's nodes."""

import math
from collections.abc import Callable, Mapping

import numpy as np

from . import columns, graphviz
from .graph import Digraph, Places
from .grid import as_grid
from .readability import ASPECT, MARGIN, costs, is_small
from .small import as_in_a_book

_COMPARED = 400, 1_200  # nodes and edges; the cost of a layout takes quadratic time and room
_NEARLY = 0.8  # with this share of its arcs from level to level, a network counts as layered


def auto(graph: Digraph) -> Places:
    """A matching, a grid and a layered network keep their shapes. Others get what reads best."""
    level = columns.exact_levels(graph)
    matching = level is not None and level.max() <= 3
    if not matching and (grid := as_grid(graph)) is not None:
        return stretched(grid, 1.6)
    edges = len(graph.edges)
    if level is not None or not 2 < graph.n <= _COMPARED[0] or edges > _COMPARED[1]:
        return layers(graph)
    levels = columns.likely_levels(graph)
    if edges > 20 and columns.onward_share(graph, levels[0]) >= _NEARLY:
        return layers(graph)
    if is_small(graph):
        return stretched(as_in_a_book(graph, levels), 2)
    if not graphviz.is_installed():
        return layers(graph)
    free = spring(graph)
    pulled, middle = free.copy(), 1j * free.imag.mean()
    pulled[[0, -1]] = free.real[1:-1].min() - 1 + middle, free.real[1:-1].max() + 1 + middle
    tries = [layers(graph), pulled, free]  # the last may hide the source and the sink in the crowd
    return tries[int((costs(graph, np.array(tries)) * (1, 1, 1.5)).argmin())]


def layers(graph: Digraph) -> Places:
    """A column for each level, or for each distance from the source."""
    level = columns.exact_levels(graph)
    if level is None:
        level = columns.likely_levels(graph)[0]
        if columns.onward_share(graph, level) < _NEARLY:
            level = columns.wrapped(graph, level)
    return stretched(columns.in_columns(graph, level))


def spring(graph: Digraph) -> Places:
    """Joined nodes lie near each other, and the sink lies right of the source."""
    if not graphviz.is_installed():
        return layers(graph)
    z = stretched(graphviz.springs(graph), 2)
    if graph.n > _COMPARED[0]:
        return z
    nearest = np.sort(abs(z[:, None] - z), axis=1)[:, 1]
    return _apart(z * 0.8 / np.median(nearest))


def circle(graph: Digraph) -> Places:
    """An ellipse with the source and the sink at its ends, and half of the others above them."""
    z = auto(graph)
    upper, lower = np.array_split(1 + np.argsort(-z.imag[1:-1], kind="stable"), 2)
    angle = np.zeros(graph.n)
    angle[0] = math.pi
    for half, sign in (upper, 1), (lower, -1):
        angle[half[np.argsort(-z.real[half])]] = np.linspace(0, sign * math.pi, len(half) + 2)[1:-1]
    return stretched(np.exp(1j * angle) * max(graph.n / 6, 1), 1.6)


ARRANGEMENTS: Mapping[str, Callable[[Digraph], Places]] = {
    "auto": auto,
    "layers": layers,
    "spring": spring,
    "circle": circle,
}


def _apart(z: Places) -> Places:
    """Nodes that are too near push each other away."""
    for _ in range(40):
        away = z[:, None] - z
        distance = abs(away) + 1e-9
        z = z + (away / distance * np.maximum(1 - distance, 0)).sum(axis=1) / 2
    return z


def stretched(z: Places, most: float = math.inf) -> Places:
    """Nearer to the viewport's shape, which gives the labels room at no cost in their size."""
    width, height = np.ptp(z.real) or 1, np.ptp(z.imag) or 1
    wider = (ASPECT * (height + MARGIN.imag) - MARGIN.real) / width
    taller = ((width + MARGIN.real) / ASPECT - MARGIN.imag) / height
    return np.asarray(z.real * np.clip(wider, 1, most) + 1j * z.imag * np.clip(taller, 1, 1.3))
