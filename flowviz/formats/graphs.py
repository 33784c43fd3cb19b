"""NetworkX graphs, in and out."""

from __future__ import annotations

from typing import Any

from ..exact import INF
from ..network import Network, Node


def from_networkx(graph: Any, source: Node, sink: Node) -> Network:
    arcs = []
    for v, w, data in graph.edges(data=True):
        given = data.get("lower", 0), data.get("capacity", INF)
        arcs += [(v, w, given)] if graph.is_directed() else [(v, w, given), (w, v, given)]
    return Network(arcs, source, sink, nodes=graph.nodes)
