"""Step through preflow algorithms in Jupyter."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import FlowvizError, NoOptimum
from .events import Balance, Block, Freeze, Pull, Push, Relabel, SetLabels
from .network import Arc, Network
from .runner import run
from .state import State
from .trace import Trace

__version__ = "1.0.0"

# These load on first use, so that `import flowviz` needs neither Matplotlib nor the widgets.
_LAZY = {
    "parse": ".formats",
    "load": ".formats",
    "load_trace": ".formats.trace_json",
    "example": ".gallery",
    "examples": ".gallery",
    "family": ".gallery",
    "show": ".player.widget",
    "page": ".player.page",
    "Player": ".player.widget",
    "explore": ".player.explorer",
    "compare": ".player.comparison",
    "growth": ".picture.growth",
    "export": ".exports",
    "edit": ".player.editor",
    "check": ".homework.moves",
    "find_counterexample": ".homework.counterexamples",
    "first_difference": ".homework.counterexamples",
    "practice": ".homework.practice_panel",
    "quiz": ".homework.quiz_panel",
    "assignment": ".homework.assignment_panel",
    "grade": ".homework.grading",
}

if TYPE_CHECKING:
    from .exports import export
    from .formats import load, parse
    from .formats.trace_json import load_trace
    from .gallery import example, examples, family
    from .homework.assignment_panel import assignment
    from .homework.counterexamples import find_counterexample, first_difference
    from .homework.grading import grade
    from .homework.moves import check
    from .homework.practice_panel import practice
    from .homework.quiz_panel import quiz
    from .picture.growth import growth
    from .player.comparison import compare
    from .player.editor import edit
    from .player.explorer import explore
    from .player.page import page
    from .player.widget import Player, show

__all__ = [
    "Arc",
    "Balance",
    "Block",
    "FlowvizError",
    "Freeze",
    "Network",
    "NoOptimum",
    "Player",
    "Pull",
    "Push",
    "Relabel",
    "SetLabels",
    "State",
    "Trace",
    "assignment",
    "check",
    "compare",
    "edit",
    "example",
    "examples",
    "explore",
    "export",
    "family",
    "find_counterexample",
    "first_difference",
    "grade",
    "growth",
    "load",
    "load_trace",
    "page",
    "parse",
    "practice",
    "quiz",
    "run",
    "show",
]


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'flowviz' has no attribute {name!r}")
    return getattr(import_module(_LAZY[name], __name__), name)


def __dir__() -> list[str]:
    return __all__
