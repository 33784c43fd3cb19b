"""The strip under the network, which shows the method's own data structures."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ..methods import Method
from ..network import Node
from ..state import State
from . import marks
from .captions import number
from .drawing import has_current_arcs, in_phase
from .lettering import width
from .moments import Moment
from .printable import short_name
from .shapes import Box, Group, Layer, Rect, Scene, Shape, Text

_WIDE, _LINE, _TYPE = 760, 34, 16


class Chip(NamedTuple):
    text: str
    role: str = "entry"
    pointed: bool = False


Rack = tuple[str, list[Chip] | None]  # a heading, and its chips if it is a container


def shelf(moment: Moment, method: Method, options: Mapping[str, object], own: bool) -> Scene:
    """`method` is the run's, so that the strip keeps its size during the feasibility stage."""
    state = moment.state
    lines = [_structures(moment, options), [] if own else _arc_list(moment)]
    count = 1 if method.family in ("paths", "dinic", "mpm") or own else 2
    if state.method is not method:
        lines = [_path(state)]
    groups = {str(i): _line(racks, 2 + i * _LINE) for i, racks in enumerate(lines[:count])}
    return Scene(Rect(0, 0, _WIDE, count * _LINE + 4), groups)


def _chips(moment: Moment, nodes: Iterable[Node]) -> list[Chip]:
    net = moment.state.net
    return [
        Chip(short_name(net, v), "pill-accent" if v in moment.nodes else "entry")
        for v, _ in zip(nodes, range(40), strict=False)
    ]


def _structures(moment: Moment, options: Mapping[str, object]) -> list[Rack]:
    state = moment.state
    method = state.method
    if method.family == "labels":
        return _label_structures(moment, options)
    if method.family in ("paths", "dinic"):
        return _path(state)
    if not in_phase(state) or not state.capacity:
        return []
    if method.name == "wave":
        return [
            ("U, top first", _chips(moment, reversed(state.stack_u))),
            ("B, top first", _chips(moment, reversed(state.stack_b))),
            ("S", _chips(moment, state.working_set)),
        ]
    left = [v for v in state.order if v not in state.removed]
    return [("Topological order", _chips(moment, left))]


def _path(state: State) -> list[Rack]:
    nodes = [*(arc.tail for arc in state.path[:1]), *(arc.head for arc in state.path)]
    return [("Path", [Chip(short_name(state.net, v)) for v in nodes])]


def _label_structures(moment: Moment, options: Mapping[str, object]) -> list[Rack]:
    state = moment.state
    order = state.method.order
    racks: list[Rack] = []
    if state.stage == "conversion":
        racks += _path(state)
    elif order == "highest-label" and state.labelled and state.stage != "finished":
        working = moment.current is not None and moment.current == state.selected
        b = max(state.highest, state.label[state.selected] if working else 0)
        racks.append((f"index {'h' if state.method.problem == 'minimum' else 'b'} = {b}", None))
        labels = sorted({b, *(state.label[v] for v in state.queue)}, reverse=True)
        racks += [(f"B{_below(k)}", _chips(moment, state.bucket(k))) for k in labels[:8]]
    elif state.delta:
        large = [v for v in state.queue if 2 * state.excess[v] > state.delta]
        racks.append((f"Δ = {number(state.delta)}", None))
        racks.append(("Above Δ/2", _chips(moment, large)))
        racks.append(("Other active", _chips(moment, (v for v in state.queue if v not in large))))
    else:
        racks.append(
            ("Queue, front first" if order == "fifo" else "Active", _chips(moment, state.queue))
        )
    if options.get("relabel") == "batch":
        racks.append(("Waiting", _chips(moment, state.stalled)))
    if options.get("gap") and state.labelled:
        if state.method.problem == "minimum":
            racks.append(("N′", _chips(moment, state.aside)))
        gap = next(k for k in range(state.n + 1) if not state.numb.get(k))
        tally = [Chip(f"{k}: {state.numb.get(k, 0)}", "tag") for k in range(gap + 1)]
        racks.append(("numb", tally[-4:]))
    return racks


def _below(k: int) -> str:
    return str(k).translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))


def _arc_list(moment: Moment) -> list[Rack]:
    """The list that the current node scans: each arc's other end and what it could take."""
    state, v = moment.state, moment.current
    if v is None or v in (state.source, state.sink) or not has_current_arcs(state):
        return []
    name = short_name(state.net, v)
    if state.method.family == "labels":
        heading, arcs, amount = f"Room from {name}", state.arcs(v), state.residual
    elif v in state.blocked:
        heading, arcs, amount = f"Flow into {name}", state.into[v], state.sent
    else:
        heading, arcs, amount = f"Room in Out({name})", state.out[v], state.residual
    current = len(arcs) - len(state.from_current(v))
    first = max(current - 3, 0) if len(arcs) > 6 else 0
    chips = [Chip("…", "blank")] * bool(first)
    for i, arc in enumerate(arcs[first : first + 12], start=first):
        way, end = ("to", arc.head) if arc.tail == v else ("from", arc.tail)
        text = f"{way} {short_name(state.net, end)}: {number(amount[arc])}"
        shut = arc.tail == v and (end in state.frozen or end in state.blocked)
        chips.append(Chip(text, "frozen" if shut else "entry", pointed=i == current))
    return [(heading, chips)]


def _line(racks: list[Rack], y: float) -> Group:
    """Lay the racks out from the left. Each leaves room for the start of those that follow."""
    shapes: list[Shape] = []
    x, middle = 12.0, y + _LINE / 2
    least = [width(head, _TYPE, "heading") + (24 if chips is None else 66) for head, chips in racks]
    for i, (heading, chips) in enumerate(racks):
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
            if chip.pointed:
                shapes.append(marks.pointer((rect.x + 14, middle)))
            x += wide + 4
        x += 14
    return Group(Layer.NODES, tuple(shapes))
