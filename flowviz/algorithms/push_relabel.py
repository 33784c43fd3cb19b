"""Goldberg and Tarjan's push-relabel method, in its generic, FIFO and highest-label orders."""

from flowviz.core.events import Events, Phase, Push, Select
from flowviz.core.network import Arc, Node
from flowviz.core.state import State

from .labels import Loop, Options, first_labels, in_batches, relabel


def push_relabel(state: State, loop: Loop, opt: Options) -> Events:
    """Flood the source's arcs, then loop."""
    for arc in state.residual_arcs(state.source):
        yield Push(arc, state.residual[arc])
    yield from first_labels(state, opt)
    if opt.relabel == "batch":
        yield from in_batches(state, loop, opt)
    else:
        yield from loop(state, opt)


def generic(state: State, opt: Options) -> Events:
    """Any active node: push, or relabel."""
    while state.queue:
        v = opt.select(state)
        if arc := admissible_arc(state, v):
            room = state.residual[arc]
            delta = min(state.excess[v], room)
            yield Push(arc, delta)
        else:
            yield from relabel(state, v, opt)


def fifo(state: State, opt: Options) -> Events:
    """Discharge from the front of the queue."""
    while state.queue:
        yield Phase()
        # Whoever joins the rear now, newly
        # active or relabeled, waits a phase.
        for v in list(state.queue):
            yield Select(v)
            yield from discharge(state, v, opt)


def highest_label(state: State, opt: Options) -> Events:
    """Discharge from the highest bucket."""
    while state.queue:
        # A relabel raises the index b. When
        # its bucket runs empty, it goes down.
        b = state.highest
        v = next(iter(state.bucket(b)))
        yield Select(v)
        yield from discharge(state, v, opt)


def discharge(state: State, v: Node, opt: Options) -> Events:
    """Push until v is empty, or relabel it."""
    while arc := admissible_arc(state, v):
        room = state.residual[arc]
        delta = min(state.excess[v], room)
        yield Push(arc, delta)
        if state.excess[v] == 0:
            return
    yield from relabel(state, v, opt)


def admissible_arc(state: State, v: Node) -> Arc | None:
    """The first admissible arc, from v's current one on. A stalled node takes no more flow."""
    store = state._store  # the innermost loop of every run, so it reads the tables directly
    label, arcs = store.label, store.setup.scan[v]
    if v in store.current:
        arcs = arcs[arcs.index(store.current[v]) :]
    below = label[v] - 1
    for arc in arcs:
        if label[arc.head] == below and store.residual[arc] and arc.head not in store.stalled:
            return arc
    return None
