"""Each node's Voronoi cell. The cells shade the side of a cut, and the labels in the overview."""

import cmath
import math
from collections.abc import Mapping

from flowviz.core.network import Node, Point
from flowviz.picture.shapes import Rect
from .points import PointIndex
from .routes import point

_DIRECTIONS = [cmath.rect(1, math.tau * k / 40) for k in range(40)]
Cell = tuple[Point, ...]


def cells(nodes: Mapping[Node, Rect], margin: float, box: Rect) -> dict[Node, Cell]:
    """Return cells that fill the nodes' convex hull, grown by the margin within the box."""
    centres = [complex(r.x + r.width / 2, r.y + r.height / 2) for r in nodes.values()]
    halves = [(rect.width - rect.height) / 2 for rect in nodes.values()]
    ends = [z + side * half for side in (1, -1) for z, half in zip(centres, halves, strict=True)]
    ends, inner = list(dict.fromkeys(ends)), box.grown(-4)
    radius = max(rect.height for rect in nodes.values()) / 2 + margin
    hull = []
    for direction in _DIRECTIONS:
        ahead = [(end / direction).real for end in ends]
        z = ends[ahead.index(max(ahead))] + radius * direction
        x, y = min(max(z.real, inner.x), inner.right), min(max(z.imag, inner.y), inner.bottom)
        hull.append(complex(x, y))
    index, found = PointIndex(centres), {}
    for v, centre in zip(nodes, centres, strict=True):
        cell, reach = hull, math.inf
        for other in index.outward(centre):
            if abs(other - centre) > 2 * reach:
                break  # This node and all farther ones are too far to cut the cell.
            if (cut := _nearer(cell, centre, other)) and cut is not cell:
                cell, reach = cut, max([abs(z - centre) for z in cut])
        found[v] = tuple(map(point, cell))
    return found


def _nearer(polygon: list[complex], centre: complex, other: complex) -> list[complex]:
    """Return the part of a convex polygon that is nearer to `centre` than to `other`."""
    middle, normal = (centre + other) / 2, (other - centre).conjugate()
    beyond = [((z - middle) * normal).real for z in polygon]
    if max(beyond) < 0:
        return polygon
    kept = []
    for k, z in enumerate(polygon):
        if (beyond[k - 1] < 0) != (beyond[k] < 0):
            kept.append(z + (polygon[k - 1] - z) * beyond[k] / (beyond[k] - beyond[k - 1]))
        if beyond[k] < 0:
            kept.append(z)
    return kept
