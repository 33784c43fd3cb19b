"""The sentences that Karzanov's method and Tarjan's wave share."""

from collections.abc import Mapping, Sequence

from flowviz.core import events as ev
from flowviz.core.explanation import Said, at_one_node
from flowviz.core.formatting import fmt_long
from flowviz.core.network import Arc, Node
from flowviz.core.numbers import Number
from flowviz.methods.parts.layered import LayeredExplanation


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
        where = f"There is excess at {self.all_of(self.waiting())}. " * bool(self.waiting())
        return f"{where}In topological order, each node will pass on all it can, but none {barred}."

    def on_select(self, event: ev.Select) -> Said:
        excess = fmt_long(self.state.excess[event.node])
        return "Select", f"{self.node(event.node)} has excess {excess}, and was selected."

    def on_push(self, event: ev.Push) -> Said:
        arc, room = event.arc, self.state.residual[event.arc]
        if arc.tail == self.state.source:
            return self.first_push(event)
        which = "an arc" if self.by_student else f"its {self.current_arc}"
        full = ", and saturated it" * (event.amount == room)
        return "Push", (
            f"{self.node(arc.tail)} pushed {self.amount(event, 'room', room)} on {which} "
            f"{self.to_head(arc)}{full}. {self.departure(event)}"
        )

    def returned(self, event: ev.Balance, why: str, limit: str, most: Number) -> Said:
        return "Balance", (
            f"{self.node(event.arc.head)} {why}, so it returned {self.amount(event, limit, most)} "
            f"to {self.name(event.arc.tail)}. {self.departure(event)}"
        )
