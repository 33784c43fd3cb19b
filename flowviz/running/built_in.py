"""Runs an algorithm from its feasible start to its certificate."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from flowviz.algorithms import steps_of
from flowviz.algorithms.feasibility import feasible_flow
from flowviz.algorithms.paths import edmonds_karp
from flowviz.api.trace import Trace
from flowviz.core import certificates, limits
from flowviz.core.effects import Store
from flowviz.core.errors import FlowvizError, NoOptimum
from flowviz.core.events import Event, Events, Feasible, Finish, Stop
from flowviz.core.method import METHODS, Method, method_named
from flowviz.core.network import Network
from flowviz.core.numbers import Number, exact, pretty
from flowviz.core.recorder import Recorder
from flowviz.core.search import find_cycle
from flowviz.core.setup import RunSetup
from flowviz.core.state import State
from flowviz.core.transform import transformed

from .variables import Replay

Algorithm = str | Callable[[State], Events]


def run(
    net: Network,
    algorithm: Algorithm = "fifo",
    *,
    rules: str | None = None,
    max_steps: int | None = None,
    **options: Any,
) -> Trace:
    """Record a run of a named method, or of your own generator. Nothing is drawn.

    Your generator is judged by the `rules` of a method ("generic" unless you name another); its
    first fault ends the trace and is `trace.fault`. An infeasible or unbounded network raises
    `NoOptimum`, whose `trace` ends with the proof.
    """
    if not isinstance(net, Network):
        raise FlowvizError(
            f"run needs a Network, not a {type(net).__name__}. Make one with parse or load."
        )
    if max_steps is not None and (not isinstance(max_steps, int) or max_steps < 1):
        raise FlowvizError(f"max_steps is {max_steps!r}; it must be a whole number above 0.")
    if inspect.isgenerator(algorithm):
        name = algorithm.__name__
        raise FlowvizError(f"Pass the function {name} itself, not {name}(…): flowviz calls it.")
    if callable(algorithm):
        from .student import run_student

        method = method_named(rules or "generic")
        return run_student(
            net, algorithm, method, method.with_defaults(options), max_steps or limits.STUDENT_STEPS
        )
    if rules is not None:
        raise FlowvizError("rules applies to your own generator; a named method follows its own.")
    method = method_named(algorithm)
    return _run_built_in(net, method, method.with_defaults(options), max_steps or limits.STEPS)


def trace_for_display(
    subject: Network | Trace, algorithm: Algorithm | None, **options: Any
) -> Trace:
    """The trace to show for what a user passed. A proof that there is no optimum is one too."""
    if isinstance(subject, Trace):
        if algorithm is not None or options:
            raise FlowvizError(
                "A trace is already recorded. To change the algorithm or its options, "
                "pass trace.network."
            )
        return subject
    try:
        return run(subject, algorithm or "fifo", **options)
    except NoOptimum as error:
        return error.trace


def _run_built_in(net: Network, method: Method, options: dict[str, Any], limit: int) -> Trace:
    recorder = begin(net, method, options)
    # A user's rule may not choose the same again, so its run cannot be replayed for variables.
    replayable = not callable(options.get("select"))
    try:
        if recorder.drive(steps_of(recorder.state, options), limit, variables=not replayable):
            recorder.add(certificates.certify(recorder.state))
        else:
            message = f"The run reached its limit of {limit:,} steps. Raise it with max_steps."
            recorder.add(Stop("step limit", message))
    except KeyboardInterrupt:
        recorder.recover()
        recorder.add(Stop("interrupted", "The run was interrupted; the steps so far are kept."))
    trace = recorder.trace()
    return recorder.trace(Replay(trace)) if replayable else trace


def begin(
    net: Network, method: Method, options: Mapping[str, Any], algorithm: str | None = None
) -> Recorder:
    """A recorder that holds a feasible flow, on a network that the method can solve."""
    if method.problem == "blocking":
        _require_plain_acyclic(net, method)
    recorder = Recorder(net, method, options, algorithm)
    how = options.get("feasibility", "skip")
    if not isinstance(how, str):
        recorder.add(Feasible(_checked_flow(net, how)))
    elif net.has_lower_bounds or method.problem == "minimum":
        if how == "watch":
            recorder.drive(feasible_flow(recorder.state), limits.STEPS, variables=True)
        elif isinstance(last := _quietly(net, method, feasible_flow)[1], Feasible):
            recorder.add(last)
        if recorder.state.stage != "feasible":
            both_ways = transformed(net, both_ways=True)
            stuck, _ = _quietly(both_ways, METHODS["edmonds-karp"], edmonds_karp)
            _refuse(recorder, certificates.infeasible(net, stuck))
    if proof := certificates.unbounded(recorder.state):
        _refuse(recorder, proof)
    return recorder


def _quietly(
    net: Network, method: Method, algorithm: Callable[[State], Events]
) -> tuple[State, Event | None]:
    """Run without recording, for the final state and the last event."""
    store = Store(RunSetup(net, method))
    state, event = State(store), None
    for event in algorithm(state):
        store.apply(event)
    return state, event


def _refuse(recorder: Recorder, proof: Finish) -> None:
    recorder.add(proof)
    raise NoOptimum(certificates.explain(proof, recorder.state), recorder.trace())


def _require_plain_acyclic(net: Network, method: Method) -> None:
    instead = f"For a maximum flow in any network, use {method.family!r}."
    if cycle := find_cycle(net):
        raise FlowvizError(
            f"{method.name} needs an acyclic network, and this one has the cycle "
            f"{' → '.join(map(net.name, cycle))}. {instead}"
        )
    if arc := next((arc for arc in net.arcs if arc.lower), None):
        raise FlowvizError(
            f"{method.name} starts from the zero flow, and the arc {arc.tail} → {arc.head} has "
            f"lower bound {pretty(arc.lower)}. {instead}"
        )


def _checked_flow(net: Network, given: Sequence[object]) -> tuple[Number, ...]:
    if len(given) != len(net.arcs):
        raise FlowvizError(
            f"The starting flow has {len(given)} numbers, and the network {len(net.arcs)} arcs."
        )
    flow = tuple(map(exact, given))
    for arc, amount in zip(net.arcs, flow, strict=True):
        if isinstance(amount, float) or not arc.lower <= amount <= arc.capacity:
            raise FlowvizError(
                f"The starting flow puts {pretty(amount)} on {arc.tail} → {arc.head}, which takes "
                f"a finite amount from {pretty(arc.lower)} to {pretty(arc.capacity)}."
            )
    for v in net.nodes:
        inflow = sum(flow[arc.index] for arc in net.entering[v])
        outflow = sum(flow[arc.index] for arc in net.leaving[v])
        if inflow != outflow and v not in (net.source, net.sink):
            raise FlowvizError(
                f"In the starting flow, {v} receives {pretty(inflow)} and sends {pretty(outflow)}; "
                "the two must be equal."
            )
    return flow
