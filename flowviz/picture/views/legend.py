"""The legend: each mark that a view can show, drawn by the code that draws it in the picture."""

from collections.abc import Callable
from typing import NamedTuple

from flowviz.core.display import Display
from flowviz.core.explanation import Explanation
from flowviz.core.network import BaseNetwork
from flowviz.picture import marks
from flowviz.picture.geometry.routes import Curve
from flowviz.picture.geometry.text_width import room_for
from flowviz.picture.shapes import Box, PathShape, Rect
from flowviz.picture.step import Step

HEIGHT = 26
_MIDDLE = HEIGHT / 2


class LegendEntry(NamedTuple):
    width: float
    shapes: marks.Shapes
    text: str


def _pill(sample: str, role: str, ink: str, text: str) -> LegendEntry:
    wide = room_for(sample, marks.TYPE, 6)
    return LegendEntry(wide + 2, marks.pill(Rect(1, 1, wide, marks.PILL), sample, role, ink), text)


def _badge(sample: str, role: str, ink: str, text: str) -> LegendEntry:
    wide = room_for(sample, marks.TYPE, 5)
    shapes = marks.badge(Rect(1, 1, wide, marks.PILL), (wide / 2, 0), sample, role, ink)
    return LegendEntry(wide + 2, shapes, text)


def _node(role: str, text: str) -> LegendEntry:
    return LegendEntry(HEIGHT, marks.node(Rect(2, 2, 22, 22), "", role)[:1], text)


def _arrow(role: str, head: str, thickness: float, text: str) -> LegendEntry:
    line = Curve(
        (complex(1, _MIDDLE), complex(13, _MIDDLE), complex(25, _MIDDLE), complex(37, _MIDDLE))
    )
    return LegendEntry(38, marks.arrow(line, role, head, thickness), text)


def legend(step: Step, view: str, proof: str) -> list[LegendEntry]:
    """Return a view's legend. `proof` is the kind of certificate that is drawn, or ""."""
    if view == "pieces":
        line = Curve(tuple(complex(x, HEIGHT / 2) for x in (20, 36, 52, 68)))
        disc = marks.strand_number(Rect(1, 2, marks.DISC, marks.DISC), 1, 0)
        text = "a piece; the pieces on an arc add up to its flow"
        return [LegendEntry(70, marks.strand(line, 0, 5) + disc, text)]
    usual = _method_legend(step.explanation, step.display, view)
    if not proof:
        return usual
    return usual[:1] + _proof_legend(proof, view) + _added_legend(step.state.given.net)


def _method_legend(explanation: Explanation, display: Display, view: str) -> list[LegendEntry]:
    net, minimum = explanation.state.net, explanation.minimum
    if view == "overview":
        return _overview_legend(explanation)
    pipes = view in ("network", "layered", "dual")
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
    if view == "dual":
        entries += [_shades("stronger shade: greater φ"), _dual(marks.dual_arc, "dual tree")]
    if view == "residual":
        meaning = "r(i, j): flow that can be cancelled" if minimum else "residual capacity"
        entries.append(_pill("3", "pill", "text", meaning))
    if display.useful_arcs and not pipes:
        entries.append(_arrow("admissible", "head-flow", 4, display.useful_arcs.meaning))
    if display.bold_arcs:
        line = Curve(tuple(complex(x, _MIDDLE) for x in (1, 17, 33, 49)))
        entries.append(
            LegendEntry(
                50, marks.bold_arc(line, 2) + marks.pipe(line, 3, 0), display.bold_arcs.meaning
            )
        )
    if view == "heights":
        meaning = "other residual arc of the current node"
        entries.append(_arrow("inadmissible", "head", 1.5, meaning))
        if display.lit_row:
            entries.append(
                LegendEntry(30, (Box("lit-row", Rect(1, 6, 28, 14), 4),), display.lit_row[0])
            )
    entries.append(_badge("−2" if minimum else "+2", "badge", "on-excess", explanation.excess_word))
    for kind in () if view == "heights" else explanation.node_numbers:
        look = ("tag", "tag-text") if kind.most_per_node else ("entry", "text")
        entries.append(_badge(f"{kind.prefix}1", *look, kind.name))
    if explanation.has_stacks:
        stack = marks.stack(Rect(0, 0, 26, HEIGHT), [("", "entry")])[:2]
        entries.append(LegendEntry(26, stack, "In-stack, newest on top"))
    for role, meaning, _ in display.node_sets:
        entries.append(_node(role, meaning))
        if role == "frozen":
            entries.append(LegendEntry(16, marks.snowflake((8, _MIDDLE)), "frozen"))
    if pipes and explanation.current_arc and not explanation.by_student:
        entries.append(LegendEntry(18, (marks.pointer((9, _MIDDLE)),), explanation.current_arc))
    return entries + _added_legend(net)


def _added_legend(net: BaseNetwork) -> list[LegendEntry]:
    if not net.added_nodes:
        return []
    rect, line = Rect(2, 2, 22, 22), Curve(tuple(complex(x, _MIDDLE) for x in (28, 40, 52, 64)))
    node = *marks.node(rect, "", "node")[:1], marks.added_node(rect, "node")
    arc = *marks.added_arc(line, 4), *marks.pipe(line, 4, 0)
    return [LegendEntry(66, node + arc, "added by a reduction")]


def _overview_legend(explanation: Explanation) -> list[LegendEntry]:
    entries = [_line("flow", "width: flow"), _line("full", "saturated")]
    disc = Box("disc", Rect(3, 3, 20, 20), 10)
    entries.append(LegendEntry(HEIGHT, (disc,), f"area: {explanation.excess_word}"))
    for kind in explanation.node_numbers[:1]:
        entries.append(_shades(f"darker: higher {kind.name}"))
    return entries


def _shades(text: str) -> LegendEntry:
    shades = [Box(f"shade-{3 * k + 2}", Rect(12 * k, 4, 12, 18)) for k in range(4)]
    return LegendEntry(48, tuple(shades), text)


def _dual(mark: Callable[[Curve], marks.Shapes], text: str) -> LegendEntry:
    return LegendEntry(44, mark(Curve(tuple(complex(x, _MIDDLE) for x in (1, 15, 29, 43)))), text)


def _line(role: str, text: str) -> LegendEntry:
    return LegendEntry(30, (PathShape(role, ((1, _MIDDLE), (29, _MIDDLE)), width=5),), text)


def _proof_legend(proof: str, view: str) -> list[LegendEntry]:
    """What the last step shows in place of the method's own marks."""
    if proof == "blocking":
        return [_line("counted", "saturated, and blocks")]
    if view == "dual":
        path, shades = (
            _dual(marks.dual_path, "shortest dual path"),
            _shades("stronger shade: greater φ"),
        )
        return [
            shades,
            path,
            _line("counted", "in the cut"),
            _line("uncounted", "crossed for free"),
        ]
    side = (Box("side-outline", Rect(5, 5, 16, 16), 5), Box("side", Rect(5, 5, 16, 16), 5))
    where, counted, others = {
        "min-cut": ("the source's side", "leaves it: its capacity counts", "enters it"),
        "max-cut": ("the source's side", "leaves it: its lower bound counts", "enters it"),
        "infeasible": (
            "cannot conserve flow",
            "must carry its lower bound",
            "can carry its capacity",
        ),
    }[proof]
    return [LegendEntry(HEIGHT, side, where), _line("counted", counted), _line("uncounted", others)]
