"""The errors that input can cause."""

import reprlib
from collections.abc import Iterable
from difflib import get_close_matches

from .formatting import brief, listed


class FlowvizError(ValueError):
    """Input that flowviz cannot use. The message names the cause."""

    def _render_traceback_(self) -> list[str]:
        """Have Jupyter show the message alone: our frames would only bury it."""
        return [f"{type(self).__name__}: {self}"]


def unknown(what: str, given: object, known: Iterable[str]) -> FlowvizError:
    """The error for a name that is not among the known ones, with the nearest of them."""
    names = list(known)
    by_lower_case = {name.lower(): name for name in names}
    nearest = get_close_matches(brief(str(given), 200).lower(), by_lower_case, n=1, cutoff=0.5)
    message = f"There is no {what} {brief(repr(given))}."
    if nearest:
        message += f" Did you mean {by_lower_case[nearest[0]]!r}?"
    if names:
        message += f" Choose from {listed(names, most=30)}."
    return FlowvizError(message)


def quote(value: object) -> str:
    """A value as it appears in a message, short however large it is."""
    if isinstance(value, str):
        return repr(brief(str(value)))
    try:
        return brief(reprlib.repr(value))
    except ValueError:  # Python refuses to print very long integers
        return "a very long number"
