"""The list of methods, and the checks of their names and options.

`X.py` holds a method's generators and its `Method`. `parts/X.py` holds its data, rules, proof and
sentences, unless they are short enough for `X.py`. Nothing in `parts/` imports a generator.
The player shows the generators on a slide, so the functions that yield keep their lines short.
"""

from collections.abc import Mapping
from typing import Any

from flowviz.core.errors import FlowvizError, unknown
from flowviz.core.method import Method
from flowviz.core.network import BaseNetwork
from flowviz.core.setup import RunSetup
from . import (
    deficit_scaling, dinic, excess_scaling, fifo, ford_fulkerson, generic, highest_label, karzanov,
    label_paths, minimum_flow, mpm, paths, planar, pulses, relabel_to_front, shiloach_vishkin,
    trees, wave,
)  # fmt: skip
from .parts.any_way import ANY as ANY

_IN_ORDER = (
    karzanov.KARZANOV_BLOCKING,
    wave.WAVE_BLOCKING,
    karzanov.KARZANOV,
    wave.WAVE,
    mpm.MPM,
    dinic.DINIC,
    paths.EDMONDS_KARP,
    generic.GENERIC,
    fifo.FIFO,
    highest_label.HIGHEST_LABEL,
    excess_scaling.EXCESS_SCALING,
    minimum_flow.MIN_GENERIC,
    minimum_flow.MIN_FIFO,
    minimum_flow.MIN_HIGHEST_LABEL,
    paths.MIN_PATHS,
    relabel_to_front.RELABEL_TO_FRONT,
    deficit_scaling.MIN_DEFICIT_SCALING,
    pulses.PULSES,
    shiloach_vishkin.SHILOACH_VISHKIN,
    ford_fulkerson.FORD_FULKERSON,
    label_paths.LABEL_PATHS,
    trees.DINIC_TREES,
    planar.PLANAR,
)
METHODS: Mapping[str, Method] = {method.name: method for method in _IN_ORDER}
OPTIONS = {option.name: option for method in METHODS.values() for option in method.options}
# `benchmarks/solving.py --methods` compares this choice with the others.
FASTEST, FASTEST_OPTIONS = METHODS["highest-label"], {"relabel": "periodic", "gap": True}


def method_named(name: object) -> Method:
    if not isinstance(name, str) or name not in METHODS:
        raise unknown("algorithm", name, METHODS)
    return METHODS[name]


def rules_named(name: object) -> Method:
    """Return the method by whose rules a student's program is judged."""
    if isinstance(name, str) and name not in (known := [ANY.name, *METHODS]):
        raise unknown("algorithm", name, known)
    return ANY if name == ANY.name else method_named(name)


def with_defaults(method: Method, given: Mapping[str, Any]) -> dict[str, Any]:
    """Return the given options, checked, with the defaults filled in."""
    known = {option.name: option for option in method.options}
    options = {name: option.default for name, option in known.items() if not option.unlisted}
    for name, value in given.items():
        if name not in OPTIONS:
            raise unknown("option", name, known)
        if name not in known:
            takers = ", ".join(other.name for other in METHODS.values() if name in other.defaults)
            raise FlowvizError(f"{method.name} has no option {name!r}; it belongs to {takers}.")
        options[name] = known[name].checked(value)
    return options


def set_up(
    net: BaseNetwork, method: Method, given: Mapping[str, Any], by_student: bool = False
) -> RunSetup:
    """Return the setup of a run with these options."""
    return RunSetup(net, method, with_defaults(method, given), paths.FEASIBILITY_STAGE, by_student)
