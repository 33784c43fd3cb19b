"""A network's faces and its dual graph, or the obstacle that keeps it from having any."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from flowviz.core import plane
from flowviz.core.errors import FlowvizError
from flowviz.core.formatting import brief
from flowviz.core.network import BaseNetwork
from .common import Arc, Node, Number, fmt, in_words

if TYPE_CHECKING:
    import networkx as nx

TOP = 0  # Faces are numbered from the top, and the bottom is the last.
_ADVICE = "Move a node, or clear the network's positions so that planar looks for a drawing itself."


@dataclass(frozen=True)
class Dual:
    """The dual graph. An edge of the drawing is represented by its first arc, or the reverse."""

    faces: plane.Faces = ()
    left: Mapping[Arc, int] = field(default_factory=dict)  # the face on the left of each edge
    arcs: Mapping[Arc, tuple[Arc, ...]] = field(default_factory=dict)  # the arcs along each edge
    cost: Mapping[Arc, Number] = field(default_factory=dict)  # the cost of crossing left to right
    edge: Mapping[tuple[Node, Node], Arc] = field(default_factory=dict)  # each edge by its ends

    def right(self, edge: Arc) -> int:
        return self.left[edge.reverse]

    def edge_of(self, arc: Arc) -> Arc | None:
        """Return the edge that runs the arc's way, or None if the arc belongs to no face."""
        return self.edge.get((arc.tail, arc.head))

    @cached_property
    def earliest(self) -> list[int]:
        """The index of each face's first arc, which breaks ties."""
        return [min(edge.index for edge in walk) for walk in self.faces]

    def name(self, face: int) -> str:
        return "top" if face == TOP else "bottom" if face == len(self.faces) - 1 else f"F{face}"


def require_planar(net: BaseNetwork) -> None:
    for arc in net.arcs:
        if arc.lower:
            raise FlowvizError(
                f"planar takes no lower bounds, and the arc {_arc(net, arc)} has lower bound "
                f"{fmt(arc.lower)}."
            )
    faces_of(net)


def faces_of(net: BaseNetwork) -> plane.Faces:
    """Return the faces of the network's drawing. If some node has no position, seek a drawing.

    There are none if no chain of edges joins the terminals.
    """
    return _as_drawn(net) if len(net.positions) == len(net.nodes) else _as_found(net)


def _as_drawn(net: BaseNetwork) -> plane.Faces:
    if found := plane.clash(net, net.positions):
        arc, other = found
        if other is arc.head:
            what = f"both ends of the arc {_arc(net, arc)} are in one place"
        elif isinstance(other, Arc):
            what = f"the arcs {_arc(net, arc)} and {_arc(net, other)} cross"
        else:
            what = f"a straight arc {_arc(net, arc)} passes through the node {_name(net, other)}"
        raise FlowvizError(f"planar needs a drawing without crossings, but {what}. {_ADVICE}")
    if not plane.joined_edges(net):
        return ()
    if faces := plane.drawn_faces(net, net.positions):
        return faces
    outside = {arc.tail for arc in plane.drawn_walks(net, net.positions)[0]}
    ends = {"source": net.source, "sink": net.sink}
    enclosed = [f"the {role} {_name(net, v)}" for role, v in ends.items() if v not in outside]
    raise FlowvizError(
        "planar needs both terminals on the outside of the drawing, but arcs enclose "
        f"{' and '.join(enclosed)}. {_ADVICE}"
    )


def _as_found(net: BaseNetwork) -> plane.Faces:
    """Return the faces of a drawing that NetworkX finds, with both terminals on the outside."""
    import networkx as nx

    number = {v: i for i, v in enumerate(net.nodes)}
    graph: nx.Graph[int] = nx.empty_graph(len(number))
    graph.add_edges_from((number[a.tail], number[a.head]) for a in plane.edges_of(net))
    s, t = number[net.source], number[net.sink]
    # An edge from the source to the sink keeps both on one face, which becomes the outside.
    closed = nx.compose(graph, nx.Graph([(s, t)]))
    embedding: Any
    fits, embedding = nx.check_planarity(closed)
    if not fits and not nx.is_planar(graph):
        raise FlowvizError(
            "planar needs a drawing without crossings, and this network has none: "
            f"{_obstacle(net, graph)}."
        )
    if not fits:
        raise FlowvizError(
            f"planar needs both terminals on the outside, but each drawing of this network without "
            f"crossings encloses {_name(net, net.source)} or {_name(net, net.sink)}: "
            f"with one more line between those two, {_obstacle(net, closed)}."
        )
    edge = {(number[a.tail], number[a.head]): a for a in plane.joined_edges(net)}
    if not edge:
        return ()
    clockwise = {
        v: [edge[i, k] for k in embedding.neighbors_cw_order(i) if (i, k) in edge]
        for v, i in number.items()
    }
    drawings = []
    for rotation, turn in (clockwise, "cw"), ({v: a[::-1] for v, a in clockwise.items()}, "ccw"):
        top, bottom = edge[s, embedding[s][t][turn]], edge[t, embedding[t][s][turn]]
        drawings.append(plane.parted(*plane.outer_first(rotation, top), top, bottom))
    # Of the drawing and its mirror image, take the one whose top has the earlier arcs.
    return min(drawings, key=lambda faces: [arc.index for arc in faces[0]])


def _obstacle(net: BaseNetwork, graph: nx.Graph[int]) -> str:
    """Return the nodes of a Kuratowski subgraph, in words."""

    def names(numbers: Collection[int]) -> str:
        return in_words([_name(net, net.nodes[i]) for i in sorted(numbers)])

    core = _kuratowski(graph)
    if len(core) == 5:
        return f"separate paths join each two of the five nodes {names(core)}"
    far = set(core[min(core)])
    return f"separate paths join each of {names(set(core) - far)} to each of {names(far)}"


def _kuratowski(graph: nx.Graph[int]) -> nx.Graph[int]:
    """Return the K₅ or K₃,₃ in a graph that is not planar, with an edge for each of its paths.

    This drops many edges at a time. NetworkX's own search tests planarity once for each edge, and
    took about a hundred times as long on 200 nodes.
    """
    import networkx as nx

    graph, size = _smoothed(graph.copy()), graph.size()
    while len(graph) > 5 and graph.size() > 9:
        edges, size = list(graph.edges), max(min(size, graph.size()) // 2, 1)
        for k in range(0, len(edges), size):
            some = [edge for edge in edges[k : k + size] if graph.has_edge(*edge)]
            graph.remove_edges_from(some)
            if some and nx.is_planar(smaller := _smoothed(graph.copy())):
                graph.add_edges_from(some)
            elif some:
                graph = smaller
    return graph


def _smoothed(graph: nx.Graph[int]) -> nx.Graph[int]:
    """Drop the dead ends, and make each path through nodes with two neighbours one edge."""
    waiting = list(graph)
    for v in waiting:
        if v in graph and len(neighbours := list(graph[v])) <= 2:
            graph.remove_node(v)
            if len(neighbours) == 2:
                graph.add_edge(*neighbours)
            waiting += neighbours
    return graph


def _name(net: BaseNetwork, v: Node) -> str:
    return brief(net.name(v))


def _arc(net: BaseNetwork, arc: Arc) -> str:
    return f"{_name(net, arc.tail)} → {_name(net, arc.head)}"
