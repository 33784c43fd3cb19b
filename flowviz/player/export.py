"""A run as a file: a page, slides, a handout, a picture or an animation."""

import os
import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path

from flowviz.api.trace import Trace
from flowviz.core.errors import FlowvizError, unknown
from flowviz.core.events import KINDS
from flowviz.core.files import replacing
from flowviz.picture.print import painting
from flowviz.picture.run_scenes import RunScenes
from flowviz.picture.theme import palette
from .display_options import checked_options
from .page import most_page_steps, page_html
from .progress import progress

_ENDINGS = (".html", ".pdf", ".svg", ".png", ".gif")
_MOST_STEPS = {".pdf": 500, ".gif": 300}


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
    """Write a run as a page, slides, a handout, a picture or an animation.

    Parameters
    ----------
    trace : Trace
        The run to write.
    path : str or path-like
        The file, which is replaced if it exists. Its ending chooses the format: ".html" is the
        whole player, ".pdf" has a slide for each step, ".gif" is an animation, and ".svg" and
        ".png" show one step.
    step : int, optional
        The step at which a page opens, or the only step that another format shows. A negative one
        counts from the end. By default an SVG or a PNG shows the last step.
    steps : iterable of int, optional
        The steps to write. The default is all of them. A range may run past the end.
    kinds : str or iterable of str, optional
        Write only the steps with these kinds of event, such as "push" and "relabel".
    view : str, optional
        "network", "residual", "table" or "pieces"; "overview" above 12 nodes; and "heights",
        "phase", "layered" or "dual" where the method has it. The default is the run's first tab.
    theme : {"light", "dark"}, default "light"
        The colours. A page follows the reader's system instead.
    per_page : int, default 1
        From 2 to 12 makes a PDF a handout with so many steps on a page.
    hide : str or iterable of str, optional
        The panels to leave out: "code", "proof", "heights", "structures", "sentence", "timeline",
        "controls" and "legend".
    layout : {"auto", "layers", "spring", "circle"}, optional
        How to place the nodes. By default the network's own positions are used, and "auto" places
        the nodes that have none.
    present : bool, default False
        Whether a page opens with only the picture, the method's structures and the sentence.

    Returns
    -------
    pathlib.Path
        The path of the file.

    Raises
    ------
    FlowvizError
        If an argument is not valid, the file cannot be written, or no step or too many are chosen.
        A PDF takes 500 steps, a GIF 300, and a page as many as `page` does. Every format but a
        page also needs Matplotlib.

    Examples
    --------
    >>> trace = fv.run(fv.example("diamond"), "fifo")
    >>> fv.export(trace, "run.html", step=3).name
    'run.html'
    >>> fv.export(trace, "step.svg", step=3, hide="sentence").exists()
    True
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
    if not isinstance(per_page, int) or not 1 <= per_page <= (12 if ending == ".pdf" else 1):
        raise FlowvizError(f"per_page is {per_page!r}; it takes 1 to 12, and only for a PDF.")
    palette(theme)
    chosen = _chosen_steps(trace, ending, step, steps, kinds)
    scenes = RunScenes(trace.recording, layout=layout)
    if not scenes.drawable and ending != ".html":
        warnings.warn(f"The network is too large to draw, so {path} lacks it.", stacklevel=2)
    _, view, hide = shown = checked_options(scenes, step, view, hide)
    with replacing(path) as file:
        if ending == ".html":
            file.write(page_html(scenes, chosen, shown, present=present).encode())
        elif per_page == 1:
            drawn = progress(chosen, "Drawing", "step")
            painting.documents.write_slides(file, ending, scenes, drawn, view, hide, theme)
        else:
            pages = [chosen[k : k + per_page] for k in range(0, len(chosen), per_page)]
            figures = painting.documents.handout(
                scenes, progress(pages, "Drawing", "page"), view, hide, per_page, theme
            )
            painting.documents.write_pdf(file, figures)
    return Path(path)


def _chosen_steps(
    trace: Trace,
    ending: str,
    step: int | None,
    steps: Iterable[int] | None,
    kinds: Iterable[str] | None,
) -> Sequence[int]:
    """Return the steps to write. Raise FlowvizError if there are none or too many."""
    chosen: Sequence[int] = range(len(trace) + 1)
    if step is not None and ending != ".html":
        if steps is not None or kinds is not None:
            raise FlowvizError("Give one step, or steps and kinds, but not both.")
        return [trace.recording.checked_step(step)]
    if isinstance(steps, range) and steps.step > 0 and 0 <= steps.start <= len(trace):
        chosen = chosen[steps.start : max(steps.stop, 0) : steps.step]  # It may run past the end.
    elif steps is not None:
        given = steps if isinstance(steps, Iterable) else [steps]
        chosen = sorted(set(map(trace.recording.checked_step, given)))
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
    most = _MOST_STEPS.get(ending) or most_page_steps(trace.network)
    if len(chosen) > most:
        raise FlowvizError(
            f"That is {len(chosen):,} steps, and a {ending} export takes at most {most:,}. "
            f'Choose fewer: steps=range({most}) or kinds=["relabel"]; on the command line, '
            f"--steps 0-{most - 1} or --kinds relabel."
        )
    return chosen
