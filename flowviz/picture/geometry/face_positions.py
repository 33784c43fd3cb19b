"""Where the nodes go when the picture must have the faces that a run has used."""

from collections.abc import Iterator

import numpy as np

from flowviz.core import plane
from flowviz.core.errors import FlowvizError
from flowviz.core.network import BaseNetwork, Node, Point
from .layouts import embedded
from .layouts.arrangements import ARRANGEMENTS, stretched
from .layouts.graph import Digraph, Places, numbered
from .node_positions import positions_of, spacing
from .polygons import distances

_GRAZING = 0.24  # a layout is not used if a node is nearer than this to an edge


def positions_with(net: BaseNetwork, faces: plane.Faces, layout: str | None) -> dict[Node, Point]:
    """The given positions if they have these faces, else the usual layout, else one made to fit."""
    usual = positions_of(net, layout)
    if not layout and len(net.positions) == len(net.nodes) and plane.shows(net, usual, faces):
        return usual
    nodes, _ = numbered(net)
    number = {v: i for i, v in enumerate(nodes)}
    pairs = sorted((number[arc.tail], number[arc.head]) for arc in plane.edges_of(net))
    graph = Digraph(len(nodes), tuple(pairs))

    def named(z: Places) -> dict[Node, Point]:
        return {v: (float(z[number[v]].real), float(z[number[v]].imag)) for v in net.nodes}

    walks = [[number[arc.tail] for arc in walk] for walk in faces]
    first = np.array([complex(*usual[v]) for v in nodes])
    for z in _tries(graph, walks, first, others=not layout):
        if _is_clear(graph, z) and plane.shows(net, named(z), faces):
            return named(z)
    if layout and layout != "auto":
        raise FlowvizError(f"The layout {layout} cannot show the faces that this run uses.")
    start = embedded.with_others_below(embedded.by_averages(graph, walks), _others(graph, walks))
    return named(stretched(embedded.relaxed(graph, start), 1.5).round(6))


def _tries(
    graph: Digraph, walks: embedded.Walks, usual: Places, *, others: bool
) -> Iterator[Places]:
    yield from (usual, usual.conj())
    guide = embedded.by_averages(graph, walks)
    yield embedded.in_order_of(usual, guide)
    if others:
        yield embedded.in_order_of(ARRANGEMENTS["layers"](graph), guide)


def _is_clear(graph: Digraph, z: Places) -> bool:
    u, v = graph.edges.T
    nodes = np.arange(graph.n)[:, None]
    gaps = distances(z, z[u], z[v])[(nodes != u) & (nodes != v)]
    return bool((gaps > _GRAZING * spacing(np.column_stack([z.real, z.imag]))[1]).all())


def _others(graph: Digraph, walks: embedded.Walks) -> dict[int, complex]:
    """A drawing of the nodes that no edges join to the terminals."""
    import networkx as nx

    rest: nx.Graph[int] = nx.empty_graph(graph.n)
    rest.add_edges_from(graph.arcs)
    rest.remove_nodes_from(v for walk in walks for v in walk)
    draw = nx.planar_layout if nx.is_planar(rest) else nx.circular_layout
    return {v: complex(*xy) for v, xy in draw(rest).items()}
