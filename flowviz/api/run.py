"""Runs an algorithm on a network."""

import inspect
from collections.abc import Callable
from functools import partial
from typing import Any

from flowviz.core import limits
from flowviz.core.errors import FlowvizError
from flowviz.core.events import Events
from flowviz.core.state import State
from flowviz.methods import method_named, rules_named, set_up
from flowviz.running.built_in import run_built_in
from flowviz.running.other_rules import Program, with_variant
from flowviz.running.student import run_student
from .network import Network
from .trace import NoOptimum, Trace, require_optimum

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

    Your generator is judged by the `rules` of a method ("generic" unless you name another), or
    by "any", which accept every sound way to a maximum flow. Its first fault ends the trace and is
    `trace.fault`. An infeasible or unbounded network raises `NoOptimum`, whose `trace` ends with
    the proof.
    """
    require_runnable(net, max_steps)
    if inspect.isgenerator(algorithm):
        name = algorithm.__name__
        raise FlowvizError(f"Pass the function {name} itself, not {name}(…): flowviz calls it.")
    if callable(algorithm):
        return judged(net, partial(run_student, algorithm), rules or "generic", max_steps, options)
    if rules is not None:
        raise FlowvizError("rules applies to your own generator; a named method follows its own.")
    setup = set_up(net, method_named(algorithm), options)
    return require_optimum(Trace(run_built_in(setup, max_steps)))


def require_runnable(net: object, max_steps: object) -> None:
    if not isinstance(net, Network):
        raise FlowvizError(
            f"run needs a Network, not a {type(net).__name__}. Make one with parse or load."
        )
    if max_steps is not None and (not isinstance(max_steps, int) or max_steps < 1):
        raise FlowvizError(f"max_steps is {max_steps!r}; it must be a whole number above 0.")


def judged(
    net: Network, program: Program, rules: str, max_steps: int | None, options: dict[str, Any]
) -> Trace:
    """Run a student's program under these rules, and return its trace."""
    setup = set_up(net, rules_named(rules), options, by_student=True)
    limit = max_steps or limits.STUDENT_STEPS
    return require_optimum(Trace(with_variant(program(setup, limit), program, limit)))


def trace_for_display(
    subject: Network | Trace, algorithm: Algorithm | None, **options: Any
) -> Trace:
    """Return the trace to show for what a user passed, even if the network has no optimum."""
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
