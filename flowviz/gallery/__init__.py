"""Networks to learn from: named examples, and seeded families of any size."""

from typing import Any, SupportsIndex

from flowviz.api.network import Network
from flowviz.core import limits
from flowviz.core.errors import FlowvizError, unknown
from .families import FAMILIES, SeededRandom
from .named import EXAMPLES, Example

__all__ = ["FAMILIES", "example", "examples", "family", "suggested"]


def example(name: str) -> Network:
    """A small network with good positions, chosen to show one thing. See `examples()`."""
    return _entry(name).network()


def examples() -> dict[str, str]:
    """The name of each example, and what it shows."""
    return {name: entry.shows for name, entry in EXAMPLES.items()}


def suggested(name: str) -> tuple[str, dict[str, Any]]:
    """Return the algorithm and options under which an example shows its point."""
    entry = _entry(name)
    return entry.algorithm, dict(entry.options)


def family(name: str, n: int, seed: int = 0) -> Network:
    """The member of a family that has n nodes. A seed gives the same network everywhere."""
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
