"""The marks of the pictures: nodes, pipes, arrows, pills, badges and stacks."""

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

NODE = 44
TYPE = 16  # of the numbers on arcs and beside nodes
PILL = 24
ENTRY, ENTRY_TYPE = 21, 14  # of an In-stack
FLAKE = 17
DISC = 22  # the width of the disc that holds a strand's number
_WALLS = {"faded": "pipe-faded", "bare": "flow-faded"}


def _name_lines(name: str) -> list[str]:
    """A long name is wrapped at the space or hyphen nearest to its middle."""
    breaks = [k + 1 for k, char in enumerate(name[:-1]) if char in " -_" and k] * (len(name) > 8)
    at = min(breaks, key=lambda k: abs(2 * k - len(name)), default=0)
    return [name[:at].rstrip(), name[at:]] if at else [name]


def _name_size(lines: Sequence[str]) -> float:
    return 15 if lines[1:] else 21 if len(lines[0]) <= 2 else 17


def node_size(name: str) -> tuple[float, float]:
    lines = _name_lines(name)
    widest = max(width(line, _name_size(lines)) for line in lines)
    return max(NODE, math.ceil(widest + (24 if lines[1:] else 16))), NODE


def node(rect: Rect, name: str, role: str, *, ring: bool = False, size: float = 0) -> Shapes:
    """A disc, stretched for a long name. A blocked node has the corners of a stop sign."""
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
    texts = [
        fitted(
            ink,
            (x, y + 18 * row - 9 * (len(lines) - 1)),
            line,
            size or _name_size(lines),
            rect.width - 6,
        )
        for row, line in enumerate(lines)
    ]
    return body, *[body._replace(role="ring")] * ring, *texts


@lru_cache(maxsize=16384)
def _shaft_and_head(
    curve: Curve, thickness: float, role: str
) -> tuple[tuple[Point, ...], PathShape]:
    """The curve up to its arrowhead, and the head."""
    length = 9 + 0.6 * thickness
    t = curve.short_of_end(length)
    tip, base = curve.at(1), curve.at(t)
    wing = 1j * (tip - base) / (abs(tip - base) or 1) * (4 + 0.55 * thickness)
    head = PathShape(role, (point(tip), point(base + wing), point(base - wing)), "closed")
    return curve.part(0, t + 0.004).points, head


def arrow(curve: Curve, role: str, head: str, thickness: float) -> Shapes:
    shaft, tip = _shaft_and_head(curve, thickness, head)
    return PathShape(role, shaft, "curve", thickness), tip


def pipe(
    curve: Curve, thickness: float, filled: float, *, look: str = "", lit: bool = False
) -> Shapes:
    """The width shows capacity, the share `filled` of it flow. `look`: frozen, faded or bare."""
    faded = look == "faded"
    head = "head-faded" if faded else "head-full" if filled == 1 else "head"
    shaft, tip = _shaft_and_head(curve, thickness, "accent" if lit else head)
    shapes: list[Shape] = [PathShape("glow", shaft, "curve", thickness + 10)] if lit else []
    shapes.append(PathShape(_WALLS.get(look, "pipe"), shaft, "curve", thickness))
    if filled:
        water = "full" if filled == 1 and not faded else "flow"
        role = "stroke-accent" if lit else f"{water}-{look}" if look else water
        shapes.append(PathShape(role, shaft, "curve", round(max(thickness * filled, 1.5), 1)))
    return (*shapes, tip)


def added_node(rect: Rect, role: str) -> Box:
    """A second outline, within the first, for a node that a reduction added."""
    inner = rect.grown(-max(rect.height / 11, 2.5))
    return Box("added-terminal" if role == "terminal" else "added", inner, inner.height / 2)


def added_arc(curve: Curve, thickness: float) -> Shapes:
    """A line on each side of an arc that a reduction added. The arc is drawn over it."""
    shaft = _shaft_and_head(curve, thickness, "head")[0]
    return PathShape("added", shaft, "curve", thickness + 8), PathShape(
        "added-gap", shaft, "curve", thickness + 5
    )


def bold_arc(curve: Curve, thickness: float) -> Shapes:
    """A heavy border and arrowhead for an arc of this thickness, which is drawn over them."""
    shaft, tip = _shaft_and_head(curve, thickness + 11, "bold-head")
    return PathShape("bold", shaft, "curve", thickness + 11), tip


def dual_arc(curve: Curve, *, lit: bool = False) -> Shapes:
    """A dashed arrow from one face to another."""
    return arrow(curve, *(("dual-accent", "accent") if lit else ("dual", "bold-head")), 3.5)


def dual_path(curve: Curve) -> Shapes:
    shaft, tip = arrow(curve, "stroke-accent", "accent", 6)
    return PathShape("added-gap", _shaft_and_head(curve, 6, "accent")[0], "curve", 11), shaft, tip


def strand(curve: Curve, style: int, thickness: float) -> Shapes:
    """A thin line in the strand's colour, its pattern of dashes over that, and its arrowhead."""
    k = style % STRANDS
    shaft, head = arrow(curve, f"strand-{k}", f"strand-fill-{k}", thickness / 2)
    assert isinstance(shaft, PathShape)
    return shaft._replace(role=f"strand-line-{k}", width=1.5), shaft._replace(width=thickness), head


def strand_number(rect: Rect, k: int, style: int) -> Shapes:
    disc = Box(f"strand-fill-{style % STRANDS}", rect, rect.height / 2)
    return disc, fitted("on-accent", rect.centre, str(k), 0.7 * rect.height, rect.width - 3)


def pointer(centre: Point) -> PathShape:
    """The diamond on a node's current arc."""
    z = complex(*centre)
    return PathShape("pointer", tuple(point(z + 7.5 * 1j**k) for k in range(4)), "closed")


def snowflake(centre: Point) -> Shapes:
    z = complex(*centre)
    arms = [cmath.rect(6.5, math.radians(degrees)) for degrees in (30, 90, 150)]
    return tuple(PathShape("icon", (point(z - arm), point(z + arm))) for arm in arms)


def pill(
    place: Rect, text: str, role: str = "pill", ink: str = "text", *, frozen: bool = False
) -> Shapes:
    """A label on an arc: as wide as its text, within its place."""
    extra = FLAKE if frozen else 0
    rect = Rect.around(
        place.centre, _label_width(text, ink, 6, place.width - extra) + extra, place.height
    )
    x, y = rect.centre
    label = fitted(ink, (x - extra / 2, y), text, TYPE, rect.width - extra - 6)
    return (
        Box(role, rect, rect.height / 2),
        label,
        *(snowflake((rect.right - 13, y)) if frozen else ()),
    )


def badge(place: Rect, towards: Point, text: str, role: str, ink: str) -> Shapes:
    """A label beside a node: as wide as its text, at the side of its place nearest the node."""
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
    """A number that the step changed, as old → new: on two lines if the rectangle is that high."""
    (x, y), stacked = rect.centre, rect.height > 2 * size
    before, after = width(old, size) + 1.4 * size, width(new, size, "accent-text")
    end = round(x + (before if stacked else before - after) / 2, 1)  # of the arrow
    top = round(y - 0.61 * size * stacked, 1)
    return (
        Box("pill-accent", rect, 0.75 * size),
        Text("note", (round(end - 1.4 * size, 1), top), old, size, "end"),
        Text("note", (round(end - 0.7 * size, 1), top), "→", size),
        Text("accent-text", (x, round(y + 0.61 * size, 1)), new, size)
        if stacked
        else Text("accent-text", (end, y), new, size, "start"),
    )


def moved_amount_size(text: str) -> tuple[float, float]:
    return room_for(text, TYPE, 7) + 17, PILL + 2


def moved_amount(rect: Rect, text: str, heading: complex) -> Shapes:
    """The amount that moves in this step, with an arrow that points its way."""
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
    """An open box with (text, role) entries, the first at the bottom."""
    x, y, right, bottom = place.x + 1, place.y, place.right - 1, place.bottom - 1
    shapes: list[Shape] = [PathShape("wall", ((x, y), (x, bottom), (right, bottom), (right, y)))]
    for row, (text, role) in enumerate(entries, start=1):
        rect = Rect(x + 3, round(bottom - 1 - row * ENTRY, 1), place.width - 8, ENTRY - 2)
        ink = "accent-text" if role == "entry-gone" else "text"
        shapes += [Box(role, rect, 3), fitted(ink, rect.centre, text, ENTRY_TYPE, rect.width - 3)]
        if role == "entry-gone":
            middle = rect.centre[1]
            shapes.append(
                PathShape(
                    "stroke-accent", ((rect.x + 3, middle), (rect.right - 3, middle)), width=1
                )
            )
    return tuple(shapes)
