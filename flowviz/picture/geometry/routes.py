"""The curves that arcs follow: straight, bowed, swerving past nodes, or looped."""

from __future__ import annotations

import cmath
import math
from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, islice, pairwise, repeat

from flowviz.core.network import Point
from flowviz.picture.shapes import Rect

LANE = 48  # between the middles of two arcs that join the same nodes

Bends = Sequence[tuple[float, float]]  # shares of the way, each with a distance to the left


def point(z: complex) -> Point:
    """Return z as a point of a scene, rounded to a tenth of a pixel."""
    return round(10 * z.real) / 10, round(10 * z.imag) / 10  # round(x, 1) is much slower.


@dataclass(frozen=True)
class Curve:
    """A chain of cubic Bézier curves, mostly just one: a start, and three points for each piece.

    The parameter runs from 0 to 1, and each piece has a share of it by its length.
    """

    controls: tuple[complex, ...]

    @cached_property
    def _knots(self) -> list[float]:
        """The parameter at which each piece starts, and then 1."""
        if len(self.controls) == 4:
            return [0, 1]
        sums = list(accumulate(abs(b - a) + 1e-9 for a, b in pairwise(self.controls[::3])))
        return [0, *(so_far / sums[-1] for so_far in sums)]

    @cached_property
    def _polynomials(self) -> list[tuple[float, float, complex, complex, complex, complex]]:
        """For each piece, its first and last parameter and its coefficients, the constant first."""
        pieces = zip(*(self.controls[k::3] for k in range(4)), strict=False)
        return [
            (start, end, a, 3 * (b - a), 3 * (a - 2 * b + c), d - a + 3 * (b - c))
            for (start, end), (a, b, c, d) in zip(pairwise(self._knots), pieces, strict=True)
        ]

    def _piece(self, t: float) -> int:
        return bisect(self._knots, t, 1, len(self._knots) - 1) - 1

    def _blossom(self, piece: int, r: float, s: float, t: float) -> complex:
        """Run de Casteljau's algorithm on a piece, with its own parameter for each round."""
        a, b, c, d = self.controls[3 * piece : 3 * piece + 4]
        start, share = self._knots[piece], self._knots[piece + 1] - self._knots[piece]
        r, s, t = (r - start) / share, (s - start) / share, (t - start) / share
        a, b, c = a + (b - a) * r, b + (c - b) * r, c + (d - c) * r
        a, b = a + (b - a) * s, b + (c - b) * s
        return a + (b - a) * t

    def at(self, t: float) -> complex:
        pieces = self._polynomials
        start, end, a, b, c, d = pieces[self._piece(t) if len(pieces) > 1 else 0]
        t = (t - start) / (end - start)
        return a + t * (b + t * (c + t * d))

    def heading(self, t: float) -> complex:
        piece = self._piece(t)
        step = self._blossom(piece, t, t, 1) - self._blossom(piece, t, t, 0)
        return step / abs(step) if step else 1

    def part(self, start: float, end: float) -> Curve:
        f = self._blossom
        controls = [f(self._piece(start), start, start, start)]
        for a, b in pairwise([start, *(t for t in self._knots if start < t < end), end]):
            piece = self._piece(a)
            controls += f(piece, a, a, b), f(piece, a, b, b), f(piece, b, b, b)
        return Curve(tuple(controls))

    def reversed(self) -> Curve:
        return Curve(self.controls[::-1])

    @property
    def length(self) -> float:
        """The rough length, which is the mean of the chord and the control polygon."""
        polygon = sum(abs(b - a) for a, b in pairwise(self.controls))
        return max((abs(self.controls[-1] - self.controls[0]) + polygon) / 2, 1)

    def short_of_end(self, distance: float) -> float:
        """Return the parameter at about this distance before the end."""
        speed = 3 * abs(self.controls[-1] - self.controls[-2]) / (1 - self._knots[-2])
        return max(1 - distance / max(speed, 1), 0.3)

    def samples(self, apart: float) -> list[complex]:
        """Return points from end to end, at even steps of the parameter, about this far apart."""
        steps = min(int(1.5 * self.length / apart) + 1, 1999)
        found: list[complex] = []
        for start, end, a, b, c, d in self._polynomials:
            first, count = len(found), math.ceil(end * steps) - len(found)
            ts = [(k / steps - start) / (end - start) for k in range(first, first + 4)]
            p, q, r, s = [a + t * (b + t * (c + t * d)) for t in ts]
            # A cubic's third differences are constant, so three running sums give its values.
            values: Iterator[complex] = repeat(s - p - 3 * (r - q))
            for initial in (r - q) - (q - p), q - p, p:
                values = accumulate(values, initial=initial)
            found += islice(values, count)
        return [*found, self.controls[-1]]

    @property
    def pointer(self) -> Point:
        """The place for the mark of a current arc, which is at the start."""
        return point(self.at(0) + 2 * self.heading(0))

    @property
    def points(self) -> tuple[Point, ...]:
        return tuple(map(point, self.controls))


def straight(start: complex, end: complex) -> Curve:
    return Curve((start, start + (end - start) / 3, end - (end - start) / 3, end))


def bowed(tail: Rect, head: Rect, bow: float, bends: Bends = ()) -> Curve:
    """Return a curve from one node's rim to the other's, with its middle `bow` to the left."""
    a, b = complex(*tail.centre), complex(*head.centre)
    length = abs(b - a) or 1
    along = (b - a) / length
    controls = outline(length, bow, bends).controls
    return _between(Curve(tuple(a + along * z.conjugate() for z in controls)), tail, head)


def outline(length: float, bow: float, bends: Bends = ()) -> Curve:
    """Return the curve from 0 to `length`, with the distance to the left as its imaginary part."""
    if not bends:
        aside = 4j / 3 * bow
        return Curve((0, 0.28 * length + aside, 0.72 * length + aside, length))
    # The curve is a parabola, with each bend added to it as a smooth step.
    controls = [0j]
    for (t, left), (u, next_left) in pairwise([(0, 0), *bends, (1, 0)]):
        for at, step, aside in (
            (t, (u - t) / 3, left),
            (u, (t - u) / 3, next_left),
            (u, 0, next_left),
        ):
            parabola = 4 * bow * (at * (1 - at) + step * (1 - 2 * at))
            controls.append(complex((at + step) * length, parabola + aside))
    return Curve(tuple(controls))


def loop(node: Rect, angle: float, size: float) -> Curve:
    """Return a self-loop that points at the given angle."""
    centre = complex(*node.centre)
    out = cmath.rect(node.width / 2 + size, angle)
    spread = cmath.rect(1, 0.55)
    curve = Curve((centre, centre + out / spread, centre + out * spread, centre))
    return _between(curve, node, node)


def _between(curve: Curve, tail: Rect, head: Rect) -> Curve:
    return curve.part(_exit(curve, tail), 1 - _exit(curve.reversed(), head))


def _exit(curve: Curve, node: Rect) -> float:
    """Return the parameter at which a curve from a node's centre leaves the node."""
    centre, radius = complex(*node.centre), node.height / 2
    straight = node.width / 2 - radius
    inside, outside = 0.0, 0.48
    for _ in range(10):
        t = (inside + outside) / 2
        z = curve.at(t) - centre
        beyond = abs(z.real) - straight
        if math.hypot(beyond if beyond > 0 else 0, z.imag) < radius + 2:
            inside = t
        else:
            outside = t
    return outside
