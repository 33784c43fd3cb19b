"""The invariants of Shiloach and Vishkin's blocking flow, and their bound of 2n pulses."""

from collections.abc import Iterator, Mapping

from flowviz.core import events as ev
from flowviz.core.claims import Check, Count, Potential, check
from flowviz.core.numbers import Number
from flowviz.core.proof import changed
from flowviz.methods.parallel.data import Deliver, work
from flowviz.methods.parts.sweeps import SweepProof
from .data import BlockAll, StackPulseState


class StackPulseProof(SweepProof):
    state: StackPulseState

    def blocking_invariants(self) -> Iterator[Check]:
        state = self.state
        yield from super().blocking_invariants()
        yield check("a blocked node has no open path to t", self.reaching_sink(state.blocked))
        if not state.in_pulse:  # whose arrivals are not yet on the stacks
            yield check("each In-stack adds up to its arcs' flow", self.wrong_sums())

    def potentials(self) -> tuple[Potential, Potential]:
        state = self.state
        name, excess = self.inner_excess()
        excess += sum(state.inbox.values())
        return Potential(name, excess), Potential("busy nodes", len(state.busy))

    def case(self, event: ev.Event, change: Number) -> str:
        state = self.state
        if isinstance(event, ev.Moves) and change:
            what = "it came from the source" if change > 0 else "it reached a terminal"
            return changed("The inner excess", change, what)
        if isinstance(event, BlockAll):
            return "No node is blocked twice in a phase, and none gets another push."
        if isinstance(event, Deliver):
            return (
                f"That was pulse {state.phase_pulses} of this phase, of at most 2n = {2 * state.n}."
            )
        return ""

    def blocking_counts(self, done: Mapping[str, int], n: int, m: int) -> list[Count]:
        return [
            Count("pulses (depth)", done["pulse"], 2 * n, "2n"),
            Count("operations (work)", work(done)),
            Count("nodes blocked", done["block"], n - 2, "n − 2"),
            Count("saturating pushes", done["saturating"], m, "m"),
            Count("nonsaturating pushes", done["nonsaturating"], 2 * n * n, "2n²"),
        ]
