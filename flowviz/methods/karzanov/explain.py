"""The sentences of Karzanov's method."""

from collections.abc import Collection

from flowviz.core import events as ev
from flowviz.core.explanation import Said
from flowviz.core.network import Node
from flowviz.core.numbers import pretty as num
from flowviz.methods.sweeps.explain import SweepExplanation
from .data import Freeze


class KarzanovExplanation(SweepExplanation):
    has_stacks = True
    current_arc = "active arc"

    def node_sets(self) -> list[tuple[str, str, Collection[Node]]]:
        return [("frozen", "balanced", self.state.frozen)]

    def on_pass(self, event: ev.Pass) -> Said:
        if event.name == "pushing":
            return "Pushing", self.forward_pass("over a frozen arc")
        if self.by_student:  # who may follow another topological order
            return "Balancing", "No excess can move on, so what is left must go back."
        return "Balancing", (
            f"No excess can move on. {self.names(self.waiting()[-1:])} is the last node in "
            "topological order that holds some, so it is balanced."
        )

    def on_balance(self, event: ev.Balance) -> Said:
        v, u = event.arc.head, event.arc.tail
        held = self.state.in_stack[v][-1][1]
        why = f"{self.name(v)} cannot pass on its excess of {num(self.state.excess[v])}"
        return self.returned(
            event, held, f"{why}. Its newest arrival is {num(held)} from {self.name(u)}"
        )

    def on_freeze(self, event: Freeze) -> Said:
        v = self.name(event.node)
        tails = self.names(dict.fromkeys(arc.tail for arc in self.state.into[event.node]))
        return "Freeze", (
            f"{v} is balanced, and every path from it to {self.t} has a saturated arc. "
            f"What enters it from {tails} is frozen, so no excess can come to {v} again."
        )


class KarzanovBlockingExplanation(KarzanovExplanation):
    views = node_numbers = ()
    useful_arc = ""

    def opening(self) -> str:
        aside = " The faded arcs can carry nothing to the sink, and are set aside."
        return super().opening() + aside * (len(self.state.capacity) < len(self.state.net.arcs))
