"""Dinic's scheme of phases, and what all the blocking flow methods share."""

from functools import partial
from typing import Any

from flowviz.core.method import Method
from flowviz.core.options import FEASIBILITY
from .algorithm import Finder, phases


def in_phases(name: str, title: str, blocking: Finder, **parts: Any) -> Method:
    """The maximum-flow method that adds up the blocking flows of this generator."""
    steps = partial(phases, blocking=blocking)
    return Method(name, title, "maximum", (FEASIBILITY,), steps, **parts)
