"""The data, rules, proof and sentences of Malhotra, Kumar and Maheshwari's blocking flow."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from .common import (
    INF, Arc, Check, Count, Display, Illegal, Node, NodeNumber, Number, Rules, Said, ev, fmt,
    fmt_long, fmt_min, sentence_of,
)  # fmt: skip
from .layered import (
    LEVEL, DeletionProof, LayeredData, LayeredExplanation, LayeredState, Remove, require_blocking,
    require_in_network,
)  # fmt: skip
from .phase_rules import PhaseRules


class MpmState(LayeredState):
    def throughput(self, v: Node) -> Number:
        """Return the lesser of the room into v and the room out of v, without the deleted nodes."""
        acyclic, residual, removed = self.acyclic, self.residual, self.removed
        room_in = sum([residual[a] for a in acyclic.into.get(v, ()) if a.tail not in removed])
        room_out = sum([residual[a] for a in acyclic.out.get(v, ()) if a.head not in removed])
        return min(INF if v == self.source else room_in, INF if v == self.sink else room_out)

    def live_throughputs(self) -> dict[Node, Number]:
        """Return the throughputs as they will be once every node of throughput 0 is deleted."""
        room_in: dict[Node, Number] = {self.source: INF}
        room_out: dict[Node, Number] = {self.sink: INF}
        for arc in self.live_arcs:
            room_in[arc.head] = room_in.get(arc.head, 0) + self.residual[arc]
            room_out[arc.tail] = room_out.get(arc.tail, 0) + self.residual[arc]
        return {v: min(room, room_out[v]) for v, room in room_in.items() if v in room_out}


class MpmData(LayeredData):
    view = MpmState


@dataclass(frozen=True)
class Round:
    """The work for one reference node: what each node has yet to send on, or to draw in."""

    arcs: tuple[Arc, ...]
    reference: Node
    to_send: Mapping[Node, Number]
    to_draw: Mapping[Node, Number]

    def due(self, arc: Arc) -> Number:
        if arc not in self.arcs:
            return 0
        return self.to_send.get(arc.tail) or self.to_draw.get(arc.head, 0)

    def after(self, arc: Arc, amount: Number) -> Round:
        send, draw = dict(self.to_send), dict(self.to_draw)
        table, step = (send, arc) if send.get(arc.tail) else (draw, arc.reverse)
        table[step.tail] -= amount
        table[step.head] = table.get(step.head, 0) + amount
        return Round(self.arcs, self.reference, send, draw)


class MpmRules(Rules):
    state: MpmState
    operations = "push, through one reference node at a time"
    # Until a Select names the reference node, every one that fits the pushes so far is kept.
    rounds: tuple[Round, ...] = ()

    def possible(self) -> tuple[Round, ...]:
        if self.rounds:
            return self.rounds
        arcs, throughput = self.state.live_arcs, self.state.live_throughputs()
        g = min(throughput.values(), default=0)
        return tuple(Round(arcs, r, {r: g}, {r: g}) for r in throughput if throughput[r] == g)

    def fitting(self, event: ev.Push) -> list[Round]:
        room = self.state.residual[event.arc]
        return [r for r in self.possible() if min(r.due(event.arc), room) == event.amount]

    def owing(self, round_: Round) -> list[Node]:
        state = self.state
        senders = [v for v, amount in round_.to_send.items() if amount and v != state.sink]
        return senders + [v for v, amount in round_.to_draw.items() if amount and v != state.source]

    def note(self, event: ev.Event) -> None:
        if isinstance(event, ev.Select):
            self.rounds = tuple(r for r in self.possible() if r.reference == event.node)
        elif isinstance(event, ev.Push):
            after = [r.after(event.arc, event.amount) for r in self.fitting(event)]
            self.rounds = tuple(r for r in after if self.owing(r))

    def implied(self, event: ev.Event | None) -> Iterator[ev.Event]:
        if isinstance(event, ev.Push) and not self.rounds and (fitting := self.fitting(event)):
            yield ev.Select(fitting[0].reference)
            self.rounds = tuple(fitting)

    def require_round_over(self) -> None:
        if self.rounds:
            nodes = self.owing(self.rounds[0])
            text = (
                f"The flow through {self.name(self.rounds[0].reference)} does not yet run from "
                f"the source to the sink: it stops at {self.names(nodes)}."
            )
            raise Illegal("finish the round", text, *nodes)

    def not_least(self, *marks: Node | Arc) -> Illegal:
        throughput = self.state.live_throughputs()
        if not throughput:
            return Illegal("least throughput", "The flow is blocking already.", *marks)
        r = min(throughput, key=throughput.__getitem__)
        text = f"{self.name(r)} has {fmt(throughput[r])}"
        text = f"A round starts at a node of least throughput: {text}."
        return Illegal("least throughput", text, r, *marks)

    def on_select(self, event: ev.Select) -> None:
        self.require_round_over()
        if all(r.reference != event.node for r in self.possible()):
            raise self.not_least(event.node)

    def on_push(self, event: ev.Push) -> None:
        arc = event.arc
        require_in_network(self, arc)
        self.require_room(arc, event.amount)
        if self.fitting(event):
            return
        if due := next((r.due(arc) for r in self.possible() if r.due(arc)), 0):
            room = self.state.residual[arc]
            text = (
                f"{fmt(due)} is still to pass here and {self.arc(arc)} has room for "
                f"{fmt(room)}, so this push moves {fmt_min(due, room)}."
            )
            raise Illegal("as much as possible", text, arc)
        if all(arc not in r.arcs for r in self.possible()):
            raise Illegal("dead end", f"{self.arc(arc)} is on no path with room.", arc)
        self.require_round_over()
        raise self.not_least(arc)

    def on_remove(self, event: Remove) -> None:
        self.require_round_over()
        if left := self.state.live_throughputs().get(event.node):
            text = f"{self.name(event.node)} still has a throughput of {fmt(left)}."
            raise Illegal("dead end", text, event.node)

    def check_end(self) -> None:
        self.require_round_over()
        require_blocking(self, self.state)

    def candidates(self) -> Iterator[ev.Event]:
        room = self.state.residual
        pushes = [ev.Push(a, min(r.due(a), room[a])) for r in self.possible() for a in r.arcs]
        return iter(dict.fromkeys(push for push in pushes if push.amount))


class MpmPhaseRules(PhaseRules):
    blocking = MpmRules


class MpmProof(DeletionProof):
    left = "nodes"

    def is_flow(self) -> bool:
        return self.state.selected is None

    def excesses(self) -> Iterator[Check]:
        """Yield no claim within a round, which draws flow from a node before it has arrived."""
        if self.is_flow():
            yield from super().excesses()

    def number_left(self) -> int:
        return len(self.state.acyclic.order) - len(self.state.removed)

    def blocking_counts(self, done: Mapping[str, int], n: int, m: int) -> list[Count]:
        return [
            Count("reference nodes", done["select"], n - 1, "n − 1"),
            Count("saturating pushes", done["saturating"], m, "m"),
            Count("nonsaturating pushes", done["nonsaturating"], (n - 1) ** 2, "(n − 1)²"),
        ]


class MpmExplanation(LayeredExplanation):
    state: MpmState
    node_numbers = (LEVEL, NodeNumber("throughput", "thr "))
    step_unit = "reference node"

    @cached_property
    def throughputs(self) -> Mapping[Node, Number]:
        """The throughputs to show. A student's run omits the nodes on no path with room."""
        state = self.state
        if not state.in_acyclic:
            return {}
        if self.by_student:
            return state.live_throughputs()
        return {v: state.throughput(v) for v in state.acyclic.order if v not in state.removed}

    def display(self, event: ev.Event | None, current: Node) -> Display:
        shown = super().display(event, current)
        shown.numbers["throughput"] = self.throughputs
        return shown

    def on_select(self, event: ev.Select) -> Said:
        state, v = self.state, event.node
        g = fmt_long(self.throughputs[v])
        others = "Every other node on a path with room" if self.by_student else "Every other node"
        through = "" if v in (state.source, state.sink) else f" through {self.name(v)}"
        return "Reference", (
            f"{self.node(v)} has the least throughput, {g}. {others} can pass at least as much, "
            f"so {g} can go from {self.s}{through} to {self.t} without getting stuck."
        )

    def on_push(self, event: ev.Push) -> Said:
        state, arc, amount = self.state, event.arc, fmt_long(event.amount)
        v, w = arc.tail, arc.head
        if state.level.get(v, 0) >= state.level.get(state.selected, 0):
            what = f"{self.node(v)} passed {amount} on to {self.name(w)}, towards the sink"
            why = "all that it had left to send"
        else:
            what = f"{self.node(w)} drew {amount} from {self.name(v)}, on the source's side"
            why = "all that it still needed"
        if event.amount == state.residual[arc]:
            what += ": all that the arc could take"
        elif not self.by_student:  # A student's pushes may fit several reference nodes.
            what += f": {why}"
        return "Push", f"{what}. {sentence_of(self.flow_change(event))}"

    def on_remove(self, event: Remove) -> Said:
        why = "lies on no path with room" if self.by_student else "had no throughput left"
        return "Delete", f"{self.node(event.node)} {why}, so {self.deleted(event.node)}."
