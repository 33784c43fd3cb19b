"""The arguments that `show`, `page` and `export` share: what to show of a run at first."""

from collections.abc import Iterable
from typing import NamedTuple

from flowviz.api.trace import Trace
from flowviz.core.errors import unknown
from flowviz.picture.run_scenes import RunScenes

PANELS = ("code", "proof", "heights", "structures", "sentence", "timeline", "controls", "legend")


class DisplayOptions(NamedTuple):
    step: int
    view: str
    hide: list[str]


def checked_options(
    scenes: RunScenes, step: int | None, view: str | None, hide: Iterable[str]
) -> DisplayOptions:
    """Check a user's arguments, and fill in the defaults."""
    step = opening_step(Trace(scenes.recording), step)
    return DisplayOptions(step, scenes.checked_view(view), checked_panels(hide))


def checked_panels(hide: Iterable[str]) -> list[str]:
    names = [hide] if isinstance(hide, str) or not isinstance(hide, Iterable) else list(hide)
    for name in names:
        if name not in PANELS:
            raise unknown("panel", name, PANELS)
    return names


def opening_step(trace: Trace, step: int | None) -> int:
    """Return the step asked for, or else the step that caused the run's fault, or else 0."""
    return trace.recording.checked_step(step) if step is not None else trace.cause or 0
