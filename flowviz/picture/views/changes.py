"""The marks that only one step has. Each takes free room, so that nothing else needs to move."""

import math
from itertools import product

from flowviz.core.network import Arc, Node, Point
from flowviz.picture import marks
from flowviz.picture.geometry.label_placement import RESIDUAL, Size
from flowviz.picture.geometry.text_width import room_for
from flowviz.picture.shapes import Box, Group, Groups, Rect, Text, ZOrder
from .drawing import Drawing, direction_key

_MOST = 40  # A step that changes more numbers shows only the new values of the others.
# These are the ways to write a change, the best first: a font size, and whether it takes two lines.
_FORMS = *product((16, 14, 12), (False, True)), (10, True), (8, True)


class StepMarks:
    """One step's marks, collected in `groups`. Give each arc in the direction that is drawn."""

    def __init__(self, drawing: Drawing, layer: int) -> None:
        self._placement, self._ids, self._layer = drawing.placement, drawing.ids, layer
        self._taken: list[Rect] = []
        self.groups: Groups = {}

    def _place(self, home: Rect | None, subject: Node | Arc, size: Size) -> Rect | None:
        """Take a free place near the subject, if there is one. It may cover the label at `home`."""
        size = 4 * math.ceil(size[0] / 4), size[1]  # Rounded sizes are more often in the cache.
        for rect in self._placement.spare_places(home, subject, self._layer, size):
            if not any(map(rect.grown(1).overlaps, self._taken)):
                self._taken.append(rect)
                return rect
        return None

    def _add(self, key: str, shapes: marks.Shapes, travel: tuple[Point, ...] = ()) -> None:
        self.groups[key] = Group(ZOrder.DETAIL, shapes, key.split(".")[0].rstrip("+-"), travel)

    def at_node(self, v: Node, place: str, old: str, new: str) -> None:
        """Replace a label beside a node by old → new, if the node has that place."""
        if home := self._placement.marks[v].get(place):
            self._change(f"{self._ids[v]}.{place}", home, v, old, new)

    def at_arc(self, arc: Arc, old: str, new: str) -> None:
        """Replace an arc's label by old → new."""
        key = direction_key(arc) if self._layer == RESIDUAL else f"a{arc.index}"
        self._change(f"{key}.pill", self._placement.labels[self._layer][arc], arc, old, new)

    def _change(self, key: str, home: Rect, subject: Node | Arc, old: str, new: str) -> None:
        for size, stacked in _FORMS if len(self.groups) < _MOST else ():
            needed = marks.change_size(old, new, size, stacked=stacked)
            if rect := self._place(home, subject, needed):
                self._add(key, marks.change(rect, old, new, size))
                return

    def cut_note(self, arc: Arc, text: str) -> None:
        """Write beside an arc what it does for the cut."""
        size = room_for(text, 14, 3), 20
        if len(self.groups) < _MOST and (rect := self._place(None, arc, size)):
            shapes = Box("pill", rect, 5), Text("note", rect.centre, text, 14)
            self._add(f"a{arc.index}.cut", shapes)

    def move(self, arc: Arc, amount: str, *, back: bool) -> None:
        """Send a drop along an arc or back, and write the amount beside it unless that is ""."""
        curve = self._placement.curves[self._layer][arc]
        curve, name = (curve.reversed(), "move-back") if back else (curve, "move")
        amount = amount if len(self.groups) < _MOST else ""
        rect = self._place(None, arc, marks.moved_amount_size(amount)) if amount else None
        shapes = marks.moved_amount(rect, amount, curve.heading(0.5)) if rect else ()
        self._add(f"a{arc.index}.{name}", shapes, curve.points)
