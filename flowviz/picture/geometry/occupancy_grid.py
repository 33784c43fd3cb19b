"""A coarse map of the picture, for finding each label a place that is free."""

from collections.abc import Iterable, Sequence
from math import floor, inf, sqrt

from flowviz.picture.shapes import Rect
from .routes import Curve

_TAKEN = 10_000  # the cost of lying on another label


class OccupancyGrid:
    """A grid of cells in which a label must keep off what is taken, and should keep off lines.

    It has a layer for each set of arcs that is drawn over the same nodes. A layer of None means
    all of them. The cells are numbered row by row.
    """

    def __init__(self, area: Rect, layers: int) -> None:
        self._area = area
        self._cell = max(3, sqrt(area.width * area.height) / 900)
        self._rows = int(area.height / self._cell) + 2
        self._columns = int(area.width / self._cell) + 2
        self._taken = [[0] * self._rows for _ in range(layers)]  # A row has a bit for each cell.
        self._lines = [[0] * (self._rows * self._columns) for _ in range(layers)]
        self.crowded = False  # whether a label has had to lie on another

    def _span(self, rect: Rect) -> tuple[int, int, int, int]:
        """Return the first column and row under a rectangle, and those just past it."""
        x, y, cell = rect.x - self._area.x, rect.y - self._area.y, self._cell
        left, right = int(x / cell), int((x + rect.width) / cell) + 1
        top, bottom = int(y / cell), int((y + rect.height) / cell) + 1
        if left < 0 or top < 0 or right > self._columns or bottom > self._rows:
            left, right = (min(max(k, 0), self._columns) for k in (left, right))
            top, bottom = (min(max(k, 0), self._rows) for k in (top, bottom))
        return left, top, right, bottom

    def take(self, rect: Rect, layer: int | None = None) -> None:
        left, top, right, bottom = self._span(rect)
        mask = (1 << right) - (1 << left)
        for rows in self._taken if layer is None else [self._taken[layer]]:
            rows[top:bottom] = [row | mask for row in rows[top:bottom]]

    def _taken_under(self, rect: Rect, layer: int | None) -> int:
        left, top, right, bottom = self._span(rect)
        mask, count = (1 << right) - (1 << left), 0
        for rows in self._taken if layer is None else [self._taken[layer]]:
            count += sum([(row & mask).bit_count() for row in rows[top:bottom] if row & mask])
        return count

    def lines_under(self, rect: Rect, layer: int | None) -> int:
        left, top, right, bottom = self._span(rect)
        starts, count = range(top * self._columns, bottom * self._columns, self._columns), 0
        for lines in self._lines if layer is None else [self._lines[layer]]:
            count += sum([sum(lines[start + left : start + right]) for start in starts])
        return count

    def cells(self, curve: Curve) -> tuple[int, ...]:
        """Return the cells under a line that is about three cells wide."""
        corner, columns = complex(self._area.x, self._area.y), self._columns
        scaled = Curve(tuple((z - corner) / self._cell for z in curve.controls))
        middle = {floor(z.imag) * columns + floor(z.real) for z in scaled.samples(1)}
        last, steps = (self._rows - 1) * columns, (0, 1, -1, columns, -columns)
        return tuple({cell + step for cell in middle if columns <= cell < last for step in steps})

    def draw(self, cells: tuple[int, ...], layer: int, weight: int) -> None:
        lines = self._lines[layer]
        for cell in cells:
            lines[cell] += weight

    def place(
        self, options: Iterable[tuple[Rect, float]], layer: int | None = None, margin: float = 0
    ) -> Rect:
        """Take and return the best of some rectangles, which come with their costs, cheapest first.

        Lines within the margin count a little, as a label beside a crossing could be either arc's.
        """
        best, least = Rect(0, 0, 0, 0), inf
        for rect, cost in options:
            if cost >= least:
                break
            if taken := self._taken_under(rect, layer):
                cost += _TAKEN + taken
            else:
                cost += (under := self.lines_under(rect, layer))
                if margin:  # The wider count is at least `under`, which often settles the matter.
                    close = cost + under / 3 < least
                    cost += (self.lines_under(rect.grown(margin), layer) if close else under) / 3
            if cost < least:
                best, least = rect, cost
        self.crowded |= least >= _TAKEN
        self.take(best, layer)
        return best


def enclosing(rects: Sequence[Rect]) -> Rect:
    x, y = min(r.x for r in rects), min(r.y for r in rects)
    return Rect(x, y, max(r.right for r in rects) - x, max(r.bottom for r in rects) - y)
