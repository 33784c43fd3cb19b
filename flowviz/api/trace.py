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
from flowviz.picture.print import painting
from .network import Network


class Trace(HidesInternal):
    r"""A recorded run of an algorithm, as `run`, `follow` and `load_trace` return it.

    `len(trace)` is the number of events, and `trace[k]` is the `State` after k of them, for k from
    0 to `len(trace)`. A negative k counts from the end, and a loop over the trace gives every
    state. `show(trace)` plays it.

    Attributes
    ----------
    network, algorithm, options
        What was run.
    events : tuple of events
        What happened, in order.
    value, flow, cut
        The result. They raise FlowvizError if the run was stopped, or found no optimum.
    certificate
        The proof of the result, or None if the run did not finish.
    fault, cause
        Why the run was stopped, and the step to blame. They are None if it was not stopped.

    Examples
    --------
    >>> trace = fv.run(fv.parse("s a 3\na t 2"), "fifo")
    >>> trace.value, trace.flow, trace.cut
    (2, [2, 2], ['s', 'a'])
    >>> trace.events[0]
    Push(arc=s→a, amount=3)
    >>> trace[1].excess["a"]
    3
    """

    _internal = ("recording",)

    def __init__(self, recording: Recording) -> None:
        self.recording = recording

    @property
    def network(self) -> Network:
        """The network that the algorithm ran on."""
        return cast(Network, self.recording.setup.net)

    @property
    def algorithm(self) -> str:
        """The name of the method, or of your function."""
        return self.recording.algorithm

    @property
    def options(self) -> dict[str, Any]:
        """The options of the run, with their defaults filled in."""
        return dict(self.recording.setup.options)

    @property
    def events(self) -> tuple[Event, ...]:
        """The events in order. `events[k]` leads from `trace[k]` to `trace[k + 1]`."""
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
        """The event that ends a finished run and proves its result, or else None.

        Its `proof` is "min-cut", "max-cut", "blocking", "infeasible" or "unbounded", and its
        `nodes` and `arcs` are those of the cut, the set or the path.
        """
        return self.events[-1] if self.events and isinstance(self.events[-1], Finish) else None

    @property
    def fault(self) -> Stop | None:
        """The event that stopped the run, or None if none did.

        Its `rule` names the cause in a few words, its `message` explains it, and its `nodes` and
        `arcs` say where. An interrupt and the step limit count as faults too.
        """
        return self.events[-1] if self.events and isinstance(self.events[-1], Stop) else None

    @property
    def cause(self) -> int | None:
        """The step that caused the fault, or None if there is no fault.

        It is the last step, unless the rules "any" let the run go on past a mistake.
        """
        found = self.recording.cause
        return found.step if found else len(self) if self.fault else None

    @property
    def value(self) -> Number:
        """The net outflow of the source. It is negative if the flow runs from sink to source."""
        return self.recording.result().value

    @property
    def flow(self) -> list[Number]:
        """The final flow on each arc, in the order of `network.arcs`."""
        return list(self.recording.result().flow.values())

    @property
    def cut(self) -> list[Node] | None:
        """The source's side of the cut that proves the value, or None for a blocking flow."""
        self.recording.result()
        proof = self.certificate
        return list(proof.nodes) if proof and proof.proof != "blocking" else None

    def decomposition(self, step: int | None = None) -> list[Piece]:
        """Split the flow into paths and cycles that add up to it.

        Parameters
        ----------
        step : int, optional
            The step whose preflow to split. Some paths then end at the nodes with excess. By
            default, the final flow is split.

        Returns
        -------
        list of pieces
            Each has its `arcs` and its `nodes` in order, its `amount`, and `is_cycle`.

        Raises
        ------
        FlowvizError
            If there is no such step, or no step is given and the run has no result.

        Examples
        --------
        >>> fv.run(fv.example("diamond")).decomposition()[0]
        2 along s → a → t
        """
        state = self.recording.result() if step is None else self[step]
        return decompose(state.net, state.flow)

    def __repr__(self) -> str:
        outcome = self.recording.failure or f"value {fmt(self.value)}"
        return f"<Trace of {self.algorithm}: {len(self)} steps, {outcome}>"

    # Files and pictures. What they need is imported on first use.

    def to_json(self) -> str:
        """Return the whole run as JSON text, which `load_trace` reads.

        Examples
        --------
        >>> fv.load_trace(fv.run(fv.example("diamond")).to_json()).value
        6
        """
        from flowviz.formats.trace_json.document import dumps

        return dumps(self.recording)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the whole run to a JSON file, which `load_trace` opens.

        Parameters
        ----------
        path : str or path
            The file, which is replaced if it exists.

        Raises
        ------
        FlowvizError
            If the file cannot be written.

        Examples
        --------
        >>> fv.run(fv.example("diamond")).save("run.json")
        >>> fv.load_trace("run.json").algorithm
        'fifo'
        """
        write_whole(path, self.to_json())

    def to_networkx(self, step: int = -1) -> Any:
        """Return the network as a NetworkX graph, with the flow of one step.

        Parameters
        ----------
        step : int, default -1
            The step. A negative one counts from the end.

        Returns
        -------
        networkx.DiGraph or networkx.MultiDiGraph
            The graph of `Network.to_networkx`, whose edges also have `flow`.

        Raises
        ------
        FlowvizError
            If there is no such step.

        Examples
        --------
        >>> fv.run(fv.example("diamond")).to_networkx().edges["s", "a"]["flow"]
        4
        """
        from flowviz.formats.graphs.networkx_graph import to_networkx

        state = self[step]
        return to_networkx(state.net, list(state.flow.values()))

    def figure(
        self, step: int = -1, *, ax: Any = None, view: str | None = None, theme: str = "light"
    ) -> Any:
        """Paint one step with Matplotlib.

        Parameters
        ----------
        step : int, default -1
            The step. A negative one counts from the end.
        ax : matplotlib.axes.Axes, optional
            The axes to paint the picture alone into. By default, a new figure also gets the
            step's sentence, the plot and the legend.
        view : str, optional
            "network", "residual", "table" or "pieces"; "heights", "phase", "layered" or "dual" if
            the method has it; or "overview" above 12 nodes. The default is the method's first.
        theme : {"light", "dark"}, default "light"
            The colours.

        Returns
        -------
        matplotlib.figure.Figure

        Raises
        ------
        FlowvizError
            If there is no such step, view or theme, or `ax` is not one Axes.

        Examples
        --------
        >>> fv.run(fv.example("diamond")).figure(3, view="residual").savefig("step3.pdf")
        """
        step = self.recording.checked_step(step)
        return painting.figures.step_figure(self.recording, step, ax, view, theme)

    def _repr_mimebundle_(self, **_: object) -> Any:
        if not painting.can_paint():
            return None
        return {"text/plain": repr(self), "image/png": painting.figures.last_still(self.recording)}


class NoOptimum(FlowvizError):
    r"""The error that `run` and `follow` raise if the network is infeasible or unbounded.

    It is a `FlowvizError`, and its message explains the proof.

    Parameters
    ----------
    message : str
        The explanation.
    trace : Trace
        The run.

    Attributes
    ----------
    trace : Trace
        The run, whose `certificate` is the proof. `show(error.trace)` draws it.

    Examples
    --------
    >>> try:
    ...     fv.run(fv.parse("s a inf\na t inf"))
    ... except fv.NoOptimum as error:
    ...     print(error.trace.certificate.proof, error.trace.certificate.arcs)
    unbounded (s→a, a→t)
    """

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
