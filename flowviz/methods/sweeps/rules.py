"""The rules that Karzanov's method and Tarjan's wave share, under any topological order."""

from abc import abstractmethod
from collections.abc import Collection, Iterator

from flowviz.core import events as ev
from flowviz.core.formatting import fmt, fmt_min
from flowviz.core.network import Arc, Node
from flowviz.core.numbers import Number
from flowviz.core.rules import Illegal, Rules
from flowviz.core.search import reach
from flowviz.core.state import State
from flowviz.methods.parts.layered import require_in_network


class SweepRules(Rules):
    """What the two methods share: pushes go forwards in order, and balancing goes backwards."""

    closed_word: str
    passes: tuple[str, str]
    latest: ev.Move | None = None

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.unsent = list(state.out[state.source])

    @property
    def opening(self) -> list[Arc]:
        return self.unsent

    @property
    @abstractmethod
    def closed(self) -> Collection[Node]:
        """The nodes that take no more flow."""

    def note(self, event: ev.Event) -> None:
        if isinstance(event, ev.Push) and event.arc in self.unsent:
            self.unsent = [arc for arc in self.unsent if arc is not event.arc]
        elif isinstance(event, ev.Move):
            self.latest = event

    def require_same_node(self, v: Node) -> None:
        """A node goes on pushing, or returning flow, for as long as it can."""
        if (move := self.latest) is None or (u := move.along.tail) == v:
            return
        if self.state.excess[u] > 0 and (isinstance(move, ev.Balance) or self.open_arcs(u)):
            verb = "send back" if isinstance(move, ev.Balance) else "push on"
            raise Illegal(
                "finish the node",
                f"{self.name(u)} still has {self.holding(u)} and can {verb} more. Its turn ends "
                f"before that of {self.name(v)} begins.",
                u,
                v,
            )

    def open_arcs(self, v: Node) -> list[Arc]:
        state = self.state
        return [a for a in state.out[v] if state.residual[a] and a.head not in self.closed]

    def waiting(self) -> list[Node]:
        """The active nodes in topological order."""
        return [v for v in self.state.order if self.state.excess[v] > 0]

    @abstractmethod
    def require_forward_turn(self, v: Node, verb: str) -> None: ...

    def require_first(self, v: Node, rivals: Collection[Node]) -> None:
        earlier = reach(v, lambda w: [arc.reverse for arc in self.state.into[w]])
        for u in rivals:
            if u != v and u in earlier:
                raise Illegal(
                    "topological order",
                    f"{self.name(u)} comes before {self.name(v)} in topological order and still "
                    f"has {self.holding(u)}, so it goes first.",
                    v,
                    u,
                )

    def require_last(self, v: Node, rivals: list[Node]) -> None:
        later = reach(v, self.state.out.__getitem__)
        for w in reversed(rivals):
            if w != v and w in later:
                raise Illegal(
                    "reverse topological order",
                    f"{self.name(w)} comes after {self.name(v)} in topological order and has "
                    f"{self.holding(w)}. Balancing starts with the last such node.",
                    v,
                    w,
                )

    def require_stuck(self, v: Node, rule: str, before: str) -> None:
        if arcs := self.open_arcs(v):
            raise Illegal(
                rule,
                f"{self.name(v)} has {self.holding(v)} and {self.arc(arcs[0])} has room for "
                f"{fmt(self.state.residual[arcs[0]])}, so it must push before {before}.",
                v,
                arcs[0],
            )

    def require_entering(self, event: ev.Balance) -> None:
        arc = event.arc
        if arc not in self.state.capacity and arc.reverse in self.state.capacity:
            raise Illegal(
                "balance on an entering arc",
                f"Balancing returns flow on an arc that brought it, and {self.arc(arc.reverse)} "
                f"brings none to {self.name(arc.head)}.",
                arc,
            )
        require_in_network(self, arc)
        self.require_opened()

    def require_returned(self, event: ev.Balance, held: Number, holder: str) -> None:
        v = event.arc.head
        excess = self.state.excess[v]
        if event.amount != min(held, excess):
            raise Illegal(
                "amount returned",
                f"{holder} {fmt(held)} and {self.name(v)} has {self.holding(v)}, so "
                f"{fmt_min(held, excess)} goes back, not {fmt(event.amount)}.",
                v,
                event.arc,
            )

    def on_push(self, event: ev.Push) -> None:
        arc = event.arc
        if arc in self.unsent:
            self.require_saturating(event)
            return
        require_in_network(self, arc)
        self.require_opened()
        self.require_forward_turn(arc.tail, "push")
        if arc.head in self.closed:
            raise Illegal(
                f"{self.closed_word} node",
                f"{self.name(arc.head)} is {self.closed_word}, so {self.arc(arc)} takes no more.",
                arc.head,
                arc,
            )
        self.require_amount(event)

    def on_select(self, event: ev.Select) -> None:
        self.require_active(event.node, "be selected")

    def on_pass(self, event: ev.Pass) -> None:
        self.require_opened()
        if event.name not in self.passes:
            text = f"The passes here are {' and '.join(self.passes)}, not {event.name}."
            raise Illegal("operations", text)
        if event.name == self.passes[1]:
            self.require_pushed()

    @abstractmethod
    def require_pushed(self) -> None: ...

    def check_end(self) -> None:
        self.require_opened()
        self.require_no_excess()

    def candidates(self) -> Iterator[ev.Event]:
        yield from (ev.Push(arc, self.state.residual[arc]) for arc in self.unsent)
        for v in self.waiting():
            yield from map(self.fullest, self.open_arcs(v))
