"""Finds what overlaps or is clipped in a scene. Text is measured by Matplotlib, not by flowviz."""

from functools import cache
from itertools import combinations

from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextToPath

from flowviz.picture.geometry.routes import Curve
from flowviz.picture.shapes import Box, Layer, Rect, Text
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


def overlap(a, b):
    across = min(a.right, b.right) - max(a.x, b.x)
    return across > 0.2 and min(a.bottom, b.bottom) - max(a.y, b.y) > 0.2


@cache
def _within(group):
    texts = [shape for shape in group.shapes if isinstance(shape, Text)]
    return [(a.text, b.text) for a, b in combinations(texts, 2) if overlap(extent(a), extent(b))]


def faults(scene):
    """Each label that lies on another label, a node, a badge or a stack; each shape cut off."""
    found, solid = [], []
    for key, group in scene.groups.items():
        found += [f"{a!r} overlaps {b!r}" for a, b in _within(group)]
        for shape in group.shapes:
            if not scene.box.grown(0.2).holds(extent(shape)):
                found.append(f"{key} is clipped")
            if group.layer >= Layer.NODES or isinstance(shape, Text):
                solid.append((extent(shape), key))
    solid.sort()
    for i, (a, key) in enumerate(solid):
        for b, other in solid[i + 1 :]:
            if b.x >= a.right:
                break
            if key != other and overlap(a, b) and not _pointer_at_its_node(key, other):
                found.append(f"{key} overlaps {other}")
    return found


def _pointer_at_its_node(*keys):
    """The diamond of a current arc sits on the rim of its node."""
    node, mark = sorted(keys)
    return mark == f"{node}.current"
