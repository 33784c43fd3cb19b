"""A run as a file: a page, slides, a handout, a picture or an animation."""

import io
import os
import warnings
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import BinaryIO

from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from PIL import Image

from flowviz.api.trace import Trace
from flowviz.core.errors import FlowvizError, unknown
from flowviz.core.events import KINDS
from flowviz.core.files import replacing
from flowviz.picture.print.figures import blank, figure_of, png
from flowviz.picture.print.settings import TEXT_AS_TEXT, own_settings
from flowviz.picture.print.slide import WIDE, page_heading, slide
from flowviz.picture.run_scenes import RunScenes
from flowviz.picture.shapes import Scene
from flowviz.picture.step import Step, prepare_steps
from flowviz.picture.theme import palette
from .display_options import checked_options
from .page import most_page_steps, page_html
from .progress import progress

_ENDINGS = (".html", ".pdf", ".svg", ".png", ".gif")
_MOST = {".pdf": 500, ".gif": 300}
_SLIDE, _FRAME = (WIDE, WIDE * 9 / 16), (WIDE, 600)
_HANDOUT = 165  # units to the inch, which sets a sentence in 8 points
_PAPER = 8.27, 11.0  # inches: as narrow as A4 and as short as Letter, so it prints on both


def export(
    trace: Trace,
    path: str | os.PathLike[str],
    *,
    step: int | None = None,
    steps: Iterable[int] | None = None,
    kinds: Iterable[str] | None = None,
    view: str | None = None,
    theme: str = "light",
    per_page: int = 1,
    hide: Iterable[str] = (),
    layout: str | None = None,
    present: bool = False,
) -> Path:
    """Write a run in the format that the path's ending names.

    .html is the whole player, opening at `step`, and presenting if `present` is set. .pdf has a
    step a slide, or `per_page` steps on a handout's page. .gif is an animation. Those three take
    the chosen `steps` and `kinds` of event. .svg and .png show one `step`, by default the last.
    All leave out the panels in `hide`.
    """
    if not isinstance(trace, Trace):
        raise FlowvizError(
            f"export needs a Trace, not a {type(trace).__name__}. Make one with run."
        )
    ending = Path(path).suffix.lower()
    if ending not in _ENDINGS:
        raise FlowvizError(
            f"Cannot tell what to write to {path}. End its name in {', '.join(_ENDINGS)}."
        )
    if (
        not isinstance(per_page, int)
        or not 1 <= per_page <= 12
        or (per_page > 1 and ending != ".pdf")
    ):
        raise FlowvizError(f"per_page is {per_page!r}; it takes 1 to 12, and only for a PDF.")
    palette(theme)
    chosen = _chosen(trace, ending, step, steps, kinds)
    scenes = RunScenes(trace.recording, layout=layout)
    if not scenes.drawable and ending != ".html":
        warnings.warn(f"The network is too large to draw, so {path} lacks it.", stacklevel=2)
    _, view, hide = shown = checked_options(scenes, step, view, hide)

    def slides(size: tuple[float, float] | None) -> Iterator[Scene]:
        for k in progress(chosen, "Drawing", "step"):
            yield slide(scenes, _step(scenes, k), view, hide, size)

    with replacing(path) as file, own_settings(TEXT_AS_TEXT):
        if ending == ".html":
            file.write(page_html(scenes, chosen, shown, present=present).encode())
        elif ending == ".pdf" and per_page == 1:
            _pdf(file, (figure_of(scene, None, theme) for scene in slides(_SLIDE)))
        elif ending == ".pdf":
            _pdf(file, _handout(scenes, chosen, view, hide, per_page, theme))
        elif ending == ".gif":
            _gif(file, slides(_FRAME), theme)
        else:
            figure = figure_of(next(slides(None)), None, theme)
            file.write(png(figure, dpi=192) if ending == ".png" else _svg(figure))
    return Path(path)


def _chosen(
    trace: Trace,
    ending: str,
    step: int | None,
    steps: Iterable[int] | None,
    kinds: Iterable[str] | None,
) -> Sequence[int]:
    chosen: Sequence[int] = range(len(trace) + 1)
    if step is not None and ending != ".html":
        if steps is not None or kinds is not None:
            raise FlowvizError("Give one step, or steps and kinds, but not both.")
        return [trace.recording.checked_step(step)]
    if isinstance(steps, range) and steps.step > 0 and 0 <= steps.start <= len(trace):
        chosen = chosen[steps.start : max(steps.stop, 0) : steps.step]  # it may run past the end
    elif steps is not None:
        chosen = sorted(
            {
                trace.recording.checked_step(k)
                for k in (steps if isinstance(steps, Iterable) else [steps])
            }
        )
    if kinds is not None:
        wanted = [kinds] if isinstance(kinds, str) else list(kinds)
        for kind in wanted:
            if kind not in KINDS:
                raise unknown("kind of event", kind, KINDS)
        chosen = [k for k in chosen if k and trace.events[k - 1].kind in wanted]
    if not chosen:
        raise FlowvizError(
            "No step of this run is among those chosen, so there is nothing to write."
        )
    if ending in (".svg", ".png"):
        if len(chosen) > 1 and (steps is not None or kinds is not None):
            raise FlowvizError(
                f"A {ending} file shows one step. Give step, or write a .pdf or .gif."
            )
        return chosen[-1:]
    most = _MOST.get(ending) or most_page_steps(trace.network)
    if len(chosen) > most:
        raise FlowvizError(
            f"That is {len(chosen):,} steps, and a {ending} export takes at most {most:,}. "
            f'Choose fewer: steps=range({most}) or kinds=["relabel"]; on the command line, '
            f"--steps 0-{most - 1} or --kinds relabel."
        )
    return chosen


def _svg(figure: Figure) -> bytes:
    data = io.BytesIO()
    figure.savefig(data, format="svg", metadata={"Date": None}, bbox_inches=figure.bbox_inches)
    # Names stay text, which can be searched and edited; a viewer without the font needs another.
    return data.getvalue().replace(b"'DejaVu Sans'", b"'DejaVu Sans', Verdana, sans-serif")


def _pdf(file: BinaryIO, pages: Iterable[Figure]) -> None:
    with PdfPages(file) as pdf:
        for figure in pages:
            pdf.savefig(figure, bbox_inches=figure.bbox_inches)


def _handout(
    scenes: RunScenes, chosen: Sequence[int], view: str, hide: list[str], per_page: int, theme: str
) -> Iterator[Figure]:
    """Each page has the title and the legend once, above its steps."""
    columns = 1 if per_page <= 3 else 2 if per_page <= 8 else 3
    rows = -(-per_page // columns)
    across, down = 0.92 / columns, 0.89 / rows  # a step's share of the page
    inches = 0.97 * across * _PAPER[0], 0.96 * down * _PAPER[1]
    units = max(_HANDOUT, 620 / inches[0], 470 / inches[1])
    size = units * inches[0], units * inches[1]
    for first in progress(range(0, len(chosen), per_page), "Drawing", "page"):
        figure = blank(*_PAPER, theme)
        steps = [_step(scenes, k) for k in chosen[first : first + per_page]]
        heading = page_heading(scenes, steps, view, legend="legend" not in hide)
        figure_of(heading, figure.add_axes((0.045, 0.925, 0.91, 0.047)), theme)
        for cell, step in enumerate(steps):
            row, column = divmod(cell, columns)
            place = 0.045 + column * across, 0.92 - (row + 1) * down, 0.97 * across, 0.96 * down
            scene = slide(scenes, step, view, [*hide, "title", "legend"], size)
            figure_of(scene, figure.add_axes(place), theme)
        yield figure


def _step(scenes: RunScenes, k: int) -> Step:
    return next(prepare_steps(scenes.recording, k, k))


def _gif(file: BinaryIO, drawn: Iterator[Scene], theme: str) -> None:
    pictures = (Image.open(io.BytesIO(png(figure_of(scene, None, theme)))) for scene in drawn)
    frames = [
        p.convert("RGB").quantize(255, Image.Quantize.MEDIANCUT, dither=Image.Dither.NONE)
        for p in pictures
    ]
    pauses = [1400] * (len(frames) - 1) + [4000]
    duration = pauses if len(frames) > 1 else pauses[0]
    frames[0].save(file, "GIF", save_all=True, append_images=frames[1:], duration=duration, loop=0)
