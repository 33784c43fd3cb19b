"""One shortest path at a time: Edmonds and Karp, and its mirror image for minimum flow."""

from flowviz.core.events import Events, Path, Pull, Push
from flowviz.core.network import Arc, Node
from flowviz.core.numbers import INF, Number
from flowviz.core.search import shortest_path
from flowviz.core.state import State

Arcs = tuple[Arc, ...]


def edmonds_karp(state: State) -> Events:
    """Augment along shortest paths."""
    s, t = state.source, state.sink
    while path := shortest(state, s, t):
        delta = bottleneck(state, path)
        yield Path(path, delta)
        for arc in path:
            yield Push(arc, delta)


def augment(state: State, path: Arcs) -> Events:
    """Send all that the path can take."""
    delta = bottleneck(state, path)
    yield Path(path, delta)
    for arc in path:
        yield Push(arc, delta)


def min_paths(state: State) -> Events:
    """Cancel flow along decreasing paths."""
    s, t = state.source, state.sink
    while path := shortest(state, t, s):
        r = bottleneck(state, path)
        yield Path(path, r)
        for arc in path:  # from t back to s
            yield Pull(arc, r)


def shortest(state: State, start: Node, end: Node) -> Arcs:
    """A path with fewest arcs, each of which has room; () if there is none."""
    return shortest_path(start, end, state.residual_arcs)


def bottleneck(state: State, path: Arcs) -> Number:
    return min((state.residual[arc] for arc in path), default=INF)
