"""The sentences that Karzanov's method and Tarjan's wave share."""

from collections.abc import Mapping, Sequence

from flowviz.core import events as ev
from flowviz.core.explanation import Said, at_one_node
from flowviz.core.network import Arc, Node
from flowviz.core.numbers import Number, least
from flowviz.core.numbers import pretty as num
from flowviz.methods.layered.explain import LayeredExplanation


class SweepExplanation(LayeredExplanation):
    step_unit = "node"
    goes_on = staticmethod(at_one_node)

    def scans_arcs(self) -> bool:
        return self.state.in_acyclic

    def arc_list(self, v: Node) -> tuple[str, Sequence[Arc], Mapping[Arc, Number]]:
        return "Room in Out({})", self.state.out[v], self.state.residual

    def waiting(self) -> list[Node]:
        """The active nodes in topological order."""
        return [v for v in self.state.order if self.state.excess[v] > 0]

    def forward_pass(self, barred: str) -> str:
        where = f"There is excess at {self.names(self.waiting())}. " * bool(self.waiting())
        return f"{where}In topological order, each node passes on all it can, but none {barred}."

    def on_select(self, event: ev.Select) -> Said:
        excess = num(self.state.excess[event.node])
        return "Select", f"{self.name(event.node)} has excess {excess}, and is selected."

    def on_push(self, event: ev.Push) -> Said:
        state, arc = self.state, event.arc
        if arc.tail == state.source:
            return self.first_push(event)
        v, w = self.name(arc.tail), self.name(arc.head)
        excess, room = state.excess[arc.tail], state.residual[arc]
        where = f"an arc to {w} with" if self.by_student else f"its {self.current_arc}, to {w}, has"
        full = ", which saturates the arc" if event.amount == room else ""
        return "Push", (
            f"{v} has excess {num(excess)} and {where} room {num(room)}, "
            f"so it pushes {least(excess, room)}{full}."
        )

    def returned(self, event: ev.Balance, held: Number, why: str) -> Said:
        amount = least(held, self.state.excess[event.arc.head])
        return "Balance", f"{why}, so {amount} goes back to {self.name(event.arc.tail)}."
