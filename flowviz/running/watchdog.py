"""Watches a student's code from one yield to the next, for endless loops and forgotten yields."""

import inspect
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from types import CodeType, FrameType, ModuleType
from typing import Any, NamedTuple

from flowviz.core.events import Event
from flowviz.core.network import BaseNetwork
from flowviz.core.source_lines import SourceLine, Variables, source_line, variables_of
from .bytecode import comprehensions, empty_loops
from .syntax import dropped_calls

_EVENT = "`{call}` only makes an event, and nothing happens. Write `yield {call}`."
_GENERATOR = "`{call}` only makes a generator, which never runs. Write `yield from {call}`."


class Spinning(BaseException):
    """Raised inside code that goes on and on without a move."""


class Forgotten(NamedTuple):
    message: str
    line: SourceLine
    variables: Variables


def patience_for(net: BaseNetwork, limit: int) -> int:
    """Return how many lines may run from one move to the next, in a run of `limit` moves."""
    n, m = len(net.nodes), len(net.arcs)
    return min(max(5 * limit, 25_000), 100_000) + 100 * n * (n + m)


class Countdown:
    """A counter of lines that raises `Spinning` at the head of a loop once `patience` have run.

    The head is the first line that runs in the outermost call during the last lines counted. The
    very last line would depend on the version of Python, because each counts a little differently.
    """

    def __init__(self, patience: int) -> None:
        self.patience, self.margin = patience, patience // 4
        self.restart()

    def restart(self) -> None:
        self.left = self.patience
        self.frame: FrameType | None = None
        self.head = (0, 0)  # These are its line and its offset in the bytecode.

    def count(self, frame: FrameType, event: str) -> None:
        self.left -= 1
        if self.left > self.margin:
            return
        if event == "line":  # At other events, a closing generator would swallow the exception.
            here = frame.f_lineno, frame.f_lasti
            if self.frame is None or (frame is self.frame and here < self.head):
                self.frame, self.head = frame, here
            at_head = frame is self.frame and here == self.head
            if self.left < (0 if at_head else -self.margin):
                raise Spinning
        elif event == "return" and frame is self.frame:
            self.frame = None


class Watchdog:
    """A tracer of a student's code. `forgotten` is the first event or generator that it dropped."""

    def __init__(self, patience: int) -> None:
        self.patience = patience
        self.forgotten: Forgotten | None = None

    @contextmanager
    def watching(
        self, namespace: dict[str, Any] | None, step: Callable[[], int] = int
    ) -> Iterator[None]:
        """Raise `Spinning` in code of this namespace after `patience` lines at the same `step`."""
        if sys.gettrace():  # A debugger has the hook.
            yield
            return
        countdown, since = Countdown(self.patience), step()

        def enter(frame: FrameType, _event: str, _arg: object) -> Any:
            if frame.f_globals is not namespace:
                return None
            dropped, endless = _suspects(frame.f_code, frame.f_code.co_filename)

            def count(frame: FrameType, event: str, result: object) -> Any:
                nonlocal since
                if countdown.left <= 0 and step() != since:
                    since = step()
                    countdown.restart()
                countdown.count(frame, event)
                if endless and frame.f_lasti in endless:
                    raise Spinning
                if frame.f_lineno in dropped and event == "line" and not self.forgotten:
                    found = (_forgotten(frame, names) for names in dropped[frame.f_lineno])
                    self.forgotten = next(filter(None, found), None)
                elif isinstance(result, Event) and not self.forgotten:
                    self.forgotten = _dropped_by_caller(frame)
                return count

            return count

        sys.settrace(enter)
        try:
            yield
        finally:
            if sys.gettrace() is enter:
                sys.settrace(None)


@lru_cache(maxsize=256)
def _suspects(code: CodeType, _filename: str) -> tuple[dict[int, list[list[str]]], frozenset[int]]:
    """Return the places at which a function may forget a yield, or never go on."""
    # The file's name is part of the cache's key, because code objects compare without it.
    return dropped_calls(code), empty_loops(code)


def _forgotten(frame: FrameType, names: list[str]) -> Forgotten | None:
    callee = frame.f_locals.get(names[0], frame.f_globals.get(names[0]))
    for name in names[1:]:
        look_up = getattr if isinstance(callee, ModuleType) else inspect.getattr_static
        callee = look_up(callee, name, None)
    if inspect.isclass(callee) and issubclass(callee, Event):
        return _at(frame, names, _EVENT)
    return _at(frame, names, _GENERATOR) if inspect.isgeneratorfunction(callee) else None


def _dropped_by_caller(frame: FrameType) -> Forgotten | None:
    """Return the fault if the line that called a helper drops the event that it returns."""
    caller, code = frame.f_back, frame.f_code
    if caller and caller.f_code.co_name == "<listcomp>":  # Before 3.12 it has its own frame.
        caller = caller.f_back
    if caller is None or code.co_flags & inspect.CO_GENERATOR:
        return None
    dropped, _ = _suspects(caller.f_code, caller.f_code.co_filename)
    calls = dropped.get(caller.f_lineno, [])
    return next((_at(caller, names, _EVENT) for names in calls if names[-1] == code.co_name), None)


def _at(frame: FrameType, names: list[str], advice: str) -> Forgotten:
    text = advice.format(call=f"{'.'.join(names)}(…)")
    # Python 3.13.0 can crash when it is asked for the variables in the midst of a comprehension.
    variables = () if frame.f_lasti in comprehensions(frame.f_code) else variables_of(frame)
    return Forgotten(text, source_line(frame.f_code, frame.f_lineno), variables)
