"""A network as the editor shows it: at a fixed scale, so that no edit moves what is there."""

from __future__ import annotations

from dataclasses import dataclass, replace

from flowviz.api.network import Network
from flowviz.core import limits
from flowviz.core.errors import FlowvizError
from flowviz.core.network import Point
from flowviz.picture import marks
from flowviz.picture.captions import Sizer
from flowviz.picture.geometry.label_placement import LabelPlacement
from flowviz.picture.geometry.node_positions import positions_of
from flowviz.picture.network_scene import bare_drawing, has_numbers
from flowviz.picture.shapes import Group, Rect, Scene, ZOrder
from flowviz.picture.views.drawing import Drawing
from .edits import changed

_CANVAS = 960, 440  # the least room to draw in
_TAG = 72, 22  # the room for "source" and "sink"
_GRID = 20
_CLEAR = 50  # the least distance between the centres of two nodes
_REACH = 2000  # how far beyond the canvas a node may go


@dataclass(frozen=True)
class EditorScene:
    net: Network  # It has a position for each node.
    scale: float  # pixels for each unit of the positions
    home: Rect  # what is in view when the network is opened

    def __post_init__(self) -> None:
        _require_room(self.net)

    @classmethod
    def blank(cls) -> EditorScene:
        net = Network([], nodes="st", positions={"s": (0, 0), "t": (5, 0)})
        return cls(net, 160, Rect.around((400, 0), *_CANVAS))

    @classmethod
    def of(cls, net: Network) -> EditorScene:
        _require_room(net)
        net = changed(net, positions=positions_of(net), notes=net.notes)
        placement = bare_drawing(net).placement
        return cls(net, placement.scale, _roomy(placement.box))

    def position(self, point: Point, moving: object = None) -> Point:
        """Return the position on the grid that is nearest to a point of the picture."""
        x, y = (_GRID * round(z / _GRID) for z in point)
        if not self.home.grown(_REACH).holds(Rect(x, y, 0, 0)):
            raise FlowvizError("That is too far from the rest of the network.")
        for v, (vx, vy) in self.net.positions.items():
            if v != moving and abs(complex(vx, -vy) * self.scale - complex(x, y)) < _CLEAR:
                raise FlowvizError(f"That is too close to {self.net.name(v)}.")
        return x / self.scale, -y / self.scale

    def scene(self) -> Scene:
        net = self.net
        needs = Sizer(net).needs(None, net.nodes, net.arcs, {}, residual=False)
        roles = {net.source: "source", net.sink: "sink"}
        tags = {v: {"label": _TAG} for v in roles}
        # Where labels are crowded, the player moves the nodes apart. Here that is up to the user.
        placement = LabelPlacement(net.positions, replace(needs, marks=tags), self.scale)
        drawing = Drawing(net, placement)
        scene = replace(drawing.bare(), box=_roomy(placement.box))
        for v, role in roles.items():
            room, centre = placement.marks[v]["label"], placement.nodes[v].centre
            shapes = marks.badge(room, centre, role, "tag", "tag-text")
            scene.groups[role] = Group(ZOrder.DETAIL, shapes, drawing.ids[v])
        return scene


def _roomy(box: Rect) -> Rect:
    width, height = _CANVAS
    return Rect.around(box.centre, max(box.width + 60, width), max(box.height + 60, height))


def _require_room(net: Network) -> None:
    if not has_numbers(net):
        raise FlowvizError(
            f"The editor holds up to {limits.NUMBERED_NODES:,} nodes and {limits.NUMBERED_ARCS:,} "
            f"arcs; this network has {len(net.nodes):,} and {len(net.arcs):,}. Use load and show."
        )
