"""The detours that take an arc past nodes: one bow if that will do, and else bends."""

import math
from bisect import bisect
from collections.abc import Iterable, Iterator, Sequence

from flowviz.picture.shapes import Rect
from .routes import Bends, outline

Disc = tuple[complex, float]  # a centre and a radius
Obstacles = list[tuple[complex, complex, float]]  # discs, each after the centre of its node

_CLEAR, _ENOUGH = 24, 19  # from an arc's middle line to a node: the aim, and the least accepted
_BOWS = 0, 22, -22, 44, -44, 66, -66, 92, -92, 125, -125, 165, -165
_SWERVES = sorted(range(-160, 161, 4), key=abs)
# This is the stretch of an arc, beside a disc, that could touch it.
_WINDOW = sorted(range(-48, 49, 8), key=abs)
_BOW = outline(1, 1).samples(0.03)


def as_obstacles(nodes: Iterable[Rect]) -> Obstacles:
    """Return a row of discs for each node, as wide as the node."""
    discs = []
    for node in nodes:
        straight, centre = node.width - node.height, complex(*node.centre)
        count = int(straight / 16 + 0.9)
        for k in range(count + 1):
            disc = centre + straight * (k - count / 2) / (count or 1)
            discs.append((centre, disc, node.height / 2))
    return discs


class Passage:
    """The discs as seen from an arc's tail: the real part is ahead, the imaginary part left."""

    def __init__(self, tail: Rect, head: Rect, obstacles: Obstacles) -> None:
        a, b = complex(*tail.centre), complex(*head.centre)
        self._length = abs(b - a) or 1
        along = (b - a) / self._length
        discs = [((z - a).conjugate() * along, r) for at, z, r in obstacles if a != at != b]
        self._outward = -1 if sum([z.imag for z, _ in discs]) > 1e-6 else 1
        self._discs = [disc for disc in discs if 0 < disc[0].real < self._length]

    def bow(
        self, lanes: Sequence[float], clearance: float = _CLEAR, farthest: float = 165
    ) -> float:
        """Return the least bow to add to each lane's so that all pass the discs, or else the best.

        The side away from the crowd is tried first.
        """
        if not self._within(max(map(abs, lanes)) + clearance):
            return 0
        discs = self._within(max(map(abs, lanes)) + clearance + farthest)
        xs = [self._length * z.real for z in _BOW]
        best, least = 0, math.inf
        for bow in (self._outward * bow for bow in _BOWS if abs(bow) <= farthest):
            lacks: dict[Disc, float] = {}
            curves = ([(bow + lane) * z.imag for z in _BOW] for lane in lanes)
            for gap, disc in (found for ys in curves for found in _gaps(discs, xs, ys, clearance)):
                lacks[disc] = max(lacks.get(disc, 0), clearance - gap)
                if (cost := sum(lacks.values()) + abs(bow) / 20) >= least:
                    break
            if not lacks:
                return bow
            if cost < least:
                best, least = bow, cost
        return best

    def bends(self, bow: float) -> Bends:
        """Return the bends by which an arc with this bow swerves at each disc that is too near."""
        bends: list[tuple[float, float]] = []
        if not self._within(abs(bow) + _ENOUGH):
            return bends
        discs = self._within(abs(bow) + max(_SWERVES) + _CLEAR)
        best, widest = bends, -math.inf
        for _ in range(12):
            curve = outline(self._length, bow, bends).samples(12)
            xs, ys = [z.real for z in curve], [z.imag for z in curve]
            gaps = sorted(_gaps(discs, xs, ys, _ENOUGH), key=lambda found: found[0])
            if not gaps:
                return bends
            if gaps[0][0] > widest:
                best, widest = bends, gaps[0][0]
            added: list[tuple[float, float]] = []
            for _, (centre, radius) in gaps:
                reach = 2 * (radius + _ENOUGH)
                close = curve[bisect(xs, centre.real - reach) : bisect(xs, centre.real + reach)]
                nearest = min(close or curve, key=lambda z: abs(z - centre))
                t = min(max(nearest.real / self._length, 0.02), 0.98)
                if self._apart(added, t) == added:
                    added.append((t, _swerved(nearest, discs).imag - 4 * bow * t * (1 - t)))
                    bends = self._apart(bends, t)
            bends = sorted(bends + added)
        return best

    def _apart(self, bends: Bends, t: float) -> list[tuple[float, float]]:
        """Return the bends that leave room for another at t."""
        return [bend for bend in bends if abs(bend[0] - t) * self._length > 20]

    def _within(self, reach: float) -> list[Disc]:
        return [(z, radius) for z, radius in self._discs if abs(z.imag) < reach + radius]


def _gaps(
    discs: list[Disc], xs: list[float], ys: list[float], wanted: float
) -> Iterator[tuple[float, Disc]]:
    """Yield each disc that is nearer than wanted to the line through the points, with its gap."""
    for centre, radius in discs:
        x, y, reach = centre.real, centre.imag, radius + wanted
        beside = ys[max(bisect(xs, x - reach) - 1, 0) : bisect(xs, x + reach) + 1]
        if not min(beside) - reach < y < max(beside) + reach:
            continue
        least = reach
        for step in _WINDOW:
            if abs(step) < least:
                at = min(max(x + step, 0), xs[-1])
                k = bisect(xs, at, 1, len(xs) - 1)
                height = ys[k - 1] + (ys[k] - ys[k - 1]) * (at - xs[k - 1]) / (xs[k] - xs[k - 1])
                least = min(least, math.hypot(at - x, height - y))
        if least < reach:
            yield least - radius, (centre, radius)


def _swerved(start: complex, discs: list[Disc]) -> complex:
    """Return the nearest point to the left or right that is clear of the discs, or the clearest."""
    discs = [(z, radius) for z, radius in discs if abs((z - start).real) < radius + _CLEAR]
    best, most = start, -math.inf
    for swerve in _SWERVES:
        tried = start + 1j * swerve
        room = min([abs(tried - z) - radius for z, radius in discs], default=_CLEAR)
        if room >= _CLEAR:
            return tried
        if room > most:
            best, most = tried, room
    return best
