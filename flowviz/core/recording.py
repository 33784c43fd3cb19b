"""A recorded run: its events, and the state at any step."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, cast

from .errors import FlowvizError
from .events import Event, Finish, Stop
from .run_data import Checkpoint, RunData
from .setup import RunSetup
from .source_lines import SourceLine, Variables
from .state import State


class NoSuchStep(FlowvizError, IndexError):
    """The error for a step that the run does not have."""


class Cause(NamedTuple):
    """The step that led to a later fault, and what it broke."""

    step: int
    account: str


@dataclass(frozen=True, eq=False)
class Recording:
    """The events of a run, with checkpoints from which the state at any step is rebuilt."""

    setup: RunSetup
    algorithm: str  # This is the name of a method or of a student's function.
    events: tuple[Event, ...]
    lines: Sequence[SourceLine | None]  # These are the lines of code that yielded the events.
    variables: Mapping[int, Variables]  # The keys are the indices of the events that have any.
    checkpoints: Sequence[Checkpoint]  # There is one at each multiple of `spacing`.
    spacing: int
    replay: Callable[[int], Variables] | None = None  # It finds the variables that were not kept.

    def variables_at(self, index: int) -> Variables:
        return self.variables.get(index) or (self.replay(index) if self.replay else ())

    @property
    def is_over(self) -> bool:
        return bool(self.events) and isinstance(self.events[-1], Finish | Stop)

    def checked_step(self, step: Any) -> int:
        """Return the step, counted from the end if it is negative, or raise `NoSuchStep`."""
        last = len(self.events)
        try:
            k = operator.index(step)
        except TypeError:
            raise NoSuchStep(f"A step is a whole number, not {step!r}.") from None
        if not -last - 1 <= k <= last:
            raise NoSuchStep(f"There is no step {k}: this run has steps 0 to {last}.")
        return k % (last + 1)

    @property
    def failure(self) -> str:
        """The reason why the run has no result, or "" if it has one."""
        last = self.events[-1] if self.events else None
        if isinstance(last, Stop):
            return f"it stopped at step {len(self.events)}. {last.message}"
        if not isinstance(last, Finish):
            return "it is unfinished."
        return f"the network is {last.proof}." if last.failed else ""

    @cached_property
    def cause(self) -> Cause | None:
        return self.setup.method.rules.cause(self)

    def with_remark(self, remark: str) -> Recording:
        """Return the run with a remark added to the message of the fault that ends it."""
        *events, fault = self.events
        assert isinstance(fault, Stop)
        return replace(self, events=(*events, replace(fault, message=f"{fault.message} {remark}")))

    def result(self) -> State:
        if self.failure:
            raise FlowvizError(f"This run has no result: {self.failure}")
        return self.state_at(len(self.events))

    def up_to(self, step: int) -> Recording:
        """Return the run with nothing after this step."""
        kept = self.checkpoints[: step // self.spacing + 1]
        return replace(self, events=self.events[:step], lines=self.lines[:step], checkpoints=kept)

    def data_at(self, step: int) -> RunData:
        nearest = min(step // self.spacing, len(self.checkpoints) - 1)
        data = self.setup.method.data(self.setup, self.setup)
        data.restore(self.checkpoints[nearest])
        for event in self.events[data.step : step]:
            data.apply(event)
        return data

    def state_at(self, step: int) -> State:
        data = self.data_at(step)
        return data.view(data)

    def walk(self, first: int = 0, last: int | None = None) -> Iterator[State]:
        """Yield the same State for each step from `first` to `last`. It moves on each time."""
        data = self.data_at(first)
        state = data.view(data)
        yield state
        for event in self.events[first:last]:
            data.apply(event)
            yield state

    def states(self) -> Iterator[State]:
        """Yield a State for each step. Each stays true of its step, however long it is kept."""
        data = self.data_at(0)
        yield data.view(cast(RunData, _Snapshot(self, data)))
        for event in self.events:
            data.apply(event)
            yield data.view(cast(RunData, _Snapshot(self, data)))


class _Snapshot:
    """A substitute for a RunData at its present step. It copies a field when it is first read.

    If the original has moved on by then, the step is rebuilt from a checkpoint.
    """

    def __init__(self, recording: Recording, data: RunData) -> None:
        self._recording, self._data, self.step = recording, data, data.step

    def __getattr__(self, name: str) -> Any:
        if self._data.step != self.step:
            self._data = self._recording.data_at(self.step)
        setattr(self, name, self._data.copy_of(name))
        return vars(self)[name]
