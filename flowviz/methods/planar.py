"""Hassin's construction: the flow on an edge is a difference of two distances in the dual."""

from heapq import heappop, heappush

from .parts import planar as parts
from .parts.common import FEASIBILITY, INF, ByHand, Events, Method, Number, Push
from .parts.embedding import TOP, faces_of, require_planar
from .parts.planar import Faces, PlanarState, Settle


# Shortest paths in the dual, which Goldberg, Tardos and Tarjan name just before their section 2.2.
def planar(state: PlanarState) -> Events:
    """Measure the faces, then read off the flow."""
    for arc in state.direct:  # from s straight to t
        yield Push(arc, state.residual[arc])
    if faces := faces_of(state.net):
        yield Faces(faces)
        yield from dijkstra(state)
        yield from differences(state)


# Dijkstra's search, on the dual graph.
def dijkstra(state: PlanarState) -> Events:
    """Settle the faces, nearest to the top first."""
    heap = [ranked(state, TOP)]
    while heap:
        phi, _, face = heappop(heap)
        if face not in state.phi:
            if phi == INF:  # no finite way leads in
                phi = state.farthest
            nearer = state.offers(face, phi)
            yield Settle(face, phi)
            for other in nearer:
                heappush(heap, ranked(state, other))


# Hassin's construction of the flow from the distances.
def differences(state: PlanarState) -> Events:
    """Send φ(right) − φ(left) along each edge."""
    for edge, arcs in state.dual.arcs.items():
        for arc in arcs:  # several, if parallel
            room = state.residual[arc]
            if amount := min(state.owed(edge), room):
                yield Push(arc, amount)


def ranked(state: PlanarState, face: int) -> tuple[Number, int, int]:
    """Return the face's entry for the heap. Of equally near faces, the earliest arc wins."""
    return state.tentative[face], state.dual.earliest[face], face


PLANAR = Method(
    name="planar",
    title="Shortest paths in the planar dual",
    problem="maximum",
    options=(FEASIBILITY,),
    steps=planar,
    data=parts.PlanarData,
    rules=parts.PlanarRules,
    proof=parts.PlanarProof,
    explanation=parts.PlanarExplanation,
    by_hand=ByHand(),
    require=require_planar,
)
