"""The invariant and the potential that Karzanov's method and Tarjan's wave share."""

from collections import defaultdict
from collections.abc import Iterator

from flowviz.core import events as ev
from flowviz.core.claims import Check, Fault, Potential, check
from flowviz.core.formatting import fmt
from flowviz.core.network import Arc
from flowviz.core.numbers import Number
from flowviz.core.proof import changed
from flowviz.methods.parts.layered import LayeredProof


class SweepProof(LayeredProof):
    @property
    def flooded(self) -> bool:
        """Are the first pushes, which saturate the source's arcs, over?"""
        state = self.state
        unsent = any(state.residual[arc] > 0 for arc in state.out[state.source])
        return bool(state.proof) or state.underway or not unsent

    def blocking_invariants(self) -> Iterator[Check]:
        if self.flooded:
            yield check("f is a blocking preflow", self.reaching_sink([self.state.source]))

    def wrong_sums(self) -> Iterator[Fault]:
        """The arcs whose flow differs from what the In-stack at their head holds for them."""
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

    def case(self, event: ev.Event, change: Number) -> str:
        """The proof counts operations, so the inner excess is mentioned only when it changes."""
        what = ""
        if change and isinstance(event, ev.Move):
            end = "sink" if event.along.head == self.state.sink else "source"
            what = "it came from the source" if change > 0 else f"it went to the {end}"
        return f"{changed('The inner excess', change, what)} {self.reason(event)}".strip()

    def reason(self, event: ev.Event) -> str:
        """How the proof counts the event."""
        if not isinstance(event, ev.Move):
            return ""
        if isinstance(event, ev.Balance):
            return "Flow went back on an arc, which this blocking flow will never push on again."
        if self.state.residual[event.arc]:
            v = self.name(event.arc.tail)
            return f"The push emptied node {v}, which happens at most once in each pass."
        return "The push saturated its arc, which happens at most once in a blocking flow."
