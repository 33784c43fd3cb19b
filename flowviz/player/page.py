"""The player as one HTML page, which needs no kernel and no network."""

from __future__ import annotations

import base64
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any

from .. import limits
from ..errors import FlowvizError
from ..network import Network
from ..picture.figures import still
from ..picture.storyboard import Storyboard
from ..progress import progress
from ..runner import Algorithm, watch
from ..trace import Trace
from . import assets
from .film import Film, Frame, packed
from .widget import checked_panels, opening_step

_PIECE = 250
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
<main data-film="{film}"><noscript>This player needs JavaScript.</noscript></main>
<script type="module">{script}</script>
</body>
</html>
"""


def most_page_steps(net: Network) -> int:
    """A page's size grows with its steps, and each step's cost with the network."""
    size = min(len(net.nodes) + len(net.arcs), 2 * limits.DRAWN_ARCS)
    return min(10_000, 2_000_000 // size)


def html(
    board: Storyboard, steps: Sequence[int], step: int | None, view: str, hide: list[str]
) -> str:
    """The page with these steps, which opens at `step`."""
    trace = board.trace
    film = Film(board, steps=None if len(steps) > len(trace) else list(steps))
    film.piece_length = _PIECE
    pieces: dict[int, list[Frame]] = {}
    for number in progress(sorted({k // _PIECE for k in steps}), "Recording the page", "piece"):
        pieces[number] = film.piece(number)
    start = {"step": opening_step(trace, step), "view": view, "hide": hide}
    data = packed({"edition": 0, "header": film.header(), "pieces": pieces, "start": start})
    return _PAGE.format(
        title=escape(" – ".join(filter(None, [board.title, board.net.title]))),
        style=assets.stylesheet(),
        film=base64.b64encode(data).decode(),
        script=assets.script("page.js"),
    )


class Page:
    """A notebook output that still plays once the notebook is saved, shared or converted."""

    def __init__(self, text: str, image: str, description: str) -> None:
        self.html, self._image, self._description = text, image, description

    def __repr__(self) -> str:
        return f"<Page of {self._description}>"

    def _repr_html_(self) -> str:
        return (
            f'<iframe title="flowviz player" srcdoc="{escape(self.html)}" allow="fullscreen" '
            'style="width:100%;height:860px;border:0"></iframe>'
        )

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        return {"text/html": self._repr_html_(), "image/png": self._image, "text/plain": repr(self)}


def page(
    subject: Network | Trace,
    algorithm: Algorithm | None = None,
    *,
    step: int | None = None,
    view: str | None = None,
    hide: Iterable[str] = (),
    **options: Any,
) -> Page:
    """Like `show`, but the output is plain HTML that holds the whole run."""
    trace = watch(subject, algorithm, **options)
    if len(trace) >= (most := most_page_steps(trace.network)):
        raise FlowvizError(
            f"This run has {len(trace):,} steps, and a page of this network holds {most:,}. "
            "Use show, or export with steps=range(200) to choose fewer."
        )
    board = Storyboard(trace)
    view, step, hide = board.checked_view(view), opening_step(trace, step), checked_panels(hide)
    text = html(board, range(len(trace) + 1), step, view, hide)
    return Page(text, still(board, step, view, hide), repr(trace))
