"""Steps of a run as slides, a handout, an animation or a picture."""

import io
from collections.abc import Iterable, Iterator
from typing import BinaryIO

from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from PIL import Image

from flowviz.picture.run_scenes import RunScenes
from flowviz.picture.step import Step, prepare_steps
from .figures import blank, figure_of, png
from .settings import TEXT_AS_TEXT, own_settings
from .slide import WIDE, page_heading, slide

_SIZES = {".pdf": (WIDE, WIDE * 9 / 16), ".gif": (WIDE, 600)}  # A single picture has its own.
_HANDOUT = 165  # units to the inch, which sets a sentence in 8 points
_PAPER = 8.27, 11.0  # inches: as narrow as A4 and as short as Letter, so it prints on both


@own_settings(TEXT_AS_TEXT)
def write_slides(
    file: BinaryIO, ending: str, scenes: RunScenes, steps: Iterable[int],
    view: str, hide: list[str], theme: str,
) -> None:  # fmt: skip
    """Write a slide for each step, in the format that `ending` names. SVG and PNG take one step."""
    slides = (slide(scenes, _step(scenes, k), view, hide, _SIZES.get(ending)) for k in steps)
    figures = (figure_of(scene, None, theme) for scene in slides)
    if ending == ".pdf":
        write_pdf(file, figures)
    elif ending == ".gif":
        _write_gif(file, figures)
    else:
        (figure,) = figures
        file.write(png(figure, dpi=192) if ending == ".png" else _svg(figure))


def _svg(figure: Figure) -> bytes:
    data = io.BytesIO()
    figure.savefig(data, format="svg", metadata={"Date": None}, bbox_inches=figure.bbox_inches)
    # Names stay text, which can be searched and edited; a viewer without the font needs another.
    return data.getvalue().replace(b"'DejaVu Sans'", b"'DejaVu Sans', Verdana, sans-serif")


@own_settings(TEXT_AS_TEXT)
def write_pdf(file: BinaryIO, pages: Iterable[Figure]) -> None:
    with PdfPages(file) as pdf:
        for figure in pages:
            pdf.savefig(figure, bbox_inches=figure.bbox_inches)


def handout(
    scenes: RunScenes, pages: Iterable[Iterable[int]],
    view: str, hide: list[str], per_page: int, theme: str,
) -> Iterator[Figure]:  # fmt: skip
    """Yield a figure for each page's steps, with the title and the legend once above them."""
    columns = 1 if per_page <= 3 else 2 if per_page <= 8 else 3
    rows = -(-per_page // columns)
    across, down = 0.92 / columns, 0.89 / rows  # a step's share of the page
    inches = 0.97 * across * _PAPER[0], 0.96 * down * _PAPER[1]
    units = max(_HANDOUT, 620 / inches[0], 470 / inches[1])
    size = units * inches[0], units * inches[1]
    for page in pages:
        figure = blank(*_PAPER, theme)
        steps = [_step(scenes, k) for k in page]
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


def _write_gif(file: BinaryIO, figures: Iterable[Figure]) -> None:
    pictures = (Image.open(io.BytesIO(png(figure))) for figure in figures)
    frames = [
        p.convert("RGB").quantize(255, Image.Quantize.MEDIANCUT, dither=Image.Dither.NONE)
        for p in pictures
    ]
    pauses = [1400] * (len(frames) - 1) + [4000]
    duration = pauses if len(frames) > 1 else pauses[0]
    frames[0].save(file, "GIF", save_all=True, append_images=frames[1:], duration=duration, loop=0)
