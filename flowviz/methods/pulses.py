"""Push-relabel in pulses, after Goldberg. What a node does never depends on the order of nodes."""

from .parts import pulses as parts
from .parts.common import FEASIBILITY, ByHand, Events, Method, Move, Moves, Node, Push, SetLabels
from .parts.parallel import Deliver
from .parts.pulses import LabelPulseState
from .push_relabel import LABEL_OPTIONS, Options, lowest_neighbour, push_relabel


# Goldberg's parallel method, which Goldberg, Tardos and Tarjan name just before section 2.2.
def pulses(state: LabelPulseState) -> Events:
    """All active nodes act at once."""
    while state.queue:
        # Each sees only the pulse's start.
        yield Moves(all_pushes(state))
        # Who has excess left looks at the old
        # labels, along the arcs as they are now.
        if state.queue:
            yield SetLabels(lifts(state), "pulse")
        yield Deliver()


def all_pushes(state: LabelPulseState) -> tuple[Move, ...]:
    """Return the pushes by which each active node fills its admissible arcs, in scan order."""
    pushes: list[Move] = []
    for v in state.queue:
        budget = state.excess[v]
        for arc in filter(state.admissible, state.arcs(v)):
            pushes.append(push := Push(arc, min(budget, state.residual[arc])))
            budget -= push.amount
            if not budget:
                break
    return tuple(pushes)


def lifts(state: LabelPulseState) -> dict[Node, int]:
    """Return the new label of each node with excess left: one above its lowest neighbour's."""
    return {v: lowest_neighbour(state, v) + 1 for v in state.queue}


def _steps(state: LabelPulseState) -> Events:
    return push_relabel(state, lambda state, _: pulses(state), Options.of(state))


PULSES = Method(
    name="pulses",
    title="Push-relabel in pulses",
    problem="maximum",
    options=(*[option for option in LABEL_OPTIONS if option.name == "labels"], FEASIBILITY),
    steps=_steps,
    data=parts.LabelPulseData,
    rules=parts.LabelPulseRules,
    proof=parts.LabelPulseProof,
    explanation=parts.LabelPulseExplanation,
    by_hand=ByHand(),
)
