"""One shortest path at a time: Edmonds and Karp, and its mirror image for minimum flow."""

from dataclasses import replace

from flowviz.core.events import Feasible, Transform
from .parts import paths as parts
from .parts.common import (
    FEASIBILITY, INF, Arc, ByHand, Events, Method, Node, Number, Path, Pull, Push, RunData, State,
    shortest_path,
)  # fmt: skip

Arcs = tuple[Arc, ...]


# Edmonds and Karp's shortest augmenting paths.
def edmonds_karp(state: State) -> Events:
    """Augment along shortest paths."""
    s, t = state.source, state.sink
    while path := shortest(state, s, t):
        delta = bottleneck(state, path)
        yield Path(path, delta)
        for arc in path:
            yield Push(arc, delta)


# Ford and Fulkerson's augmentation, which several methods share.
def augment(state: State, path: Arcs) -> Events:
    """Send all that the path can take."""
    delta = bottleneck(state, path)
    yield Path(path, delta)
    for arc in path:
        yield Push(arc, delta)


# Ciurea and Ciupală, "Algorithms for minimum flows", section 1, Theorem 1.2.
def min_paths(state: State) -> Events:
    """Cancel flow along decreasing paths."""
    s, t = state.source, state.sink
    while path := shortest(state, t, s):
        r = bottleneck(state, path)
        yield Path(path, r)
        for arc in path:  # from t back to s
            yield Pull(arc, r)


def shortest(state: State, start: Node, end: Node) -> Arcs:
    """Return a residual path with the fewest arcs, or () if there is none."""
    return shortest_path(start, end, state.residual_arcs)


def bottleneck(state: State, path: Arcs) -> Number:
    return min((state.residual[arc] for arc in path), default=INF)


EDMONDS_KARP = Method(
    name="edmonds-karp",
    title="Edmonds and Karp",
    problem="maximum",
    options=(FEASIBILITY,),
    steps=edmonds_karp,
    data=RunData,
    rules=parts.PathRules,
    proof=parts.PathProof,
    explanation=parts.PathExplanation,
    by_hand=ByHand(by_paths=True),
)
MIN_PATHS = replace(
    EDMONDS_KARP,
    name="min-paths",
    title="Minimum flow by decreasing paths",
    problem="minimum",
    steps=min_paths,
)


# Ciurea and Ciupală, section 1, "Establishing a Feasible Flow".
def feasible_flow(state: State) -> Events:
    """Meet each supply b(i) from s′ to t′."""
    arcs = state.net.arcs
    yield Transform()
    yield from edmonds_karp(state)
    if not state.residual_arcs(state.source):
        extra = list(state.flow.values())
        f = [a.lower + extra[a.index] for a in arcs]
        yield Feasible(tuple(f))


FEASIBILITY_STAGE = replace(EDMONDS_KARP, name="feasibility", options=(), steps=feasible_flow)
