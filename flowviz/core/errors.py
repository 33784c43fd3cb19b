"""The errors that input can cause."""

import reprlib
from collections.abc import Iterable
from difflib import get_close_matches

from .formatting import brief, listed


class FlowvizError(ValueError):
    """The error for input that flowviz cannot use, such as a bad file, name or option.

    It is a `ValueError`. Its message names the cause, with the file and the line where there
    are any. Jupyter shows the message without a traceback.

    Parameters
    ----------
    message : str
        What is wrong, and how to mend it.

    Examples
    --------
    >>> try:
    ...     fv.parse("s t 5..3")
    ... except fv.FlowvizError as error:
    ...     print(error)
    Line 1: the arc s → t has lower bound 5, above its capacity 3.
    """

    def _render_traceback_(self) -> list[str]:
        """Have Jupyter show the message alone, since our stack frames would only bury it."""
        return [f"{type(self).__name__}: {self}"]


def unknown(what: str, given: object, known: Iterable[str]) -> FlowvizError:
    """Return the error for a name that is not known. It suggests the nearest known name."""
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
    """Return a value as it appears in a message, shortened if it is long."""
    if isinstance(value, str):
        return repr(brief(str(value)))
    try:
        return brief(reprlib.repr(value))
    except ValueError:  # Python refuses to print very long integers
        return "a very long number"
