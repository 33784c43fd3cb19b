"""The sentences of Malhotra, Kumar and Maheshwari's blocking flow."""

from collections.abc import Collection, Mapping
from functools import cached_property

from flowviz.core import events as ev
from flowviz.core.explanation import NodeNumber, Said
from flowviz.core.formatting import fmt_long
from flowviz.core.network import Node
from flowviz.core.numbers import Number
from flowviz.core.phrases import sentence_of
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
        state, v = self.state, event.node
        g = fmt_long(self.throughputs[v])
        others = "Every other node" + " on a path with room" * self.by_student
        through = f" through {self.name(v)}" * (v not in (state.source, state.sink))
        return "Reference", (
            f"{self.node(v)} has the least throughput, {g}. {others} can pass at least as much, "
            f"so {g} can go from {self.s}{through} to {self.t} without getting stuck."
        )

    def on_push(self, event: ev.Push) -> Said:
        state, arc, amount = self.state, event.arc, fmt_long(event.amount)
        v, w = arc.tail, arc.head
        if state.level.get(v, 0) >= state.level.get(state.selected, 0):
            what = f"{self.node(v)} passed {amount} on to {self.name(w)}, towards the sink"
            why = "all that it had left to send"
        else:
            what = f"{self.node(w)} drew {amount} from {self.name(v)}, on the source's side"
            why = "all that it still needed"
        if event.amount == state.residual[arc]:
            what += ": all that the arc could take"
        elif not self.by_student:  # whose pushes may fit several reference nodes
            what += f": {why}"
        return "Push", f"{what}. {sentence_of(self.flow_change(event))}"

    def on_remove(self, event: Remove) -> Said:
        why = "lies on no path with room" if self.by_student else "had no throughput left"
        return "Delete", f"{self.node(event.node)} {why}, so {self.deleted(event.node)}."
