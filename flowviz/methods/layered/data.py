"""The events and structures of Dinic's scheme, which every blocking flow method builds on."""

from collections.abc import KeysView, Sequence
from dataclasses import field
from typing import ClassVar

from flowviz.core import events as ev
from flowviz.core.events import Event, NodeEvent, Subjects, event_class
from flowviz.core.network import Arc, Node
from flowviz.core.run_data import RunData
from flowviz.core.search import on_paths
from flowviz.core.setup import NO_NETWORK
from flowviz.core.state import State, value_of, view_of


@event_class
class Levels(Event):
    """The nodes at each distance from the source in the residual network."""

    kind = "levels"
    layers: tuple[tuple[Node, ...], ...]


@event_class
class Layer(Event):
    """These residual arcs make up the layered network."""

    kind = "layer"
    arcs: tuple[Arc, ...]


@event_class
class Add(Event):
    """The phase's blocking flow is complete, and becomes part of the flow."""

    kind = "add"

    def subjects(self, before: State) -> Subjects:
        return (), tuple(arc for arc, amount in before.sent.items() if amount)


@event_class
class Remove(NodeEvent):
    """No more flow can pass through the node in this layered network."""

    kind, glyph = "remove", "cross"


class LayeredState(State):
    removed: KeysView[Node] = view_of("removed", dict.keys)
    """The nodes that have been deleted from the layered network."""
    iteration: int = value_of("iteration")
    """The forward passes begun in this blocking flow."""
    sink_levels: tuple[int, int] = value_of("sink_levels")
    """The sink's level in the layered network before the latest, and in the latest."""

    @property
    def open_arcs(self) -> list[Arc]:
        """The arcs of the acyclic network that have room."""
        residual = self.residual
        return [arc for arc in self.capacity if residual[arc] > 0]

    @property
    def live_arcs(self) -> tuple[Arc, ...]:
        """Those open arcs that lie on a path of open arcs from the source to the sink."""
        return on_paths(self.open_arcs, self.source, self.sink)


class LayeredData(RunData):
    view: ClassVar[type[State]] = LayeredState

    removed: dict[Node, None] = field(default_factory=dict)
    iteration: int = 0
    sink_levels: tuple[int, int] = (0, 0)

    def restrict(self, arcs: Sequence[Arc]) -> None:
        """Seek a blocking flow on these arcs alone."""
        self.acyclic, self.underway = self.setup.acyclic(arcs, self.residual), False

    def forget(self) -> None:
        """Clear what belongs to one blocking flow."""
        self.path, self.selected = (), None
        self.current.clear()
        self.removed.clear()

    def on_phase(self, event: ev.Phase) -> None:
        super().on_phase(event)
        if self.setup.method.problem != "blocking":
            self.stage, self.iteration, self.acyclic = "residual", 0, NO_NETWORK
            self.level.clear()
            self.forget()

    def on_levels(self, event: Levels) -> None:
        self.stage = "levels"
        self.level.update({v: k for k, layer in enumerate(event.layers) for v in layer})

    def on_layer(self, event: Layer) -> None:
        self.stage = "layered"
        self.sink_levels = self.sink_levels[1], self.level.get(self.setup.goal, 0)
        self.counts["layer"] += 1
        self.restrict(event.arcs)

    def on_pass(self, event: ev.Pass) -> None:
        super().on_pass(event)
        self.iteration += event.name in ("pushing", "increase")

    def on_remove(self, event: Remove) -> None:
        self.removed[event.node], self.selected = None, None
        retreat = self.path and self.path[-1].head == event.node
        self.path = self.path[:-1] if retreat else ()
        self.counts["remove"] += 1

    def on_add(self, event: Add) -> None:
        self.stage = "added"
        self.forget()
        self.counts["add"] += 1
