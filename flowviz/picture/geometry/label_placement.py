"""The fixed geometry of a picture: a place for everything that any step may show.

Each label's place is as large as its largest text and is kept for it alone, so nothing overlaps
and nothing moves. Where the labels do not fit, the nodes move apart and the placing starts over.
"""

import cmath
import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product
from statistics import median

from flowviz.core.network import Arc, Node, Point
from flowviz.picture.shapes import Rect
from .detours import Passage, as_obstacles
from .occupancy_grid import OccupancyGrid, enclosing
from .points import bounds, extent, spacing, xy
from .routes import LANE, Curve, bowed, loop

Size = tuple[float, float]
PIPES, RESIDUAL = 0, 1  # the layers: one curve for an arc, or one for each direction

_WEIGHTS = 3, 1  # how much it matters to keep off a line of each layer
_APART = 160  # the usual distance between neighbours
_SIDE = 15  # Each residual direction lies this far aside, so that one label fits above the other.
_SMALLEST = 520, 280  # A picture is at least this large, so that a tiny one is not blown up.
_CAREFUL_ARCS = 80  # A larger network is read by zooming in, and gets fewer tries.
_ALONG = (0.5, 0.43, 0.57, 0.36, 0.64, 0.29, 0.71, 0.22, 0.78, 0.15, 0.85)

# The marks in the order of placing, with the angles that suit each, best first. The angles run
# clockwise from the right, for a node in the upper half; the lower half is its mirror image.
_OUTSIDE = 270, 90, 240, 300, 120, 60, 180, 0, 210, 330, 150, 30
_ANGLES = {
    "stack": _OUTSIDE,
    "label": _OUTSIDE,
    "value": (90, 270, 60, 300, 120, 240),
    "excess": (270, 90, 315, 225, 45, 135, 300, 240, 60, 120, 0, 180),
    "amount": _OUTSIDE,
}


@dataclass(frozen=True)
class Needs:
    """The sizes of what a picture will hold."""

    nodes: Mapping[Node, Size]
    marks: Mapping[Node, Mapping[str, Size]]  # badges, tags and stacks, by name
    pills: Mapping[Arc, Size]  # the label of each arc that is drawn, on the PIPES layer
    rooms: Mapping[Arc, Size]  # the label of each direction, on the RESIDUAL layer
    straight: Collection[tuple[Node, Node]] = ()  # pairs whose arcs make no detour


class LabelPlacement:
    """The places of a picture's nodes, curves, marks and labels.

    `scale` is the pixels for each unit of the positions. If it is given, no node is ever moved.
    """

    def __init__(self, positions: Mapping[Node, Point], needs: Needs, scale: float = 0) -> None:
        self._needs = needs
        careful = len(needs.pills) <= _CAREFUL_ARCS
        points = [complex(*positions[v]) for v in needs.nodes]
        fixed, scale = bool(scale), scale or _scale(points, needs)
        for attempt in range(16 if careful and not fixed else 1):
            self._stretch = 1.1**attempt
            self.scale = scale * self._stretch
            centres = [xy(z.conjugate() * self.scale) for z in points]
            if not fixed:
                centres = _separated(centres, needs, self._stretch)
            self._attempt(centres, careful)
            if not self._grid.crowded:
                break
        self.box = self._frame()
        self.spare_places, self._reserved_on = cache(self._spare_places), cache(self._reserved)

    def position(self, centre: Point) -> Point:
        """Convert a point from the picture's coordinates back to the network's."""
        return centre[0] / self.scale, -centre[1] / self.scale

    def _attempt(self, centres: Sequence[Point], careful: bool) -> None:
        needs = self._needs
        self.nodes = {
            v: Rect.around(centre, *size)
            for (v, size), centre in zip(needs.nodes.items(), centres, strict=True)
        }
        self.curves: tuple[dict[Arc, Curve], ...] = {}, {}
        self._route()
        self._extent = self._nodes_and_curves()
        grid = self._grid = OccupancyGrid(self._extent.grown(260), layers=2)
        for rect in self.nodes.values():
            grid.take(rect)
        pointed = self.curves[PIPES].values() if any(needs.marks.values()) else ()
        ends = [end for curve in pointed for end in (curve, curve.reversed())]
        self._pointers = [Rect.around(end.pointer, 15, 15) for end in ends]
        for rect in self._pointers:
            grid.take(rect, PIPES)
        cells = [{arc: grid.cells(c) for arc, c in curves.items()} for curves in self.curves]
        for layer, weight in enumerate(_WEIGHTS):
            for arc, curve in self.curves[layer].items():
                grid.draw(cells[layer][arc], layer, weight)
                if careful:  # An arrowhead must stay in sight.
                    grid.draw(grid.cells(curve.part(curve.short_of_end(16), 1)), layer, 9)

        self._first = self._place_first(grid)
        self.marks: dict[Node, dict[str, Rect]] = {v: {} for v in self.nodes}
        middle = enclosing(list(self.nodes.values())).centre[1]
        names = dict.fromkeys(name for marks in needs.marks.values() for name in marks)
        for name in sorted(names, key=list(_ANGLES).index):
            for v, marks in needs.marks.items():
                if name in marks:
                    around = _beside(self.nodes[v], marks[name], name, middle)
                    self.marks[v][name] = grid.place(around)

        self.labels: tuple[dict[Arc, Rect], ...] = {}, {}
        for layer, sizes in enumerate([needs.pills, needs.rooms]):
            curves, weight = self.curves[layer], _WEIGHTS[layer]
            for arc in sorted(curves, key=lambda arc: curves[arc].length):
                grid.draw(cells[layer][arc], layer, -weight)
                options = (
                    (Rect.around(xy(curves[arc].at(t)), *sizes[arc]), 30 * abs(t - 0.5))
                    for t in _ALONG
                )
                self.labels[layer][arc] = grid.place(options, layer, margin=9)
                grid.draw(cells[layer][arc], layer, weight)

    def _place_first(self, grid: OccupancyGrid) -> list[Rect]:
        """Place a subclass's own labels before all others, and return their places."""
        return []

    def _route(self) -> None:
        obstacles = as_obstacles(self.nodes.values())
        rank = {v: i for i, v in enumerate(self.nodes)}
        bundles: dict[tuple[Node, Node], list[Arc]] = {}
        for arc in self._needs.pills:
            u, v = sorted((arc.tail, arc.head), key=rank.__getitem__)
            bundles.setdefault((u, v), []).append(arc)
        for (u, v), arcs in bundles.items():
            if u == v:
                self._route_loops(u, arcs)
                continue
            ends = self.nodes[u], self.nodes[v]
            arcs.sort(key=lambda arc: arc.tail == u)  # Each arc keeps to its left.
            lanes = [LANE * (i - (len(arcs) - 1) / 2) for i in range(len(arcs))]
            passage = Passage(*ends, obstacles)
            straight = (u, v) in self._needs.straight
            shift = 0 if straight else passage.bow(lanes)
            for arc, lane in zip(arcs, lanes, strict=True):
                bends = () if straight else passage.bends(shift + lane)
                ways = [(PIPES, arc, 0)]
                if arc in self._needs.rooms:
                    side = _SIDE if arc.tail == u else -_SIDE
                    ways += [(RESIDUAL, arc, side), (RESIDUAL, arc.reverse, -side)]
                for layer, way, offset in ways:
                    curve = bowed(*ends, shift + lane + offset, bends)
                    self.curves[layer][way] = curve if way.tail == u else curve.reversed()

    def _route_loops(self, node: Node, loops: Sequence[Arc]) -> None:
        """Point each loop where there are fewest other nodes, arcs and loops."""
        here = complex(*self.nodes[node].centre)
        ways = {v: complex(*rect.centre) - here for v, rect in self.nodes.items() if v != node}
        arcs = [arc for arc in self._needs.pills if node in (arc.tail, arc.head)]
        mates = [arc.head if arc.tail == node else arc.tail for arc in arcs]
        crowd = [*ways.values(), *(80 * ways[v] / abs(ways[v]) for v in mates if v != node)]
        angles = [math.radians(degrees) for degrees in (270, 90, 225, 315, 135, 45, 180, 0)]
        turns = dict.fromkeys(angles, 0)
        for arc in loops:
            angle = min(
                angles, key=lambda a: sum(1 / (abs(z - cmath.rect(80, a)) + 9) for z in crowd)
            )
            size = 30 + self._needs.pills[arc][0] / 2 + 40 * self._stretch + 60 * turns[angle]
            self.curves[PIPES][arc] = loop(self.nodes[node], angle, size)
            crowd.append(cmath.rect(80, angle))
            turns[angle] += 1

    def _nodes_and_curves(self) -> Rect:
        """Return the box round the nodes and the middle parts of the curves."""
        curves = [curve for layer in self.curves for curve in layer.values()]
        points = [curve.at(t) for curve in curves for t in (0.25, 0.5, 0.75)]
        corners = [Rect.around(xy(z), 28, 28) for z in bounds(points)] if points else []
        return enclosing(corners + [rect.grown(8) for rect in self.nodes.values()])

    def _frame(self) -> Rect:
        rects = [self._extent]
        rects += [rect for marks in self.marks.values() for rect in marks.values()]
        rects += [rect for labels in self.labels for rect in labels.values()]
        tight = enclosing(rects).grown(4)
        width, height = max(tight.width, _SMALLEST[0]), max(tight.height, _SMALLEST[1])
        return Rect.around(tight.centre, round(width), round(height))

    def _reserved(self, layer: int) -> list[Rect]:
        rects = [*self.nodes.values(), *self.labels[layer].values(), *self._first]
        rects += [rect for marks in self.marks.values() for rect in marks.values()]
        return rects + self._pointers if layer == PIPES else rects

    def _spare_places(
        self, home: Rect | None, subject: Node | Arc, layer: int, size: Size
    ) -> list[Rect]:
        """Return the free places for a mark that only one step has, the best first.

        The mark lies beside its node, or on or beside its arc. It may cover `home`, the place of
        the label that it replaces.
        """
        if len(self._needs.pills) > _CAREFUL_ARCS:  # Here labels may overlap, and time is short.
            return [Rect.around(home.centre, *size)] if home else []
        options: list[tuple[complex, float]] = []
        if isinstance(subject, Arc):
            curve = self.curves[layer][subject]
            middle = complex(*home.centre) if home else curve.at(0.5)
            for t in _ALONG[:9]:
                at, across = curve.at(t), 1j * curve.heading(t)
                clear = (abs(across.real) * size[0] + abs(across.imag) * size[1]) / 2 + 14
                for aside in 0, 12, -12, clear, -clear:
                    options.append((at + across * aside, abs(at - middle) / 4 + abs(aside)))
        else:
            around = _beside(self.nodes[subject], size, "excess", -math.inf)
            options += [(complex(*rect.centre), 24 + cost / 2) for rect, cost in around]
        if home:
            dx, dy = (size[0] - home.width) / 2, (size[1] - home.height) / 2
            for x, y in product((0, dx, -dx, dx / 2, -dx / 2), (0, dy, -dy, dy + 10, -dy - 10)):
                options.append((complex(*home.centre) + complex(x, y), abs(x) / 4 + abs(y)))
        low, high = bounds([at for at, _ in options])
        area = Rect(*xy(low), *xy(high - low)).grown(max(size) / 2 + 2)
        near = [rect for rect in filter(area.overlaps, self._reserved_on(layer)) if rect != home]
        free: list[tuple[float, Rect]] = []
        for at, cost in sorted(dict(options).items(), key=lambda option: option[1]):
            rect = Rect.around(xy(at), *size)
            if self.box.holds(rect) and not any(map(rect.grown(1.5).overlaps, near)):
                free.append((cost + self._grid.lines_under(rect, layer) / 8, rect))
                if len(free) > 7:
                    break
        return [rect for _, rect in sorted(free)]


def _scale(points: list[complex], needs: Needs) -> float:
    """Return the pixels for each unit of the positions."""
    least, usual = spacing(points)
    widths = [size[0] for size in needs.nodes.values()]
    pills = [size[0] for size in needs.pills.values()] or [0]
    wanted = max(_APART, median(widths) + median(pills) + 52)
    at = dict(zip(needs.nodes, points, strict=True))
    lengths = [abs(at[a.tail] - at[a.head]) for a in needs.pills if a.tail != a.head] or [0]
    span = min(max(usual, min(lengths)), 1.7 * usual)  # Nodes that no arc joins may stand closer.
    scale = min(max(wanted / span, 95 / least), 1.6 * wanted / usual)
    longest = max(xy(extent(points))) or 1
    return min(scale, 2 * wanted * len(points) / longest)  # A stray node cannot make it vast.


def _separated(points: list[Point], needs: Needs, stretch: float) -> list[Point]:
    """Move any node that would cover an earlier one down until it is clear."""
    placed: list[tuple[float, float, float, float]] = []
    for (x, y), size in zip(points, needs.nodes.values(), strict=True):
        dx, dy = (length / 2 + 6 * stretch**2 for length in size)
        while any(abs(x - x2) < dx + dx2 and abs(y - y2) < dy + dy2 for x2, y2, dx2, dy2 in placed):
            x, y = x + 50 * stretch, y + 120 * stretch
        placed.append((x, y, dx, dy))
    return [(x, y) for x, y, _, _ in placed]


def _beside(node: Rect, size: Size, name: str, middle: float) -> Iterator[tuple[Rect, float]]:
    """Yield places around a node, with their costs."""
    width, height = size
    x, y = node.centre
    flip = -1 if y > middle + 1 else 1
    reach = (node.width + width) / 2 + 4, (node.height + height) / 2 + 4
    for far in 0, 14:
        for rank, degrees in enumerate(_ANGLES[name]):
            dx, dy = math.cos(math.radians(degrees)), flip * math.sin(math.radians(degrees))
            out = min(reach[0] / (abs(dx) + 1e-9), reach[1] / (abs(dy) + 1e-9)) + far
            yield Rect.around((x + dx * out, y + dy * out), width, height), 2 * rank + 3 * far
