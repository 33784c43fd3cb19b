"""What holds of Dinic's scheme, whichever method finds its blocking flows."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from typing import ClassVar

from flowviz.core import events as ev
from flowviz.core.claims import Check, Count, Fault, Potential, check
from flowviz.core.network import Node
from flowviz.core.numbers import Number
from flowviz.core.proof import Proof, changed
from flowviz.core.search import by_tail, reach, shortest_path
from .data import Add, Layer, LayeredState, Remove


class LayeredProof(Proof):
    """A method fills in what it claims of one blocking flow."""

    state: LayeredState

    @abstractmethod
    def blocking_invariants(self) -> Iterable[Check]: ...

    @abstractmethod
    def blocking_counts(self, done: Mapping[str, int], n: int, m: int) -> list[Count]: ...

    @property
    def in_phases(self) -> bool:
        return self.state.given.method.problem != "blocking"

    def is_flow(self) -> bool:
        return self.state.stage in ("residual", "levels", "added", "finished")

    def invariants(self) -> Iterator[Check]:
        state = self.state
        if self.in_phases and state.capacity and state.stage != "finished":
            yield check("each layered arc goes up one level", self._not_upward())
            yield check("the level of t rises with each phase", self._not_deeper())
        if state.stage == "added":
            yield check("the phase's flow is blocking", self.reaching_sink([state.source]))
        if state.in_acyclic:
            yield from self.blocking_invariants()

    def reaching_sink(self, nodes: Iterable[Node]) -> Iterator[Fault]:
        """The paths without a saturated arc that lead from these nodes to the sink."""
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
        if not self.in_phases:
            return once
        phases = Count("blocking phases", done["layer"], n - 1, "n − 1")
        return [phases, *[_in_each_phase(count, n) for count in once]]


def _in_each_phase(count: Count, n: int) -> Count:
    if count.bound is None:
        return count
    bare = count.formula == "m" or (count.formula[0] == "(" and "+" not in count.formula)
    each = count.formula if bare else f"({count.formula})"
    return Count(count.name, count.value, (n - 1) * count.bound, f"(n − 1)·{each}")


class DeletionProof(LayeredProof):
    """For a method that deletes nodes. Its potential counts what is `left`: nodes or arcs."""

    left: ClassVar[str]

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
        left = self.number_left() if self.state.in_acyclic else 0
        return Potential(f"layered {self.left} left", left), Potential(
            "flow value", self.state.value
        )

    def case(self, event: ev.Event, change: Number) -> str:
        what, allowed = "", ""
        if isinstance(event, Layer):
            what = (
                f"a layered network was built, with the sink at level {self.state.sink_levels[1]}"
            )
            allowed = "That level cannot pass n − 1."
        elif isinstance(event, Remove):
            what, allowed = (
                f"node {self.name(event.node)} was deleted",
                "It cannot return in this phase.",
            )
            if not change:
                what += ", but none of its arcs was left"
        elif isinstance(event, Add):
            what, allowed = "the phase ended", "Any next layered network must be deeper."
        elif change:
            what, allowed = "an arc was saturated", "It cannot return in this phase."
        return changed(f"The number of {self.left} left", change, what, allowed)
