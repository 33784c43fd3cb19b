"""The invariant, the potentials and the bound of the methods that work one path at a time."""

from collections.abc import Iterator, Mapping

from flowviz.core import events as ev
from flowviz.core.claims import Check, Count, Fault, Potential, check
from flowviz.core.formatting import count
from flowviz.core.numbers import Number
from flowviz.core.proof import Proof, changed


class PathProof(Proof):
    def invariants(self) -> Iterator[Check]:
        if not self.by_student:  # who may take any decreasing path, and need announce none
            yield check("shortest paths never get shorter", self._shorter())

    def _shorter(self) -> Iterator[Fault]:
        before, now = self.state.path_lengths
        if now < before:
            text = f"This path has length {now}, and the one before had {before}."
            yield text, (), self.state.path

    def one_amount_under_way(self) -> Check:
        """Between paths, the preflow is a flow."""
        active = self.state.active
        faults: list[Fault] = [(f"{self.names(active, ' and ')} hold excess at once.", active, ())]
        return check("a flow, but for the amount under way", iter(faults * (len(active) > 1)))

    def potentials(self) -> tuple[Potential, Potential]:
        state = self.state
        return Potential("flow value", state.value), Potential("path length", state.path_lengths[1])

    def case(self, event: ev.Event, change: Number) -> str:
        if isinstance(event, ev.Path) and not (self.by_student and self.minimum):
            return (
                f"This path has {count(len(event.arcs), 'arc')}. It will use up at least one, "
                "which can return only on a longer path."
            )
        return changed("The value", change, "the amount reached the path's end" if change else "")

    def counts(self, done: Mapping[str, int], n: int, m: int) -> list[Count]:
        minimum = self.state.given.method.problem == "minimum"
        kind, moves = ("decreasing", "pulls") if minimum else ("augmenting", "pushes")
        return [
            Count(f"{kind} paths", done["path"], n * m, "nm"),
            Count(moves, done["saturating"] + done["nonsaturating"]),
        ]
