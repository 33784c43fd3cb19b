"""The events that algorithms yield. An event that only one method has is defined with it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, fields
from functools import wraps
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, ClassVar, Literal, TypeVar, dataclass_transform

from .network import Arc, Node
from .numbers import Number, tidy

if TYPE_CHECKING:
    from .state import State

KINDS: dict[str, type[Event]] = {}
Subjects = tuple[tuple[Node, ...], tuple[Arc, ...]]
PassName = Literal["pushing", "balancing", "increase", "decrease", "conversion"]
# The stages of a run, in their order. mypy refuses a comparison with any other string.
Stage = Literal[
    "", "feasibility", "feasible", "residual", "levels", "layered", PassName, "added", "finished"
]


@dataclass(frozen=True, slots=True, eq=False)
class Event:
    """One step of a run. The `on_<kind>` of a `RunData` applies it.

    A subclass is decorated with `event_class`, sets `kind`, and declares its fields with types. A
    trace file stores the fields by these types, and a student's events are checked by them.
    """

    kind: ClassVar[str]
    glyph: ClassVar[str] = ""  # This names its icon on the timeline, one of those in dom.js.
    operation: ClassVar[bool] = False  # If true, it is a paper's move, which a person writes down.
    bookkeeping: ClassVar[bool] = False  # If true, stepping by operations passes over it.
    announces: ClassVar[bool] = False  # If true, it reveals the next move, so a quiz stops first.
    begins_phase: ClassVar[bool] = False  # If true, stepping by phases stops at it.
    local: ClassVar[bool] = False  # If true, only its subjects are redrawn, unless a stage begins.

    def subjects(self, before: State) -> Subjects:
        """Return the nodes and arcs that the picture marks, given the state before the event."""
        return (), ()

    def misfit(self, before: State) -> str:
        """Return why the event cannot be applied to this state, or "". Loading a trace asks."""
        return ""

    @property
    def work(self) -> int:
        """The number of operations that the event stands for."""
        return self.operation

    @property
    def shows_gap(self) -> bool:
        """Whether the gap rule acts here, so that an assignment can ask for a run with a gap."""
        return False

    def __eq__(self, other: object) -> bool:
        """Compare arcs by index and direction, so that the events of two runs can be equal."""
        return isinstance(other, Event) and self._facts() == Event._facts(other)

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
def event_class(cls: type[E]) -> type[E]:
    """Make an event a frozen dataclass, and register it under its `kind` if it has one."""
    cls = dataclass(frozen=True, slots=True, eq=False)(cls)
    if hasattr(cls, "kind"):
        KINDS[cls.kind] = cls
    return cls


@event_class
class NodeEvent(Event):
    """An event that happens to one node."""

    local = True
    node: Node

    def subjects(self, before: State) -> Subjects:
        return (self.node,), ()


# Half the events of some runs are a `Select`. This setter is faster than a frozen class's __init__.
_set_node = vars(NodeEvent)["node"].__set__


@event_class
class Move(Event):
    """An event that sends an amount from one end of an arc to the other."""

    operation = local = True
    arc: Arc
    amount: Number

    @property
    def along(self) -> Arc:
        """The arc, pointing the way that the amount goes."""
        return self.arc

    def subjects(self, before: State) -> Subjects:
        return (self.along.tail,), (self.along,)


def _also_by_nodes(cls: type[E]) -> type[E]:
    """Let a student write `Push(u, v, 3)`. Its `arc` is then the pair, until the run splits it."""
    set_arc, set_amount = (vars(Move)[name].__set__ for name in ("arc", "amount"))

    @wraps(cls.__init__)
    def init(self: E, arc: Any, amount: Any, third: Any = None) -> None:
        if third is not None:
            arc, amount = (arc, amount), third
        set_arc(self, arc)
        set_amount(self, amount)

    cls.__init__ = init  # type: ignore[method-assign, assignment]
    return cls


@_also_by_nodes
@event_class
class Push(Move):
    """Send `amount` from `arc.tail` to `arc.head`. `Push(u, v, amount)` names the two nodes."""

    kind, glyph = "push", "right"


@_also_by_nodes
@event_class
class Pull(Move):
    """Minimum flow: pull `amount` from j = `arc.tail` to i = `arc.head`."""

    kind, glyph = "pull", "left"


@event_class
class Balance(Move):
    """Return `amount` from `arc.head` to `arc.tail`, on an arc that brought it."""

    kind, glyph = "balance", "left"

    @property
    def along(self) -> Arc:
        return self.arc.reverse


@event_class
class Moves(Event):
    """Many pushes or balances, made at the same time. Each must fit the state before them all."""

    kind, glyph, operation = "moves", "right", True
    moves: tuple[Move, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "moves", tuple(self.moves))

    @property
    def work(self) -> int:
        return len(self.moves)

    def subjects(self, before: State) -> Subjects:
        arcs = sent_along(self.moves)
        return tuple(dict.fromkeys(arc.tail for arc in arcs)), tuple(arcs)


def moves_of(event: Event | None) -> tuple[Move, ...]:
    """Return the moves in an event: itself, those that it holds, or none."""
    return event.moves if isinstance(event, Moves) else (event,) if isinstance(event, Move) else ()


def sent_along(moves: Iterable[Move]) -> dict[Arc, Number]:
    """Return how much the moves send along each direction of an arc."""
    sent: dict[Arc, Number] = {}
    for move in moves:
        sent[move.along] = tidy(sent.get(move.along, 0) + move.amount)
    return sent


@event_class
class Relabel(NodeEvent):
    """Give one node a new label."""

    kind, glyph, operation = "relabel", "up", True
    label: int


@event_class
class SetLabels(Event):
    """Give many nodes new labels at once."""

    kind, glyph = "set_labels", "ups"
    labels: Mapping[Node, int]
    why: Literal["start", "batch", "periodic", "gap", "pulse"] = "start"

    def __post_init__(self) -> None:
        object.__setattr__(self, "labels", MappingProxyType(dict(self.labels)))

    def __reduce__(self) -> tuple[object, ...]:
        return SetLabels, (dict(self.labels), self.why)

    @property
    def work(self) -> int:
        """The number of labels in a pulse. Otherwise it is 1, or 0 for the initial labels."""
        return len(self.labels) if self.why == "pulse" else int(self.why != "start")

    @property
    def shows_gap(self) -> bool:
        return self.why == "gap"

    def subjects(self, before: State) -> Subjects:
        return () if self.why == "start" else tuple(self.labels), ()


@event_class
class Phase(Event):
    """The start of a phase: a pass over the queue, or a round of Dinic's scheme."""

    kind, glyph = "phase", "bar"
    bookkeeping = announces = begins_phase = local = True


@event_class
class Pass(Event):
    """The start of a sweep over the nodes, or of the conversion of a preflow to a flow."""

    kind, glyph = "pass", "bar"
    bookkeeping = announces = True
    name: PassName


@event_class
class Select(NodeEvent):
    """The choice of the next node to discharge, or of MPM's reference node."""

    kind = "select"
    bookkeeping = announces = True

    def __init__(self, node: Node) -> None:
        _set_node(self, node)


@event_class
class Path(Event):
    """The announcement that `amount` will go along these arcs, in one move for each."""

    kind, announces, local = "path", True, True
    arcs: tuple[Arc, ...]
    amount: Number

    def subjects(self, before: State) -> Subjects:
        return (), self.arcs


@event_class
class Transform(Event):
    """The start of the feasibility stage, whose events happen on the transformed network."""

    kind = "transform"


@event_class
class Feasible(Event):
    """The end of the feasibility stage, with the flow that it found, in arc order."""

    kind, glyph, begins_phase = "feasible", "bar", True
    flow: tuple[Number, ...]


@event_class
class Finish(Event):
    """The run is over, and this certificate proves its result.

    min-cut, max-cut: the source's side, and the arcs that cross. blocking: the saturated arcs.
    infeasible: a set of inner nodes, and the arcs that cross. unbounded: the path.
    """

    kind, glyph = "finish", "tick"
    proof: Literal["min-cut", "max-cut", "blocking", "infeasible", "unbounded"]
    nodes: tuple[Node, ...]
    arcs: tuple[Arc, ...]

    @property
    def failed(self) -> bool:
        """Whether the certificate proves that there is no optimum."""
        return self.proof in ("infeasible", "unbounded")

    def subjects(self, before: State) -> Subjects:
        return (self.nodes, self.arcs) if self.proof == "unbounded" else ((), ())


@event_class
class Stop(Event):
    """The run was cut short: `rule` names the cause in a few words, `message` explains it."""

    kind, glyph = "stop", "cross"
    rule: str
    message: str
    nodes: tuple[Node, ...] = ()
    arcs: tuple[Arc, ...] = ()

    def subjects(self, before: State) -> Subjects:
        return self.nodes, self.arcs
