"""The sentences of the planar method, and the faces that it shows."""

from collections.abc import Iterator

from flowviz.core import events as ev
from flowviz.core.explanation import Explanation, Face, Said, Structure
from flowviz.core.formatting import count, fmt_long, fmt_short
from flowviz.core.network import Arc, Node
from flowviz.core.numbers import INF, Number, tidy
from flowviz.core.phrases import in_words, sentence_of
from flowviz.core.search import by_tail, reach
from .data import TOP, Faces, PlanarState, Settle


class PlanarExplanation(Explanation):
    state: PlanarState
    views = ("dual",)
    step_unit = "stage"

    # The picture.

    def structures(self, current: Node) -> list[Structure]:
        state = self.state
        waiting = sorted(state.tentative.items(), key=lambda x: (x[1], state.dual.earliest[x[0]]))
        texts = [f"{state.dual.name(face)}: {fmt_short(phi)}" for face, phi in waiting[:30]]
        return [Structure("Faces that wait, nearest first", texts=texts)]

    def faces(self, event: ev.Event | None) -> list[Face]:
        state, dual, lit = self.state, self.state.dual, []
        if isinstance(event, Settle):
            lit = [event.face]
        elif isinstance(event, ev.Move) and (edge := self.edge(event.arc)):
            lit = [dual.left[edge], dual.right(edge)]
        return [
            Face(
                name=dual.name(k),
                walk=walk,
                phi=state.phi.get(k, state.tentative.get(k)),
                settled=k in state.phi,
                entry=state.entry.get(k),
                lit=k in lit,
            )
            for k, walk in enumerate(dual.faces)
        ]

    def dual_path(self, event: ev.Event | None) -> list[Arc]:
        """The way across the certificate's cut. Of the shortest, it is nearest to the source."""
        state, dual = self.state, self.state.dual
        if not (isinstance(event, ev.Finish) and event.proof == "min-cut" and dual.faces):
            return []
        side = set(event.nodes)
        beyond = reach(state.sink, by_tail(edge for edge in dual.arcs if edge.head not in side))
        onward = {dual.left[e]: e for e in dual.arcs if e.tail in side and e.head in beyond}
        return list(self._followed(onward))

    def _followed(self, onward: dict[int, Arc]) -> Iterator[Arc]:
        face = TOP
        while edge := onward.pop(face, None):
            yield edge
            face = self.state.dual.right(edge)

    def status(self) -> list[str]:
        state = self.state
        if state.searched:
            return ["setting the flows"]
        return [f"{len(state.phi)} of {len(state.dual.faces)} faces settled"] * bool(
            state.tentative
        )

    @staticmethod
    def goes_on(event: ev.Event, after: ev.Event | None) -> bool:
        return type(event) is type(after)

    # The sentences.

    def edge(self, arc: Arc) -> Arc | None:
        return self.state.dual.edge.get((arc.tail, arc.head))

    def on_faces(self, event: Faces) -> Said:
        return "Faces", (
            f"Two walls from {self.s} and {self.t} part the outside into top and bottom, which "
            f"makes {count(len(event.walks), 'face')}. Crossing an arc from its left to its right "
            "costs its room. Crossing the other way is free."
        )

    def on_settle(self, event: Settle) -> Said:
        state, dual, face = self.state, self.state.dual, event.face
        name, phi = dual.name(face), fmt_long(event.phi)
        if not (edge := state.entry.get(face)):
            text = f"The search began at the top, with φ = {phi}."
        elif state.tentative[face] == INF:
            text = f"Only infinite arcs lead into {name}, so it got the greatest φ so far, {phi}."
        else:
            before, cost = dual.left[edge], dual.cost[edge]
            crossing = f"across {self.route([edge])}"
            if not cost and not edge.forward:
                crossing = f"across {self.route([edge.reverse])} the free way"
            text = (
                f"{'The ' * (name == 'bottom')}{name} was nearest: from {dual.name(before)} "
                f"{crossing}, φ = {fmt_long(state.phi[before])} + {fmt_long(cost)} = {phi}."
            )
        return "Settle", text + self.offered(event)

    def offered(self, event: Settle) -> str:
        dual = self.state.dual
        offers = [
            f"{dual.name(face)} at {fmt_long(tidy(event.phi + dual.cost[edge]))}"
            for face, edge in self.state.offers(event.face, event.phi).items()
            if self.state.tentative.get(face) != event.phi + dual.cost[edge]
        ]
        return f" From there the search reached {in_words(offers, 4)}." if offers else ""

    def on_push(self, event: ev.Move) -> Said:
        state, arc = self.state, event.arc
        change = self.flow_change(event)
        if not (edge := self.edge(arc)) or not state.searched:
            return "Direct arc", (
                f"Arc {self.route([arc])} lies in every cut, so it was saturated and is left out "
                f"of the faces. {sentence_of(change, self.arrival(event))}"
            )
        text = f"Along {self.route([arc])}, {self.difference(edge)}."
        if event.amount != state.rise(edge):
            text += f" Parallel arcs share that, and this one took {fmt_long(event.amount)}."
        arrived = [self.arrival(event)] * (arc.head == state.sink)
        return "Flow", f"{text} {sentence_of(change, *arrived)}"

    def difference(self, edge: Arc) -> str:
        dual, phi = self.state.dual, self.state.phi
        right, left = dual.right(edge), dual.left[edge]
        return (
            f"φ({dual.name(right)}) on the right less φ({dual.name(left)}) on the left is "
            f"{fmt_long(phi[right])} − {fmt_long(phi[left])} = {fmt_long(self.state.rise(edge))}"
        )

    def on_finish(self, event: ev.Finish) -> Said:
        state, path = self.state, self.dual_path(event)
        if not path or any(state.first_flow):
            return super().on_finish(event)
        costs: list[Number] = [state.dual.cost[edge] for edge in path]
        length = tidy(sum(costs))
        terms = f"{' + '.join(map(fmt_long, costs))} = " * (1 < len(costs) <= 8)
        direct = f", and the direct arcs add {fmt_long(tidy(state.value - length))}"
        return "Done", (
            "The curve is a shortest path from top to bottom, of length "
            f"{terms}{fmt_long(length)}. It parts {self.s} from {self.t}, and the arcs that it "
            f"pays for are saturated{direct * (state.value != length)}. "
            f"So the flow of value {fmt_long(state.value)} is maximum."
        )
