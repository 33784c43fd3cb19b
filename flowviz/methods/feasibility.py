"""A flow that meets the lower bounds, by a maximum flow in the transformed network."""

from dataclasses import replace

from flowviz.core.events import Events, Feasible, Transform
from flowviz.core.state import State
from .paths import EDMONDS_KARP
from .paths.algorithm import edmonds_karp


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
