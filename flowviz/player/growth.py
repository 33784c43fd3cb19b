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
    """Plot operation counts against n, for a named family or a function from a size to a network.

    A list of values for an option gives a curve for each, as in `relabel=["incremental", "batch"]`.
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
