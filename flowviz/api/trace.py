"""A recorded run: its events, and the state at any step."""

import os
from collections.abc import Iterator
from typing import Any, cast

from flowviz.core.certificates import explain
from flowviz.core.decomposition import Piece, decompose
from flowviz.core.errors import FlowvizError
from flowviz.core.events import Event, Finish, Stop
from flowviz.core.files import write_whole
from flowviz.core.formatting import fmt
from flowviz.core.internal import HidesInternal
from flowviz.core.network import Node
from flowviz.core.numbers import Number
from flowviz.core.recording import Recording
from flowviz.core.state import State
from .network import Network


class Trace(HidesInternal):
    """A run. `trace[k]` is the state after k events, for k from 0 to `len(trace)`."""

    _internal = ("recording",)

    def __init__(self, recording: Recording) -> None:
        self.recording = recording

    @property
    def network(self) -> Network:
        return cast(Network, self.recording.setup.net)

    @property
    def algorithm(self) -> str:
        return self.recording.algorithm

    @property
    def options(self) -> dict[str, Any]:
        return dict(self.recording.setup.options)

    @property
    def events(self) -> tuple[Event, ...]:
        return self.recording.events

    def __len__(self) -> int:
        return len(self.events)

    def __getitem__(self, step: int) -> State:
        return self.recording.state_at(self.recording.checked_step(step))

    def __iter__(self) -> Iterator[State]:
        return self.recording.states()

    def __reversed__(self) -> Iterator[State]:
        return (self[k] for k in range(len(self), -1, -1))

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
    def cause(self) -> int | None:
        """The step that caused the fault: its own, unless the rules let the run go on past one."""
        found = self.recording.cause
        return found.step if found else len(self) if self.fault else None

    @property
    def value(self) -> Number:
        """The net outflow of the source. It is negative if the flow runs from sink to source."""
        return self.recording.result().value

    @property
    def flow(self) -> list[Number]:
        """The final flow, in arc order."""
        return list(self.recording.result().flow.values())

    @property
    def cut(self) -> list[Node] | None:
        """The source's side of the cut that proves the value; None for a blocking flow."""
        self.recording.result()
        proof = self.certificate
        return list(proof.nodes) if proof and proof.proof != "blocking" else None

    def decomposition(self, step: int | None = None) -> list[Piece]:
        """The final flow, or the preflow of a step, as paths and cycles that add up to it.

        Each piece has its `arcs` in order and its `amount`. In a preflow, some paths end at the
        nodes with excess.
        """
        state = self.recording.result() if step is None else self[step]
        return decompose(state.net, state.flow)

    def __repr__(self) -> str:
        outcome = self.recording.failure or f"value {fmt(self.value)}"
        return f"<Trace of {self.algorithm}: {len(self)} steps, {outcome}>"

    # Files and pictures. What they need is imported on first use.

    def to_json(self) -> str:
        """The whole run as text, in format 1."""
        from flowviz.formats.trace_json.document import dumps

        return dumps(self.recording)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write `to_json()` to a file that `load_trace` opens."""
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

        return step_figure(self.recording, self.recording.checked_step(step), ax, view, theme)

    def _repr_mimebundle_(self, **_: object) -> Any:
        from flowviz.picture.print.figures import last_still

        return {"text/plain": repr(self), "image/png": last_still(self.recording)}


class NoOptimum(FlowvizError):
    """The network is infeasible or unbounded. `trace` ends with the proof."""

    def __init__(self, message: str, trace: Trace) -> None:
        super().__init__(message)
        self.trace = trace

    def __reduce__(self) -> tuple[object, ...]:
        return NoOptimum, (str(self), self.trace)


def require_optimum(trace: Trace) -> Trace:
    """Return the trace, or raise `NoOptimum` if it proves that its network has none."""
    if (proof := trace.certificate) and proof.failed:
        raise NoOptimum(explain(proof, trace[-1]), trace)
    return trace
