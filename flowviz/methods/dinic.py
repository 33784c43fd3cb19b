"""Dinic's blocking flow (1970), one depth-first path at a time."""

from collections.abc import Mapping

from .layered import in_phases
from .parts.common import (
    PATHS, PUSHES, Arc, Count, Events, Illegal, Node, Number, Said, by_tail, shortest_path,
)  # fmt: skip
from .parts.layered import (
    DeletionProof, LayeredData, LayeredExplanation, LayeredState, Remove, require_blocking,
    require_in_network,
)  # fmt: skip
from .parts.paths import Advance, PathExplanation, PathRules
from .parts.phase_rules import PhaseRules
from .paths import augment


# Dinic's depth-first paths. This is the O(nm) method that Tarjan's paper on the wave names.
def dinic_blocking(state: LayeredState) -> Events:
    """Advance, retreat or augment."""
    s = v = state.source
    while s not in state.removed:
        if v == state.sink:
            yield from augment(state, state.path)
            v = s
        elif arc := way_on(state, v):
            yield Advance(arc)
            v = arc.head
        else:
            yield Remove(v)  # a dead end
            path = state.path
            v = path[-1].head if path else s


def way_on(state: LayeredState, v: Node) -> Arc | None:
    """Return the first arc, from v's current one, that has room and leads to no known dead end."""
    for arc in state.from_current(v):
        if state.residual[arc] and arc.head not in state.removed:
            return arc
    return None


class DinicData(LayeredData):
    def on_advance(self, event: Advance) -> None:
        arc = event.arc
        self.path = (arc,) if arc.tail == self.setup.start else (*self.path, arc)
        self.current[arc.tail] = arc
        self.counts["advance"] += 1


class DinicRules(PathRules):
    state: LayeredState

    def allowed(self) -> dict[Arc, Number]:
        return {arc: self.state.residual[arc] for arc in self.state.live_arcs}

    def require_allowed(self, arc: Arc, allowed: dict[Arc, Number]) -> None:
        require_in_network(self, arc)
        super().require_allowed(arc, allowed)

    def on_advance(self, event: Advance) -> None:
        state, arc = self.state, event.arc
        self.require_arrived()
        require_in_network(self, arc)
        self.require_room(arc)
        if arc.head in state.removed:
            raise Illegal("dead end", f"{self.name(arc.head)} is a known dead end.", arc)
        if arc.tail != state.source and not (state.path and state.path[-1].head == arc.tail):
            raise Illegal("path", f"The path so far does not end at {self.name(arc.tail)}.", arc)

    def on_remove(self, event: Remove) -> None:
        state, v = self.state, event.node
        self.require_arrived()
        if v == state.sink or shortest_path(v, state.sink, by_tail(state.open_arcs)):
            raise Illegal("dead end", f"{self.name(v)} is no dead end: it reaches the sink.", v)

    def check_end(self) -> None:
        self.require_arrived()
        require_blocking(self, self.state)


class DinicPhaseRules(PhaseRules):
    blocking = DinicRules
    in_paths = True


class DinicProof(DeletionProof):
    left = "arcs"
    totals = *PUSHES, PATHS

    def number_left(self) -> int:
        removed = self.state.removed
        return sum(a.tail not in removed and a.head not in removed for a in self.state.open_arcs)

    def blocking_counts(self, done: Mapping[str, int], n: int, m: int) -> list[Count]:
        return [
            Count("augmenting paths", done["path"], m, "m"),
            Count("retreats", done["remove"], n - 1, "n − 1"),
            Count("pushes", done["saturating"] + done["nonsaturating"]),
        ]


class DinicExplanation(PathExplanation, LayeredExplanation):
    def path_found(self) -> str:
        return "The search reached the sink by"

    def on_advance(self, event: Advance) -> Said:
        arc, which = event.arc, "an" if self.by_student else "the first"
        return "Advance", (
            f"The path went on from {self.name(arc.tail)} to {self.name(arc.head)}, "
            f"by {which} arc that has room and leads to no deleted node."
        )

    def on_remove(self, event: Remove) -> Said:
        why = "each arc out of it is saturated or leads to a deleted node"
        if self.by_student:  # A student may delete a dead end before its successors
            why = f"no path with room leads from it to {self.t}"
        v = event.node
        return "Retreat", f"{self.node(v)} is a dead end: {why}. So {self.deleted(v)}."


DINIC = in_phases(
    "dinic",
    "Dinic's algorithm",
    dinic_blocking,
    data=DinicData,
    rules=DinicPhaseRules,
    proof=DinicProof,
    explanation=DinicExplanation,
)
