"""The network from afar: a shade is a label, a disc's area an excess, and a line's width a flow."""

import math
from collections.abc import Mapping
from functools import cached_property, lru_cache

from flowviz.core.network import Arc, BaseNetwork, Node, Point
from flowviz.core.numbers import INF, Number
from flowviz.core.search import by_tail, distances
from flowviz.picture import marks
from flowviz.picture.captions import short_name
from flowviz.picture.geometry.points import bounds, spacing, xy
from flowviz.picture.geometry.voronoi import Cell, cells
from flowviz.picture.shapes import Box, Group, Groups, PathShape, Rect, Scene, ZOrder
from flowviz.picture.step import Step
from flowviz.picture.theme import SHADES
from .cut import side_groups
from .view import View

_WIDE = 1100  # about how many pixels the picture has on a screen, for the widths of its lines


class Overview(View):
    """A view without numbers. It takes `centres` and `box` from the picture with them, if any."""

    def __init__(self, net: BaseNetwork, centres: Mapping[Node, Point], box: Rect | None) -> None:
        points = [complex(*at) for at in centres.values()]
        self._apart = spacing(points)[1]
        self.box = box or _around(points, self._apart)
        self._pixel = max(self.box.width, 2.1 * self.box.height) / _WIDE
        self._net, self._at = net, centres
        self._ids = {v: f"n{i}" for i, v in enumerate(net.nodes)}
        finite = sorted(arc.capacity for arc in net.arcs if 0 < arc.capacity < INF) or [1]
        self._usual = finite[int(0.85 * (len(finite) - 1))]  # the flow of the widest line
        self._far = max(distances(net.source, by_tail(net.arcs)).values()) or 1
        remember = lru_cache(maxsize=2 * (len(net.arcs) + len(net.nodes)) + 256)
        self._line, self._shade = remember(self._make_line), remember(self._make_shade)

    @cached_property
    def cells(self) -> Mapping[Node, Cell]:
        spots = {v: Rect.around(at, 0, 0) for v, at in self._at.items()}
        return cells(spots, 0.45 * self._apart, self.box)

    def bare(self) -> Scene:
        """Return the network before any run, with the capacities as widths."""
        groups = {f"a{arc.index}": self._line(arc, "flow", arc.capacity) for arc in self._net.arcs}
        groups |= {self._ids[v]: self._dot(v, "node", 0) for v in self._net.nodes}
        return Scene(self.box, groups)

    def node(self, step: Step, v: Node) -> Groups:
        state, key, groups = step.state, self._ids[v], Groups()
        inner = v not in state.setup.terminals
        if inner and not step.cut:
            for kind in step.explanation.node_numbers[:1]:
                if (number := step.numbers(v).get(kind.name)) is not None:
                    share = min(number / (kind.most_per_node * self._far), 1)
                    shade = SHADES - 1 if number >= state.n else round(share * (SHADES - 2))
                    groups[f"{key}.shade"] = self._shade(v, shade)
        if not inner or state.excess[v] > 0 or v == step.current:
            groups[key] = self._dot(v, "disc", max(state.excess[v], 0), lit=v == step.current)
        return groups

    def arc(self, step: Step, arc: Arc) -> Groups:
        flow = 0 if step.failure else step.state.residual[arc.reverse] + arc.lower
        role = "pipe" if not flow else "full" if flow == arc.capacity else "flow"
        if arc in step.lit or arc.reverse in step.lit:
            role, flow = "stroke-accent", self._usual
        group = self._line(arc, role, flow)
        return {f"a{arc.index}": group._replace(look=step.cut.look(arc)) if step.cut else group}

    def extras(self, step: Step) -> Groups:
        return side_groups(self.cells, step.cut.side) if step.cut else {}

    def _make_shade(self, v: Node, shade: int) -> Group:
        area = PathShape(f"shade-{shade}", self.cells[v], "closed")
        return Group(ZOrder.SHADE, (area,), self._ids[v])

    def _make_line(self, arc: Arc, role: str, flow: Number) -> Group:
        widest = min(7 * self._pixel, 0.2 * self._apart)
        share = float(min(flow, self._usual) / self._usual)
        thick = round(widest * (0.15 + 0.85 * share), 1)
        line = PathShape(role, (self._at[arc.tail], self._at[arc.head]), width=thick)
        layer = {"pipe": ZOrder.BACK, "stroke-accent": ZOrder.FOCUS}.get(role, ZOrder.ARCS)
        return Group(layer, (line,), f"a{arc.index}")

    def _dot(self, v: Node, role: str, excess: Number, *, lit: bool = False) -> Group:
        at, pixel = self._at[v], self._pixel
        if v in (self._net.source, self._net.sink):
            name = short_name(self._net, v, 4)
            box = self.box.grown(-19 * pixel)
            x, y = min(max(at[0], box.x), box.right), min(max(at[1], box.y), box.y + box.height)
            rect = Rect.around((round(x), round(y)), round(36 * pixel), round(36 * pixel))
            shapes = marks.node(rect, name, "terminal", size=round(20 * pixel))
            return Group(ZOrder.DETAIL, shapes, self._ids[v])
        # An excess of the widest line's flow fills a quarter of the largest disc.
        largest = min(max(0.9 * self._apart, 16 * pixel), 44 * pixel)
        across = round(max(largest * math.sqrt(min(excess / (4 * self._usual), 1)), 4 * pixel), 1)
        rect, rim = Rect.around(at, across, across), round((2.5 if lit else 0.8) * pixel, 1)
        ring = Box("accent" if lit else "terminal", rect.grown(rim), round(across / 2 + rim, 1))
        return Group(ZOrder.NODES, (ring, Box(role, rect, across / 2)), self._ids[v])


def _around(points: list[complex], apart: float) -> Rect:
    """Return the box round the points, with room for the terminals' discs."""
    low, high = bounds(points)
    width, height = xy(high - low)
    margin = max(0.6 * apart, 20 * max(width, 2.1 * height) / (_WIDE - 40))
    return Rect(*xy(low), width, height).grown(round(margin))
