"""Why Ford and Fulkerson's method ends, and how soon under each choice of path."""

import math
from collections.abc import Iterator, Mapping
from fractions import Fraction

from flowviz.core import events as ev
from flowviz.core.claims import Check, Count, Potential
from flowviz.core.formatting import fmt_long
from flowviz.core.numbers import INF, Number
from flowviz.core.proof import in_method
from flowviz.core.transform import finest_unit
from flowviz.methods.parts.paths import PathProof
from flowviz.methods.scale import Scale
from .data import AugmentingState


class AugmentingProof(PathProof):
    state: AugmentingState

    def invariants(self) -> Iterator[Check]:
        yield self.one_amount_under_way()

    def potentials(self) -> tuple[Potential, Potential]:
        return Potential("flow value", self.state.value), Potential("bottleneck", self.state.amount)

    def case(self, event: ev.Event, change: Number) -> str:
        state = self.state
        if isinstance(event, Scale):
            return (
                "Each arc out of some cut has room below 2Δ, so less than 2mΔ is "
                "missing, and this phase has at most 2m paths."
            )
        if not isinstance(event, ev.Path):
            return super().case(event, change)
        if state.options["path"] == "widest":
            return "What is missing splits into at most m paths, so the widest brings 1/m or more."
        if state.delta:
            return (
                f"Each path of this phase raises the value by at least Δ = {fmt_long(state.delta)}."
            )
        unit = finest_unit(state.net, state.first_flow)
        return f"Each path raises the value by a multiple of {fmt_long(unit)}, so the run must end."

    def units(self) -> int:
        """U: the largest finite room that the method found, in the network's finest unit."""
        net = self.state.given.net
        flow = self.state.first_flow if in_method(self.state) else [0] * len(net.arcs)
        rooms = [
            room
            for arc, f in zip(net.arcs, flow, strict=True)
            for room in (arc.capacity - f, f - arc.lower)
            if room != INF and arc.tail != arc.head
        ]
        return max(int(Fraction(max(rooms, default=0)) / finest_unit(net, flow)), 1)

    def counts(self, done: Mapping[str, int], n: int, m: int) -> list[Count]:
        choice, u = self.state.options["path"], self.units()
        bound, phases = (m * u, "mU"), []
        if choice == "widest":
            bound = 1 + math.ceil(m * math.log(max(m * u, 1))), "1 + ⌈m ln(mU)⌉"
        elif choice == "scaling":
            bound = 2 * m * u.bit_length(), "2m(1 + ⌊log₂ U⌋)"
            phases = [Count("phases", self.state.phase, u.bit_length(), "1 + ⌊log₂ U⌋")]
        pushes = done["saturating"] + done["nonsaturating"]
        return [Count("augmenting paths", done["path"], *bound), Count("pushes", pushes), *phases]
