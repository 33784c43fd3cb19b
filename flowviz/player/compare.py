"""Runs on one network side by side, with their counts and potentials."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets

from flowviz.api.network import Network
from flowviz.api.option_grid import MOST_RUNS, names_of, variants_of
from flowviz.api.run import Algorithm, trace_for_display
from flowviz.api.trace import Trace
from flowviz.core.errors import FlowvizError
from flowviz.core.formatting import fmt, printable
from flowviz.core.proof import totals, work
from flowviz.picture.print import painting
from .lifetime import OnDemand
from .output import CellOutput
from .step_index import is_move
from .web import assets
from .widget import Player

_HIDDEN = "code", "proof", "heights", "legend", "controls"


def compare(subject: Network | Trace, *runs: Algorithm | Trace, **options: Any) -> Comparison:
    """Show two to six runs on one network side by side, with a table of their counts.

    A method that does not take the network is left out, with its reason, if two runs remain.

    Parameters
    ----------
    subject : Network or Trace
        The network, or the first of the runs.
    *runs : str, generator function or Trace
        Methods' names or your own generators, to run on the network, and traces of that network.
        The traces are shown first.
    **options
        Options as for `run`. Each goes to the algorithms that have it. A list of values gives a
        run for each, as in `labels=["exact", "zero"]`.

    Returns
    -------
    Comparison
        A widget with the `traces`, their `players`, and a `figure()` for paper.

    Raises
    ------
    FlowvizError
        If there are fewer than two runs or more than six, the traces are of different networks,
        or an algorithm or an option is not valid.

    Examples
    --------
    >>> fv.compare(fv.example("diamond"), "fifo", "dinic", labels=["exact", "zero"])
    <Comparison of fifo, labels=exact; fifo, labels=zero; dinic>
    """
    net = subject.network if isinstance(subject, Trace) else subject
    traces = [given for given in (subject, *runs) if isinstance(given, Trace)]
    algorithms = [given for given in runs if not isinstance(given, Trace)]
    refusals = []
    for variant in variants_of(algorithms, options) if algorithms or options else ():
        if refusal := variant.refusal(net):
            refusals.append(refusal)
        else:
            traces.append(trace_for_display(net, variant.algorithm, **variant.options))
    if refusals and len(traces) < 2:
        raise FlowvizError(refusals[0])
    if not 2 <= len(traces) <= MOST_RUNS:
        raise FlowvizError(
            f'compare takes 2 to {MOST_RUNS} runs, as in compare(net, "fifo", "highest-label"); '
            f"it got {len(traces)}."
        )
    if any(trace.network != net for trace in traces):
        raise FlowvizError("These runs are on different networks; compare needs them on one.")
    return Comparison(traces, [f"Left out: {refusal}" for refusal in dict.fromkeys(refusals)])


class _Controls(OnDemand, anywidget.AnyWidget):
    """The table of counts, and one set of buttons and keys for the players beside it."""

    _esm = assets.script("player/web/comparison.js")

    last = traitlets.Int().tag(sync=True)  # the most operations of any run
    rows = traitlets.Any().tag(sync=True)
    notes = traitlets.Any().tag(sync=True)


class _Grid(OnDemand, widgets.GridBox):  # type: ignore[misc]
    """The grid that holds the players."""


class Comparison(CellOutput, widgets.VBox):  # type: ignore[misc]
    """A widget that shows runs side by side. At operation k, each shows its own kth operation.

    Attributes
    ----------
    traces : list of Trace
        The runs.
    players : list of Player
        The player of each run.
    """

    what = "comparison"

    def __init__(self, traces: Sequence[Trace], notes: Sequence[str] = ()) -> None:
        self.traces = list(traces)
        self._names = names_of([(trace.algorithm, trace.options) for trace in traces])
        self.players = [Player(trace, hide=_HIDDEN) for trace in traces]
        rows = self._rows()
        self._controls = _Controls(
            last=max(sum(map(is_move, trace.events)) for trace in traces),
            rows=[["run", *rows], *zip(map(printable, self._names), *rows.values(), strict=True)],
            notes=list(map(printable, notes)),
        )
        grid = _Grid(self.players, _dom_classes=["fv-runs", f"fv-runs-{len(traces)}"])
        super().__init__([self._controls, grid], _dom_classes=["fv-comparison", "fv-themed"])

    def _rows(self) -> dict[str, list[str]]:
        """Return the table's rows. A row of zeros is left out, and a missing counter is a dash."""
        values = ["none" if t.recording.failure else fmt(t.value) for t in self.traces]
        rows = {"value": values, "steps": [f"{len(trace):,}" for trace in self.traces]}
        ends = [trace[-1] for trace in self.traces]
        if any(end.counts["pulse"] for end in ends):
            rows["work (operations)"] = [f"{work(end):,}" for end in ends]
            # Without pulses, each operation waits for the one before.
            rows["depth"] = [f"{end.counts['pulse'] or work(end):,}" for end in ends]
        else:
            rows["operations"] = [f"{work(end):,}" for end in ends]
        counted = [totals(end) for end in ends]
        for name in dict.fromkeys(name for own in counted for name in own):
            if any(own.get(name) for own in counted):
                rows[name] = [f"{own[name]:,}" if name in own else "–" for own in counted]
        if any(end.phase for end in ends):
            rows["phases"] = [f"{end.phase:,}" if end.phase else "–" for end in ends]
        return rows

    def figure(self, theme: str = "light") -> painting.figures.Picture:
        """Paint each player's picture, the potentials over one axis of steps, and the counts.

        A player at step 0 is painted at its last step.

        Parameters
        ----------
        theme : {"light", "dark"}, default "light"
            The colours.

        Returns
        -------
        matplotlib.figure.Figure

        Raises
        ------
        FlowvizError
            If there is no such theme, or Matplotlib is missing.
        """
        shown = [(p.trace.recording, p.step or len(p.trace), p.view) for p in self.players]
        return painting.comparisons.comparison_figure(self._names, shown, self._rows(), theme)

    def __repr__(self) -> str:
        return f"<Comparison of {'; '.join(self._names)}>"

    def still_image(self) -> str:
        return painting.figures.small_png(self.figure())

    def saved(self) -> dict[str, Any]:
        players = [values for player in self.players for values in player.saved()["players"]]
        controls = self._controls.get_state(["last", "rows", "notes"])
        return {"players": players, "comparison": controls}
