"""The nodes, pipes and arrows of one network, each at its fixed place."""

from collections.abc import Mapping
from functools import cached_property, lru_cache

from flowviz.core.formatting import fmt_short
from flowviz.core.network import Arc, BaseNetwork, Node, Point
from flowviz.core.numbers import INF, Number
from flowviz.core.state import State
from flowviz.picture import marks
from flowviz.picture.captions import bounds_text, entry_text, node_name
from flowviz.picture.geometry.label_placement import PIPES, RESIDUAL, LabelPlacement
from flowviz.picture.geometry.routes import Curve
from flowviz.picture.geometry.voronoi import Cell, cells
from flowviz.picture.shapes import Anchors, Group, Groups, PathShape, Scene, ZOrder
from flowviz.picture.step import StackEntries


def direction_key(arc: Arc) -> str:
    """Return the key of the group that draws one direction of an arc."""
    return f"a{arc.index}-" if arc.forward else f"a{arc.index}+"


class Drawing:
    """A maker of the groups for one network's nodes and arcs, at the places of `placement`."""

    def __init__(self, net: BaseNetwork, placement: LabelPlacement) -> None:
        self.net, self.placement = net, placement
        self.ids = {v: f"n{i}" for i, v in enumerate(net.nodes)}
        self.centres = {v: rect.centre for v, rect in placement.nodes.items()}
        self.anchors: Anchors = {self.ids[v]: centre for v, centre in self.centres.items()}
        for arc in placement.curves[PIPES]:
            self.anchors[f"a{arc.index}"] = self.ids[arc.tail], self.ids[arc.head]
        self._widest = max((a.capacity for a in net.arcs if a.capacity != INF), default=0) or 1
        alike = len({arc.capacity for arc in net.arcs}) < 2
        self._extra_thickness = 5 if alike else 10  # Pipes that are all alike can be thin.
        # Few things change in a step. A group met again is the same object, and compares at once.
        remember = lru_cache(maxsize=8 * (len(net.arcs) + len(net.nodes)) + 4096)
        self.pipe = remember(self._make_pipe)
        self.arrow = remember(self._make_arrow)
        self.margin = remember(self._make_margin)
        self.bold = remember(self._make_bold)
        self.node = remember(self._make_node)
        self.badge = remember(self._make_badge)
        self.stack = remember(self._make_stack)

    def bare(self) -> Scene:
        """Return the scene of the network before any run, with capacities and no flow."""
        groups: Groups = {}
        for arc in self.net.arcs:
            groups |= self.pipe(arc, 0, arc.capacity, bounds_text(arc), "bare", False, False)
        for v in self.net.nodes:
            role = "terminal" if v in (self.net.source, self.net.sink) else "node"
            groups[self.ids[v]] = self.node(v, role, False)
        return Scene(self.placement.box, groups, self.anchors)

    @cached_property
    def cells(self) -> Mapping[Node, Cell]:
        """The region that each node adds to its side of a cut."""
        return cells(self.placement.nodes, 36, self.placement.box)

    def curve(self, arc: Arc, layer: int) -> Curve:
        curves = self.placement.curves[layer]
        return curves[arc] if arc in curves else curves[arc.reverse].reversed()

    def _make_node(self, v: Node, role: str, lit: bool) -> Group:
        shapes = marks.node(self.placement.nodes[v], node_name(self.net, v), role, ring=lit)
        if v in self.net.added_nodes:
            shapes += (marks.added_node(self.placement.nodes[v], role),)
        return Group(ZOrder.NODES, shapes, self.ids[v])

    def _make_badge(self, v: Node, name: str, text: str, role: str, ink: str) -> Group:
        shapes = marks.badge(self.placement.marks[v][name], self.centres[v], text, role, ink)
        return Group(ZOrder.DETAIL, shapes, self.ids[v])

    def _make_stack(self, v: Node, held: StackEntries, before: StackEntries) -> Group:
        """Draw an In-stack. `before` is what it held, if the step took flow from it."""
        place = self.placement.marks[v]["stack"]
        entries = [(entry_text(self.net, *entry), "entry") for entry in held]
        for row, (old, new) in enumerate(zip(before, held, strict=False)):
            if old != new:
                entries[row] = f"{fmt_short(old[1])}→{fmt_short(new[1])}", "pill-accent"
        entries += [(entry_text(self.net, *entry), "entry-gone") for entry in before[len(held) :]]
        rows = int(place.height // marks.ENTRY)
        if len(entries) > rows:  # Hide the oldest, which are needed last.
            hidden = len(entries) - rows + 1
            entries[:hidden] = [(f"+{hidden}…", "band")]
        return Group(ZOrder.DETAIL, marks.stack(place, entries), self.ids[v])

    def _thickness(self, room: Number) -> float:
        return round(3 + self._extra_thickness * float(min(room, self._widest) / self._widest), 1)

    def _make_margin(self, arc: Arc) -> Groups:
        wide = self._thickness(arc.capacity) + 8
        strip = PathShape("added-gap", self.curve(arc, PIPES).points, "curve", wide)
        return {f"a{arc.index}.margin": Group(ZOrder.SHADE, (strip,))}

    def _make_bold(self, arc: Arc, layer: int, lit: bool) -> Groups:
        thickness = self._thickness(arc.capacity) + (8 if lit else 0) if layer == PIPES else 3
        shapes = marks.bold_arc(self.curve(arc, layer), thickness)
        return {f"a{arc.index}.bold": Group(ZOrder.SHADE, shapes, f"a{arc.index}")}

    def _make_pipe(
        self, arc: Arc, flow: Number, room: Number, text: str, look: str, lit: bool, tight: bool
    ) -> Groups:
        key, curve, places = f"a{arc.index}", self.curve(arc, PIPES), self.placement.labels[PIPES]
        place = places[arc if arc in places else arc.reverse]
        thickness = self._thickness(room)
        if room == INF:
            filled = 0.8 * float(min(flow, self._widest) / self._widest)
        else:
            filled = float(min(flow / room, 1)) if room else 0
        shapes = marks.pipe(curve, thickness, filled, look=look, lit=lit)
        if arc.index in self.net.added_arcs and look != "faded":
            at = 1 if lit else 0  # The lines lie over the glow, and under the pipe.
            shapes = shapes[:at] + marks.added_arc(curve, thickness) + shapes[at:]
        role = "pill-accent" if lit else "pill-tight" if tight and look != "faded" else "pill"
        ink = "note" if look == "faded" else "strong" if tight else "text"
        label = marks.pill(place, text, role, ink, frozen=look == "frozen")
        layer = ZOrder.FOCUS if lit else ZOrder.BACK if look == "faded" else ZOrder.ARCS
        return {key: Group(layer, shapes, key), f"{key}.pill": Group(ZOrder.DETAIL, label, key)}

    def _make_arrow(self, arc: Arc, room: Number, admissible: bool, lit: bool) -> Groups:
        subject, curve = f"a{arc.index}", self.placement.curves[RESIDUAL][arc]
        if lit:
            style = ("stroke-accent", "accent", 5) if room else ("spent", "accent", 2)
        else:
            style = ("admissible", "head-flow", 5) if admissible else ("residual", "head", 2)
        lines = marks.added_arc(curve, style[2]) if arc.index in self.net.added_arcs else ()
        key, shapes = direction_key(arc), lines + marks.arrow(curve, *style)
        border = "pill-accent" if lit else "pill-tight" if admissible else "pill"
        place = self.placement.labels[RESIDUAL][arc]
        label = marks.pill(place, fmt_short(room), border, "strong" if admissible else "text")
        return {
            key: Group(ZOrder.FOCUS if lit or admissible else ZOrder.ARCS, shapes, subject),
            f"{key}.pill": Group(ZOrder.DETAIL, label, subject),
        }


def columns(state: State, usual: Mapping[Node, Point]) -> dict[Node, Point]:
    """Return positions with a column for each level, each sorted by its nodes' usual heights."""
    layers: dict[int, list[Node]] = {}
    for v in sorted(state.acyclic.order, key=lambda v: usual[v][1]):
        layers.setdefault(state.level[v], []).append(v)
    return {
        v: (level, 0.85 * (row - (len(layer) - 1) / 2))
        for level, layer in layers.items()
        for row, v in enumerate(layer)
    }
