"""Karzanov's blocking flow, from his note "The preflow algorithm for the maximum flow problem"."""

from functools import partial

from .layered import in_phases
from .parts import karzanov as parts
from .parts.common import Balance, ByHand, Events, Method, Node, Pass, Push, State
from .parts.karzanov import Freeze
from .parts.sweeps import require_plain_acyclic


# Karzanov, the proof of the Theorem: the first preflow, and the alternating iterations.
def karzanov_blocking(state: State) -> Events:
    """Alternate pushing and balancing."""
    for arc in state.out[state.source]:
        yield Push(arc, state.residual[arc])
    while state.active:
        yield Pass("pushing")
        for v in state.order:
            if state.excess[v] > 0:
                yield from push(state, v)
        if state.active:
            v = last_active(state)
            yield Pass("balancing")
            yield from balance(state, v)


# Karzanov, "Pushing", step (P).
def push(state: State, v: Node) -> Events:
    """(P): scan Out(v) from its active arc."""
    for arc in state.from_current(v):
        if state.excess[v] == 0:
            return
        room = state.residual[arc]
        if room and arc.head not in state.frozen:
            delta = min(room, state.excess[v])
            yield Push(arc, delta)


# Karzanov, "Balancing".
def balance(state: State, v: Node) -> Events:
    """Return v's excess, newest first."""
    while state.excess[v] > 0:
        arc, held = state.in_stack[v][-1]
        delta = min(held, state.excess[v])
        yield Balance(arc, delta)
    yield Freeze(v)


def last_active(state: State) -> Node:
    """Return the last inner node, in topological order, that has excess."""
    return next(v for v in reversed(state.order) if state.excess[v] > 0)


KARZANOV_BLOCKING = Method(
    name="karzanov-blocking",
    title="Karzanov's blocking flow",
    problem="blocking",
    options=(),
    steps=karzanov_blocking,
    data=parts.KarzanovData,
    rules=parts.KarzanovRules,
    proof=parts.KarzanovProof,
    explanation=parts.KarzanovBlockingExplanation,
    by_hand=ByHand(("balance", "freeze"), ("next", "potential", "stack")),
    require=partial(require_plain_acyclic, "karzanov"),
)
KARZANOV = in_phases(
    "karzanov",
    "Karzanov's maximum flow",
    karzanov_blocking,
    data=parts.KarzanovData,
    rules=parts.KarzanovPhaseRules,
    proof=parts.KarzanovProof,
    explanation=parts.KarzanovExplanation,
    by_hand=KARZANOV_BLOCKING.by_hand,
)
