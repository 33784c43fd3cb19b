"""Malhotra, Kumar and Maheshwari's blocking flow (1978), through the node of least throughput."""

from .layered import in_phases
from .parts import mpm as parts
from .parts.common import Arc, Events, Node, Number, Push, Select
from .parts.layered import Remove
from .parts.mpm import MpmState


# Malhotra, Kumar and Maheshwari, whose method Tarjan compares with the wave at his paper's end.
def mpm_blocking(state: MpmState) -> Events:
    """Fill the narrowest node; delete it."""
    s, t = state.source, state.sink
    nodes = [s, *state.order, t]
    while s in nodes and t in nodes:
        r = min(nodes, key=state.throughput)
        if g := state.throughput(r):
            yield Select(r)
            yield from forward(state, r, g)
            yield from backward(state, r, g)
        yield Remove(r)
        nodes.remove(r)


# Malhotra, Kumar and Maheshwari: the half of a round after the reference node.
def forward(state: MpmState, r: Node, g: Number) -> Events:
    """Send g from r on to the sink."""
    due = owing(state, r, g)
    for v in (state.source, *state.order):
        for arc in state.out[v]:
            delta = min(due[v], room(state, arc))
            if delta:
                yield Push(arc, delta)
                due[v] -= delta
                due[arc.head] += delta


# Malhotra, Kumar and Maheshwari: the half of a round before the reference node.
def backward(state: MpmState, r: Node, g: Number) -> Events:
    """Draw g from the source up to r."""
    due = owing(state, r, g)
    for v in (state.sink, *state.order[::-1]):
        for arc in state.into[v]:
            delta = min(due[v], room(state, arc))
            if delta:
                yield Push(arc, delta)
                due[v] -= delta
                due[arc.tail] += delta


def owing(state: MpmState, r: Node, g: Number) -> dict[Node, Number]:
    """Return what each node has yet to pass on: at first g at r, and nothing elsewhere."""
    return {v: g if v == r else 0 for v in state.level}


def room(state: MpmState, arc: Arc) -> Number:
    """Return an arc's room, or 0 if one of its ends has been deleted."""
    deleted = arc.tail in state.removed or arc.head in state.removed
    return 0 if deleted else state.residual[arc]


MPM = in_phases(
    "mpm",
    "Malhotra, Kumar and Maheshwari",
    mpm_blocking,
    data=parts.MpmData,
    rules=parts.MpmPhaseRules,
    proof=parts.MpmProof,
    explanation=parts.MpmExplanation,
)
