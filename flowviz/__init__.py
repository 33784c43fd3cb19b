"""Step through preflow algorithms in Jupyter."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .api.follow import follow
from .api.network import Network
from .api.run import run
from .api.trace import NoOptimum, Trace
from .core.errors import FlowvizError
from .core.events import Balance, Moves, Pull, Push, Relabel, SetLabels
from .core.network import Arc
from .core.state import State
from .methods.parts.karzanov import Freeze
from .methods.parts.parallel import Deliver
from .methods.parts.wave import Block

__version__ = "1.1.0"

# These load on first use, so that `import flowviz` needs neither Matplotlib nor the widgets.
_LAZY = {
    "parse": ".api.load",
    "load": ".api.load",
    "load_trace": ".api.load",
    "example": ".gallery",
    "examples": ".gallery",
    "family": ".gallery",
    "show": ".player.widget",
    "page": ".player.page",
    "Player": ".player.widget",
    "explore": ".player.explorer",
    "compare": ".player.compare",
    "growth": ".player.growth",
    "export": ".player.export",
    "edit": ".player.editor.widget",
    "assert_correct": ".homework.counterexamples",
    "check": ".homework.check",
    "find_counterexample": ".homework.counterexamples",
    "first_difference": ".homework.counterexamples",
    "practice": ".homework.panels.practice",
    "quiz": ".homework.panels.quiz",
    "assignment": ".homework.panels.assignment",
    "grade": ".homework.assignments.grading",
    "sheets": ".homework.assignments.sheets",
}

if TYPE_CHECKING:
    from .api.load import load, load_trace, parse
    from .gallery import example, examples, family
    from .homework.assignments.grading import grade
    from .homework.assignments.sheets import sheets
    from .homework.check import check
    from .homework.counterexamples import assert_correct, find_counterexample, first_difference
    from .homework.panels.assignment import assignment
    from .homework.panels.practice import practice
    from .homework.panels.quiz import quiz
    from .player.compare import compare
    from .player.editor.widget import edit
    from .player.explorer import explore
    from .player.export import export
    from .player.growth import growth
    from .player.page import page
    from .player.widget import Player, show

__all__ = [
    "Arc",
    "Balance",
    "Block",
    "Deliver",
    "FlowvizError",
    "Freeze",
    "Moves",
    "Network",
    "NoOptimum",
    "Player",
    "Pull",
    "Push",
    "Relabel",
    "SetLabels",
    "State",
    "Trace",
    "assert_correct",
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
    "follow",
    "grade",
    "growth",
    "load",
    "load_trace",
    "page",
    "parse",
    "practice",
    "quiz",
    "run",
    "sheets",
    "show",
]


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'flowviz' has no attribute {name!r}")
    return getattr(import_module(_LAZY[name], __name__), name)


def __dir__() -> list[str]:
    return __all__
