"""Finds the variables of a built-in run when they are asked for, by running it again.

Recording them would slow every run for the sake of the few steps that are looked at.
"""

import operator
from contextlib import suppress
from dataclasses import replace

from flowviz.core.errors import FlowvizError
from flowviz.core.events import Events
from flowviz.core.recording import Recording
from flowviz.core.run_data import RunData
from flowviz.core.setup import RunSetup
from flowviz.core.source_lines import Variables, variables_of, yielding_frame

FARTHEST = 300_000  # The variables of a later step are not worth the wait.
_KEPT = 1_000  # This many earlier steps are kept too, so that stepping back seldom starts over.


def can_replay(setup: RunSetup) -> bool:
    """Return whether the run calls no user's function, which might not do the same again."""
    return not setup.by_student and not any(map(callable, setup.options.values()))


def with_replay(recording: Recording) -> Recording:
    if not can_replay(recording.setup):
        return recording
    return replace(recording, replay=Replay(recording))


class Replay:
    def __init__(self, recording: Recording) -> None:
        self._recording = recording
        self._live: tuple[RunData, Events] | None = None
        self._found: dict[int, Variables] = {}

    def __reduce__(self) -> tuple[object, ...]:
        return Replay, (self._recording,)

    def __call__(self, index: int) -> Variables:
        if self._recording.lines[index] is None or index > FARTHEST:
            return ()
        if index not in self._found:
            with suppress(FlowvizError):  # Nodes may have been moved since, so that arcs cross.
                self._run_to(index)
        return self._found.get(index, ())

    def _run_to(self, index: int) -> None:
        events = self._recording.events
        if self._live is None or self._live[0].step > index:
            staged = events[0].kind in ("transform", "feasible")
            kinds = (event.kind for event in events)
            data = self._recording.data_at(operator.indexOf(kinds, "feasible") + 1 if staged else 0)
            self._live = data, data.given.method.steps(data.view(data))
        if len(self._found) > 10 * _KEPT:
            self._found.clear()
        data, steps = self._live
        while data.step <= index and (event := next(steps, None)):
            # A loaded trace may be of other code, so the event must be the same.
            if data.step > index - _KEPT and event == events[data.step]:
                found = variables_of(yielding_frame(steps))
                self._found[data.step] = tuple(pair for pair in found if pair[0] != "opt")
            data.apply(event)
