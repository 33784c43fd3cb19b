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
    """Run `function(C, s, t)` unchanged, and record the changes of its variables as a run.

    `flow` or `residual` names its table, and `labels` and `excess` its lists, if it has them. C is
    a capacity matrix, and s and t are indices in node order. With `given="dict"`, C is a dict of
    dicts, and s and t are nodes.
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
