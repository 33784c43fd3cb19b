"""Tarjan's wave, from his paper "A simple version of Karzanov's blocking flow algorithm"."""

from functools import partial

from .layered import in_phases
from .parts import wave as parts
from .parts.common import Balance, ByHand, Events, Method, Node, Pass, Push, State
from .parts.sweeps import require_plain_acyclic
from .parts.wave import Block, Gather, WaveState


# Tarjan, "Increase Flow" and "Decrease Flow", for any acyclic network.
def wave_blocking(state: State) -> Events:
    """Sweep forwards, then backwards."""
    for arc in state.out[state.source]:
        yield Push(arc, state.residual[arc])
    while state.active:
        yield Pass("increase")
        for v in state.order:
            if v not in state.blocked:
                yield from increase(state, v)
        if state.active:
            yield Pass("decrease")
            for v in reversed(state.order):
                if v in state.blocked:
                    yield from decrease(state, v)


# Tarjan, "Increasing Step", repeated from the current edge.
def increase(state: State, v: Node) -> Events:
    """Pass v's excess on, or block v."""
    for arc in state.from_current(v):
        if state.excess[v] == 0:
            return
        room = state.residual[arc]
        if room and arc.head not in state.blocked:
            delta = min(room, state.excess[v])
            yield Push(arc, delta)
    if state.excess[v] > 0:
        yield Block(v)


# Tarjan, "Decreasing Step", repeated from the current edge.
def decrease(state: State, v: Node) -> Events:
    """Send a blocked node's excess back."""
    for arc in state.from_current(v):
        if state.excess[v] == 0:
            return
        if flow := state.sent[arc]:
            delta = min(flow, state.excess[v])
            yield Balance(arc, delta)


# Tarjan, the version for layered networks, near the end of the paper.
def layered_wave(state: WaveState) -> Events:
    """The wave, with the stacks U and B."""
    for arc in state.out[state.source]:
        yield Push(arc, state.residual[arc])
    while state.stack_u:
        yield from increase_flow(state)
        if state.stack_b:
            yield from decrease_flow(state)


# Tarjan, "Increase Flow" in that version, with the working set S.
def increase_flow(state: WaveState) -> Events:
    """Empty U, the lowest level first."""
    yield Pass("increase")
    while state.stack_u:
        yield Gather(top(state, state.stack_u))
        for v in state.working_set:
            yield from increase(state, v)


# Tarjan, "Decrease Flow" in that version.
def decrease_flow(state: WaveState) -> Events:
    """Empty B, the highest level first."""
    yield Pass("decrease")
    while state.stack_b:
        yield Gather(top(state, state.stack_b))
        for v in state.working_set:
            yield from decrease(state, v)


def top(state: WaveState, stack: tuple[Node, ...]) -> tuple[Node, ...]:
    """Return the nodes of the level that is on top of a stack, the topmost first."""
    level = state.level[stack[-1]]
    return tuple(v for v in reversed(stack) if state.level[v] == level)


WAVE_BLOCKING = Method(
    name="wave-blocking",
    title="Tarjan's wave, one blocking flow",
    problem="blocking",
    options=(),
    steps=wave_blocking,
    data=parts.WaveData,
    rules=parts.WaveRules,
    proof=parts.WaveProof,
    explanation=parts.WaveBlockingExplanation,
    by_hand=ByHand(("block", "balance"), ("next", "potential")),
    require=partial(require_plain_acyclic, "wave"),
)
WAVE = in_phases(
    "wave",
    "Tarjan's wave",
    layered_wave,
    data=parts.WaveData,
    rules=parts.WavePhaseRules,
    proof=parts.WaveProof,
    explanation=parts.WaveExplanation,
    by_hand=WAVE_BLOCKING.by_hand,
)
