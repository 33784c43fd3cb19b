"""The errors that input can cause."""

from __future__ import annotations

import reprlib
from collections.abc import Iterable
from difflib import get_close_matches
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from flowviz.api.trace import Trace


class FlowvizError(ValueError):
    """Input that flowviz cannot use. The message names the cause."""

    def _render_traceback_(self) -> list[str]:
        """Have Jupyter show the message alone: our frames would only bury it."""
        return [f"{type(self).__name__}: {self}"]


class NoOptimum(FlowvizError):
    """The network is infeasible or unbounded. `trace` ends with the proof."""

    def __init__(self, message: str, trace: Trace) -> None:
        super().__init__(message)
        self.trace = trace

    def __reduce__(self) -> tuple[object, ...]:
        return NoOptimum, (str(self), self.trace)


def unknown(what: str, given: object, known: Iterable[str]) -> FlowvizError:
    """The error for a name that is not among the known ones, with the nearest of them."""
    names = list(known)
    by_lower_case = {name.lower(): name for name in names}
    nearest = get_close_matches(brief(str(given), 200).lower(), by_lower_case, n=1, cutoff=0.5)
    message = f"There is no {what} {brief(repr(given))}."
    if nearest:
        message += f" Did you mean {by_lower_case[nearest[0]]!r}?"
    if names:
        message += (
            f" Choose from {', '.join(map(brief, names[:20]))}{', …' if len(names) > 20 else '.'}"
        )
    return FlowvizError(message)


def quote(value: object) -> str:
    """A value as it appears in a message, short however large it is."""
    if isinstance(value, str):
        return repr(brief(str(value)))
    try:
        return brief(reprlib.repr(value))
    except ValueError:  # Python refuses to print very long integers
        return "a very long number"


def brief(text: str, length: int = 60) -> str:
    """Cut a text to a length that can be quoted."""
    return text if len(text) <= length else text[: length - 1] + "…"
