"""The plain values in which a method states its invariants, potentials and bounds."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from .network import Arc, Node
from .numbers import Number

Fault = tuple[str, tuple[Node, ...], tuple[Arc, ...]]  # It has a reason, and what to mark.


@dataclass(frozen=True)
class Check:
    """The verdict on an invariant. `detail`, `nodes` and `arcs` say why and where it fails."""

    name: str
    holds: bool
    detail: str = ""
    nodes: tuple[Node, ...] = ()
    arcs: tuple[Arc, ...] = ()


def check(name: str, faults: Iterator[Fault]) -> Check:
    """Return the verdict on an invariant, which holds unless there is a fault to report."""
    fault = next(faults, None)
    return Check(name, False, *fault) if fault else Check(name, True)


class Potential(NamedTuple):
    name: str
    value: Number


class Span(NamedTuple):
    """A part of the run, between two steps."""

    name: str
    first: int
    last: int


class Total(NamedTuple):
    """A counter by which runs are compared. It is the sum of some `keys` of `State.counts`."""

    name: str
    keys: tuple[str, ...]
    is_work: bool = True  # The work of a run is the sum of the totals that have this flag.


PUSHES = (
    Total("pushes", ("saturating", "nonsaturating")),
    Total("nonsaturating", ("nonsaturating",), is_work=False),
)
PULLS = PUSHES[0]._replace(name="pulls"), PUSHES[1]._replace(name="noncancelling")
BALANCES, RELABELS = Total("balances", ("balance",)), Total("relabels", ("relabel",))
BLOCKS, PATHS = Total("blocks", ("block",)), Total("paths", ("path",), is_work=False)
GAPS = Total("gaps", ("gap",))
GLOBAL_RELABELINGS = Total("global relabelings", ("batch", "periodic"))


class Count(NamedTuple):
    """A number of operations, with the `bound` that `formula` gives here, if one is claimed.

    The formula is in the network's n, m and U, as in "n²(m + 1)". A test works it out.
    """

    name: str
    value: int
    bound: int | None = None
    formula: str = ""
