"""The parts of deficit scaling, which combine those of excess scaling and of minimum flow."""

from collections.abc import Iterator

from .common import Arc, Fault, Number, ev
from .excess_scaling import ScalingExplanation, ScalingProof, ScalingRules
from .minimum_flow import (
    MinimumData, MinimumExplanation, MinimumProof, MinimumRules, MinimumState, SetAside,
)  # fmt: skip
from .scale import Scale, ScaleData


class DeficitData(MinimumData, ScaleData):
    """The data of a minimum flow, with Δ."""


class DeficitRules(ScalingRules, MinimumRules):
    def limits(self, arc: Arc) -> tuple[Number, ...]:
        # The third limit is that of Δ, which does not bind the conversion to a flow.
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


class DeficitExplanation(ScalingExplanation, MinimumExplanation):
    state: MinimumState
    all_stalled = "Every node with a deficit below −Δ/2"

    def scaled_quantity(self) -> str:
        return "deficit outside N′" if self.state.aside else "deficit"
