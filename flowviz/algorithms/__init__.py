"""The algorithms. Each is a generator that reads the state and yields events.

The player shows these functions on a slide, so those that yield keep their lines short.
"""

from collections.abc import Mapping
from typing import Any

from flowviz.core.events import Events
from flowviz.core.state import State

from .dinic import dinic_blocking
from .karzanov import karzanov_blocking
from .labels import Loop, Options
from .minimum import min_fifo, min_generic, min_highest_label, minimum_flow
from .mpm import mpm_blocking
from .paths import edmonds_karp, min_paths
from .phases import Finder, phases
from .push_relabel import fifo, generic, highest_label, push_relabel
from .scaling import excess_scaling
from .selection import selector
from .wave import layered_wave, wave_blocking

_WHOLE: Mapping[str, Finder] = {
    "karzanov-blocking": karzanov_blocking,
    "wave-blocking": wave_blocking,
    "edmonds-karp": edmonds_karp,
    "min-paths": min_paths,
}
_BLOCKING: Mapping[str, Finder] = {
    "karzanov": karzanov_blocking,
    "wave": layered_wave,
    "mpm": mpm_blocking,
    "dinic": dinic_blocking,
}
_LOOPS: Mapping[str, Loop] = {
    "generic": generic,
    "fifo": fifo,
    "highest-label": highest_label,
    "excess-scaling": excess_scaling,
    "min-generic": min_generic,
    "min-fifo": min_fifo,
    "min-highest-label": min_highest_label,
}


def steps_of(state: State, options: Mapping[str, Any]) -> Events:
    """The generator of the state's method, for a state that holds a feasible flow."""
    name = state.method.name
    if name in _WHOLE:
        return _WHOLE[name](state)
    if name in _BLOCKING:
        return phases(state, _BLOCKING[name])
    rule = options.get("select", "lowest-large")  # which only excess scaling uses unasked
    select = selector(state.net, rule, options.get("seed", 0))
    opt = Options(options["labels"], options["relabel"], options["gap"], select)
    frame = minimum_flow if state.method.problem == "minimum" else push_relabel
    return frame(state, _LOOPS[name], opt)
