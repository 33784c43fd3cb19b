"""The invariants and the bounds of Tarjan's wave."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

from flowviz.core import events as ev
from flowviz.core.claims import Check, Count, Fault, Potential, check
from flowviz.methods.sweeps.proof import SweepProof
from .data import Block, WaveState


class WaveProof(SweepProof):
    state: WaveState

    def blocking_invariants(self) -> Iterator[Check]:
        state, flooded = self.state, self.flooded
        yield from super().blocking_invariants()
        blocked = [v for v in state.blocked if flooded or v != state.source]
        yield check("a blocked node has no open path to t", self.reaching_sink(blocked))
        if self.in_phases and not self.by_student:  # who may follow any topological order
            yield check("U and B are in order of level", self._out_of_order())

    def _out_of_order(self) -> Iterator[Fault]:
        """From the top, U rises in level and B falls."""
        state = self.state
        for title, stack, sign in ("U", state.stack_u, 1), ("B", state.stack_b, -1):
            for below, above in pairwise(stack):
                upper, lower = state.level.get(above, 0), state.level.get(below, 0)
                if sign * (upper - lower) > 0:
                    text = f"In {title}, {self.name(above)} (level {upper}) lies on"
                    yield f"{text} {self.name(below)} (level {lower}).", (above, below), ()

    def potentials(self) -> tuple[Potential, Potential]:
        blocked = sum(v != self.state.source for v in self.state.blocked)
        return self.inner_excess(), Potential("nodes blocked", blocked)

    def reason(self, event: ev.Event) -> str:
        if isinstance(event, Block):
            blocked = self.potentials()[1].value
            return (
                f"The number of blocked nodes rose {blocked - 1} → {blocked}. No node is blocked "
                "twice, so there are at most n − 1 waves."
            )
        return super().reason(event)

    def blocking_counts(self, done: Mapping[str, int], n: int, m: int) -> list[Count]:
        steps = done["saturating"] + done["nonsaturating"] + done["balance"]
        most = 2 * m + (n - 2) * (n - 1)
        return [
            Count("nodes blocked", done["block"], n - 2, "n − 2"),
            Count("waves", done["increase"], n - 1, "n − 1"),
            Count("increases and decreases", steps, most, "2m + (n − 2)(n − 1)"),
        ]
