"""The code that ran: which line yielded, in which function, with which variables."""

import inspect
import textwrap
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import islice
from tokenize import TokenError
from types import CodeType, FrameType
from typing import Any, cast

from .formatting import brief, fmt
from .network import Arc
from .state import State

Variables = tuple[tuple[str, str], ...]  # Each pair has a name, and its value as text.


@dataclass(frozen=True)
class FunctionSource:
    """A function's source. `lines` is empty where Python cannot find it."""

    name: str
    lines: tuple[str, ...]


@dataclass(frozen=True)
class SourceLine:
    """A line of a function, counted from 0."""

    function: FunctionSource
    line: int


def yielding_frame(generator: Any) -> FrameType:
    """Return the frame that yielded, at the end of a chain of `yield from`."""
    while hasattr(inner := generator.gi_yieldfrom, "gi_frame"):
        generator = inner
    return cast(FrameType, generator.gi_frame)


def source_line(code: CodeType, line: int) -> SourceLine:
    return SourceLine(_source(code, code.co_filename), line - code.co_firstlineno)


@lru_cache(maxsize=256)
def _source(code: CodeType, _filename: str) -> FunctionSource:
    """Read a function. The cache needs the file's name, since code objects compare without it."""
    try:
        source = textwrap.dedent(inspect.getsource(code))
    except (OSError, SyntaxError, TokenError):  # The file may have been edited since it ran.
        source = ""
    return FunctionSource(code.co_name, tuple(source.splitlines()))


def variables_of(frame: FrameType) -> Variables:
    """Return a frame's variables as short texts, without the state and the functions."""
    return tuple(
        (name, _text(value))
        for name, value in frame.f_locals.items()
        if not (isinstance(value, State) or callable(value) or name.startswith(("_", ".")))
    )


def _text(value: object, depth: int = 0) -> str:
    if type(value) is int and 0 <= value < 10**18:  # `follow` needs this usual case to be fast.
        return str(value)
    if isinstance(value, str | Arc):
        return brief(str(value), 40)
    if inspect.isgenerator(value):  # Its repr has an address, which differs from run to run.
        return f"{value.__name__}(…)"
    try:
        if type(value).__module__ == "numpy":
            value = cast(Any, value).tolist()
        if isinstance(value, int | Fraction | float) and not isinstance(value, bool):
            return brief(fmt(value), 40)
        if depth < 2 and isinstance(value, Mapping):
            pairs = islice(value.items(), 12)
            items = [f"{_text(k, 2)}: {_text(v, depth + 1)}" for k, v in pairs]
            return brief("{" + ", ".join(items) + "}", 48)
        if depth < 2 and hasattr(value, "__len__") and hasattr(value, "__iter__"):
            texts = (_text(item, depth + 1) for item in islice(iter(value), 24))
            shown, is_set = "", isinstance(value, set | frozenset)
            for k, text in enumerate(sorted(texts) if is_set else texts):
                shown += f", {text}" if k else text
                if len(shown) > 48:
                    break
            return brief(f"[{shown}]", 48)
        return brief(repr(value), 40)
    except Exception:  # A user's object may fail to describe itself.
        return f"<{type(value).__name__}>"
