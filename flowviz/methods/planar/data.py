"""The faces of a planar network, and Dijkstra's search over them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from flowviz.core import plane
from flowviz.core.events import Event, Move, Subjects, event_class
from flowviz.core.network import Arc, Node
from flowviz.core.numbers import INF, Number, tidy
from flowviz.core.run_data import RunData
from flowviz.core.state import State, value_of, view_of

TOP = 0  # faces are numbered from the top, and the bottom is the last


@event_class
class Faces(Event):
    """The walk round each face, which lies on the left of the walk's arcs."""

    kind, glyph = "faces", "bar"
    walks: tuple[tuple[Arc, ...], ...]

    def misfit(self, before: State) -> str:
        if not isinstance(before, PlanarState) or before.dual.faces:
            return "this run cannot take faces here"
        return plane.faces_fault(before.net, self.walks)


@event_class
class Settle(Event):
    """The face's distance from the top is final, and is φ."""

    kind, glyph, operation = "settle", "up", True
    face: int
    phi: Number

    def subjects(self, before: State) -> Subjects:
        assert isinstance(before, PlanarState)
        crossed = before.entry.get(self.face)
        return (), (crossed,) if crossed else ()

    def misfit(self, before: State) -> str:
        if not isinstance(before, PlanarState) or self.face not in before.tentative:
            return f"face {self.face} is not waiting to be settled"
        return "" if 0 <= self.phi < INF else "φ must be finite, and 0 or more"


@dataclass(frozen=True)
class Dual:
    """An edge is given by its first arc, in either direction."""

    faces: plane.Faces = ()
    left: Mapping[Arc, int] = field(default_factory=dict)  # the face on the left of each edge
    arcs: Mapping[Arc, tuple[Arc, ...]] = field(default_factory=dict)  # all that run its way
    cost: Mapping[Arc, Number] = field(default_factory=dict)  # of crossing it from left to right
    edge: Mapping[tuple[Node, Node], Arc] = field(default_factory=dict)  # by its two ends

    def right(self, edge: Arc) -> int:
        return self.left[edge.reverse]

    @cached_property
    def earliest(self) -> list[int]:
        """The index of each face's first arc, which breaks ties."""
        return [min(edge.index for edge in walk) for walk in self.faces]

    def name(self, face: int) -> str:
        return "top" if face == TOP else "bottom" if face == len(self.faces) - 1 else f"F{face}"


class PlanarState(State):
    dual: Dual = value_of("dual")
    phi: Mapping[int, Number] = view_of("phi")
    """The distance from the top of each settled face."""
    farthest: Number = value_of("farthest")
    """φ of the face that was settled last."""
    tentative: Mapping[int, Number] = view_of("tentative")
    """For each other face beside a settled one, the least distance found so far."""
    entry: Mapping[int, Arc] = view_of("entry")
    """The edge that is crossed last on the best way to each face."""
    sent_across: Mapping[Arc, Number] = view_of("sent_across")
    """What the pushes have sent along each edge."""

    @property
    def direct(self) -> list[Arc]:
        """The arcs with room that lead straight from the source to the sink."""
        return [arc for arc in self.residual_arcs(self.source) if arc.head == self.sink]

    @property
    def searched(self) -> bool:
        """Has every face its φ?"""
        return bool(self.phi) and not self.tentative

    def rise(self, edge: Arc) -> Number:
        """φ on the edge's right, less φ on its left."""
        return tidy(self.phi[self.dual.right(edge)] - self.phi[self.dual.left[edge]])

    def owed(self, edge: Arc) -> Number:
        """What has yet to be sent along the edge."""
        return tidy(max(self.rise(edge), 0) - self.sent_across.get(edge, 0))

    def offers(self, face: int, phi: Number) -> dict[int, Arc]:
        """The faces to which settling this one gives a better way, and the edge crossed.

        Of two equally good ways, the one across the earlier arc is better.
        """
        dual, best = self.dual, dict[int, Arc]()
        for edge in sorted(dual.faces[face], key=lambda e: (dual.cost[e], e.index), reverse=True):
            beyond = dual.right(edge)
            if beyond != face and beyond not in self.phi:
                old = self.entry.get(beyond)
                if not old or (phi + dual.cost[edge], edge.index) < (
                    self.tentative[beyond],
                    old.index,
                ):
                    best[beyond] = edge
        return dict(sorted(best.items()))


class PlanarData(RunData):
    view = PlanarState

    dual: Dual = Dual()
    phi: dict[int, Number] = field(default_factory=dict)
    farthest: Number = 0
    tentative: dict[int, Number] = field(default_factory=dict)
    entry: dict[int, Arc] = field(default_factory=dict)
    sent_across: dict[Arc, Number] = field(default_factory=dict)

    def on_faces(self, event: Faces) -> None:
        left = {edge: face for face, walk in enumerate(event.walks) for edge in walk}
        edge = {(e.tail, e.head): e for e in sorted(left, key=lambda e: (e.index, not e.forward))}
        arcs: dict[Arc, tuple[Arc, ...]] = dict.fromkeys(edge.values(), ())
        for arc in self.setup.directions:
            if self.residual[arc] and (ends := (arc.tail, arc.head)) in edge:
                arcs[edge[ends]] += (arc,)
        cost = {e: tidy(sum(self.residual[arc] for arc in arcs[e])) for e in arcs}
        self.dual = Dual(event.walks, left, arcs, cost, edge)
        self.tentative[TOP] = 0

    def on_settle(self, event: Settle) -> None:
        for face, edge in PlanarState(self).offers(event.face, event.phi).items():
            self.tentative[face], self.entry[face] = tidy(event.phi + self.dual.cost[edge]), edge
        del self.tentative[event.face]
        self.phi[event.face] = self.farthest = event.phi
        self.counts["settle"] += 1

    def on_push(self, event: Move) -> None:
        super().on_push(event)
        if edge := self.dual.edge.get((event.arc.tail, event.arc.head)):
            self.sent_across[edge] = self.sent_across.get(edge, 0) + event.amount
