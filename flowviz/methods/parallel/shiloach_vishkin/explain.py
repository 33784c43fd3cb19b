"""The sentences of Shiloach and Vishkin's pulses."""

from collections.abc import Collection

from flowviz.core import events as ev
from flowviz.core.explanation import Said
from flowviz.core.network import Node
from flowviz.methods.parallel.explain import INBOX, PulseExplanation
from flowviz.methods.parts.layered import LEVEL, LayeredExplanation
from .data import BlockAll, StackPulseState


class StackPulseExplanation(PulseExplanation, LayeredExplanation):
    state: StackPulseState
    node_numbers = LEVEL, INBOX
    has_stacks = True

    def node_sets(self) -> list[tuple[str, str, Collection[Node]]]:
        return [("blocked", "blocked node", self.state.blocked)]

    def on_moves(self, event: ev.Moves) -> Said:
        state = self.state
        heading = f"Pulse {state.counts['pulse'] + 1:,}"
        pushes = [move for move in event.moves if not isinstance(move, ev.Balance)]
        returns = [move for move in event.moves if isinstance(move, ev.Balance)]
        if not state.phase_pulses:
            sent = self.transfers(pushes, 4)
            infinite = any(push.arc in state.stand_ins for push in pushes)
            why = " A number larger than any finite cut stood in for ∞." * infinite
            return heading, f"The source saturated its arcs: {sent}.{why or self.outcome(event)}"
        if pushes and returns:
            return heading, (
                f"At once, the active nodes pushed {self.transfers(pushes, 3)}. What did not fit "
                f"went back, newest first: {self.transfers(returns, 3)}."
            )
        if returns:
            back = self.transfers(returns, 4)
            return heading, f"No active node could push, so all went back, newest first: {back}."
        pushed = self.transfers(pushes, 4)
        return heading, f"At once, the active nodes pushed {pushed}.{self.outcome(event)}"

    def on_block_all(self, event: BlockAll) -> Said:
        return "Block", (
            f"The pulse blocked {self.all_of(event.nodes)}, which had to return flow. No later "
            "push of this phase will end there."
        )
