"""The rules of Shiloach and Vishkin's pulses: push what fits, and return the rest newest first."""

from collections.abc import Iterator

from flowviz.core import events as ev
from flowviz.core.formatting import fmt, fmt_min
from flowviz.core.network import Arc, Node
from flowviz.core.numbers import Number
from flowviz.core.rules import Illegal
from flowviz.methods.parallel.data import Deliver
from flowviz.methods.parallel.rules import PulseRules
from flowviz.methods.parts.karzanov import drawn_on
from flowviz.methods.parts.layered import PhaseRules, require_in_network
from .data import BlockAll, StackPulseState


class StackPulseRules(PulseRules):
    state: StackPulseState
    operations = "pulses: one Moves([…]) for all that is sent or returned, and then Deliver()"
    usable_word = "open"

    @property
    def opening(self) -> list[Arc]:
        state = self.state
        return [] if state.phase_pulses else list(state.out[state.source])

    def usable(self, v: Node) -> list[Arc]:
        state = self.state
        return [a for a in state.out[v] if state.residual[a] and a.head not in state.blocked]

    def require_usable(self, arc: Arc) -> None:
        require_in_network(self, arc)
        if arc.head in self.state.blocked:
            text = f"{self.name(arc.head)} is blocked, so {self.arc(arc)} takes no more."
            raise Illegal("blocked node", text, arc.head, arc)

    def on_moves(self, event: ev.Moves) -> None:
        self.require_between_pulses()
        if self.opening:
            self.require_first_pulse(event)
            return
        self.require_some_active()
        left = self.require_pushes(m for m in event.moves if not isinstance(m, ev.Balance))
        self.require_returns([m for m in event.moves if isinstance(m, ev.Balance)], left)

    def require_first_pulse(self, event: ev.Moves) -> None:
        arcs = self.opening
        pushed = [move.arc for move in event.moves if isinstance(move, ev.Push)]
        if len(event.moves) != len(arcs) or set(pushed) != set(arcs):
            raise Illegal(
                "initial pushes",
                "The first pulse of a phase saturates the source's arcs in the layered network, "
                f"and does nothing else. They lead to {self.names(arc.head for arc in arcs)}.",
                *arcs,
            )
        for move in event.moves:
            self.require_saturating(move)

    def require_returns(self, returns: list[ev.Balance], left: dict[Node, Number]) -> None:
        stacks = {v: self.state.in_stack[v] for v in left}
        for move in returns:
            v = move.arc.head
            self.require_budget(v, left, "return")
            newest, held = stacks[v][-1]
            entry = f"The newest entry of In({self.name(v)}) is {fmt(held)} from "
            entry += self.name(newest.tail)
            if move.arc is not newest:
                text = f"{entry}. It goes back before anything on {self.arc(move.arc)}."
                raise Illegal("last in, first out", text, v, move.arc, newest)
            if move.amount != min(held, left[v]):
                raise Illegal(
                    "amount returned",
                    f"{entry}, and {self.name(v)} has {fmt(left[v])} left after its pushes. So "
                    f"{fmt_min(held, left[v])} goes back, not {fmt(move.amount)}.",
                    v,
                    move.arc,
                )
            stacks[v] = drawn_on(stacks[v], move.amount)
            left[v] -= move.amount
        for v in filter(left.get, left):
            raise Illegal(
                "return the rest",
                f"{self.name(v)} would keep {fmt(left[v])} of its excess. What a node cannot "
                "push on, it returns in the same pulse.",
                v,
            )

    def on_block_all(self, event: BlockAll) -> None:
        self.require_in_pulse("the blocking")
        due = self.state.to_block
        if not due or len(event.nodes) != len(due) or set(event.nodes) != set(due):
            raise Illegal(
                "block after returning",
                "A pulse blocks exactly the nodes that have returned flow for the first time: "
                f"{self.names(due) or 'here there are none'}.",
                *event.nodes,
            )

    def check_end(self) -> None:
        self.require_opened()
        self.require_between_pulses()
        self.require_no_excess()

    def implied(self, event: ev.Event | None) -> Iterator[ev.Event]:
        if isinstance(event, Deliver) and self.state.to_block:
            yield BlockAll(self.state.to_block)

    def candidates(self) -> Iterator[ev.Event]:
        """Of the many orders of the nodes and of their arcs, two are offered."""
        state = self.state
        if state.in_pulse:
            yield Deliver()
        elif self.opening:
            yield ev.Moves(tuple(ev.Push(arc, state.residual[arc]) for arc in self.opening))
        else:
            for way in 1, -1:
                nodes = list(state.queue)[::way]
                yield ev.Moves(tuple(move for v in nodes for move in self.emptying(v, way)))

    def emptying(self, v: Node, way: int) -> Iterator[ev.Move]:
        pushes = list(self.filling(v, self.usable(v)[::way]))
        yield from pushes
        left = self.state.excess[v] - sum(push.amount for push in pushes)
        stack = self.state.in_stack[v]
        while left:
            arc, held = stack[-1]
            yield (move := ev.Balance(arc, min(held, left)))
            stack, left = drawn_on(stack, move.amount), left - move.amount


class StackPulsePhaseRules(PhaseRules):
    blocking = StackPulseRules
