"""The data, rules, proof and sentences of Tarjan's wave."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import field
from itertools import pairwise

from .common import (
    BALANCES, BLOCKS, PUSHES, Arc, ArcList, Check, Count, Event, Fault, Illegal, Node, NodeEvent,
    Said, State, Structure, Subjects, check, ev, event_class, fmt_long, value_of,
)  # fmt: skip
from .layered import LayeredData, LayeredState
from .phase_rules import PhaseRules
from .sweeps import SweepExplanation, SweepProof, SweepRules, active_in_order


@event_class
class Block(NodeEvent):
    r"""The event of Tarjan's wave after which a node takes no more flow, and returns its excess.

    Yield it when the node still has excess, but each arc out of it is saturated or leads to a
    blocked node. The node then joins `state.blocked`, where the source is from the start. Only a
    blocked node may return flow with `Balance`.

    Parameters
    ----------
    node : node
        An inner node that has excess and is not yet blocked.

    Attributes
    ----------
    kind : str
        It is "block".

    Examples
    --------
    >>> trace = fv.run(fv.parse("s a 3\na t 2"), "wave-blocking")
    >>> [event for event in trace.events if isinstance(event, fv.Block | fv.Balance)]
    [Block(node='a'), Balance(arc=s→a, amount=1)]
    >>> list(trace[-1].blocked)
    ['s', 'a']
    """

    kind, glyph, operation = "block", "square", True


@event_class
class Gather(Event):
    """The nodes leave the top of their stack for the working set."""

    kind = "gather"
    bookkeeping = announces = local = True
    nodes: tuple[Node, ...]

    def subjects(self, before: State) -> Subjects:
        return self.nodes, ()


class WaveState(LayeredState):
    working_set: tuple[Node, ...] = value_of("working_set")
    """The set S: the nodes of one level that still wait for their turn."""

    @property
    def stack_u(self) -> tuple[Node, ...]:
        """The stack U: the unblocked, unbalanced nodes, the top last."""
        return self._stack(blocked=False)

    @property
    def stack_b(self) -> tuple[Node, ...]:
        """The stack B: the blocked, unbalanced nodes, the top last."""
        return self._stack(blocked=True)

    def _stack(self, *, blocked: bool) -> tuple[Node, ...]:
        working = set(self.working_set)
        return tuple([v for v in self.queue if v not in working and (v in self.blocked) == blocked])


class WaveData(LayeredData):
    view = WaveState
    saturates_start = True

    blocked: dict[Node, None] = field(default_factory=dict)
    working_set: tuple[Node, ...] = ()

    def start(self) -> None:
        super().start()
        if self.setup.method.problem == "blocking":
            self.restrict([a for a in self.setup.net.arcs if a.capacity and a.tail != a.head])

    def restrict(self, arcs: Sequence[Arc]) -> None:
        super().restrict(arcs)
        self.blocked[self.setup.start] = None

    def forget(self) -> None:
        super().forget()
        self.blocked.clear()

    def dequeue(self, v: Node) -> None:
        super().dequeue(v)
        self.working_set = tuple([w for w in self.working_set if w != v])

    def on_balance(self, event: ev.Balance) -> None:
        super().on_balance(event)
        self.current[event.arc.head] = event.arc

    def on_block(self, event: Block) -> None:
        v = event.node
        self.blocked[v] = None
        self.current.pop(v, None)
        if v in self.queue:  # It goes to the top of stack B.
            self.dequeue(v)
            self.enqueue(v)
        self.counts["block"] += 1

    def on_gather(self, event: Gather) -> None:
        self.working_set = event.nodes


class WaveRules(SweepRules):
    operations = "push, block and balance"
    closed_word = "blocked"
    passes = ("increase", "decrease")
    decreasing = False  # whether the latest operation was a decreasing step

    def note(self, event: ev.Event) -> None:
        super().note(event)
        if isinstance(event, ev.Move | Block):
            self.decreasing = isinstance(event, ev.Balance)

    def unbalanced(self, *, blocked: bool) -> list[Node]:
        return [v for v in active_in_order(self.state) if (v in self.state.blocked) == blocked]

    def require_forward_turn(self, v: Node, verb: str) -> None:
        self.require_active(v, verb)
        if v in self.state.blocked:
            text = f"{self.name(v)} is blocked already: it can only send its excess back."
            raise Illegal("blocked node", text, v)
        if self.decreasing and (left := self.unbalanced(blocked=True)):
            text = f"The decrease pass is not over: the blocked node {self.name(left[-1])}"
            text += f" still has {self.holding(left[-1])}."
            raise Illegal("finish the pass", text, left[-1])
        self.require_first(v, self.unbalanced(blocked=False))
        self.require_same_node(v)

    def require_pushed(self) -> None:
        if not self.decreasing and (left := self.unbalanced(blocked=False)):
            text = f"The increase pass is not over: {self.name(left[0])} has "
            text += f"{self.holding(left[0])}, and must push it on or be blocked."
            raise Illegal("finish the pass", text, left[0])

    def on_block(self, event: Block) -> None:
        self.require_opened()
        self.require_forward_turn(event.node, "be blocked")
        self.require_stuck(event.node, "block only when stuck", "it is blocked")

    def on_balance(self, event: ev.Balance) -> None:
        self.require_entering(event)
        arc, v = event.arc, event.arc.head
        self.require_active(v, "return excess")
        if v not in self.state.blocked:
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


class WaveProof(SweepProof):
    state: WaveState
    totals = *PUSHES, BALANCES, BLOCKS
    closed_word, passes_bound = "blocked", "n − 1 waves"

    def blocking_invariants(self) -> Iterator[Check]:
        state, saturated = self.state, self.source_saturated
        yield from super().blocking_invariants()
        blocked = [v for v in state.blocked if saturated or v != state.source]
        yield check("a blocked node has no open path to t", self.reaching_sink(blocked))
        if self.has_phases and not self.by_student:  # A student may use any topological order.
            yield check("U and B are in order of level", self._out_of_order())

    def _out_of_order(self) -> Iterator[Fault]:
        """Yield the pairs that are out of order. From the top, U must rise in level and B fall."""
        state = self.state
        for title, stack, sign in ("U", state.stack_u, 1), ("B", state.stack_b, -1):
            for below, above in pairwise(stack):
                upper, lower = state.level.get(above, 0), state.level.get(below, 0)
                if sign * (upper - lower) > 0:
                    text = f"In {title}, {self.name(above)} (level {upper}) lies on"
                    yield f"{text} {self.name(below)} (level {lower}).", (above, below), ()

    def blocking_counts(self, done: Mapping[str, int], n: int, m: int) -> list[Count]:
        steps = done["saturating"] + done["nonsaturating"] + done["balance"]
        most = 2 * m + (n - 2) * (n - 1)
        return [
            Count("nodes blocked", done["block"], n - 2, "n − 2"),
            Count("waves", done["increase"], n - 1, "n − 1"),
            Count("increases and decreases", steps, most, "2m + (n − 2)(n − 1)"),
        ]


class WaveExplanation(SweepExplanation):
    state: WaveState
    current_arc = "current arc"
    closed_style = "blocked", "blocked"

    def structures(self, current: Node) -> list[Structure]:
        state = self.state
        if state.method.problem == "blocking" or not state.in_acyclic:
            return super().structures(current)
        return [
            Structure("U, top first", reversed(state.stack_u)),
            Structure("B, top first", reversed(state.stack_b)),
            Structure("S", state.working_set),
        ]

    def arc_list(self, v: Node) -> ArcList:
        if v in self.state.blocked:
            return "Flow into {}", self.state.into[v], self.state.sent
        return super().arc_list(v)

    def on_pass(self, event: ev.Pass) -> Said:
        if event.name == "increase":
            return "Increase flow", self.forward_pass("to a blocked node")
        blocked = [v for v in active_in_order(self.state) if v in self.state.blocked]
        verb = "have" if len(blocked) > 1 else "has"
        where = f"Of the blocked nodes, {self.all_of(blocked)} {verb} excess. " if blocked else ""
        return "Decrease flow", (
            f"{where}In reverse topological order, each blocked node will send its excess back."
        )

    def on_gather(self, event: Gather) -> Said:
        nodes = self.all_of(event.nodes)
        if self.by_student:  # A student need not keep the stacks in order.
            return "Working set", f"The working set S now holds {nodes}."
        first = event.nodes[0]
        stack, end = ("B", "highest") if first in self.state.blocked else ("U", "lowest")
        return "Working set", (
            f"The {end} level on stack {stack} was {fmt_long(self.state.level[first])}, so its "
            f"nodes came off the top. The working set S now holds {nodes}."
        )

    def on_balance(self, event: ev.Balance) -> Said:
        return self.returned(event, "is blocked", "flow", self.state.sent[event.arc])

    def on_block(self, event: Block) -> Said:
        v, state = event.node, self.state
        why = "each arc out of it is saturated or leads to a blocked node"
        return "Block", (
            f"{self.node(v)} still has excess {fmt_long(state.excess[v])}, but "
            f"{why if state.out[v] else 'no arc leaves it'}. "
            "So it is now blocked, and will send the excess back."
        )


class WaveBlockingExplanation(WaveExplanation):
    views = node_numbers = ()
