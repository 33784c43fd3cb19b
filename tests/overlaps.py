"""Finds what overlaps or is clipped in a scene. Text is measured by Matplotlib, not by flowviz."""

from functools import cache
from itertools import combinations
from typing import NamedTuple

from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextToPath

from flowviz.picture.geometry.routes import Curve
from flowviz.picture.shapes import Box, Rect, Text, ZOrder
from flowviz.picture.theme import ROLES


@cache
def _em_width(text, bold):
    font = FontProperties(family="DejaVu Sans", weight="bold" if bold else "normal", size=100)
    return TextToPath().get_text_width_height_descent(text, font, ismath=False)[0] / 100


@cache
def extent(shape):
    if isinstance(shape, Box):
        return shape.rect
    if isinstance(shape, Text):
        width = shape.size * _em_width(shape.text, ROLES[shape.role].bold)
        x = shape.at[0] - width * {"start": 0, "middle": 0.5, "end": 1}[shape.anchor]
        return Rect(x, shape.at[1] - 0.45 * shape.size, width, shape.size)
    points = [complex(*point) for point in shape.points]
    if shape.form == "curve":
        points = [Curve(tuple(points)).at(t / 12) for t in range(13)]
    xs, ys = [z.real for z in points], [z.imag for z in points]
    return Rect(min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys)).grown(shape.width / 2)


class Edges(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float


def edges(shape):
    rect = extent(shape)
    return Edges(rect.x, rect.y, rect.right, rect.bottom)


def overlap(a, b):
    down = min(a.bottom, b.bottom) - max(a.top, b.top)
    return down > 0.2 and min(a.right, b.right) - max(a.left, b.left) > 0.2


@cache
def _faults_alone(key, group, box):
    """The texts of a group that lie on each other, and its shapes that the box cuts off."""
    texts = [(shape.text, edges(shape)) for shape in group.shapes if isinstance(shape, Text)]
    pairs = combinations(texts, 2)
    found = [f"{one!r} overlaps {other!r}" for (one, a), (other, b) in pairs if overlap(a, b)]
    box = box.grown(0.2)
    return found + [f"{key} is clipped" for shape in group.shapes if not box.holds(extent(shape))]


@cache
def _solid(key, group):
    """The edges of each shape that nothing may lie on, with the group's key."""
    shapes = (s for s in group.shapes if group.layer >= ZOrder.NODES or isinstance(s, Text))
    return [(edges(shape), key) for shape in shapes]


def faults(scene):
    """Each label that lies on another label, a node, a badge or a stack; each shape cut off."""
    found, solid = [], []
    for key, group in scene.groups.items():
        found += _faults_alone(key, group, scene.box)
        solid += _solid(key, group)
    solid.sort()
    for i, (a, key) in enumerate(solid):
        _, top, right, bottom = a
        for b, other in solid[i + 1 :]:
            if b.left >= right:
                break
            level = b.top < bottom and top < b.bottom  # this quick test rules out most pairs
            if level and key != other and overlap(a, b) and not _pointer_at_its_node(key, other):
                found.append(f"{key} overlaps {other}")
    return found


def _pointer_at_its_node(*keys):
    """The diamond of a current arc sits on the rim of its node."""
    node, mark = sorted(keys)
    return mark == f"{node}.current"
