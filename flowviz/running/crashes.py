"""Turns an exception in a student's code into a fault at their own line."""

import inspect
import traceback
from types import FrameType

from flowviz.core.events import Stop
from flowviz.core.formatting import brief
from flowviz.core.source_lines import SourceLine

_NOT_THEIRS = ("flowviz.", "contextlib")


def their_line(error: BaseException) -> tuple[FrameType, int] | None:
    """Return the innermost line of the student's code that the error passed through."""
    frames = [
        (frame, line)
        for frame, line in traceback.walk_tb(error.__traceback__)
        if not str(frame.f_globals.get("__name__")).startswith("flowviz.running.")
    ]
    if not frames or str(frames[0][0].f_globals.get("__name__")).startswith(_NOT_THEIRS):
        return None  # This is an interrupt that came while we were judging.
    first = frames[0][0]
    *_, (frame, line) = (
        (frame, line)
        for frame, line in frames
        if frame is first
        or (frame.f_globals is first.f_globals and not frame.f_code.co_name.startswith("<"))
        or _is_helper(frame)
    )
    return frame, line or frame.f_code.co_firstlineno


def _is_helper(frame: FrameType) -> bool:
    """Return whether the frame is a generator that reads the state, perhaps in another module."""
    code = frame.f_code
    return bool(code.co_flags & inspect.CO_GENERATOR) and "state" in code.co_varnames


def described(error: BaseException) -> str:
    return brief("".join(traceback.format_exception_only(error)).strip(), 300)


def quoted(line: SourceLine | None, otherwise: str) -> str:
    """Return the line's text in backquotes, or `otherwise` if Python cannot find it."""
    lines = line.function.lines[line.line :] if line else ()
    return f"`{brief(lines[0].strip())}`" if lines else otherwise


def raised(error: BaseException, line: SourceLine | None) -> Stop:
    return Stop("exception", f"{quoted(line, 'The code')} raised {described(error)}")
