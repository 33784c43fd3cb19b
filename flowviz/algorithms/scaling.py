"""Ahuja and Orlin's excess scaling: push-relabel that moves large excesses first."""

from fractions import Fraction

from ..events import Push, Scale, Steps
from ..exact import Number, tidy
from ..network import Node
from ..state import State
from ..transform import finest_unit
from .labels import Options, relabel
from .push_relabel import admissible_arc


def excess_scaling(state: State, opt: Options) -> Steps:
    """Halve Δ when no excess exceeds Δ/2."""
    while state.queue:
        if not state.delta:
            yield Scale(first_delta(state))
        elif large := above_half(state):
            v = min(large, key=state.label.__getitem__)
            if v in state.stalled:
                return  # to wait for a batch
            yield from update(state, v, opt)
        else:
            yield Scale(half(state.delta))


def update(state: State, v: Node, opt: Options) -> Steps:
    """Push, but lift no excess above Δ."""
    if arc := admissible_arc(state, v):
        w, room = arc.head, state.residual[arc]
        amount = min(state.excess[v], room)
        if w not in (state.source, state.sink):
            fits = state.delta - state.excess[w]
            amount = min(amount, fits)
        yield Push(arc, amount)
    else:
        yield from relabel(state, v, opt)


def above_half(state: State) -> list[Node]:
    """The nodes with excess above Δ/2, longest waiting first; stalled ones only if no others."""
    for nodes in state.queue, state.stalled:
        if large := [v for v in nodes if 2 * state.excess[v] > state.delta]:
            return large
    return []


def first_delta(state: State) -> Number:
    """The least power of two, in the network's finest unit, that no excess exceeds."""
    delta = finest_unit(state.net, state.flow.values())
    largest = max(state.excess[v] for v in state.active)
    while delta < largest:
        delta *= 2
    return tidy(delta)


def half(delta: Number) -> Number:
    return tidy(Fraction(delta) / 2)
