"""Ahuja and Orlin's excess scaling: push-relabel that moves large excesses first."""

from fractions import Fraction

from flowviz.core.events import Events, Push, Scale
from flowviz.core.network import Node
from flowviz.core.numbers import Number, tidy
from flowviz.core.state import State
from flowviz.core.transform import finest_unit

from .labels import Options, relabel
from .push_relabel import admissible_arc
from .selection import is_large


def excess_scaling(state: State, opt: Options) -> Events:
    """Halve Δ when no excess exceeds Δ/2."""
    if state.queue and not state.delta:
        yield Scale(first_delta(state))
    while state.queue:
        # The lowest node with excess above
        # Δ/2, if there is one.
        v = opt.select(state)
        if is_large(state, v):
            yield from update(state, v, opt)
        elif large_but_stalled(state):
            return  # to wait for a batch
        else:
            yield Scale(half(state.delta))


def update(state: State, v: Node, opt: Options) -> Events:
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


def large_but_stalled(state: State) -> bool:
    return any(is_large(state, v) for v in state.stalled)


def first_delta(state: State) -> Number:
    """The least power of two, in the network's finest unit, that no excess exceeds."""
    delta = finest_unit(state.net, state.flow.values())
    largest = max(state.excess[v] for v in state.active)
    while delta < largest:
        delta *= 2
    return tidy(delta)


def half(delta: Number) -> Number:
    return tidy(Fraction(delta) / 2)
