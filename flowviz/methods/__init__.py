"""The list of methods. All that is true of a method stands in its own folder or file.

The player shows the generators on a slide, so the functions that yield keep their lines short.
"""

from collections.abc import Mapping
from typing import Any

from flowviz.core.errors import FlowvizError, unknown
from flowviz.core.method import Method
from flowviz.core.network import BaseNetwork
from flowviz.core.setup import RunSetup
from .deficit_scaling import MIN_DEFICIT_SCALING
from .dinic import DINIC
from .excess_scaling import EXCESS_SCALING
from .fifo import FIFO
from .ford_fulkerson import FORD_FULKERSON
from .generic import GENERIC
from .highest_label import HIGHEST_LABEL
from .karzanov import KARZANOV, KARZANOV_BLOCKING
from .label_paths import LABEL_PATHS
from .minimum_flow import MIN_FIFO, MIN_GENERIC, MIN_HIGHEST_LABEL
from .mpm import MPM
from .parts.any_way import ANY as ANY
from .paths import EDMONDS_KARP, FEASIBILITY_STAGE, MIN_PATHS
from .planar import PLANAR
from .pulses import PULSES
from .relabel_to_front import RELABEL_TO_FRONT
from .shiloach_vishkin import SHILOACH_VISHKIN
from .trees import DINIC_TREES
from .wave import WAVE, WAVE_BLOCKING

_IN_ORDER = (
    KARZANOV_BLOCKING,
    WAVE_BLOCKING,
    KARZANOV,
    WAVE,
    MPM,
    DINIC,
    EDMONDS_KARP,
    GENERIC,
    FIFO,
    HIGHEST_LABEL,
    EXCESS_SCALING,
    MIN_GENERIC,
    MIN_FIFO,
    MIN_HIGHEST_LABEL,
    MIN_PATHS,
    RELABEL_TO_FRONT,
    MIN_DEFICIT_SCALING,
    PULSES,
    SHILOACH_VISHKIN,
    FORD_FULKERSON,
    LABEL_PATHS,
    DINIC_TREES,
    PLANAR,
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
    """The method by whose rules a student's program is judged."""
    if isinstance(name, str) and name not in (known := [ANY.name, *METHODS]):
        raise unknown("algorithm", name, known)
    return ANY if name == ANY.name else method_named(name)


def with_defaults(method: Method, given: Mapping[str, Any]) -> dict[str, Any]:
    """Check the given options and fill in the defaults."""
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
    """The setup of a run with these options."""
    return RunSetup(net, method, with_defaults(method, given), FEASIBILITY_STAGE, by_student)
