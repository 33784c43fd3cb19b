"""A flow network: nodes, arcs with bounds, a source and a sink."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from . import limits
from .errors import FlowvizError, quote, unknown
from .formatting import brief, fmt
from .internal import HidesInternal
from .numbers import INF, Number, exact

Node = Hashable
Point = tuple[float, float]


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Arc:
    r"""One direction of an arc of a network.

    Take arcs from `net.arcs` or `state.arcs(v)`, and do not make them yourself. They cannot be
    changed, and an arc is equal only to itself.

    Attributes
    ----------
    tail, head : node
        The nodes at which this direction begins and ends.
    capacity, lower : int, Fraction or math.inf
        The upper and the lower bound on the arc's flow. Both directions have the same.
    index : int
        The arc's place in `net.arcs`. Both directions have the same.
    forward : bool
        Whether this is the direction that the network lists.
    reverse : Arc
        The other direction. Sending flow against the listed direction lowers the arc's flow.

    Examples
    --------
    >>> arc = fv.parse("s a 3\na t 1..2").arcs[1]
    >>> arc, arc.lower, arc.capacity
    (a→t, 1, 2)
    >>> arc.reverse, arc.reverse.forward
    (t→a, False)
    """

    tail: Node
    head: Node
    capacity: Number
    lower: Number
    index: int
    forward: bool
    reverse: Arc = field(init=False)

    def __repr__(self) -> str:
        return f"{self.tail}→{self.head}"

    def __reduce__(self) -> tuple[object, ...]:
        """Rebuild both directions together, so that each stays the reverse of the other."""
        if self.forward:
            return _both_ways, (self.tail, self.head, self.capacity, self.lower, self.index)
        return getattr, (self.reverse, "reverse")


class BaseNetwork(HidesInternal):
    """The data of a network, and its checks. The public `Network` adds files and pictures."""

    _internal = (
        *("guesses", "added_nodes", "added_arcs", "has_lower_bounds"),
        *("leaving", "entering", "name", "node", "flow_fault"),
    )
    # A reader sets these. They say where the network departs from its input.
    guesses: tuple[str, ...] = ()  # These are the notes that another reading would make false.
    added_nodes: frozenset[Node] = frozenset()  # A reduction added them, as for several sources.
    added_arcs: frozenset[int] = frozenset()  # These are the indices of the arcs that it added.

    def __init__(
        self,
        arcs: Iterable[Sequence[Any]],
        source: Node = "s",
        sink: Node = "t",
        *,
        nodes: Iterable[Node] = (),
        positions: Mapping[Any, Sequence[float]] | None = None,
        title: str = "",
        notes: Iterable[str] = (),
    ) -> None:
        if isinstance(arcs, str) or not isinstance(arcs, Iterable):
            raise FlowvizError(
                f"Network takes a list of arcs, not {quote(arcs)}. For text, use parse."
            )
        self.arcs = tuple(_arc(index, row) for index, row in enumerate(arcs))
        _check_denominators(self.arcs)
        self._names = _names([*nodes, *(v for arc in self.arcs for v in (arc.tail, arc.head))])
        self._named = {name: v for v, name in self._names.items()}
        self.nodes = tuple(self._names)
        self.source = self.node(source, "source")
        self.sink = self.node(sink, "sink")
        if self.source == self.sink:
            raise FlowvizError(f"The source and the sink are both {source}; they must differ.")
        self.positions = {self.node(v): _point(v, xy) for v, xy in (positions or {}).items()}
        self.title = title
        self.notes = tuple(notes)

        leaving: dict[Node, list[Arc]] = {v: [] for v in self.nodes}
        entering: dict[Node, list[Arc]] = {v: [] for v in self.nodes}
        for arc in self.arcs:
            if arc.tail != arc.head:
                leaving[arc.tail].append(arc)
                entering[arc.head].append(arc)
        # Self-loops are in neither, so no algorithm meets one.
        self.leaving: Mapping[Node, tuple[Arc, ...]] = {v: tuple(a) for v, a in leaving.items()}
        self.entering: Mapping[Node, tuple[Arc, ...]] = {v: tuple(a) for v, a in entering.items()}

    @cached_property
    def has_lower_bounds(self) -> bool:
        return any(arc.lower for arc in self.arcs)

    def name(self, node: Node) -> str:
        """Return the node as text, distinct from that of every other node."""
        return self._names[node]

    def node(self, given: object, role: str = "node") -> Node:
        """Return the node that equals `given`, or that has it as its name."""
        try:
            return self._named[self._names[given] if given in self._names else str(given)]
        except (KeyError, TypeError):
            what = "node" if role == "node" else f"node for the {role}"
            raise unknown(what, given, self._named) from None

    def rows(self) -> list[tuple[Node, Node, tuple[Number, Number]]]:
        """Return the arcs as `(tail, head, (lower, capacity))`, which `Network` takes.

        Examples
        --------
        >>> fv.parse("s t 1..3").rows()
        [('s', 't', (1, 3))]
        """
        return [(arc.tail, arc.head, (arc.lower, arc.capacity)) for arc in self.arcs]

    def flow_fault(self, flow: Sequence[Number]) -> str:
        """Return why these amounts, in arc order, are not a feasible flow, or "" if they are."""
        if len(flow) != len(self.arcs):
            return f"has {len(flow)} numbers, and the network {len(self.arcs)} arcs"
        for arc, amount in zip(self.arcs, flow, strict=True):
            if isinstance(amount, float) or not arc.lower <= amount <= arc.capacity:
                return (
                    f"puts {fmt(amount)} on {arc.tail} → {arc.head}, which takes a finite "
                    f"amount from {fmt(arc.lower)} to {fmt(arc.capacity)}"
                )
        for v in self.nodes:
            inflow = sum(flow[arc.index] for arc in self.entering[v])
            outflow = sum(flow[arc.index] for arc in self.leaving[v])
            if inflow != outflow and v not in (self.source, self.sink):
                amounts = f"receives {fmt(inflow)} and sends {fmt(outflow)}"
                return f"is not conserved: {v} {amounts}"
        return ""

    def __eq__(self, other: object) -> bool:
        """Return whether both pose the same problem in the same order. Positions do not count."""
        return isinstance(other, BaseNetwork) and self._problem() == BaseNetwork._problem(other)

    def __hash__(self) -> int:
        return hash(self._problem())

    def _problem(self) -> tuple[object, ...]:
        return self.nodes, self.source, self.sink, tuple(self.rows())

    def __repr__(self) -> str:
        return (
            f"<Network: {len(self.nodes)} nodes, {len(self.arcs)} arcs, "
            f"source {self.name(self.source)}, sink {self.name(self.sink)}>"
        )


def bounds(tail: Node, head: Node, given: object) -> tuple[Number, Number]:
    """Return the lower bound and the capacity, from a capacity or a (lower, capacity) pair.

    If `head` is None, they are a node's. An error's message is worded to follow a file and line.
    """
    if type(given) is int and 0 <= given < 2**64:
        return 0, given
    if type(given) is str and len(given) < 19 and given.isascii() and given.isdigit():
        return 0, int(given)
    arc = brief(str(tail))
    arc = f"the node {arc}" if head is None else f"the arc {arc} → {brief(str(head))}"
    pair = given if isinstance(given, tuple | list) and len(given) == 2 else (0, given)
    try:
        lower, capacity = exact(pair[0]), exact(pair[1])
    except FlowvizError as error:
        raise FlowvizError(f"on {arc}, {error}. Write it like 3, 2.5, 1/3 or inf.") from None
    if capacity < 0:
        raise FlowvizError(f"{arc} has capacity {fmt(capacity)}; it must be 0 or more.")
    if not 0 <= lower < INF:
        raise FlowvizError(f"{arc} has lower bound {fmt(lower)}; it must be finite, and 0 or more.")
    if lower > capacity:
        raise FlowvizError(
            f"{arc} has lower bound {fmt(lower)}, above its capacity {fmt(capacity)}."
        )
    return lower, capacity


def _arc(index: int, row: Sequence[Any]) -> Arc:
    if index >= limits.ARCS:
        raise FlowvizError(f"A network may have at most {limits.ARCS:,} arcs.")
    try:
        tail, head, given = () if isinstance(row, str) else row
    except (TypeError, ValueError):
        raise FlowvizError(
            f"Arc {index + 1} is {quote(row)}. Write (tail, head, capacity) "
            "or (tail, head, (lower, capacity))."
        ) from None
    try:
        lower, capacity = bounds(tail, head, given)
    except FlowvizError as error:
        raise FlowvizError(f"Arc {index + 1}: {error}") from None
    return _both_ways(tail, head, capacity, lower, index)


def _both_ways(tail: Node, head: Node, capacity: Number, lower: Number, index: int) -> Arc:
    arc = Arc(tail, head, capacity, lower, index, forward=True)
    reverse = Arc(head, tail, capacity, lower, index, forward=False)
    object.__setattr__(arc, "reverse", reverse)
    object.__setattr__(reverse, "reverse", arc)
    return arc


def _check_denominators(arcs: Iterable[Arc]) -> None:
    common, too_long = 1, 10**limits.COMMON_DIGITS
    for denominator in {getattr(x, "denominator", 1) for a in arcs for x in (a.lower, a.capacity)}:
        common = math.lcm(common, denominator)
        if common >= too_long:
            raise FlowvizError(
                "The fractions of this network have no common denominator of at most "
                f"{limits.COMMON_DIGITS:,} digits. Round them."
            )


def _names(mentions: list[Node]) -> dict[Node, str]:
    try:
        nodes = dict.fromkeys(mentions)
    except TypeError as error:
        raise FlowvizError(f"A node must be hashable ({error}).") from None
    if None in nodes:
        raise FlowvizError("None cannot be a node.")
    if len(nodes) > limits.NODES:
        raise FlowvizError(f"A network may have at most {limits.NODES:,} nodes.")
    names = {}
    taken = {v for v in nodes if isinstance(v, str)}
    for v in nodes:
        name = str(v)
        while not isinstance(v, str) and name in taken:  # The nodes 1 and "1" may both exist.
            name += "′"
        names[v] = name
        taken.add(name)
    return names


def _point(node: Node, given: Sequence[float]) -> Point:
    try:
        x, y = map(float, () if isinstance(given, str) else given)
    except (TypeError, ValueError, OverflowError):
        x = y = math.nan
    if not (math.isfinite(x) and math.isfinite(y)):
        raise FlowvizError(f"The position of {node} is {quote(given)}, not a pair (x, y).")
    return x, y
