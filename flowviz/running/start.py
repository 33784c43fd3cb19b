"""Starts a run with a feasible flow, or with the proof that the network has no optimum."""

from collections.abc import Callable

from flowviz.core import certificates, limits
from flowviz.core.errors import FlowvizError
from flowviz.core.events import Event, Events, Feasible
from flowviz.core.numbers import exact
from flowviz.core.recorder import Recorder
from flowviz.core.run_data import new_data
from flowviz.core.setup import RunSetup
from flowviz.core.state import State
from flowviz.core.transform import transformed
from flowviz.methods import set_up
from flowviz.methods.paths import edmonds_karp, feasible_flow


def begin(setup: RunSetup, algorithm: str, limit: int = limits.STEPS) -> Recorder:
    """Return a recorder that holds a feasible flow, or that `is_over` by a proof or the limit."""
    net, method = setup.net, setup.method
    if method.require:
        method.require(net)
    recorder = Recorder(setup, algorithm)
    how = setup.options.get("feasibility", "skip")
    if not isinstance(how, str):
        flow = tuple(map(exact, how))
        if fault := net.flow_fault(flow):
            raise FlowvizError(f"The starting flow {fault}.")
        recorder.add(Feasible(flow))
    elif net.has_lower_bounds or method.problem == "minimum":
        if how == "watch":
            if not recorder.drive(feasible_flow(recorder.state), limit, variables=True):
                return recorder
        elif isinstance(last := _unrecorded(setup, feasible_flow)[1], Feasible):
            recorder.add(last)
        if recorder.state.stage != "feasible":
            both_ways = set_up(transformed(net, both_ways=True), setup.feasibility, {})
            recorder.add(certificates.infeasible(net, _unrecorded(both_ways, edmonds_karp)[0]))
            return recorder
    if proof := certificates.unbounded(recorder.state):
        recorder.add(proof)
    return recorder


def _unrecorded(
    setup: RunSetup, algorithm: Callable[[State], Events]
) -> tuple[State, Event | None]:
    """Run without recording, and return the final state and the last event."""
    data = new_data(setup)
    state, event = State(data), None
    for event in algorithm(state):
        data.apply(event)
    return state, event
