"""The words for a state's nodes and arcs, which rules, proofs and explanations share."""

from collections.abc import Iterable, Sequence

from .formatting import fmt, listed
from .network import Arc, Node
from .search import nodes_of
from .state import State


class Wording:
    def __init__(self, state: State) -> None:
        self.state = state
        self.minimum = state.method.problem == "minimum"
        self.by_student = state.setup.by_student
        self.excess_word = "deficit" if self.minimum else "excess"

    def name(self, v: Node) -> str:
        return self.state.net.name(v)

    def names(self, nodes: Iterable[Node], joint: str = ", ") -> str:
        return listed(map(self.name, nodes), joint)

    def arc(self, arc: Arc) -> str:
        return f"{self.name(arc.tail)} → {self.name(arc.head)}"

    def route(self, path: Sequence[Arc]) -> str:
        return " → ".join(map(self.name, nodes_of(path)))

    def no_room(self, arc: Arc) -> str:
        if arc.forward:
            return f"The arc {self.arc(arc)} is saturated, at {fmt(arc.capacity)}."
        least = f"only its lower bound {fmt(arc.lower)}" if arc.lower else "no flow"
        return f"The arc {self.arc(arc.reverse)} carries {least}, so nothing can go back on it."

    def d(self, v: Node) -> str:
        return f"d({self.name(v)}) = {self.state.label[v]}"

    def holding(self, v: Node) -> str:
        """As in "a has 3 units of excess"."""
        amount = self.state.excess[v]
        return f"{fmt(amount)} unit{'' if amount == 1 else 's'} of {self.excess_word}"
