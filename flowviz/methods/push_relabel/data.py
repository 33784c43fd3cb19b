"""The queue's buckets by label, and the nodes that wait for a batch relabeling."""

from __future__ import annotations

from collections.abc import Collection, KeysView
from dataclasses import field
from typing import Any, ClassVar

from flowviz.core import events as ev
from flowviz.core.events import NodeEvent, event_class
from flowviz.core.network import Node
from flowviz.core.run_state import MutableState
from flowviz.core.state import State, value_of, view_of


@event_class
class Stall(NodeEvent):
    """Batch relabeling: the node has run off its arc list, and waits for the next batch."""

    kind, announces = "stall", True


class LabelState(State):
    _data: LabelData
    stalled: KeysView[Node] = view_of("stalled", dict.keys)
    """The active nodes that wait for a batch relabeling."""
    highest: int = value_of("highest")
    peaks: tuple[tuple[int, int], ...] = value_of("peaks")
    """The highest label in the queue and the relabelings so far, as the last two phases began."""

    @property
    def active(self) -> tuple[Node, ...]:
        return (*self.queue, *self.stalled)

    def bucket(self, label: int) -> Collection[Node]:
        bucket = self._data.buckets.get(label)
        return bucket.keys() if bucket else ()


class LabelData(MutableState):
    view: ClassVar[type[State]] = LabelState
    saturates_start = True
    rebuilt = ("numb", "buckets", "top")

    buckets: dict[int, dict[Node, None]] = field(default_factory=dict)  # none is empty
    top: int = 0  # no bucket is above it
    stalled: dict[Node, None] = field(default_factory=dict)
    peaks: tuple[tuple[int, int], ...] = ((0, 0), (0, 0))

    @property
    def highest(self) -> int:
        """The highest label in the queue, or 0. Mostly it is `top`, or the label below."""
        if self.top not in self.buckets:
            self.top -= 1
            if self.top not in self.buckets:
                self.top = max(self.buckets, default=0)
        return self.top

    def copy_of(self, name: str) -> Any:
        if name == "buckets":
            return {label: bucket.copy() for label, bucket in self.buckets.items()}
        return super().copy_of(name)

    def index_labels(self) -> None:
        super().index_labels()
        self.buckets.clear()
        for v in self.queue:
            self.buckets.setdefault(self.label[v], {})[v] = None
        self.top = max(self.buckets, default=0)

    def enqueue(self, v: Node) -> None:
        self.queue[v] = None
        label = self.label[v]
        if label in self.buckets:
            self.buckets[label][v] = None
        else:
            self.buckets[label] = {v: None}
            if label > self.top:
                self.top = label

    def dequeue(self, v: Node) -> None:
        del self.queue[v]
        label = self.label[v]
        bucket = self.buckets[label]
        del bucket[v]
        if not bucket:
            del self.buckets[label]

    def on_set_labels(self, event: ev.SetLabels) -> None:
        self.queue.update(self.stalled)
        self.stalled.clear()
        super().on_set_labels(event)

    def on_phase(self, event: ev.Phase) -> None:
        super().on_phase(event)
        self.peaks = self.peaks[1], (self.highest, self.counts["relabel"] + self.counts["batch"])

    def on_stall(self, event: Stall) -> None:
        if event.node in self.queue:
            self.dequeue(event.node)
            self.stalled[event.node] = None
        self.counts["stall"] += 1
