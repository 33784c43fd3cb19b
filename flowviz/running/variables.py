"""A built-in run's variables, found when asked for by running it again.

Recording them would slow every run for the sake of the few steps that are looked at.
"""

from __future__ import annotations

import operator

from flowviz.algorithms import steps_of
from flowviz.api.trace import Trace
from flowviz.core.effects import Store
from flowviz.core.events import Events
from flowviz.core.source_lines import Variables, variables_of, yielding_frame
from flowviz.core.state import State

FARTHEST = 300_000  # events; the variables of a later step are not worth the wait
_KEPT = 1_000  # events before the one asked for, so that stepping back seldom starts over


class Replay:
    def __init__(self, trace: Trace) -> None:
        self._trace = trace
        self._live: tuple[Store, Events] | None = None
        self._found: dict[int, Variables] = {}

    def __reduce__(self) -> tuple[object, ...]:
        return Replay, (self._trace,)

    def __call__(self, index: int) -> Variables:
        record = self._trace._record
        if recorded := record.variables(index):
            return recorded
        if record.lines[index] is None or index > FARTHEST:
            return ()
        if index not in self._found:
            self._run_to(index)
        return self._found.get(index, ())

    def _run_to(self, index: int) -> None:
        record = self._trace._record
        if self._live is None or self._live[0].step > index:
            staged = record.events[0].kind in ("transform", "feasible")
            kinds = (event.kind for event in record.events)
            store = self._trace._store_at(operator.indexOf(kinds, "feasible") + 1 if staged else 0)
            self._live = store, steps_of(State(store), record.options)
        if len(self._found) > 10 * _KEPT:
            self._found.clear()
        store, steps = self._live
        while store.step <= index and (event := next(steps, None)):
            # A loaded trace may be of other code, so the event must be the same.
            if store.step > index - _KEPT and event == record.events[store.step]:
                found = variables_of(yielding_frame(steps))
                self._found[store.step] = tuple(pair for pair in found if pair[0] != "opt")
            store.apply(event)
