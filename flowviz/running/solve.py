"""Runs one of our methods for its result alone. No step is kept, so there is no limit on them."""

from collections.abc import Mapping
from typing import Any

from flowviz.core import certificates
from flowviz.core.events import Finish
from flowviz.core.method import Method
from flowviz.core.network import BaseNetwork
from flowviz.core.run_data import new_data
from flowviz.core.state import State
from flowviz.core.transform import transformed
from flowviz.methods import FASTEST, FASTEST_OPTIONS, set_up
from .start import begin


class Solver:
    """A runner whose count of `steps` another thread may read while a run is under way."""

    def __init__(self) -> None:
        self._state: State | None = None

    @property
    def steps(self) -> int:
        return self._state.step if self._state else 0

    def solve(
        self, net: BaseNetwork, method: Method, options: Mapping[str, Any]
    ) -> tuple[State, Finish]:
        """Return the last state and its certificate, which may prove that there is no optimum."""
        if options.get("feasibility") == "watch":  # Watching would record the stage.
            options = {**options, "feasibility": "skip"}
        recorder = begin(set_up(net, method, options), method.name)
        self._state, data = recorder.state, recorder.data
        if recorder.events and isinstance(proof := recorder.events[-1], Finish):
            return recorder.state, proof
        for event in method.steps(recorder.state):
            data.apply(event)
        data.apply(proof := certificates.certify(recorder.state))
        return recorder.state, proof

    def solve_fastest(self, net: BaseNetwork, options: Mapping[str, Any]) -> tuple[State, Finish]:
        """Do as `solve` does by the fastest method, which here finds the feasible flow too."""
        options = {**FASTEST_OPTIONS, **options}
        if net.has_lower_bounds:
            start, _ = self.solve(transformed(net), FASTEST, FASTEST_OPTIONS)
            if start.residual_arcs(start.source):
                stuck, _ = self.solve(transformed(net, both_ways=True), FASTEST, FASTEST_OPTIONS)
                data = new_data(set_up(net, FASTEST, options))
                return data.view(data), certificates.infeasible(net, stuck)
            extra = list(start.flow.values())
            options["feasibility"] = [arc.lower + extra[arc.index] for arc in net.arcs]
        return self.solve(net, FASTEST, options)
