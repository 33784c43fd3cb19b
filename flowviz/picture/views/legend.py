"""The legend: each mark that a view can show, drawn by the code that draws it in the picture."""

from typing import NamedTuple

from flowviz.core.display import Display
from flowviz.core.explanation import Explanation
from flowviz.core.network import BaseNetwork
from flowviz.picture import marks
from flowviz.picture.captions import roles_of
from flowviz.picture.geometry.routes import Curve, straight
from flowviz.picture.geometry.text_width import room_for
from flowviz.picture.shapes import Box, PathShape, Rect
from flowviz.picture.step import Step

HEIGHT = 26
_MIDDLE = HEIGHT / 2
_NODE = Rect(2, 2, 22, 22)
_PHI = "stronger shade: greater φ"
# For each kind of cut, these explain its shaded side, the arcs that count, and those that do not.
_CUTS = {
    "min-cut": ("the source's side", "leaves it: its capacity counts", "enters it"),
    "max-cut": ("the source's side", "leaves it: its lower bound counts", "enters it"),
    "infeasible": ("cannot conserve flow", "must carry its lower bound", "can carry its capacity"),
}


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


def _arrow(role: str, head: str, thickness: float, text: str) -> LegendEntry:
    return LegendEntry(38, marks.arrow(_across(1, 37), role, head, thickness), text)


def _line(role: str, text: str) -> LegendEntry:
    return LegendEntry(30, (PathShape(role, ((1, _MIDDLE), (29, _MIDDLE)), width=5),), text)


def _shades(text: str) -> LegendEntry:
    shades = [Box(f"shade-{3 * k + 2}", Rect(12 * k, 4, 12, 18)) for k in range(4)]
    return LegendEntry(48, tuple(shades), text)


def _across(left: float, right: float) -> Curve:
    return straight(complex(left, _MIDDLE), complex(right, _MIDDLE))


def legend(step: Step, view: str, proof: str) -> list[LegendEntry]:
    """Return a view's legend. `proof` is the kind of certificate that is drawn, or ""."""
    if view == "pieces":
        disc = marks.strand_number(Rect(1, 2, marks.DISC, marks.DISC), 1, 0)
        text = "a piece; the pieces on an arc add up to its flow"
        return [LegendEntry(70, marks.strand(_across(20, 68), 0, 5) + disc, text)]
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
        entries += [_shades(_PHI), LegendEntry(44, marks.dual_arc(_across(1, 43)), "dual tree")]
    if view == "residual":
        meaning = "r(i, j): flow that can be cancelled" if minimum else "residual capacity"
        entries.append(_pill("3", "pill", "text", meaning))
    if display.useful_arcs and not pipes:
        entries.append(_arrow("admissible", "head-flow", 4, display.useful_arcs.meaning))
    if display.bold_arcs:
        sample = marks.bold_arc(_across(1, 49), 2) + marks.pipe(_across(1, 49), 3, 0)
        entries.append(LegendEntry(50, sample, display.bold_arcs.meaning))
    if view == "heights":
        meaning = "other residual arc of the current node"
        entries.append(_arrow("inadmissible", "head", 1.5, meaning))
        if display.lit_row:
            row = Box("lit-row", Rect(1, 6, 28, 14), 4)
            entries.append(LegendEntry(30, (row,), display.lit_row[0]))
    entries.append(_badge("−2" if minimum else "+2", "badge", "on-excess", explanation.excess_word))
    for kind in () if view == "heights" else explanation.node_numbers:
        entries.append(_badge(f"{kind.prefix}1", *roles_of(kind), kind.name))
    if explanation.has_stacks:
        stack = marks.stack(Rect(0, 0, 26, HEIGHT), [("", "entry")])[:2]
        entries.append(LegendEntry(26, stack, "In-stack, newest on top"))
    for role, meaning, _ in display.node_sets:
        entries.append(LegendEntry(HEIGHT, marks.node(_NODE, "", role)[:1], meaning))
        if role == "frozen":
            entries.append(LegendEntry(16, marks.snowflake((8, _MIDDLE)), "frozen"))
    if pipes and explanation.current_arc and not explanation.by_student:
        entries.append(LegendEntry(18, (marks.pointer((9, _MIDDLE)),), explanation.current_arc))
    return entries + _added_legend(net)


def _added_legend(net: BaseNetwork) -> list[LegendEntry]:
    if not net.added_nodes:
        return []
    node = marks.node(_NODE, "", "node")[0], marks.added_node(_NODE, "node")
    arc = marks.added_arc(_across(28, 64), 4) + marks.pipe(_across(28, 64), 4, 0)
    return [LegendEntry(66, node + arc, "added by a reduction")]


def _overview_legend(explanation: Explanation) -> list[LegendEntry]:
    entries = [_line("flow", "width: flow"), _line("full", "saturated")]
    disc = Box("disc", Rect(3, 3, 20, 20), 10)
    entries.append(LegendEntry(HEIGHT, (disc,), f"area: {explanation.excess_word}"))
    for kind in explanation.node_numbers[:1]:
        entries.append(_shades(f"darker: higher {kind.name}"))
    return entries


def _proof_legend(proof: str, view: str) -> list[LegendEntry]:
    """Return the entries for what the last step shows in place of the method's own marks."""
    if proof == "blocking":
        return [_line("counted", "saturated, and blocks")]
    if view == "dual":
        path = LegendEntry(44, marks.dual_path(_across(1, 43)), "shortest dual path")
        arcs = _line("counted", "in the cut"), _line("uncounted", "crossed for free")
        return [_shades(_PHI), path, *arcs]
    side = (Box("side-outline", Rect(5, 5, 16, 16), 5), Box("side", Rect(5, 5, 16, 16), 5))
    where, counted, others = _CUTS[proof]
    return [LegendEntry(HEIGHT, side, where), _line("counted", counted), _line("uncounted", others)]
