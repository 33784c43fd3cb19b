"""The result of checking a run or an answer."""

from dataclasses import dataclass
from html import escape

from flowviz.api.trace import Trace
from flowviz.core.internal import HidesInternal


@dataclass(frozen=True)
class Verdict(HidesInternal):
    """True if the work is right. `message` explains it either way.

    For a run, `line` is that of the first wrong move, `rule` names what it breaks, and `trace`
    holds the run up to there, for `show`.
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
        """Raise AssertionError with the explanation unless the work is right."""
        __tracebackhide__ = True  # This makes pytest show the test's own line.
        if not self.passed:
            raise AssertionError(self.message)

    def __repr__(self) -> str:
        return self.message

    def _repr_html_(self) -> str:
        colour, mark = ("#2e8540", "✓") if self.passed else ("#d55e00", "✗")
        style = f"border-left:4px solid {colour};padding:.5em .8em;background:{colour}18"
        text = escape(self.message).replace("$", "<span>$</span>")  # MathJax must see no formula.
        return f'<div class="tex2jax_ignore mathjax_ignore" style="{style}">{mark} {text}</div>'
