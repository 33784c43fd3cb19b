"""Matplotlib figures of networks and steps, and the still images that notebooks keep."""

import base64
import io
from collections.abc import Collection
from dataclasses import replace
from html import escape
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from PIL import Image

from flowviz.core.errors import FlowvizError
from flowviz.core.explanation import Sentence
from flowviz.core.formatting import count
from flowviz.core.network import BaseNetwork, Node
from flowviz.core.recording import Recording
from flowviz.picture.network_scene import bare_scene
from flowviz.picture.run_scenes import RunScenes
from flowviz.picture.shapes import Scene
from flowviz.picture.step import prepare_steps
from flowviz.picture.theme import palette
from .matplotlib_painter import paint
from .settings import own_settings
from .slide import slide

UNITS_PER_INCH = 96
_LARGEST = 1400  # A larger picture is scaled down to this width or height.


class Picture(Figure):
    """A Figure that looks the same whenever it is drawn, whatever the user's settings are then.

    It shows itself in a notebook even though pyplot has never been imported.
    """

    draw = own_settings()(Figure.draw)
    get_tightbbox = own_settings()(Figure.get_tightbbox)
    savefig = own_settings()(Figure.savefig)

    def _repr_png_(self) -> bytes:
        return png(self)


@own_settings()
def blank(width: float, height: float, theme: str) -> Picture:
    """Return an empty figure of this many inches. Fill it under `own_settings`."""
    figure = Picture((width, height), dpi=UNITS_PER_INCH, facecolor=palette(theme)["paper"])
    figure.set_layout_engine("none")
    return figure


def png(figure: Figure, dpi: float = UNITS_PER_INCH, **options: Any) -> bytes:
    data, box = io.BytesIO(), figure.bbox_inches
    figure.savefig(data, format="png", dpi=dpi, bbox_inches=box, facecolor="auto", **options)
    return data.getvalue()


@own_settings()
def figure_of(scene: Scene, ax: Axes | None, theme: str) -> Figure:
    """Paint a scene into `ax`, or into a new figure, and return the figure."""
    if ax is None:
        box = scene.box
        inch = UNITS_PER_INCH * max(1, box.width / _LARGEST, box.height / _LARGEST)
        ax = blank(box.width / inch, box.height / inch, theme).add_axes((0, 0, 1, 1))
    elif not isinstance(ax, Axes):
        raise FlowvizError(f"ax must be one Matplotlib Axes, not a {type(ax).__name__}.")
    paint(ax, scene.box, scene.shapes(), theme)
    root = ax.figure.figure
    assert isinstance(root, Figure)
    return root


def network_figure(net: BaseNetwork, ax: Axes | None, theme: str) -> Figure:
    return figure_of(bare_scene(net), ax, theme)


def step_figure(
    recording: Recording, step: int, ax: Axes | None, view: str | None, theme: str
) -> Figure:
    """Paint a step: the whole slide in a new figure, or the picture alone in a given `ax`."""
    scenes = RunScenes(recording)
    prepared, view = next(prepare_steps(recording, step, step)), scenes.checked_view(view)
    scene = scenes.scene(prepared, view) if ax else slide(scenes, prepared, view)
    return figure_of(scene, ax, theme)


def still(
    scenes: RunScenes, step: int, view: str, hide: Collection[str] = (),
    question: tuple[Sentence, Node] | None = None,
) -> str:  # fmt: skip
    """Return a step as a base64 PNG. A question replaces its sentence and its marks."""
    shown = next(prepare_steps(scenes.recording, step, step))
    if question:
        sentence, node = question
        shown = replace(shown.unmarked, sentence=sentence, nodes=() if node is None else (node,))
    return small_png(figure_of(slide(scenes, shown, view, hide), None, "light"))


def small_png(figure: Figure) -> str:
    """Return a base64 PNG with a palette, which takes a quarter of the room in a notebook."""
    uncompressed = png(figure, pil_kwargs={"compress_level": 0})
    image, small = Image.open(io.BytesIO(uncompressed)).convert("RGB"), io.BytesIO()
    image.quantize(128, Image.Quantize.MAXCOVERAGE).save(small, "png")
    return base64.b64encode(small.getvalue()).decode()


def network_bundle(net: BaseNetwork) -> dict[str, Any]:
    """Return a network's MIME bundle: its picture, above its title, terminals and notes."""
    image = small_png(network_figure(net, None, "light"))
    size = f"{count(len(net.nodes), 'node')} and {count(len(net.arcs), 'arc')}"
    ends = f"from {net.name(net.source)} to {net.name(net.sink)}"
    added = "What was added has a double outline." if net.added_nodes else ""
    lines = [line for line in (net.title, f"{size}, {ends}.", *net.notes, added) if line]
    # Notebooks typeset $…$ in HTML outputs unless told not to.
    html = (
        f'<figure class="tex2jax_ignore mathjax_ignore" style="margin:0">'
        f'<img alt="The network" style="max-width:100%" src="data:image/png;base64,{image}">'
        f"<figcaption>{'<br>'.join(map(escape, lines))}</figcaption></figure>"
    )
    return {"text/plain": "\n".join([repr(net), *net.notes]), "image/png": image, "text/html": html}


def last_still(recording: Recording) -> str:
    scenes = RunScenes(recording)
    return still(scenes, len(recording.events), scenes.views[0])
