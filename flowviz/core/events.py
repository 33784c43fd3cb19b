"""What an algorithm yields. Each event is a small fact; `store.py` says what it does."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from types import MappingProxyType
from typing import ClassVar, Literal, TypeVar, dataclass_transform

from .network import Arc, Node
from .numbers import Number

KINDS: dict[str, type[Event]] = {}


@dataclass(frozen=True, slots=True, eq=False)
class Event:
    kind: ClassVar[str]

    def __eq__(self, other: object) -> bool:
        """Events of two runs are equal if they do the same to the same arcs and nodes."""
        return isinstance(other, Event) and self._facts() == other._facts()

    def __hash__(self) -> int:
        return hash(self._facts())

    def _facts(self) -> tuple[object, ...]:
        return self.kind, *(_fact(getattr(self, field.name)) for field in fields(self))


def _fact(value: object) -> object:
    if isinstance(value, Arc):
        return value.index, value.forward
    if isinstance(value, Mapping):
        return frozenset(value.items())
    return tuple(map(_fact, value)) if isinstance(value, tuple) else value


Events = Iterator[Event]
E = TypeVar("E", bound=Event)


@dataclass_transform(frozen_default=True, eq_default=False)
def _event(cls: type[E]) -> type[E]:
    cls = dataclass(frozen=True, slots=True, eq=False)(cls)
    if hasattr(cls, "kind"):
        KINDS[cls.kind] = cls
    return cls


# The operations of the papers.


@_event
class Move(Event):
    """An amount goes from one end of an arc to the other."""

    arc: Arc
    amount: Number

    @property
    def along(self) -> Arc:
        """The arc, pointing the way that the amount goes."""
        return self.arc


@_event
class Push(Move):
    """Send `amount` from `arc.tail` to `arc.head`."""

    kind = "push"


@_event
class Pull(Move):
    """Minimum flow: pull `amount` from j = `arc.tail` to i = `arc.head`."""

    kind = "pull"


@_event
class Balance(Move):
    """Return `amount` from `arc.head` to `arc.tail`, on an arc that brought it."""

    kind = "balance"

    @property
    def along(self) -> Arc:
        return self.arc.reverse


@_event
class Relabel(Event):
    """Give one node a new label."""

    kind = "relabel"
    node: Node
    label: int


@_event
class SetLabels(Event):
    """Give many nodes new labels at once."""

    kind = "set_labels"
    labels: Mapping[Node, int]
    why: Literal["start", "batch", "periodic", "gap"] = "start"

    def __post_init__(self) -> None:
        object.__setattr__(self, "labels", MappingProxyType(dict(self.labels)))

    def __reduce__(self) -> tuple[object, ...]:
        return SetLabels, (dict(self.labels), self.why)


@_event
class Freeze(Event):
    """Karzanov: the arcs that enter the node may not change again."""

    kind = "freeze"
    node: Node


@_event
class Block(Event):
    """Wave: the node takes no more flow, and will return its excess."""

    kind = "block"
    node: Node


# Choosing what to work on.


@_event
class Phase(Event):
    """A phase begins: a pass over the queue, or a round of Dinic's scheme."""

    kind = "phase"


@_event
class Pass(Event):
    """A sweep over the nodes begins, or the conversion of a minimum preflow to a flow."""

    kind = "pass"
    name: Literal["pushing", "balancing", "increase", "decrease", "conversion"]


@_event
class Select(Event):
    """The node is next to be discharged, or is MPM's reference node."""

    kind = "select"
    node: Node


@_event
class Stall(Event):
    """Batch relabeling: the node has run off its arc list, and waits for the next batch."""

    kind = "stall"
    node: Node


@_event
class Scale(Event):
    """Excess scaling: a phase begins with this Δ."""

    kind = "scale"
    delta: Number


@_event
class SetAside(Event):
    """Minimum flow: no node has the label `gap`, so the nodes above it join N′."""

    kind = "set_aside"
    nodes: tuple[Node, ...]
    gap: int


@_event
class Gather(Event):
    """Layered wave: the nodes leave the top of their stack for the working set."""

    kind = "gather"
    nodes: tuple[Node, ...]


# Paths and layered networks.


@_event
class Path(Event):
    """`amount` is about to go along these arcs, one move each."""

    kind = "path"
    arcs: tuple[Arc, ...]
    amount: Number


@_event
class Advance(Event):
    """Dinic: the depth-first path grows by one arc."""

    kind = "advance"
    arc: Arc


@_event
class Remove(Event):
    """No more flow can pass through the node in this layered network."""

    kind = "remove"
    node: Node


@_event
class Levels(Event):
    """The nodes at each distance from the source in the residual network."""

    kind = "levels"
    layers: tuple[tuple[Node, ...], ...]


@_event
class Layer(Event):
    """These residual arcs make up the layered network."""

    kind = "layer"
    arcs: tuple[Arc, ...]


@_event
class Add(Event):
    """The phase's blocking flow is complete, and becomes part of the flow."""

    kind = "add"


# The start and the end of a run.


@_event
class Transform(Event):
    """Until `Feasible`, events happen on the transformed network."""

    kind = "transform"


@_event
class Feasible(Event):
    """The feasibility stage is over, and this is its flow, in arc order."""

    kind = "feasible"
    flow: tuple[Number, ...]


@_event
class Finish(Event):
    """The run is over, and this certificate proves its result.

    min-cut, max-cut: the source's side, and the arcs that cross. blocking: the saturated arcs.
    infeasible: a set of inner nodes, and the arcs that cross. unbounded: the path.
    """

    kind = "finish"
    proof: Literal["min-cut", "max-cut", "blocking", "infeasible", "unbounded"]
    nodes: tuple[Node, ...]
    arcs: tuple[Arc, ...]


@_event
class Stop(Event):
    """The run was cut short: `rule` names the cause in a few words, `message` explains it."""

    kind = "stop"
    rule: str
    message: str
    nodes: tuple[Node, ...] = ()
    arcs: tuple[Arc, ...] = ()
