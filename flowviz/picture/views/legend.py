"""The legend: each mark that a view can show, drawn by the code that draws it in the picture."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from flowviz.core.method import Method
from flowviz.core.network import Network
from flowviz.picture import marks
from flowviz.picture.geometry.routes import Curve
from flowviz.picture.geometry.text_width import room_for
from flowviz.picture.shapes import Box, Rect

HEIGHT = 26
_MIDDLE = HEIGHT / 2


class Entry(NamedTuple):
    width: float
    shapes: marks.Shapes
    text: str


def _pill(sample: str, role: str, ink: str, text: str) -> Entry:
    wide = room_for(sample, marks.TYPE, 6)
    return Entry(wide + 2, marks.pill(Rect(1, 1, wide, marks.PILL), sample, role, ink), text)


def _badge(sample: str, role: str, ink: str, text: str) -> Entry:
    wide = room_for(sample, marks.TYPE, 5)
    shapes = marks.badge(Rect(1, 1, wide, marks.PILL), (wide / 2, 0), sample, role, ink)
    return Entry(wide + 2, shapes, text)


def _node(role: str, text: str) -> Entry:
    return Entry(HEIGHT, marks.node(Rect(2, 2, 22, 22), "", role)[:1], text)


def _arrow(role: str, head: str, thickness: float, text: str) -> Entry:
    line = Curve(
        (complex(1, _MIDDLE), complex(13, _MIDDLE), complex(25, _MIDDLE), complex(37, _MIDDLE))
    )
    return Entry(38, marks.arrow(line, role, head, thickness), text)


def legend(
    net: Network, method: Method, options: Mapping[str, object], view: str, by_student: bool
) -> list[Entry]:
    minimum, family = method.problem == "minimum", method.family
    pipes = view in ("network", "layered")
    entries = []
    if pipes:
        meaning = "this phase's flow/room" if view == "layered" else "flow/capacity"
        entries.append(_pill("2/5", "pill", "text", meaning))
        if net.has_lower_bounds and view != "layered":
            entries.append(_pill("3 [2, 5]", "pill", "text", "flow [lower, capacity]"))
        if net.has_lower_bounds and minimum:
            entries.append(_pill("2 [2, 5]", "pill-tight", "strong", "at its lower bound"))
        if not minimum:
            entries.append(_pill("5/5", "pill-tight", "strong", "saturated"))
    if view == "residual":
        meaning = "r(i, j): flow that can be cancelled" if minimum else "residual capacity"
        entries.append(_pill("3", "pill", "text", meaning))
    if family == "labels" and not pipes:
        entries.append(_arrow("admissible", "head-flow", 4, "admissible"))
    if view == "heights":
        entries.append(
            _arrow("inadmissible", "head", 1.5, "other residual arc of the current node")
        )
    if method.phased and view == "residual":
        entries.append(_arrow("admissible", "head-flow", 4, "one level up"))
    sample, meaning = ("−2", "deficit") if minimum else ("+2", "excess")
    entries.append(_badge(sample, "badge", "on-excess", meaning))
    if family == "labels" and view != "heights":
        entries.append(_badge("d=1", "tag", "tag-text", "label"))
    if method.phased:
        entries.append(_badge("ℓ=1", "tag", "tag-text", "level"))
    if family == "mpm":
        entries.append(_badge("thr", "entry", "text", "throughput"))
    if family == "karzanov":
        stack = marks.stack(Rect(0, 0, 26, HEIGHT), [("", "entry")])[:2]
        entries.append(Entry(26, stack, "In-stack, newest on top"))
        entries += [_node("frozen", "balanced"), Entry(16, marks.snowflake((8, _MIDDLE)), "frozen")]
    if family == "wave":
        entries.append(_node("blocked", "blocked"))
    if family in ("mpm", "dinic"):
        entries.append(_node("faded", "deleted"))
    if options.get("relabel") == "batch":
        entries.append(_node("waiting", "waits for a batch"))
    if options.get("gap") and minimum:
        entries.append(_node("aside", "in N′"))
    if pipes and family in ("karzanov", "wave", "labels") and not by_student:
        which = "active arc" if family == "karzanov" else "current arc"
        entries.append(Entry(18, (marks.pointer((9, _MIDDLE)),), which))
    return entries


def proof_legend(proof: str) -> list[Entry]:
    """What the last step adds."""
    if proof in ("", "unbounded"):
        return []
    line = Curve(
        (complex(0, _MIDDLE), complex(4, _MIDDLE), complex(8, _MIDDLE), complex(12, _MIDDLE))
    )
    bar = Entry(
        12, (marks.cut_mark(line, 0.5),), "blocks" if proof == "blocking" else "crosses the cut"
    )
    if proof == "blocking":
        return [bar]
    side = "cannot be balanced" if proof == "infeasible" else "source's side"
    return [Entry(HEIGHT, (Box("side", Rect(2, 2, 22, 22), 11),), side), bar]
