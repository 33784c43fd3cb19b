"""Goldberg and Tarjan's push-relabel method, in its generic, FIFO and highest-label orders."""

from ..events import Phase, Push, Select, Steps
from ..network import Arc, Node
from ..state import State
from .labels import Loop, Options, first_labels, in_batches, relabel


def push_relabel(state: State, loop: Loop, opt: Options) -> Steps:
    """Flood the source's arcs, then loop."""
    for arc in state.residual_arcs(state.source):
        yield Push(arc, state.residual[arc])
    yield from first_labels(state, opt)
    yield from in_batches(state, loop, opt)


def generic(state: State, opt: Options) -> Steps:
    """Any active node: push, or relabel."""
    while state.queue:
        v = opt.select(state)
        if arc := admissible_arc(state, v):
            room = state.residual[arc]
            delta = min(state.excess[v], room)
            yield Push(arc, delta)
        else:
            yield from relabel(state, v, opt)


def fifo(state: State, opt: Options) -> Steps:
    """Discharge from the front of the queue."""
    while state.queue:
        yield Phase()
        # Whoever joins the rear now, newly
        # active or relabeled, waits a phase.
        for v in list(state.queue):
            yield Select(v)
            yield from discharge(state, v, opt)


def highest_label(state: State, opt: Options) -> Steps:
    """Discharge from the highest bucket."""
    b = state.highest
    while state.queue:
        while not state.bucket(b):
            b -= 1
        v = next(iter(state.bucket(b)))
        yield Select(v)
        yield from discharge(state, v, opt)
        if state.label[v] != b:
            b = state.highest


def discharge(state: State, v: Node, opt: Options) -> Steps:
    """Push until v is empty, or relabel it."""
    for arc in state.from_current(v):
        if usable(state, arc):
            room = state.residual[arc]
            delta = min(state.excess[v], room)
            yield Push(arc, delta)
            if state.excess[v] == 0:
                return
    yield from relabel(state, v, opt)


def usable(state: State, arc: Arc) -> bool:
    """Is the arc admissible? Under batch relabeling, a stalled node takes no more flow."""
    return state.admissible(arc) and arc.head not in state.stalled


def admissible_arc(state: State, v: Node) -> Arc | None:
    """The first usable arc, from v's current one on."""
    return next((arc for arc in state.from_current(v) if usable(state, arc)), None)
