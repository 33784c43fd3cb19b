"""A flow or a preflow as a sum of paths and cycles."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from .formatting import count, fmt, printable
from .network import Arc, BaseNetwork, Node
from .numbers import Number, tidy
from .search import nodes_of

_LISTED = 40  # A repr shows at most this many pieces.


@dataclass(frozen=True)
class Piece:
    """A path or a cycle of `trace.decomposition()`, with the amount that goes along it.

    Attributes
    ----------
    arcs : tuple of Arc
        The arcs, in order.
    amount : int or Fraction
        The part of each arc's flow that belongs to this piece.
    nodes : tuple of nodes
        The nodes, in order. A cycle has its first node again at the end.
    is_cycle : bool
        Whether the arcs form a cycle.
    """

    arcs: tuple[Arc, ...]
    amount: Number

    @property
    def nodes(self) -> tuple[Node, ...]:
        return nodes_of(self.arcs)

    @property
    def is_cycle(self) -> bool:
        return bool(self.arcs) and self.arcs[0].tail == self.arcs[-1].head

    def __repr__(self) -> str:
        route = printable(" → ".join(map(str, self.nodes)))
        return f"{fmt(self.amount)} {'round' if self.is_cycle else 'along'} {route}"


class Decomposition(list[Piece]):
    """A list that shows one piece on each line."""

    def __repr__(self) -> str:
        cycles = sum(piece.is_cycle for piece in self)
        lines = [f"{count(len(self) - cycles, 'path')} and {count(cycles, 'cycle')}"]
        lines += [f"{k:>3}. {piece}" for k, piece in enumerate(self[:_LISTED], 1)]
        if len(self) > _LISTED:
            lines.append(f"     and {len(self) - _LISTED:,} more")
        return "\n".join(lines)


def decompose(net: BaseNetwork, flow: Mapping[Arc, Number]) -> Decomposition:
    """Split the amounts on these arcs into at most n + m pieces, in O(n(n + m)) time.

    A path leads from a node that sends more than it receives to one that receives more: in a flow
    of positive value, from the source to the sink. A negative amount runs against its arc.
    """
    inner = [v for v in net.nodes if v not in (net.source, net.sink)]
    return Decomposition(_Remainder(net, flow).pieces([*inner, net.sink, net.source]))


class _Remainder:
    """The part of a flow that is not yet in a piece."""

    def __init__(self, net: BaseNetwork, flow: Mapping[Arc, Number]) -> None:
        self.flow = {a if x > 0 else a.reverse: max(x, -x) for a, x in flow.items() if x}
        self.excess: dict[Node, Number] = dict.fromkeys(net.nodes, 0)
        self.entering: dict[Node, list[Arc]] = {v: [] for v in net.nodes}  # Lists are reversed.
        for arc, amount in reversed(self.flow.items()):
            self.excess[arc.head] += amount
            self.excess[arc.tail] -= amount
            self.entering[arc.head].append(arc)

    def pieces(self, order: list[Node]) -> Iterator[Piece]:
        for v in order:
            while self.excess[v] > 0:
                yield self.take(self.walk_back(self.first_into(v)))
        for arc in self.flow:  # Every node is balanced now, so only cycles are left.
            while self.flow[arc]:
                yield self.take(self.walk_back(arc))

    def first_into(self, v: Node) -> Arc:
        """Return the first arc with flow into v. One exists if v has excess, or passes flow on."""
        arcs = self.entering[v]
        while not self.flow[arcs[-1]]:
            arcs.pop()
        return arcs[-1]

    def walk_back(self, last: Arc) -> tuple[Arc, ...]:
        """Return the path or cycle found by going against the flow, to its origin or a repeat."""
        walk, place = [last], {last.head: 0}
        while (v := walk[-1].tail) not in place and self.excess[v] >= 0:
            place[v] = len(walk)
            walk.append(self.first_into(v))
        return tuple(reversed(walk[place.get(v, 0) :]))

    def take(self, arcs: tuple[Arc, ...]) -> Piece:
        first, last = arcs[0].tail, arcs[-1].head
        amount = min(self.flow[arc] for arc in arcs)
        if first != last:
            amount = min(amount, self.excess[last], -self.excess[first])
        for arc in arcs:
            self.flow[arc] -= amount
        self.excess[first] += amount
        self.excess[last] -= amount
        return Piece(arcs, tidy(amount))
