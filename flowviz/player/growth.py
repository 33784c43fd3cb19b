"""How the operation counts grow with n, beside the papers' bounds."""

import math
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import product
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from flowviz.api.network import Network
from flowviz.api.option_grid import Variant, names_of, variants_of
from flowviz.api.run import Algorithm, run
from flowviz.core.claims import Count
from flowviz.core.errors import FlowvizError
from flowviz.core.proof import counts, work
from flowviz.gallery import family as family_member
from flowviz.picture.print import charts
from flowviz.picture.print.settings import own_settings
from .progress import progress

_MOST_PANELS = 4


@dataclass
class _Series:
    """One algorithm's results, with an entry for each size."""

    nodes: list[int] = field(default_factory=list)
    operations: list[int] = field(default_factory=list)
    pulses: list[int] = field(default_factory=list)
    counts: dict[str, list[Count]] = field(default_factory=dict)


def growth(
    family: str | Callable[[int], Network],
    *algorithms: Algorithm,
    sizes: Iterable[int] = (10, 20, 40, 60, 80),
    theme: str = "light",
    **options: Any,
) -> Figure:
    """Plot operation counts against n, for a named family or a function from a size to a network.

    A list of values for an option gives a curve for each, as in `relabel=["incremental", "batch"]`.
    """
    variants = variants_of(algorithms, options)
    wanted = sorted(set(sizes)) if isinstance(sizes, Iterable) else []
    if len(wanted) < 2:
        raise FlowvizError(
            f"sizes is {sizes!r}; a growth plot needs two or more, such as [10, 20]."
        )
    figure = charts.chart(11, 7, theme)
    nets = [family(n) if callable(family) else family_member(family, n) for n in wanted]
    variants = _without_refusals(variants, nets)
    results = [_Series() for _ in variants]
    runs = {}
    for net, (i, variant) in progress(list(product(nets, enumerate(variants))), "Running", "run"):
        trace = run(net, variant.algorithm, **variant.options)
        final, series = trace.recording.result(), results[i]
        runs[i] = trace.algorithm, trace.options
        series.nodes.append(len(net.nodes))
        series.operations.append(work(final))
        series.pulses.append(final.counts["pulse"])
        for count in counts(final):
            series.counts.setdefault(count.name, []).append(count)

    bounded = [
        name for s in results for name, row in s.counts.items() if row[-1].bound and row[-1].value
    ]
    panels = list(dict.fromkeys(bounded))[:_MOST_PANELS]
    title = family if isinstance(family, str) else getattr(family, "__name__", "family")
    names = names_of(list(runs.values()))
    with own_settings():
        grid = figure.add_gridspec(2, max(len(panels), 1), height_ratios=(1.15, 1))
        _totals(figure.add_subplot(grid[0, :]), results, names, title, theme)
        for column, name in enumerate(panels):
            _against_bound(figure.add_subplot(grid[1, column]), results, name, theme)
    return figure


def _without_refusals(variants: list[Variant], nets: list[Network]) -> list[Variant]:
    """A method that refuses one of the networks is left out with a warning, if another remains."""
    reasons = [
        next((f"With {len(net.nodes)} nodes, {why}" for net in nets if (why := v.refusal(net))), "")
        for v in variants
    ]
    if all(reasons):
        raise FlowvizError(reasons[0])
    for reason in dict.fromkeys(filter(None, reasons)):
        warnings.warn(f"A method is left out. {reason}", stacklevel=3)
    return [variant for variant, reason in zip(variants, reasons, strict=True) if not reason]


def _totals(ax: Axes, results: list[_Series], names: list[str], title: str, theme: str) -> None:
    for i, (series, name) in enumerate(zip(results, names, strict=True)):
        style = charts.line_style(i, theme) | {"marker": charts.marker(i)}
        if any(series.pulses):
            _curve(ax, series.nodes, series.operations, f"{name}, work", style)
            hollow = {"linewidth": 1, "markersize": 9, "markerfacecolor": "none"}
            _curve(ax, series.nodes, series.pulses, f"{name}, depth", style | hollow)
        else:
            _curve(ax, series.nodes, series.operations, name, style)
    ax.set_ylim(bottom=0)
    charts.dress(ax, f"All operations on {title}", "nodes, n", theme)
    charts.key(ax, theme, 12)


def _curve(ax: Axes, nodes: list[int], values: list[int], name: str, style: dict[str, Any]) -> None:
    (n, m), (x, y) = nodes[-2:], values[-2:]
    label = charts.literal(name)
    if x and y and n != m:  # the exponent between the two largest sizes
        label += f": grows like $n^{{{math.log(y / x) / math.log(m / n):.1f}}}$"
    ax.plot(nodes, values, label=label, **style)


def _against_bound(ax: Axes, results: list[_Series], name: str, theme: str) -> None:
    formulas = set()
    for i, series in enumerate(results):
        row = series.counts.get(name, [])
        style = charts.line_style(i, theme)
        if row:
            ax.plot(
                series.nodes, [c.value or math.nan for c in row], marker=charts.marker(i), **style
            )
        if row and row[-1].bound and row[-1].formula not in formulas:
            formulas.add(row[-1].formula)
            thin: dict[str, Any] = style | {"linewidth": 7, "alpha": 0.25, "linestyle": "-"}
            bounds = [c.bound or math.nan for c in row]
            ax.plot(series.nodes, bounds, label=f"bound: {row[-1].formula}", **thin)
    ax.set(xscale="log", yscale="log")
    ticks = sorted({results[0].nodes[k] for k in (0, (len(results[0].nodes) - 1) // 2, -1)})
    ax.set_xticks(ticks, map(str, ticks))
    ax.xaxis.set_minor_locator(NullLocator())
    ax.set_ylim(0.7, 30 * ax.get_ylim()[1])  # room for the key
    charts.dress(ax, name, "n (both axes logarithmic)", theme)
    charts.key(ax, theme, 10)
