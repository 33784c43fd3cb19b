"""Whether a move is legal, and why not.

A move is judged by what the method allows: any arc, any tie, any topological order. Nothing here
calls the algorithms that it judges.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from flowviz.core.rules import Rules
from flowviz.core.state import State

from .karzanov import KarzanovRules
from .labels import LabelRules
from .mpm import MpmRules
from .paths import DinicRules, PathRules
from .phases import PhaseRules
from .scaling import ScalingRules
from .wave import WaveRules

__all__ = ["Rules", "rules_for"]

_FAMILIES: Mapping[str, type[Rules]] = {
    "karzanov": KarzanovRules,
    "wave": WaveRules,
    "mpm": MpmRules,
    "dinic": DinicRules,
    "paths": PathRules,
    "labels": LabelRules,
}


def rules_for(state: State, options: Mapping[str, Any]) -> Rules:
    """The rules of a live state's method, for a state that holds its feasible starting flow."""
    method = state.method
    family = ScalingRules if method.order == "excess-scaling" else _FAMILIES[method.family]
    return PhaseRules(state, options, family) if method.phased else family(state, options)
