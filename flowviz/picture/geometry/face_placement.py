"""The fixed geometry of a picture with faces: their outlines, labels and ways across arcs."""

import cmath
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from flowviz.core import plane
from flowviz.core.network import Arc, Node, Point
from flowviz.picture.shapes import Rect
from .label_placement import PIPES, LabelPlacement, Needs, Size
from .occupancy_grid import OccupancyGrid, enclosing
from .points import mean
from .polygons import Polygon
from .routes import point

_BORDER = 34, 66  # the least of the top and the bottom that shows beside and above the nodes
_STRETCH = 1.3  # The nodes move up to this much further apart for the labels of faces.
_DEEP = 50  # A label this far from the sides of its face has room enough.
_ASIDE = 34  # A way across an arc runs straight for this far on each side.


class FacePlacement(LabelPlacement):
    """A placement that also has a label of the given size in each face.

    The edges stay straight, since a detour could change the faces.
    """

    def __init__(
        self, positions: Mapping[Node, Point], needs: Needs, faces: plane.Faces, size: Size
    ) -> None:
        self._faces, self._size = faces, size
        self._left = {edge: k for k, walk in enumerate(faces) for edge in walk}
        pairs = frozenset((edge.tail, edge.head) for edge in self._left)
        super().__init__(positions, replace(needs, straight=pairs))
        self.box = enclosing([self.box, self._border(), *(r.grown(4) for r in self.face_labels)])
        self.walls, self.outlines = self._outlines(self.box)

    def is_side(self, arc: Arc) -> bool:
        return (arc.tail, arc.head) in self._needs.straight

    def _centre(self, v: Node) -> complex:
        return complex(*self.nodes[v].centre)

    def _border(self) -> Rect:
        nodes, (dx, dy) = enclosing(list(self.nodes.values())), _BORDER
        return Rect.around(nodes.centre, nodes.width + 2 * dx, nodes.height + 2 * dy)

    def _outlines(self, box: Rect) -> tuple[list[list[complex]], list[Polygon]]:
        """Return the walls from the terminals to the frame, and the outline of each face.

        The two walls part the top face from the bottom one.
        """
        top, *inner, bottom = ([self._centre(arc.tail) for arc in walk] for walk in self._faces)
        outside, away = Polygon(top + bottom), top[0] - bottom[0]
        first, second = (
            [corner, *outside.way(outside.off_corner(k, 36), _exit(box, corner, heading))]
            for k, corner, heading in ((0, top[0], away), (len(top), bottom[0], -away))
        )
        first, second = _straightened(first, outside), _straightened(second, outside)
        above = [*top, *second, *_corners_between(box, second[-1], first[-1]), *first[:0:-1]]
        below = [*bottom, *first, *_corners_between(box, first[-1], second[-1]), *second[:0:-1]]
        return [first, second], [Polygon(walk) for walk in (above, *inner, below)]

    def _place_first(self, grid: OccupancyGrid) -> list[Rect]:
        """Put each face's label where the face is widest, and the outer two near the middle."""
        border = self._border()
        self.face_labels = []
        for k, face in enumerate(self._outlines(border.grown(self._size[1] / 2))[1]):
            depths = {z: min(face.depth(z), _DEEP) for z in face.lattice(15) + face.off_corners(70)}
            least = 0.6 * max(depths.values())
            deep = [z for z in depths if depths[z] >= least]
            if k in (0, len(self._faces) - 1):
                middle = complex(*border.centre)
                aside = {z: abs(z - middle) / 40 + abs((z - middle).real) / 20 for z in deep}
            else:
                middle = mean(deep)
                aside = {z: abs(z - middle) / 20 for z in deep}
            costs = {z: aside[z] - depths[z] for z in deep}
            cheapest = sorted(deep, key=costs.__getitem__)[:40]
            options = ((Rect.around(point(z), *self._size), costs[z]) for z in cheapest)
            self.face_labels.append(rect := grid.place(options, PIPES))
            # A label may lie on a side of a thin face, rather than make all the type tiny.
            grid.crowded |= self._stretch < _STRETCH and grid.lines_under(rect, PIPES) > 0
        return self.face_labels

    def way_across(self, edges: Sequence[Arc]) -> list[complex]:
        """Return a way from one face's label to another's, across each edge from left to right."""
        faces = [self._left[edges[0]], *(self._left[edge.reverse] for edge in edges)]
        first, last = (complex(*self.face_labels[faces[k]].centre) for k in (0, -1))
        stops = [first, *(z for edge in edges for z in self._crossing(edge)), last]
        ways = zip(faces, stops[::2], stops[1::2], strict=True)
        return [z for face, start, end in ways for z in self.outlines[face].way(start, end)]

    def _crossing(self, edge: Arc) -> Iterator[complex]:
        """Yield the points to the left and to the right of the edge's number."""
        tail, head = self._centre(edge.tail), self._centre(edge.head)
        labels = self.labels[PIPES]
        arcs = [a for a in labels if {a.tail, a.head} == {edge.tail, edge.head}]
        arc = min(arcs, key=lambda a: a.tail != edge.tail)
        seen = (complex(*labels[arc].centre) - tail) / (head - tail)
        middle, left = tail + seen.real * (head - tail), -1j * (head - tail) / abs(head - tail)
        for way, normal in (edge, left), (edge.reverse, -left):
            yield middle + normal * min(_ASIDE, self.outlines[self._left[way]].room_at(middle) / 2)


def _exit(box: Rect, start: complex, heading: complex) -> complex:
    """Return the point straight out from the start, on the side that the heading points to."""
    if abs(heading.real) >= abs(heading.imag):
        return complex(box.x if heading.real < 0 else box.right, start.imag)
    return complex(start.real, box.y if heading.imag < 0 else box.bottom)


def _corners_between(box: Rect, start: complex, end: complex) -> list[complex]:
    """Return the corners that are passed on the way from start to end, anticlockwise."""
    middle = complex(*box.centre)
    corners = [complex(x, y) for x in (box.x, box.right) for y in (box.y, box.bottom)]
    turn = {z: cmath.phase((start - middle) / (z - middle)) % math.tau for z in (*corners, end)}
    return sorted((z for z in corners if turn[z] < turn[end]), key=turn.__getitem__)


def _straightened(wall: list[complex], outside: Polygon) -> list[complex]:
    """Drop a wall's first bend, if the wall still leaves its node between the same two arcs."""
    start, bend, onward = wall[:3]
    near = start + 30 * (onward - start) / abs(onward - start)
    clear = outside.is_open(bend, near) and outside.is_open(near, onward)
    return [start, *wall[2:]] if clear and outside.depth(near) > 15 else wall
