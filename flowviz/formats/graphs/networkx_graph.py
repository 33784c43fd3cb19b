"""Conversion from and to NetworkX graphs."""

from collections.abc import Sequence
from typing import Any

import networkx as nx

from flowviz.core.errors import FlowvizError
from flowviz.core.network import BaseNetwork
from flowviz.core.numbers import Number
from flowviz.formats import columns, directions
from flowviz.formats.builder import NetworkBuilder
from flowviz.formats.fields import Edge
from .attributed import Graph, read_graph


def read_networkx(graph: Any, capacity: str | None = None) -> NetworkBuilder:
    """Read a graph. Unless `capacity` is given, 'capacity' must agree with 'cap' and the like."""
    if not isinstance(graph, nx.Graph):
        kind = type(graph).__name__
        raise FlowvizError(f"from_networkx needs a NetworkX graph, not a {kind}. Try load.")
    builder = NetworkBuilder(unit="edge")
    builder.require_room(len(graph), graph.number_of_edges())
    found = list(graph.edges(data=True))
    indices = [data.get("arc") for _, _, data in found]
    if all(type(k) is int for k in indices) and len(set(indices)) == len(found):
        found.sort(key=lambda edge: edge[2]["arc"])  # `to_networkx` recorded this order.
    # NetworkX's read_graphml keeps a file's default values apart, and does not apply them.
    of_nodes, of_edges = (
        given if isinstance(given := graph.graph.get(f"{kind}_default"), dict) else {}
        for kind in ("node", "edge")
    )
    way: directions.Way = "forward" if graph.is_directed() else "both"
    edges = [Edge(k, v, w, of_edges | dict(data), way) for k, (v, w, data) in enumerate(found, 1)]
    if way == "both":
        _require_symmetry(edges, capacity, builder)
    if not any("capacity" in edge.data for edge in edges):
        capacity = capacity or "capacity"
    nodes = {v: of_nodes | dict(data) for v, data in graph.nodes(data=True)}
    read_graph(Graph(nodes, edges, graph.graph, keeps_ids=True), builder, capacity)
    return builder


def _require_symmetry(edges: list[Edge], capacity: str | None, builder: NetworkBuilder) -> None:
    """Refuse attributes that tell an edge's ends apart, which an undirected graph cannot do."""
    for name in dict.fromkeys(k for edge in edges for k in edge.data if isinstance(k, str)):
        values = [edge.data[name] for edge in edges if name in edge.data]
        ways = set()
        if directions.is_direction(name, values):
            ways = {directions.way_of(name, value, None, builder) for value in values}
        sided = columns.is_reverse(name, [capacity or ""]) or columns.end_limited(name) is not None
        if ways - {"both", None} or (sided and name != capacity):
            raise builder.error(
                f"the attribute {name!r} tells an edge's ends apart, and an undirected graph does "
                "not keep their order. Use a DiGraph."
            )


def to_networkx(net: BaseNetwork, flow: Sequence[Number] | None = None) -> Any:
    """Return a graph whose edges have `capacity`, their index `arc`, and any `lower` or `flow`."""
    parallel = len({(arc.tail, arc.head) for arc in net.arcs}) < len(net.arcs)
    graph: Any = nx.MultiDiGraph() if parallel else nx.DiGraph()
    graph.graph.update(source=net.source, sink=net.sink, name=net.title)
    graph.add_nodes_from(
        (v, {"pos": net.positions[v]} if v in net.positions else {}) for v in net.nodes
    )
    for arc in net.arcs:
        data = {"arc": arc.index, "capacity": arc.capacity}
        if net.has_lower_bounds:
            data["lower"] = arc.lower
        if flow is not None:
            data["flow"] = flow[arc.index]
        graph.add_edge(arc.tail, arc.head, **data)
    return graph
