"""The data, rules, proof and sentences of Shiloach and Vishkin's pulses."""

from collections.abc import Iterator, Mapping
from dataclasses import field

from flowviz.core.proof import work
from .common import (
    BALANCES, BLOCKS, PUSHES, Arc, Check, Count, Event, Illegal, Node, Number, Potential, Said,
    State, Subjects, changed, check, ev, event_class, fmt, fmt_min, value_of,
)  # fmt: skip
from .karzanov import Stack, after_return
from .layered import (
    LEVEL, LayeredData, LayeredExplanation, LayeredState, require_in_network, usable_arcs,
)  # fmt: skip
from .parallel import INBOX, Deliver, PulseData, PulseExplanation, PulseRules, PulseState
from .phase_rules import PhaseRules
from .sweeps import SweepProof


@event_class
class BlockAll(Event):
    """These nodes have returned flow for the first time, and will be sent no more."""

    kind, glyph = "block_all", "square"
    nodes: tuple[Node, ...]

    @property
    def work(self) -> int:
        return len(self.nodes)

    def subjects(self, before: State) -> Subjects:
        return self.nodes, ()


class StackPulseState(PulseState, LayeredState):
    phase_pulses: int = value_of("phase_pulses")
    """The number of pulses begun in this layered network."""

    @property
    def to_block(self) -> tuple[Node, ...]:
        """The nodes that have returned flow in the latest pulse, and are not yet blocked."""
        returned = [move.arc.head for move in self.pulse_moves if isinstance(move, ev.Balance)]
        return tuple(v for v in dict.fromkeys(returned) if v not in self.blocked)


class StackPulseData(PulseData, LayeredData):
    view = StackPulseState
    saturates_start = True

    in_stack: dict[Node, Stack] = field(default_factory=dict)
    blocked: dict[Node, None] = field(default_factory=dict)
    phase_pulses: int = 0

    def forget(self) -> None:
        super().forget()
        self.in_stack.clear()
        self.blocked.clear()
        self.phase_pulses, self.busy, self.pulse_moves = 0, (), ()

    def on_moves(self, event: ev.Moves) -> None:
        super().on_moves(event)
        self.phase_pulses += 1

    def on_balance(self, event: ev.Balance) -> None:
        super().on_balance(event)
        v = event.arc.head
        self.in_stack[v] = after_return(self.in_stack.get(v, ()), event.amount)

    def on_block_all(self, event: BlockAll) -> None:
        self.blocked.update(dict.fromkeys(event.nodes))
        self.counts["block"] += len(event.nodes)

    def on_deliver(self, event: Deliver) -> None:
        super().on_deliver(event)
        for move in self.pulse_moves:
            if isinstance(move, ev.Push):
                v = move.arc.head
                self.in_stack[v] = (*self.in_stack.get(v, ()), (move.arc, move.amount))


class StackPulseRules(PulseRules):
    state: StackPulseState
    operations = "pulses: one Moves([…]) for all that is sent or returned, and then Deliver()"
    usable_word = "open"

    @property
    def opening(self) -> list[Arc]:
        state = self.state
        return [] if state.phase_pulses else list(state.out[state.source])

    def usable(self, v: Node) -> list[Arc]:
        return usable_arcs(self.state, v)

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
            text = (
                "The first pulse of a phase saturates the source's arcs in the layered network, "
                f"and does nothing else. They lead to {self.names(arc.head for arc in arcs)}."
            )
            raise Illegal("initial pushes", text, *arcs)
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
                text = (
                    f"{entry}, and {self.name(v)} has {fmt(left[v])} left after its pushes. So "
                    f"{fmt_min(held, left[v])} goes back, not {fmt(move.amount)}."
                )
                raise Illegal("amount returned", text, v, move.arc)
            stacks[v] = after_return(stacks[v], move.amount)
            left[v] -= move.amount
        for v in filter(left.get, left):
            text = (
                f"{self.name(v)} would keep {fmt(left[v])} of its excess. What a node cannot "
                "push on, it returns in the same pulse."
            )
            raise Illegal("return the rest", text, v)

    def on_block_all(self, event: BlockAll) -> None:
        self.require_in_pulse("the blocking")
        due = self.state.to_block
        if not due or len(event.nodes) != len(due) or set(event.nodes) != set(due):
            text = (
                "A pulse blocks exactly the nodes that have returned flow for the first time: "
                f"{self.names(due) or 'here there are none'}."
            )
            raise Illegal("block after returning", text, *event.nodes)

    def check_end(self) -> None:
        self.require_opened()
        self.require_between_pulses()
        self.require_no_excess()

    def implied(self, event: ev.Event | None) -> Iterator[ev.Event]:
        if isinstance(event, Deliver) and self.state.to_block:
            yield BlockAll(self.state.to_block)

    def candidates(self) -> Iterator[ev.Event]:
        """Yield the next step. A pulse is offered in two of the many orders of nodes and arcs."""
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
        """Yield v's moves in a pulse. It fills its arcs in order, or in reverse if `way` is −1."""
        pushes = list(self.filling(v, self.usable(v)[::way]))
        yield from pushes
        left = self.state.excess[v] - sum(push.amount for push in pushes)
        for arc, held in reversed(self.state.in_stack[v]):
            if amount := min(held, left):
                yield ev.Balance(arc, amount)
                left -= amount


class StackPulsePhaseRules(PhaseRules):
    blocking = StackPulseRules


class StackPulseProof(SweepProof):
    state: StackPulseState
    totals = *PUSHES, BALANCES, BLOCKS

    def blocking_invariants(self) -> Iterator[Check]:
        state = self.state
        yield from super().blocking_invariants()
        yield check("a blocked node has no open path to t", self.reaching_sink(state.blocked))
        if not state.in_pulse:  # A pulse's arrivals join the stacks only at its end.
            yield check("each In-stack adds up to its arcs' flow", self.wrong_sums())

    def potentials(self) -> tuple[Potential, Potential]:
        state = self.state
        name, excess = self.inner_excess()
        excess += sum(state.inbox.values())
        return Potential(name, excess), Potential("busy nodes", len(state.busy))

    def case(self, event: ev.Event, change: Number) -> str:
        if isinstance(event, ev.Moves) and change:
            what = "it came from the source" if change > 0 else "it reached a terminal"
            return changed("The inner excess", change, what)
        if isinstance(event, BlockAll):
            return "No node is blocked twice in a phase, and none gets another push."
        if isinstance(event, Deliver):
            pulse, most = self.state.phase_pulses, 2 * self.state.n
            return f"That was pulse {pulse} of this phase, of at most 2n = {most}."
        return ""

    def blocking_counts(self, done: Mapping[str, int], n: int, m: int) -> list[Count]:
        return [
            Count("pulses (depth)", done["pulse"], 2 * n, "2n"),
            Count("operations (work)", work(self.state)),
            Count("nodes blocked", done["block"], n - 2, "n − 2"),
            Count("saturating pushes", done["saturating"], m, "m"),
            Count("nonsaturating pushes", done["nonsaturating"], 2 * n * n, "2n²"),
        ]


class StackPulseExplanation(PulseExplanation, LayeredExplanation):
    state: StackPulseState
    node_numbers = LEVEL, INBOX
    has_stacks = True
    closed_style = "blocked", "blocked node"

    def on_moves(self, event: ev.Moves) -> Said:
        state = self.state
        heading = f"Pulse {state.counts['pulse'] + 1:,}"
        pushes = [move for move in event.moves if not isinstance(move, ev.Balance)]
        returns = [move for move in event.moves if isinstance(move, ev.Balance)]
        if not state.phase_pulses:
            text = f"The source saturated its arcs: {self.transfers(pushes, 4)}."
            if any(push.arc in state.stand_ins for push in pushes):
                return heading, f"{text} A number larger than any finite cut stood in for ∞."
            return heading, text + self.outcome(event)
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
