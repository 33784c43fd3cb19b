"""The rules of Tarjan's wave: increase passes that block, and decrease passes."""

from collections.abc import Collection, Iterator

from flowviz.core import events as ev
from flowviz.core.network import Node
from flowviz.core.rules import Illegal
from flowviz.methods.layered.rules import PhaseRules
from flowviz.methods.sweeps.rules import SweepRules
from .data import Block, Gather


class WaveRules(SweepRules):
    operations = "push, block and balance"
    closed_word = "blocked"
    passes = ("increase", "decrease")
    decreasing = False  # was the latest operation a decreasing step?

    @property
    def closed(self) -> Collection[Node]:
        return self.state.blocked

    def note(self, event: ev.Event) -> None:
        super().note(event)
        if isinstance(event, ev.Move | Block):
            self.decreasing = isinstance(event, ev.Balance)

    def unbalanced(self, *, blocked: bool) -> list[Node]:
        return [v for v in self.waiting() if (v in self.closed) == blocked]

    def require_forward_turn(self, v: Node, verb: str) -> None:
        self.require_active(v, verb)
        if v in self.closed:
            text = f"{self.name(v)} is blocked already: it can only send its excess back."
            raise Illegal("blocked node", text, v)
        if self.decreasing and (left := self.unbalanced(blocked=True)):
            raise Illegal(
                "finish the pass",
                f"The decrease pass is not over: the blocked node {self.name(left[-1])} still "
                f"has {self.holding(left[-1])}.",
                left[-1],
            )
        self.require_first(v, self.unbalanced(blocked=False))
        self.require_same_node(v)

    def require_pushed(self) -> None:
        if not self.decreasing and (left := self.unbalanced(blocked=False)):
            raise Illegal(
                "finish the pass",
                f"The increase pass is not over: {self.name(left[0])} has "
                f"{self.holding(left[0])}, and must push it on or be blocked.",
                left[0],
            )

    def on_block(self, event: Block) -> None:
        self.require_opened()
        self.require_forward_turn(event.node, "be blocked")
        self.require_stuck(event.node, "block only when stuck", "it is blocked")

    def on_balance(self, event: ev.Balance) -> None:
        self.require_entering(event)
        arc, v = event.arc, event.arc.head
        self.require_active(v, "return excess")
        if v not in self.closed:
            text = f"{self.name(v)} is not blocked, and only a blocked node sends flow back."
            raise Illegal("block before balancing", text, v)
        self.require_pushed()
        self.require_last(v, self.unbalanced(blocked=True))
        self.require_same_node(v)
        if not self.state.sent[arc]:
            text = f"{self.arc(arc)} has brought no flow, so none can go back on it."
            raise Illegal("amount returned", text, arc)
        self.require_returned(event, self.state.sent[arc], f"{self.arc(arc)} has brought")

    def on_gather(self, event: Gather) -> None:
        for v in event.nodes:
            self.require_active(v, "join the working set")

    def candidates(self) -> Iterator[ev.Event]:
        state = self.state
        yield from super().candidates()
        yield from map(Block, self.unbalanced(blocked=False))
        for v in reversed(self.unbalanced(blocked=True)):
            yield from (ev.Balance(a, min(state.sent[a], state.excess[v])) for a in state.into[v])


class WavePhaseRules(PhaseRules):
    blocking = WaveRules
