"""Helpers for points in the plane, which are complex numbers: a product turns and scales them."""

import cmath
import math
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable, Iterator
from statistics import median

_SLANT = cmath.rect(1, 1)  # Nodes often stand in rows or columns, but seldom on this slope.


def xy(z: complex) -> tuple[float, float]:
    return z.real, z.imag


def snapped(z: complex, digits: int) -> complex:
    """Round both coordinates. The result has no negative zero."""
    scale = 10**digits
    return complex(round(z.real * scale) / scale, round(z.imag * scale) / scale)


def mean(points: Collection[complex]) -> complex:
    return sum(points) / len(points)


def bounds(points: Collection[complex]) -> tuple[complex, complex]:
    """Return the least and the greatest corner of the box round the points."""
    xs, ys = [z.real for z in points], [z.imag for z in points]
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))


def extent(points: Collection[complex]) -> complex:
    """Return the width and the height of the box round the points."""
    low, high = bounds(points)
    return high - low


def offset(z: complex, a: complex, b: complex) -> complex:
    """Return the vector to z from the nearest point of the segment from a to b."""
    share = ((z - a) / (b - a)).real if a != b else 0
    return z - a if share <= 0 else z - b if share >= 1 else z - a - share * (b - a)


def crosses(a: complex, b: complex, c: complex, d: complex) -> bool:
    """Return whether the segments ab and cd cross. It is not enough that they touch."""
    ab, cd = (b - a).conjugate(), (d - c).conjugate()
    if ((c - a) * ab).imag * ((d - a) * ab).imag > -1e-6:
        return False
    return ((a - c) * cd).imag * ((b - c) * cd).imag < -1e-6


class PointIndex:
    """A list of points, sorted along a line so that a search looks only at a strip across it."""

    def __init__(self, points: Iterable[complex]) -> None:
        self._points = sorted(enumerate(points), key=lambda entry: (entry[1] * _SLANT).real)
        self._keys = [(z * _SLANT).real for _, z in self._points]

    def near(self, centre: complex, reach: float) -> list[tuple[int, complex]]:
        """Return the points within reach of the centre, each with its number in the list."""
        key = (centre * _SLANT).real
        first, last = bisect_left(self._keys, key - reach), bisect_right(self._keys, key + reach)
        return [entry for entry in self._points[first:last] if abs(entry[1] - centre) <= reach]

    def beside(self, a: complex, b: complex, reach: float) -> list[tuple[int, complex]]:
        """Return the points within reach of the segment from a to b, and some others."""
        low, high = sorted([(a * _SLANT).real, (b * _SLANT).real])
        first, last = bisect_left(self._keys, low - reach), bisect_right(self._keys, high + reach)
        turn = (b - a).conjugate() / (abs(b - a) or 1)
        low, high = (a * turn).imag - reach, (a * turn).imag + reach
        return [(k, z) for k, z in self._points[first:last] if low <= (z * turn).imag <= high]

    def repulsion(self, z: complex, reach: float) -> complex:
        """Return the push on z. Each point pushes by as much as it is nearer than `reach`."""
        return sum([(z - w) * (reach / abs(z - w) - 1) for _, w in self.near(z, reach) if w != z])

    def outward(self, centre: complex) -> Iterator[complex]:
        """Yield the points other than the centre, nearest first."""
        keys, done = self._keys, 0
        # The first reach would hold a few points if the middle half were spread evenly.
        reach = 4 * (keys[3 * len(keys) // 4] - keys[len(keys) // 4]) / math.sqrt(len(keys)) or 1
        while done < len(self._points):
            found = sorted(self.near(centre, reach), key=lambda entry: abs(entry[1] - centre))
            yield from (z for _, z in found[done:] if z != centre)
            done, reach = len(found), 2 * reach


def spacing(points: Collection[complex]) -> tuple[float, float]:
    """Return the least and the median distance from a point to the nearest one elsewhere."""
    if len(set(points)) < 2:
        return 1, 1
    index = PointIndex(points)
    nearest = [abs(next(index.outward(z)) - z) for z in points]
    return min(nearest), median(nearest)
