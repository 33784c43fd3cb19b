"""The graph that a layout works on, which the order of a network's arcs cannot change."""

import re
from dataclasses import dataclass
from functools import cached_property

from flowviz.core.network import BaseNetwork, Node

Places = list[complex]  # x + iy for each node, with y upwards and neighbours about 1 apart
Levels = list[int]  # a column for each node


@dataclass(frozen=True)
class Digraph:
    """A graph with source 0 and sink n − 1. Its arcs are sorted and distinct, without loops."""

    n: int
    arcs: tuple[tuple[int, int], ...]

    @property
    def sink(self) -> int:
        return self.n - 1

    @cached_property
    def edges(self) -> list[tuple[int, int]]:
        """The pairs of nodes that are joined either way."""
        return sorted({(u, v) if u < v else (v, u) for u, v in self.arcs})

    @cached_property
    def ways(self) -> list[dict[int, int]]:
        """`ways[u][v]` is 1 for an arc from u to v, −1 for one from v to u, and 0 for both."""
        arcs = set(self.arcs)
        return [
            {v: ((u, v) in arcs) - ((v, u) in arcs) for v in mates}
            for u, mates in enumerate(self.neighbours)
        ]

    @cached_property
    def neighbours(self) -> list[list[int]]:
        neighbours: list[list[int]] = [[] for _ in range(self.n)]
        for u, v in self.edges:
            neighbours[u].append(v)
            neighbours[v].append(u)
        return neighbours

    def distances(self, start: int, avoiding: int = -1, onward: bool = False) -> dict[int, int]:
        """Return the number of edges to each node that can be reached, nearest first.

        With `onward`, an arc leads only its own way.
        """
        distance, queue = {start: 0}, [start]
        for u in queue:
            for v in self.neighbours[u]:
                if v not in distance and v != avoiding and (not onward or self.ways[u][v] >= 0):
                    distance[v] = distance[u] + 1
                    queue.append(v)
        return distance


def numbered(net: BaseNetwork) -> tuple[list[Node], Digraph]:
    """Return the nodes in the order of their names, with v2 before v10, and their graph."""

    def by_name(v: Node) -> tuple[str, str]:
        return re.sub(r"\d+", lambda digits: digits[0].zfill(12), net.name(v)), net.name(v)

    inner = sorted((v for v in net.nodes if v not in (net.source, net.sink)), key=by_name)
    nodes = [net.source, *inner, net.sink]
    number = {v: i for i, v in enumerate(nodes)}
    arcs = {(number[arc.tail], number[arc.head]) for arc in net.arcs if arc.tail != arc.head}
    return nodes, Digraph(len(nodes), tuple(sorted(arcs)))
