"""The sentences of Malhotra, Kumar and Maheshwari's blocking flow."""

from collections.abc import Collection, Mapping
from functools import cached_property

from flowviz.core import events as ev
from flowviz.core.explanation import NodeNumber, Said
from flowviz.core.network import Node
from flowviz.core.numbers import Number
from flowviz.core.numbers import pretty as num
from flowviz.methods.layered.data import Remove
from flowviz.methods.layered.explain import LEVEL, LayeredExplanation
from .data import MpmState


class MpmExplanation(LayeredExplanation):
    state: MpmState
    node_numbers = (LEVEL, NodeNumber("throughput", "thr "))
    step_unit = "reference node"

    @cached_property
    def throughputs(self) -> Mapping[Node, Number]:
        """A student need not delete a node that lies on no path with room. It is left out."""
        state = self.state
        if not state.in_acyclic:
            return {}
        if self.by_student:
            return state.live_throughputs()
        return {v: state.throughput(v) for v in state.acyclic.order if v not in state.removed}

    def numbers(self, v: Node) -> Mapping[str, Number]:
        shown = {"throughput": self.throughputs[v]} if v in self.throughputs else {}
        return {**super().numbers(v), **shown}

    def node_sets(self) -> list[tuple[str, str, Collection[Node]]]:
        return [("faded", "deleted", self.state.removed)]

    def on_select(self, event: ev.Select) -> Said:
        v, g = self.name(event.node), num(self.throughputs[event.node])
        others = "Every other node" + " on a path with room" * self.by_student
        return "Reference", (
            f"{v} has the least throughput, {g}. {others} can pass at least as much, "
            f"so {g} can go from {self.s} through {v} to {self.t} without getting stuck."
        )

    def on_push(self, event: ev.Push) -> Said:
        level, arc, amount = self.state.level, event.arc, num(event.amount)
        v, w = self.name(arc.tail), self.name(arc.head)
        over = f"over an arc with room {num(self.state.residual[arc])}"
        if level.get(arc.tail, 0) >= level.get(self.state.selected, 0):
            return "Push", f"Towards the sink: {v} passes {amount} on to {w}, {over}."
        return "Push", f"From the source's side: {w} draws {amount} from {v}, {over}."

    def on_remove(self, event: Remove) -> Said:
        why = "lies on no path with room" if self.by_student else "has throughput 0"
        return "Delete", f"{self.name(event.node)} {why}, so {self.deleted(event.node)}."
