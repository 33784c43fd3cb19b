"""Runs a student's generator under a method's rules. Its first fault ends the trace."""

import inspect
import re
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import FrozenInstanceError
from types import FrameType
from typing import Any

from flowviz.core.events import Events, Feasible, Finish, Phase, Stop
from flowviz.core.network import Arc
from flowviz.core.proof import invariants
from flowviz.core.recorder import INTERRUPTED
from flowviz.core.recording import Recording
from flowviz.core.rules import Illegal
from flowviz.core.setup import RunSetup
from flowviz.core.source_lines import (
    SourceLine,
    Variables,
    source_line,
    variables_of,
    yielding_frame,
)
from flowviz.core.state import ReadOnlyError, State
from flowviz.core.words import brief
from .event_form import well_formed
from .referee import Referee
from .start import begin

_NOT_THEIRS = ("flowviz.", "contextlib")
_WRITING = re.compile(
    r"'(mappingproxy|_Table)' object does(n't| not) support item"
    r"|'(mappingproxy|_Table|dict_keys)' object has no attribute "
    r"'(pop|popleft|append|add|remove|discard|update|clear|setdefault)'"
)


def run_student(setup: RunSetup, function: Callable[[State], Events], limit: int) -> Recording:
    """Record the generator until it ends or makes its first fault.

    Under a method with phases, it is called once for each layered network, unless it begins by
    yielding a `Phase` and so takes the phases on itself.
    """
    name = getattr(function, "__name__", None) or type(function).__name__

    def attempt(*, per_phase: bool) -> Recording:
        recorder = begin(setup, str(name))
        if not recorder.is_over:
            _Run(Referee(recorder), function, limit, per_phase).record()
        return recorder.recording()

    try:
        return attempt(per_phase=setup.method.rules.per_phase)
    except _RunsPhases:
        return attempt(per_phase=False)


class _RunsPhases(Exception):
    """The generator turns out to run the whole scheme of phases."""


class _Spinning(BaseException):
    """Raised inside a generator that goes on and on without yielding."""


class _Run:
    def __init__(
        self, referee: Referee, function: Callable[[State], Events], limit: int, per_phase: bool
    ) -> None:
        self.referee, self.function, self.limit = referee, function, limit
        self.per_phase = per_phase
        self.state = referee.state
        n, m = self.state.n, len(self.state.net.arcs)
        self.patience = 100_000 + 100 * n * (n + m)  # lines of code from one yield to the next
        self.stride = 1 + m // 400  # the invariants take time in proportion to m
        self.yields = 0
        self.line: SourceLine | None = None
        self.variables: Variables = ()

    def record(self) -> None:
        recorder = self.referee.recorder
        try:
            stop = self.all_calls() or self.referee.finish()
        except KeyboardInterrupt as interrupt:
            recorder.recover()
            self.locate(interrupt)
            stop = INTERRUPTED
        if stop:
            recorder.add(stop, self.line, self.variables)

    def all_calls(self) -> Stop | None:
        if not self.per_phase:
            return self.one_call()
        calls = self.referee.rules.calls(self.referee.catch_up)
        return next((stop for _ in calls if (stop := self.one_call())), None)

    def one_call(self) -> Stop | None:
        try:
            steps = self.function(self.state)
        except Exception as error:
            return self.crashed(error)
        if not inspect.isgenerator(steps):
            if code := getattr(self.function, "__code__", None):
                self.line = source_line(code, code.co_firstlineno)
            return Stop(
                "not a generator",
                f"{self.referee.recorder.algorithm} returned "
                f"{'None' if steps is None else 'a ' + type(steps).__name__}. An algorithm yields "
                "its moves one at a time, as in `yield Push(arc, amount)`.",
            )
        return self.follow(steps)

    def follow(self, steps: Any) -> Stop | None:
        top = steps.gi_frame
        while top:
            try:
                with _watchdog(top.f_globals, self.patience):
                    given = next(steps)
            except StopIteration:
                self.look_at(top, top.f_lineno)
                break
            except (Exception, SystemExit, _Spinning) as error:
                return self.crashed(error)
            frame = yielding_frame(steps)
            self.look_at(frame, frame.f_lineno)
            if isinstance(given, Finish):  # a replay of recorded events; we make the certificate
                break
            if stop := self.take(given):
                return stop
        return None

    def take(self, given: object) -> Stop | None:
        try:
            event = well_formed(given, self.state.net)
        except Illegal as illegal:
            return illegal.stop
        if (
            isinstance(event, Feasible)
            and not self.yields
            and event in self.referee.recorder.events
        ):
            return None
        if isinstance(event, Phase) and not self.yields and self.per_phase:
            raise _RunsPhases
        self.yields += 1
        if self.yields > self.limit:
            return Stop(
                "step limit",
                f"The generator has yielded {self.limit:,} events, its limit, and goes on. "
                "If it should, raise the limit with max_steps.",
            )
        return self.referee.play(event, self.line, self.variables) or self.broken_invariant()

    def broken_invariant(self) -> Stop | None:
        if self.yields % self.stride:
            return None
        for check in invariants(self.state):
            if not check.holds:
                return Stop(check.name, check.detail, check.nodes, check.arcs)
        return None

    def crashed(self, error: BaseException) -> Stop:
        self.locate(error)
        if isinstance(error, _Spinning):
            return Stop(
                "endless loop",
                f"The code ran {self.patience:,} lines without yielding. The state changes only "
                "at a yield, so a loop that waits for a change and yields nothing never ends.",
                self.state.active,
            )
        text = brief("".join(traceback.format_exception_only(error)).strip(), 300)
        if self.wrote_to_state(error, text):
            return Stop(
                "read-only state",
                "The state is read-only. To change it, yield an event such as Push(arc, amount) "
                "or Relabel(node, label).",
            )
        if self.line and (lines := self.line.function.lines[self.line.line :]):
            return Stop("exception", f"`{brief(lines[0].strip())}` raised {text}")
        return Stop("exception", f"The code raised {text}")

    def wrote_to_state(self, error: BaseException, text: str) -> bool:
        """The same errors come from a student's own read-only objects, so look at the object."""
        if isinstance(error, FrozenInstanceError):  # raised by the object's own __setattr__
            *_, (frame, _) = traceback.walk_tb(error.__traceback__)
            return isinstance(frame.f_locals.get("self"), Arc)
        if isinstance(error, AttributeError) and type(error.obj).__name__ != "_Table":
            ours = any(error.obj is view for view in vars(self.state).values())
            return isinstance(error, ReadOnlyError) or (ours and bool(_WRITING.search(text)))
        return bool(_WRITING.search(text))

    def locate(self, error: BaseException) -> None:
        """Point at the innermost line of the student's own that the error passed through."""
        frames = [
            (frame, line)
            for frame, line in traceback.walk_tb(error.__traceback__)
            if frame.f_globals is not globals()
        ]
        if not frames or frames[0][0].f_globals.get("__name__", "").startswith(_NOT_THEIRS):
            return  # an interrupt that came while we were judging
        first = frames[0][0]
        theirs = [
            (frame, line)
            for frame, line in frames
            if frame is first
            or (frame.f_globals is first.f_globals and not frame.f_code.co_name.startswith("<"))
            or _is_step(frame)
        ]
        self.look_at(*theirs[-1])

    def look_at(self, frame: FrameType, line: int | None) -> None:
        self.line = source_line(frame.f_code, line or frame.f_code.co_firstlineno)
        self.variables = variables_of(frame)


def _is_step(frame: FrameType) -> bool:
    """Is this a generator that was reached by `yield from`, perhaps in another module?"""
    code = frame.f_code
    return bool(code.co_flags & inspect.CO_GENERATOR) and "state" in code.co_varnames


@contextmanager
def _watchdog(namespace: dict[str, Any], patience: int) -> Iterator[None]:
    """Raise `_Spinning` in code of this namespace after so many lines."""
    if sys.gettrace():  # a debugger has the hook
        yield
        return
    left = patience

    def count(frame: FrameType, _event: str, _arg: object) -> Any:
        nonlocal left
        if frame.f_globals is not namespace:
            return None
        left -= 1
        if left < 0:
            raise _Spinning
        return count

    sys.settrace(count)
    try:
        yield
    finally:
        if sys.gettrace() is count:
            sys.settrace(None)
