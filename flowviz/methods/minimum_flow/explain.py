"""The sentences of pulls, of N′ and of the conversion to a flow."""

from collections.abc import Collection, Mapping

from flowviz.core import events as ev
from flowviz.core.explanation import Said, Structure
from flowviz.core.network import Node
from flowviz.core.numbers import least
from flowviz.core.numbers import pretty as num
from flowviz.core.search import nodes_of
from flowviz.methods.push_relabel.explain import LabelExplanation
from .data import MinimumState, SetAside


class MinimumExplanation(LabelExplanation):
    state: MinimumState
    distance = "distance from"

    def node_sets(self) -> list[tuple[str, str, Collection[Node]]]:
        aside = [("aside", "in N′", self.state.aside)] * self.state.options["gap"]
        return [*super().node_sets(), *aside]

    def work_left(self, current: Node) -> list[Structure]:
        state = self.state
        path = [Structure("Path", nodes_of(state.path))]
        found = path if state.stage == "conversion" else super().work_left(current)
        return [*found, *[Structure("N′", state.aside)] * (state.options["gap"] and state.labelled)]

    def status(self) -> list[str]:
        converting = self.state.stage == "conversion"
        return super().status() + ["from minimum preflow to flow"] * converting

    def gap(self, labels: Mapping[Node, int]) -> str:
        if not self.state.aside >= labels.keys():  # a student need not keep N′
            return super().gap(labels)
        lift = f"Lift {self.names(labels)} to label {self.height(labels)}"
        return f"{lift}, so that no pull enters N′ again."

    def on_pull(self, event: ev.Pull) -> Said:
        state, arc, amount = self.state, event.arc, num(event.amount)
        j, i, r = self.name(arc.tail), self.name(arc.head), state.residual[arc]
        if state.stage == "conversion":
            return self.along_path(event)
        if arc.tail == state.sink:
            if arc.forward:
                return "Pull", f"The sink fills {self.arc(arc)} to capacity{self.filled(event)}."
            deficit = state.deficit[arc.head] - event.amount
            left = "" if arc.head == state.source else f", which leaves e({i}) = {num(deficit)}"
            return "Pull", (
                f"The sink lowers {self.arc(arc.reverse)} by {amount}, "
                f"to its lower bound {num(arc.lower)}{left}."
            )
        excess = state.excess[arc.tail]
        effect = f"raises {self.arc(arc)}" if arc.forward else f"lowers {self.arc(arc.reverse)}"
        return "Pull", (
            f"{self.selected_by()}e({j}) = {num(-excess)}, and ({i}, {j}) is admissible: "
            f"r = {num(r)}, labels {state.label[arc.head]} and {state.label[arc.tail]}. "
            f"Pulling {self.amount(event)} {effect}: "
            f"a {'' if event.amount == r else 'non'}cancelling pull."
        )

    def on_set_aside(self, event: SetAside) -> Said:
        return "Gap", (
            f"numb({event.gap}) = 0, so {self.s} has no residual path to a higher label. "
            f"N′ {'gains' if self.state.aside else 'starts with'} {self.names(event.nodes)}. "
            "The method does no more work on the nodes of N′."
        )

    def on_pass(self, event: ev.Pass) -> Said:
        return "Minimum preflow", (
            f"No node outside N′ is active, so the value {num(self.state.value)} is already least. "
            f"To make a flow of it, the deficit at {self.names(self.state.active)} "
            f"goes back to {self.t} along paths."
        )

    def on_path(self, event: ev.Path) -> Said:
        state, nodes = self.state, nodes_of(event.arcs)
        limits = state.excess[nodes[0]], *(state.residual[arc] for arc in event.arcs)
        amount = least(*limits) if event.amount == min(limits) else num(event.amount)
        along = self.names(nodes, " → ")
        return "Path", f"The deficit at {self.name(nodes[0])} goes back along {along}: {amount}."
