"""The sentences of Dinic's scheme, and the levels and layered networks that it shows."""

from collections.abc import Mapping
from typing import ClassVar

from flowviz.core import events as ev
from flowviz.core.explanation import Explanation, NodeNumber, Said, Structure
from flowviz.core.formatting import count, fmt_long
from flowviz.core.network import Arc, Node
from flowviz.core.numbers import Number
from flowviz.core.phrases import rose_or_fell
from .data import Add, Layer, LayeredState, Levels

LEVEL = NodeNumber("level", "ℓ=", 1)
_STAGES = {
    "residual": "residual network",
    "levels": "levels",
    "layered": "blocking flow",
    "added": "flow after the addition",
}


class LayeredExplanation(Explanation):
    state: LayeredState
    views: ClassVar[tuple[str, ...]] = ("phase", "layered")
    node_numbers: ClassVar[tuple[NodeNumber, ...]] = (LEVEL,)
    useful_arc = "one level up"

    @property
    def levels(self) -> Mapping[Node, int]:
        """The levels, for as long as their phase lasts."""
        return {} if self.state.stage in ("added", "finished") else self.state.level

    def structures(self, current: Node) -> list[Structure]:
        state = self.state
        left = [v for v in state.order if v not in state.removed]
        return [Structure("Topological order", left)] if state.in_acyclic else []

    def numbers(self, v: Node) -> Mapping[str, Number]:
        return {"level": self.levels[v]} if v in self.levels else {}

    def value_before(self, event: ev.Event) -> Number | None:
        state = self.state
        if not isinstance(event, Add):
            return None
        return state.value - sum(state.sent[arc] for arc in state.into[state.sink])

    def is_useful(self, arc: Arc) -> bool:
        level = self.levels
        return arc.tail in level and level.get(arc.head) == level[arc.tail] + 1

    def phase_view(self) -> str:
        if self.state.stage in ("residual", "levels"):
            return "residual"
        return "layered" if self.state.in_acyclic else "network"

    def status(self) -> list[str]:
        state, parts = self.state, super().status()
        if state.stage in _STAGES:
            parts.append(_STAGES[state.stage])
        elif state.iteration:
            parts.append(f"{state.stage}, iteration {state.iteration}")
        if state.sink in state.level:
            parts.append(f"sink at level {state.level[state.sink]}")
        return parts

    # The sentences. A layered network is drawn with the flow of its own phase.

    def flow_change(self, move: ev.Move, *, named: bool = False) -> str:
        state, arc = self.state, move.arc
        if arc not in state.capacity or (state.phase <= 1 and not any(state.first_flow)):
            return super().flow_change(move, named=named)
        if not arc.forward:
            verb = "rose" if move.along.forward else "fell"
            given = self.route([arc.reverse])
            return f"the flow on the given arc {given} {verb} by {fmt_long(move.amount)}"
        by = move.amount if move.along.forward else -move.amount
        return (
            f"this phase's flow{f' on {self.arc(arc)}' * named} {rose_or_fell(state.sent[arc], by)}"
        )

    def room_terms(self, arc: Arc) -> tuple[Number, Number]:
        state = self.state
        return (
            (state.capacity[arc], state.sent[arc])
            if arc in state.capacity
            else super().room_terms(arc)
        )

    def on_phase(self, event: ev.Phase) -> Said:
        return f"Phase {self.state.phase + 1}", (
            f"The flow has value {fmt_long(self.state.value)}. Its residual network has an arc "
            "wherever flow can be added, and a reverse arc wherever flow can be taken back."
        )

    def on_levels(self, event: Levels) -> Said:
        search = f"A breadth-first search from {self.s} in the residual network"
        for level, layer in enumerate(event.layers):
            if self.state.sink in layer:
                return (
                    "Levels",
                    f"{search} gave the levels ℓ. The sink is at level {fmt_long(level)}.",
                )
        reached = self.all_of(v for layer in event.layers for v in layer)
        return "Levels", f"{search} reached only {reached}. No augmenting path is left."

    def on_layer(self, event: Layer) -> Said:
        backward = sum(not arc.forward for arc in event.arcs)
        against = f", {fmt_long(backward)} of them against the flow" * bool(backward)
        return "Layered network", (
            f"The residual arcs that go one level up and lead on to {self.t} make the layered "
            f"network: {count(len(event.arcs), 'arc')}{against}. We seek a blocking flow in it."
        )

    def on_add(self, event: Add) -> Said:
        state = self.state
        gain = sum(state.sent[arc] for arc in state.into[state.sink])
        return "Add", (
            f"The blocking flow was added to the flow. Over this phase the value "
            f"{rose_or_fell(state.value - gain, gain)}. Every augmenting path is now longer than "
            f"{count(state.level[state.sink], 'arc')}."
        )

    def deleted(self, v: Node) -> str:
        """What follows when no more flow can pass through v."""
        last = v in (self.state.source, self.state.sink)
        return "the flow is blocking" if last else "it was deleted from the layered network"
