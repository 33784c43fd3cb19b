"""The plain values in which a method says what the picture should show."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from .decomposition import Piece
from .network import Arc, Node
from .numbers import Number


class Structure(NamedTuple):
    """A data structure under the network: a heading, with a list of nodes or texts or with none."""

    heading: str
    nodes: Iterable[Node] | None = None
    texts: Sequence[str] | None = None
    value: Number | None = None  # It is written after the heading, as in "Δ = 8".
    cursor: Node = None  # A pointer marks this node of the list.
    arcs: Iterable[Arc] | None = None  # They are drawn above the list, from node to node.
    bar: tuple[int, int] | None = None  # A bar before the list shows this part of this whole.


class NodeNumber(NamedTuple):
    """A kind of number that stands beside the nodes, after its `prefix`."""

    name: str
    prefix: str
    most_per_node: int = 0  # The number stays below n times this. It is 0 for an amount of flow.


class Face(NamedTuple):
    """A face, for the view "dual". The first in a list is the top, and the last the bottom."""

    name: str
    walk: tuple[Arc, ...]  # These arcs go round the face, which is on their left.
    phi: Number | None
    settled: bool  # If true, `phi` is final.
    entry: Arc | None  # The dual's tree enters the face across this arc, from left to right.
    lit: bool


class ArcSet(NamedTuple):
    """Some arcs to draw in a special way, and what the legend calls them."""

    meaning: str
    holds: Callable[[Arc], bool]


# A heading with {} for a node's name, the arcs that the node scans, and an amount for each.
ArcList = tuple[str, Sequence[Arc], Mapping[Arc, Number]]


@dataclass
class Display:
    """What a method adds to the picture of the network at one step."""

    status: list[str] = field(default_factory=list)
    """Where the method stands, in a few words each."""
    numbers: dict[str, Mapping[Node, Number]] = field(default_factory=dict)
    """The present values of each kind of `NodeNumber`, by its name."""
    node_sets: list[tuple[str, str, Collection[Node]]] = field(default_factory=list)
    """Sets of nodes, each after its role in `theme.py` and its meaning for the legend."""
    useful_arcs: ArcSet | None = None
    """The residual arcs that the method can use."""
    bold_arcs: ArcSet | None = None
    arc_list: Callable[[Node], ArcList] | None = None
    """The list of arcs that a node scans, while the nodes have current arcs."""
    lit_row: tuple[str, int | None] | None = None
    """The meaning and the label of the row that is lit in the view "heights"."""
    value_before: Number | None = None
    """An earlier value to show beside the present one, at an event that sums up some steps."""
    phase_view: str = ""
    """The view that the view "phase" stands for now, if the method has that view."""
    pieces: Sequence[Piece] | None = None
    """The method's own decomposition. Without one, the view "pieces" decomposes the flow."""
    faces: Sequence[Face] = ()
    dual_path: Sequence[Arc] = ()
    """The arcs that a curve from the top to the bottom crosses, each from left to right."""
