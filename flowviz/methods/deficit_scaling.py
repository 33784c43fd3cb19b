"""Deficit scaling, the mirror image of excess scaling, after a hint of Ciurea and Ciupală."""

from .excess_scaling import EXCESS_SCALING, is_large, large_but_stalled, lowest_large
from .minimum_flow import mirrored
from .parts import deficit_scaling as parts
from .parts.common import Events, Node, Pull
from .parts.excess_scaling import first_delta
from .parts.minimum_flow import MinimumState
from .parts.scale import Scale, half
from .push_relabel import Options, admissible_arc, relabel
from .selection import Least


# Ciurea and Ciupală, section 3, suggest taking a large deficit first, and give no details.
def deficit_scaling(state: MinimumState, opt: Options) -> Events:
    """Halve Δ when no −e(j) exceeds Δ/2."""
    select = Least(state, lowest_large)
    if state.queue and not state.delta:
        yield Scale(first_delta(state))
    while state.queue:
        # The lowest node with −e(j) above
        # Δ/2, if there is one.
        j = select(state)
        if is_large(state, j):
            yield from update(state, j, opt)
        elif large_but_stalled(state):
            return  # to wait for a batch
        else:
            yield Scale(half(state.delta))


def update(state: MinimumState, j: Node, opt: Options) -> Events:
    """Pull, but let no deficit pass −Δ."""
    if arc := admissible_arc(state, j):
        i, r = arc.head, state.residual[arc]
        g = min(-state.deficit[j], r)
        if i not in (state.source, state.sink):
            fits = state.delta + state.deficit[i]
            g = min(g, fits)
        yield Pull(arc, g)
    else:
        yield from relabel(state, j, opt)


MIN_DEFICIT_SCALING = mirrored(
    EXCESS_SCALING,
    "Deficit scaling",
    deficit_scaling,
    name="min-deficit-scaling",
    data=parts.DeficitData,
    rules=parts.DeficitRules,
    proof=parts.DeficitProof,
    explanation=parts.DeficitExplanation,
)
