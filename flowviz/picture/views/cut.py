"""How a certificate's cut is drawn: its side is shaded, and each arc has a look."""

from collections.abc import Iterable, Iterator, Mapping

from flowviz.core.events import Finish
from flowviz.core.formatting import fmt_short
from flowviz.core.network import Arc, Node
from flowviz.picture.geometry.voronoi import Cell
from flowviz.picture.shapes import Group, Groups, PathShape, ZOrder


def side_groups(cells: Mapping[Node, Cell], side: Iterable[Node]) -> Groups:
    """Shade a side. Its cells' outlines lie under all their fillings, so only its own shows."""
    shapes = tuple(PathShape("side", cells[v], "closed") for v in side)
    outlines = tuple(shape._replace(role="side-outline") for shape in shapes)
    return {"outline.cut": Group(ZOrder.OUTLINE, outlines), "side.cut": Group(ZOrder.SHADE, shapes)}


class CutMarks:
    """A cut's side and the looks of its arcs. A blocking flow has an empty `side`."""

    def __init__(self, proof: Finish) -> None:
        self.side = () if proof.proof == "blocking" else proof.nodes
        self._crossing, self._kind, inside = set(proof.arcs), proof.proof, set(proof.nodes)
        leaving = {arc for arc in proof.arcs if arc.tail in inside}
        entering = self._crossing - leaving
        overfed = sum(a.lower for a in leaving) <= sum(a.capacity for a in entering)
        self._counted = entering if proof.proof == "infeasible" and overfed else leaving

    def look(self, arc: Arc) -> str:
        if arc in self._counted:
            return "counted"
        return "uncounted" if arc in self._crossing else "uncut"

    def notes(self) -> Iterator[tuple[Arc, str]]:
        """Yield each arc that crosses the other way, with a few words on how it counts."""
        for arc in sorted(self._crossing - self._counted, key=lambda arc: arc.index):
            if self._kind == "infeasible":
                yield arc, f"at most {fmt_short(arc.capacity)}"
            else:
                amount = arc.capacity if self._kind == "max-cut" else arc.lower
                yield arc, f"enters: {fmt_short(-amount)}" if amount else "enters: counts 0"
