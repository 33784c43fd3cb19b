"""The positions of the nodes in a picture that must have the faces that a run has used."""

import cmath
import math
from collections.abc import Iterator

from flowviz.core import plane
from flowviz.core.errors import FlowvizError
from flowviz.core.network import BaseNetwork, Node, Point
from .layouts import embedded
from .layouts.arrangements import ARRANGEMENTS, stretched
from .layouts.graph import Digraph, Places, numbered
from .node_positions import positions_of
from .points import PointIndex, mean, offset, snapped, spacing, xy

_GRAZING = 0.24  # A layout is not used if a node is nearer than this to an edge.


def positions_with(net: BaseNetwork, faces: plane.Faces, layout: str | None) -> dict[Node, Point]:
    """Return the given positions or the usual layout if it has the faces, else one made to fit."""
    usual = positions_of(net, layout)
    if not layout and len(net.positions) == len(net.nodes) and plane.shows(net, usual, faces):
        return usual
    nodes, _ = numbered(net)
    number = {v: i for i, v in enumerate(nodes)}
    pairs = sorted((number[arc.tail], number[arc.head]) for arc in plane.edges_of(net))
    graph = Digraph(len(nodes), tuple(pairs))

    def named(places: Places) -> dict[Node, Point]:
        return {v: xy(places[number[v]]) for v in net.nodes}

    walks = [[number[arc.tail] for arc in walk] for walk in faces]
    first = [complex(*usual[v]) for v in nodes]
    for places in _tries(graph, walks, first, others=not layout):
        if _is_clear(graph, places) and plane.shows(net, named(places), faces):
            return named(places)
    if layout and layout != "auto":
        raise FlowvizError(f"The layout {layout} cannot show the faces that this run uses.")
    start = embedded.with_others_below(embedded.by_averages(graph, walks), _others(graph, walks))
    return named([snapped(z, 6) for z in stretched(embedded.relaxed(graph, walks, start), 1.5)])


def _tries(
    graph: Digraph, walks: embedded.Walks, usual: Places, *, others: bool
) -> Iterator[Places]:
    """Yield layouts that may have the faces. With `others`, they include one in columns."""
    yield from (usual, [z.conjugate() for z in usual])
    guide = embedded.by_averages(graph, walks)
    yield embedded.in_order_of(usual, guide)
    if others:
        yield embedded.in_order_of(ARRANGEMENTS["layers"](graph), guide)


def _is_clear(graph: Digraph, places: Places) -> bool:
    """Return whether no edge grazes a node."""
    index, least = PointIndex(places), _GRAZING * spacing(places)[1]
    return all(
        w in (u, v) or abs(offset(z, places[u], places[v])) > least
        for u, v in graph.edges
        for w, z in index.beside(places[u], places[v], least)
    )


def _others(graph: Digraph, walks: embedded.Walks) -> dict[int, complex]:
    """Draw the nodes that no edges join to the terminals, in the square from −1 to 1."""
    import networkx as nx

    rest: nx.Graph[int] = nx.empty_graph(graph.n)
    rest.add_edges_from(graph.arcs)
    rest.remove_nodes_from(v for walk in walks for v in walk)
    if len(rest) < 2:
        return dict.fromkeys(rest, 0j)
    _, embedding = nx.check_planarity(rest)
    if isinstance(embedding, nx.PlanarEmbedding):  # NetworkX's own layout functions need NumPy.
        at = {v: complex(*p) for v, p in nx.combinatorial_embedding_to_pos(embedding).items()}
    else:
        at = {v: cmath.rect(1, math.tau * k / len(rest)) for k, v in enumerate(rest)}
    middle = mean(at.values())
    reach = max(abs(x) for z in at.values() for x in xy(z - middle))
    return {v: (z - middle) / reach for v, z in at.items()}
