"""Runs a plain function unchanged, and logs each line that changes a watched variable."""

import inspect
import sys
import sysconfig
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from functools import lru_cache
from types import CodeType, FrameType
from typing import Any, NamedTuple

from flowviz.core.errors import FlowvizError
from flowviz.core.events import Stop
from flowviz.core.formatting import listed
from flowviz.core.recorder import INTERRUPTED
from flowviz.core.source_lines import SourceLine, Variables, source_line, variables_of
from flowviz.running.bytecode import comprehensions, empty_loops, globals_of
from flowviz.running.crashes import raised, their_line
from flowviz.running.student import name_of
from flowviz.running.syntax import assigning_lines, reading_lines
from flowviz.running.watchdog import Countdown, Spinning, patience_for
from .tables import TABLES, Entries, Input, Names, differences, is_unchanged, snapshot

_LIBRARIES = (*(sysconfig.get_path(kind) for kind in ("stdlib", "purelib", "platlib")), "<frozen")
_WRITES = 6  # A push may take two writes to the flow and two to the excess. Two are to spare.
_ABSENT = object()


@dataclass(frozen=True)
class Change:
    """The entries, perhaps none, that one line changed in the variable of one role."""

    role: str
    entries: Entries
    line: SourceLine | None
    variables: Variables


@dataclass
class Log:
    """The record of one call, which ended at `line`. `stop` says why, if it did not return."""

    input: Input
    names: Names
    changes: list[Change] = field(default_factory=list)
    returned: object = None
    stop: Stop | None = None
    line: SourceLine | None = None
    variables: Variables = ()


class _Lines(NamedTuple):
    """What is known of a function's lines before they run."""

    reading: set[int]  # These lines only read, so no variable need be looked at after them.
    assigning: set[int]  # These lines set an entry of the excesses.
    endless: frozenset[int]  # These offsets in the bytecode are empty loops.
    comprehensions: frozenset[int]  # These offsets are in comprehensions.


class _TooLong(BaseException):
    """Raised inside a function whose variables go on changing."""


class _SharedRows(BaseException):
    """Raised inside a function whose table has one list for all its rows."""


class _Variable:
    """A watched name. It stays with the call or the object in which it was first found."""

    def __init__(self, role: str, name: str, given: Input) -> None:
        self.role, self.name, self.input = role, name, given
        self.path = name.split(".")
        self.home: FrameType | None = None
        self.value: Any = _ABSENT
        self.kept: Any = _ABSENT
        self.entries: Entries | None = None  # It is None until the starting values appear.
        self.nearest: Entries | None = None  # Until then, these were its fewest wrong entries.
        self.misfit = ""  # This names its type, if its shape was wrong.
        self.is_local = False
        self.is_residual = False  # True if it is named as the flow, but begins as the capacities.

    def find(self, frame: FrameType) -> Iterator[tuple[Any, bool]]:
        """Yield each value that the name can mean in a frame, and whether it is a local there."""
        first, *rest = self.path
        local, code = frame.f_locals, frame.f_code
        if first in local:
            yield _attribute(local[first], rest), not rest and first not in code.co_freevars
        if "self" in local:
            yield _attribute(local["self"], self.path), False
        if first in globals_of(code):
            yield _attribute(frame.f_globals.get(first, _ABSENT), rest), False

    def look_up(self, frame: FrameType) -> None:
        for value, is_local in self.find(self.home or frame):
            if value is self.value and value is not _ABSENT:
                self.home = self.home or frame
                break
            if self.input.read(value, self.role) is not None:
                self.value, self.home, self.is_local = value, self.home or frame, is_local
                break
            if value is not _ABSENT:
                self.misfit = type(value).__name__

    def changes(self) -> Entries:
        if self.value is _ABSENT or is_unchanged(self.value, self.kept):
            return {}
        self.kept = snapshot(self.value)
        if (now := self.input.read(self.value, self.role)) is None:
            self.misfit = type(self.value).__name__
            return {}
        self.misfit = ""
        if self.entries is None:
            return self.begin(now)
        changed, self.entries = differences(self.entries, now), now
        return changed

    def begin(self, now: Entries) -> Entries:
        """Start following the variable if it holds its starting values, and return any changes."""
        rows = self.value if isinstance(self.value, list) and self.role in TABLES else []
        if len(set(map(id, rows))) < len(rows):
            raise _SharedRows(self.name)
        if self.role == "flow" and self.is_local and self.input.is_capacities(now):
            self.is_residual = True
        if self.role not in TABLES or (self.role == "flow" and self.is_local):
            self.entries = now
            return now if self.role == "labels" else differences({}, now)
        due = self.input.capacity if self.role == "residual" else {}
        found = differences(due, now).items()
        wrong = {pair: x for pair, x in found if not self.input.amounts.agree(x, due.get(pair, 0))}
        if not wrong:
            self.entries = now
        elif self.nearest is None or len(wrong) < len(self.nearest):
            self.nearest = wrong
        return {}


class Watcher:
    def __init__(self, given: Input, names: Names, limit: int, *, variables: bool) -> None:
        self.log, self.limit, self.variables = Log(given, names), limit, variables
        self.watched = [
            _Variable(role, name, given) for role, name in names._asdict().items() if name
        ]
        self.countdown = Countdown(patience_for(given.net, limit))
        self.place: tuple[FrameType, int] | None = None  # This is the line that is running.
        self.known: dict[int, _Lines] = {}  # The key is id(code), since code is slow to hash.
        self.seen: dict[CodeType, dict[str, Any]] = {}  # It has each function's last variables.

    def run(self, function: Callable[..., Any]) -> Log:
        log, arguments, before = self.log, self.log.input.arguments(), sys.gettrace()
        _require_plain(function, arguments)
        self.namespace = getattr(function, "__globals__", None)
        try:
            sys.settrace(self.enter)
            try:
                log.returned = function(*arguments)
            finally:
                sys.settrace(before)
        except (Exception, SystemExit, KeyboardInterrupt, Spinning, _TooLong, _SharedRows) as error:
            if not isinstance(error, _SharedRows):
                self.place = their_line(error) or self.place
            log.line, log.variables = self.where()
            log.stop = self.stop_for(error)
        else:
            log.line, log.variables = self.where()
        for variable in self.watched:
            if variable.is_residual:
                advice = f"Name it with residual={variable.name!r}."
                raise FlowvizError(f"{variable.name} begins as the capacities. {advice}")
            if variable.entries is None:
                self.never_followed(variable, name_of(function))
        return log

    # Tracing.

    def enter(self, frame: FrameType, _event: str, _arg: object) -> Any:
        code = frame.f_code
        if frame.f_globals is not self.namespace and code.co_filename.startswith(_LIBRARIES):
            return None
        return self.count if code.co_name.startswith("<") and self.place else self.step

    def count(self, frame: FrameType, event: str, _arg: object) -> Any:
        self.countdown.count(frame, event)
        return self.count

    def step(self, frame: FrameType, event: str, _arg: object) -> Any:
        self.countdown.count(frame, event)
        lines = self.lines_of(frame.f_code)
        if frame.f_lasti in lines.comprehensions and event != "return":
            self.place = frame, frame.f_lineno or frame.f_code.co_firstlineno
            return self.step
        last, line = self.place = self.place or (frame, frame.f_code.co_firstlineno)
        may_have_written = last is not frame or line not in lines.reading
        for variable in self.watched if may_have_written else ():
            home = variable.home or frame
            if home is frame or home.f_lasti not in self.lines_of(home.f_code).comprehensions:
                variable.look_up(frame)
            if entries := variable.changes():
                self.log.changes.append(Change(variable.role, entries, *self.where()))
                self.countdown.restart()
            elif variable.role == "excess" and self.assigns(last, line):
                self.log.changes.append(Change(variable.role, {}, *self.where()))
        if len(self.log.changes) > _WRITES * self.limit and event == "line":
            raise _TooLong
        if frame.f_lasti in lines.endless:
            raise Spinning
        self.place = frame, frame.f_lineno or frame.f_code.co_firstlineno
        if event == "return":
            self.seen[frame.f_code] = frame.f_locals
            for variable in self.watched:
                variable.home = None if variable.home is frame else variable.home
            caller = frame.f_back
            while caller and caller.f_trace != self.step:
                caller = caller.f_back
            if caller:  # The rest of the calling line is still to run.
                self.place = caller, caller.f_lineno
        return self.step

    def assigns(self, frame: FrameType, line: int) -> bool:
        """Return whether the line is the first to assign to an excess since the last change."""
        logged = bool(self.log.changes and self.log.changes[-1].entries)
        return logged and line in self.lines_of(frame.f_code).assigning

    def lines_of(self, code: CodeType) -> _Lines:
        if id(code) not in self.known:
            self.known[id(code)] = _lines_of(code, code.co_filename, self.log.names)
        return self.known[id(code)]

    def where(self) -> tuple[SourceLine | None, Variables]:
        if self.place is None:
            return None, ()
        frame, line = self.place
        return source_line(frame.f_code, line), variables_of(frame) if self.variables else ()

    # What went wrong.

    def stop_for(self, error: BaseException) -> Stop:
        if isinstance(error, KeyboardInterrupt):
            return INTERRUPTED
        if isinstance(error, _SharedRows):
            return Stop(
                "shared rows",
                f"The rows of {error} are one and the same list, so a write to one is a write to "
                "all. Make each row anew, as in [[0] * n for _ in range(n)].",
            )
        names = listed(variable.name for variable in self.watched)
        if isinstance(error, Spinning):
            count = self.countdown.patience
            text = f"The function ran {count:,} lines without a change to {names}."
            return Stop("endless loop", text)
        if isinstance(error, _TooLong):
            return Stop(
                "step limit",
                f"The function has changed {names} {len(self.log.changes):,} times, and goes on. "
                "If it should, raise the limit with max_steps.",
            )
        return raised(error, self.log.line)

    def never_followed(self, variable: _Variable, function: str) -> None:
        """Raise if the variable's name or shape is wrong, and log a fault if its start is wrong."""
        log, name = self.log, variable.name
        if log.stop and log.stop.rule in ("exception", "interrupted", "shared rows"):
            return
        if variable.nearest and not variable.misfit:
            (v, w), value = next(iter(variable.nearest.items()))
            start, due = "zero flow", {}
            if variable.role == "residual":
                start, due = "capacities", log.input.capacity
            arc = " → ".join(map(log.input.net.name, (v, w)))
            text = (
                f"{name} never holds the {start} to start from. At best, "
                f"{log.input.entry(name, v, w)} is {value}, and {arc} needs {due.get((v, w), 0)}."
            )
            if variable.role == "residual" and value == 0:
                text += f" If {name} holds the flow, name it with flow=."
            log.changes, log.stop = [], Stop("starting values", text, (v, w))
            return
        declared = any(name in (*code.co_varnames, *code.co_cellvars) for code in self.seen)
        if declared and not variable.misfit:
            return  # On this network, the function ends before it makes the variable.
        shape = "a number for each " + ("pair of nodes" if variable.role in TABLES else "node")
        problem = f"{function} has no variable {name!r} with {shape}"
        if variable.misfit:
            problem += f": {name} is of type {variable.misfit}, and has another shape"
        likely = self.likely(variable)
        advice = f"For {variable.role}=, try {listed(map(repr, likely))}." if likely else ""
        raise FlowvizError(f"{problem}. {advice or 'None of its variables has that shape.'}")

    def likely(self, variable: _Variable) -> list[str]:
        """Return the names of the variables that have the right shape, the most similar first."""
        found: list[str] = []
        module = self.place[0].f_globals if self.place else {}
        for code, local in self.seen.items():
            shared = {k: module.get(k) for k in globals_of(code)}
            own = {f"self.{k}": x for k, x in getattr(local.get("self"), "__dict__", {}).items()}
            values = (shared | local | own).items()
            found += [name for name, x in values if self.log.input.read(x, variable.role)]
        taken = {other.name for other in self.watched}

        def unlike(name: str) -> float:
            short, wanted = name.rpartition(".")[2].lower(), variable.path[-1].lower()
            return -SequenceMatcher(None, short, wanted).ratio() - (short[0] == wanted[:1])

        return sorted((name for name in dict.fromkeys(found) if name not in taken), key=unlike)


def _attribute(value: Any, path: list[str]) -> Any:
    for name in path:
        value = getattr(value, name, _ABSENT)
    return value


@lru_cache(maxsize=256)
def _lines_of(code: CodeType, _filename: str, names: Names) -> _Lines:
    # The file's name is part of the cache's key, because code objects compare without it.
    watched = [name.partition(".")[0] for name in names if name]
    excess = (names.excess or "").rpartition(".")[2]
    reading, assigning = reading_lines(code, watched), assigning_lines(code, excess)
    return _Lines(reading, assigning, empty_loops(code), comprehensions(code))


def _require_plain(function: Callable[..., Any], arguments: tuple[Any, ...]) -> None:
    name = name_of(function)
    if inspect.isgeneratorfunction(function):
        raise FlowvizError(
            f"{name} yields. Pass a generator to run, and a plain function to follow."
        )
    try:
        inspect.signature(function).bind(*arguments)
    except (TypeError, ValueError):
        raise FlowvizError(
            f"follow calls {name}(C, s, t), which it does not accept. Wrap it in a function that "
            f"does, such as lambda C, s, t: {name}(len(C), C, s, t)."
        ) from None
