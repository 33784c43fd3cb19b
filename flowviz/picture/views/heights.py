"""The height view: a column for each node, as high as its label. Flow only runs downhill."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Literal

from flowviz.core.network import Arc, BaseNetwork, Node
from flowviz.core.state import State
from flowviz.picture import marks
from flowviz.picture.captions import excess_text, short_name
from flowviz.picture.geometry.detours import Obstacles
from flowviz.picture.geometry.routes import bowed
from flowviz.picture.geometry.text_width import fitted, width
from flowviz.picture.shapes import Box, Group, Layer, Path, Rect, Scene, Shape
from flowviz.picture.step import Step

Size = Literal["full", "wide", "tall"]
_SIZES = {"full": (760, 410), "wide": (380, 200), "tall": (270, 290)}
_AXIS = 34


class Heights:
    """The sizes other than "full" stand beside the network, and draw only one node's arcs."""

    def __init__(
        self, net: BaseNetwork, order: Sequence[Node], top: int, ids: Mapping[Node, str], size: Size
    ) -> None:
        small, (least_width, least_height) = size != "full", _SIZES[size]
        self._ids, self._small, self._top = ids, small, max(top, 1)
        self._type = 14 if small else 17
        self._disc = 26 if small else 38
        self._names = {v: short_name(net, v, 6 if small else 14) for v in order}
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
        self._column = lru_cache(maxsize=16 * len(order))(self._make_column)
        self._arrow = lru_cache(maxsize=1024)(self._make_arrow)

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
                shapes.append(Path(role, ((_AXIS - 2, y), (self.box.width - 4, y)), width=1))
            if ticked:
                text = "n" if label == n else str(label)
                shapes.append(fitted("note", (_AXIS / 2 - 1, y), text, self._type, _AXIS - 8))
        return Group(Layer.BACK, tuple(shapes))

    def scene(self, step: Step) -> Scene:
        state, groups = step.state, {"grid": self._grid}
        minimum = state.method.problem == "minimum"
        labelled = "label" in step.explanation.numbers(state.source)
        label = state.label if labelled else dict.fromkeys(self._x, 0)
        for v in self._x:
            inner = v not in (state.source, state.sink)
            excess = excess_text(state.excess[v], minimum) if inner and state.excess[v] else ""
            old = step.old_labels.get(v, label[v])
            role = step.role(v)
            groups |= self._column(
                v, label[v] if labelled else None, old, role, v in step.nodes, excess
            )
        if labelled:
            heights = tuple(label[v] for v in self._x) if len(self._x) <= 16 else ()
            for arc, look in self._arcs(step, state).items():
                ends = arc.tail, arc.head
                group = self._arrow(arc, label[arc.tail], label[arc.head], look, heights)
                groups.setdefault("→".join(self._ids[v] for v in ends), group)
        return Scene(self.box, groups)

    def _arcs(self, step: Step, state: State) -> dict[Arc, str]:
        """The arcs to draw, the most important first."""
        looks = {step.move.along: "move"} if step.move else {}
        if step.current is not None:
            for arc in state.residual_arcs(step.current):
                looks.setdefault(arc, "admissible" if state.admissible(arc) else "inadmissible")
        for v in () if self._small else self._x:
            for arc in filter(state.admissible, state.arcs(v)):
                looks.setdefault(arc, "other")
        return looks

    def _make_column(
        self, v: Node, label: int | None, old: int, role: str, lit: bool, excess: str
    ) -> dict[str, Group]:
        key, x, size = self._ids[v], round(self._x[v], 1), self._type
        place = self._place(v, label or 0)
        y, rise = place.centre[1], self._y(old) - self._y(label or 0)
        thick = self._disc * 0.42
        post = Box(
            "highlight" if lit else "column", Rect(x - thick / 2, y, thick, self._baseline - y)
        )
        foot = x, self.box.height - size / 2 - 5
        ink = "accent-text" if rise else "tag-text"
        disc = marks.node(place, self._names[v], role, ring=lit, size=size + 1)
        groups = {
            f"{key}.post": Group(Layer.BACK, (post,), key),
            key: Group(Layer.NODES, disc, key, rise=rise),
        }
        if label is not None:
            number = fitted(ink, foot, str(label), size, self._pitch - 4)
            groups[f"{key}.label"] = Group(Layer.DETAIL, (number,), key)
        if excess:
            wide = min(width(excess, size, "on-excess") + 8, self._pitch - 2)
            rect = Rect.around((x, place.y - size / 2 - 6), round(wide, 1), size + 5)
            shapes = Box("badge", rect, 5), fitted("on-excess", rect.centre, excess, size, wide - 3)
            groups[f"{key}.excess"] = Group(Layer.DETAIL, shapes, key, rise=rise)
        return groups

    def _make_arrow(
        self, arc: Arc, high: int, low: int, look: str, heights: tuple[int, ...]
    ) -> Group:
        ends = self._place(arc.tail, high), self._place(arc.head, low)
        nodes = [self._place(v, d) for v, d in zip(self._x, heights, strict=False)]
        passage = Obstacles(nodes).between(*ends)
        bow = passage.bow([0], clearance=5, farthest=25 if self._small else 45)
        curve = bowed(*ends, bow)
        role, head, thickness = {
            "move": ("stroke-accent", "accent", 4),
            "admissible": ("admissible", "head-flow", 4),
            "inadmissible": ("inadmissible", "head", 1.5),
            "other": ("admissible", "head-flow", 1.5),
        }[look]
        shapes = marks.arrow(curve, role, head, thickness)
        travel = curve.points if look == "move" else ()
        return Group(
            Layer.ARCS if look == "other" else Layer.FOCUS, shapes, f"a{arc.index}", travel
        )
