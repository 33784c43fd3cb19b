"""The read-only view of a run that algorithms, rules and pictures get."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, KeysView, Mapping, Sequence
from functools import cached_property
from operator import attrgetter
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, TypeVar

from .errors import FlowvizError, unknown
from .events import Stage
from .formatting import fmt
from .method import Method
from .network import Arc, BaseNetwork, Node
from .numbers import Number, tidy
from .setup import Acyclic, RunSetup

if TYPE_CHECKING:
    from .run_data import RunData

K = TypeVar("K")
V = TypeVar("V")


class ReadOnlyError(AttributeError):
    """The error for an assignment to a State."""


class UnknownNode(FlowvizError, KeyError):
    __str__ = FlowvizError.__str__  # A KeyError would put the message in quotes.


class StateTable(Mapping[K, V]):
    """A mapping whose values are worked out on demand."""

    def __init__(self, keys: Collection[K], value: Callable[[K], V]) -> None:
        self._keys, self._value = keys, value

    def __getitem__(self, key: K) -> V:
        return self._value(key)

    def __contains__(self, key: object) -> bool:
        return key in self._keys

    def __iter__(self) -> Iterator[K]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)

    def __repr__(self) -> str:
        return repr(dict(self))


def value_of(name: str) -> Any:
    """Return an attribute for a State that gives the value of a field of the RunData."""
    return property(attrgetter(f"_data.{name}"))


def view_of(name: str, view: Callable[[Any], object] = MappingProxyType) -> Any:
    """Return an attribute that shows a dict of the RunData read-only, or {} if there is none."""
    return cached_property(lambda state: view(getattr(state._data, name, {})))  # noqa: SLF001


class State:
    """The preflow and everything that the methods keep beside it."""

    _data: RunData

    def __init__(self, data: RunData) -> None:
        vars(self)["_data"] = data

    def __setattr__(self, name: str, value: Any) -> None:
        raise ReadOnlyError(f"The state is read-only: yield an event instead of setting {name}.")

    def __repr__(self) -> str:
        active = ", ".join(f"{v} +{fmt(self.excess[v])}" for v in self.active) or "none"
        return f"<State after step {self.step}: value {fmt(self.value)}, active: {active}>"

    # The network. While the feasibility stage is watched, `setup` is that of the transformed
    # network, and `given` remains that of the whole run.

    setup: RunSetup = value_of("setup")
    given: RunSetup = value_of("given")
    net: BaseNetwork = value_of("setup.net")
    method: Method = value_of("setup.method")
    options: Mapping[str, Any] = value_of("given.options")
    source: Node = value_of("setup.net.source")
    sink: Node = value_of("setup.net.sink")
    start: Node = value_of("setup.start")
    """The terminal with label n: the source, or for a minimum flow the sink."""
    goal: Node = value_of("setup.goal")
    """The terminal with label 0: the sink, or for a minimum flow the source."""

    @property
    def n(self) -> int:
        return len(self._data.setup.scan)

    @property
    def stand_ins(self) -> Mapping[Arc, Number]:
        """The finite capacities that stand in for ∞ on the arcs that must be saturated."""
        return MappingProxyType(self.setup.stand_ins)

    def arcs(self, v: Node) -> tuple[Arc, ...]:
        """Every arc at v, pointing away from v, in the order in which v scans them."""
        return self._data.setup.scan[v]

    def residual_arcs(self, v: Node) -> list[Arc]:
        """Those of `arcs(v)` that have room."""
        residual = self._data.residual
        return [arc for arc in self._data.setup.scan[v] if residual[arc] > 0]

    def arcs_to(self, v: Node) -> list[Arc]:
        """Return those of `arcs(v)` whose reverse has room, for a backward search."""
        residual = self._data.residual
        return [arc for arc in self._data.setup.scan[v] if residual[arc.reverse] > 0]

    def from_current(self, v: Node) -> tuple[Arc, ...]:
        """The list that v is scanning, from its current arc on.

        That is `arcs(v)`; in a blocking flow `out[v]`, or `into[v]` once v is blocked.
        """
        data = self._data
        arcs = data.setup.scan[v]
        if data.acyclic.order:
            arcs = (data.acyclic.into if v in self.blocked else data.acyclic.out).get(v, ())
        current = data.current.get(v)
        return arcs[arcs.index(current) :] if current and current in arcs else arcs

    # The preflow.

    residual: Mapping[Arc, Number] = view_of("residual")
    """How much more can go from an arc's tail to its head."""
    excess: Mapping[Node, Number] = view_of("excess")
    """Inflow less outflow."""
    queue: KeysView[Node] = view_of("queue", dict.keys)
    """The active nodes that can be selected. One joins the rear when activated or relabeled."""

    @property
    def flow(self) -> Mapping[Arc, Number]:
        """The flow on each arc; on a reverse direction, its negative."""
        residual = self.residual

        def flow(arc: Arc) -> Number:
            if arc.forward:
                return tidy(residual[arc.reverse] + arc.lower)
            return -tidy(residual[arc] + arc.lower)

        return StateTable(self.net.arcs, flow)

    @property
    def deficit(self) -> Mapping[Node, Number]:
        """Outflow less inflow: e(i) of Ciurea and Ciupală, negative at an active node."""
        return StateTable(self.excess, lambda v: -self.excess[v])

    @property
    def value(self) -> Number:
        """What the sink has received; for a minimum flow, what the source still sends."""
        arrived = self.excess[self.goal]
        return tidy(arrived if self.goal == self.sink else -arrived)

    @property
    def active(self) -> tuple[Node, ...]:
        """The inner nodes with excess, longest waiting first."""
        return tuple(self.queue)

    # Labels.

    label: Mapping[Node, int] = view_of("label")
    """Until an event sets them: n at the source (minimum flow: the sink), 0 elsewhere."""
    labelled: bool = value_of("labelled")
    """Whether an event has set the initial labels."""
    numb: Mapping[int, int] = view_of("numb")
    """How many nodes have each label."""

    def admissible(self, arc: Arc) -> bool:
        """Does the arc have room, and lead exactly one label down?"""
        data = self._data
        return data.residual[arc] > 0 and data.label[arc.tail] == data.label[arc.head] + 1

    def bucket(self, label: int) -> Collection[Node]:
        """The nodes of the queue that have this label."""
        return dict.fromkeys(v for v in self.queue if self.label[v] == label).keys()

    @property
    def highest(self) -> int:
        """The highest label in the queue, or 0."""
        return max((self.label[v] for v in self.queue), default=0)

    @property
    def first_gap(self) -> int:
        """The least label that no node has."""
        return next(k for k in range(self.n + 1) if not self.numb.get(k))

    @property
    def delta(self) -> Number:
        """Δ of a scaling method; 0 before its first phase."""
        return getattr(self._data, "delta", 0)

    # Blocking flows: the acyclic network is the given one, or the phase's layered network.

    acyclic: Acyclic = value_of("acyclic")
    level: Mapping[Node, int] = view_of("level")
    """The distance from the source when this phase began, for the nodes that it reaches."""
    frozen: KeysView[Node] = view_of("frozen", dict.keys)
    """The nodes that Karzanov's balancing has emptied. The arcs that enter them are frozen."""
    blocked: KeysView[Node] = view_of("blocked", dict.keys)
    """The wave's blocked nodes."""

    @property
    def in_acyclic(self) -> bool:
        """Whether a blocking flow is being sought, or is shown as the result."""
        under_way = bool(self.acyclic.capacity) and self.stage not in ("added", "finished")
        return under_way or self.method.problem == "blocking"

    @property
    def order(self) -> tuple[Node, ...]:
        """The inner nodes of the acyclic network, in topological order."""
        terminals = self.setup.terminals
        return tuple([v for v in self.acyclic.order if v not in terminals])

    @property
    def out(self) -> Mapping[Node, tuple[Arc, ...]]:
        """Out(v): the arcs of the acyclic network that leave each node."""
        return self._for_each_node(lambda: self.acyclic.out)

    @property
    def into(self) -> Mapping[Node, tuple[Arc, ...]]:
        """The arcs of the acyclic network that enter each node."""
        return self._for_each_node(lambda: self.acyclic.into)

    @property
    def in_stack(self) -> Mapping[Node, tuple[tuple[Arc, Number], ...]]:
        """In(v): the (arc, amount) pairs that arrived at each node, the newest last."""
        return self._for_each_node(lambda: getattr(self._data, "in_stack", {}))

    def _for_each_node(
        self, table: Callable[[], Mapping[Node, tuple[V, ...]]]
    ) -> Mapping[Node, tuple[V, ...]]:
        """Return a live view of a table, with () for each node that the table lacks."""

        def entry(v: Node) -> tuple[V, ...]:
            if v not in self.setup.scan:
                raise UnknownNode(*unknown("node", v, map(self.net.name, self.net.nodes)).args)
            return table().get(v, ())

        return StateTable(self.setup.scan, entry)

    @property
    def capacity(self) -> Mapping[Arc, Number]:
        """The arcs of the acyclic network, with the room that they had at its start."""
        return MappingProxyType(self.acyclic.capacity)

    @property
    def sent(self) -> Mapping[Arc, Number]:
        """The blocking preflow on each arc of the acyclic network."""
        before, residual = self.acyclic.flow, self.residual
        return StateTable(
            before,
            lambda a: residual[a.reverse] - before[a] if a.forward else before[a] - residual[a],
        )

    # Where the run stands.

    step: int = value_of("step")
    phase: int = value_of("phase")
    stage: Stage = value_of("stage")
    """The part of the run that is going on."""
    selected: Node = value_of("selected")
    """The node of the latest `Select`, or None."""
    path: tuple[Arc, ...] = value_of("path")
    """The path being built or used."""
    path_lengths: tuple[int, int] = value_of("path_lengths")
    """The numbers of arcs on the last two paths, the earlier first."""
    counts: Mapping[str, int] = view_of("counts")
    """The number of operations of each kind since the feasibility stage."""
    underway: bool = value_of("underway")
    """Whether any move has followed the pushes that saturate the start's arcs."""
    first_flow: Sequence[Number] = value_of("first_flow")
    """The flow from which the method started, in arc order."""
    proof: str = value_of("proof")
    """The kind of certificate, once the run has finished."""
