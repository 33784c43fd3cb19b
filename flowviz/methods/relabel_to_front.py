"""Relabel-to-front, the textbook name for Goldberg and Tarjan's first-active rule."""

from collections.abc import Iterator

from .parts.common import (
    Arc, Check, Event, Events, Fault, Illegal, Node, Relabel, Select, SetLabels, Structure, check,
    value_of,
)  # fmt: skip
from .parts.push_relabel.data import LabelData, LabelState
from .parts.push_relabel.order import Order
from .push_relabel import Options, discharge, push_relabel_method


class ListState(LabelState):
    node_list: tuple[Node, ...] = value_of("node_list")
    """The inner nodes, in a topological order of the admissible arcs."""


# Goldberg and Tarjan's first-active rule: the first active node of a list goes next.
def relabel_to_front(state: ListState, opt: Options) -> Events:
    """Discharge the nodes in list order."""
    i = 0
    while i < len(state.node_list):
        v = state.node_list[i]
        old = state.label[v]
        if v in state.queue:
            yield Select(v)
            yield from discharge(state, v, opt)
        # A relabel moves v to the front, and
        # the walk goes on with v from there.
        i = 0 if state.label[v] > old else i + 1


class ListData(LabelData):
    view = ListState

    node_list: tuple[Node, ...] = ()

    def start(self) -> None:
        super().start()
        self.sort_list()

    def sort_list(self) -> None:
        """Sort by falling label. That is a topological order, as admissible arcs lead down."""
        inner = [v for v in self.setup.net.nodes if v not in self.setup.terminals]
        self.node_list = tuple(sorted(inner, key=lambda v: -self.label[v]))

    def on_set_labels(self, event: SetLabels) -> None:
        super().on_set_labels(event)
        self.sort_list()

    def on_relabel(self, event: Relabel) -> None:
        """Move the node to the front, where it may stand because no admissible arc enters it."""
        super().on_relabel(event)
        self.node_list = (event.node, *[v for v in self.node_list if v != event.node])


class ListOrder(Order):
    state: ListState

    def due(self) -> list[Node]:
        return [v for v in self.state.node_list if v in self.state.queue][:1]

    def out_of_turn(self, v: Node) -> Illegal:
        first = self.due()[0]
        text = (
            f"The list is {self.names(self.state.node_list)}. {self.name(first)} comes before "
            f"{self.name(v)} in it and has {self.holding(first)}, so it goes first."
        )
        return Illegal("order of the list", text, v, first)

    def why_chosen(self, v: Node) -> str:
        which = " that does not wait for a batch" if self.state.stalled else ""
        return f"is the list's first active node{which}"

    def remark(self, event: Event) -> str:
        if isinstance(event, SetLabels):
            return "The list was sorted by falling label."
        if isinstance(event, Relabel) and event.node != self.state.node_list[0]:
            return "It moved to the front of the list."
        return ""

    def bound(self, n: int) -> tuple[int, str]:
        # Each node is emptied at most once between two relabels, of which there are under 2n².
        return 2 * n**3, "2n³"

    def admissible_arcs(self) -> list[Arc]:
        """Return the admissible arcs between inner nodes."""
        state = self.state
        arcs = (arc for v in state.node_list for arc in state.arcs(v))
        return [a for a in arcs if state.admissible(a) and a.head not in state.setup.terminals]

    def invariants(self) -> Iterator[Check]:
        yield check("admissible arcs lead forward in the list", self._backward_arcs())

    def _backward_arcs(self) -> Iterator[Fault]:
        place = {v: i for i, v in enumerate(self.state.node_list)}
        for arc in self.admissible_arcs():
            if place[arc.head] < place[arc.tail]:
                text = f"{self.arc(arc)} is admissible, but {self.name(arc.head)} comes first."
                yield text, (arc.tail, arc.head), (arc,)

    def structures(self, current: Node) -> list[Structure]:
        state = self.state
        arcs = self.admissible_arcs() if state.labelled else []
        cursor = state.selected if current is None else current
        return [Structure("List", state.node_list, cursor=cursor, arcs=arcs)]


RELABEL_TO_FRONT = push_relabel_method(
    "relabel-to-front", "Relabel-to-front", relabel_to_front, ListOrder, data=ListData
)
