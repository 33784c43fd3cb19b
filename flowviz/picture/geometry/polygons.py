"""Points within a face of a drawing, and ways between them that cross none of its sides."""

import cmath
import heapq
import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise

from .points import bounds, offset
from .routes import Curve, straight

_CLEAR = 44  # A way that comes nearer than this to a corner costs more.
_BEND = 20  # the cost of each straight part of a way, besides its length
_ROUNDING = 46  # the most that a bend cuts off


class Polygon:
    """A closed walk with its inside on the left as it is seen, where y runs downwards.

    It may touch itself, as the walk round a face with a dead end does.
    """

    def __init__(self, corners: Iterable[complex]) -> None:
        self.corners = list(corners)
        self._sides = list(pairwise([*self.corners, self.corners[0]]))

    def depth(self, z: complex) -> float:
        """Return the distance from z to the nearest side."""
        return min([abs(offset(z, a, b)) for a, b in self._sides])

    def room_at(self, z: complex) -> float:
        """Return the distance from z to the nearest side that does not pass through it."""
        distances = (abs(offset(z, a, b)) for a, b in self._sides)
        return min((distance for distance in distances if distance > 1e-6), default=math.inf)

    def lattice(self, across: int) -> list[complex]:
        """Return points that are spread evenly over the inside."""
        low, high = bounds(self.corners)
        steps = [(high - low) * ((k + 0.5) / across) for k in range(across)]
        points = []
        for x in (low.real + step.real for step in steps):
            # The sides that an upright line meets tell how often the walk winds round its points.
            met = [
                (a.imag + (x - a.real) * (b - a).imag / (b - a).real, 1 if a.real < x else -1)
                for a, b in self._sides
                if (a.real < x) != (b.real < x)
            ]
            for y in (low.imag + step.imag for step in steps):
                if sum([turn for height, turn in met if height < y]):
                    points.append(complex(x, y))
        return points

    def off_corner(self, k: int, distance: float) -> complex:
        """Return the point this far inside corner k, or nearer if another side is in reach."""
        (before, corner), (_, after) = self._sides[k - 1], self._sides[k]
        opening = -cmath.phase((before - corner) * (after - corner).conjugate()) % math.tau
        inward = cmath.phase(after - corner) - (math.tau if opening < 1e-9 else opening) / 2
        return corner + cmath.rect(min(distance, 0.45 * self.room_at(corner)), inward)

    def off_corners(self, distance: float) -> list[complex]:
        return [self.off_corner(k, distance) for k in range(len(self.corners))]

    def is_open(self, start: complex, end: complex) -> bool:
        """Return whether the straight way from start to end crosses no side."""
        way = (end - start).conjugate()
        for a, b in self._sides:
            if ((a - start) * way).imag * ((b - start) * way).imag <= 0:
                side = (b - a).conjugate()
                if ((start - a) * side).imag * ((end - a) * side).imag < 0:
                    return False
        return True

    @cached_property
    def _stops(self) -> list[complex]:
        return self.off_corners(1.45 * _CLEAR) + self.lattice(5)

    def way(self, start: complex, end: complex) -> list[complex]:
        """Return the cheapest way between two points, or the straight one if none is found.

        This is an A* search. A step waits by its length alone, and is examined in its turn.
        """
        points = [end, *self._stops, start]
        ways: dict[int, list[complex]] = {}
        waiting = [(0.0, len(points) - 1, True, 0.0, -1)]
        while waiting and 0 not in ways:
            estimate, k, examined, cost, before = heapq.heappop(waiting)
            if k in ways:
                continue
            z = points[k]
            if examined:
                ways[k] = [*ways.get(before, ()), z]
                for j, stop in enumerate(points):
                    onward = cost + abs(stop - z) + _BEND
                    heapq.heappush(waiting, (onward + abs(end - stop), j, False, onward, k))
            elif self.is_open(points[before], z):
                gap = min([abs(offset(corner, points[before], z)) for corner in self.corners])
                grazing = 12 * max(_CLEAR - gap, 0)
                heapq.heappush(waiting, (estimate + grazing, k, True, cost + grazing, before))
        return ways.get(0, [start, end])


def rounded(points: Sequence[complex]) -> Curve:
    """Return the line through these points, with its corners rounded."""
    points = [points[0], *(b for a, b in pairwise(points) if abs(b - a) > 0.5)]
    controls = [points[0]]
    for a, b, c in zip(points, points[1:], points[2:], strict=False):
        back, on = ((z - b) * min(_ROUNDING / abs(z - b), 0.49) for z in (a, c))
        controls += straight(controls[-1], b + back).controls[1:]
        controls += b + back / 3, b + on / 3, b + on
    controls += straight(controls[-1], points[-1]).controls[1:]
    return Curve(tuple(controls))
