"""The sentences of the forest, and what is drawn of it."""

from collections.abc import Collection

from flowviz.core import events as ev
from flowviz.core.explanation import Said, Structure
from flowviz.core.formatting import count
from flowviz.core.network import Arc, Node
from flowviz.core.search import nodes_of
from flowviz.methods.layered.data import Remove
from flowviz.methods.layered.explain import LayeredExplanation
from .data import Cut, Link, Send, TreeState


class TreeExplanation(LayeredExplanation):
    state: TreeState
    bold_arc = "tree arc (a parent pointer)"
    step_unit = "tree operation"

    def structures(self, current: Node) -> list[Structure]:
        state = self.state
        path = nodes_of(state.tree_path(state.source)) or [state.source] * state.in_acyclic
        return [
            Structure("Links", value=state.counts["link"]),
            Structure("Cuts", value=state.counts["cut"]),
            Structure("From the source to its root", path),
        ]

    def node_sets(self) -> list[tuple[str, str, Collection[Node]]]:
        return [("faded", "deleted", self.state.removed)]

    def is_bold(self, arc: Arc) -> bool:
        return self.state.tree_arc.get(arc.tail) is arc

    def opening(self) -> str:
        return (
            f"{super().opening()} The trees here are plain parent pointers. Real link-cut trees "
            "would do each link, send and cut in O(log n) amortised time."
        )

    def on_link(self, event: Link) -> Said:
        state, arc = self.state, event.arc
        which = "an" if self.by_student else "its first"
        text = (
            f"{self.node(arc.tail)} was the root of the source's tree. It linked {which} arc with "
            f"room to an undeleted node, {self.name(arc.head)}."
        )
        if kept := state.tree_path(arc.head):
            text += (
                f" The forest had kept the {count(len(kept), 'arc')} from there to "
                f"{self.name(kept[-1].head)}, which is now the root."
            )
        return "Link", text

    def on_send(self, event: Send) -> Said:
        return "Send", (
            f"The root is the sink, so the tree path {self.route(event.arcs)} takes its least "
            f"room, {self.path_room(event.arcs)}. Link-cut trees would send that in one operation. "
            "Parent pointers need a push for each arc."
        )

    def on_push(self, event: ev.Move) -> Said:
        return self.along_path(event)

    def on_cut(self, event: Cut) -> Said:
        arc, others = event.arc, len(self.state.tree_arc) - 1
        why = "led to a deleted node" if self.state.residual[arc] else "was saturated"
        kept = f"The forest keeps {count(others, 'arc')}." if others else "No tree arc is left."
        return "Cut", (
            f"The tree arc {self.route([arc])} {why}, so it was cut, and {self.name(arc.tail)} "
            f"is a root again. {kept}"
        )

    def on_remove(self, event: Remove) -> Said:
        return "Delete", (
            f"{self.node(event.node)} was the root of the source's tree. It is a dead end: each "
            f"arc out of it is saturated or leads to a deleted node. So {self.deleted(event.node)}."
        )
