"""The sentences of Karzanov's method."""

from collections.abc import Collection

from flowviz.core import events as ev
from flowviz.core.explanation import Said
from flowviz.core.network import Node
from flowviz.methods.sweeps.explain import SweepExplanation
from .data import Freeze


class KarzanovExplanation(SweepExplanation):
    has_stacks = True
    current_arc = "active arc"

    def node_sets(self) -> list[tuple[str, str, Collection[Node]]]:
        return [("frozen", "frozen node", self.state.frozen)]

    def on_pass(self, event: ev.Pass) -> Said:
        if event.name == "pushing":
            return "Pushing", self.forward_pass("over a frozen arc")
        if self.by_student:  # who may follow another topological order
            return "Balancing", "No excess can move on, so what is left must go back."
        return "Balancing", (
            f"No excess can move on. {self.node(self.waiting()[-1])} is the last in topological "
            "order that holds some, so it will send its excess back."
        )

    def on_balance(self, event: ev.Balance) -> Said:
        held = self.state.in_stack[event.arc.head][-1][1]
        return self.returned(event, "could push no more", "newest arrival", held)

    def on_freeze(self, event: Freeze) -> Said:
        into = self.state.into[event.node]
        tails = self.all_of(dict.fromkeys(arc.tail for arc in into))
        arcs = f"arc from {tails} was" if len(into) == 1 else f"arcs from {tails} were"
        return "Freeze", (
            f"{self.node(event.node)} has no excess left, and every path from it to {self.t} has a "
            f"saturated arc. Its {arcs} frozen, so it will get no more."
        )


class KarzanovBlockingExplanation(KarzanovExplanation):
    views = node_numbers = ()
    useful_arc = ""

    def opening(self) -> str:
        aside = " The faded arcs can carry nothing to the sink, and are set aside."
        return super().opening() + aside * (len(self.state.capacity) < len(self.state.net.arcs))
