"""Each node's Voronoi cell. The cells shade the side of a cut, and the labels in the overview."""

from collections.abc import Mapping

import numpy as np

from flowviz.core.network import Node, Point
from flowviz.picture.shapes import Rect
from .routes import point

_DIRECTIONS = np.exp(2j * np.pi * np.arange(40) / 40)
Cell = tuple[Point, ...]


def cells(nodes: Mapping[Node, Rect], margin: float, box: Rect) -> dict[Node, Cell]:
    """The cells fill the nodes' convex hull, which is grown by the margin within the box."""
    boxes = np.array(list(nodes.values()))
    centres = boxes[:, 0] + boxes[:, 2] / 2 + 1j * (boxes[:, 1] + boxes[:, 3] / 2)
    ends = np.concatenate([centres + side * (boxes[:, 2] - boxes[:, 3]) / 2 for side in (1, -1)])
    radius = boxes[:, 3].max() / 2 + margin
    outermost = (ends[:, None] * _DIRECTIONS.conj()).real.argmax(axis=0)
    rim, inner = ends[outermost] + radius * _DIRECTIONS, box.grown(-4)
    rim = rim.real.clip(inner.x, inner.right) + 1j * rim.imag.clip(inner.y, inner.bottom)
    hull = list(map(complex, rim))
    found = {}
    for v, centre in zip(nodes, map(complex, centres), strict=True):
        cell, apart = hull, abs(centres - centre)
        for k in apart.argsort():
            if apart[k] > 2 * max(abs(z - centre) for z in cell):
                break  # this node and all farther ones are too far to cut the cell
            if apart[k]:
                cell = _nearer(cell, centre, complex(centres[k])) or cell
        found[v] = tuple(map(point, cell))
    return found


def _nearer(polygon: list[complex], centre: complex, other: complex) -> list[complex]:
    """The part of a convex polygon that is nearer to `centre` than to `other`."""
    middle, normal = (centre + other) / 2, (other - centre).conjugate()
    beyond = [((z - middle) * normal).real for z in polygon]
    kept = []
    for k, z in enumerate(polygon):
        if (beyond[k - 1] < 0) != (beyond[k] < 0):
            kept.append(z + (polygon[k - 1] - z) * beyond[k] / (beyond[k] - beyond[k - 1]))
        if beyond[k] < 0:
            kept.append(z)
    return kept
