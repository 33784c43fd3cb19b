"""The order, rules, proof and sentences of excess scaling.

They also serve deficit scaling, for which an excess is the size of a deficit.
"""

from collections.abc import Iterator
from fractions import Fraction

from flowviz.core.proof import in_method
from flowviz.core.transform import finest_unit
from .common import (
    Arc, Check, Count, Fault, Illegal, Node, Number, Potential, Said, Structure, check, ev, fmt,
    fmt_long, fmt_min, sentence_of, tidy,
)  # fmt: skip
from .push_relabel.data import LabelData, LabelState
from .push_relabel.explain import LabelExplanation
from .push_relabel.order import Order
from .push_relabel.proof import LabelProof
from .push_relabel.rules import LabelRules
from .scale import Scale, ScaleData, delta_change, half, require_halving


def _above(minimum: bool, limit: str) -> str:
    """Write "above Δ", or for a deficit, which is negative, "below −Δ"."""
    return f"below −{limit}" if minimum else f"above {limit}"


def first_delta(state: LabelState) -> Number:
    """Return the least power of two, in the network's finest unit, that no excess exceeds."""
    delta = finest_unit(state.net, state.flow.values())
    largest = max(state.excess[v] for v in state.working)
    while delta < largest:
        delta *= 2
    return tidy(delta)


class ScalingData(LabelData, ScaleData):
    """The data of push-relabel, with Δ."""


class ScalingOrder(Order):
    discharges = False

    def large(self) -> list[Node]:
        return [v for v in self.state.working if 2 * self.state.excess[v] > self.state.delta]

    def due(self) -> list[Node]:
        state = self.state
        ready = [v for v in self.large() if v in state.queue and state.delta]
        lowest = min((state.label[v] for v in ready), default=0)
        return [v for v in ready if state.label[v] == lowest]

    def out_of_turn(self, v: Node) -> Illegal:
        size = fmt(half(-self.state.delta if self.minimum else self.state.delta))
        large = f"{_above(self.minimum, 'Δ/2')} = {size}"
        if v not in self.large() or not self.due():
            text = f"{self.name(v)} has {self.holding(v)}, and only a node {large} is chosen."
            return Illegal("large excess", text, v)
        first = self.due()[0]
        text = f"{self.d(v)}, but among the nodes with {self.excess_word} {large}, {self.d(first)}."
        return Illegal("lowest label", f"{text} The lowest goes first.", v, first)

    def why_chosen(self, v: Node) -> str:
        large = _above(self.minimum, "Δ/2")
        return f"has the lowest label of the nodes with {self.excess_word} {large}"

    def bound(self, n: int) -> tuple[int, str]:
        return 8 * n * n * self.most_phases(), "8n²(1 + ⌈log₂ U⌉)"

    def counts(self, n: int) -> list[Count]:
        return [Count("phases", self.state.phase, self.most_phases(), "1 + ⌈log₂ U⌉")]

    def most_phases(self) -> int:
        """Return 1 + ⌈log₂ U⌉. U is the most that the start can send a node, in the finest unit."""
        setup, flow = self.state.setup, self.state.first_flow
        if not in_method(self.state):
            setup, flow = self.state.given, [0] * len(self.state.given.net.arcs)
        sent: dict[Node, Number] = {}
        for arc in setup.scan[setup.start]:
            f = flow[arc.index]
            room = setup.stand_ins.get(arc, arc.capacity) - f if arc.forward else f - arc.lower
            if arc.head != setup.goal:
                sent[arc.head] = sent.get(arc.head, 0) + room
        units = int(Fraction(max([0, *sent.values()])) / finest_unit(setup.net, flow))
        return 1 + max(units - 1, 0).bit_length()

    def structures(self, current: Node) -> list[Structure]:
        state, large = self.state, set(self.large())
        if not state.delta:
            return super().structures(current)
        heading = "Below −Δ/2" if self.minimum else "Above Δ/2"
        return [
            Structure("Δ", value=state.delta),
            Structure(heading, [v for v in state.queue if v in large]),
            Structure("Other active", [v for v in state.queue if v not in large]),
        ]


class ScalingRules(LabelRules):
    @property
    def within_delta(self) -> str:
        return f"no {self.excess_word} {_above(self.minimum, 'Δ')}"

    def limits(self, arc: Arc) -> tuple[Number, ...]:
        """Return what limits a move: the excess, the room, and what fits under Δ at the head."""
        state = self.state
        fits = () if arc.head in state.setup.terminals else (state.delta - state.excess[arc.head],)
        return state.excess[arc.tail], state.residual[arc], *fits

    def fullest(self, arc: Arc) -> ev.Move:
        return self.Send(arc, min(self.limits(arc)))

    def require_amount(self, event: ev.Move) -> None:
        w, limits = event.arc.head, self.limits(event.arc)
        if min(limits) == min(limits[:2]):
            super().require_amount(event)
        elif event.amount != min(limits):
            rule = self.within_delta if event.amount > min(limits) else "as much as possible"
            why = f"{self.name(w)} has {self.holding(w)} and may hold Δ = {fmt(self.state.delta)}"
            text = f"{why}, so this {event.kind} moves {fmt_min(*limits)}."
            raise Illegal(rule, text, w, event.arc)

    def on_scale(self, event: Scale) -> None:
        state = self.state
        self.require_opened()
        require_halving(state, event)
        for v in state.working:
            if state.excess[v] > event.delta:
                text = f"{self.name(v)} has {self.holding(v)}, above Δ = {fmt(event.delta)}."
                raise Illegal(self.within_delta, text, v)

    def next_scale(self) -> Scale | None:
        state = self.state
        if self.opening or not state.queue or (state.delta and ScalingOrder(state).large()):
            return None
        return Scale(half(state.delta) if state.delta else first_delta(state))

    def automatic(self) -> ev.Event | None:
        return self.next_scale() or super().automatic()

    def skipped(self, v: Node) -> ev.Event | None:
        return self.next_scale() or super().skipped(v)

    def candidates(self) -> Iterator[ev.Event]:
        scale = self.next_scale()
        return iter([scale]) if scale else super().candidates()


class ScalingProof(LabelProof):
    term = "e(v)·d(v)"

    @property
    def too_large(self) -> str:
        return f"{self.excess_word} is {_above(self.minimum, 'Δ')}"

    def invariants(self) -> Iterator[Check]:
        yield from super().invariants()
        yield check(f"no inner node's {self.too_large}", self.above_delta())

    def above_delta(self) -> Iterator[Fault]:
        state = self.state
        for v in state.working:
            if 0 < state.delta < state.excess[v]:
                text = f"{self.name(v)} holds {fmt(state.excess[v])}"
                yield f"{text}, above Δ = {fmt(state.delta)}.", (v,), ()

    def potentials(self) -> tuple[Potential, Potential]:
        state = self.state
        weight = sum(state.excess[v] * state.label[v] for v in state.working)
        phi = Fraction(weight) / Fraction(state.delta) if state.delta else 0
        return Potential(f"Φ = Σ {self.term}/Δ", phi), Potential("Δ", state.delta)

    def reason(self, event: ev.Event, change: Number) -> tuple[str, str]:
        state = self.state
        if isinstance(event, Scale):
            what = "Δ got its first value" if state.phase == 1 else "halving Δ doubled every term"
            return what, f"No {self.too_large}, so Φ stays below 2n²."
        if not state.delta:
            return "", ""
        if isinstance(event, ev.Relabel | ev.SetLabels):
            allowed = f"No {self.too_large}, so a label that rises by k adds at most k."
            return self.labels_raised(event, change), allowed
        if not isinstance(event, ev.Move):
            return "", ""
        where = "moved one label down"
        if event.arc.head == state.start:
            where = f"went back to the {'sink' if self.minimum else 'source'}"
        amount = fmt_long(-event.amount if self.minimum else event.amount)
        what, move = f"{self.excess_word} {amount} {where}", f"{self.full} {self.move}"
        if not state.residual[event.along]:
            return what, f"A {move} can only lower Φ."
        if 2 * change > -1:
            return what, f"The proof does not cover this {self.move}, which moved less than Δ/2."
        return what, f"A non{move} moves at least Δ/2, so it must take off at least 1/2."


class ScalingExplanation(LabelExplanation):
    all_stalled = "Every node with excess above Δ/2"

    def inner_move(self, move: ev.Move) -> str:
        state, arc = self.state, move.arc
        if move.amount == min(state.excess[arc.tail], state.residual[arc]):
            return super().inner_move(move)
        fits = f"{fmt_long(state.delta)} − {fmt_long(state.excess[arc.head])}"
        why = "no deficit may pass −Δ" if self.minimum else "no excess may pass Δ"
        return (
            f"{self.node(arc.tail)} {move.kind}ed only {fits} = {fmt_long(move.amount)} on "
            f"{self.used_arc(arc)}, as {why}. "
            f"{sentence_of(self.arrival(move), self.flow_change(move))}"
        )

    def scaled_quantity(self) -> str:
        """Return the name of what Δ bounds."""
        return "excess"

    def on_scale(self, event: Scale) -> Said:
        state, what, large = self.state, self.scaled_quantity(), _above(self.minimum, "Δ/2")
        sign, noun = (-1, "a deficit") if self.minimum else (1, "excess")
        largest = max((state.excess[v] for v in state.working), default=0)
        why = f"The largest {what} is {fmt_long(sign * largest)}"
        if state.delta:
            why = f"No {what} was {large}"
        return "Scale", (
            f"{why}, so {delta_change(state, event)}. Of the nodes with {noun} {large} = "
            f"{fmt_long(sign * half(event.delta))}, the one with the lowest label will go first."
        )
