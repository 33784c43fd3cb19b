"""The curves that arcs follow: straight where they can be, fanned out, and around other nodes."""

from __future__ import annotations

import cmath
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from flowviz.core.network import Point
from flowviz.picture.shapes import Rect

LANE = 48  # between the middles of two arcs that join the same nodes
_SAMPLES = np.linspace(0, 1, 41)
_DETOURS = (0, 22, -22, 44, -44, 66, -66, 92, -92, 125, -125, 165, -165)


def point(z: complex) -> Point:
    return round(z.real, 1), round(z.imag, 1)


def _weights(t: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.array([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3]).T


_WEIGHTS = _weights(_SAMPLES)


@dataclass(frozen=True)
class Curve:
    """A cubic Bézier curve. Points are complex numbers, which makes turning them a product."""

    controls: tuple[complex, complex, complex, complex]

    def _blossom(self, r: float, s: float, t: float) -> complex:
        a, b, c, d = self.controls
        a, b, c = a + (b - a) * r, b + (c - b) * r, c + (d - c) * r
        a, b = a + (b - a) * s, b + (c - b) * s
        return a + (b - a) * t

    def at(self, t: float) -> complex:
        return self._blossom(t, t, t)

    def heading(self, t: float) -> complex:
        step = self._blossom(t, t, 1) - self._blossom(t, t, 0)
        return step / abs(step) if step else 1

    def part(self, a: float, b: float) -> Curve:
        f = self._blossom
        return Curve((f(a, a, a), f(a, a, b), f(a, b, b), f(b, b, b)))

    def reversed(self) -> Curve:
        a, b, c, d = self.controls
        return Curve((d, c, b, a))

    @property
    def length(self) -> float:
        """Roughly: the mean of the chord and the control polygon."""
        a, b, c, d = self.controls
        return max((abs(d - a) + abs(b - a) + abs(c - b) + abs(d - c)) / 2, 1)

    def short_of_end(self, distance: float) -> float:
        """The parameter at about this distance before the end."""
        speed = 3 * abs(self.controls[3] - self.controls[2])
        return max(1 - distance / max(speed, 1), 0.3)

    def samples(self, apart: float) -> NDArray[np.complex128]:
        count = min(int(1.5 * self.length / apart) + 2, 2000)
        return np.asarray(_weights(np.linspace(0, 1, count)) @ self.controls, dtype=complex)

    @property
    def pointer(self) -> Point:
        """Where the mark of a current arc sits, at the start."""
        return point(self.at(0) + 2 * self.heading(0))

    @property
    def points(self) -> tuple[Point, ...]:
        return tuple(map(point, self.controls))


def bowed(tail: Rect, head: Rect, bow: float) -> Curve:
    """From one node's edge to the other's, with the middle `bow` to the left of straight."""
    return _between(_bow(complex(*tail.centre), complex(*head.centre), bow), tail, head)


def _bow(a: complex, b: complex, bow: float) -> Curve:
    aside = -1j * (b - a) / (abs(b - a) or 1) * bow * 4 / 3
    return Curve((a, a + (b - a) * 0.28 + aside, a + (b - a) * 0.72 + aside, b))


def loop(node: Rect, angle: float, size: float) -> Curve:
    """A self-loop towards the given angle."""
    centre = complex(*node.centre)
    out = cmath.rect(node.width / 2 + size, angle)
    spread = cmath.rect(1, 0.55)
    return _between(
        Curve((centre, centre + out / spread, centre + out * spread, centre)), node, node
    )


def _between(curve: Curve, tail: Rect, head: Rect) -> Curve:
    return curve.part(_exit(curve, tail), 1 - _exit(curve.reversed(), head))


def _exit(curve: Curve, node: Rect) -> float:
    """Where a curve that starts at a node's centre leaves the node."""
    centre, radius = complex(*node.centre), node.height / 2
    straight = node.width / 2 - radius
    inside, outside = 0.0, 0.48
    for _ in range(10):
        t = (inside + outside) / 2
        z = curve.at(t) - centre
        if abs(complex(max(abs(z.real) - straight, 0), z.imag)) < radius + 2:
            inside = t
        else:
            outside = t
    return outside


def detour(
    tail: Rect,
    head: Rect,
    lanes: Sequence[float],
    others: Sequence[Rect],
    clearance: float = 24,
    farthest: float = 165,
) -> float:
    """The least bow, added to each lane's, that takes them all past the other nodes."""
    if not others:
        return 0
    a, b = complex(*tail.centre), complex(*head.centre)
    boxes = np.array(others)
    centres = boxes[:, 0] + boxes[:, 2] / 2 + 1j * (boxes[:, 1] + boxes[:, 3] / 2)
    straight = (boxes[:, 2] - boxes[:, 3]) / 2
    outward = ((a + b) / 2 - centres.mean()) / (-1j * (b - a) or 1)
    best, least = 0.0, np.inf
    side = 1 if outward.real >= 0 else -1  # try the side away from the crowd first
    for bow in (side * bow for bow in _DETOURS if abs(bow) <= farthest):
        controls = np.array([_bow(a, b, bow + lane).controls for lane in lanes])
        z = (controls @ _WEIGHTS.T).reshape(-1, 1) - centres
        gap = np.hypot(np.maximum(abs(z.real) - straight, 0), z.imag).min(axis=0) - boxes[:, 3] / 2
        cost = np.maximum(clearance - gap, 0).sum()
        if cost == 0:
            return bow
        if cost + abs(bow) / 20 < least:
            best, least = bow, cost + abs(bow) / 20
    return best
