"""Why the differences of the distances in the dual are a maximum flow."""

from collections.abc import Iterator, Mapping

from flowviz.core import events as ev
from flowviz.core.claims import Check, Count, Fault, Potential, check
from flowviz.core.formatting import fmt
from flowviz.core.numbers import Number
from flowviz.core.proof import Proof, changed
from .data import PlanarState, Settle


class PlanarProof(Proof):
    state: PlanarState

    def is_flow(self) -> bool:
        state = self.state
        return not state.sent_across or (
            state.searched and not any(map(state.owed, state.dual.arcs))
        )

    def excesses(self) -> Iterator[Check]:
        """While the arcs get their flows one by one, a node may send more than it has received."""
        return super().excesses() if self.is_flow() else iter(())

    def invariants(self) -> Iterator[Check]:
        if self.state.phi:
            yield check("φ(right) − φ(left) is at most the room", self._steep())
        if self.state.searched:
            yield check("a node is balanced once its arcs are done", self._uncancelled())

    def _steep(self) -> Iterator[Fault]:
        state, dual = self.state, self.state.dual
        for edge, cost in dual.cost.items():
            settled = dual.left[edge] in state.phi and dual.right(edge) in state.phi
            if settled and (rise := state.rise(edge)) > cost:
                text = f"φ rises by {fmt(rise)} across {self.arc(edge)}, which had room for"
                yield f"{text} {fmt(cost)}.", (), (edge,)

    def _uncancelled(self) -> Iterator[Fault]:
        state = self.state
        waiting = {v for e in state.dual.arcs if state.owed(e) > 0 for v in (e.tail, e.head)}
        for v, excess in state.excess.items():
            if excess and v not in waiting and v not in state.setup.terminals:
                yield f"The flows at {self.name(v)} leave {fmt(excess)} over.", (v,), ()

    def potentials(self) -> tuple[Potential, Potential]:
        state = self.state
        return Potential("faces settled", len(state.phi)), Potential("flow value", state.value)

    def case(self, event: ev.Event, change: Number) -> str:
        if not isinstance(event, Settle):
            return ""
        what = f"{self.state.dual.name(event.face)} was settled"
        return changed("The number of settled faces", change, what, "Each face is settled once.")

    def counts(self, done: Mapping[str, int], n: int, m: int) -> list[Count]:
        return [
            Count("faces settled", done["settle"], 2 * n - 4, "2n − 4"),
            Count("pushes", done["saturating"] + done["nonsaturating"], m, "m"),
        ]
