"""What can be said of any program's run: it has no bounds, and only its end is proved."""

from collections.abc import Iterator, Mapping

from flowviz.core import events as ev
from flowviz.core.claims import Check, Count, Potential
from flowviz.core.numbers import Number
from flowviz.core.proof import Proof, changed


class AnyProof(Proof):
    def invariants(self) -> Iterator[Check]:
        return iter(())

    def excesses(self) -> Iterator[Check]:
        return super().excesses() if self.is_flow() else iter(())

    def potentials(self) -> tuple[Potential, Potential]:
        state = self.state
        held = sum(state.excess[v] for v in state.active)
        return Potential("flow value", state.value), Potential("excess at inner nodes", held)

    def case(self, event: ev.Event, change: Number) -> str:
        why = "flow enters the sink" if change > 0 else "flow leaves the sink" if change else ""
        return changed("The value", change, why)

    def counts(self, done: Mapping[str, int], n: int, m: int) -> list[Count]:
        return [
            Count("relabels", done["relabel"]),
            Count("saturating pushes", done["saturating"]),
            Count("nonsaturating pushes", done["nonsaturating"]),
        ]
