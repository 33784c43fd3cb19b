"""Takes an arc past the nodes in its way: by one bow if that will do, and else by bends."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from flowviz.picture.shapes import Rect
from .routes import Bends, outline

Numbers = NDArray[np.float64]

_CLEAR, _ENOUGH = 24, 19  # from an arc's middle line to a node: the aim, and the least accepted
_BOWS = np.array([0, 22, -22, 44, -44, 66, -66, 92, -92, 125, -125, 165, -165])
_SWERVES = np.array(sorted(range(-160, 161, 4), key=abs))
_WINDOW = np.linspace(-48, 48, 13)  # the stretch of an arc, beside a disc, that could touch it
_BOW = outline(1, 1).samples(0.03)


class Obstacles:
    """The nodes of a picture. Each counts as a row of discs, as wide as the node."""

    def __init__(self, nodes: Sequence[Rect]) -> None:
        discs = []
        for node in nodes:
            straight, centre = node.width - node.height, complex(*node.centre)
            count = int(straight / 16 + 0.9)
            for k in range(count + 1):
                discs.append(
                    (centre, centre + straight * (k - count / 2) / (count or 1), node.height)
                )
        self._nodes, self._centres, heights = np.array(discs, dtype=complex).reshape(-1, 3).T
        self._radii = heights.real / 2

    def between(self, tail: Rect, head: Rect) -> "Passage":
        a, b = complex(*tail.centre), complex(*head.centre)
        length = abs(b - a) or 1
        others = (self._nodes != a) & (self._nodes != b)
        seen = ((self._centres[others] - a) * (b - a).conjugate() / length).conjugate()
        return Passage(length, seen, self._radii[others])


class Passage:
    """The discs as seen from an arc's tail: the real part is ahead, the imaginary part left."""

    def __init__(self, length: float, discs: NDArray[np.complex128], radii: Numbers) -> None:
        self._length = length
        self._outward = -1 if discs.imag.sum() > 0 else 1
        near = (discs.real > 0) & (discs.real < length)
        self._discs, self._radii = discs[near], radii[near]

    def bow(
        self, lanes: Sequence[float], clearance: float = _CLEAR, farthest: float = 165
    ) -> float:
        """The least bow to add to each lane's so that all pass the discs, or else the best.

        The side away from the crowd is tried first.
        """
        if not len(self._within(max(map(abs, lanes)) + clearance)[0]):
            return 0
        bows = self._outward * _BOWS[abs(_BOWS) <= farthest]
        discs, radii = self._within(max(map(abs, lanes)) + clearance + farthest)
        curves = (bows[:, None] + lanes)[..., None, None]
        gaps = self._gaps(discs, radii, self._length * _BOW.real, _BOW.imag, curves).min(axis=1)
        lack = np.maximum(clearance - gaps, 0).sum(axis=1)
        return float(bows[np.where(lack > 0, lack + abs(bows) / 20, 0).argmin()])

    def bends(self, bow: float) -> Bends:
        """What an arc with this bow must do besides. It swerves at each disc that is too near."""
        bends: list[tuple[float, float]] = []
        if not len(self._within(abs(bow) + _ENOUGH)[0]):
            return bends
        discs, radii = self._within(abs(bow) + _SWERVES.max() + _CLEAR)
        best, widest = bends, -np.inf
        for _ in range(12):
            curve = outline(self._length, bow, bends).samples(12)
            gaps = self._gaps(discs, radii, curve.real, curve.imag)
            if gaps.min() > widest:
                best, widest = bends, gaps.min()
            if widest >= _ENOUGH:
                break
            added: list[tuple[float, float]] = []
            for i in np.argsort(gaps)[: np.count_nonzero(gaps < _ENOUGH)]:
                nearest = curve[abs(curve - discs[i]).argmin()]
                t = float(np.clip(nearest.real / self._length, 0.02, 0.98))
                if self._apart(added, t) == added:
                    tries = nearest + 1j * _SWERVES
                    room = (abs(tries[:, None] - discs) - radii).min(axis=1)
                    left = tries[np.minimum(room, _CLEAR).argmax()].imag
                    added.append((t, float(left - 4 * bow * t * (1 - t))))
                    bends = self._apart(bends, t)
            bends = sorted(bends + added)
        return best

    def _apart(self, bends: Bends, t: float) -> list[tuple[float, float]]:
        """The bends that leave room for another at t."""
        return [bend for bend in bends if abs(bend[0] - t) * self._length > 20]

    def _within(self, reach: float) -> tuple[NDArray[np.complex128], Numbers]:
        near = abs(self._discs.imag) < reach + self._radii
        return self._discs[near], self._radii[near]

    def _gaps(
        self, discs: NDArray[np.complex128], radii: Numbers, x: Numbers, y: Numbers,
        times: Numbers | float = 1,
    ) -> Numbers:  # fmt: skip
        """From each disc to the curve through the points (x, y × times)."""
        beside = np.clip(discs.real[:, None] + _WINDOW, 0, self._length)
        curve = beside + 1j * times * np.interp(beside, x, y)
        return np.asarray(abs(curve - discs[:, None]).min(axis=-1) - radii)
