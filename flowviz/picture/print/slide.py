"""A step composed for paper: title, picture, data structures, sentence, potentials and legend."""

import re
from collections.abc import Callable, Collection, Iterable

from flowviz.core.formatting import fmt_short, printable
from flowviz.picture.geometry.text_width import fitted, width
from flowviz.picture.run_scenes import RunScenes
from flowviz.picture.shapes import Box, Group, PathShape, Rect, Scene, Shape, Text, ZOrder, placed
from flowviz.picture.step import Step
from flowviz.picture.views import legend as legends
from flowviz.picture.views.structures import structures

WIDE = 960
_MARGIN, _TITLE, _INSET = 16, 38, 270  # the margin, the title's height, and the inset's width
_TYPE, _LEADING = 18, 1.35  # the sentence's font size, and its line height in ems
_CURVES = "curve", "curve-second", "curve-third"

TextRun = tuple[str, str]  # a role and a text


def slide(
    scenes: RunScenes, step: Step, view: str, hide: Collection[str] = (),
    size: tuple[float, float] | None = None,
) -> Scene:  # fmt: skip
    """Return a step's slide, in the given `size` or else as high as suits the picture."""
    wide = size[0] if size else WIDE
    narrow, strip = wide < WIDE, structures(step)
    line = strip.box.height
    # Each band below the picture has a height, and a function that draws it into a rectangle.
    rows: dict[str, tuple[float, Callable[[Rect], list[Shape]]]] = {
        "structures": (line, lambda into: _fit(strip, into._replace(x=4, width=wide - 8))),
        "sentence": (86 if narrow else 62, lambda into: _sentence(step, into)),
        "timeline": (52, lambda into: _plot(scenes, step, into)),
        "legend": (52 if narrow else 30, lambda into: _legend(scenes.legend(step, view), into)),
    }
    below = [row for name, row in rows.items() if name not in hide]
    if scenes.net.guesses and "legend" not in hide:
        below.append((22, lambda into: [_guesses(scenes, into)]))
    room, box = wide - 2 * _MARGIN, scenes.view(step, view).box
    most = size[1] - _TITLE - sum(height for height, _ in below) if size else 520
    # The heights stand beside the network only where that leaves its numbers large.
    inset = scenes.has_inset and view in ("phase", "network", "residual") and "heights" not in hide
    inset &= not narrow and (room - _INSET) / box.width >= min(0.9, most / box.height)
    room -= _INSET if inset else 0
    natural = min(box.height * min(room / box.width, 1.15), most)
    tall = most if size else max(natural, 280 if inset else 160)
    view = scenes.fitted_view(step, view, room, tall)

    shapes = _title(scenes, step, wide, named="title" not in hide)
    shapes += _fit(scenes.scene(step, view), Rect(_MARGIN, _TITLE, room, tall))
    if inset:
        shapes += _fit(scenes.scene(step, "tall"), Rect(_MARGIN + room + 4, _TITLE, _INSET, tall))
    y = _TITLE + tall
    for height, draw in below:
        shapes += draw(Rect(_MARGIN, y, wide - 2 * _MARGIN, height))
        y += height
    return _scene(Rect(0, 0, wide, y), shapes)


def page_heading(scenes: RunScenes, steps: Iterable[Step], view: str, legend: bool) -> Scene:
    """Return the title of a handout's page, and one legend for all its steps."""
    title = fitted("strong", (_MARGIN, 18), printable(scenes.title), 22, 1200)
    entries = {entry.text: entry for step in steps for entry in scenes.legend(step, view)}
    row = _legend(entries.values(), Rect(_MARGIN, 36, 1260, 50)) if legend else []
    if scenes.net.guesses and legend:
        row.append(_guesses(scenes, Rect(_MARGIN, 66, 1260, 22)))
    return _scene(Rect(0, 0, 1292, 88), [title._replace(anchor="start"), *row])


def _guesses(scenes: RunScenes, into: Rect) -> Shape:
    """Return a line that says what the reader of the network's file had to guess."""
    text = printable(" ".join(scenes.net.guesses))
    return fitted("text", (into.x, into.centre[1]), text, 14, into.width)._replace(anchor="start")


def _scene(box: Rect, shapes: Iterable[Shape]) -> Scene:
    return Scene(box, {"": Group(ZOrder.NODES, tuple(shapes))})


def _fit(scene: Scene, into: Rect) -> list[Shape]:
    """Return a scene's shapes, centred in a rectangle and scaled to fill it, by at most 1.5."""
    box = scene.box
    scale = min(into.width / box.width, into.height / box.height, 1.5)
    dx = into.x + into.width / 2 - (box.x + box.width / 2) * scale
    dy = into.y + into.height / 2 - (box.y + box.height / 2) * scale
    return [placed(shape, dx, dy, scale) for shape in scene.shapes()]


def _title(scenes: RunScenes, step: Step, wide: float, *, named: bool) -> list[Shape]:
    count = f"step {step.state.step:,}"
    if scenes.recording.is_over:
        count += f" of {len(scenes.recording.events):,}"
    name, count = (scenes.title, count) if named else (count.capitalize(), "")
    title = fitted("strong", (_MARGIN, 21), printable(name), 18, 0.42 * wide)
    room = wide - 2 * _MARGIN - width(title.text, title.size, "strong") - 16
    where = ", ".join(filter(None, [step.status, count]))
    note = fitted("note", (wide - _MARGIN, 21), where, 15, room)
    return [title._replace(anchor="start"), note._replace(anchor="end")]


def _sentence(step: Step, into: Rect) -> list[Shape]:
    """Return the step's sentence, wrapped to its band, in smaller type if it would not fit."""
    words = [("accent-text", step.sentence.heading + "  ")]
    for i, run in enumerate(step.sentence.runs):
        words += [("name", run)] if i % 2 else [("text", w) for w in re.findall(r"\S+\s*|\s+", run)]
    size = float(_TYPE)
    while len(lines := _wrapped(words, size, into.width)) * size * _LEADING > into.height - 4:
        size *= 0.95
    shapes: list[Shape] = [Box("wash", into._replace(x=0, width=into.width + 2 * _MARGIN))]
    for row, line in enumerate(lines):
        x, y = into.x, into.centre[1] + (row - (len(lines) - 1) / 2) * size * _LEADING
        for role, text in line:
            indent = width(text[: len(text) - len(text.lstrip())], size, role)
            if text.strip():
                shapes.append(Text(role, (x + indent, y), text.strip(), size, "start"))
            x += width(text, size, role)
    return shapes


def _wrapped(words: Iterable[TextRun], size: float, room: float) -> list[list[TextRun]]:
    """Wrap words into lines of short runs. Matplotlib's hinting changes the width of long ones."""
    bundles: list[list[TextRun]] = [[]]  # A line breaks only after a space.
    for word in words:
        bundles[-1].append(word)
        if word[1].endswith(" "):
            bundles.append([])
    lines: list[list[TextRun]] = [[]]
    x = 0.0
    for bundle in bundles:
        wide = sum(width(text, size, role) for role, text in bundle)
        if x and x + wide > room:
            lines.append([])
            x = 0
        line = lines[-1]
        for role, text in bundle:
            if line and line[-1][0] == role and len(line[-1][1]) < 12:
                line[-1] = role, line[-1][1] + text
            else:
                line.append((role, text))
        x += wide
    return lines


def _plot(scenes: RunScenes, step: Step, into: Rect) -> list[Shape]:
    """Return a plot of the potentials over the run, in colour up to this step."""
    steps, wide = scenes.summary.steps, into.width - 300

    def x_of(step: int) -> float:
        return round(into.x + wide * step / max(steps[-1], 1), 1)

    now = x_of(step.state.step)
    shapes: list[Shape] = []
    for name, first, last in scenes.summary.shaded:
        band = Rect(x_of(first), into.y + 4, max(x_of(last) - x_of(first), 1), into.height - 6)
        shapes.append(Box("lit-row", band))
        if width(name, 13) + 8 < band.width:
            shapes.append(Text("note", (band.right - 4, band.y + 9), name, 13, "end"))
    pitch = 42 / len(step.potentials)
    for row, (potential, role) in [*enumerate(zip(step.potentials, _CURVES, strict=False))][::-1]:
        shares = scenes.summary.shares(potential.name)
        ys = [round(into.bottom - 5 - (into.height - 13) * share, 1) for share in shares]
        points = [(x_of(k), y) for i, k in enumerate(steps) for y in (ys[max(i - 1, 0)], ys[i])]
        x, y = into.x + wide + 14, into.y + 6 + pitch * (row + 0.5)
        text = f"{potential.name}: {fmt_short(potential.value)}"
        shapes += [
            PathShape("future-dashed" if row == 1 else "flow-faded", tuple(points), width=1.3),
            PathShape(role, tuple(p for p in points if p[0] <= now)),
            PathShape(role, ((x, y), (x + 20, y))),
            fitted("text", (x + 26, y), text, min(pitch - 1, 15), 260)._replace(anchor="start"),
        ]
    return [*shapes, PathShape("stroke-accent", ((now, into.y + 5), (now, into.bottom - 2)))]


def _legend(entries: Collection[legends.LegendEntry], into: Rect) -> list[Shape]:
    """Return the legend, wrapped into lines, at the largest scale that fits."""
    scale = 0.82
    while True:
        shapes: list[Shape] = []
        x, y, line = into.x, into.y + 2, (legends.HEIGHT + 3) * scale
        for entry in entries:
            mark = (entry.width + 5) * scale
            wide = mark + width(entry.text, 16 * scale)
            if x + wide > into.right:
                x, y = into.x, y + line
            shapes += [placed(shape, x, y, scale) for shape in entry.shapes]
            middle = y + legends.HEIGHT * scale / 2
            shapes.append(Text("note", (x + mark, middle), entry.text, 16 * scale, "start"))
            x += wide + 16 * scale
        if y + line <= into.bottom:
            return shapes
        scale *= 0.95
