"""Dinic's blocking flow, one depth-first path at a time."""

from flowviz.core.events import Advance, Events, Remove
from flowviz.core.network import Arc, Node
from flowviz.core.state import State

from .paths import augment


def dinic_blocking(state: State) -> Events:
    """Advance, retreat or augment."""
    s = v = state.source
    while s not in state.removed:
        if v == state.sink:
            yield from augment(state, state.path)
            v = s
        elif arc := way_on(state, v):
            yield Advance(arc)
            v = arc.head
        else:
            yield Remove(v)  # a dead end
            path = state.path
            v = path[-1].head if path else s


def way_on(state: State, v: Node) -> Arc | None:
    """The first arc, from v's current one, that has room and leads to no known dead end."""
    for arc in state.from_current(v):
        if state.residual[arc] and arc.head not in state.removed:
            return arc
    return None
