"""The marks of the pictures: nodes, pipes, arrows, pills, badges and stacks.

A `role` names a style of `theme.py`, and `ink` is the role of a mark's text.
"""

import cmath
import math
from collections.abc import Sequence
from functools import lru_cache

from flowviz.core.network import Point
from .geometry.routes import Curve, point
from .geometry.text_width import fitted, room_for, width
from .shapes import Box, PathShape, Rect, Shape, Text
from .theme import STRANDS

Shapes = tuple[Shape, ...]

NODE = 44  # the height of a node
TYPE = 16  # the font size of the numbers on arcs and beside nodes
PILL = 24  # the height of such a number's label
ENTRY, ENTRY_TYPE = 21, 14  # the height and the font size of an In-stack's entry
FLAKE = 17  # the width of the snowflake in a frozen arc's label
DISC = 22  # the width of the disc that holds a strand's number
_WALLS = {"faded": "pipe-faded", "bare": "flow-faded"}


def _name_lines(name: str) -> list[str]:
    """Return a name's lines. A long name breaks at the space or hyphen nearest to its middle."""
    breaks = [k + 1 for k, char in enumerate(name[:-1]) if char in " -_" and k]
    at = min(breaks, key=lambda k: abs(2 * k - len(name)), default=0)
    return [name[:at].rstrip(), name[at:]] if at and len(name) > 8 else [name]


def _name_size(lines: Sequence[str]) -> float:
    return 15 if lines[1:] else 21 if len(lines[0]) <= 2 else 17


def node_size(name: str) -> tuple[float, float]:
    lines = _name_lines(name)
    widest = max(width(line, _name_size(lines)) for line in lines)
    return max(NODE, math.ceil(widest + (24 if lines[1:] else 16))), NODE


def node(rect: Rect, name: str, role: str, *, ring: bool = False, size: float = 0) -> Shapes:
    """Return a disc with a name, stretched if the name is long. A blocked node is an octagon."""
    radius = rect.height / 2
    if role == "blocked":
        cut = 0.586 * radius
        x, y, right, bottom = rect.x, rect.y, rect.right, rect.bottom
        xs = x + cut, right - cut, right, right, right - cut, x + cut, x, x
        ys = y, y, y + cut, bottom - cut, bottom, bottom, bottom - cut, y + cut
        corners = tuple(point(complex(*xy)) for xy in zip(xs, ys, strict=True))
        body: PathShape | Box = PathShape(role, corners, "closed")
    else:
        body = Box(role, rect, radius)
    ink = {"terminal": "name-terminal", "faded": "name-faded"}.get(role, "name")
    lines, (x, y) = [name] if size else _name_lines(name), rect.centre
    rows = [y + 18 * row - 9 * (len(lines) - 1) for row in range(len(lines))]
    size, room = size or _name_size(lines), rect.width - 6
    texts = [fitted(ink, (x, rows[k]), line, size, room) for k, line in enumerate(lines)]
    return (body, body._replace(role="ring"), *texts) if ring else (body, *texts)


@lru_cache(maxsize=16384, typed=True)
def arrow(curve: Curve, role: str, head: str, thickness: float) -> tuple[PathShape, PathShape]:
    """Return an arrow's shaft and its head, whose role is `head`."""
    t = curve.short_of_end(9 + 0.6 * thickness)
    tip, base = curve.at(1), curve.at(t)
    wing = 1j * (tip - base) / (abs(tip - base) or 1) * (4 + 0.55 * thickness)
    shaft = PathShape(role, curve.part(0, t + 0.004).points, "curve", thickness)
    return shaft, PathShape(head, (point(tip), point(base + wing), point(base - wing)), "closed")


def pipe(
    curve: Curve, thickness: float, filled: float, *, look: str = "", lit: bool = False
) -> Shapes:
    """Return a pipe as thick as its capacity, with the share `filled` of it full of flow.

    `look` is "frozen", "faded", "bare" or "".
    """
    faded = look == "faded"
    head = "accent" if lit else "head-faded" if faded else "head-full" if filled == 1 else "head"
    wall, tip = arrow(curve, _WALLS.get(look, "pipe"), head, thickness)
    shapes = [wall._replace(role="glow", width=thickness + 10), wall] if lit else [wall]
    if filled:
        flow = "full" if filled == 1 and not faded else "flow"
        role = "stroke-accent" if lit else f"{flow}-{look}" if look else flow
        shapes.append(PathShape(role, wall.points, "curve", round(max(thickness * filled, 1.5), 1)))
    return *shapes, tip


def added_node(rect: Rect, role: str) -> Box:
    """Return a second outline, within the first, for a node that a reduction added."""
    inner = rect.grown(-max(rect.height / 11, 2.5))
    return Box("added-terminal" if role == "terminal" else "added", inner, inner.height / 2)


def added_arc(curve: Curve, thickness: float) -> Shapes:
    """Return a line on each side of an arc that a reduction added. The arc is drawn over them."""
    lines = arrow(curve, "added", "head", thickness)[0]._replace(width=thickness + 8)
    return lines, lines._replace(role="added-gap", width=thickness + 5)


def bold_arc(curve: Curve, thickness: float) -> Shapes:
    """Return a heavy border and arrowhead for an arc of this thickness, which lies over them."""
    return arrow(curve, "bold", "bold-head", thickness + 11)


def dual_arc(curve: Curve, *, lit: bool = False) -> Shapes:
    """Return a dashed arrow from one face to another."""
    return arrow(curve, *(("dual-accent", "accent") if lit else ("dual", "bold-head")), 3.5)


def dual_path(curve: Curve) -> Shapes:
    shaft, tip = arrow(curve, "stroke-accent", "accent", 6)
    return shaft._replace(role="added-gap", width=11), shaft, tip


def strand(curve: Curve, style: int, thickness: float) -> Shapes:
    """Return a thin line in the strand's colour, its dashes over that, and its arrowhead."""
    k = style % STRANDS
    shaft, head = arrow(curve, f"strand-{k}", f"strand-fill-{k}", thickness / 2)
    return shaft._replace(role=f"strand-line-{k}", width=1.5), shaft._replace(width=thickness), head


def strand_number(rect: Rect, k: int, style: int) -> Shapes:
    disc = Box(f"strand-fill-{style % STRANDS}", rect, rect.height / 2)
    return disc, fitted("on-accent", rect.centre, str(k), 0.7 * rect.height, rect.width - 3)


def pointer(centre: Point) -> PathShape:
    """Return the diamond that marks a node's current arc."""
    z = complex(*centre)
    return PathShape("pointer", tuple(point(z + 7.5 * 1j**k) for k in range(4)), "closed")


def snowflake(centre: Point) -> Shapes:
    z = complex(*centre)
    arms = [cmath.rect(6.5, math.radians(degrees)) for degrees in (30, 90, 150)]
    return tuple(PathShape("icon", (point(z - arm), point(z + arm))) for arm in arms)


def pill(
    place: Rect, text: str, role: str = "pill", ink: str = "text", *, frozen: bool = False
) -> Shapes:
    """Return a label for an arc. It is as wide as its text, within its place."""
    extra = FLAKE if frozen else 0
    wide = _label_width(text, ink, 6, place.width - extra) + extra
    rect = Rect.around(place.centre, wide, place.height)
    x, y = rect.centre
    label = fitted(ink, (x - extra / 2, y), text, TYPE, wide - extra - 6)
    flake = snowflake((rect.right - 13, y)) if frozen else ()
    return Box(role, rect, rect.height / 2), label, *flake


def badge(place: Rect, towards: Point, text: str, role: str, ink: str) -> Shapes:
    """Return a label for a node, as wide as its text, at the end of its place nearest the node."""
    wide = _label_width(text, ink, 5, place.width)
    x = min(max(towards[0] - wide / 2, place.x), place.right - wide)
    rect = Rect(round(x, 1), place.y, wide, place.height)
    label = fitted(ink, rect.centre, text, TYPE, wide - 4)
    return (Box(role, rect, 6), label) if role else (label,)


def _label_width(text: str, ink: str, padding: float, most: float) -> float:
    return min(math.ceil(width(text, TYPE, ink) + 2 * padding), most)


@lru_cache(maxsize=4096)
def change_size(old: str, new: str, size: float, *, stacked: bool = False) -> tuple[float, float]:
    before, after = width(old, size) + 1.4 * size, width(new, size, "accent-text")
    wide = max(before, after) if stacked else before + after
    return math.ceil(wide + 12), round(size * (2.75 if stacked else 1.5))


@lru_cache(maxsize=4096)
def change(rect: Rect, old: str, new: str, size: float) -> Shapes:
    """Return a label that says old → new, on two lines if the rectangle is that high."""
    (x, y), stacked = rect.centre, rect.height > 2 * size
    before, after = width(old, size) + 1.4 * size, width(new, size, "accent-text")
    end = round(x + (before if stacked else before - after) / 2, 1)  # The arrow ends here.
    top = round(y - 0.61 * size, 1) if stacked else y
    at = (x, round(y + 0.61 * size, 1)) if stacked else (end, y)
    return (
        Box("pill-accent", rect, 0.75 * size),
        Text("note", (round(end - 1.4 * size, 1), top), old, size, "end"),
        Text("note", (round(end - 0.7 * size, 1), top), "→", size),
        Text("accent-text", at, new, size, "middle" if stacked else "start"),
    )


def moved_amount_size(text: str) -> tuple[float, float]:
    return room_for(text, TYPE, 7) + 17, PILL + 2


def moved_amount(rect: Rect, text: str, heading: complex) -> Shapes:
    """Return a label for the amount that moves in this step, with an arrow that points its way."""
    y = rect.centre[1]
    z = complex(rect.x + 14, y)
    tip = z + 6 * heading
    barbs = [point(tip + heading * complex(-5, side)) for side in (4.5, -4.5)]
    return (
        Box("accent", rect, rect.height / 2),
        PathShape("icon-on-accent", (point(z - 6 * heading), point(tip))),
        PathShape("icon-on-accent", (barbs[0], point(tip), barbs[1])),
        Text("on-accent", (rect.x + 24, y), text, TYPE, "start"),
    )


def stack_size(widest: str, depth: int) -> tuple[float, float]:
    return math.ceil(width(widest, ENTRY_TYPE)) + 16, depth * ENTRY + 5


def stack(place: Rect, entries: Sequence[tuple[str, str]]) -> Shapes:
    """Return an open box with (text, role) entries, the first at the bottom."""
    x, y, right, bottom = place.x + 1, place.y, place.right - 1, place.bottom - 1
    shapes: list[Shape] = [PathShape("wall", ((x, y), (x, bottom), (right, bottom), (right, y)))]
    for row, (text, role) in enumerate(entries, start=1):
        rect = Rect(x + 3, round(bottom - 1 - row * ENTRY, 1), place.width - 8, ENTRY - 2)
        ink = "accent-text" if role == "entry-gone" else "text"
        shapes += [Box(role, rect, 3), fitted(ink, rect.centre, text, ENTRY_TYPE, rect.width - 3)]
        if role == "entry-gone":
            strike = (rect.x + 3, rect.centre[1]), (rect.right - 3, rect.centre[1])
            shapes.append(PathShape("stroke-accent", strike, width=1))
    return tuple(shapes)
