"""The network with its faces, which are shaded by φ and joined by the arcs of the dual."""

from collections.abc import Sequence
from functools import cache

from flowviz.core.display import Face
from flowviz.core.formatting import fmt_short
from flowviz.core.network import Arc
from flowviz.core.numbers import INF, Number
from flowviz.picture import marks
from flowviz.picture.captions import flow_text
from flowviz.picture.geometry.face_placement import FacePlacement
from flowviz.picture.geometry.label_placement import Size
from flowviz.picture.geometry.polygons import rounded
from flowviz.picture.geometry.routes import Curve, point
from flowviz.picture.geometry.text_width import fitted, room_for
from flowviz.picture.shapes import Box, Group, Groups, PathShape, Rect, Text, ZOrder
from flowviz.picture.step import Step
from flowviz.picture.theme import SHADES
from .drawing import Drawing
from .network import NetworkView

_NAME = 13  # the font size of a face's name
_DARKEST = SHADES - 4  # Arcs must stand out from the darkest shade.


def label_size(faces: Sequence[Face]) -> Size:
    """Return a size that holds the name and the φ of any of these faces."""
    texts = [f"φ={fmt_short(face.phi or 0)}" for face in faces]
    return min(max(room_for(text, marks.TYPE, 4) for text in (*texts, "φ=00")), 130), 38


class DualView(NetworkView):
    """A view with the faces. `faces` are the last step's, whose greatest φ is shaded darkest."""

    placement: FacePlacement

    def __init__(self, drawing: Drawing, faces: Sequence[Face]) -> None:
        super().__init__(drawing)
        self.anchors = None  # A dragged node would leave its faces behind.
        self._most = max((face.phi or 0 for face in faces if face.settled), default=0) or 1
        self._face, self._arrow = cache(self._make_face), cache(self._make_arrow)
        walls = [PathShape("face-wall", tuple(map(point, wall))) for wall in self.placement.walls]
        self._walls = Group(ZOrder.BACK, tuple(walls))

    def directions(self, step: Step, arc: Arc) -> Groups:
        """Draw a face's side on a blank strip, which sets it off. Fade the other arcs."""
        if self.placement.is_side(arc):
            return super().directions(step, arc) | self.drawing.margin(arc)
        if step.finish or arc in step.lit or not step.event:
            return super().directions(step, arc)
        flow = step.state.flow[arc]
        text = flow_text(flow, 0, arc.capacity)
        return self.drawing.pipe(arc, flow, arc.capacity, text, "faded", False, False)

    def extras(self, step: Step) -> Groups:
        faces, path = step.display.faces, step.display.dual_path
        groups = {} if path else super().extras(step)  # The path stands for the cut's side.
        if faces:
            groups["walls"] = self._walls
        for k, face in enumerate(faces):
            groups |= self._face(k, face.name, face.phi, face.settled, face.lit)
            if face.entry and face.settled and not path:
                lit = face.lit and not step.moves
                groups[f"f{k}.entry"] = self._arrow(face.entry, k, lit)
        if path:
            curve = _up_to(rounded(self.placement.way_across(path)), self.placement.face_labels[-1])
            groups["dual path"] = Group(ZOrder.FOCUS, marks.dual_path(curve))
        return groups

    def _make_face(self, k: int, name: str, phi: Number | None, settled: bool, lit: bool) -> Groups:
        groups: Groups = {}
        if settled and phi is not None:
            shade = round(_DARKEST * min(phi / self._most, 1))
            outline = tuple(map(point, self.placement.outlines[k].corners))
            area = PathShape(f"shade-{shade}", outline, "closed")
            groups[f"f{k}"] = Group(ZOrder.OUTLINE, (area,))
        place = self.placement.face_labels[k]
        x, y = place.centre
        box = Box("pill-accent" if lit else "face" if settled else "face-open", place, 7)
        shapes: marks.Shapes = box, Text("note", (x, y if phi is None else y - 9), name, _NAME)
        if phi is not None:
            text = f"φ{'=' if settled or phi in (0, INF) else '≤'}{fmt_short(phi)}"
            ink = "accent-text" if lit else "tag-text" if settled else "text"
            shapes += (fitted(ink, (x, y + 8), text, marks.TYPE, place.width - 6),)
        return groups | {f"f{k}.label": Group(ZOrder.DETAIL, shapes)}

    def _make_arrow(self, edge: Arc, face: int, lit: bool) -> Group:
        curve = _up_to(rounded(self.placement.way_across([edge])), self.placement.face_labels[face])
        return Group(ZOrder.FOCUS, marks.dual_arc(curve, lit=lit))


def _up_to(curve: Curve, label: Rect) -> Curve:
    """Return the part of a curve before the label at its end."""
    steps = int(curve.length / 2) + 2
    for k in range(steps, 0, -1):
        if not label.grown(2).holds(Rect(*point(curve.at(k / steps)), 0, 0)):
            return curve.part(0, k / steps)
    return curve
