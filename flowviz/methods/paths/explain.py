"""The sentences of the methods that work one path at a time."""

from flowviz.core import events as ev
from flowviz.core.explanation import Explanation, Said, Structure
from flowviz.core.network import Node
from flowviz.core.search import nodes_of


class PathExplanation(Explanation):
    def structures(self, current: Node) -> list[Structure]:
        return [Structure("Path", nodes_of(self.state.path))]

    def on_push(self, event: ev.Move) -> Said:
        return self.along_path(event)

    on_pull = on_push

    def path_found(self) -> str:
        """The words that lead up to the path's nodes."""
        if not self.minimum:
            return "A shortest augmenting path is"
        return "A decreasing path is" if self.by_student else "A shortest decreasing path is"

    def on_path(self, event: ev.Path) -> Said:
        arcs = event.arcs[:: -1 if self.minimum else 1]  # the paper's paths run against the pull
        route = self.route([arc.reverse for arc in arcs] if self.minimum else arcs)
        room = self.path_room(arcs)
        start = " The pulls will start at the sink." * self.minimum
        return "Path", f"{self.path_found()} {route}. Its residual capacity is {room}.{start}"
