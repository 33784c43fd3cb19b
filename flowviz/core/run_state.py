"""The mutable tables of a run: their start, their checkpoints, and the queue with its buckets."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

from .network import Arc, Node
from .numbers import Number
from .search import on_paths
from .setup import NO_NETWORK, RunSetup

K = TypeVar("K")


class Tally(dict[K, int]):
    """A Counter without its extras, which make each update several times slower."""

    def __missing__(self, key: K) -> int:
        return 0


# How a checkpoint keeps each field: by reference, as a copy, or (the large ones) as bare values.
_SHARED = (
    *("setup", "acyclic", "level", "step", "phase", "stage", "iteration"),
    *("selected", "path", "working_set", "delta", "labelled"),
    *("first_flow", "underway", "balancing", "depths", "peaks", "proof"),
)
_COPIED = (
    *("queue", "stalled", "aside", "current", "in_stack"),
    *("frozen", "blocked", "removed", "counts"),
)
Checkpoint = tuple[Any, ...]


class Tables:
    """The fields are described on `State`. The containers keep their identity for its sake."""

    def __init__(self, given: RunSetup, checkpoint: Checkpoint | None = None) -> None:
        self.given = self.setup = given
        self.residual: dict[Arc, Number] = {}
        self.excess: dict[Node, Number] = {}
        self.label: dict[Node, int] = {}
        self.numb: Tally[int] = Tally()
        self.queue: dict[Node, None] = {}
        self.buckets: dict[int, dict[Node, None]] = {}  # the queue by label; none is empty
        self.top = 0  # no bucket is above it
        self.stalled: dict[Node, None] = {}
        self.aside: dict[Node, None] = {}
        self.current: dict[Node, Arc] = {}
        self.in_stack: dict[Node, tuple[tuple[Arc, Number], ...]] = {}
        self.frozen: dict[Node, tuple[Number, ...]] = {}
        self.blocked: dict[Node, None] = {}
        self.removed: dict[Node, None] = {}
        self.counts: Tally[str] = Tally()
        self.acyclic = NO_NETWORK
        self.level: Mapping[Node, int] = {}
        self.step = self.phase = self.iteration = 0
        self.stage = ""
        self.selected: Node = None
        self.path: tuple[Arc, ...] = ()
        self.working_set: tuple[Node, ...] = ()
        self.delta: Number = 0
        self.labelled = False
        # What only the proofs need.
        self.first_flow: Sequence[Number] = ()  # the flow from which the method started
        self.underway = False  # has anything followed the pushes that flood the start's arcs?
        self.balancing: Node = None  # Karzanov: the node between its first Balance and its Freeze
        self.depths = (0, 0)  # the length of a shortest path: the one before, and the latest
        self.peaks = ((0, 0), (0, 0))  # the highest label and `lifts` as the last two phases began
        self.proof = ""  # of the Finish
        if checkpoint:
            self._restore(checkpoint)
            return
        self._lay(given, [0] * len(given.net.arcs))
        if given.method.problem == "blocking":
            net = given.net
            arcs = tuple(arc for arc in net.arcs if arc.capacity and arc.tail != arc.head)
            karzanov = given.method.family == "karzanov"
            self._restrict(on_paths(arcs, net.source, net.sink) if karzanov else arcs)

    def flow_on(self, arc: Arc) -> Number:
        """The flow on the arc of which this is either direction."""
        return self.residual[arc.reverse if arc.forward else arc] + arc.lower

    def checkpoint(self) -> Checkpoint:
        return (
            tuple([getattr(self, name) for name in _SHARED]),
            tuple([dict(getattr(self, name)) or None for name in _COPIED]),
            tuple(self.residual.values()),
            tuple(self.excess.values()),
            tuple(self.label.values()),
        )

    def _restore(self, checkpoint: Checkpoint) -> None:
        shared, copied, residual, excess, label = checkpoint
        for name, value in zip(_SHARED, shared, strict=True):
            setattr(self, name, value)
        for name, value in zip(_COPIED, copied, strict=True):
            getattr(self, name).update(value or ())
        self.residual.update(zip(self.setup.directions, residual, strict=True))
        self.excess.update(zip(self.setup.net.nodes, excess, strict=True))
        self.label.update(zip(self.setup.net.nodes, label, strict=True))
        self._index_labels()

    def _lay(self, setup: RunSetup, flow: Sequence[Number]) -> None:
        """Start afresh on a setup, with this flow and the simple labeling."""
        self.setup, self.path, self.first_flow = setup, (), flow
        self.underway, self.depths = False, (0, 0)
        for table in self.residual, self.excess, self.label, self.queue, self.current, self.counts:
            table.clear()
        arcs = setup.net.arcs
        room = [setup.stand_ins.get(a, a.capacity) - f for a, f in zip(arcs, flow, strict=True)]
        room += [f - a.lower for a, f in zip(arcs, flow, strict=True)]
        self.residual.update(zip(setup.directions, room, strict=True))
        self.excess.update(dict.fromkeys(setup.net.nodes, 0))
        for arc, amount in zip(arcs, flow, strict=True):
            if amount:
                self.excess[arc.head] += amount
                self.excess[arc.tail] -= amount
        self.label.update(dict.fromkeys(setup.net.nodes, 0))
        self.label[setup.start] = len(setup.net.nodes)
        self._index_labels()

    def _restrict(self, arcs: Sequence[Arc]) -> None:
        """Seek a blocking flow on these arcs alone."""
        capacity = {arc: self.residual[arc] for arc in arcs}
        self.acyclic = self.setup.acyclic(capacity, {arc: self.flow_on(arc) for arc in arcs})
        self.underway = False
        if self.setup.method.family == "wave":
            self.blocked[self.setup.start] = None

    # The queue and its buckets.

    def _index_labels(self) -> None:
        self.numb.clear()
        self.numb.update(Counter(self.label.values()))
        self.buckets.clear()
        for v in self.queue:
            self.buckets.setdefault(self.label[v], {})[v] = None
        self.top = max(self.buckets, default=0)

    def highest(self) -> int:
        """The highest label in the queue, or 0. Mostly it is `top`, or the label below."""
        if self.top not in self.buckets:
            self.top -= 1
            if self.top not in self.buckets:
                self.top = max(self.buckets, default=0)
        return self.top

    def _enqueue(self, v: Node) -> None:
        self.queue[v] = None
        label = self.label[v]
        if label in self.buckets:
            self.buckets[label][v] = None
        else:
            self.buckets[label] = {v: None}
            if label > self.top:
                self.top = label

    def _dequeue(self, v: Node) -> bool:
        if v not in self.queue:
            return False
        del self.queue[v]
        label = self.label[v]
        bucket = self.buckets[label]
        del bucket[v]
        if not bucket:
            del self.buckets[label]
        return True
