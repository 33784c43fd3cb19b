"""Expands algorithms, and lists of values for their options, into several runs."""

from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple

from flowviz.core.errors import FlowvizError
from flowviz.core.network import BaseNetwork
from flowviz.methods import OPTIONS, method_named
from .run import Algorithm

MOST_RUNS = 6  # No more colours and line styles can be told apart.


class Variant(NamedTuple):
    algorithm: Algorithm
    options: dict[str, Any]

    def refusal(self, net: object) -> str:
        """Return why a named method does not take this network, or "" if it does."""
        if isinstance(self.algorithm, str) and isinstance(net, BaseNetwork):
            return method_named(self.algorithm).refusal(net)
        return ""


def variants_of(algorithms: Sequence[Algorithm], options: Mapping[str, Any]) -> list[Variant]:
    """Return each algorithm with each combination of values of the options that it takes."""
    if not algorithms:
        raise FlowvizError('Name at least one algorithm, such as "fifo".')
    variants = []
    for algorithm in algorithms:
        names = [name for name in options if _takes(algorithm, name)]
        for values in product(*(_values(name, options[name]) for name in names)):
            variants.append(Variant(algorithm, dict(zip(names, values, strict=True))))
    for name in options:
        if not any(name in variant.options for variant in variants):
            raise FlowvizError(f"None of these algorithms has the option {name!r}.")
    if len(variants) > MOST_RUNS:
        raise FlowvizError(f"That makes {len(variants)} runs; at most {MOST_RUNS} can be shown.")
    return variants


def _takes(algorithm: Algorithm, name: str) -> bool:
    if callable(algorithm):
        return name in ("rules", "max_steps")
    # A name that no method has is left for `run` to refuse, with the nearest that it knows.
    known = name == "rules" or name in OPTIONS
    return name in method_named(algorithm).defaults or not known


def _values(name: str, given: Any) -> Sequence[Any]:
    """Return the values to try: each item of a list, unless the list is one starting flow."""
    if not (isinstance(given, list | tuple) and given):
        return [given]
    option = OPTIONS.get(name)
    if option and option.takes_list:
        several = any(isinstance(item, list | tuple) or item in option.choices for item in given)
        return given if several else [given]
    return given


def names_of(runs: Sequence[tuple[str, Mapping[str, Any]]]) -> list[str]:
    """Name each run by its algorithm, and by the options in which the runs differ."""

    def text(value: object) -> str:
        if isinstance(value, bool):
            return "on" if value else "off"
        return getattr(value, "__name__", str(value))

    def varies(name: str) -> bool:
        return len({text(options[name]) for _, options in runs if name in options}) > 1

    return [
        ", ".join([algorithm, *(f"{k}={text(v)}" for k, v in options.items() if varies(k))])
        for algorithm, options in runs
    ]
