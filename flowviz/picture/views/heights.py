"""The height view: a column for each node, as high as its label. Flow only runs downhill."""

from collections.abc import Iterable, Mapping
from functools import lru_cache

from flowviz.core.network import Arc, BaseNetwork, Node, Point
from flowviz.core.numbers import tidy
from flowviz.picture import marks
from flowviz.picture.captions import excess_text, short_name
from flowviz.picture.geometry.detours import Passage, as_obstacles
from flowviz.picture.geometry.routes import bowed, straight
from flowviz.picture.geometry.text_width import fitted, width
from flowviz.picture.shapes import Box, Group, Groups, PathShape, Rect, Shape, Text, ZOrder
from flowviz.picture.step import Step
from .drawing import direction_key
from .view import View

_SIZES = {"heights": (760, 410), "wide": (380, 200), "tall": (270, 290)}
_AXIS = 34  # the width of the axis at the left
_FEW = 16  # Among up to this many nodes, arcs bend round nodes, and the current node's stand out.


class HeightsView(View):
    """The view "heights", or one of its small forms, "wide" and "tall".

    Those stand beside the network, and draw only the current node's arcs.
    """

    def __init__(
        self, net: BaseNetwork, at: Mapping[Node, Point], top: int, ids: Mapping[Node, str],
        form: str,
    ) -> None:  # fmt: skip
        """The columns keep the order of the positions `at`. The highest label is `top`."""
        ends = {net.source: -1, net.sink: 1}
        order = sorted(net.nodes, key=lambda v: (ends.get(v, 0), at[v][0], -at[v][1]))
        small, (least_width, least_height) = form != "heights", _SIZES[form]
        self._ids, self._small, self._top = ids, small, max(top, 1)
        self._type = 14 if small else 17
        self._disc = 26 if small else 38
        self._names = {v: short_name(net, v, 6 if small else 14) for v in order}
        self._added = net.added_nodes
        self._widths = {
            v: max(self._disc, round(width(name, self._type + 1) + 12))
            for v, name in self._names.items()
        }
        pitch = max(max(self._widths.values()) + (6 if small else 16), 34 if small else 58)
        wide = max(least_width, _AXIS + pitch * len(order) + 8)
        self._pitch = (wide - _AXIS - 8) / len(order)
        self._x = {v: _AXIS + self._pitch * (i + 0.5) for i, v in enumerate(order)}
        tall = round(max(least_height, 0.85 * wide * least_height / least_width))
        self.box = Rect(0, 0, wide, tall)
        self._baseline = tall - self._disc / 2 - self._type - 12
        self._unit = (self._baseline - self._disc / 2 - self._type - 14) / self._top
        self._grid = self._make_grid(len(net.nodes))
        self._column = lru_cache(maxsize=4096)(self._make_column)
        self._arrow = lru_cache(maxsize=16384)(self._make_arrow)

    def _y(self, label: int) -> float:
        return round(self._baseline - min(max(label, 0), self._top) * self._unit, 1)

    def _place(self, v: Node, label: int) -> Rect:
        return Rect.around((self._x[v], self._y(label)), self._widths[v], self._disc)

    def _make_grid(self, n: int) -> Group:
        shapes: list[Shape] = []
        gap = int((self._type + 6) // self._unit) + 1
        for label in range(self._top + 1):
            y = self._y(label)
            ticked = label == n or (label % gap == 0 and abs(label - n) >= gap)
            if ticked or self._unit >= 8:
                role = "rule-dashed" if label == n else "pipe"
                shapes.append(PathShape(role, ((_AXIS - 2, y), (self.box.width - 4, y)), width=1))
            if ticked:
                text = "n" if label == n else str(label)
                shapes.append(fitted("note", (_AXIS / 2 - 1, y), text, self._type, _AXIS - 8))
        return Group(ZOrder.BACK, tuple(shapes))

    def nodes_with_changed_arcs(self, step: Step) -> Iterable[Node]:
        if len(self._x) > _FEW and not self._small:
            return step.relabeled
        return self._x if step.relabeled and len(self._x) <= _FEW else step.nodes[:1]

    def node(self, step: Step, v: Node) -> Groups:
        state, minimum = step.state, step.explanation.minimum
        label = state.label[v] if step.labelled else None
        excess = ""
        if v not in state.setup.terminals:
            excess = excess_text(state.excess[v], minimum) if state.excess[v] else ""
            # A small view has no room for the old excess, which the network beside it shows.
            if v in step.old_excess and not self._small:
                excess = f"{excess_text(tidy(step.old_excess[v]), minimum)}→{excess or 0}"
        old = step.before.labels.get(v, label or 0)
        return self._column(v, label, old, step.role(v), v in step.nodes, excess)

    def arc(self, step: Step, arc: Arc) -> Groups:
        state, groups = step.state, Groups()
        if arc.tail == arc.head or not step.labelled:
            return groups
        label, room = state.label, state.residual
        for way in arc, arc.reverse:
            high, low = label[way.tail], label[way.head]
            if way in step.sent:
                look = "move"
            elif way in state.path:
                look = "path"
            elif not room[way] or way.reverse in state.path:
                continue
            elif way.tail == step.current and (self._small or len(self._x) <= _FEW):
                look = "admissible" if high == low + 1 else "inadmissible"
            elif high == low + 1 and not self._small:
                look = "other"
            else:
                continue
            heights = tuple([label[v] for v in self._x]) if len(self._x) <= _FEW else ()
            groups[direction_key(way)] = self._arrow(way, high, low, look, heights)
        return groups

    def _band(self, label: int, tallest: float) -> Rect:
        tall = min(max(0.8 * self._unit, 10), tallest)
        return Rect(_AXIS - 2, self._y(label) - tall / 2, self.box.width - _AXIS - 2, tall)

    def extras(self, step: Step) -> Groups:
        if (gap := step.before.gap) is None:
            _, lit = step.display.lit_row or ("", None)
            if lit is None:
                return {"grid": self._grid}
            row = Box("lit-row", self._band(lit, self._disc + 10), 4)
            return {"grid": self._grid, "row": Group(ZOrder.SHADE, (row,))}
        band = self._band(gap, self._type + 8)
        shapes: list[Shape] = [Box("gap", band, 4)]
        # The words go where no node on the levels next to the gap can cover them.
        label, text = step.state.label, f"no node at {gap}"
        near = [self._place(v, label[v]).grown(2) for v in self._x]
        near += [rect._replace(y=rect.y - self._type - 8) for rect in near]
        wide = width(text, self._type, "accent-text") + 8
        for x in range(int(band.x + wide / 2), int(band.right - wide / 2), 8):
            if not any(map(Rect.around((x, band.centre[1]), wide, self._type).overlaps, near)):
                shapes.append(Text("accent-text", (x, band.centre[1]), text, self._type))
                break
        return {"grid": self._grid, "gap": Group(ZOrder.ARCS, tuple(shapes))}

    def _make_column(
        self, v: Node, label: int | None, old: int, role: str, lit: bool, excess: str
    ) -> Groups:
        key, x, size = self._ids[v], round(self._x[v], 1), self._type
        place = self._place(v, label or 0)
        y, rise = place.centre[1], self._y(old) - self._y(label or 0)
        thick = self._disc * 0.42
        post = Rect(x - thick / 2, y, thick, self._baseline - y)
        disc = marks.node(place, self._names[v], role, ring=lit, size=size + 1)
        if v in self._added:
            disc += (marks.added_node(place, role),)
        groups = {
            f"{key}.post": Group(ZOrder.BACK, (Box("highlight" if lit else "column", post),), key),
            key: Group(ZOrder.NODES, disc, key, rise=rise),
        }
        if label is not None:
            text = f"{old}→{label}" if old != label else str(label)
            ink = "accent-text" if rise else "tag-text"
            number = fitted(ink, (x, self.box.height - size / 2 - 5), text, size, self._pitch - 2)
            groups[f"{key}.label"] = Group(ZOrder.DETAIL, (number,), key)
        if excess:
            wide = min(width(excess, size, "on-excess") + 8, self._pitch - 2)
            rect = Rect.around((x, place.y - size / 2 - 6), round(wide, 1), size + 5)
            shapes = Box("badge", rect, 5), fitted("on-excess", rect.centre, excess, size, wide - 3)
            groups[f"{key}.excess"] = Group(ZOrder.DETAIL, shapes, key, rise=rise)
        return groups

    def _make_arrow(
        self, arc: Arc, high: int, low: int, look: str, heights: tuple[int, ...]
    ) -> Group:
        ends = self._place(arc.tail, high), self._place(arc.head, low)
        if heights:
            nodes = [self._place(v, d) for v, d in zip(self._x, heights, strict=True)]
            passage = Passage(*ends, as_obstacles(nodes))
            curve = bowed(*ends, passage.bow([0], clearance=5, farthest=25 if self._small else 45))
        else:  # A straight line is much quicker to find.
            a, b = (complex(*end.centre) for end in ends)
            rim = (b - a) / abs(b - a) * (self._disc / 2 + 2)
            curve = straight(a + rim, b - rim)
        role, head, thickness = {
            "move": ("stroke-accent", "accent", 4),
            "path": ("stroke-accent", "accent", 4 if self._small else 7),
            "admissible": ("admissible", "head-flow", 4),
            "inadmissible": ("inadmissible", "head", 1.5),
            "other": ("admissible", "head-flow", 1.5),
        }[look]
        layer = ZOrder.ARCS if look == "other" else ZOrder.FOCUS
        travel = curve.points if look == "move" else ()
        return Group(layer, marks.arrow(curve, role, head, thickness), f"a{arc.index}", travel)
