"""The player as one HTML page, which needs no kernel and no network."""

import base64
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any

from flowviz.api.network import Network
from flowviz.api.run import Algorithm, trace_for_display
from flowviz.api.trace import Trace
from flowviz.core import limits
from flowviz.core.errors import FlowvizError
from flowviz.picture.print import painting
from flowviz.picture.run_scenes import RunScenes
from .display_options import DisplayOptions, checked_options
from .frames import FrameEncoder, as_json, packed
from .progress import progress
from .web import assets

_CHUNK = 250
_PAGE = """<!doctype html>
<html lang="en" class="fv-page">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="icon" href="data:,">
<style>{style}</style>
</head>
<body>
<main data-frames="{frames}"><noscript>This player needs JavaScript.</noscript></main>
<script type="module">{script}</script>
</body>
</html>
"""


def most_page_steps(net: Network) -> int:
    """Return the most steps that a page holds. A step takes more room on a larger network."""
    size = min(len(net.nodes) + len(net.arcs), 2 * limits.NUMBERED_ARCS)
    return min(10_000, 2_000_000 // size)


def page_html(scenes: RunScenes, steps: Sequence[int], shown: DisplayOptions, **modes: bool) -> str:
    """Return the page that holds these steps. The modes are `present` and `predict`."""
    only = None if len(steps) > len(scenes.recording.events) else list(steps)
    encoder = FrameEncoder(scenes, steps=only, chunk_length=_CHUNK)
    numbers = progress(sorted({k // _CHUNK for k in steps}), "Recording the page", "chunk")
    chunks = {number: as_json(encoder.chunk(number)) for number in numbers}
    start = shown._asdict() | {mode: bool(on) for mode, on in modes.items()}
    data = packed({"version": 0, "header": encoder.header(), "start": start}, chunks)
    return _PAGE.format(
        title=escape(" – ".join(filter(None, [scenes.title, scenes.net.title]))),
        style=assets.stylesheet(),
        frames=base64.b64encode(data).decode(),
        script=assets.script("player/web/page.js"),
    )


class Page:
    """A notebook output that still plays once the notebook is saved, shared or converted.

    Attributes
    ----------
    html : str
        The whole page, with its script and its steps.
    """

    def __init__(self, text: str, still: dict[str, str], description: str) -> None:
        self.html, self._still, self._description = text, still, description

    def __repr__(self) -> str:
        return f"<Page of {self._description}>"

    def _repr_html_(self) -> str:
        return (
            f'<iframe title="flowviz player" srcdoc="{escape(self.html)}" allow="fullscreen" '
            'style="width:100%;height:860px;border:0"></iframe>'
        )

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        return {"text/html": self._repr_html_(), **self._still, "text/plain": repr(self)}


def page(
    subject: Network | Trace,
    algorithm: Algorithm | None = None,
    *,
    step: int | None = None,
    view: str | None = None,
    hide: Iterable[str] = (),
    layout: str | None = None,
    present: bool = False,
    predict: bool = False,
    **options: Any,
) -> Page:
    """Step through a run in a plain HTML output, which holds every step and needs no kernel.

    Unlike a player from `show`, it cannot be controlled from Python or change a capacity. To
    write such a page to a file, use `export`.

    Parameters
    ----------
    subject : Network or Trace
        A network to run `algorithm` on, or a run that is already recorded.
    algorithm : str or generator function, optional
        A method's name or your own generator, as for `run`. The default is "fifo". A trace takes
        neither this nor `options`.
    step : int, optional
        The step to open at. A negative one counts from the end. The default is 0, or the step that
        caused the run's fault.
    view : str, optional
        "network", "residual", "table" or "pieces"; "overview" above 12 nodes; and "heights",
        "phase", "layered" or "dual" where the method has it. The default is the run's first tab.
    hide : str or iterable of str, optional
        The panels to leave out: "code", "proof", "heights", "structures", "sentence", "timeline",
        "controls" and "legend".
    layout : {"auto", "layers", "spring", "circle"}, optional
        How to place the nodes. By default the network's own positions are used, and "auto" places
        the nodes that have none.
    present : bool, default False
        Whether to show only the picture, the method's structures and the sentence.
    predict : bool, default False
        Whether to stop before each move, and ask what happens next.
    **options
        The method's options, `rules` and `max_steps`, as for `run`.

    Returns
    -------
    Page
        An output, which appears when it is a cell's last value. Its `html` is the whole page.

    Raises
    ------
    FlowvizError
        If an argument is not valid, the method does not take the network, or the run is too long.
        A page holds 10,000 steps, or fewer if the network has over 200 nodes and arcs in all.

    Examples
    --------
    >>> fv.page(fv.example("diamond"), "dinic").html.splitlines()[0]
    '<!doctype html>'
    """
    trace = trace_for_display(subject, algorithm, **options)
    if len(trace) >= (most := most_page_steps(trace.network)):
        raise FlowvizError(
            f"This run has {len(trace):,} steps, and a page of this network holds {most:,}. "
            "Use show, or export with steps=range(200) to choose fewer."
        )
    scenes = RunScenes(trace.recording, layout=layout)
    shown = checked_options(scenes, step, view, hide)
    text = page_html(scenes, range(len(trace) + 1), shown, present=present, predict=predict)
    still = {"image/png": painting.figures.still(scenes, *shown)} if painting.can_paint() else {}
    return Page(text, still, repr(trace))
