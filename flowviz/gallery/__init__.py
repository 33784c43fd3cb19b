"""Networks to learn from: named examples, and seeded families of any size."""

from typing import Any, SupportsIndex

from flowviz.api.network import Network
from flowviz.core import limits
from flowviz.core.errors import FlowvizError, unknown
from .families import FAMILIES, SeededRandom
from .named import EXAMPLES, Example

__all__ = ["FAMILIES", "example", "examples", "family", "suggested"]


def example(name: str) -> Network:
    """Return a small network that was chosen to show one thing.

    Parameters
    ----------
    name : str
        One of the names that `examples()` lists, such as "diamond", "pipeline" or "karzanov".

    Returns
    -------
    Network
        A new copy, with a title and positions.

    Raises
    ------
    FlowvizError
        If there is no example of this name.

    Examples
    --------
    >>> fv.example("diamond")
    <Network: 4 nodes, 5 arcs, source s, sink t>
    """
    return _entry(name).network()


def examples() -> dict[str, str]:
    """List the networks that `example` offers.

    Returns
    -------
    dict
        The name of each example, with a sentence on what it shows.

    Examples
    --------
    >>> fv.examples()["diamond"]
    'A first example: four nodes, a few pushes and one relabel.'
    """
    return {name: entry.shows for name, entry in EXAMPLES.items()}


def suggested(name: str) -> tuple[str, dict[str, Any]]:
    """Return the algorithm and options under which an example shows its point."""
    entry = _entry(name)
    return entry.algorithm, dict(entry.options)


def family(name: str, n: int, seed: int = 0) -> Network:
    """Return a network of a chosen shape and size.

    Parameters
    ----------
    name : str
        One of four random families:

        - "layered": columns of nodes, each joined to the next, without cycles.
        - "grid": arcs to the right, up and down.
        - "random": sparse, with cycles.
        - "lower-bounds": feasible, with work for the minimum-flow methods.

        Or one of four hard cases:

        - "turner-path": quadratic by single relabels, and linear by batches.
        - "broom": quadratic for path methods, and linear for preflows.
        - "comb": quadratic for FIFO, and linear for highest label.
        - "staircase": the most phases that blocking flows can need.
    n : int
        The number of nodes, from 3 to 100,000. "layered" and "broom" need at least 4, and
        "lower-bounds" at least 6.
    seed : int, default 0
        The same seed gives the same network on every machine. The hard cases ignore it.

    Returns
    -------
    Network
        It has exactly n nodes, with the source "s" and the sink "t".

    Raises
    ------
    FlowvizError
        If there is no such family, n is out of range, or the seed is not a whole number.

    Examples
    --------
    >>> net = fv.family("comb", 10)
    >>> net, fv.run(net).value
    (<Network: 10 nodes, 16 arcs, source s, sink t>, 8)
    """
    if not isinstance(name, str) or name not in FAMILIES:
        raise unknown("family", name, FAMILIES)
    entry = FAMILIES[name]
    if not isinstance(n, SupportsIndex) or not entry.least <= int(n) <= limits.NODES:
        raise FlowvizError(
            f"n is {n!r}; for the family {name} it must be a whole number "
            f"from {entry.least} to {limits.NODES:,}."
        )
    if not isinstance(seed, SupportsIndex):
        raise FlowvizError(f"seed is {seed!r}; it must be a whole number.")
    net = entry.build(int(n), SeededRandom(int(seed)))
    net.title = f"{name}, n = {n}" + (f", seed {seed}" if entry.seeded else "")
    return net


def _entry(name: str) -> Example:
    if not isinstance(name, str) or name not in EXAMPLES:
        raise unknown("example", name, EXAMPLES)
    return EXAMPLES[name]
