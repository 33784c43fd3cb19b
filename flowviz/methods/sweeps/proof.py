"""The invariant and the potential that Karzanov's method and Tarjan's wave share."""

from collections.abc import Iterator

from flowviz.core import events as ev
from flowviz.core.claims import Check, Potential, check
from flowviz.core.numbers import Number
from flowviz.core.proof import changed
from flowviz.methods.layered.proof import LayeredProof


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

    def inner_excess(self) -> Potential:
        state = self.state
        return Potential("excess in inner nodes", sum(state.excess[v] for v in state.active))

    def case(self, event: ev.Event, change: Number) -> str:
        return changed("The inner excess", change, self.reason(event))

    def reason(self, event: ev.Event) -> str:
        if not isinstance(event, ev.Move):
            return ""
        state, arc = self.state, event.along
        if arc.tail == state.source:
            return "only the first pushes add to it"
        if arc.head == state.sink:
            return "what reaches the sink stays there"
        if arc.head == state.source:
            return "what returns to the source stays there"
        if isinstance(event, ev.Balance):
            return "it moves back, on an arc whose flow never rises again"
        if state.residual[arc]:
            return "a nonsaturating push empties its node, at most once in each pass"
        return "it moves on, and an arc is saturated at most once"
