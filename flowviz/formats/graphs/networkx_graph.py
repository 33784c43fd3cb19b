"""NetworkX graphs, in and out."""

from collections.abc import Sequence
from typing import Any

import networkx as nx

from flowviz.core.errors import FlowvizError
from flowviz.core.network import BaseNetwork
from flowviz.core.numbers import Number
from flowviz.formats.builder import NetworkBuilder
from .attributed import Edge, Graph, read_graph


def read_networkx(graph: Any, capacity: str = "capacity") -> NetworkBuilder:
    if not isinstance(graph, nx.Graph):
        raise FlowvizError(
            f"from_networkx needs a NetworkX graph, not a {type(graph).__name__}. Try load."
        )
    builder = NetworkBuilder(unit="edge")
    builder.require_room(len(graph), graph.number_of_edges())
    found = list(graph.edges(data=True))
    indices = [data.get("arc") for _, _, data in found]
    if all(type(k) is int for k in indices) and len(set(indices)) == len(found):
        found.sort(key=lambda edge: edge[2]["arc"])  # the order that `to_networkx` took down
    edges = [Edge(k, v, w, data, graph.is_directed()) for k, (v, w, data) in enumerate(found, 1)]
    read_graph(Graph(dict(graph.nodes(data=True)), edges, graph.graph), builder, capacity)
    return builder


def to_networkx(net: BaseNetwork, flow: Sequence[Number] | None = None) -> Any:
    """Edges carry `capacity`, their index as `arc`, and `lower` and `flow` where there are any."""
    parallel = len({(arc.tail, arc.head) for arc in net.arcs}) < len(net.arcs)
    graph: Any = nx.MultiDiGraph() if parallel else nx.DiGraph()
    graph.graph.update(source=net.source, sink=net.sink, name=net.title)
    graph.add_nodes_from(
        (v, {"pos": net.positions[v]} if v in net.positions else {}) for v in net.nodes
    )
    bounded = net.has_lower_bounds
    for arc in net.arcs:
        data = {"arc": arc.index, "capacity": arc.capacity}
        if bounded:
            data["lower"] = arc.lower
        if flow is not None:
            data["flow"] = flow[arc.index]
        graph.add_edge(arc.tail, arc.head, **data)
    return graph
