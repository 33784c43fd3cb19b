"""The sentences of pulls, of N′ and of the conversion to a flow."""

from collections.abc import Collection, Mapping

from flowviz.core import events as ev
from flowviz.core.explanation import Said, Structure
from flowviz.core.formatting import fmt_long
from flowviz.core.network import Node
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
        return f"To keep all pulls out of N′, {self.lifted(labels)}."

    def flow_change(self, move: ev.Move, *, named: bool = False) -> str:
        return super().flow_change(move, named=True)

    def on_pull(self, event: ev.Pull) -> Said:
        state, arc = self.state, event.arc
        i, room = self.name(arc.head), state.residual[arc]
        if state.stage == "conversion":
            return self.along_path(event)
        if arc.tail == state.sink:
            what = f"The sink lowered its arc from {i} to the lower bound"
            if arc.forward:
                what = f"The sink filled its arc to {i}"
            return "Pull", self.first_move(event, what)
        pair = f"({self.bare(arc.head)}, {self.bare(arc.tail)})"
        return "Pull", (
            f"{self.selected(arc.tail)} pulled {self.amount(event, 'room', room)} on the "
            f"admissible arc {pair}: a {'' if event.amount == room else 'non'}cancelling pull. "
            f"{self.departure(event)}"
        )

    def on_set_aside(self, event: SetAside) -> Said:
        return "Gap", (
            f"No node has label {fmt_long(event.gap)}, so {self.s} has no residual path to a "
            f"higher label. That put {self.all_of(event.nodes)} into N′, where the method does no "
            "more work."
        )

    def on_pass(self, event: ev.Pass) -> Said:
        return "Minimum preflow", (
            f"No node outside N′ is active, so the value {fmt_long(self.state.value)} is already "
            f"least. To make a flow of it, the deficit at {self.all_of(self.state.active)} "
            f"will go back to {self.t} along paths."
        )

    def on_path(self, event: ev.Path) -> Said:
        nodes = nodes_of(event.arcs)
        return "Path", (
            f"{self.node(nodes[0])} has deficit {self.held(nodes[0])}, and the path "
            f"{self.route(event.arcs)} has room {self.path_room(event.arcs)}. "
            f"So {fmt_long(event.amount)} will go back to {self.t}."
        )
