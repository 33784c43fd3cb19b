"""Applies events to a live state, and keeps them for a trace."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from flowviz.api.trace import Recording, Trace

from .effects import EFFECTS, Store
from .events import Event, Events
from .method import Method
from .network import Network
from .setup import RunSetup
from .source_lines import SourceLine, Variables, source_line, variables_of
from .state import State


class Recorder:
    """`algorithm` names a user's generator or hand-worked run; without it the run is built in."""

    def __init__(
        self, net: Network, method: Method, options: Mapping[str, Any], algorithm: str | None = None
    ) -> None:
        self.algorithm = algorithm
        self.options = options
        self.store = Store(RunSetup(net, method, options, by_student=algorithm is not None))
        self.state = State(self.store)
        self.events: list[Event] = []
        self.lines: list[SourceLine | None] = []
        self.variables: dict[int, Variables] = {}  # by event index
        self.checkpoints = [self.store.checkpoint()]
        # The spacing grows with a checkpoint's size, so that the bytes per event stay flat.
        self.spacing = 50 * (1 + (len(net.arcs) + 3 * len(net.nodes)) // 200)

    def add(self, event: Event, place: SourceLine | None = None, variables: Variables = ()) -> None:
        """Apply one event and keep it."""
        self.store.apply(event)
        if variables:
            self.variables[len(self.events)] = variables
        self.lines.append(place)
        self.events.append(event)
        if self.store.step % self.spacing == 0:
            self.checkpoints.append(self.store.checkpoint())

    def drive(self, steps: Events, limit: int, *, variables: bool = False) -> bool:
        """Record a trusted generator. Return False if it still goes on at step `limit`.

        This is `add` for each event, written out because every run spends its time here.
        """
        store, spacing = self.store, self.spacing
        keep_event, keep_place = self.events.append, self.lines.append
        # Asking a generator for its frame is slow, and most yield each kind of event at one place.
        known: dict[type[Event], dict[int, SourceLine]] = {cls: {} for cls in EFFECTS}
        step = store.step
        for event in steps:
            if step >= limit:
                return False
            generator: Any = steps
            while (inner := generator.gi_yieldfrom) is not None:
                generator = inner
            kind, code = type(event), generator.gi_code
            place = known[kind].get(id(code))
            if place is None:
                place = source_line(code, generator.gi_frame.f_lineno)
                if sum(f"yield {kind.__name__}(" in line for line in place.function.lines) == 1:
                    known[kind][id(code)] = place
            if variables:
                self.variables[step] = variables_of(generator.gi_frame)
            EFFECTS[kind](store, event)
            store.step = step = step + 1
            keep_place(place)
            keep_event(event)
            if step % spacing == 0:
                self.checkpoints.append(store.checkpoint())
        return True

    def recover(self) -> None:
        """Rebuild the state from the events kept, after an interrupt that may have torn it."""
        count = len(self.events)
        del self.lines[count:]
        self.variables.pop(count, None)
        if len(self.checkpoints) <= count // self.spacing:  # it came as one was being made
            self.checkpoints.append(self.trace()._store_at(count).checkpoint())
        self.store = self.trace()._store_at(count)
        self.state = State(self.store)

    def trace(self, variables: Callable[[int], Variables] | None = None) -> Trace:
        """The run so far. `variables` gives those of an event, if they were not recorded."""
        setup = self.store.given
        return Trace(
            Recording(
                setup=setup,
                algorithm=self.algorithm or setup.method.name,
                by_student=self.algorithm is not None,
                options=self.options,
                events=tuple(self.events),
                lines=tuple(self.lines),
                variables=variables or partial(_recorded, dict(self.variables)),
                checkpoints=tuple(self.checkpoints),
                spacing=self.spacing,
            )
        )


def _recorded(variables: Mapping[int, Variables], index: int) -> Variables:
    return variables.get(index, ())
