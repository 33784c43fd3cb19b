"""Shiloach and Vishkin's parallel blocking flow (1982), simulated pulse by pulse."""

from .layered import in_phases
from .parts import shiloach_vishkin as parts
from .parts.common import Balance, Events, Move, Moves, Node, Push
from .parts.parallel import Deliver
from .parts.shiloach_vishkin import BlockAll, StackPulseState


# Shiloach and Vishkin, "An O(n² log n) parallel max-flow algorithm".
def shiloach_vishkin(state: StackPulseState) -> Events:
    """Push on what fits, and return the rest."""
    yield Moves(saturating(state, state.source))
    yield Deliver()
    while state.queue:
        # Each node sees only the pulse's start.
        yield Moves(all_moves(state))
        # A node that returned flow is blocked.
        if state.to_block:
            yield BlockAll(state.to_block)
        yield Deliver()


def saturating(state: StackPulseState, v: Node) -> tuple[Move, ...]:
    return tuple(Push(arc, state.residual[arc]) for arc in state.out[v])


def all_moves(state: StackPulseState) -> tuple[Move, ...]:
    return tuple(move for v in state.order if v in state.queue for move in _empty(state, v))


def _empty(state: StackPulseState, v: Node) -> list[Move]:
    """Return v's moves: pushes to unblocked nodes, then balances of the rest, newest first."""
    moves: list[Move] = []
    left = state.excess[v]
    for arc in () if v in state.blocked else state.out[v]:
        if arc.head not in state.blocked and (amount := min(left, state.residual[arc])):
            moves.append(Push(arc, amount))
            left -= amount
    for arc, held in reversed(state.in_stack[v]):
        if amount := min(left, held):
            moves.append(Balance(arc, amount))
            left -= amount
    return moves


SHILOACH_VISHKIN = in_phases(
    "shiloach-vishkin",
    "Shiloach and Vishkin's pulses",
    shiloach_vishkin,
    data=parts.StackPulseData,
    rules=parts.StackPulsePhaseRules,
    proof=parts.StackPulseProof,
    explanation=parts.StackPulseExplanation,
)
