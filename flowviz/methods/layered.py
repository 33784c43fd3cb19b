"""Dinic's scheme (1970): a maximum flow as a sum of blocking flows in layered networks."""

from collections.abc import Callable
from functools import partial
from itertools import groupby
from typing import Any

from flowviz.core.search import on_paths
from .parts.common import FEASIBILITY, Arc, ByHand, Events, Method, Node, Phase, State, distances
from .parts.layered import Add, Layer, Levels

Finder = Callable[[Any], Events]


# Karzanov's note, second paragraph, which calls a phase a stage.
def phases(state: State, blocking: Finder) -> Events:
    """Add blocking flows while t is in reach."""
    while True:
        yield Phase()
        yield Levels(breadth_first(state))
        if state.sink not in state.level:
            return
        yield Layer(on_shortest_paths(state))
        yield from blocking(state)
        yield Add()


def breadth_first(state: State) -> tuple[tuple[Node, ...], ...]:
    """Return the nodes at each distance from the source in the residual network."""
    level = distances(state.source, state.residual_arcs)
    return tuple(tuple(layer) for _, layer in groupby(level, key=level.get))


def on_shortest_paths(state: State) -> tuple[Arc, ...]:
    """Return the residual arcs that go one level up and lead on to the sink."""
    level = state.level
    upward = [a for v in level for a in state.residual_arcs(v) if level[a.head] == level[v] + 1]
    return on_paths(upward, state.source, state.sink)


def in_phases(name: str, title: str, blocking: Finder, **parts: Any) -> Method:
    """Return the maximum-flow method that adds up the blocking flows of this generator."""
    parts.setdefault("by_hand", ByHand())
    steps = partial(phases, blocking=blocking)
    return Method(name, title, "maximum", (FEASIBILITY,), steps, **parts)
