"""What deficit scaling adds to the parts of excess scaling and of minimum flow."""

from collections.abc import Iterator

from flowviz.core import events as ev
from flowviz.core.claims import Fault
from flowviz.core.explanation import Said
from flowviz.core.formatting import fmt_long
from flowviz.core.network import Arc
from flowviz.core.numbers import Number
from flowviz.core.phrases import arrow, sentence_of
from .excess_scaling import ScalingData, ScalingProof, ScalingRules, working
from .minimum_flow import MinimumData, MinimumExplanation, MinimumProof, MinimumRules, SetAside
from .scale import Scale, half


class DeficitData(MinimumData, ScalingData):
    pass


class DeficitRules(ScalingRules, MinimumRules):
    def limits(self, arc: Arc) -> tuple[Number, ...]:
        """Δ does not bind the conversion to a flow."""
        return super().limits(arc)[: 2 if self.converting else None]

    def next_scale(self) -> Scale | None:
        return None if self.converting else super().next_scale()

    def on_scale(self, event: Scale) -> None:
        self.require_preflow_stage()
        super().on_scale(event)


class DeficitProof(ScalingProof, MinimumProof):
    term = "−e(j)·d(j)"

    def above_delta(self) -> Iterator[Fault]:
        return iter(()) if self.state.counts["conversion"] else super().above_delta()

    def reason(self, event: ev.Event, change: Number) -> tuple[str, str]:
        if isinstance(event, SetAside) or self.state.stage == "conversion":
            return MinimumProof.reason(self, event, change)
        return super().reason(event, change)


class DeficitExplanation(MinimumExplanation):
    all_stalled = "Every node with a deficit below −Δ/2"

    def on_pull(self, event: ev.Pull) -> Said:
        state, arc = self.state, event.arc
        most = min(state.excess[arc.tail], state.residual[arc])
        if arc.tail == state.sink or state.stage == "conversion" or event.amount == most:
            return super().on_pull(event)
        pair = f"({self.bare(arc.head)}, {self.bare(arc.tail)})"
        return "Pull", (
            f"{self.node(arc.tail)} pulled only {fmt_long(state.delta)} − "
            f"{fmt_long(state.excess[arc.head])} = {fmt_long(event.amount)} on the admissible arc "
            f"{pair}, as no deficit may pass −Δ. "
            f"{sentence_of(self.arrival(event), self.flow_change(event))}"
        )

    def on_scale(self, event: Scale) -> Said:
        state = self.state
        deficit = "deficit outside N′" if state.aside else "deficit"
        largest = fmt_long(min((state.deficit[j] for j in working(state)), default=0))
        text = f"The largest {deficit} is {largest}, so Δ was set to {fmt_long(event.delta)}"
        if state.delta:
            halved = arrow(state.delta, event.delta)
            text = f"No {deficit} was below −Δ/2, so Δ was halved {halved}"
        return "Scale", (
            f"{text}. Of the nodes with a deficit below −Δ/2 = {fmt_long(-half(event.delta))}, "
            "the one with the lowest label will go first."
        )
