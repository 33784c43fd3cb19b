"""The state of a run, as an algorithm or a reader sees it: it can be read and not written."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, KeysView, Mapping
from types import MappingProxyType
from typing import Any, Generic, TypeVar

from .effects import Store
from .method import Method
from .network import Arc, Network, Node
from .numbers import INF, Number, pretty, tidy

K = TypeVar("K")
V = TypeVar("V")


class _Table(Mapping[K, V], Generic[K, V]):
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


class State:
    """The preflow and everything that the methods keep beside it."""

    _store: Store
    residual: Mapping[Arc, Number]
    """How much more can go from an arc's tail to its head."""
    excess: Mapping[Node, Number]
    """Inflow less outflow."""
    label: Mapping[Node, int]
    """Until an event sets them: n at the source (minimum flow: the sink), 0 elsewhere."""
    numb: Mapping[int, int]
    """How many nodes have each label."""
    queue: KeysView[Node]
    """The active nodes that can be selected. One joins the rear when activated or relabeled."""
    stalled: KeysView[Node]
    """The active nodes that wait for a batch relabeling."""
    aside: KeysView[Node]
    """N′: the nodes that a gap has cut off in a minimum flow."""
    frozen: KeysView[Node]
    """The nodes that Karzanov has balanced. The arcs that enter them are frozen."""
    blocked: KeysView[Node]
    """The wave's blocked nodes."""
    removed: KeysView[Node]
    """The nodes that Dinic or MPM has deleted from the layered network."""
    counts: Mapping[str, int]
    """The operations so far, since the feasibility stage."""

    def __init__(self, store: Store) -> None:
        views: dict[str, object] = {"_store": store}
        for name in "residual", "excess", "label", "numb", "counts":
            views[name] = MappingProxyType(getattr(store, name))
        for name in "queue", "stalled", "aside", "frozen", "blocked", "removed":
            views[name] = getattr(store, name).keys()
        for name, view in views.items():
            object.__setattr__(self, name, view)

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(f"The state is read-only: yield an event instead of setting {name}.")

    def __repr__(self) -> str:
        active = ", ".join(f"{v} +{pretty(self.excess[v])}" for v in self.active) or "none"
        return f"<State after step {self.step}: value {pretty(self.value)}, active: {active}>"

    # The network.

    @property
    def net(self) -> Network:
        """The network; while the feasibility stage is watched, the transformed one."""
        return self._store.setup.net

    @property
    def method(self) -> Method:
        return self._store.setup.method

    @property
    def n(self) -> int:
        return len(self._store.label)

    @property
    def source(self) -> Node:
        return self.net.source

    @property
    def sink(self) -> Node:
        return self.net.sink

    @property
    def start(self) -> Node:
        """The terminal with label n: the source, or for a minimum flow the sink."""
        return self._store.setup.start

    @property
    def goal(self) -> Node:
        """The terminal with label 0: the sink, or for a minimum flow the source."""
        return self._store.setup.goal

    @property
    def stand_ins(self) -> Mapping[Arc, Number]:
        """The finite capacities of those infinite arcs that must be saturated."""
        return MappingProxyType(self._store.setup.stand_ins)

    def arcs(self, v: Node) -> tuple[Arc, ...]:
        """Every arc at v, pointing away from v, in the order in which v scans them."""
        return self._store.setup.scan[v]

    def residual_arcs(self, v: Node) -> list[Arc]:
        """Those of `arcs(v)` that have room."""
        store = self._store
        residual = store.residual
        return [arc for arc in store.setup.scan[v] if residual[arc] > 0]

    # The preflow.

    @property
    def flow(self) -> Mapping[Arc, Number]:
        """The flow on each arc; on a reverse direction, its negative."""

        def flow(arc: Arc) -> Number:
            amount = tidy(self._store.flow_on(arc))
            return amount if arc.forward else -amount

        return _Table(self.net.arcs, flow)

    @property
    def deficit(self) -> Mapping[Node, Number]:
        """Outflow less inflow: e(i) of Ciurea and Ciupală, negative at an active node."""
        return _Table(self.excess, lambda v: -self.excess[v])

    @property
    def value(self) -> Number:
        """What the sink has received; for a minimum flow, what the source still sends."""
        arrived = self.excess[self.goal]
        return tidy(arrived if self.goal == self.sink else -arrived)

    @property
    def active(self) -> tuple[Node, ...]:
        """The inner nodes with excess, longest waiting first."""
        held = [v for v in (*self.stalled, *self.aside) if self.excess[v] > 0 and v != self.start]
        return (*self.queue, *held)

    # Labels.

    def admissible(self, arc: Arc) -> bool:
        """Does the arc have room, and lead exactly one label down?"""
        store = self._store
        return store.residual[arc] > 0 and store.label[arc.tail] == store.label[arc.head] + 1

    def bucket(self, label: int) -> Collection[Node]:
        """The nodes of the queue that have this label."""
        bucket = self._store.buckets.get(label)
        return bucket.keys() if bucket else ()

    @property
    def highest(self) -> int:
        """The highest label in the queue, or 0."""
        return self._store.highest()

    @property
    def labelled(self) -> bool:
        """Has an event set the initial labels?"""
        return self._store.labelled

    @property
    def delta(self) -> Number:
        """Δ of excess scaling; 0 before its first phase."""
        return self._store.delta

    def from_current(self, v: Node) -> tuple[Arc, ...]:
        """The list that v is scanning, from its current arc on.

        That is `arcs(v)`; in a blocking flow `out[v]`, or `into[v]` once v is blocked.
        """
        store = self._store
        if store.acyclic.order:
            arcs = (store.acyclic.into if v in store.blocked else store.acyclic.out).get(v, ())
        else:
            arcs = store.setup.scan[v]
        current = store.current.get(v)
        return arcs[arcs.index(current) :] if current and current in arcs else arcs

    # Blocking flows: the acyclic network is the given one, or the phase's layered network.

    @property
    def order(self) -> tuple[Node, ...]:
        """The inner nodes of the acyclic network, in topological order."""
        terminals = (self.source, self.sink)
        return tuple([v for v in self._store.acyclic.order if v not in terminals])

    @property
    def out(self) -> Mapping[Node, tuple[Arc, ...]]:
        """Out(v): the arcs of the acyclic network that leave each node."""
        return _Table(self.excess, lambda v: self._store.acyclic.out.get(v, ()))

    @property
    def into(self) -> Mapping[Node, tuple[Arc, ...]]:
        """The arcs of the acyclic network that enter each node."""
        return _Table(self.excess, lambda v: self._store.acyclic.into.get(v, ()))

    @property
    def capacity(self) -> Mapping[Arc, Number]:
        """The arcs of the acyclic network, with the room that they had at its start."""
        return MappingProxyType(self._store.acyclic.capacity)

    @property
    def sent(self) -> Mapping[Arc, Number]:
        """The blocking preflow on each arc of the acyclic network."""
        before = self._store.acyclic.flow

        def sent(arc: Arc) -> Number:
            change = self._store.flow_on(arc) - before[arc]
            return change if arc.forward else -change

        return _Table(before, sent)

    @property
    def in_stack(self) -> Mapping[Node, tuple[tuple[Arc, Number], ...]]:
        """In(v): the (arc, amount) pairs that arrived at each node, the newest last."""
        return _Table(self.excess, lambda v: self._store.in_stack.get(v, ()))

    @property
    def level(self) -> Mapping[Node, int]:
        """The distance from the source when this phase began, for the nodes that it reaches."""
        return MappingProxyType(self._store.level)

    def throughput(self, v: Node) -> Number:
        """MPM: the lesser of the room into v and the room out of v."""
        acyclic, residual, removed = self._store.acyclic, self.residual, self.removed
        room_in = sum([residual[a] for a in acyclic.into.get(v, ()) if a.tail not in removed])
        room_out = sum([residual[a] for a in acyclic.out.get(v, ()) if a.head not in removed])
        return min(INF if v == self.source else room_in, INF if v == self.sink else room_out)

    @property
    def working_set(self) -> tuple[Node, ...]:
        """The layered wave's S: the nodes of one level that are still to be balanced."""
        return self._store.working_set

    @property
    def stack_u(self) -> tuple[Node, ...]:
        """The layered wave's U: the unblocked, unbalanced nodes, the top last."""
        return tuple([v for v in self._stacked() if v not in self.blocked])

    @property
    def stack_b(self) -> tuple[Node, ...]:
        """The layered wave's B: the blocked, unbalanced nodes, the top last."""
        return tuple([v for v in self._stacked() if v in self.blocked])

    def _stacked(self) -> list[Node]:
        working = set(self.working_set)
        return [v for v in self.queue if v not in working]

    # Where the run stands.

    @property
    def step(self) -> int:
        return self._store.step

    @property
    def phase(self) -> int:
        return self._store.phase

    @property
    def stage(self) -> str:
        """One of feasibility, feasible, residual, levels, layered, a pass, added, finished."""
        return self._store.stage

    @property
    def iteration(self) -> int:
        """The forward passes begun in this blocking flow."""
        return self._store.iteration

    @property
    def selected(self) -> Node:
        """The node of the latest `Select`, or None."""
        return self._store.selected

    @property
    def path(self) -> tuple[Arc, ...]:
        """The path being built or used."""
        return self._store.path
