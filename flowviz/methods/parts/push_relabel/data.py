"""The data of push-relabel: buckets by label, stalled nodes, and the pieces of stage two."""

import sys
from collections.abc import Collection, KeysView
from dataclasses import field
from typing import Any

from flowviz.core.decomposition import Piece, decompose
from flowviz.methods.parts.common import (
    Node, NodeEvent, RunData, State, ev, event_class, value_of, view_of,
)  # fmt: skip


@event_class
class Stall(NodeEvent):
    """The node has run off its arc list, and waits for the next batch relabeling."""

    kind, announces = "stall", True


class LabelState(State):
    _data: "LabelData"
    _internal = ("peaks", "pieces", "two_stage", "batched", "held", "working")
    stalled: KeysView[Node] = view_of("stalled", dict.keys)
    """The active nodes that wait for a batch relabeling."""
    highest: int = value_of("highest")
    peaks: tuple[tuple[int, int], ...] = value_of("peaks")
    """The pair (highest label, relabelings so far) at the start of each of the last two phases."""
    pieces: tuple[Piece, ...] | None = value_of("pieces")
    """The paths and cycles of the first stage's preflow that are left in the second stage."""

    @property
    def two_stage(self) -> bool:
        return bool(self.options.get("two_stage"))

    @property
    def batched(self) -> bool:
        """Whether labels rise only in batches."""
        return self.options.get("relabel") == "batch"

    @property
    def held(self) -> tuple[Node, ...]:
        """The nodes whose excess is left for the second stage. They do not count as active."""
        d, least, terminals = self.label, self._data.ceiling, self.setup.terminals
        nodes = self.net.nodes if self.two_stage else ()
        return tuple(v for v in nodes if d[v] >= least and self.excess[v] and v not in terminals)

    @property
    def working(self) -> tuple[Node, ...]:
        """The active nodes, without those that are left for a conversion to a flow."""
        return *self.queue, *self.stalled

    @property
    def active(self) -> tuple[Node, ...]:
        return self.working + self.held if self.proof else self.working

    def bucket(self, label: int) -> Collection[Node]:
        bucket = self._data.buckets.get(label)
        return bucket.keys() if bucket else ()


class LabelData(RunData):
    view = LabelState
    saturates_start = True
    rebuilt = ("numb", "buckets", "top")

    buckets: dict[int, dict[Node, None]] = field(default_factory=dict)  # No bucket is empty.
    top: int = 0  # No bucket has a higher label.
    stalled: dict[Node, None] = field(default_factory=dict)
    peaks: tuple[tuple[int, int], ...] = ((0, 0), (0, 0))
    ceiling: int = sys.maxsize  # No node joins the queue with this label or more.
    pieces: tuple[Piece, ...] | None = None

    def start(self) -> None:
        super().start()
        if self.given.options.get("two_stage"):
            self.ceiling = len(self.given.net.nodes)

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
        label = self.label[v]
        if label >= self.ceiling:
            return
        self.queue[v] = None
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
        for v, label in event.labels.items():
            if label >= self.ceiling:
                self.queue.pop(v, None)
        super().on_set_labels(event)

    def on_pass(self, event: ev.Pass) -> None:
        """Begin stage two. Decompose only the flow that the run added, to keep the lower bounds."""
        super().on_pass(event)
        if self.given.options.get("two_stage"):
            flow = State(self).flow
            added = {arc: flow[arc] - self.first_flow[arc.index] for arc in flow}
            self.ceiling, self.pieces = 0, tuple(decompose(self.setup.net, added))

    def on_balance(self, event: ev.Balance) -> None:
        """Shorten the piece that is going back, or drop all pieces if the move follows none."""
        super().on_balance(event)
        pieces, self.pieces = self.pieces or (), None
        for k, piece in enumerate(pieces):
            if piece.arcs and not piece.is_cycle:
                if (piece.arcs[-1], piece.amount) == (event.arc, event.amount):
                    shorter = Piece(piece.arcs[:-1], piece.amount)
                    self.pieces = (*pieces[:k], shorter, *pieces[k + 1 :])
                break

    def on_phase(self, event: ev.Phase) -> None:
        super().on_phase(event)
        self.peaks = self.peaks[1], (self.highest, self.counts["relabel"] + self.counts["batch"])

    def on_stall(self, event: Stall) -> None:
        if event.node in self.queue:
            self.dequeue(event.node)
            self.stalled[event.node] = None
        self.counts["stall"] += 1
