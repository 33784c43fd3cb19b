"""The charts that compare algorithms: on one network, and on networks of growing size."""

import math
from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import NullLocator
from matplotlib.transforms import Bbox

from flowviz.core.claims import Count
from flowviz.core.formatting import printable
from flowviz.core.proof import counts, work
from flowviz.core.recording import Recording
from flowviz.core.state import State
from flowviz.picture.run_summary import summarize
from flowviz.picture.theme import palette
from .figures import Picture, blank, step_figure
from .settings import own_settings

_MOST_PANELS = 4
_INKS = ("flow", "accent", "good", "tag", "bad", "muted")
_MARKERS = "os^Dv*"
_DASHES = ("-", (0, (5, 1.5)), (0, (1, 1)), (0, (6, 1.5, 1, 1.5)), (0, (3, 3)), (0, (9, 2)))


@own_settings()
def comparison_figure(
    names: list[str], runs: list[tuple[Recording, int, str]], rows: dict[str, list[str]], theme: str
) -> Picture:
    """Paint each run at its step and in its view, above the potentials and a table of `rows`."""
    heights = [2.9] * math.ceil(len(runs) / 2) + [2.4, 0.3 * (len(rows) + 1)]
    figure, colours = _chart(10, sum(heights) + 0.6, theme), palette(theme)
    grid = figure.add_gridspec(len(heights), 2, height_ratios=heights)
    pictures = [figure.add_subplot(grid[i]) for i in range(len(runs))]
    ax, below = figure.add_subplot(grid[-2, :]), figure.add_subplot(grid[-1, :])
    names = list(map(_literal, names))
    for i, (recording, step, view) in enumerate(runs):
        step_figure(recording, step, pictures[i], view, theme)
        pictures[i].set_title(f"{names[i]}, step {step:,}", fontsize=12, color=colours["ink"])
        summary = summarize(recording)
        potential, values = next(iter(summary.series.items()))
        label = f"{names[i]} ({potential})"
        ax.step(summary.steps, values, where="post", label=label, **_line_style(i, theme))
    _style_axes(ax, "Potentials", "step", theme)
    _add_legend(ax, theme)
    below.set_axis_off()
    cells = [["", *names], *([name, *row] for name, row in rows.items())]
    table = below.table(cells, loc="center", cellLoc="center", edges="horizontal", bbox=Bbox.unit())
    for (row, _), cell in table.get_celld().items():
        cell.set_edgecolor(colours["line"])
        cell.set_text_props(color=colours["ink"], size=11, weight="normal" if row else "bold")
    return figure


@own_settings()
def growth_figure(title: str, names: list[str], finals: list[list[State]], theme: str) -> Picture:
    """Plot the work and the bounded counts. `finals` has each algorithm's last states, by size."""
    nodes = [len(state.net.nodes) for state in finals[0]]
    counted = list(map(_counts_by_name, finals))
    bounded = [
        name for own in counted for name, row in own.items() if row[-1].bound and row[-1].value
    ]
    panels = list(dict.fromkeys(bounded))[:_MOST_PANELS]
    figure = _chart(11, 7, theme)
    grid = figure.add_gridspec(2, max(len(panels), 1), height_ratios=(1.15, 1))
    ax = figure.add_subplot(grid[0, :])
    for i, (states, name) in enumerate(zip(finals, names, strict=True)):
        style = _line_style(i, theme) | {"marker": _MARKERS[i]}
        pulses = [state.counts["pulse"] for state in states]
        _curve(ax, nodes, list(map(work, states)), f"{name}, work" if any(pulses) else name, style)
        if any(pulses):
            hollow = {"linewidth": 1, "markersize": 9, "markerfacecolor": "none"}
            _curve(ax, nodes, pulses, f"{name}, depth", style | hollow)
    ax.set_ylim(bottom=0)
    _style_axes(ax, f"All operations on {title}", "nodes, n", theme)
    _add_legend(ax, theme, 12)
    for column, name in enumerate(panels):
        rows = [own.get(name, []) for own in counted]
        _against_bound(figure.add_subplot(grid[1, column]), nodes, rows, name, theme)
    return figure


def _counts_by_name(states: list[State]) -> dict[str, list[Count]]:
    found: dict[str, list[Count]] = {}
    for state in states:
        for count in counts(state):
            found.setdefault(count.name, []).append(count)
    return found


def _curve(ax: Axes, nodes: list[int], values: list[int], name: str, style: dict[str, Any]) -> None:
    (n, m), (x, y) = nodes[-2:], values[-2:]
    label = _literal(name)
    if x and y and n != m:  # The exponent is that between the two largest sizes.
        label += f": grows like $n^{{{math.log(y / x) / math.log(m / n):.1f}}}$"
    ax.plot(nodes, values, label=label, **style)


def _against_bound(
    ax: Axes, nodes: list[int], rows: list[list[Count]], name: str, theme: str
) -> None:
    """Plot one count of each algorithm, and each of its different bounds."""
    formulas = set()
    for i, row in enumerate(rows):
        style = _line_style(i, theme)
        if row:
            ax.plot(nodes, [c.value or math.nan for c in row], marker=_MARKERS[i], **style)
        if row and row[-1].bound and row[-1].formula not in formulas:
            formulas.add(row[-1].formula)
            band: dict[str, Any] = style | {"linewidth": 7, "alpha": 0.25, "linestyle": "-"}
            bounds = [c.bound or math.nan for c in row]
            ax.plot(nodes, bounds, label=f"bound: {row[-1].formula}", **band)
    ax.set(xscale="log", yscale="log")
    ticks = sorted({nodes[0], nodes[(len(nodes) - 1) // 2], nodes[-1]})
    ax.set_xticks(ticks, map(str, ticks))
    ax.xaxis.set_minor_locator(NullLocator())
    ax.set_ylim(0.7, 30 * ax.get_ylim()[1])  # This leaves room for the key.
    _style_axes(ax, name, "n (both axes logarithmic)", theme)
    _add_legend(ax, theme, 10)


def _chart(width: float, height: float, theme: str) -> Picture:
    figure = blank(width, height, theme)
    figure.set_layout_engine("constrained")
    return figure


def _line_style(run: int, theme: str) -> dict[str, Any]:
    """Return the style of a run's line. Runs differ in dashes as well as in colour."""
    return {"color": palette(theme)[_INKS[run]], "linestyle": _DASHES[run], "linewidth": 2.2}


def _literal(text: str) -> str:
    """Escape text that Matplotlib would read as mathematics, where `parse_math` is no option."""
    return printable(text).replace("$", r"\$")


def _style_axes(ax: Axes, title: str, x_label: str, theme: str) -> None:
    colours = palette(theme)
    ax.set_facecolor(colours["paper"])
    ax.set_title(_literal(title), loc="left", fontsize=13, fontweight="bold", color=colours["ink"])
    ax.set_xlabel(x_label, fontsize=12, color=colours["ink"])
    ax.tick_params(which="both", labelsize=11, colors=colours["muted"])
    ax.grid(color=colours["pipe"])
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set_color(colours["arrow"])


def _add_legend(ax: Axes, theme: str, size: float = 11) -> None:
    ink, paper = palette(theme)["ink"], palette(theme)["paper"]
    ax.legend(fontsize=size, labelcolor=ink, facecolor=paper, edgecolor="none", handlelength=2.6)
