"""How the operation counts grow with n, beside the papers' bounds."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable
from itertools import product
from typing import Any

from flowviz.api.network import Network
from flowviz.api.option_grid import Variant, names_of, variants_of
from flowviz.api.run import Algorithm, run
from flowviz.core.errors import FlowvizError
from flowviz.core.state import State
from flowviz.gallery import family as family_member
from flowviz.picture.print import painting
from flowviz.picture.theme import palette
from .progress import progress


def growth(
    family: str | Callable[[int], Network],
    *algorithms: Algorithm,
    sizes: Iterable[int] = (10, 20, 40, 60, 80),
    theme: str = "light",
    **options: Any,
) -> painting.figures.Picture:
    """Plot how the algorithms' operation counts grow with the number of nodes.

    The upper chart has the total work, and its key gives the exponent between the two largest
    sizes. Up to four charts below it set single counts against their bounds. A method that does
    not take one of the networks is left out with a warning.

    Parameters
    ----------
    family : str or callable
        The name of a family, as for `family`, or a function from a size to a Network.
    *algorithms : str or generator function
        Methods' names or your own generators.
    sizes : iterable of int, default (10, 20, 40, 60, 80)
        Two or more different sizes.
    theme : {"light", "dark"}, default "light"
        The colours.
    **options
        Options as for `run`. Each goes to the algorithms that have it. A list of values gives a
        curve for each, as in `relabel=["incremental", "batch"]`, up to six curves in all.

    Returns
    -------
    matplotlib.figure.Figure
        The plot, which appears when it is a cell's last value.

    Raises
    ------
    FlowvizError
        If an argument is not valid, no method takes all the networks, a run ends without a
        result, or Matplotlib is missing.

    Examples
    --------
    >>> figure = fv.growth("turner-path", "highest-label", sizes=[10, 20])
    >>> figure.axes[0].lines[0].get_ydata().tolist()
    [110, 515]
    """
    variants = variants_of(algorithms, options)
    wanted = sorted(set(sizes)) if isinstance(sizes, Iterable) else []
    if len(wanted) < 2:
        raise FlowvizError(
            f"sizes is {sizes!r}; a growth plot needs two or more, such as [10, 20]."
        )
    palette(theme)
    plot = painting.comparisons.growth_figure  # This may fail, so it comes before the runs.
    nets = [family(n) if callable(family) else family_member(family, n) for n in wanted]
    variants = _without_refusals(variants, nets)
    finals: list[list[State]] = [[] for _ in variants]
    runs = {}
    for net, (i, variant) in progress(list(product(nets, enumerate(variants))), "Running", "run"):
        trace = run(net, variant.algorithm, **variant.options)
        runs[i] = trace.algorithm, trace.options
        finals[i].append(trace.recording.result())
    title = family if isinstance(family, str) else getattr(family, "__name__", "family")
    return plot(title, names_of(list(runs.values())), finals, theme)


def _without_refusals(variants: list[Variant], nets: list[Network]) -> list[Variant]:
    """Leave out, with a warning, each method that refuses a network. Raise if none remains."""
    reasons = [
        next((f"With {len(net.nodes)} nodes, {why}" for net in nets if (why := v.refusal(net))), "")
        for v in variants
    ]
    if all(reasons):
        raise FlowvizError(reasons[0])
    for reason in dict.fromkeys(filter(None, reasons)):
        warnings.warn(f"A method is left out. {reason}", stacklevel=3)
    return [variant for variant, reason in zip(variants, reasons, strict=True) if not reason]
