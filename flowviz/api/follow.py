"""Follows a plain function, which keeps its own arrays."""

from collections.abc import Callable
from typing import Any

from flowviz.core.errors import FlowvizError, quote, unknown
from flowviz.methods import rules_named
from flowviz.running.following import Followed
from flowviz.running.following.tables import Names
from .network import Network
from .run import judged, require_runnable
from .trace import Trace

_GIVEN = ("matrix", "dict")


def follow(
    function: Callable[..., Any],
    net: Network,
    *,
    flow: str | None = None,
    residual: str | None = None,
    labels: str | None = None,
    excess: str | None = None,
    given: str = "matrix",
    rules: str = "any",
    max_steps: int | None = None,
    **options: Any,
) -> Trace:
    r"""Run your plain function unchanged, and record the changes of its variables as a run.

    You name the variables to watch. Each may be a list, a dict or a NumPy array, and may be a
    local, a global or an attribute of `self`. For a generator, use `run`.

    Parameters
    ----------
    function : function
        It is called as `function(C, s, t)`, with the capacities, the source and the sink.
    net : Network
        A network without lower bounds.
    flow : str, optional
        The name of the function's table of the flow, such as "F" for `F[u][v]` or `F[u, v]`.
    residual : str, optional
        The name of its table of residual capacities. Give either this or `flow`.
    labels, excess : str, optional
        The names of its labels and of its excesses, if it keeps them.
    given : {"matrix", "dict"}, default "matrix"
        With "matrix", C is a list of lists, and s and t are indices in `net.nodes`. With "dict",
        C is a dict of dicts, and s and t are nodes.
    rules : str, default "any"
        The method whose rules judge the moves, named as for `run`, but not one for minimum flows.
        "any" accepts every sound way to a maximum flow.
    max_steps : int, optional
        The run is stopped after this many steps. The default is 20,000.
    **options
        The options of the `rules`, as for `run`, except for `feasibility`.

    Returns
    -------
    Trace
        The run. A wrong move or an exception in your function ends it, and is `trace.fault`.

    Raises
    ------
    NoOptimum
        If the network is unbounded.
    FlowvizError
        If an argument is not allowed, or the function has no variable of a given name and shape.

    Examples
    --------
    >>> def one_path(C, s, t):
    ...     F = [[0] * len(C) for _ in C]
    ...     F[s][1] = 2
    ...     F[1][t] = 2
    >>> trace = fv.follow(one_path, fv.parse("s a 3\na t 2"), flow="F")
    >>> trace.events[:2]
    (Push(arc=s→a, amount=2), Push(arc=a→t, amount=2))
    >>> trace.value
    2
    """
    if isinstance(function, Network):
        raise FlowvizError("follow takes the function first, and then the network.")
    require_runnable(net, max_steps)
    if net.has_lower_bounds or "feasibility" in options:
        raise FlowvizError(
            "A plain function gets only the capacities, and starts from the zero flow. For lower "
            "bounds or a starting flow, write a generator."
        )
    names = Names(flow, residual, labels, excess)._asdict()
    return judged(net, followed(function, rules, given, **names), rules, max_steps, options)


def followed(function: object, rules: str, given: str = "matrix", **names: str | None) -> Followed:
    """Check the arguments, and return the function as a program for one network."""
    if not callable(function):
        raise FlowvizError(f"follow needs your function itself, not {quote(function)}.")
    if rules_named(rules).problem == "minimum":
        raise FlowvizError(f"follow starts from the zero flow, which {rules} cannot lower.")
    if given not in _GIVEN:
        raise unknown("form of the capacities", given, _GIVEN)
    for role, name in names.items():
        if name is not None and not (isinstance(name, str) and name):
            raise FlowvizError(f'{role} is {quote(name)}; it must be a name in quotes, like "F".')
    if (names.get("flow") is None) == (names.get("residual") is None):
        raise FlowvizError('Name one table of your function: flow="F", or else residual="R".')
    return Followed(function, Names(**names), given)
