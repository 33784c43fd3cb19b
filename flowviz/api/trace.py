"""A recorded run: its events, and the state at any step."""

from __future__ import annotations

import operator
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from flowviz.core.effects import Store
from flowviz.core.errors import FlowvizError
from flowviz.core.events import Event, Finish, Stop
from flowviz.core.network import Network, Node
from flowviz.core.numbers import Number, pretty
from flowviz.core.run_state import Checkpoint
from flowviz.core.setup import RunSetup
from flowviz.core.source_lines import SourceLine, Variables
from flowviz.core.state import State


@dataclass(frozen=True)
class Recording:
    """What a `Recorder` hands to a trace. The sequences have one entry for each event."""

    setup: RunSetup
    algorithm: str  # a method's name, or that of a user's function
    by_student: bool  # made by a user's generator or by hand, under the rules of `setup.method`
    options: Mapping[str, Any]
    events: tuple[Event, ...]
    lines: Sequence[SourceLine | None]
    variables: Callable[[int], Variables] = field(compare=False)
    checkpoints: Sequence[Checkpoint]  # at the multiples of `spacing`
    spacing: int


class Trace:
    """A run. `trace[k]` is the state after k events, for k from 0 to `len(trace)`."""

    def __init__(self, record: Recording) -> None:
        self._record = record

    @property
    def network(self) -> Network:
        return self._record.setup.net

    @property
    def algorithm(self) -> str:
        return self._record.algorithm

    @property
    def options(self) -> dict[str, Any]:
        return dict(self._record.options)

    @property
    def events(self) -> tuple[Event, ...]:
        return self._record.events

    def __len__(self) -> int:
        return len(self.events)

    def __getitem__(self, step: int) -> State:
        return State(self._store_at(self._step(step)))

    def __iter__(self) -> Iterator[State]:
        return (self[k] for k in range(len(self) + 1))

    def _step(self, step: Any) -> int:
        """Check a step; a negative one counts from the end."""
        try:
            k = operator.index(step)
        except TypeError:
            raise NoSuchStep(f"A step is a whole number, not {step!r}.") from None
        if not -len(self) - 1 <= k <= len(self):
            raise NoSuchStep(f"There is no step {k}: this run has steps 0 to {len(self)}.")
        return k % (len(self) + 1)

    def _store_at(self, step: int) -> Store:
        record = self._record
        nearest = min(step // record.spacing, len(record.checkpoints) - 1)
        store = Store(record.setup, record.checkpoints[nearest])
        for event in record.events[store.step : step]:
            store.apply(event)
        return store

    def _walk(self, first: int = 0, last: int | None = None) -> Iterator[State]:
        """One live state at each step from first to last: cheaper than `self[k]` for each."""
        store = self._store_at(first)
        state = State(store)
        yield state
        for event in self.events[first:last]:
            store.apply(event)
            yield state

    # The result.

    @property
    def certificate(self) -> Finish | None:
        """What proves the result; None unless the run finished."""
        return self.events[-1] if self.events and isinstance(self.events[-1], Finish) else None

    @property
    def fault(self) -> Stop | None:
        """Why the run was stopped, if it was."""
        return self.events[-1] if self.events and isinstance(self.events[-1], Stop) else None

    @property
    def value(self) -> Number:
        """The net outflow of the source. It is negative if the flow runs from sink to source."""
        return self._result().value

    @property
    def flow(self) -> list[Number]:
        """The final flow, in arc order."""
        return list(self._result().flow.values())

    @property
    def cut(self) -> list[Node] | None:
        """The source's side of the cut that proves the value; None for a blocking flow."""
        self._result()
        proof = self.certificate
        return list(proof.nodes) if proof and proof.proof != "blocking" else None

    def _result(self) -> State:
        if failure := self._failure():
            raise FlowvizError(f"This run has no result: {failure}")
        return self[-1]

    def _failure(self) -> str:
        if self.fault:
            return f"it stopped at step {len(self)}. {self.fault.message}"
        if not self.certificate:
            return "it is unfinished."
        if self.certificate.proof in ("infeasible", "unbounded"):
            return f"the network is {self.certificate.proof}."
        return ""

    def __repr__(self) -> str:
        outcome = self._failure() or f"value {pretty(self.value)}"
        return f"<Trace of {self.algorithm}: {len(self)} steps, {outcome}>"

    # Files and pictures. What they need is imported on first use.

    def to_json(self) -> str:
        """The whole run as text, in format 1."""
        from flowviz.formats.trace_json.document import dumps

        return dumps(self)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write `to_json()` to a file that `load_trace` opens."""
        from flowviz.core.files import write_whole

        write_whole(path, self.to_json())

    def to_networkx(self, step: int = -1) -> Any:
        """The network as a NetworkX graph whose edges carry a step's `flow`."""
        from flowviz.formats.graphs.networkx_graph import to_networkx

        state = self[step]
        return to_networkx(state.net, list(state.flow.values()))

    def figure(
        self, step: int = -1, *, ax: Any = None, view: str | None = None, theme: str = "light"
    ) -> Any:
        """Paint a step with Matplotlib, into `ax` or a new Figure, and return the Figure."""
        from flowviz.picture.print.figures import step_figure

        return step_figure(self, self._step(step), ax, view, theme)

    def _repr_mimebundle_(self, **_: object) -> Any:
        from flowviz.picture.print.figures import trace_bundle

        return trace_bundle(self)


class NoSuchStep(FlowvizError, IndexError):
    """A step outside the run."""
