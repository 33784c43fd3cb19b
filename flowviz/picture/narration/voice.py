"""What every sentence needs: the state that the event finds, and the names of its nodes."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import singledispatch
from typing import Any

from flowviz.core.errors import brief
from flowviz.core.events import Event
from flowviz.core.network import Arc, Node
from flowviz.core.state import State
from flowviz.core.words import printable

MARK = "\0"  # on both sides of a node's name, which is set in italics
Told = tuple[str, str]  # a heading, and the sentence


class Voice:
    def __init__(self, state: State, options: Mapping[str, Any], by_student: bool) -> None:
        self.state, self.options, self.by_student = state, options, by_student
        self.family = state.method.family
        self.minimum = state.method.problem == "minimum"
        self.s, self.t = self.name(state.source), self.name(state.sink)

    def name(self, node: Node) -> str:
        return MARK + brief(printable(self.state.net.name(node)), 24) + MARK

    def names(self, nodes: Iterable[Node], joint: str = ", ") -> str:
        return listed([self.name(v) for v in nodes], joint)

    def arc(self, arc: Arc) -> str:
        return f"{self.name(arc.tail)} → {self.name(arc.head)}"

    def d(self, node: Node) -> str:
        return f"d({self.name(node)}) = {self.state.label[node]}"

    def chosen(self) -> str:
        """Why a generic method works on its node: the opening words of its sentence."""
        rule = self.options.get("select")
        if self.by_student or len(self.state.queue) < 2 or not isinstance(rule, str):
            return ""
        return {
            "lowest-label": "Lowest label: ",
            "largest-excess": f"Largest {'deficit' if self.minimum else 'excess'}: ",
            "most-recent": "Most recently selected: ",
            "least-recent": "Least recently selected: ",
            "random": "Chosen at random: ",
        }.get(rule, "")


@singledispatch
def tell(event: Event, say: Voice) -> Told:
    """The other modules of this package register a function for each kind of event."""
    raise TypeError(f"No sentence for {event!r}")


def count(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'' if number == 1 else 's'}"


def listed(items: Sequence[str], joint: str = ", ", most: int = 8) -> str:
    return joint.join(items if len(items) <= most else [*items[: most - 2], "…", items[-1]])
