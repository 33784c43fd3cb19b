"""Ahuja and Orlin's excess scaling: push-relabel that moves large excesses first."""

from .parts import excess_scaling as parts
from .parts.common import Events, Node, Push, State
from .parts.excess_scaling import first_delta
from .parts.push_relabel.data import LabelState
from .parts.scale import Scale, half
from .push_relabel import Options, admissible_arc, push_relabel_method, relabel
from .selection import Least


# With `update`, Ahuja and Orlin's method. Goldberg, Tardos and Tarjan name it in section 2.2.
def excess_scaling(state: LabelState, opt: Options) -> Events:
    """Halve Δ when no excess exceeds Δ/2."""
    select = Least(state, lowest_large)
    if state.queue and not state.delta:
        yield Scale(first_delta(state))
    while state.queue:
        # The lowest node with excess above
        # Δ/2, if there is one.
        v = select(state)
        if is_large(state, v):
            yield from update(state, v, opt)
        elif large_but_stalled(state):
            return  # to wait for a batch
        else:
            yield Scale(half(state.delta))


def update(state: LabelState, v: Node, opt: Options) -> Events:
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


def is_large(state: State, v: Node) -> bool:
    return 2 * state.excess[v] > state.delta


def lowest_large(state: State, v: Node, _: int) -> tuple[bool, int]:
    """Return v's key for selection: large excesses come first, and then low labels."""
    return not is_large(state, v), state.label[v]


def large_but_stalled(state: LabelState) -> bool:
    return any(is_large(state, v) for v in state.stalled)


EXCESS_SCALING = push_relabel_method(
    "excess-scaling",
    "Excess scaling",
    excess_scaling,
    parts.ScalingOrder,
    data=parts.ScalingData,
    rules=parts.ScalingRules,
    proof=parts.ScalingProof,
    explanation=parts.ScalingExplanation,
)
