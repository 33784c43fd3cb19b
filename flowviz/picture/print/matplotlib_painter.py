"""The Matplotlib painter. It knows shapes and roles, as `painter.js` does."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import groupby
from typing import Any

from matplotlib import font_manager
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.path import Path as Outline
from matplotlib.text import Text as Label

from flowviz.picture.geometry.text_width import has_glyph
from flowviz.picture.shapes import Box, PathShape, Rect, Shape, Text
from flowviz.picture.theme import ROLES, palette

BASELINE = 0.36  # the distance from the middle of the digits down to their baseline, in ems
_FALLBACKS = (
    *("Noto Sans CJK SC", "Noto Sans CJK JP", "PingFang SC", "Hiragino Sans", "Microsoft YaHei"),
    *("Malgun Gothic", "WenQuanYi Zen Hei", "Arial Unicode MS", "Nirmala UI", "Segoe UI Symbol"),
)
_ROUND = 0.4477  # how far from a corner a quarter circle's Bézier controls lie


class _Scaler(Artist):
    """An invisible artist that scales fonts and line widths to whatever size the axes get."""

    zorder = -1

    def __init__(self, ax: Axes) -> None:
        super().__init__()
        self._ax = ax
        self.labels: list[tuple[Label, float]] = []
        self.lines: list[tuple[PathCollection, list[float]]] = []
        self.set_in_layout(False)

    def draw(self, renderer: Any) -> None:
        (left, _), (right, _) = self._ax.transData.transform([(0, 0), (1, 0)])
        points = abs(right - left) / renderer.points_to_pixels(1)
        for label, size in self.labels:
            label.set_fontsize(max(size * points, 1))
        for collection, widths in self.lines:
            collection.set_linewidth([width * points for width in widths])


def paint(ax: Axes, box: Rect, shapes: Iterable[Shape], theme: str) -> None:
    colours = palette(theme)
    ax.set(xlim=(box.x, box.right), ylim=(box.bottom, box.y), aspect="equal")
    ax.set_axis_off()
    scaler = _Scaler(ax)
    ax.add_artist(scaler)
    # One artist paints each stretch of outlines, since an overview has thousands of them.
    for are_texts, stretch in groupby((Box("blank", box), *shapes), lambda s: isinstance(s, Text)):
        same: list[Any] = list(stretch)
        if are_texts:
            labels = [(_label(shape, colours), shape.size) for shape in same]
            scaler.labels += labels
        else:
            scaler.lines.append(_collection(same, colours, ax))
        for artist, _ in labels if are_texts else scaler.lines[-1:]:
            artist.set_in_layout(False)
            ax.add_artist(artist)


def _label(shape: Text, colours: Mapping[str, str]) -> Label:
    style = ROLES[shape.role]
    x, y = shape.at
    return Label(
        x,
        y + BASELINE * shape.size,
        shape.text,
        color=colours[style.fill or "ink"],
        horizontalalignment={"start": "left", "middle": "center", "end": "right"}[shape.anchor],  # type: ignore[arg-type]
        verticalalignment="baseline",
        fontproperties=_font(style.bold, style.italic, all(map(has_glyph, shape.text))),
        parse_math=False,
        usetex=False,
        zorder=2,
        clip_on=False,
    )


@cache
def _font(bold: bool, italic: bool, covered: bool) -> font_manager.FontProperties:
    """Return DejaVu Sans, with the installed fallbacks unless the text is `covered` by it."""
    installed = set() if covered else set(font_manager.get_font_names())
    return font_manager.FontProperties(
        family=["DejaVu Sans", *(name for name in _FALLBACKS if name in installed)],
        weight="bold" if bold else "normal",
        style="oblique" if italic else "normal",
    )


def _collection(
    shapes: Sequence[PathShape | Box], colours: Mapping[str, str], ax: Axes
) -> tuple[PathCollection, list[float]]:
    styles = [ROLES[shape.role] for shape in shapes]
    widths = [getattr(shape, "width", 0) or ROLES[shape.role].width for shape in shapes]
    collection = PathCollection(
        list(map(_outline, shapes)),
        facecolors=[colours[style.fill] if style.fill else "none" for style in styles],
        edgecolors=[colours[style.stroke] if style.stroke else "none" for style in styles],
        # Matplotlib measures dashes in line widths.
        linestyles=[
            (0, [d / width for d in style.dash]) if style.dash else "solid"
            for style, width in zip(styles, widths, strict=True)
        ],
        capstyle="butt",
        joinstyle="round",
        transform=ax.transData,
        zorder=2,
        clip_on=False,
        snap=False,
    )
    return collection, widths


def _outline(shape: PathShape | Box) -> Outline:
    if isinstance(shape, PathShape):
        if shape.form == "curve":
            codes = [Outline.MOVETO, *[Outline.CURVE4] * (len(shape.points) - 1)]
            return Outline(shape.points, codes)
        if shape.form == "closed":
            return Outline([*shape.points, *shape.points[:1]], closed=True)
        return Outline(shape.points)
    x, y, right, bottom = shape.rect.x, shape.rect.y, shape.rect.right, shape.rect.bottom
    r = min(shape.radius, shape.rect.width / 2, shape.rect.height / 2)
    c = r * _ROUND
    points = [
        *((x + r, y), (right - r, y), (right - c, y), (right, y + c), (right, y + r)),
        *((right, bottom - r), (right, bottom - c), (right - c, bottom), (right - r, bottom)),
        *((x + r, bottom), (x + c, bottom), (x, bottom - c), (x, bottom - r)),
        *((x, y + r), (x, y + c), (x + c, y), (x + r, y), (x + r, y)),
    ]
    corner = [Outline.LINETO, *[Outline.CURVE4] * 3]
    return Outline(points, [Outline.MOVETO, *corner * 4, Outline.CLOSEPOLY])
