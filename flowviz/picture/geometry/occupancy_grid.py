"""A coarse map of the picture, for finding each label a place that is free."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from flowviz.picture.shapes import Rect
from .routes import Curve

Cells = NDArray[np.intp]
_TAKEN = 10_000


class OccupancyGrid:
    """A label must keep off the rectangles taken, and should keep off the lines.

    A grid has layers, one for each set of arcs that is drawn over the same nodes.
    """

    def __init__(self, area: Rect, layers: int) -> None:
        self._area = area
        self._cell = max(3, math.sqrt(area.width * area.height) / 900)
        shape = layers, int(area.height / self._cell) + 2, int(area.width / self._cell) + 2
        self._taken = np.zeros(shape, dtype=bool)
        self._lines = np.zeros(shape, dtype=np.int16)
        self.crowded = False  # has a label had to lie on another?

    def _span(self, rect: Rect) -> tuple[slice, slice]:
        x, y, cell = rect.x - self._area.x, rect.y - self._area.y, self._cell
        return (
            slice(max(int(y / cell), 0), max(int((y + rect.height) / cell) + 1, 0)),
            slice(max(int(x / cell), 0), max(int((x + rect.width) / cell) + 1, 0)),
        )

    def take(self, rect: Rect, layer: int | slice = slice(None)) -> None:
        self._taken[layer, *self._span(rect)] = True

    def lines_under(self, rect: Rect, layer: int | slice, margin: float = 0) -> float:
        under = int(self._lines[layer, *self._span(rect)].sum())
        return under + (self.lines_under(rect.grown(margin), layer) / 3 if margin else 0)

    def cells(self, curve: Curve) -> Cells:
        """The cells under a line about three cells wide. A cell may be listed more than once."""
        _, rows, columns = self._lines.shape
        z = (curve.samples(self._cell) - complex(*self._area[:2])) / self._cell
        middle = z.imag.astype(int).clip(1, rows - 2) * columns
        middle += z.real.astype(int).clip(1, columns - 2)
        return np.ravel(middle[:, None] + (0, 1, -1, columns, -columns))

    def draw(self, cells: Cells, layer: int, weight: int) -> None:
        self._lines[layer].reshape(-1)[cells] += weight  # NumPy adds it once to each cell

    def place(
        self,
        options: Iterable[tuple[Rect, float]],
        layer: int | slice = slice(None),
        margin: float = 0,
    ) -> Rect:
        """Take the best of some rectangles, which come with their costs, cheapest first.

        Lines within the margin count too, if less: a label beside a crossing could be either arc's.
        """
        best, least = Rect(0, 0, 0, 0), math.inf
        for rect, cost in options:
            if cost >= least:
                break
            if taken := np.count_nonzero(self._taken[layer, *self._span(rect)]):
                cost += _TAKEN + taken
            else:
                cost += self.lines_under(rect, layer, margin)
            if cost < least:
                best, least = rect, cost
        self.crowded |= least >= _TAKEN
        self.take(best, layer)
        return best


def enclosing(rects: Sequence[Rect]) -> Rect:
    x, y = min(r.x for r in rects), min(r.y for r in rects)
    return Rect(x, y, max(r.right for r in rects) - x, max(r.bottom for r in rects) - y)
