"""What each named method is and which options it takes. The code is in `algorithms`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from .errors import FlowvizError, unknown

Problem = Literal["blocking", "maximum", "minimum"]
Family = Literal["karzanov", "wave", "mpm", "dinic", "paths", "labels"]

# The first value of each is its default.
CHOICES: Mapping[str, tuple[str, ...]] = {
    "labels": ("exact", "zero"),
    "relabel": ("incremental", "batch", "periodic"),
    "select": ("lowest-label", "largest-excess", "most-recent", "least-recent", "random"),
    "feasibility": ("skip", "watch"),
}
_DEFAULTS = {name: values[0] for name, values in CHOICES.items()} | {"gap": False, "seed": 0}


@dataclass(frozen=True)
class Method:
    name: str
    title: str
    problem: Problem
    family: Family

    @property
    def phased(self) -> bool:
        """Does it add up blocking flows in layered networks?"""
        return self.problem == "maximum" and self.family not in ("paths", "labels")

    @property
    def order(self) -> str:
        """How a method with labels picks its node: generic, fifo, highest-label, excess-scaling."""
        return self.name.removeprefix("min-")

    @property
    def options(self) -> tuple[str, ...]:
        names = ["labels", "relabel", "gap"] if self.family == "labels" else []
        if self.order == "generic":
            names += ["select", "seed"]
        if self.problem != "blocking":
            names.append("feasibility")
        return tuple(names)

    def with_defaults(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """Check the given options and fill in the defaults."""
        options = {name: _DEFAULTS[name] for name in self.options}
        for name, value in given.items():
            if name not in _DEFAULTS:
                raise unknown("option", name, self.options)
            if name not in options:
                takers = ", ".join(m.name for m in METHODS.values() if name in m.options)
                raise FlowvizError(f"{self.name} has no option {name!r}; it belongs to {takers}.")
            options[name] = _checked(name, value)
        return options


def _checked(name: str, value: Any) -> Any:
    if name == "gap":
        if not isinstance(value, bool | str) or value not in (True, False, "on", "off"):
            raise FlowvizError(f"gap is {value!r}; it must be True or False (on or off).")
        return value in (True, "on")
    if name == "seed":
        if not isinstance(value, int):
            raise FlowvizError(f"seed is {value!r}; it must be a whole number.")
        return value
    if name == "select" and callable(value):
        return value
    if name == "feasibility" and isinstance(value, list | tuple):
        return list(value)  # a flow to start from
    if not isinstance(value, str) or value not in CHOICES[name]:
        raise unknown(f"{name} option", value, CHOICES[name])
    return value


METHODS: Mapping[str, Method] = {
    method.name: method
    for method in [
        Method("karzanov-blocking", "Karzanov's blocking flow", "blocking", "karzanov"),
        Method("wave-blocking", "Tarjan's wave, one blocking flow", "blocking", "wave"),
        Method("karzanov", "Karzanov's maximum flow", "maximum", "karzanov"),
        Method("wave", "Tarjan's wave", "maximum", "wave"),
        Method("mpm", "Malhotra, Kumar and Maheshwari", "maximum", "mpm"),
        Method("dinic", "Dinic's algorithm", "maximum", "dinic"),
        Method("edmonds-karp", "Edmonds and Karp", "maximum", "paths"),
        Method("generic", "Generic push-relabel", "maximum", "labels"),
        Method("fifo", "FIFO push-relabel", "maximum", "labels"),
        Method("highest-label", "Highest-label push-relabel", "maximum", "labels"),
        Method("excess-scaling", "Excess scaling", "maximum", "labels"),
        Method("min-generic", "Generic minimum flow", "minimum", "labels"),
        Method("min-fifo", "FIFO minimum flow", "minimum", "labels"),
        Method("min-highest-label", "Highest-label minimum flow", "minimum", "labels"),
        Method("min-paths", "Minimum flow by decreasing paths", "minimum", "paths"),
    ]
}


def method_named(name: object) -> Method:
    if not isinstance(name, str) or name not in METHODS:
        raise unknown("algorithm", name, METHODS)
    return METHODS[name]
