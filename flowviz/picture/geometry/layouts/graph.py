"""What a layout needs to know of a network, in a form that the order of its arcs cannot change."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from flowviz.core.network import BaseNetwork, Node

Places = NDArray[np.complex128]  # x + iy for each node, with y upwards and neighbours about 1 apart
Levels = NDArray[np.int_]  # a column for each node


@dataclass(frozen=True)
class Digraph:
    """Node 0 is the source and node n − 1 the sink. The arcs are sorted, distinct and no loops."""

    n: int
    arcs: tuple[tuple[int, int], ...]

    @property
    def sink(self) -> int:
        return self.n - 1

    @cached_property
    def edges(self) -> NDArray[np.int_]:
        """A row for each pair of nodes that is joined either way."""
        pairs = sorted({(min(arc), max(arc)) for arc in self.arcs})
        return np.array(pairs, dtype=int).reshape(-1, 2)

    @cached_property
    def one_way(self) -> NDArray[np.int_]:
        """A row for each arc that has no opposite."""
        arcs = set(self.arcs)
        return np.array([a for a in self.arcs if a[::-1] not in arcs], dtype=int).reshape(-1, 2)

    @cached_property
    def neighbours(self) -> list[list[int]]:
        neighbours: list[list[int]] = [[] for _ in range(self.n)]
        for u, v in self.edges.tolist():
            neighbours[u].append(v)
            neighbours[v].append(u)
        return neighbours

    def distances(self, start: int, avoiding: int = -1, onward: bool = False) -> dict[int, int]:
        """The number of edges to each node that can be reached, nearest first.

        With `onward`, an arc leads only its own way.
        """
        distance, queue, arcs = {start: 0}, [start], set(self.arcs if onward else ())
        for u in queue:
            for v in self.neighbours[u]:
                if v not in distance and v != avoiding and (not onward or (u, v) in arcs):
                    distance[v] = distance[u] + 1
                    queue.append(v)
        return distance


def numbered(net: BaseNetwork) -> tuple[list[Node], Digraph]:
    """The nodes between the source and the sink are numbered by name, with v2 before v10."""

    def by_name(v: Node) -> tuple[str, str]:
        return re.sub(r"\d+", lambda digits: digits[0].zfill(12), net.name(v)), net.name(v)

    inner = sorted((v for v in net.nodes if v not in (net.source, net.sink)), key=by_name)
    nodes = [net.source, *inner, net.sink]
    number = {v: i for i, v in enumerate(nodes)}
    arcs = {(number[arc.tail], number[arc.head]) for arc in net.arcs if arc.tail != arc.head}
    return nodes, Digraph(len(nodes), tuple(sorted(arcs)))
