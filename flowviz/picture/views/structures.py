"""The strip under the network, which shows the method's own data structures."""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from flowviz.core.explanation import Structure
from flowviz.core.network import Arc, Node
from flowviz.core.numbers import short
from flowviz.picture import marks
from flowviz.picture.captions import short_name
from flowviz.picture.geometry.routes import Curve
from flowviz.picture.geometry.text_width import width
from flowviz.picture.shapes import Box, Group, Layer, Rect, Scene, Shape, Text
from flowviz.picture.step import Step

_WIDE, _LINE, _TYPE = 760, 34, 16
_ARCHES = 34  # the height of the arcs above a list


class Chip(NamedTuple):
    text: str
    role: str = "entry"
    pointed: bool = False
    node: Node = None


Part = tuple[str, list[Chip] | None]  # a heading, and its chips if it is a container


def structures(step: Step) -> Scene:
    """The strip has the size that the run's method needs, during the feasibility stage too."""
    state, shown = step.state, step.explanation.structures(step.current)
    explanation = state.given.method.explanation
    usual = shown if state.method is state.given.method else explanation(state).structures(None)
    top = 2 + _ARCHES * any(structure.arcs is not None for structure in usual)
    arcs = [arc for structure in shown for arc in structure.arcs or ()]
    lines = [_line([(s.heading, _chips(step, s)) for s in shown], top, arcs, step.arcs)]
    if explanation.current_arc and not state.given.by_student:
        lines.append(_line(_arc_list(step), top + _LINE))
    groups = {str(i): line for i, line in enumerate(lines)}
    return Scene(Rect(0, 0, _WIDE, top + len(lines) * _LINE + 2), groups)


def _chips(step: Step, structure: Structure) -> list[Chip] | None:
    if structure.nodes is None:
        return None if structure.texts is None else [Chip(text, "tag") for text in structure.texts]
    net, cursor = step.state.net, structure.cursor
    nodes = list(islice(structure.nodes, 40 if cursor is None else None))
    first = max(nodes.index(cursor) - 6, 0) if cursor in nodes and len(nodes) > 12 else 0
    return [Chip("…", "blank")] * bool(first) + [
        Chip(short_name(net, v), "pill-accent" if v in step.nodes else "entry", v == cursor, v)
        for v in nodes[first : first + 40]
    ]


def _arc_list(step: Step) -> list[Part]:
    """The list that the current node scans: each arc's other end and what it could take."""
    state, v = step.state, step.current
    if v is None or v in (state.source, state.sink) or not step.explanation.scans_arcs():
        return []
    heading, arcs, amount = step.explanation.arc_list(v)
    current = len(arcs) - len(state.from_current(v))
    first = max(current - 3, 0) if len(arcs) > 6 else 0
    chips = [Chip("…", "blank")] * bool(first)
    for i, arc in enumerate(arcs[first : first + 12], start=first):
        way, end = ("to", arc.head) if arc.tail == v else ("from", arc.tail)
        text = f"{way} {short_name(state.net, end)}: {short(amount[arc])}"
        shut = arc.tail == v and (end in state.frozen or end in state.blocked)
        chips.append(Chip(text, "frozen" if shut else "entry", pointed=i == current))
    return [(heading.format(short_name(state.net, v)), chips)]


def _line(parts: list[Part], y: float, arcs: Sequence[Arc] = (), lit: Sequence[Arc] = ()) -> Group:
    """Lay the parts out from the left. Each leaves room for the start of those that follow."""
    shapes: list[Shape] = []
    places: dict[Node, float] = {}
    x, middle = 12.0, y + _LINE / 2
    least = [width(head, _TYPE, "heading") + (24 if chips is None else 66) for head, chips in parts]
    for i, (heading, chips) in enumerate(parts):
        if x + least[i] > _WIDE:
            break
        end = max(_WIDE - sum(least[i + 1 : i + 4]), x + least[i])
        role = "tag-text" if chips is None else "heading"
        shapes.append(Text(role, (round(x, 1), middle), heading, _TYPE, "start"))
        x += width(heading, _TYPE, "heading") + 8
        for k, chip in enumerate([Chip("–", "blank")] if chips == [] else chips or []):
            wide = max(round(width(chip.text, _TYPE)) + 14 + 18 * chip.pointed, 28)
            if x + wide + 20 * (k + 1 < len(chips or [])) + 8 > end:
                shapes.append(Text("note", (round(x, 1), middle), "…", _TYPE, "start"))
                x += 20
                break
            rect = Rect(round(x, 1), y + 4, wide, _LINE - 8)
            centre = rect.centre[0] + 9 * chip.pointed, middle
            shapes += [Box(chip.role, rect, 5), Text("text", centre, chip.text, _TYPE)]
            places[chip.node] = rect.centre[0]
            if chip.pointed:
                shapes.append(marks.pointer((rect.x + 14, middle)))
            x += wide + 4
        x += 14
    for arc in sorted(arcs, key=lambda arc: arc in lit):
        if arc.tail in places and arc.head in places:
            tail, head = (complex(places[v], y + 3) for v in (arc.tail, arc.head))
            tail, head, up = tail + 5, head - 5, -1j * min(16 + abs(head - tail) / 6, 44)
            look = ("stroke-accent", "accent") if arc in lit else ("admissible", "head-flow")
            shapes += marks.arrow(Curve((tail, tail + up, head + up - 8, head)), *look, 1.6)
    return Group(Layer.NODES, tuple(shapes))
