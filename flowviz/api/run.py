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
    r"""Run a named method or your own generator on a network, and record every step.

    Nothing is drawn. To watch the run, pass the trace to `show`.

    Parameters
    ----------
    net : Network
        The network, as from `parse`, `load` or `example`.
    algorithm : str or generator function, default "fifo"
        The name of a method. The error for an unknown name lists them all.

        - Push-relabel: "generic", "fifo", "highest-label", "relabel-to-front", "excess-scaling".
        - Augmenting paths: "ford-fulkerson", "edmonds-karp", "label-paths".
        - Phases of blocking flows: "dinic", "dinic-trees", "karzanov", "wave", "mpm".
        - In parallel: "pulses", "shiloach-vishkin".
        - For a planar network: "planar".
        - One blocking flow in an acyclic network: "karzanov-blocking", "wave-blocking".
        - Minimum flow: "min-generic", "min-fifo", "min-highest-label", "min-deficit-scaling",
          "min-paths".

        Or your own function, which takes a `State` and yields events such as `Push` and `Relabel`.
    rules : str, optional
        The method by whose rules your own generator is judged, "generic" by default. "any"
        accepts every sound way to a maximum flow.
    max_steps : int, optional
        The run is stopped after this many steps. The default is 5,000,000, or 20,000 for your own
        generator or `path` function.
    **options
        The options of the method, or of the `rules`, as below. The first value is the default.
        `run(net, name).options` shows a method's defaults.

    Other Parameters
    ----------------
    labels : {"exact", "zero"}
        The first labels, for push-relabel, "pulses" and the minimum flows but "min-paths".
    relabel : {"incremental", "batch", "periodic"}
        When labels rise, for the same methods but "pulses".
    gap : {False, True}
        Whether to use the gap rule, for the methods with `relabel` and for "label-paths".
    select : {"lowest-label", "largest-excess", "most-recent", "least-recent", "random"} or function
        How "generic" and "min-generic" pick a node. `select(state, nodes)` returns one of `nodes`.
    seed : int, default 0
        The seed of `select="random"`.
    two_stage : {False, True}
        Whether push-relabel stops at label n, and then returns the excess along paths.
    path : {"depth-first", "widest", "scaling"} or function
        How "ford-fulkerson" picks a path. `path(state)` returns a list of nodes or of arcs.
    feasibility : {"skip", "watch"} or list of numbers
        Whether the search for a feasible flow is one step or is recorded, or else your own
        starting flow in arc order. All methods but the two for one blocking flow take it.

    Returns
    -------
    Trace
        The run. A mistake of your generator, the step limit or an interrupt raises nothing: it
        ends the trace, and is `trace.fault`.

    Raises
    ------
    NoOptimum
        If the network is infeasible or unbounded. The error's `trace` ends with the proof.
    FlowvizError
        If an argument is not allowed, the method does not take this network, or your `select` or
        `path` function gives a wrong answer.

    Examples
    --------
    >>> net = fv.parse("s a 3\na t 2")
    >>> fv.run(net, "highest-label", gap=True).value
    2
    >>> def flood(state):
    ...     yield fv.Push("s", "a", 3)
    >>> fv.run(net, flood).fault.rule
    'excess left'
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
