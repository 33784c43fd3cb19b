"""The rules of Karzanov's blocking flow: push, balance last in, first out, and freeze."""

from collections.abc import Collection, Iterator

from flowviz.core import events as ev
from flowviz.core.formatting import fmt
from flowviz.core.network import Node
from flowviz.core.rules import Illegal
from flowviz.methods.layered.rules import PhaseRules
from flowviz.methods.sweeps.rules import SweepRules
from .data import Freeze, KarzanovState


class KarzanovRules(SweepRules):
    state: KarzanovState
    operations = "push, balance and freeze"
    closed_word = "frozen"
    passes = ("pushing", "balancing")

    @property
    def closed(self) -> Collection[Node]:
        return self.state.frozen

    def require_frozen(self) -> None:
        if (v := self.state.balancing) is None:
            return
        if self.state.excess[v]:
            text = f"{self.name(v)} still has {self.holding(v)}; its balancing goes on until 0."
            raise Illegal("balance to zero", text, v)
        raise Illegal(
            "freeze after balancing",
            f"{self.name(v)} has just returned its excess, so it must be frozen now. Otherwise the "
            "flow that it returned could be pushed straight back.",
            v,
        )

    def require_forward_turn(self, v: Node, verb: str) -> None:
        self.require_frozen()
        self.require_active(v, verb)
        self.require_first(v, [u for u in self.waiting() if self.open_arcs(u)])
        self.require_same_node(v)

    def require_pushed(self) -> None:
        self.require_frozen()
        for u in self.waiting():
            self.require_stuck(u, "push before balancing", "any balancing")

    def on_balance(self, event: ev.Balance) -> None:
        self.require_entering(event)
        v = event.arc.head
        if v != self.state.balancing or not self.state.excess[v]:
            self.require_frozen()
            self.require_active(v, "return excess")
            self.require_pushed()
            self.require_last(v, self.waiting())
        newest, held = self.state.in_stack[v][-1]
        if event.arc is not newest:
            raise Illegal(
                "last in, first out",
                f"The newest entry of In({self.name(v)}) is {fmt(held)} from "
                f"{self.name(newest.tail)}. Balancing is last in, first out, so it goes back "
                f"before anything on {self.arc(event.arc)}.",
                v,
                event.arc,
                newest,
            )
        self.require_returned(event, held, f"The newest entry of In({self.name(v)}) holds")

    def on_freeze(self, event: Freeze) -> None:
        v = event.node
        if v != self.state.balancing or self.state.excess[v]:
            self.require_frozen()
            text = f"{self.name(v)} has not just returned excess, and only then is a node frozen."
            raise Illegal("freeze after balancing", text, v)

    def check_end(self) -> None:
        self.require_frozen()
        super().check_end()

    def candidates(self) -> Iterator[ev.Event]:
        yield from super().candidates()
        for v in reversed(self.waiting()):
            arc, held = self.state.in_stack[v][-1]
            yield ev.Balance(arc, min(held, self.state.excess[v]))
        if self.state.balancing is not None:
            yield Freeze(self.state.balancing)


class KarzanovPhaseRules(PhaseRules):
    blocking = KarzanovRules
