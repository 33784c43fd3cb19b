"""The sentences of shortest augmenting paths by labels."""

from collections.abc import Mapping

from flowviz.core import events as ev
from flowviz.core.explanation import NodeNumber, Said, Structure
from flowviz.core.formatting import fmt_long
from flowviz.core.network import Arc, Node
from flowviz.core.numbers import Number
from flowviz.core.phrases import arrow
from flowviz.core.search import nodes_of
from flowviz.methods.advance import Advance
from flowviz.methods.paths.explain import PathExplanation
from flowviz.methods.push_relabel.explain import label_changes, label_tally
from .data import SearchState


class SearchExplanation(PathExplanation):
    state: SearchState
    views = ("heights",)
    node_numbers = (NodeNumber("label", "d=", 2),)
    current_arc, useful_arc = "current arc", "admissible"

    def numbers(self, v: Node) -> Mapping[str, Number]:
        return {"label": self.state.label[v]} if self.state.labelled else {}

    def is_useful(self, arc: Arc) -> bool:
        return self.state.admissible(arc)

    def scans_arcs(self) -> bool:
        return self.state.labelled and self.state.stage != "finished"

    def structures(self, current: Node) -> list[Structure]:
        state = self.state
        path = nodes_of(state.path) or [state.source] * self.scans_arcs()
        return [Structure("Path", path), *label_tally(state)]

    @staticmethod
    def goes_on(event: ev.Event, after: ev.Event | None) -> bool:
        searching = isinstance(event, Advance | ev.Relabel) and not isinstance(after, ev.Finish)
        return searching or PathExplanation.goes_on(event, after)

    def path_found(self) -> str:
        return "The labels led down to the sink by"

    def on_advance(self, event: Advance) -> Said:
        arc, d, which = event.arc, self.state.label, "an" if self.by_student else "the first"
        return "Advance", (
            f"The path grew from {self.name(arc.tail)} to {self.name(arc.head)}, by {which} "
            f"admissible arc. That arc has room, and leads from label {d[arc.tail]} down to "
            f"{d[arc.head]}."
        )

    def on_relabel(self, event: ev.Relabel) -> Said:
        state, v, d = self.state, event.node, self.state.label
        heads = dict.fromkeys(arc.head for arc in state.residual_arcs(v))
        text = f"{self.node(v)} had no admissible arc, so its label rose {arrow(d[v], event.label)}"
        if event.label < state.n:
            lowest = self.name(min(heads, key=d.__getitem__))
            which = "lowest" if len(heads) > 1 else "only"
            text += f": one above {lowest}, its {which} residual neighbour."
        else:
            text += f". That is n: it cannot reach {self.t}."
        if v == state.source:
            least = f" No augmenting path has fewer than {fmt_long(event.label)} arcs."
            text += least * (1 < event.label < state.n)
        elif v == state.tip:
            text += f" The path went back to {self.name(state.path[-1].tail)}."
        return "Retreat", text

    def on_set_labels(self, event: ev.SetLabels) -> Said:
        state = self.state
        if event.why != "start":
            labels = {v: d for v, d in event.labels.items() if d != state.label[v]}
            if not labels:
                return "Gap", "No label changed."
            which = "labels" if len(labels) > 1 else "one label"
            return "Gap", (
                f"No node has label {fmt_long(state.first_gap)}, so no node above this gap can "
                f"reach {self.t}. At once, {which} rose to n: {label_changes(self, labels)}."
            )
        if self.by_student:
            return "Labels", "The first labels were set."
        text = f"Every node got as its label its distance to {self.t} in the residual network."
        cut_off = f" A node with no such path got n = {fmt_long(state.n)}."
        return "Labels", text + cut_off * (state.n in event.labels.values())
