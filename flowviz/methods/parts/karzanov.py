"""The data, rules, proof and sentences of Karzanov's method."""

from collections.abc import Iterator, Mapping
from dataclasses import field

from flowviz.core.search import on_paths
from .common import (
    BALANCES, PUSHES, Arc, Check, Count, Fault, Illegal, Node, NodeEvent, Number, Said, State,
    Subjects, Total, check, ev, event_class, fmt, value_of, view_of,
)  # fmt: skip
from .layered import LayeredData, LayeredState, usable_arcs
from .phase_rules import PhaseRules
from .sweeps import SweepExplanation, SweepProof, SweepRules, active_in_order

Stack = tuple[tuple[Arc, Number], ...]


def after_return(stack: Stack, amount: Number) -> Stack:
    """Return what is left of an In-stack when its newest entry has given up this amount."""
    rest = [(arc, held - amount) for arc, held in stack[-1:] if held > amount]
    return (*stack[:-1], *rest)


@event_class
class Freeze(NodeEvent):
    r"""The event of Karzanov's method after which the arcs into a node may not change again.

    Yield it as soon as `Balance` events have returned all of the node's excess, and at no other
    time. The node then joins `state.frozen`, and takes no more pushes in this blocking flow.

    Parameters
    ----------
    node : node
        The inner node that has just been balanced.

    Attributes
    ----------
    kind : str
        It is "freeze".

    Examples
    --------
    >>> trace = fv.run(fv.parse("s a 3\na t 2"), "karzanov-blocking")
    >>> [event for event in trace.events if isinstance(event, fv.Balance | fv.Freeze)]
    [Balance(arc=s→a, amount=1), Freeze(node='a')]
    >>> list(trace[-1].frozen)
    ['a']
    """

    kind, glyph, operation = "freeze", "flake", True

    def subjects(self, before: State) -> Subjects:
        return (self.node,), before.into[self.node]


class KarzanovState(LayeredState):
    balancing: Node = value_of("balancing")
    """The node between its first Balance and its Freeze, or None."""
    frozen_flows: Mapping[Node, tuple[Number, ...]] = view_of("frozen")
    """The flows on `arcs(v)` at the time when each node v was frozen, for Lemma 2."""


class KarzanovData(LayeredData):
    view = KarzanovState
    saturates_start = True

    in_stack: dict[Node, Stack] = field(default_factory=dict)
    frozen: dict[Node, tuple[Number, ...]] = field(default_factory=dict)
    balancing: Node = None

    def start(self) -> None:
        super().start()
        if self.setup.method.problem == "blocking":
            net = self.setup.net
            arcs = [arc for arc in net.arcs if arc.capacity and arc.tail != arc.head]
            self.restrict(on_paths(arcs, net.source, net.sink))

    def forget(self) -> None:
        super().forget()
        self.in_stack.clear()
        self.frozen.clear()

    def on_push(self, event: ev.Move) -> None:
        super().on_push(event)
        v = event.arc.head
        self.in_stack[v] = (*self.in_stack.get(v, ()), (event.arc, event.amount))

    def on_balance(self, event: ev.Balance) -> None:
        super().on_balance(event)
        v = self.balancing = event.arc.head
        self.in_stack[v] = after_return(self.in_stack.get(v, ()), event.amount)

    def on_freeze(self, event: Freeze) -> None:
        v, flow = event.node, State(self).flow
        self.frozen[v] = tuple([flow[arc] for arc in self.setup.scan[v]])
        self._pass_closed_arcs(v)
        self.counts["freeze"] += 1
        self.balancing = None

    def on_pass(self, event: ev.Pass) -> None:
        super().on_pass(event)
        if event.name == "balancing":
            for v in self.queue:
                self._pass_closed_arcs(v)

    def _pass_closed_arcs(self, v: Node) -> None:
        """Make the last arc of Out(v) the active one, if none of them can take more."""
        out = self.acyclic.out.get(v, ())
        if out and not any(self.residual[arc] and arc.head not in self.frozen for arc in out):
            self.current[v] = out[-1]


class KarzanovRules(SweepRules):
    state: KarzanovState
    operations = "push, balance and freeze"
    closed_word = "frozen"
    passes = ("pushing", "balancing")

    def require_frozen(self) -> None:
        if (v := self.state.balancing) is None:
            return
        if self.state.excess[v]:
            text = f"{self.name(v)} still has {self.holding(v)}; its balancing goes on until 0."
            raise Illegal("balance to zero", text, v)
        text = (
            f"{self.name(v)} has just returned its excess, so it must be frozen now. Otherwise the "
            "flow that it returned could be pushed straight back."
        )
        raise Illegal("freeze after balancing", text, v)

    def require_forward_turn(self, v: Node, verb: str) -> None:
        self.require_frozen()
        self.require_active(v, verb)
        self.require_first(
            v, [u for u in active_in_order(self.state) if usable_arcs(self.state, u)]
        )
        self.require_same_node(v)

    def require_pushed(self) -> None:
        self.require_frozen()
        for u in active_in_order(self.state):
            self.require_stuck(u, "push before balancing", "any balancing")

    def on_balance(self, event: ev.Balance) -> None:
        self.require_entering(event)
        v = event.arc.head
        if v != self.state.balancing or not self.state.excess[v]:
            self.require_frozen()
            self.require_active(v, "return excess")
            self.require_pushed()
            self.require_last(v, active_in_order(self.state))
        newest, held = self.state.in_stack[v][-1]
        if event.arc is not newest:
            text = (
                f"The newest entry of In({self.name(v)}) is {fmt(held)} from "
                f"{self.name(newest.tail)}. Balancing is last in, first out, so it goes back "
                f"before anything on {self.arc(event.arc)}."
            )
            raise Illegal("last in, first out", text, v, event.arc, newest)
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
        for v in reversed(active_in_order(self.state)):
            arc, held = self.state.in_stack[v][-1]
            yield ev.Balance(arc, min(held, self.state.excess[v]))
        if self.state.balancing is not None:
            yield Freeze(self.state.balancing)


class KarzanovPhaseRules(PhaseRules):
    blocking = KarzanovRules


class KarzanovProof(SweepProof):
    state: KarzanovState
    totals = *PUSHES, BALANCES, Total("freezes", ("freeze",))
    closed_word, passes_bound = "frozen", "n − 2 balancings"

    def blocking_invariants(self) -> Iterator[Check]:
        state = self.state
        yield from super().blocking_invariants()
        if not self.by_student:  # A student may scan in any order.
            yield check("(C1) Out(v) is scanned up to its active arc", self._out_of_order())
        yield check("each In-stack adds up to its arcs' flow", self.wrong_sums())
        yield check("Lemma 2: no arc at a frozen node changes", self._changed_since_frozen())
        # (C2) is claimed as a balancing begins: each one before has ended with its freeze.
        begun = state.counts["balancing"] > state.counts["freeze"] and state.stage == "balancing"
        if begun and state.balancing is None:
            yield check("(C2) no excess has an open path to t", self.reaching_sink(state.active))

    def _out_of_order(self) -> Iterator[Fault]:
        """Yield each usable arc before a node's active arc, and each arc with flow after it."""
        state = self.state
        sent, closed = state.sent, {*state.frozen, state.balancing}
        for v in state.order:
            out = state.out[v]
            active = len(out) - len(state.from_current(v))
            for position, arc in enumerate(out):
                if position < active and state.residual[arc] > 0 and arc.head not in closed:
                    why = f"still has room for {fmt(state.residual[arc])}, but comes before"
                elif position > active and sent[arc]:
                    why = f"carries {fmt(sent[arc])}, but comes after"
                else:
                    continue
                yield f"{self.arc(arc)} {why} the active arc {self.arc(out[active])}.", (v,), (arc,)

    def _changed_since_frozen(self) -> Iterator[Fault]:
        state, flow = self.state, self.state.flow
        for v, flows in state.frozen_flows.items():
            for arc, then in zip(state.arcs(v), flows, strict=True):
                if flow[arc] != then:
                    arc, then = (arc, then) if arc.forward else (arc.reverse, -then)
                    text = f"{self.arc(arc)} carried {fmt(then)} when {self.name(v)} was frozen"
                    yield f"{text}, and now carries {fmt(flow[arc])}.", (v,), (arc,)

    def blocking_counts(self, done: Mapping[str, int], n: int, m: int) -> list[Count]:
        attempts = (n - 2) * (n - 1)
        return [
            Count("nodes frozen", done["freeze"], n - 2, "n − 2"),
            Count("saturating pushes", done["saturating"], m, "m"),
            Count("nonsaturating pushes", done["nonsaturating"], attempts, "(n − 2)(n − 1)"),
        ]


class KarzanovExplanation(SweepExplanation):
    has_stacks = True
    current_arc = "active arc"
    closed_style = "frozen", "frozen node"

    def on_pass(self, event: ev.Pass) -> Said:
        if event.name == "pushing":
            return "Pushing", self.forward_pass("over a frozen arc")
        if self.by_student:  # A student may follow another topological order.
            return "Balancing", "No excess can move on, so what is left must go back."
        return "Balancing", (
            f"No excess can move on. {self.node(active_in_order(self.state)[-1])} is the last in "
            "topological order that holds some, so it will send its excess back."
        )

    def on_balance(self, event: ev.Balance) -> Said:
        held = self.state.in_stack[event.arc.head][-1][1]
        return self.returned(event, "could push no more", "newest arrival", held)

    def on_freeze(self, event: Freeze) -> Said:
        into = self.state.into[event.node]
        tails = self.all_of(dict.fromkeys(arc.tail for arc in into))
        arcs = f"arc from {tails} was" if len(into) == 1 else f"arcs from {tails} were"
        return "Freeze", (
            f"{self.node(event.node)} has no excess left, and every path from it to {self.t} has a "
            f"saturated arc. Its {arcs} frozen, so it will get no more."
        )


class KarzanovBlockingExplanation(KarzanovExplanation):
    views = node_numbers = ()

    def opening(self) -> str:
        text = super().opening()
        if len(self.state.capacity) < len(self.state.net.arcs):
            text += " The faded arcs can carry nothing to the sink, and are set aside."
        return text
