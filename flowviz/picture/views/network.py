"""A network drawn with its flow, as a residual network, or as a layered network."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

from flowviz.core import events as ev
from flowviz.core.network import Arc, BaseNetwork, Node, Point
from flowviz.core.numbers import INF, Number, short
from flowviz.core.state import State
from flowviz.picture import marks
from flowviz.picture.captions import (
    bounds_text,
    entry_text,
    excess_text,
    flow_text,
    place_of,
    short_name,
)
from flowviz.picture.geometry.label_placement import PIPES, RESIDUAL, LabelPlacement
from flowviz.picture.geometry.routes import Curve
from flowviz.picture.shapes import Box, Group, Layer, Rect, Scene
from flowviz.picture.step import Step

Groups = dict[str, Group]


class Drawing:
    def __init__(self, net: BaseNetwork, placement: LabelPlacement) -> None:
        self.net, self.placement = net, placement
        self.ids = {v: f"n{i}" for i, v in enumerate(net.nodes)}
        self.anchors: dict[str, Point | tuple[str, str]] = {
            self.ids[v]: rect.centre for v, rect in placement.nodes.items()
        }
        for arc in placement.curves[PIPES]:
            self.anchors[f"a{arc.index}"] = self.ids[arc.tail], self.ids[arc.head]
        self._widest = max((a.capacity for a in net.arcs if a.capacity != INF), default=0) or 1
        alike = len({arc.capacity for arc in net.arcs}) < 2
        self._bore = 5 if alike else 10  # widths that tell nothing need not be wide
        # Few things change in a step. A group met again is the same object, and compares at once.
        remember = lru_cache(maxsize=4 * (len(net.arcs) + len(net.nodes)) + 256)
        self._pipe = remember(self._make_pipe)
        self._arrow = remember(self._make_arrow)
        self._node = remember(self._make_node)
        self._badge = remember(self._make_badge)
        self._stack = remember(self._make_stack)

    # The scenes.

    def bare(self) -> Scene:
        """The network before any run: capacities and no flow."""
        groups: Groups = {}
        for arc in self.net.arcs:
            text = bounds_text(arc)
            groups |= self._pipe(arc, 0, arc.capacity, text, "bare", False, False, False)
        for v in self.net.nodes:
            role = "terminal" if v in (self.net.source, self.net.sink) else "node"
            groups[self.ids[v]] = self._node(v, role, False)
        return Scene(self.placement.box, groups, self.anchors)

    def network(self, step: Step) -> Scene:
        state, groups = step.state, Groups()
        lit, cut = _indices((*step.arcs, *state.path)), _indices(step.cut)
        layered = {arc.index: arc for arc in state.capacity} if state.in_acyclic else {}
        minimum = state.method.problem == "minimum"
        for arc, flow in state.flow.items():
            way = layered.get(arc.index)
            look = "faded" if state.in_acyclic and not way else ""
            if way and way.head in state.frozen:
                look = "frozen"
            text = flow_text(flow, arc.lower, arc.capacity)
            tight = flow == arc.lower > 0 if minimum else flow == arc.capacity
            if step.failure:  # the proof is about the bounds, and there is no flow to show
                flow, text, look, tight = 0, bounds_text(arc), "bare", False
            room = state.stand_ins.get(arc, arc.capacity)
            on = arc.index in lit
            groups |= self._pipe(arc, flow, room, text, look, on, tight, arc.index in cut)
        return self._finish(groups, step, PIPES)

    def layered(self, step: Step) -> Scene:
        """The phase's blocking flow, against the residual capacities at the phase's start."""
        state, groups = step.state, Groups()
        lit, capacity = _indices((*step.arcs, *state.path)), state.capacity
        for arc, sent in state.sent.items():
            look = "frozen" if arc.head in state.frozen else ""
            if "faded" in (step.marked.get(arc.tail), step.marked.get(arc.head)):
                look = "faded"
            room = capacity[arc]
            text = flow_text(sent, 0, INF if arc in state.stand_ins else room)
            groups |= self._pipe(arc, sent, room, text, look, arc.index in lit, sent == room, False)
        return self._finish(groups, step, PIPES)

    def residual(self, step: Step) -> Scene:
        """For a minimum flow, arcs point as in the paper: against the pull that they allow."""
        state, groups = step.state, Groups()
        lit = {*step.arcs, *state.path}
        minimum = state.method.problem == "minimum"
        for arc in self.placement.curves[RESIDUAL]:
            room = state.residual[arc]
            if room or arc in lit:
                good = bool(room) and step.explanation.is_useful(arc)
                groups |= self._arrow(arc.reverse if minimum else arc, room, good, arc in lit)
        return self._finish(groups, step, RESIDUAL)

    def _finish(self, groups: Groups, step: Step, layer: int) -> Scene:
        side = set(step.side)
        for v, rect in self.placement.nodes.items():
            self._add_node(groups, step, v)
            if v in side:
                halo = Box("side", rect.grown(7), marks.NODE / 2 + 7)
                groups[f"{self.ids[v]}.side"] = Group(Layer.BACK, (halo,), self.ids[v])
        if layer == PIPES:
            self._add_pointers(groups, step)
        if step.move:
            self._add_move(groups, step.move, step.state, layer)
        return Scene(self.placement.box, groups, self.anchors)

    # Nodes.

    def _add_node(self, groups: Groups, step: Step, v: Node) -> None:
        state, places, key = step.state, self.placement.marks[v], self.ids[v]
        lit = v in step.nodes
        groups[key] = self._node(v, step.role(v), lit)
        texts = {}
        if "excess" in places and state.excess[v]:
            minimum = state.method.problem == "minimum"
            texts["excess"] = excess_text(state.excess[v], minimum), "badge", "on-excess"
        if "value" in places and not step.failure:
            word = "got" if state.stage == "feasibility" else "value"
            texts["value"] = f"{word} {short(state.value)}", "", "text"
        numbers = step.explanation.numbers(v)
        for kind in step.explanation.node_numbers:
            if kind.name in numbers:
                look = ("tag", "tag-text") if kind.most_per_node else ("entry", "text")
                look = ("accent", "on-accent") if v in step.old_labels else look
                texts[place_of(kind)] = kind.prefix + short(numbers[kind.name]), *look
        for name, (text, role, ink) in texts.items():
            groups[f"{key}.{name}"] = self._badge(v, name, text, role, ink)
        if "stack" in places and state.in_acyclic and v in state.acyclic.out:
            popped = step.popped if lit else None
            groups[f"{key}.stack"] = self._stack(v, state.in_stack[v], popped)

    def _make_node(self, v: Node, role: str, lit: bool) -> Group:
        shapes = marks.node(self.placement.nodes[v], short_name(self.net, v), role, ring=lit)
        return Group(Layer.NODES, shapes, self.ids[v])

    def _make_badge(self, v: Node, name: str, text: str, role: str, ink: str) -> Group:
        shapes = marks.badge(
            self.placement.marks[v][name], self.placement.nodes[v].centre, text, role, ink
        )
        return Group(Layer.DETAIL, shapes, self.ids[v], rise=10 * (role == "accent"))

    def _make_stack(
        self, v: Node, held: Sequence[tuple[Arc, Number]], popped: tuple[Arc, Number] | None
    ) -> Group:
        place = self.placement.marks[v]["stack"]
        entries = [(entry_text(self.net, *entry), "entry") for entry in held]
        if popped:
            entries.append((entry_text(self.net, *popped), "entry-gone"))
        rows = int(place.height // marks.ENTRY)
        if len(entries) > rows:  # the oldest are needed last
            hidden = len(entries) - rows + 1
            entries[:hidden] = [(f"+{hidden}…", "band")]
        return Group(Layer.DETAIL, marks.stack(place, entries), self.ids[v])

    # Arcs.

    def _curve(self, arc: Arc, layer: int) -> Curve:
        curves = self.placement.curves[layer]
        return curves[arc] if arc in curves else curves[arc.reverse].reversed()

    def _label(self, arc: Arc) -> Rect:
        labels = self.placement.labels[PIPES]
        return labels[arc] if arc in labels else labels[arc.reverse]

    def _make_pipe(
        self, arc: Arc, flow: Number, room: Number, text: str, look: str,
        lit: bool, tight: bool, cut: bool,
    ) -> Groups:  # fmt: skip
        key, curve, place = f"a{arc.index}", self._curve(arc, PIPES), self._label(arc)
        thickness = round(3 + self._bore * float(min(room, self._widest) / self._widest), 1)
        if room == INF:
            filled = 0.8 * float(min(flow, self._widest) / self._widest)
        else:
            filled = float(min(flow / room, 1)) if room else 0
        shapes = marks.pipe(curve, thickness, filled, look=look, lit=lit)
        if cut:
            x, y = place.centre
            far = max((0.16, 0.74), key=lambda t: abs(curve.at(t) - complex(x, y)))
            shapes += (marks.cut_mark(curve, far),)
        role = "pill-accent" if lit else "pill-tight" if tight and look != "faded" else "pill"
        ink = "note" if look == "faded" else "strong" if tight else "text"
        label = marks.pill(place, text, role, ink, frozen=look == "frozen")
        layer = Layer.FOCUS if lit else Layer.BACK if look == "faded" else Layer.ARCS
        return {key: Group(layer, shapes, key), f"{key}.pill": Group(Layer.DETAIL, label, key)}

    def _make_arrow(self, arc: Arc, room: Number, admissible: bool, lit: bool) -> Groups:
        subject, curve = f"a{arc.index}", self.placement.curves[RESIDUAL][arc]
        key = subject + "+-"[arc.forward]
        role, head, thickness = (
            ("admissible", "head-flow", 5) if admissible else ("residual", "head", 2)
        )
        if lit:
            role, head, thickness = (
                ("stroke-accent", "accent", 5) if room else ("spent", "accent", 2)
            )
        shapes = marks.arrow(curve, role, head, thickness)
        border = "pill-accent" if lit else "pill-tight" if admissible else "pill"
        place = self.placement.labels[RESIDUAL][arc]
        label = marks.pill(place, short(room), border, "strong" if admissible else "text")
        return {
            key: Group(Layer.FOCUS if lit or admissible else Layer.ARCS, shapes, subject),
            f"{key}.pill": Group(Layer.DETAIL, label, subject),
        }

    def _add_pointers(self, groups: Groups, step: Step) -> None:
        state = step.state
        if not step.explanation.scans_arcs() or state.setup.by_student:
            return
        for v in dict.fromkeys((*state.queue, step.current)):
            if v in state.queue or (step.move and v not in (state.start, state.goal)):
                for arc in state.from_current(v)[:1]:
                    curve = self._curve(arc if arc.tail == v else arc.reverse, PIPES)
                    diamond = marks.pointer(curve.pointer)
                    groups[f"{self.ids[v]}.current"] = Group(Layer.DETAIL, (diamond,), self.ids[v])

    def _add_move(self, groups: Groups, move: ev.Move, state: State, layer: int) -> None:
        arc, text = move.along, short(move.amount)
        drawn = arc if arc in self.placement.curves[layer] else arc.reverse
        if layer == RESIDUAL and state.method.problem == "minimum":
            drawn = arc.reverse
        curve = self.placement.curves[layer][drawn]
        shapes: marks.Shapes = ()
        if spare := self.placement.spare_place(drawn, layer, marks.chip_size(text)):
            shapes = marks.chip(spare[0], text, spare[1] if drawn is arc else -spare[1])
        route = (curve if drawn is arc else curve.reversed()).points
        groups["move"] = Group(Layer.DETAIL, shapes, f"a{arc.index}", travel=route)


def _indices(arcs: Sequence[Arc]) -> set[int]:
    return {arc.index for arc in arcs}


def columns(state: State, heights: Mapping[Node, Point]) -> dict[Node, Point]:
    """Positions for a layered network: a column for each level, in the order of `heights`."""
    layers: dict[int, list[Node]] = {}
    for v in sorted(state.acyclic.order, key=lambda v: heights[v][1]):
        layers.setdefault(state.level[v], []).append(v)
    return {
        v: (level, 0.85 * (row - (len(layer) - 1) / 2))
        for level, layer in layers.items()
        for row, v in enumerate(layer)
    }
