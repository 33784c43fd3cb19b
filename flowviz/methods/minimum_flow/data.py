"""N′: the nodes that a gap has cut off from the source."""

from collections.abc import KeysView
from dataclasses import field

from flowviz.core import events as ev
from flowviz.core.events import Event, Subjects, event_class
from flowviz.core.network import Node
from flowviz.core.state import State, view_of
from flowviz.methods.push_relabel.data import LabelData, LabelState


@event_class
class SetAside(Event):
    """No node has the label `gap`, so the nodes above it join N′."""

    kind = "set_aside"
    nodes: tuple[Node, ...]
    gap: int

    @property
    def shows_gap(self) -> bool:
        return len(self.nodes) > 1

    def subjects(self, before: State) -> Subjects:
        return self.nodes, ()


class MinimumState(LabelState):
    aside: KeysView[Node] = view_of("aside", dict.keys)
    """N′. Its nodes may have deficits, but are not in the queue."""

    @property
    def active(self) -> tuple[Node, ...]:
        return (*super().active, *[v for v in self.aside if self.excess[v] > 0 and v != self.start])


class MinimumData(LabelData):
    view = MinimumState

    aside: dict[Node, None] = field(default_factory=dict)

    def enqueue(self, v: Node) -> None:
        if v not in self.aside:
            super().enqueue(v)

    def on_pull(self, event: ev.Move) -> None:
        if self.stage == "conversion":  # whose pulls the bounds do not count
            self.move(event.arc, event.amount)
        else:
            self.on_push(event)

    def on_set_aside(self, event: SetAside) -> None:
        for v in event.nodes:
            if v in self.queue:
                self.dequeue(v)
            self.stalled.pop(v, None)
            self.aside[v] = None
