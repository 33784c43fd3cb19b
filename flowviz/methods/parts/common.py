"""The names from `flowviz.core` that most methods need, so that one import gives them."""

from flowviz.core import events as ev
from flowviz.core.claims import (
    BALANCES, BLOCKS, GAPS, GLOBAL_RELABELINGS, PATHS, PUSHES, RELABELS, Check, Count, Fault,
    Potential, Total, check,
)  # fmt: skip
from flowviz.core.display import ArcList, ArcSet, Display, NodeNumber, Structure
from flowviz.core.events import (
    Balance, Event, Events, Move, Moves, NodeEvent, Pass, Path, Phase, Pull, Push, Relabel, Select,
    SetLabels, Subjects, event_class,
)  # fmt: skip
from flowviz.core.explanation import Explanation, Said
from flowviz.core.formatting import count, fmt, fmt_long, fmt_min, listed
from flowviz.core.method import ByHand, Method
from flowviz.core.network import Arc, Node
from flowviz.core.numbers import INF, Number, tidy
from flowviz.core.options import FEASIBILITY, Option
from flowviz.core.phrases import arrow, in_words, rose_or_fell, sentence_of
from flowviz.core.proof import Proof, changed
from flowviz.core.rules import Illegal, Rules
from flowviz.core.run_data import RunData
from flowviz.core.search import by_tail, distances, nodes_of, reach, shortest_path
from flowviz.core.state import State, value_of, view_of

__all__ = [
    "BALANCES", "BLOCKS", "FEASIBILITY", "GAPS", "GLOBAL_RELABELINGS", "INF", "PATHS", "PUSHES",
    "RELABELS", "Arc", "ArcList", "ArcSet", "Balance", "ByHand", "Check", "Count", "Display",
    "Event", "Events", "Explanation", "Fault", "Illegal", "Method", "Move", "Moves", "Node",
    "NodeEvent", "NodeNumber", "Number", "Option", "Pass", "Path", "Phase", "Potential", "Proof",
    "Pull", "Push", "Relabel", "Rules", "RunData", "Said", "Select", "SetLabels", "State",
    "Structure", "Subjects", "Total", "arrow", "by_tail", "changed", "check", "count", "distances",
    "ev", "event_class", "fmt", "fmt_long", "fmt_min", "in_words", "listed", "nodes_of", "reach",
    "rose_or_fell", "sentence_of", "shortest_path", "tidy", "value_of", "view_of",
]  # fmt: skip
