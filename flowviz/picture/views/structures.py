"""The strip under the network, which shows the method's own data structures."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from flowviz.core.method import Method
from flowviz.core.network import Node
from flowviz.core.state import State
from flowviz.core.words import short_name
from flowviz.picture import marks
from flowviz.picture.captions import number
from flowviz.picture.geometry.text_width import width
from flowviz.picture.shapes import Box, Group, Layer, Rect, Scene, Shape, Text
from flowviz.picture.step import Step

from .network import has_current_arcs, in_phase

_WIDE, _LINE, _TYPE = 760, 34, 16


class Chip(NamedTuple):
    text: str
    role: str = "entry"
    pointed: bool = False


Structure = tuple[str, list[Chip] | None]  # a heading, and its chips if it is a container


def structures(
    step: Step, method: Method, options: Mapping[str, object], by_student: bool
) -> Scene:
    """`method` is the run's, so that the strip keeps its size during the feasibility stage."""
    state = step.state
    lines = [_structures(step, options), [] if by_student else _arc_list(step)]
    count = 1 if method.family in ("paths", "dinic", "mpm") or by_student else 2
    if state.method is not method:
        lines = [_path(state)]
    groups = {str(i): _line(parts, 2 + i * _LINE) for i, parts in enumerate(lines[:count])}
    return Scene(Rect(0, 0, _WIDE, count * _LINE + 4), groups)


def _chips(step: Step, nodes: Iterable[Node]) -> list[Chip]:
    net = step.state.net
    return [
        Chip(short_name(net, v), "pill-accent" if v in step.nodes else "entry")
        for v, _ in zip(nodes, range(40), strict=False)
    ]


def _structures(step: Step, options: Mapping[str, object]) -> list[Structure]:
    state = step.state
    method = state.method
    if method.family == "labels":
        return _label_structures(step, options)
    if method.family in ("paths", "dinic"):
        return _path(state)
    if not in_phase(state) or not state.capacity:
        return []
    if method.name == "wave":
        return [
            ("U, top first", _chips(step, reversed(state.stack_u))),
            ("B, top first", _chips(step, reversed(state.stack_b))),
            ("S", _chips(step, state.working_set)),
        ]
    left = [v for v in state.order if v not in state.removed]
    return [("Topological order", _chips(step, left))]


def _path(state: State) -> list[Structure]:
    nodes = [*(arc.tail for arc in state.path[:1]), *(arc.head for arc in state.path)]
    return [("Path", [Chip(short_name(state.net, v)) for v in nodes])]


def _label_structures(step: Step, options: Mapping[str, object]) -> list[Structure]:
    state = step.state
    order = state.method.order
    parts: list[Structure] = []
    if state.stage == "conversion":
        parts += _path(state)
    elif order == "highest-label" and state.labelled and state.stage != "finished":
        working = step.current is not None and step.current == state.selected
        b = max(state.highest, state.label[state.selected] if working else 0)
        parts.append((f"index {'h' if state.method.problem == 'minimum' else 'b'} = {b}", None))
        labels = sorted({b, *(state.label[v] for v in state.queue)}, reverse=True)
        parts += [(f"B{_below(k)}", _chips(step, state.bucket(k))) for k in labels[:8]]
    elif state.delta:
        large = [v for v in state.queue if 2 * state.excess[v] > state.delta]
        parts.append((f"Δ = {number(state.delta)}", None))
        parts.append(("Above Δ/2", _chips(step, large)))
        parts.append(("Other active", _chips(step, (v for v in state.queue if v not in large))))
    else:
        parts.append(
            ("Queue, front first" if order == "fifo" else "Active", _chips(step, state.queue))
        )
    if options.get("relabel") == "batch":
        parts.append(("Waiting", _chips(step, state.stalled)))
    if options.get("gap") and state.labelled:
        if state.method.problem == "minimum":
            parts.append(("N′", _chips(step, state.aside)))
        gap = next(k for k in range(state.n + 1) if not state.numb.get(k))
        tally = [Chip(f"{k}: {state.numb.get(k, 0)}", "tag") for k in range(gap + 1)]
        parts.append(("numb", tally[-4:]))
    return parts


def _below(k: int) -> str:
    return str(k).translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))


def _arc_list(step: Step) -> list[Structure]:
    """The list that the current node scans: each arc's other end and what it could take."""
    state, v = step.state, step.current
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


def _line(parts: list[Structure], y: float) -> Group:
    """Lay the parts out from the left. Each leaves room for the start of those that follow."""
    shapes: list[Shape] = []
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
            if chip.pointed:
                shapes.append(marks.pointer((rect.x + 14, middle)))
            x += wide + 4
        x += 14
    return Group(Layer.NODES, tuple(shapes))
