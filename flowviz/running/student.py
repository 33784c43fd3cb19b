"""Runs a student's generator under a method's rules. Its first fault ends the trace."""

import inspect
import re
import traceback
from collections.abc import Callable
from dataclasses import FrozenInstanceError
from types import FrameType
from typing import Any

from flowviz.core.events import KINDS, Event, Events, Feasible, Finish, Stop
from flowviz.core.network import Arc
from flowviz.core.recorder import INTERRUPTED, Recorder
from flowviz.core.recording import Recording
from flowviz.core.setup import RunSetup
from flowviz.core.source_lines import source_line, variables_of, yielding_frame
from flowviz.core.state import ReadOnlyError, State, StateTable
from .crashes import described, raised, their_line
from .pairs import student_view
from .program_run import ProgramRun
from .start import begin
from .watchdog import Spinning, Watchdog, patience_for

_WRITING = re.compile(
    r"'(mappingproxy|StateTable)' object does(n't| not) support item"
    r"|'(mappingproxy|StateTable|dict_keys)' object has no attribute "
    r"'(pop|popleft|append|add|remove|discard|update|clear|setdefault)'"
)


def name_of(function: object) -> str:
    return str(getattr(function, "__name__", None) or type(function).__name__)


def run_student(function: Callable[[State], Events], setup: RunSetup, limit: int) -> Recording:
    """Record the generator until it ends or makes its first fault.

    Under a method with phases, it is called for each layered network that it has left unblocked,
    unless its first event begins a phase, which shows that it runs the phases itself.
    """
    recorder = begin(setup, name_of(function))
    if recorder.is_over:
        return recorder.recording()
    try:
        return _Driver(function, recorder, limit, per_phase=setup.method.rules.per_phase).record()
    except _RunsPhases:
        return _Driver(function, begin(setup, recorder.algorithm), limit, per_phase=False).record()


class _RunsPhases(Exception):
    """Raised when a generator that was called for one phase turns out to run them all."""


class _Driver:
    def __init__(self, function: Any, recorder: Recorder, limit: int, *, per_phase: bool) -> None:
        self.function, self.run, self.per_phase = function, ProgramRun(recorder, limit), per_phase
        self.state = student_view(recorder.data)
        self.watchdog = Watchdog(patience_for(self.state.net, limit))
        self.returned: object = None

    def record(self) -> Recording:
        run = self.run
        try:
            stop = self.all_calls() or run.finish(self.returned)
        except KeyboardInterrupt as interrupt:
            run.recorder.recover()
            self.locate(interrupt)
            return run.close(INTERRUPTED)
        if stop and (forgotten := self.watchdog.forgotten):
            run.settle()
            text, run.line, run.variables = forgotten
            if stop.rule == "not a generator":
                return run.close(Stop(stop.rule, f"{stop.message} {text}"))
            stop = Stop("forgotten yield", text)
        return run.close(stop)

    def all_calls(self) -> Stop | None:
        if not self.per_phase:
            return self.one_call()
        calls = self.run.rules.calls(self.run.referee.catch_up)
        return next((stop for _ in calls if (stop := self.one_call() or self.run.pause())), None)

    def one_call(self) -> Stop | None:
        try:
            with self.watchdog.watching(getattr(self.function, "__globals__", None)):
                steps = self.function(self.state)
        except (Exception, SystemExit, Spinning) as error:
            return self.crashed(error)
        if not inspect.isgenerator(steps):
            if code := getattr(self.function, "__code__", None):
                self.run.line = source_line(code, code.co_firstlineno)
            return Stop(
                "not a generator",
                f"{self.run.recorder.algorithm} returned "
                f"{'None' if steps is None else 'a ' + type(steps).__name__}. An algorithm yields "
                "its moves one at a time, as in `yield Push(arc, amount)`.",
            )
        return self.drive(steps)

    def drive(self, steps: Any) -> Stop | None:
        top = steps.gi_frame
        while top:
            try:
                with self.watchdog.watching(top.f_globals):
                    given = next(steps)
            except StopIteration as end:
                self.returned = end.value
                self.look_at(top, top.f_lineno)
                break
            except (Exception, SystemExit, Spinning) as error:
                return self.crashed(error)
            frame = yielding_frame(steps)
            self.look_at(frame, frame.f_lineno)
            if isinstance(given, Finish):  # It replays a recorded run. We make the certificate.
                break
            if stop := self.take(given):
                return stop
        return None

    def take(self, given: object) -> Stop | None:
        if not self.run.taken and isinstance(given, Event):
            if isinstance(given, Feasible):  # It comes before the phases, whoever runs them.
                if given in self.run.recorder.events:
                    return None
            elif given.begins_phase and self.per_phase:
                raise _RunsPhases
        return self.run.take(given)

    def crashed(self, error: BaseException) -> Stop:
        self.locate(error)
        if isinstance(error, Spinning):
            return Stop(
                "endless loop",
                f"The code ran {self.watchdog.patience:,} lines without yielding. The state "
                "changes only at a yield, so a loop that waits for a change and yields nothing "
                "never ends.",
                self.state.active,
            )
        text, stop = described(error), raised(error, self.run.line)
        if self.wrote_to_state(error, text):
            return Stop(
                "read-only state",
                "The state is read-only. To change it, yield an event such as Push(arc, amount) "
                "or Relabel(node, label).",
            )
        if isinstance(error, TypeError):
            if re.search(r"'generator'|non-iterable generator", text):
                advice = "A helper that yields gives its result by `x = yield from helper(…)`."
                return Stop("forgotten yield", f"{stop.message}. {advice}")
            if any(f"'{kind.__name__}' object is not it" in text for kind in KINDS.values()):
                return Stop(stop.rule, f"{stop.message}. An event takes `yield`, without `from`.")
            if "required positional argument" in text and not self.run.line:
                advice = "flowviz passes only the state. For a plain function, use follow."
                return Stop(stop.rule, f"{stop.message}. {advice}")
        return stop

    def wrote_to_state(self, error: BaseException, text: str) -> bool:
        """Return whether the error came from a write to our state, not to a student's object."""
        if isinstance(error, FrozenInstanceError):  # The object's own __setattr__ raises it.
            *_, (frame, _) = traceback.walk_tb(error.__traceback__)
            return isinstance(frame.f_locals.get("self"), Arc)
        if isinstance(error, AttributeError) and not isinstance(error.obj, StateTable):
            ours = any(error.obj is view for view in vars(self.state).values())
            return isinstance(error, ReadOnlyError) or (ours and bool(_WRITING.search(text)))
        return bool(_WRITING.search(text))

    def locate(self, error: BaseException) -> None:
        if place := their_line(error):
            self.look_at(*place)

    def look_at(self, frame: FrameType, line: int | None) -> None:
        self.run.line = source_line(frame.f_code, line or frame.f_code.co_firstlineno)
        self.run.variables = variables_of(frame)
