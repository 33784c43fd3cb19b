"""The rules of Karzanov's blocking flow and of Tarjan's wave, under any topological order."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from ... import events as ev
from ...exact import Number, pretty
from ...network import Arc, Node
from ...search import reach
from ...state import State
from .base import Illegal, Rules, least


def require_in_network(rules: Rules, arc: Arc) -> None:
    """The arc is one of those on which a blocking flow is sought."""
    state, ends = rules.state, rules.arc(arc)
    if arc in state.capacity:
        return
    if state.method.phased:
        text = f"{ends} is not in this phase's layered network: it is on no shortest path."
        raise Illegal("layered network", text, arc)
    if not arc.forward:
        text = f"{ends} runs against its arc. In a blocking flow, only balancing sends flow back."
        raise Illegal("forward arcs only", text, arc)
    rules.require_room(arc)
    text = f"{ends} is on no path from the source to the sink, so it is set aside."
    raise Illegal("arcs on a path", text, arc)


class SweepRules(Rules):
    """What the two methods share: pushes go forwards in order, and balancing goes backwards."""

    closed_word: str
    passes: tuple[str, str]

    def __init__(self, state: State, options: Mapping[str, Any]) -> None:
        super().__init__(state, options)
        self.unsent = list(state.out[state.source])

    @property
    def opening(self) -> list[Arc]:
        return self.unsent

    @property
    def closed(self) -> Collection[Node]:
        """The nodes that take no more flow."""
        raise NotImplementedError

    def note(self, event: ev.Event) -> None:
        if isinstance(event, ev.Push) and event.arc in self.unsent:
            self.unsent = [arc for arc in self.unsent if arc is not event.arc]

    def open_arcs(self, v: Node) -> list[Arc]:
        state = self.state
        return [a for a in state.out[v] if state.residual[a] and a.head not in self.closed]

    def waiting(self) -> list[Node]:
        """The active nodes in topological order."""
        return [v for v in self.state.order if self.state.excess[v] > 0]

    def require_forward_turn(self, v: Node, verb: str) -> None:
        raise NotImplementedError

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
                f"{pretty(self.state.residual[arcs[0]])}, so it must push before {before}.",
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
                f"{holder} {pretty(held)} and {self.name(v)} has {self.holding(v)}, so "
                f"{least(held, excess)} goes back, not {pretty(event.amount)}.",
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

    def require_pushed(self) -> None:
        raise NotImplementedError

    def check_end(self) -> None:
        self.require_opened()
        self.require_no_excess()

    def candidates(self) -> Iterator[ev.Event]:
        yield from (ev.Push(arc, self.state.residual[arc]) for arc in self.unsent)
        for v in self.waiting():
            yield from map(self.fullest, self.open_arcs(v))


class KarzanovRules(SweepRules):
    operations = "push, balance and freeze"
    closed_word = "frozen"
    passes = ("pushing", "balancing")
    balancing: Node = None  # from its first balance until it is frozen

    @property
    def closed(self) -> Collection[Node]:
        return self.state.frozen

    def note(self, event: ev.Event) -> None:
        super().note(event)
        if isinstance(event, ev.Balance | ev.Freeze):
            self.balancing = event.arc.head if isinstance(event, ev.Balance) else None

    def require_frozen(self) -> None:
        if (v := self.balancing) is None:
            return
        if self.state.excess[v]:
            text = f"{self.name(v)} still has {self.holding(v)}; its balancing goes on until 0."
            raise Illegal("balance to zero", text, v)
        raise Illegal(
            "freeze after balancing",
            f"{self.name(v)} has just been balanced, so it must be frozen now. Otherwise the "
            "flow that it returned could be pushed straight back.",
            v,
        )

    def require_forward_turn(self, v: Node, verb: str) -> None:
        self.require_frozen()
        self.require_active(v, verb)
        self.require_first(v, [u for u in self.waiting() if self.open_arcs(u)])

    def require_pushed(self) -> None:
        self.require_frozen()
        for u in self.waiting():
            self.require_stuck(u, "push before balancing", "any node is balanced")

    def on_balance(self, event: ev.Balance) -> None:
        self.require_entering(event)
        v = event.arc.head
        if v != self.balancing or not self.state.excess[v]:
            self.require_frozen()
            self.require_active(v, "be balanced")
            self.require_pushed()
            self.require_last(v, self.waiting())
        newest, held = self.state.in_stack[v][-1]
        if event.arc is not newest:
            raise Illegal(
                "last in, first out",
                f"The newest entry of In({self.name(v)}) is {pretty(held)} from "
                f"{self.name(newest.tail)}. Balancing is last in, first out, so it goes back "
                f"before anything on {self.arc(event.arc)}.",
                v,
                event.arc,
                newest,
            )
        self.require_returned(event, held, f"The newest entry of In({self.name(v)}) holds")

    def on_freeze(self, event: ev.Freeze) -> None:
        v = event.node
        if v != self.balancing or self.state.excess[v]:
            self.require_frozen()
            text = f"{self.name(v)} has not just been balanced, and only then is a node frozen."
            raise Illegal("freeze after balancing", text, v)

    def check_end(self) -> None:
        self.require_frozen()
        super().check_end()

    def candidates(self) -> Iterator[ev.Event]:
        yield from super().candidates()
        for v in reversed(self.waiting()):
            arc, held = self.state.in_stack[v][-1]
            yield ev.Balance(arc, min(held, self.state.excess[v]))
        if self.balancing is not None:
            yield ev.Freeze(self.balancing)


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
        if isinstance(event, ev.Move | ev.Block):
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

    def require_pushed(self) -> None:
        if not self.decreasing and (left := self.unbalanced(blocked=False)):
            raise Illegal(
                "finish the pass",
                f"The increase pass is not over: {self.name(left[0])} has "
                f"{self.holding(left[0])}, and must push it on or be blocked.",
                left[0],
            )

    def on_block(self, event: ev.Block) -> None:
        self.require_opened()
        self.require_forward_turn(event.node, "be blocked")
        self.require_stuck(event.node, "block only when stuck", "it is blocked")

    def on_balance(self, event: ev.Balance) -> None:
        self.require_entering(event)
        arc, v = event.arc, event.arc.head
        self.require_active(v, "be balanced")
        if v not in self.closed:
            text = f"{self.name(v)} is not blocked, and only a blocked node sends flow back."
            raise Illegal("block before balancing", text, v)
        self.require_pushed()
        self.require_last(v, self.unbalanced(blocked=True))
        if not self.state.sent[arc]:
            text = f"{self.arc(arc)} has brought no flow, so none can go back on it."
            raise Illegal("amount returned", text, arc)
        self.require_returned(event, self.state.sent[arc], f"{self.arc(arc)} has brought")

    def on_gather(self, event: ev.Gather) -> None:
        for v in event.nodes:
            self.require_active(v, "join the working set")

    def candidates(self) -> Iterator[ev.Event]:
        state = self.state
        yield from super().candidates()
        yield from map(ev.Block, self.unbalanced(blocked=False))
        for v in reversed(self.unbalanced(blocked=True)):
            yield from (ev.Balance(a, min(state.sent[a], state.excess[v])) for a in state.into[v])
