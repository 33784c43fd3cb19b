"""What a scene is made of. Both painters know these shapes and nothing of flows.

Units are CSS pixels at normal size, with y downwards. A role names a style in `theme.py`. The
browser receives the tuples as they are, so `painter.js` relies on the order of their fields.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Literal, NamedTuple

from flowviz.core.network import Point
from .theme import LOOKS


class Rect(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    @classmethod
    def around(cls, centre: Point, width: float, height: float) -> Rect:
        x, y = round(10 * centre[0] - 5 * width) / 10, round(10 * centre[1] - 5 * height) / 10
        return cls(x, y, width, height)

    @property
    def centre(self) -> Point:
        return round(10 * self.x + 5 * self.width) / 10, round(10 * self.y + 5 * self.height) / 10

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height

    def holds(self, other: Rect) -> bool:
        across = self.x <= other.x and other.right <= self.right
        return across and self.y <= other.y and other.bottom <= self.bottom

    def overlaps(self, other: Rect) -> bool:
        across = self.x < other.x + other.width and other.x < self.x + self.width
        return across and self.y < other.y + other.height and other.y < self.y + self.height

    def grown(self, margin: float) -> Rect:
        x, y, width, height = self
        return Rect(x - margin, y - margin, width + 2 * margin, height + 2 * margin)


class PathShape(NamedTuple):
    role: str
    points: tuple[Point, ...]
    form: Literal["line", "curve", "closed"] = "line"  # A curve is cubic Béziers, end to end.
    width: float = 0  # With 0, the role gives the width.
    kind: str = "path"


class Box(NamedTuple):
    role: str
    rect: Rect
    radius: float = 0
    kind: str = "box"


class Text(NamedTuple):
    role: str
    at: Point  # This lies on the line through the middle of the digits.
    text: str
    size: float
    anchor: Literal["start", "middle", "end"] = "middle"
    kind: str = "text"


Shape = PathShape | Box | Text


class ZOrder(IntEnum):
    """The layers of a scene, from back to front."""

    OUTLINE = 0
    SHADE = 1
    BACK = 2
    ARCS = 3
    FOCUS = 4
    NODES = 5
    DETAIL = 6


class Group(NamedTuple):
    """Shapes that change together. `subject` ("n3", "a5") is the node or arc they belong to."""

    layer: ZOrder
    shapes: tuple[Shape, ...]
    subject: str = ""
    travel: tuple[Point, ...] = ()  # a curve that a drop runs along when the group appears
    rise: float = 0  # how far below its place the group starts
    look: str = ""  # one of the LOOKS of `theme.py`, which exchanges some roles for others
    unmarked: tuple[Shape, ...] | None = None  # its shapes without the marks of the latest step


Groups = dict[str, Group]
# The player drags nodes by these. A node's subject gives its centre, and an arc's its two nodes.
Anchors = dict[str, Point | tuple[str, str]]


@dataclass
class Scene:
    """A picture: the rectangle that it fills, and its groups of shapes by their keys."""

    box: Rect
    groups: dict[str, Group] = field(default_factory=dict)
    anchors: Anchors | None = None

    def shapes(self) -> Iterator[Shape]:
        """Yield the shapes from back to front, with their groups' looks applied."""
        for group in sorted(self.groups.values(), key=lambda group: group.layer):
            roles = LOOKS.get(group.look, {})
            for shape in group.shapes:
                yield shape._replace(role=roles[shape.role]) if shape.role in roles else shape


def placed(shape: Shape, dx: float, dy: float, scale: float = 1) -> Shape:
    """Return the shape scaled about the origin, and then shifted."""

    def moved(point: Point) -> Point:
        return round(point[0] * scale + dx, 1), round(point[1] * scale + dy, 1)

    if isinstance(shape, PathShape):
        return shape._replace(points=tuple(map(moved, shape.points)), width=shape.width * scale)
    if isinstance(shape, Text):
        return shape._replace(at=moved(shape.at), size=shape.size * scale)
    x, y, width, height = shape.rect
    rect = Rect(*moved((x, y)), width * scale, height * scale)
    return Box(shape.role, rect, shape.radius * scale)
