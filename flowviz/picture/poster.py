"""A step composed for paper: title, picture, data structures, sentence, potential and legend."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Sequence

from . import legend as legends
from .captions import number
from .lettering import fitted, width
from .moments import Moment
from .narration import Sentence
from .printable import printable
from .shapes import Box, Group, Layer, Path, Rect, Scene, Shape, Text, placed
from .storyboard import Storyboard, status

WIDTH = 960
_CURVES = "curve", "curve-second"
_MARGIN, _TYPE, _LINE, _LINES, _PLOT = 16, 18, 25, 3, 46


def poster(
    board: Storyboard,
    moment: Moment,
    view: str,
    hide: Collection[str] = (),
    height: float | None = None,
) -> Scene:
    """Every step of a run gets the same size, given a `height`; else it suits the picture."""
    scene, shelf, entries = (
        board.scene(moment, view),
        board.shelf(moment),
        board.legend(moment, view),
    )
    band = _LINES * _LINE + 10
    rows: dict[str, tuple[float, Callable[[float], list[Shape]]]] = {
        "structures": (shelf.box.height, lambda y: fit(shelf, shelf.box._replace(x=4, y=y))),
        "sentence": (
            band,
            lambda y: [Box("wash", Rect(0, y, WIDTH, band)), *_sentence(moment.sentence, y + 5)],
        ),
        "timeline": (
            _PLOT + 12,
            lambda y: _plot(board, moment, Rect(_MARGIN, y + 6, WIDTH - 2 * _MARGIN, _PLOT)),
        ),
        "legend": (
            max(_legend(entries, 0)[0], 2 * legends.HEIGHT + 4 if height else 0),
            lambda y: _legend(entries, y)[1],
        ),
    }
    below = [row for name, row in rows.items() if name not in hide]
    labelled = moment.state.net is board.net and not moment.failure
    inset = (
        board.has_inset and view in ("network", "residual") and labelled and "heights" not in hide
    )
    wide = WIDTH - 2 * _MARGIN - 270 * inset
    if height:
        tall = height - 40 - sum(row_height for row_height, _ in below)
    else:
        natural = min(scene.box.height * min(wide / scene.box.width, 1.15), 520)
        tall = max(natural, 280 if inset else 160)

    shapes = _title(board, moment) + fit(scene, Rect(_MARGIN, 40, wide, tall))
    if inset:
        shapes += fit(board.inset(moment, "tall"), Rect(_MARGIN + wide + 4, 40, 270, tall))
    y = 40 + tall
    for row_height, draw in below:
        shapes += draw(y)
        y += row_height
    return Scene(Rect(0, 0, WIDTH, y), {"": Group(Layer.NODES, tuple(shapes))})


def fit(scene: Scene, into: Rect) -> list[Shape]:
    """A scene's shapes, centred in a rectangle and as large as it allows, within reason."""
    box = scene.box
    scale = min(into.width / box.width, into.height / box.height, 1.3)
    dx = into.x + into.width / 2 - (box.x + box.width / 2) * scale
    dy = into.y + into.height / 2 - (box.y + box.height / 2) * scale
    return [placed(shape, dx, dy, scale) for shape in scene.shapes()]


def _title(board: Storyboard, moment: Moment) -> list[Shape]:
    count = f"step {moment.state.step:,}" + f" of {len(board.trace):,}" * board.whole
    where = ", ".join(filter(None, [status(moment), count]))
    title = fitted("strong", (_MARGIN, 21), printable(board.title), 18, 400)
    note = fitted("note", (WIDTH - _MARGIN, 21), where, 15, WIDTH - 2 * _MARGIN - 410)
    return [title._replace(anchor="start"), note._replace(anchor="end")]


def _sentence(sentence: Sentence, top: float) -> list[Shape]:
    """Wrapped to the band, in smaller type if it must be."""
    words = [("accent-text", sentence.heading + "  ")]
    for i, run in enumerate(sentence.runs):
        words += [("name", run)] if i % 2 else [("text", w) for w in re.findall(r"\S+\s*|\s+", run)]
    size = float(_TYPE)
    while len(lines := _wrapped(words, size)) * size * _LINE / _TYPE > _LINES * _LINE:
        size -= 1
    pitch = size * _LINE / _TYPE
    y = top + (_LINES * _LINE - (len(lines) - 1) * pitch) / 2
    shapes: list[Shape] = []
    for line in lines:
        x = float(_MARGIN)
        for role, text in line:
            indent = width(text[: len(text) - len(text.lstrip())], size, role)
            if text.strip():
                shapes.append(Text(role, (round(x + indent, 1), y), text.strip(), size, "start"))
            x += width(text, size, role)
        y += pitch
    return shapes


def _wrapped(words: Iterable[tuple[str, str]], size: float) -> list[list[tuple[str, str]]]:
    lines: list[list[tuple[str, str]]] = [[]]
    x = 0.0
    for role, word in words:
        line = lines[-1]
        may_break = line and line[-1][1].endswith(" ")
        if may_break and x + width(word, size, role) > WIDTH - 2 * _MARGIN - 50:
            lines.append(line := [])
            x = 0
        if line and line[-1][0] == role and len(line[-1][1]) < 12:  # a long run would drift
            line[-1] = role, line[-1][1] + word
        else:
            line.append((role, word))
        x += width(word, size, role)
    return lines


def _plot(board: Storyboard, moment: Moment, into: Rect) -> list[Shape]:
    """The potentials over the run, up to this step in colour."""
    steps, wide = board.survey.steps, into.width - 330

    def x_of(step: int) -> float:
        return round(into.x + wide * step / max(steps[-1], 1), 1)

    now = x_of(moment.state.step)
    shapes: list[Shape] = []
    for row, (potential, role) in enumerate(zip(moment.potentials, _CURVES, strict=False)):
        shares = board.survey.shares(potential.name)
        ys = [round(into.bottom - 3 - (into.height - 6) * share, 1) for share in shares]
        points = [(x_of(k), y) for i, k in enumerate(steps) for y in (ys[max(i - 1, 0)], ys[i])]
        x, y = into.x + wide + 14, into.y + 12 + 22 * row
        text = f"{potential.name}: {number(potential.value)}"
        shapes += [
            Path("rule-dashed" if row else "flow-faded", tuple(points), width=1.3),
            Path(role, tuple(p for p in points if p[0] <= now)),
            Path(role, ((x, y), (x + 20, y))),
            fitted("text", (x + 26, y), text, 15, 290)._replace(anchor="start"),
        ]
    return [*shapes, Path("stroke-accent", ((now, into.y), (now, into.bottom)))]


def _legend(entries: Sequence[legends.Entry], top: float) -> tuple[float, list[Shape]]:
    """Its height, and its shapes."""
    shapes: list[Shape] = []
    x, y, scale = float(_MARGIN), top, 0.8
    for entry in entries:
        mark = entry.width * scale + 4
        if x + mark + width(entry.text, 13) > WIDTH - _MARGIN:
            x, y = _MARGIN, y + legends.HEIGHT
        shapes += [placed(shape, x, y + 2, scale) for shape in entry.shapes]
        shapes.append(Text("note", (x + mark, y + 12.5), entry.text, 13, "start"))
        x += mark + width(entry.text, 13) + 14
    return y - top + legends.HEIGHT + 4, shapes
