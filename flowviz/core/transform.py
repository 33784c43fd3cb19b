"""Ciurea and Ciupală's transformed network, whose maximum flow decides feasibility."""

import math
from collections.abc import Iterable
from fractions import Fraction

from .network import BaseNetwork, Node
from .numbers import INF, Number
from .search import by_tail, reach


def supplies(net: BaseNetwork) -> dict[Node, Number]:
    """Return b(i) for each node: the lower bounds that enter it, less those that leave it."""
    supply: dict[Node, Number] = dict.fromkeys(net.nodes, 0)
    for arc in net.arcs:
        supply[arc.head] += arc.lower
        supply[arc.tail] -= arc.lower
    return supply


def transformed(net: BaseNetwork, *, both_ways: bool = False) -> BaseNetwork:
    """Return a network of the given arcs, then the return arcs, then the arcs of s′ and t′.

    Where flow can run from t to s, the only feasible values may be negative, so there is a return
    arc each way.
    """
    s, t = net.source, net.sink
    arcs = [(arc.tail, arc.head, arc.capacity - arc.lower) for arc in net.arcs]
    arcs.append((t, s, INF))
    if both_ways or s in reach(t, by_tail(arc for arc in net.arcs if arc.capacity)):
        arcs.append((s, t, INF))
    source, sink = _unused("s′", net), _unused("t′", net)
    supply = supplies(net)
    arcs += [(source, v, b) for v, b in supply.items() if b > 0]
    arcs += [(v, sink, -b) for v, b in supply.items() if b < 0]
    result = type(net)(arcs, source, sink, nodes=[*net.nodes, source, sink])
    result.added_nodes, result.added_arcs = net.added_nodes, net.added_arcs
    return result


def finest_unit(net: BaseNetwork, flow: Iterable[Number]) -> Fraction:
    """Return the largest fraction 1/k of which every bound and every flow is a multiple."""
    amounts = [*flow, *[x for arc in net.arcs for x in (arc.lower, arc.capacity)]]
    return Fraction(1, math.lcm(*[x.denominator for x in amounts if isinstance(x, Fraction)]))


def _unused(name: str, net: BaseNetwork) -> str:
    names = {net.name(v) for v in net.nodes}
    while name in names:
        name += "′"
    return name
