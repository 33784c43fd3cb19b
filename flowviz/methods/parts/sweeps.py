"""The parts that Karzanov's method and Tarjan's wave share. Both sweep the nodes in order."""

from abc import abstractmethod
from collections import defaultdict
from collections.abc import Collection, Iterator

from flowviz.core.errors import FlowvizError
from flowviz.core.explanation import at_one_node
from flowviz.core.network import BaseNetwork
from flowviz.core.search import find_cycle
from .common import (
    Arc, ArcList, Check, Display, Fault, Illegal, Node, Number, Potential, Rules, Said, State,
    changed, check, ev, fmt, fmt_long, fmt_min, reach,
)  # fmt: skip
from .layered import (
    LayeredExplanation, LayeredProof, LayeredState, closed_nodes, require_in_network, usable_arcs,
)  # fmt: skip


def require_plain_acyclic(instead: str, net: BaseNetwork) -> None:
    """Refuse a network that does not suit one blocking flow, and name the method to use."""
    advice = f"For a maximum flow in any network, use {instead!r}."
    if cycle := find_cycle(net):
        raise FlowvizError(
            f"{instead}-blocking needs an acyclic network, and this one has the cycle "
            f"{' → '.join(map(net.name, cycle))}. {advice}"
        )
    if arc := next((arc for arc in net.arcs if arc.lower), None):
        raise FlowvizError(
            f"{instead}-blocking starts from the zero flow, and the arc {arc.tail} → {arc.head} "
            f"has lower bound {fmt(arc.lower)}. {advice}"
        )


def active_in_order(state: State) -> list[Node]:
    """Return the active nodes in topological order."""
    return [v for v in state.order if state.excess[v] > 0]


class SweepRules(Rules):
    """The rules of both methods: pushes go forwards in order, and balancing goes backwards."""

    state: LayeredState
    closed_word: str
    passes: tuple[str, str]
    latest: ev.Move | None = None

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.unsent = list(state.out[state.source])

    @property
    def opening(self) -> list[Arc]:
        return self.unsent

    def note(self, event: ev.Event) -> None:
        if isinstance(event, ev.Push) and event.arc in self.unsent:
            self.unsent = [arc for arc in self.unsent if arc is not event.arc]
        elif isinstance(event, ev.Move):
            self.latest = event

    def require_same_node(self, v: Node) -> None:
        """Raise Illegal if v would move while the node of the latest move can still go on."""
        if (move := self.latest) is None or (u := move.along.tail) == v:
            return
        returning = isinstance(move, ev.Balance)
        if self.state.excess[u] > 0 and (returning or usable_arcs(self.state, u)):
            verb = "send back" if returning else "push on"
            text = (
                f"{self.name(u)} still has {self.holding(u)} and can {verb} more. Its turn ends "
                f"before that of {self.name(v)} begins."
            )
            raise Illegal("finish the node", text, u, v)

    @abstractmethod
    def require_forward_turn(self, v: Node, verb: str) -> None: ...

    def require_first(self, v: Node, rivals: Collection[Node]) -> None:
        earlier = reach(v, lambda w: [arc.reverse for arc in self.state.into[w]])
        for u in rivals:
            if u != v and u in earlier:
                text = (
                    f"{self.name(u)} comes before {self.name(v)} in topological order and still "
                    f"has {self.holding(u)}, so it goes first."
                )
                raise Illegal("topological order", text, v, u)

    def require_last(self, v: Node, rivals: list[Node]) -> None:
        later = reach(v, self.state.out.__getitem__)
        for w in reversed(rivals):
            if w != v and w in later:
                text = (
                    f"{self.name(w)} comes after {self.name(v)} in topological order and has "
                    f"{self.holding(w)}. Balancing starts with the last such node."
                )
                raise Illegal("reverse topological order", text, v, w)

    def require_stuck(self, v: Node, rule: str, before: str) -> None:
        if arcs := usable_arcs(self.state, v):
            text = (
                f"{self.name(v)} has {self.holding(v)} and {self.arc(arcs[0])} has room for "
                f"{fmt(self.state.residual[arcs[0]])}, so it must push before {before}."
            )
            raise Illegal(rule, text, v, arcs[0])

    def require_entering(self, event: ev.Balance) -> None:
        arc = event.arc
        if arc not in self.state.capacity and arc.reverse in self.state.capacity:
            text = (
                f"Balancing returns flow on an arc that brought it, and {self.arc(arc.reverse)} "
                f"brings none to {self.name(arc.head)}."
            )
            raise Illegal("balance on an entering arc", text, arc)
        require_in_network(self, arc)
        self.require_opened()

    def require_returned(self, event: ev.Balance, held: Number, holder: str) -> None:
        v = event.arc.head
        excess = self.state.excess[v]
        if event.amount != min(held, excess):
            text = (
                f"{holder} {fmt(held)} and {self.name(v)} has {self.holding(v)}, so "
                f"{fmt_min(held, excess)} goes back, not {fmt(event.amount)}."
            )
            raise Illegal("amount returned", text, v, event.arc)

    def on_push(self, event: ev.Push) -> None:
        arc = event.arc
        if arc in self.unsent:
            self.require_saturating(event)
            return
        require_in_network(self, arc)
        self.require_opened()
        self.require_forward_turn(arc.tail, "push")
        if arc.head in closed_nodes(self.state):
            text = f"{self.name(arc.head)} is {self.closed_word}, so {self.arc(arc)} takes no more."
            raise Illegal(f"{self.closed_word} node", text, arc.head, arc)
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
        for v in active_in_order(self.state):
            yield from map(self.fullest, usable_arcs(self.state, v))


class SweepProof(LayeredProof):
    closed_word: str
    passes_bound: str  # the bound that follows because no node is closed twice

    @property
    def source_saturated(self) -> bool:
        """Whether the first pushes, which saturate the source's arcs, are over."""
        state = self.state
        unsent = any(state.residual[arc] > 0 for arc in state.out[state.source])
        return bool(state.proof) or state.underway or not unsent

    def blocking_invariants(self) -> Iterator[Check]:
        if self.source_saturated:
            yield check("f is a blocking preflow", self.reaching_sink([self.state.source]))

    def wrong_sums(self) -> Iterator[Fault]:
        """Yield the arcs whose flow differs from what the In-stack at their head holds for them."""
        held: dict[Arc, Number] = defaultdict(int)
        for stack in self.state.in_stack.values():
            for arc, amount in stack:
                held[arc] += amount
        for arc, flow in self.state.sent.items():
            if held[arc] != flow:
                text = f"In({self.name(arc.head)}) holds {fmt(held[arc])} for {self.arc(arc)}"
                yield f"{text}, which carries {fmt(flow)}.", (arc.head,), (arc,)

    def inner_excess(self) -> Potential:
        state = self.state
        return Potential("excess in inner nodes", sum(state.excess[v] for v in state.active))

    def potentials(self) -> tuple[Potential, Potential]:
        closed = sum(v != self.state.source for v in closed_nodes(self.state))
        return self.inner_excess(), Potential(f"nodes {self.closed_word}", closed)

    def case(self, event: ev.Event, change: Number) -> str:
        """Return how the proof counts the event, after any change of the inner excess."""
        what = ""
        if change and isinstance(event, ev.Move):
            end = "sink" if event.along.head == self.state.sink else "source"
            what = "it came from the source" if change > 0 else f"it went to the {end}"
        return f"{changed('The inner excess', change, what)} {self.reason(event)}".strip()

    def reason(self, event: ev.Event) -> str:
        """Return the bound that the event counts towards, as a sentence."""
        if event.kind in ("freeze", "block"):
            closed = self.potentials()[1].value
            return (
                f"The number of {self.closed_word} nodes rose {closed - 1} → {closed}. No node is "
                f"{self.closed_word} twice, so there are at most {self.passes_bound}."
            )
        if not isinstance(event, ev.Move):
            return ""
        if isinstance(event, ev.Balance):
            return "Flow went back on an arc, which this blocking flow will never push on again."
        if self.state.residual[event.arc]:
            v = self.name(event.arc.tail)
            return f"The push emptied node {v}, which happens at most once in each pass."
        return "The push saturated its arc, which happens at most once in a blocking flow."


class SweepExplanation(LayeredExplanation):
    step_unit = "node"
    goes_on = staticmethod(at_one_node)

    def display(self, event: ev.Event | None, current: Node) -> Display:
        shown = super().display(event, current)
        shown.arc_list = self.arc_list if self.state.in_acyclic else None
        return shown

    def arc_list(self, v: Node) -> ArcList:
        return "Room in Out({})", self.state.out[v], self.state.residual

    def forward_pass(self, barred: str) -> str:
        active = active_in_order(self.state)
        where = f"There is excess at {self.all_of(active)}. " if active else ""
        return f"{where}In topological order, each node will pass on all it can, but none {barred}."

    def on_select(self, event: ev.Select) -> Said:
        excess = fmt_long(self.state.excess[event.node])
        return "Select", f"{self.node(event.node)} has excess {excess}, and was selected."

    def on_push(self, event: ev.Push) -> Said:
        arc, room = event.arc, self.state.residual[event.arc]
        if arc.tail == self.state.source:
            return self.first_push(event)
        which = "an arc" if self.by_student else f"its {self.current_arc}"
        full = ", and saturated it" if event.amount == room else ""
        return "Push", (
            f"{self.node(arc.tail)} pushed {self.amount(event, 'room', room)} on {which} "
            f"{self.to_head(arc)}{full}. {self.departure(event)}"
        )

    def returned(self, event: ev.Balance, why: str, limit: str, most: Number) -> Said:
        return "Balance", (
            f"{self.node(event.arc.head)} {why}, so it returned {self.amount(event, limit, most)} "
            f"to {self.name(event.arc.tail)}. {self.departure(event)}"
        )
