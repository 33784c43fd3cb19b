"""The read-only view of a run that algorithms, rules and pictures get."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, KeysView, Mapping, Sequence
from functools import cached_property
from operator import attrgetter
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

from .errors import FlowvizError, unknown
from .events import Stage
from .formatting import fmt
from .internal import HidesInternal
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


class State(HidesInternal):
    r"""The state of a run: the network, the preflow, and what the methods keep beside it.

    Your generator gets one, which changes as each event that you yield is applied. `trace[k]` is
    the state after k events. A state cannot be written to, and you do not make one yourself.

    The attributes are listed in four groups: the network, the preflow, the labels, and the blocking
    flows. The methods `arcs`, `residual_arcs`, `from_current`, `admissible` and `bucket` have their
    own help. In a generator, `residual`, `flow` and `capacity` also take two nodes in place of an
    arc, as in `state.residual[u, v]`, and add up the arcs that join them.

    Attributes
    ----------
    net : Network
        The network.
    n : int
        The number of nodes.
    source, sink : node
        The terminals.

    residual : mapping from Arc to number
        How much more can go from an arc's tail to its head. It has both directions of each arc.
    flow : mapping from Arc to number
        The flow on each arc. For `arc.reverse` it is the negative of that.
    excess : mapping from node to number
        Each node's inflow less its outflow.
    deficit : mapping from node to number
        The negative of the excess. For a minimum flow it is e(i) of Ciurea and Ciupală.
    active : tuple of nodes
        The inner nodes with excess, longest waiting first. A relabeled node goes to the rear.
    queue : set of nodes
        The active nodes that can be selected. One joins the rear when activated or relabeled.
    value : number
        What the sink has received so far. For a minimum flow it is what the source still sends.
    step : int
        The number of events so far.

    label : mapping from node to int
        The distance labels. They start as n at the source (for a minimum flow, at the sink) and 0
        elsewhere. Under `label-paths` all start as 0.
    numb : mapping from int to int
        How many nodes have each label.
    highest : int
        The highest label of an active node that can be selected, or 0 if there is none.
    delta : number
        Δ of a scaling method. It is 0 before the first phase.

    level : mapping from node to int
        The distance from the source when this phase began, for the nodes that it reaches.
    order : tuple of nodes
        The inner nodes of the acyclic network, in topological order. That network is the given one
        for a blocking flow, and otherwise the layered network of the present phase.
    out, into : mapping from node to tuple of Arc
        The arcs of the acyclic network that leave each node, and those that enter it.
    capacity : mapping from Arc to number
        The room that each arc of the acyclic network had when the blocking flow began. Outside a
        blocking flow, `capacity[u, v]` is the capacity of the given arcs from u to v.
    sent : mapping from Arc to number
        The blocking preflow on each arc of the acyclic network.
    in_stack : mapping from node to tuple of (Arc, number)
        Karzanov's In(v): the arcs and amounts by which flow reached each node, the newest last.
    frozen : set of nodes
        The nodes that Karzanov's balancing has emptied. The arcs that enter them are frozen.
    blocked : set of nodes
        The blocked nodes of the wave and of `shiloach-vishkin`.

    Examples
    --------
    >>> state = fv.run(fv.parse("s a 3\na t 2"), "fifo")[1]
    >>> state
    <State after step 1: value 0, active: a +3>
    >>> state.excess["a"], state.label["s"]
    (3, 3)
    >>> {arc: state.residual[arc] for arc in state.arcs("a")}
    {a→t: 2, a→s: 3}
    """

    _data: RunData
    _internal: ClassVar[tuple[str, ...]] = (
        "setup", "given", "method", "options", "start", "goal", "stand_ins", "arcs_to", "labelled",
        "first_gap", "acyclic", "in_acyclic", "phase", "stage", "selected", "path", "path_lengths",
        "counts", "underway", "first_flow", "proof",
    )  # fmt: skip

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
        """Return every arc at a node, pointing away from it, in the order in which it scans them.

        Parameters
        ----------
        v : node
            Any node. An arc that enters it is given as its `reverse`. Self-loops are left out.

        Returns
        -------
        tuple of Arc
        """
        return self._data.setup.scan[v]

    def residual_arcs(self, v: Node) -> list[Arc]:
        """Return the arcs at a node that have room, in the order of `arcs(v)`.

        Parameters
        ----------
        v : node
            The tail of the arcs.

        Returns
        -------
        list of Arc
        """
        residual = self._data.residual
        return [arc for arc in self._data.setup.scan[v] if residual[arc] > 0]

    def arcs_to(self, v: Node) -> list[Arc]:
        """Return those of `arcs(v)` whose reverse has room, for a backward search."""
        residual = self._data.residual
        return [arc for arc in self._data.setup.scan[v] if residual[arc.reverse] > 0]

    def from_current(self, v: Node) -> tuple[Arc, ...]:
        """Return the arcs that a node has yet to scan, beginning with the last one that it used.

        Parameters
        ----------
        v : node
            The node. It scans `arcs(v)`. In a blocking flow it scans `out[v]`, or `into[v]` once
            it is blocked.

        Returns
        -------
        tuple of Arc
        """
        data = self._data
        arcs = data.setup.scan[v]
        if data.acyclic.order:
            arcs = (data.acyclic.into if v in self.blocked else data.acyclic.out).get(v, ())
        current = data.current.get(v)
        return arcs[arcs.index(current) :] if current and current in arcs else arcs

    # The preflow.

    residual: Mapping[Arc, Number] = view_of("residual")
    excess: Mapping[Node, Number] = view_of("excess")
    queue: KeysView[Node] = view_of("queue", dict.keys)

    @property
    def flow(self) -> Mapping[Arc, Number]:
        residual = self.residual

        def flow(arc: Arc) -> Number:
            if arc.forward:
                return tidy(residual[arc.reverse] + arc.lower)
            return -tidy(residual[arc] + arc.lower)

        return StateTable(self.net.arcs, flow)

    @property
    def deficit(self) -> Mapping[Node, Number]:
        return StateTable(self.excess, lambda v: -self.excess[v])

    @property
    def value(self) -> Number:
        arrived = self.excess[self.goal]
        return tidy(arrived if self.goal == self.sink else -arrived)

    @property
    def active(self) -> tuple[Node, ...]:
        return tuple(self.queue)

    # Labels.

    label: Mapping[Node, int] = view_of("label")
    labelled: bool = value_of("labelled")
    """Whether an event has set the initial labels."""
    numb: Mapping[int, int] = view_of("numb")

    def admissible(self, arc: Arc) -> bool:
        """Return whether an arc has room and leads exactly one label down.

        Parameters
        ----------
        arc : Arc
            Either direction of an arc.
        """
        data = self._data
        return data.residual[arc] > 0 and data.label[arc.tail] == data.label[arc.head] + 1

    def bucket(self, label: int) -> Collection[Node]:
        """Return the active nodes that have a label and can be selected, longest waiting first.

        Parameters
        ----------
        label : int
            The label, such as `highest`.
        """
        return dict.fromkeys(v for v in self.queue if self.label[v] == label).keys()

    @property
    def highest(self) -> int:
        return max((self.label[v] for v in self.queue), default=0)

    @property
    def first_gap(self) -> int:
        """The least label that no node has."""
        return next(k for k in range(self.n + 1) if not self.numb.get(k))

    @property
    def delta(self) -> Number:
        return getattr(self._data, "delta", 0)

    # Blocking flows.

    acyclic: Acyclic = value_of("acyclic")
    level: Mapping[Node, int] = view_of("level")
    frozen: KeysView[Node] = view_of("frozen", dict.keys)
    blocked: KeysView[Node] = view_of("blocked", dict.keys)

    @property
    def in_acyclic(self) -> bool:
        """Whether a blocking flow is being sought, or is shown as the result."""
        under_way = bool(self.acyclic.capacity) and self.stage not in ("added", "finished")
        return under_way or self.method.problem == "blocking"

    @property
    def order(self) -> tuple[Node, ...]:
        terminals = self.setup.terminals
        return tuple([v for v in self.acyclic.order if v not in terminals])

    @property
    def out(self) -> Mapping[Node, tuple[Arc, ...]]:
        return self._for_each_node(lambda: self.acyclic.out)

    @property
    def into(self) -> Mapping[Node, tuple[Arc, ...]]:
        return self._for_each_node(lambda: self.acyclic.into)

    @property
    def in_stack(self) -> Mapping[Node, tuple[tuple[Arc, Number], ...]]:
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
        return MappingProxyType(self.acyclic.capacity)

    @property
    def sent(self) -> Mapping[Arc, Number]:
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
