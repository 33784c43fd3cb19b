"""Runs on one network side by side, with their counts and potentials."""

from __future__ import annotations

import base64
from collections.abc import Sequence
from typing import Any

import ipywidgets as widgets
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from flowviz.api.network import Network
from flowviz.api.run import Algorithm, trace_for_display
from flowviz.api.trace import Trace
from flowviz.api.variants import MOST_RUNS, names_of, variants_of
from flowviz.core.errors import FlowvizError
from flowviz.core.events import Move
from flowviz.core.numbers import pretty
from flowviz.core.proof import counts
from flowviz.picture.print import charts
from flowviz.picture.print.figures import png
from flowviz.picture.run_summary import summarize
from flowviz.picture.theme import palette
from .controls import literal, markup
from .widget import Player

_HIDDEN = "code", "proof", "heights", "legend"


def compare(subject: Network | Trace, *runs: Algorithm | Trace, **options: Any) -> Comparison:
    """Show algorithms on a network, or traces of one network, side by side.

    A list of values for an option gives a run for each, as in `labels=["exact", "zero"]`.
    """
    net = subject.network if isinstance(subject, Trace) else subject
    traces = [given for given in (subject, *runs) if isinstance(given, Trace)]
    algorithms = [given for given in runs if not isinstance(given, Trace)]
    if algorithms or options:
        traces += [
            trace_for_display(net, v.algorithm, **v.options)
            for v in variants_of(algorithms, options)
        ]
    if not 2 <= len(traces) <= MOST_RUNS:
        raise FlowvizError(
            f'compare takes 2 to {MOST_RUNS} runs, as in compare(net, "fifo", "highest-label"); '
            f"it got {len(traces)}."
        )
    if any(trace.network != net for trace in traces):
        raise FlowvizError("These runs are on different networks; compare needs them on one.")
    return Comparison(traces)


class Comparison(widgets.VBox):  # type: ignore[misc]
    """`players` step on their own, or all together from the slider."""

    def __init__(self, traces: Sequence[Trace]) -> None:
        self.traces = list(traces)
        self.players = [Player(trace, hide=_HIDDEN) for trace in traces]
        self._names = names_of([(trace.algorithm, trace.options) for trace in traces])
        together = widgets.IntSlider(
            max=max(map(len, traces)),
            description="Step all runs",
            style={"description_width": "initial"},
            layout={"width": "auto"},
        )
        together.observe(self._step_all, "value")
        columns = "repeat(auto-fit, minmax(min(100%, max(420px, 34%)), 1fr))"
        grid = widgets.GridBox(
            self.players, layout={"grid_template_columns": columns, "grid_gap": "8px"}
        )
        super().__init__([markup(self._table()), together, grid])

    def _step_all(self, change: Any) -> None:
        for player in self.players:
            player.step = min(change["new"], len(player.trace))

    def _rows(self) -> dict[str, list[str]]:
        rows = {
            "value": [
                "none" if trace.recording.failure else pretty(trace.value) for trace in self.traces
            ],
            "steps": [f"{len(trace):,}" for trace in self.traces],
        }
        rows["moves of flow"] = [
            f"{sum(isinstance(e, Move) for e in t.events):,}" for t in self.traces
        ]
        for i, trace in enumerate(self.traces):
            for count in counts(trace[-1]):
                rows.setdefault(count.name, ["–"] * len(self.traces))[i] = f"{count.value:,}"
        return rows

    def _table(self) -> str:
        rows = self._rows()
        head = "".join(f'<th scope="col">{literal(name)}</th>' for name in rows)
        body = "".join(
            f'<tr><th scope="row">{literal(name)}</th>'
            + "".join(f"<td>{literal(cells[i])}</td>" for cells in rows.values())
            + "</tr>"
            for i, name in enumerate(self._names)
        )
        return f'<table class="fv-table"><tr><th scope="col">run</th>{head}</tr>{body}</table>'

    def figure(self, theme: str = "light") -> Figure:
        """Each player's picture, the potentials over one axis of steps, and the counts."""
        rows = self._rows()
        heights = [2.9] * -(-len(self.players) // 2) + [2.4, 0.3 * (len(rows) + 1)]
        figure = charts.chart(10, sum(heights) + 0.6, theme)
        grid = figure.add_gridspec(len(heights), 2, height_ratios=heights)
        for i, (player, name) in enumerate(zip(self.players, self._names, strict=True)):
            picture = figure.add_subplot(grid[i])
            step = player.step or len(player.trace)
            player.trace.figure(step, ax=picture, view=player.view, theme=theme)
            title = charts.literal(f"{name}, step {step:,}")
            picture.set_title(title, fontsize=12, color=palette(theme)["ink"])
        ax, below = figure.add_subplot(grid[-2, :]), figure.add_subplot(grid[-1, :])
        for i, (trace, name) in enumerate(zip(self.traces, self._names, strict=True)):
            seen = summarize(trace.recording)
            potential, values = next(iter(seen.series.items()))
            label = f"{charts.literal(name)} ({potential})"
            ax.step(seen.steps, values, where="post", label=label, **charts.line_style(i, theme))
        charts.dress(ax, "Potentials", "step", theme)
        charts.key(ax, theme)
        below.set_axis_off()
        cells = [
            ["", *map(charts.literal, self._names)],
            *([name, *row] for name, row in rows.items()),
        ]
        table = below.table(
            cells, loc="center", cellLoc="center", edges="horizontal", bbox=Bbox.unit()
        )
        for (row, _), cell in table.get_celld().items():
            cell.set_edgecolor(palette(theme)["line"])
            cell.set_text_props(
                color=palette(theme)["ink"], size=11, weight="normal" if row else "bold"
            )
        return figure

    def __repr__(self) -> str:
        return f"<Comparison of {'; '.join(self._names)}>"

    def _repr_mimebundle_(self, **kwargs: Any) -> Any:
        image = base64.b64encode(png(self.figure())).decode()
        return {**super()._repr_mimebundle_(**kwargs), "image/png": image}
