"""The events, data, proof and sentences that all the blocking-flow methods build on."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, KeysView, Mapping, Sequence
from dataclasses import field
from typing import ClassVar

from flowviz.core.search import on_paths
from flowviz.core.setup import NO_NETWORK
from .common import (
    Arc, ArcSet, Check, Count, Display, Event, Explanation, Fault, Illegal, Node, NodeEvent,
    NodeNumber, Number, Potential, Proof, Rules, RunData, Said, State, Structure, Subjects, by_tail,
    changed, check, count, ev, event_class, fmt_long, reach, rose_or_fell, shortest_path, value_of,
    view_of,
)  # fmt: skip


@event_class
class Levels(Event):
    """A search has found the nodes at each distance from the source in the residual network."""

    kind = "levels"
    layers: tuple[tuple[Node, ...], ...]


@event_class
class Layer(Event):
    """These residual arcs make up the layered network."""

    kind = "layer"
    arcs: tuple[Arc, ...]


@event_class
class Add(Event):
    """The phase's blocking flow is complete, and becomes part of the flow."""

    kind = "add"

    def subjects(self, before: State) -> Subjects:
        return (), tuple(arc for arc, amount in before.sent.items() if amount)


@event_class
class Remove(NodeEvent):
    """No more flow can pass through the node in this layered network."""

    kind, glyph = "remove", "cross"


class LayeredState(State):
    removed: KeysView[Node] = view_of("removed", dict.keys)
    """The nodes that have been deleted from the layered network."""
    iteration: int = value_of("iteration")
    """The number of forward passes begun in this blocking flow."""
    sink_levels: tuple[int, int] = value_of("sink_levels")
    """The sink's level in the layered network before the latest, and in the latest."""

    @property
    def open_arcs(self) -> list[Arc]:
        """The arcs of the acyclic network that have room."""
        residual = self.residual
        return [arc for arc in self.capacity if residual[arc] > 0]

    @property
    def live_arcs(self) -> tuple[Arc, ...]:
        """The open arcs that lie on a path of open arcs from the source to the sink."""
        return on_paths(self.open_arcs, self.source, self.sink)


class LayeredData(RunData):
    view: ClassVar[type[State]] = LayeredState

    removed: dict[Node, None] = field(default_factory=dict)
    iteration: int = 0
    sink_levels: tuple[int, int] = (0, 0)

    def restrict(self, arcs: Sequence[Arc]) -> None:
        """Seek a blocking flow on these arcs alone."""
        self.acyclic, self.underway = self.setup.acyclic(arcs, self.residual), False

    def forget(self) -> None:
        """Clear what belongs to one blocking flow."""
        self.path, self.selected = (), None
        self.current.clear()
        self.removed.clear()

    def on_phase(self, event: ev.Phase) -> None:
        super().on_phase(event)
        if self.setup.method.problem != "blocking":
            self.stage, self.iteration, self.acyclic = "residual", 0, NO_NETWORK
            self.level.clear()
            self.forget()

    def on_levels(self, event: Levels) -> None:
        self.stage = "levels"
        self.level.update({v: k for k, layer in enumerate(event.layers) for v in layer})

    def on_layer(self, event: Layer) -> None:
        self.stage = "layered"
        self.sink_levels = self.sink_levels[1], self.level.get(self.setup.goal, 0)
        self.counts["layer"] += 1
        self.restrict(event.arcs)

    def on_pass(self, event: ev.Pass) -> None:
        super().on_pass(event)
        self.iteration += event.name in ("pushing", "increase")

    def on_remove(self, event: Remove) -> None:
        self.removed[event.node], self.selected = None, None
        retreat = self.path and self.path[-1].head == event.node
        self.path = self.path[:-1] if retreat else ()
        self.counts["remove"] += 1

    def on_add(self, event: Add) -> None:
        self.stage = "added"
        self.forget()
        self.counts["add"] += 1


def closed_nodes(state: LayeredState) -> KeysView[Node]:
    """Return the nodes that take no more flow. A method has only one of the three kinds."""
    return state.frozen or state.blocked or state.removed


def usable_arcs(state: LayeredState, v: Node) -> list[Arc]:
    """Return the arcs of Out(v) that have room and lead to a node that is not closed."""
    closed = closed_nodes(state)
    return [arc for arc in state.out[v] if state.residual[arc] and arc.head not in closed]


def require_in_network(rules: Rules, arc: Arc) -> None:
    """Raise Illegal unless the arc is one of those on which a blocking flow is sought."""
    state, ends = rules.state, rules.arc(arc)
    if arc in state.capacity:
        return
    if state.method.problem != "blocking":
        text = f"{ends} is not in this phase's layered network: it is on no shortest path."
        raise Illegal("layered network", text, arc)
    if not arc.forward:
        text = f"{ends} runs against its arc. In a blocking flow, only balancing sends flow back."
        raise Illegal("forward arcs only", text, arc)
    rules.require_room(arc)
    text = f"{ends} is on no path from the source to the sink, so it is set aside."
    raise Illegal("arcs on a path", text, arc)


def require_blocking(rules: Rules, state: LayeredState) -> None:
    if path := shortest_path(state.source, state.sink, by_tail(state.live_arcs)):
        text = f"The flow is not yet blocking: no arc of {rules.route(path)} is saturated."
        raise Illegal("path left", text, *path)


class LayeredProof(Proof):
    """The claims about the phases. A subclass adds its claims about one blocking flow."""

    state: LayeredState

    @abstractmethod
    def blocking_invariants(self) -> Iterable[Check]: ...

    @abstractmethod
    def blocking_counts(self, done: Mapping[str, int], n: int, m: int) -> list[Count]: ...

    @property
    def has_phases(self) -> bool:
        return self.state.given.method.problem != "blocking"

    def is_flow(self) -> bool:
        return self.state.stage in ("residual", "levels", "added", "finished")

    def invariants(self) -> Iterator[Check]:
        state = self.state
        if self.has_phases and state.capacity and state.stage != "finished":
            yield check("each layered arc goes up one level", self._not_upward())
            yield check("the level of t rises with each phase", self._not_deeper())
        if state.stage == "added":
            yield check("the phase's flow is blocking", self.reaching_sink([state.source]))
        if state.in_acyclic:
            yield from self.blocking_invariants()

    def reaching_sink(self, nodes: Iterable[Node]) -> Iterator[Fault]:
        """Yield the paths without a saturated arc that lead from these nodes to the sink."""
        arcs, sink = self.state.open_arcs, self.state.sink
        reaches_sink = reach(sink, by_tail(arc.reverse for arc in arcs))
        for v in nodes:
            if v in reaches_sink:
                yield from self.open_path(shortest_path(v, sink, by_tail(arcs)))

    def _not_upward(self) -> Iterator[Fault]:
        level = self.state.level
        for arc in self.state.capacity:
            low, high = level.get(arc.tail), level.get(arc.head)
            if low is None or high != low + 1:
                yield f"{self.arc(arc)} goes from level {low} to level {high}.", (), (arc,)

    def _not_deeper(self) -> Iterator[Fault]:
        before, now = self.state.sink_levels
        if now <= before:
            text = f"The sink is at level {now}, and was at {before} a phase ago."
            yield text, (self.state.sink,), ()

    def counts(self, done: Mapping[str, int], n: int, m: int) -> list[Count]:
        once = self.blocking_counts(done, n, m)
        if not self.has_phases:
            return once
        phases = Count("blocking phases", done["layer"], n - 1, "n − 1")
        return [phases, *[_in_each_phase(count, n) for count in once]]


def _in_each_phase(count: Count, n: int) -> Count:
    """Return the count with the bound of one blocking flow multiplied by n − 1 phases."""
    if count.bound is None:
        return count
    bare = count.formula == "m" or (count.formula[0] == "(" and "+" not in count.formula)
    each = count.formula if bare else f"({count.formula})"
    return Count(count.name, count.value, (n - 1) * count.bound, f"(n − 1)·{each}")


class DeletionProof(LayeredProof):
    """The proof of a method that deletes nodes. Its potential counts the nodes or arcs left."""

    left: ClassVar[str]  # "nodes" or "arcs"

    @abstractmethod
    def number_left(self) -> int: ...

    def blocking_invariants(self) -> Iterator[Check]:
        yield check("no open path passes a deleted node", self._through_deleted())

    def _through_deleted(self) -> Iterator[Fault]:
        state = self.state
        live = state.live_arcs
        for v in (v for arc in live for v in (arc.tail, arc.head) if v in state.removed):
            first = shortest_path(state.source, v, by_tail(live))
            yield from self.open_path(first + shortest_path(v, state.sink, by_tail(live)))

    def potentials(self) -> tuple[Potential, Potential]:
        state = self.state
        left = self.number_left() if state.in_acyclic else 0
        return Potential(f"layered {self.left} left", left), Potential("flow value", state.value)

    def case(self, event: ev.Event, change: Number) -> str:
        what, allowed = "", "It cannot return in this phase."
        if isinstance(event, Layer):
            level = self.state.sink_levels[1]
            what = f"a layered network was built, with the sink at level {level}"
            allowed = "That level cannot pass n − 1."
        elif isinstance(event, Remove):
            what = f"node {self.name(event.node)} was deleted"
            if not change:
                what += ", but none of its arcs was left"
        elif isinstance(event, Add):
            what, allowed = "the phase ended", "Any next layered network must be deeper."
        elif change:
            what = "an arc was saturated"
        return changed(f"The number of {self.left} left", change, what, allowed)


LEVEL = NodeNumber("level", "ℓ=", 1)
_STAGES = {
    "residual": "residual network",
    "levels": "levels",
    "layered": "blocking flow",
    "added": "flow after the addition",
}


class LayeredExplanation(Explanation):
    state: LayeredState
    views: ClassVar[tuple[str, ...]] = ("layered",)
    node_numbers: ClassVar[tuple[NodeNumber, ...]] = (LEVEL,)
    closed_style = "faded", "deleted"  # the closed nodes' role, and their name in the legend

    @property
    def levels(self) -> Mapping[Node, int]:
        """The levels, for as long as their phase lasts."""
        return {} if self.state.stage in ("added", "finished") else self.state.level

    def structures(self, current: Node) -> list[Structure]:
        state = self.state
        left = [v for v in state.order if v not in state.removed]
        return [Structure("Topological order", left)] if state.in_acyclic else []

    def display(self, event: ev.Event | None, current: Node) -> Display:
        state, shown = self.state, super().display(event, current)
        shown.node_sets.append((*self.closed_style, closed_nodes(state)))
        if state.stage in _STAGES:
            shown.status.append(_STAGES[state.stage])
        elif state.iteration:
            shown.status.append(f"{state.stage}, iteration {state.iteration}")
        if state.sink in state.level:
            shown.status.append(f"sink at level {state.level[state.sink]}")
        if state.method.problem != "blocking":
            shown.numbers["level"] = self.levels
            shown.useful_arcs = ArcSet("one level up", self.goes_up)
            shown.phase_view = "layered" if state.in_acyclic else "network"
            if state.stage in ("residual", "levels"):
                shown.phase_view = "residual"
        if isinstance(event, Add):
            shown.value_before = state.value - self.gain()
        return shown

    def gain(self) -> Number:
        """Return what this phase has brought to the sink."""
        return sum(self.state.sent[arc] for arc in self.state.into[self.state.sink])

    def goes_up(self, arc: Arc) -> bool:
        level = self.levels
        return arc.tail in level and level.get(arc.head) == level[arc.tail] + 1

    # The sentences. A layered network is drawn with the flow of its own phase.

    def flow_change(self, move: ev.Move, *, named: bool = False) -> str:
        state, arc = self.state, move.arc
        if arc not in state.capacity or (state.phase <= 1 and not any(state.first_flow)):
            return super().flow_change(move, named=named)
        if not arc.forward:
            verb = "rose" if move.along.forward else "fell"
            given = self.route([arc.reverse])
            return f"the flow on the given arc {given} {verb} by {fmt_long(move.amount)}"
        by = move.amount if move.along.forward else -move.amount
        where = f" on {self.arc(arc)}" if named else ""
        return f"this phase's flow{where} {rose_or_fell(state.sent[arc], by)}"

    def room_terms(self, arc: Arc) -> tuple[Number, Number]:
        if arc in self.state.capacity:
            return self.state.capacity[arc], self.state.sent[arc]
        return super().room_terms(arc)

    def on_phase(self, event: ev.Phase) -> Said:
        return f"Phase {self.state.phase + 1}", (
            f"The flow has value {fmt_long(self.state.value)}. Its residual network has an arc "
            "wherever flow can be added, and a reverse arc wherever flow can be taken back."
        )

    def on_levels(self, event: Levels) -> Said:
        search = f"A breadth-first search from {self.s} in the residual network"
        for level, layer in enumerate(event.layers):
            if self.state.sink in layer:
                text = f"{search} gave the levels ℓ. The sink is at level {fmt_long(level)}."
                return "Levels", text
        reached = self.all_of(v for layer in event.layers for v in layer)
        return "Levels", f"{search} reached only {reached}. No augmenting path is left."

    def on_layer(self, event: Layer) -> Said:
        backward = sum(not arc.forward for arc in event.arcs)
        against = f", {fmt_long(backward)} of them against the flow" if backward else ""
        return "Layered network", (
            f"The residual arcs that go one level up and lead on to {self.t} make the layered "
            f"network: {count(len(event.arcs), 'arc')}{against}. We seek a blocking flow in it."
        )

    def on_add(self, event: Add) -> Said:
        state, gain = self.state, self.gain()
        return "Add", (
            f"The blocking flow was added to the flow. Over this phase the value "
            f"{rose_or_fell(state.value - gain, gain)}. Every augmenting path is now longer than "
            f"{count(state.level[state.sink], 'arc')}."
        )

    def deleted(self, v: Node) -> str:
        """Return the clause that says what follows when no more flow can pass through v."""
        last = v in (self.state.source, self.state.sink)
        return "the flow is blocking" if last else "it was deleted from the layered network"
