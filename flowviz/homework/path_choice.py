"""A path that a person puts together, one node or arc at a time."""

from flowviz.core import events as ev
from flowviz.core.network import Arc, Node
from flowviz.core.rules import Illegal, Rules
from flowviz.core.search import by_tail, nodes_of, shortest_path


class PathChoice:
    """A path in the making. Its `arcs` lead from the start to `tip`, and the rules allow each."""

    def __init__(self, rules: Rules) -> None:
        self.rules, self.state = rules, rules.state
        self.arcs: tuple[Arc, ...] = ()
        self._allowed = rules.allowed()

    @property
    def nodes(self) -> tuple[Node, ...]:
        return nodes_of(self.arcs) or (self.state.start,)

    @property
    def tip(self) -> Node:
        return self.nodes[-1]

    @property
    def is_whole(self) -> bool:
        return self.tip == self.state.goal

    def choose(self, subject: Node | Arc) -> None:
        """Go on to a node or along an arc, or else raise `Illegal`.

        A node that is on the path already takes the path back to there.
        """
        if isinstance(subject, Arc):
            ways = [self._from_tip(subject)]
            head = ways[0].head
        else:
            ways = [arc for arc in self.state.arcs(self.tip) if arc.head == subject]
            head = subject
        if head in self.nodes:
            self.arcs = self.arcs[: self.nodes.index(head)]
            return
        tip = self.rules.name(self.tip)
        if self.is_whole:
            raise Illegal("path", f"The path has reached {tip}, and ends there.")
        if not ways:
            text = f"The path is at {tip}, and no arc joins {tip} and {self.rules.name(head)}."
            raise Illegal("path", text)
        arc = max(ways, key=lambda arc: (arc in self._allowed, self.state.residual[arc]))
        if not self.state.residual[arc]:
            raise Illegal("capacity", self.rules.no_room(arc))
        self.rules.require_allowed(arc, self._allowed)
        self.arcs += (arc,)

    def _from_tip(self, arc: Arc) -> Arc:
        """Return the arc in the direction that leaves the tip."""
        if arc.tail == arc.head:
            self.rules.require_room(arc)
        if self.tip not in (arc.tail, arc.head):
            tip = self.rules.name(self.tip)
            text = f"The path is at {tip}, and the arc {self.rules.arc(arc)} does not touch {tip}."
            raise Illegal("path", text)
        return arc if arc.tail == self.tip else arc.reverse

    @property
    def is_stuck(self) -> bool:
        """Whether the path is unfinished, and no allowed arc leads on to a new node."""
        onward = (arc.head for arc in self.state.arcs(self.tip) if arc in self._allowed)
        return not self.is_whole and set(onward) <= set(self.nodes)

    def rest(self) -> tuple[Arc, ...]:
        """Return a shortest way to finish the path, or () if there is none."""
        behind = set(self.nodes)
        onward = by_tail(arc for arc in self._allowed if arc.head not in behind)
        return shortest_path(self.tip, self.state.goal, onward)

    def event(self) -> ev.Path:
        """Return the path so far as an event, with its bottleneck as the amount."""
        return ev.Path(self.arcs, min(self.state.residual[arc] for arc in self.arcs))
