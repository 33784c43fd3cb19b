"""The marks that only one step has. Each takes free room, so that nothing else needs to move."""

import math
from typing import Any

from flowviz.core.network import Arc, Node
from flowviz.picture import marks
from flowviz.picture.geometry.label_placement import LabelPlacement
from flowviz.picture.geometry.routes import Curve
from flowviz.picture.geometry.text_width import room_for
from flowviz.picture.shapes import Box, Group, Groups, Rect, Text, ZOrder

_MOST = 40  # a step that changes more numbers shows only the new values of the others
# The ways to write a change, from the best: the size of its type, and whether it takes two lines.
_FORMS = (
    (16, False),
    (16, True),
    (14, False),
    (14, True),
    (12, False),
    (12, True),
    (10, True),
    (8, True),
)


class StepMarks:
    """Collects one step's marks in `groups`. An arc must be in the direction that is drawn."""

    def __init__(self, placement: LabelPlacement, layer: int) -> None:
        self._placement, self._layer = placement, layer
        self._taken: list[Rect] = []
        self.groups: Groups = {}

    def _place(
        self, home: Rect | None, subject: Node | Arc, size: tuple[float, float]
    ) -> Rect | None:
        size = 4 * math.ceil(size[0] / 4), size[1]  # so that more sizes are found in the cache
        for rect in self._placement.spare_places(home, subject, self._layer, size):
            if not any(map(rect.grown(1).overlaps, self._taken)):
                self._taken.append(rect)
                return rect
        return None

    def _add(self, key: str, shapes: marks.Shapes, **more: Any) -> None:
        self.groups[key] = Group(ZOrder.DETAIL, shapes, key.split(".")[0].rstrip("+-"), **more)

    def change(self, key: str, home: Rect, subject: Node | Arc, old: str, new: str) -> None:
        """Replace the label at `home` by old → new."""
        for size, stacked in _FORMS if len(self.groups) < _MOST else ():
            if rect := self._place(
                home, subject, marks.change_size(old, new, size, stacked=stacked)
            ):
                self._add(key, marks.change(rect, old, new, size))
                return

    def note(self, key: str, arc: Arc, text: str) -> None:
        """Write a few words beside an arc."""
        size = room_for(text, 14, 3), 20
        if len(self.groups) < _MOST and (rect := self._place(None, arc, size)):
            self._add(key, (Box("pill", rect, 5), Text("note", rect.centre, text, 14)))

    def move(self, arc: Arc, curve: Curve, amount: str, *, back: bool) -> None:
        """A drop travels along the curve or back. The amount, if given, stands beside it."""
        curve = curve.reversed() if back else curve
        amount = amount if len(self.groups) < _MOST else ""
        rect = self._place(None, arc, marks.moved_amount_size(amount)) if amount else None
        shapes = marks.moved_amount(rect, amount, curve.heading(0.5)) if rect else ()
        self._add(f"a{arc.index}.move{'-back' * back}", shapes, travel=curve.points)
