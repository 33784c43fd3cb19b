"""Searches that the algorithms, the theory and the pictures share."""

import heapq
from collections import Counter
from collections.abc import Callable, Iterable, Sequence

from .network import Arc, BaseNetwork, Node

ArcsOf = Callable[[Node], Iterable[Arc]]


def reach(root: Node, arcs_of: ArcsOf) -> dict[Node, Arc | None]:
    """Search breadth first. Each node reached, in order, maps to the arc that reached it."""
    tree: dict[Node, Arc | None] = {root: None}
    order = [root]
    for v in order:
        for arc in arcs_of(v):
            if arc.head not in tree:
                tree[arc.head] = arc
                order.append(arc.head)
    return tree


def distances(root: Node, arcs_of: ArcsOf) -> dict[Node, int]:
    distance: dict[Node, int] = {}
    for v, arc in reach(root, arcs_of).items():
        distance[v] = distance[arc.tail] + 1 if arc else 0
    return distance


def shortest_path(start: Node, end: Node, arcs_of: ArcsOf) -> tuple[Arc, ...]:
    """Return the first path with the fewest arcs, or () if there is none."""
    tree = reach(start, arcs_of)
    path = []
    while arc := tree.get(end):
        path.append(arc)
        end = arc.tail
    return tuple(reversed(path))


def nodes_of(path: Sequence[Arc]) -> tuple[Node, ...]:
    return (path[0].tail, *(arc.head for arc in path)) if path else ()


def by_tail(arcs: Iterable[Arc]) -> ArcsOf:
    """Return a function that gives those of the arcs that leave a node."""
    leaving: dict[Node, list[Arc]] = {}
    for arc in arcs:
        leaving.setdefault(arc.tail, []).append(arc)
    return lambda v: leaving.get(v, ())


def on_paths(arcs: Sequence[Arc], source: Node, sink: Node) -> tuple[Arc, ...]:
    """Return the arcs of an acyclic network that lie on a path from the source to the sink."""
    early = reach(source, by_tail(arcs))
    late = reach(sink, by_tail(arc.reverse for arc in arcs))
    return tuple(arc for arc in arcs if arc.tail in early and arc.head in late)


def topological_order(nodes: Sequence[Node], arcs: Sequence[Arc]) -> tuple[Node, ...]:
    """Sort the nodes, with ties in the given order. Nodes on or after a cycle are left out."""
    rank = {v: i for i, v in enumerate(nodes)}
    leaving = by_tail(arcs)
    waits_for = Counter(arc.head for arc in arcs)
    ready = [rank[v] for v in nodes if not waits_for[v]]
    order = []
    while ready:
        order.append(nodes[heapq.heappop(ready)])
        for arc in leaving(order[-1]):
            waits_for[arc.head] -= 1
            if not waits_for[arc.head]:
                heapq.heappush(ready, rank[arc.head])
    return tuple(order)


def find_cycle(net: BaseNetwork) -> list[Node]:
    """Return the nodes of a cycle, with the first again at the end, or []. Ignore self-loops."""
    arcs = [arc for arc in net.arcs if arc.tail != arc.head]
    ordered = set(topological_order(net.nodes, arcs))
    walk: dict[Node, int] = {}
    v = next((v for v in net.nodes if v not in ordered), None)
    if v is None:
        return []
    while v not in walk:  # Each node that is left over has a predecessor that is left over.
        walk[v] = len(walk)
        v = next(arc.tail for arc in net.entering[v] if arc.tail not in ordered)
    return [v, *reversed(list(walk)[walk[v] :])]
