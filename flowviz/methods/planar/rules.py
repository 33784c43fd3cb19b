"""The rules of the planar method. A run may take any drawing, any tie and any order of pushes."""

from collections.abc import Iterator

from flowviz.core import plane
from flowviz.core.events import Event, Move, Push
from flowviz.core.formatting import fmt
from flowviz.core.network import Arc
from flowviz.core.numbers import INF, Number
from flowviz.core.rules import Illegal, Rules
from .data import Faces, PlanarState, Settle
from .embedding import faces_of


class PlanarRules(Rules):
    operations = "settle and push"
    state: PlanarState

    def on_faces(self, event: Faces) -> None:
        self.require_direct_saturated()
        if fault := event.misfit(self.state):
            raise Illegal("faces", f"These are not the network's faces: {fault}.")

    def require_direct_saturated(self) -> None:
        if arcs := self.state.direct:
            text = f"The run begins by saturating the direct arc {self.arc(arcs[0])}."
            raise Illegal("direct arcs first", text, *arcs)

    def on_settle(self, event: Settle) -> None:
        state, face = self.state, event.face
        self.require_direct_saturated()
        if face not in state.tentative:
            text = f"Face {face} is not among the faces that wait beside the settled ones."
            raise Illegal("nearest face", text)
        name, nearest = state.dual.name, min(state.tentative, key=state.tentative.__getitem__)
        if state.tentative[face] > state.tentative[nearest]:
            raise Illegal(
                "nearest face",
                f"{name(face)} is at {fmt(state.tentative[face])} so far, and {name(nearest)} "
                f"at {fmt(state.tentative[nearest])}. The nearest face is settled first.",
            )
        if event.phi != (phi := self.distance(face)):
            text = f"φ({name(face)}) is {fmt(phi)}, not {fmt(event.phi)}."
            raise Illegal("distance", text, *event.subjects(state)[1])

    def distance(self, face: int) -> Number:
        found = self.state.tentative[face]
        return self.state.farthest if found == INF else found

    def on_push(self, event: Move) -> None:
        state, arc = self.state, event.arc
        if arc in state.direct:
            self.require_saturating(event)
            return
        self.require_direct_saturated()
        self.require_room(arc, event.amount)
        if (arc.tail, arc.head) not in state.dual.edge or not state.searched:
            text = f"{self.arc(arc)} gets flow only from the φ of its faces, once all are settled."
            raise Illegal("faces first", text, arc)
        if event.amount != (due := self.due(arc)):
            edge, name = state.dual.edge[arc.tail, arc.head], state.dual.name
            raise Illegal(
                "difference of φ",
                f"φ({name(state.dual.right(edge))}) − φ({name(state.dual.left[edge])}) is "
                f"{fmt(state.rise(edge))}, so this push on {self.arc(arc)} moves {fmt(due)}, "
                f"not {fmt(event.amount)}.",
                arc,
            )

    def due(self, arc: Arc) -> Number:
        state = self.state
        return min(state.owed(state.dual.edge[arc.tail, arc.head]), state.residual[arc])

    def next_faces(self) -> Faces | None:
        """The faces of our own drawing, if they are due. A run need not give any."""
        state = self.state
        if state.direct or state.dual.faces or not plane.joined_edges(state.net):
            return None
        return Faces(faces_of(state.net))

    def implied(self, event: Event | None) -> Iterator[Event]:
        if isinstance(event, Settle) and (faces := self.next_faces()):
            yield faces

    def check_end(self) -> None:
        state = self.state
        if state.tentative:
            text = f"The face {state.dual.name(min(state.tentative))} has not been settled."
            raise Illegal("faces left", text)
        for edge in state.dual.arcs:
            if owed := state.owed(edge):
                text = f"{self.arc(edge)} has yet to get {fmt(owed)}, by the φ of its faces."
                raise Illegal("difference of φ", text, edge)
        super().check_end()

    def candidates(self) -> Iterator[Event]:
        state = self.state
        yield from (Push(arc, state.residual[arc]) for arc in state.direct)
        if faces := self.next_faces():
            yield faces
        yield from (Settle(face, self.distance(face)) for face in state.tentative)
        for arcs in state.dual.arcs.values() if state.searched else ():
            yield from (Push(arc, self.due(arc)) for arc in arcs if self.due(arc))
