"""The events that algorithms yield. An event that only one method has is defined with it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, fields
from functools import wraps
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, ClassVar, Literal, TypeVar, dataclass_transform

from .internal import HidesInternal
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
class Event(HidesInternal):
    """One step of a run. The `on_<kind>` of a `RunData` applies it.

    A subclass is decorated with `event_class`, sets `kind`, and declares its fields with types. A
    trace file stores the fields by these types, and a student's events are checked by them.
    """

    _internal: ClassVar[tuple[str, ...]] = (
        "glyph", "operation", "bookkeeping", "announces", "begins_phase", "local", "subjects",
        "misfit", "work", "shows_gap", "along", "failed",
    )  # fmt: skip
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
        """Return why the event cannot be applied to this state, or "". Loading a trace asks.

        An event whose effect can raise must define this, because no rules judge a file's events.
        """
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
        holder = KINDS.get(cls.kind, cls)
        if repr(holder) != repr(cls):  # A module that is reloaded makes its classes again.
            raise TypeError(f"The kind {cls.kind!r} of {cls.__name__} is taken by {holder}.")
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
    r"""The event that sends an amount along an arc, from its tail to its head.

    Yield it from your generator. `Push(u, v, amount)` names two nodes instead, and is split over
    the arcs that join them. An illegal push ends the run, and `trace.fault` says why.

    Parameters
    ----------
    arc : Arc
        An arc from `state.arcs(v)`. A push on a reverse direction takes flow back.
    amount : int, Fraction or float
        How much to send: at most `state.residual[arc]`. A push of 0 is passed over.

    Attributes
    ----------
    kind : str
        It is "push".

    Examples
    --------
    >>> def one_path(state):
    ...     yield fv.Push(state.arcs("s")[0], 2)
    ...     yield fv.Push("a", "t", 2)
    >>> fv.run(fv.parse("s a 3\na t 2"), one_path, rules="any").events[:2]
    (Push(arc=s→a, amount=2), Push(arc=a→t, amount=2))
    """

    kind, glyph = "push", "right"


@_also_by_nodes
@event_class
class Pull(Move):
    """The event that takes the place of `Push` in the methods for a minimum flow.

    The node j = `arc.tail` pulls, which passes some of its deficit to i = `arc.head`.
    `Pull(j, i, amount)` names the two nodes instead.

    Parameters
    ----------
    arc : Arc
        An arc from `state.arcs(j)`. A pull on a reverse direction lowers the arc's flow.
    amount : int, Fraction or float
        How much to pull: at most `state.residual[arc]`. A pull of 0 is passed over.

    Attributes
    ----------
    kind : str
        It is "pull".

    Examples
    --------
    >>> def lower(state):
    ...     yield fv.Pull("t", "s", 3)
    >>> fv.run(fv.parse("s t 2..5"), lower, rules="min-paths", feasibility=[5]).value
    2
    """

    kind, glyph = "pull", "left"


@event_class
class Balance(Move):
    r"""The event that returns excess on an arc that brought it, from the head to the tail.

    Karzanov's method, the wave, `shiloach-vishkin` and the second of two stages use it.

    Parameters
    ----------
    arc : Arc
        The arc as the flow came along it, such as one of `state.into[v]`.
    amount : int, Fraction or float
        How much to return: at most what the arc brought, and at most the excess at its head.

    Attributes
    ----------
    kind : str
        It is "balance".

    Examples
    --------
    >>> trace = fv.run(fv.parse("s a 3\na t 2"), "karzanov-blocking")
    >>> [event for event in trace.events if isinstance(event, fv.Balance)]
    [Balance(arc=s→a, amount=1)]
    """

    kind, glyph = "balance", "left"

    @property
    def along(self) -> Arc:
        return self.arc.reverse


@event_class
class Moves(Event):
    r"""The event that begins a pulse, in which many moves are made at the same time.

    The methods `pulses` and `shiloach-vishkin` use it, and `Deliver` ends the pulse. Under
    `rules="any"` the moves are made one by one.

    Parameters
    ----------
    moves : iterable of Push or Balance
        The moves, which are kept as a tuple. Each must fit the state before them all.

    Attributes
    ----------
    kind : str
        It is "moves".

    Examples
    --------
    >>> trace = fv.run(fv.parse("s a 3\ns b 1\na t 2\nb t 2"), "pulses")
    >>> next(event.moves for event in trace.events if isinstance(event, fv.Moves))
    (Push(arc=a→t, amount=2), Push(arc=b→t, amount=1))
    """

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
    r"""The event that gives one node a new label.

    Parameters
    ----------
    node : node
        The node. In push-relabel it must be active, and have no admissible arc.
    label : int
        The new label. In push-relabel it is 1 above that of the lowest residual neighbour. Under
        `rules="any"` it may be any whole number.

    Attributes
    ----------
    kind : str
        It is "relabel".

    Examples
    --------
    >>> def too_high(state):
    ...     yield fv.Push("s", "a", 3)
    ...     yield fv.Relabel("a", 2)
    >>> fv.run(fv.parse("s a 3\na t 2"), too_high).fault.rule
    'new label'
    """

    kind, glyph, operation = "relabel", "up", True
    label: int


@event_class
class SetLabels(Event):
    r"""The event that gives many nodes new labels at once.

    Yield it to set any valid initial labels. Later, push-relabel allows it only with the option
    `relabel="batch"`, `relabel="periodic"` or `gap=True`, or as the relabeling of a pulse.

    Parameters
    ----------
    labels : mapping from node to int
        The new labels. The other nodes keep theirs.
    why : {"start", "batch", "periodic", "gap", "pulse"}, default "start"
        The reason for the change. You may leave it out, and the trace will have the right one.

    Attributes
    ----------
    kind : str
        It is "set_labels".

    Examples
    --------
    >>> trace = fv.run(fv.parse("s a 3\na t 2"), "fifo")
    >>> event = next(event for event in trace.events if isinstance(event, fv.SetLabels))
    >>> event.why, dict(event.labels)
    ('start', {'s': 3, 'a': 1, 't': 0})
    """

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
    """The last event of a finished run, which proves its result. It is `trace.certificate`.

    Attributes
    ----------
    kind : str
        It is "finish".
    proof : {"min-cut", "max-cut", "blocking", "infeasible", "unbounded"}
        The kind of certificate. The first two prove a maximum flow and a minimum flow.
    nodes : tuple of nodes
        The source's side of the cut. For "blocking" these are the nodes that unsaturated arcs lead
        to from the source, for "infeasible" a set of inner nodes whose lower bounds cannot be met,
        and for "unbounded" the nodes of a path of infinite arcs.
    arcs : tuple of Arc
        The arcs that leave or enter `nodes`. For "blocking" these are only the arcs that leave,
        which are saturated, and for "unbounded" the arcs of the path.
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
    """The last event of a run that was cut short. It is `trace.fault`.

    Attributes
    ----------
    kind : str
        It is "stop".
    rule : str
        The cause in a few words, such as "admissible arc" or "step limit".
    message : str
        The explanation, in whole sentences.
    nodes : tuple of nodes
        The nodes at fault, which the player marks. There may be none.
    arcs : tuple of Arc
        The arcs at fault, likewise.
    """

    kind, glyph = "stop", "cross"
    rule: str
    message: str
    nodes: tuple[Node, ...] = ()
    arcs: tuple[Arc, ...] = ()

    def subjects(self, before: State) -> Subjects:
        return self.nodes, self.arcs
