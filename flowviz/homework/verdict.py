"""The result of checking a run or an answer."""

from dataclasses import dataclass
from html import escape

from flowviz.api.trace import Trace
from flowviz.core.internal import HidesInternal


@dataclass(frozen=True)
class Verdict(HidesInternal):
    """The result of checking a run or an answer. It is true if the work is right.

    Attributes
    ----------
    passed : bool
        Whether the work is right. An unfinished run is not.
    message : str
        The explanation, whether the work is right or not.
    line : int or None
        The line of a run's first wrong move, counted from 1. It is None if no move is wrong.
    rule : str or None
        The name of the rule that a wrong or unfinished run breaks.
    trace : Trace or None
        The run up to its first wrong move or its end, for `show`. An answer has none.
    """

    passed: bool
    message: str
    line: int | None = None
    rule: str | None = None
    trace: Trace | None = None
    is_mistake: bool = False  # Work that is only unfinished, blank or unreadable is no mistake.
    reason: str = ""  # This is the message on an answer, without its "Right" or "Not right".
    _internal = ("is_mistake", "reason")

    def __bool__(self) -> bool:
        return self.passed

    def require(self) -> None:
        """Fail a test unless the work is right.

        Raises
        ------
        AssertionError
            With the `message`, if the work is not right.
        """
        __tracebackhide__ = True  # This makes pytest show the test's own line.
        if not self.passed:
            raise AssertionError(self.message)

    def __repr__(self) -> str:
        return self.message

    def _repr_html_(self) -> str:
        colour, mark = ("#2e8540", "✓") if self.passed else ("#d55e00", "✗")
        style = f"border-left:4px solid {colour};padding:.5em .8em;background:{colour}18"
        text = plain_html(self.message)
        return f'<div class="tex2jax_ignore mathjax_ignore" style="{style}">{mark} {text}</div>'


def plain_html(text: str) -> str:
    """Escape a text for HTML, so that not even MathJax finds markup in it."""
    return escape(text).replace("$", "<span>$</span>")
