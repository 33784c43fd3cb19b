"""The rules that excess scaling adds to push-relabel."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from flowviz.core import events as ev
from flowviz.core.network import Arc, Node
from flowviz.core.numbers import Number, pretty, tidy
from flowviz.core.rules import Illegal, least
from flowviz.core.transform import finest_unit

from .labels import LabelRules


class ScalingRules(LabelRules):
    def large(self) -> list[Node]:
        state = self.state
        return [v for v in state.active if 2 * state.excess[v] > state.delta]

    def due(self) -> list[Node]:
        state = self.state
        ready = [v for v in self.large() if v in state.queue and state.delta]
        lowest = min((state.label[v] for v in ready), default=0)
        return [v for v in ready if state.label[v] == lowest]

    def out_of_turn(self, v: Node) -> Illegal:
        half = f"Δ/2 = {pretty(tidy(Fraction(self.state.delta) / 2))}"
        if v not in self.large() or not self.due():
            text = f"{self.name(v)} has {self.holding(v)}, and only a node above {half} is chosen."
            return Illegal("large excess", text, v)
        first = self.due()[0]
        text = f"{self.d(v)}, but among the nodes with excess above {half}, {self.d(first)}."
        return Illegal("lowest label", f"{text} The lowest goes first.", v, first)

    def limits(self, arc: Arc) -> tuple[Number, ...]:
        state = self.state
        fits = () if arc.head in (state.source, state.sink) else (state.excess[arc.head],)
        return state.excess[arc.tail], state.residual[arc], *(state.delta - e for e in fits)

    def fullest(self, arc: Arc) -> ev.Move:
        return ev.Push(arc, min(self.limits(arc)))

    def require_amount(self, event: ev.Move) -> None:
        arc, limits = event.arc, self.limits(event.arc)
        if min(limits) == min(limits[:2]):
            super().require_amount(event)
        elif event.amount != min(limits):
            raise Illegal(
                "no excess above Δ" if event.amount > min(limits) else "as much as possible",
                f"{self.name(arc.head)} has {self.holding(arc.head)} and may hold Δ = "
                f"{pretty(self.state.delta)}, so this push moves {least(*limits)}.",
                arc.head,
                arc,
            )

    def on_scale(self, event: ev.Scale) -> None:
        state = self.state
        self.require_opened()
        if state.delta and 2 * event.delta != state.delta:
            text = f"Δ is halved: {pretty(state.delta)} cannot become {pretty(event.delta)}."
            raise Illegal("halving Δ", text)
        for v in state.active:
            if state.excess[v] > event.delta:
                text = f"{self.name(v)} has {self.holding(v)}, above Δ = {pretty(event.delta)}."
                raise Illegal("no excess above Δ", text, v)

    def next_scale(self) -> ev.Scale | None:
        state = self.state
        if self.opening or not state.queue or (state.delta and self.large()):
            return None
        if state.delta:
            return ev.Scale(tidy(Fraction(state.delta) / 2))
        delta = finest_unit(state.net, state.flow.values())
        while any(state.excess[v] > delta for v in state.active):
            delta *= 2
        return ev.Scale(tidy(delta))

    def skipped(self, v: Node) -> ev.Event | None:
        return self.next_scale() or super().skipped(v)

    def candidates(self) -> Iterator[ev.Event]:
        if scale := self.next_scale():
            yield scale
        else:
            yield from super().candidates()
