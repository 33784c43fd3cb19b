"""What the rules of every pulse say: each active node sends all it can of what it began with."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence

from flowviz.core import events as ev
from flowviz.core.formatting import fmt, fmt_min
from flowviz.core.network import Arc, Node
from flowviz.core.numbers import Number
from flowviz.core.rules import Illegal, Rules
from .data import Deliver, PulseState


class PulseRules(Rules):
    """A node may fill its arcs in any order, and the nodes may be listed in any order."""

    state: PulseState
    usable_word: str

    @abstractmethod
    def usable(self, v: Node) -> list[Arc]:
        """The arcs on which v may push in the next pulse."""

    @abstractmethod
    def require_usable(self, arc: Arc) -> None: ...

    def require_between_pulses(self) -> None:
        if self.state.in_pulse:
            raise Illegal(
                "end of the pulse",
                "This pulse is not over. It has one Moves([…]) for all its moves, and ends with "
                "Deliver(), which turns the inboxes into excess.",
                *self.state.inbox,
            )

    def require_in_pulse(self, what: str) -> None:
        if not self.state.in_pulse:
            text = f"A pulse begins with Moves([…]), even if it has none. Only then comes {what}."
            raise Illegal("start of the pulse", text)

    def require_pushes(self, pushes: Iterable[ev.Move]) -> dict[Node, Number]:
        """Judge a pulse's pushes, and give what each active node has left after them."""
        state, left = self.state, {v: self.state.excess[v] for v in self.state.queue}
        used: set[Arc] = set()
        for push in pushes:
            arc, v = push.arc, push.arc.tail
            if not isinstance(push, ev.Push):
                text = f"{state.method.name} has no {push.kind} among the moves of a pulse."
                raise Illegal("operations", text, arc)
            self.require_budget(v, left, "push")
            self.require_room(arc)
            self.require_usable(arc)
            if arc in used:
                raise Illegal("one push to an arc", f"This pulse uses {self.arc(arc)} twice.", arc)
            self.require_fullest(push, left[v])
            used.add(arc)
            left[v] -= push.amount
        for v, rest in left.items():
            if rest and (unused := [arc for arc in self.usable(v) if arc not in used]):
                raise Illegal(
                    "every node pushes",
                    f"{self.name(v)} would keep {fmt(rest)} of its excess, though "
                    f"{self.arc(unused[0])} is {self.usable_word}. In a pulse, every active node "
                    "pushes all that it can.",
                    v,
                    unused[0],
                )
        return left

    def require_budget(self, v: Node, left: dict[Node, Number], verb: str) -> None:
        if v in self.state.setup.terminals:
            self.require_active(v, verb)
        if not left.get(v):
            has = "has sent all that it had" if v in left else "had no excess"
            raise Illegal(
                "budget",
                f"{self.name(v)} {has} when the pulse began, so it has nothing to {verb}. What "
                "reaches it in this pulse waits in its inbox until the pulse ends.",
                v,
            )

    def require_fullest(self, push: ev.Move, budget: Number) -> None:
        arc, room = push.arc, self.state.residual[push.arc]
        if push.amount != min(budget, room):
            too_much = "budget" if budget <= room else "capacity"
            raise Illegal(
                too_much if push.amount > min(budget, room) else "as much as possible",
                f"{self.name(arc.tail)} has {fmt(budget)} left of the excess with which it "
                f"began the pulse, and {self.arc(arc)} has room for {fmt(room)}. So this push "
                f"moves {fmt_min(budget, room)}, not {fmt(push.amount)}.",
                arc.tail,
                arc,
            )

    def require_some_active(self) -> None:
        if not self.state.queue:
            raise Illegal("active node", "No node is active, so there is no further pulse.")

    def on_deliver(self, event: Deliver) -> None:
        self.require_in_pulse("Deliver()")

    def filling(self, v: Node, arcs: Sequence[Arc]) -> Iterator[ev.Move]:
        """The pushes of v, if it fills these arcs in this order."""
        left = self.state.excess[v]
        for arc in arcs:
            if amount := min(left, self.state.residual[arc]):
                yield ev.Push(arc, amount)
                left -= amount
