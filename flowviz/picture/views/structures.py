"""The strip under the network, which shows the method's own data structures."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from flowviz.core.display import Structure
from flowviz.core.formatting import fmt_short
from flowviz.core.network import Arc, Node
from flowviz.core.numbers import INF, tidy
from flowviz.picture import marks
from flowviz.picture.captions import short_name
from flowviz.picture.geometry.routes import Curve
from flowviz.picture.geometry.text_width import width
from flowviz.picture.shapes import Box, Group, Groups, Rect, Scene, Shape, Text, ZOrder
from flowviz.picture.step import Step

_WIDE, _LINE, _TYPE = 1000, 34, 16  # the strip's width, its line's height, and the font size
_ARC_LIST = 400, 620  # The list of the current node's arcs begins between these.
_ARCHES = 34  # the height of the arcs above a list
_BAR = 170  # the least width of a progress bar


class Chip(NamedTuple):
    """One item of a structure, in a box."""

    text: str
    role: str = "entry"
    pointed: bool = False
    node: Node = None
    share: float | None = None  # how much of it is filled, if it is a bar


StripPart = tuple[str, list[Chip] | None]  # a heading, with its chips if it is a container


def structures(step: Step) -> Scene:
    """Return the strip. Its size suits the run's method, during the feasibility stage too."""
    state, shown = step.state, step.explanation.structures(step.current)
    explanation = state.given.method.explanation
    usual = shown if state.method is state.given.method else explanation(state).structures(None)
    top = 2 + _ARCHES if any(structure.arcs is not None for structure in usual) else 2
    arcs = [arc for structure in shown for arc in structure.arcs or ()]
    scans = bool(explanation.current_arc) and not state.given.by_student
    parts = [(_heading(step, structure), _chips(step, structure)) for structure in shown]
    groups, end = _line(parts, 12, _ARC_LIST[1] if scans else _WIDE, top, arcs, step.arcs)
    if scans:
        scanned, _ = _line(_arc_list(step), max(end, _ARC_LIST[0]), _WIDE, top)
        groups |= {f"arcs {key}": group._replace(unmarked=()) for key, group in scanned.items()}
    return Scene(Rect(0, 0, _WIDE, top + _LINE + 2), groups)


def _heading(step: Step, structure: Structure) -> str:
    if structure.value is None:
        return structure.heading
    old = step.before.values.get(structure.heading, structure.value)
    change = f"{fmt_short(old)} → " if old != structure.value else ""
    return f"{structure.heading} = {change}{fmt_short(structure.value)}"


def _chips(step: Step, structure: Structure) -> list[Chip] | None:
    if structure.nodes is None:
        empty = f"{step.before.gap}: 0"  # This is the count of a level that the step finds empty.
        chips = [Chip(text, "gap" if text == empty else "tag") for text in structure.texts or ()]
        return None if structure.texts is None else chips
    net, cursor = step.state.net, structure.cursor
    nodes = list(islice(structure.nodes, 30 if cursor is None else None))
    first = max(nodes.index(cursor) - 6, 0) if cursor in nodes and len(nodes) > 12 else 0
    chips = [Chip(f"{k:,} of {n:,}", share=k / n) for k, n in filter(None, [structure.bar])]
    if first:
        chips.append(Chip("…", "blank"))
    for v in nodes[first : first + 30]:
        role = "pill-accent" if v in step.nodes else "entry"
        chips.append(Chip(short_name(net, v), role, v == cursor, v))
    return chips


def _arc_list(step: Step) -> list[StripPart]:
    """Return the list that the current node scans, with each arc's other end and its amount."""
    state, v = step.state, step.current
    if v is None or v in (state.source, state.sink) or not step.display.arc_list:
        return []
    heading, arcs, amount = step.display.arc_list(v)
    current = len(arcs) - len(state.from_current(v))
    first = max(current - 1, 0) if len(arcs) > 3 else 0
    chips = [Chip("…", "blank")] if first else []
    for i, arc in enumerate(arcs[first : first + 12], start=first):
        way, end = ("to", arc.head) if arc.tail == v else ("from", arc.tail)
        rise = step.rise(arc) * (1 if arc.tail == v else -1)  # Each amount falls as v sends.
        old = f"{fmt_short(tidy(amount[arc] + rise))}→" if rise and amount[arc] != INF else ""
        text = f"{way} {short_name(state.net, end, 9)}: {old}{fmt_short(amount[arc])}"
        shut = arc.tail == v and (end in state.frozen or end in state.blocked)
        role = "pill-accent" if old else "frozen" if shut else "entry"
        chips.append(Chip(text, role, pointed=i == current))
    return [(heading.format(short_name(state.net, v, 9)), chips)]


def _line(
    parts: list[StripPart], x: float, right: float, y: float,
    arcs: Sequence[Arc] = (), lit: Sequence[Arc] = (),
) -> tuple[Groups, float]:  # fmt: skip
    """Lay the parts out from x, and return their groups and where they end.

    Each part leaves room for those that follow. The `arcs` arch from one node's chip to another's.
    """
    groups: Groups = {}
    places: dict[Node, float] = {}
    least = [width(head, _TYPE, "heading") + (24 if chips is None else 66) for head, chips in parts]
    for i, (heading, chips) in enumerate(parts):
        if x + least[i] > right:
            break
        end = max(right - sum(least[i + 1 : i + 4]), x + least[i])
        groups[str(i)] = _words("tag-text" if chips is None else "heading", heading, x, y)
        x = round(x + width(heading, _TYPE, "heading") + 8)
        for k, chip in enumerate([Chip("–", "blank")] if chips == [] else chips or []):
            group, wide = _chip(chip, x, y)
            ellipsis = 20 if k + 1 < len(chips or []) else 0
            if x + wide + ellipsis + 8 > end:
                groups[f"{i} {k}"] = _words("note", "…", x, y)
                x += 20
                break
            groups[f"{i} {k}"], places[chip.node] = group, x + wide / 2
            x += wide + 4
        x += 14
    for arc in arcs:
        if arc.tail in places and arc.head in places:
            group = _arch(places[arc.tail], places[arc.head], y, arc in lit)
            groups[f"arc {arc.index}"] = group
    return groups, x


@lru_cache(maxsize=1024)
def _words(role: str, text: str, x: float, y: float) -> Group:
    return Group(ZOrder.NODES, (Text(role, (x, y + _LINE / 2), text, _TYPE, "start"),))


@lru_cache(maxsize=8192, typed=True)
def _chip(chip: Chip, x: float, y: float) -> tuple[Group, int]:
    """Return a chip's group and its width."""
    indent, least = 18 if chip.pointed else 0, 28 if chip.share is None else _BAR
    wide = max(round(width(chip.text, _TYPE)) + 14 + indent, least)
    rect, middle = Rect(x, y + 4, wide, _LINE - 8), y + _LINE / 2
    rest: list[Shape] = [Text("text", (x + (wide + indent) / 2, middle), chip.text, _TYPE)]
    if chip.pointed:
        rest.append(marks.pointer((x + 14, middle)))
    if chip.share:
        bar = rect.grown(-1.5)
        rest.insert(0, Box("highlight", bar._replace(width=round(bar.width * chip.share, 1)), 4))
    plain = (Box("entry", rect, 5), *rest) if chip.role == "pill-accent" else None
    return Group(ZOrder.NODES, (Box(chip.role, rect, 5), *rest), unmarked=plain), wide


@lru_cache(maxsize=1024)
def _arch(start: float, end: float, y: float, lit: bool) -> Group:
    tail, head = complex(start + 5, y + 3), complex(end - 5, y + 3)
    up = -1j * min(16 + abs(head - tail) / 6, 44)
    look = ("stroke-accent", "accent") if lit else ("admissible", "head-flow")
    shapes = marks.arrow(Curve((tail, tail + up, head + up - 8, head)), *look, 1.6)
    return Group(ZOrder.FOCUS if lit else ZOrder.ARCS, shapes)
