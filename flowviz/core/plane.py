"""Drawings with straight lines and no crossings, and the faces into which they part the plane.

Arcs that join the same two nodes are one edge here. Self-loops and the arcs between the source and
the sink are left out. A face is the walk round it, with the face on the left of each arc.
"""

import cmath
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from .network import Arc, BaseNetwork, Node, Point
from .search import by_tail, reach

Walk = tuple[Arc, ...]
Faces = tuple[Walk, ...]  # The top is first and the bottom last. The others go by their arcs.
Rotation = Mapping[Node, Sequence[Arc]]  # It lists the edges that leave each node, clockwise.

_TOUCHING = 1e-6  # A node lies on an edge if it is within this share of the edge's length.


def edges_of(net: BaseNetwork) -> list[Arc]:
    """Return the first arc of each edge."""
    first: dict[frozenset[Node], Arc] = {}
    for arc in net.arcs:
        ends = frozenset((arc.tail, arc.head))
        if len(ends) == 2 and ends != {net.source, net.sink}:
            first.setdefault(ends, arc)
    return list(first.values())


def joined_edges(net: BaseNetwork) -> list[Arc]:
    """Return both directions of each edge in the component with both terminals, if one has them."""
    ways = [way for arc in edges_of(net) for way in (arc, arc.reverse)]
    part = reach(net.source, by_tail(ways))
    return [arc for arc in ways if arc.tail in part] if net.sink in part else []


def clash(net: BaseNetwork, positions: Mapping[Node, Point]) -> tuple[Arc, Arc | Node] | None:
    """Return an edge with another that it crosses or a node that it passes through, or None."""
    at = {v: complex(*xy) for v, xy in positions.items()}
    edges = edges_of(net)
    xs, ys = zip(*positions.values(), strict=True)
    turn = 1 if max(xs) - min(xs) >= max(ys) - min(ys) else 1j  # Sweep along the longer side.
    span = {a: sorted((at[v] / turn).real for v in (a.tail, a.head)) for a in edges}
    across = {a: sorted((at[v] / turn).imag for v in (a.tail, a.head)) for a in edges}
    open_edges: list[Arc] = []
    for arc in sorted(edges, key=span.__getitem__):
        if at[arc.tail] == at[arc.head]:
            return arc, arc.head
        open_edges = [other for other in open_edges if span[other][1] >= span[arc][0]]
        low, high = across[arc]
        for other in open_edges:
            near = across[other][0] <= high and low <= across[other][1]
            if near and (found := _meeting(other, arc, at)):
                return found
        open_edges.append(arc)
    return None


def _meeting(first: Arc, second: Arc, at: Mapping[Node, complex]) -> tuple[Arc, Arc | Node] | None:
    """Return the `clash` of two edges, or None. They cross if each separates the other's ends."""
    separating = 0
    for arc, other in (first, second), (second, first):
        sides = set()
        for v in other.tail, other.head:
            if v not in (arc.tail, arc.head):
                z = (at[v] - at[arc.tail]) / (at[arc.head] - at[arc.tail])
                if abs(z.imag) <= _TOUCHING and 0 <= z.real <= 1:
                    return arc, v
                sides.add((z.imag > _TOUCHING) - (z.imag < -_TOUCHING))
        separating += sides == {1, -1}
    if separating < 2:
        return None
    return (first, second) if first.index < second.index else (second, first)


def _cycles(after: dict[Arc, Arc]) -> Iterator[Walk]:
    """Yield the cycles of a permutation of arcs, and remove them from it."""
    for arc in sorted(after, key=_rank):
        walk = []
        while arc in after:
            walk.append(arc)
            arc = after.pop(arc)
        if walk:
            yield tuple(walk)


def drawn_walks(net: BaseNetwork, positions: Mapping[Node, Point]) -> tuple[Walk, list[Walk]]:
    """Return the outer walk and the inner ones of a drawing in which the terminals are joined."""
    leaving = by_tail(joined_edges(net))
    rotation = {v: sorted(leaving(v), key=lambda a: -_angle(a, positions)) for v in net.nodes}
    # The outside lies just before the first edge, clockwise from the west, of the leftmost node.
    leftmost = min((v for v in net.nodes if rotation[v]), key=positions.__getitem__)
    return outer_first(rotation, rotation[leftmost][0])


def outer_first(rotation: Rotation, arc: Arc) -> tuple[Walk, list[Walk]]:
    """Return the walk that has this arc, and a list of the others."""
    # At a node, the walk round a face takes the next edge clockwise.
    after = {a.reverse: b for arcs in rotation.values() for a, b in pairwise([*arcs, *arcs[:1]])}
    walks = list(_cycles(after))
    outer = next(walk for walk in walks if arc in walk)
    return outer, [walk for walk in walks if walk is not outer]


def _angle(arc: Arc, positions: Mapping[Node, Point]) -> float:
    return cmath.phase(complex(*positions[arc.head]) - complex(*positions[arc.tail]))


def drawn_faces(net: BaseNetwork, positions: Mapping[Node, Point]) -> Faces:
    """Return the faces of a drawing without crossings, or () if a terminal is enclosed.

    The outside is split into the top and the bottom at each terminal's widest corner.
    """
    outer, inner = drawn_walks(net, positions)

    def narrowness(k: int) -> float:
        turn = _angle(outer[k], positions) - _angle(outer[k - 1].reverse, positions)
        return round(turn % cmath.tau, 9)

    firsts = []
    for v in net.source, net.sink:
        if not (corners := [k for k, arc in enumerate(outer) if arc.tail == v]):
            return ()
        firsts.append(outer[min(corners, key=narrowness)])
    return parted(outer, inner, *firsts)


def parted(outer: Walk, inner: Sequence[Walk], top: Arc, bottom: Arc) -> Faces:
    """Return the faces, with the outer walk split where the arcs `top` and `bottom` begin."""
    walk = outer[outer.index(top) :] + outer[: outer.index(top)]
    return walk[: walk.index(bottom)], *inner, walk[walk.index(bottom) :]


def shows(net: BaseNetwork, positions: Mapping[Node, Point], faces: Faces) -> bool:
    """Return whether the drawing has exactly these faces."""
    found = () if clash(net, positions) else drawn_faces(net, positions)
    return found[:1] == faces[:1] and set(map(_corners, found)) == set(map(_corners, faces))


def _corners(walk: Walk) -> frozenset[tuple[Arc, Arc]]:
    return frozenset(pairwise(walk + walk[:1]))


def faces_fault(net: BaseNetwork, faces: Faces) -> str:
    """Return why these walks are not the faces of any drawing, or "" if they are."""
    ways, s, t = joined_edges(net), net.source, net.sink
    listed = [arc for walk in faces for arc in walk]
    if len(faces) < 2 or not all(faces) or sorted(listed, key=_rank) != ways:
        return "each edge must lie once in each direction on the walks round the faces"
    corners = [pair for walk in (faces[0] + faces[-1], *faces[1:-1]) for pair in _corners(walk)]
    if any(a.head != b.tail for a, b in corners) or (faces[0][0].tail, faces[0][-1].head) != (s, t):
        return "each walk must be closed, and that of the top must lead from the source to the sink"
    # The corners at each node must make one whole turn, and Euler's formula must hold.
    turns = list(_cycles({a.reverse: b for a, b in corners}))
    nodes = {arc.tail for arc in ways}
    if len(turns) > len(nodes) or len(nodes) - len(ways) // 2 + len(faces) != 3:
        return "these walks cannot be drawn in the plane"
    return ""


def _rank(arc: Arc) -> tuple[int, bool]:
    return arc.index, not arc.forward
