"""The data, rules, proof and sentences of the planar method."""

from collections.abc import Iterator, Mapping
from dataclasses import field

from flowviz.core import plane
from flowviz.core.display import Face
from flowviz.core.formatting import fmt_short
from .common import (
    INF, PUSHES, Arc, Check, Count, Display, Event, Explanation, Fault, Illegal, Move, Node, Number,
    Potential, Proof, Push, Rules, RunData, Said, State, Structure, Subjects, Total, by_tail,
    changed, check, count, ev, event_class, fmt, fmt_long, in_words, reach, sentence_of, tidy,
    value_of, view_of,
)  # fmt: skip
from .embedding import TOP, Dual, faces_of


@event_class
class Faces(Event):
    """The faces are found. Each is given by the walk round it, with the face on the left."""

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


class PlanarState(State):
    dual: Dual = value_of("dual")
    phi: Mapping[int, Number] = view_of("phi")
    """The distance from the top of each settled face."""
    farthest: Number = value_of("farthest")
    """The distance φ of the face that was settled last."""
    tentative: Mapping[int, Number] = view_of("tentative")
    """The least distance found so far to each unsettled face beside a settled one."""
    entry: Mapping[int, Arc] = view_of("entry")
    """The edge that is crossed last on the best way to each face."""
    sent_across: Mapping[Arc, Number] = view_of("sent_across")
    """The amount that the pushes have sent along each edge."""

    @property
    def direct(self) -> list[Arc]:
        """The arcs with room that lead straight from the source to the sink."""
        return [arc for arc in self.residual_arcs(self.source) if arc.head == self.sink]

    @property
    def searched(self) -> bool:
        """Whether every face has been settled."""
        return bool(self.phi) and not self.tentative

    def rise(self, edge: Arc) -> Number:
        """Return φ on the edge's right, less φ on its left."""
        return tidy(self.phi[self.dual.right(edge)] - self.phi[self.dual.left[edge]])

    def owed(self, edge: Arc) -> Number:
        """Return what has yet to be sent along the edge."""
        return tidy(max(self.rise(edge), 0) - self.sent_across.get(edge, 0))

    def offers(self, face: int, phi: Number) -> dict[int, Arc]:
        """Return the faces to which settling this one gives a better way, and the edge crossed.

        Of two equally good ways, the one across the earlier arc is better.
        """
        dual, best = self.dual, dict[int, Arc]()
        for edge in sorted(dual.faces[face], key=lambda e: (dual.cost[e], e.index), reverse=True):
            beyond = dual.right(edge)
            if beyond != face and beyond not in self.phi:
                old, offer = self.entry.get(beyond), (phi + dual.cost[edge], edge.index)
                if not old or offer < (self.tentative[beyond], old.index):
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
        if not (edge := state.dual.edge_of(arc)) or not state.searched:
            text = f"{self.arc(arc)} gets flow only from the φ of its faces, once all are settled."
            raise Illegal("faces first", text, arc)
        if event.amount != (due := min(state.owed(edge), state.residual[arc])):
            name = state.dual.name
            text = (
                f"φ({name(state.dual.right(edge))}) − φ({name(state.dual.left[edge])}) is "
                f"{fmt(state.rise(edge))}, so this push on {self.arc(arc)} moves {fmt(due)}, "
                f"not {fmt(event.amount)}."
            )
            raise Illegal("difference of φ", text, arc)

    def next_faces(self) -> Faces | None:
        """Return the faces of our own drawing if they are due, since a run need not give any."""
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
        for edge, arcs in state.dual.arcs.items() if state.searched else ():
            for arc in arcs:
                if due := min(state.owed(edge), state.residual[arc]):
                    yield Push(arc, due)


class PlanarProof(Proof):
    state: PlanarState
    totals = *PUSHES, Total("faces settled", ("settle",))

    def is_flow(self) -> bool:
        state = self.state
        all_sent = state.searched and not any(map(state.owed, state.dual.arcs))
        return all_sent or not state.sent_across

    def excesses(self) -> Iterator[Check]:
        """Yield no claim while the arcs get their flows, as a node may send before it receives."""
        return super().excesses() if self.is_flow() else iter(())

    def invariants(self) -> Iterator[Check]:
        if self.state.phi:
            yield check("φ(right) − φ(left) is at most the room", self._steep())
        if self.state.searched:
            yield check("a node is balanced once its arcs are done", self._uncancelled())

    def _steep(self) -> Iterator[Fault]:
        state, dual = self.state, self.state.dual
        for edge, cost in dual.cost.items():
            settled = dual.left[edge] in state.phi and dual.right(edge) in state.phi
            if settled and (rise := state.rise(edge)) > cost:
                text = f"φ rises by {fmt(rise)} across {self.arc(edge)}, which had room for"
                yield f"{text} {fmt(cost)}.", (), (edge,)

    def _uncancelled(self) -> Iterator[Fault]:
        state = self.state
        waiting = {v for e in state.dual.arcs if state.owed(e) > 0 for v in (e.tail, e.head)}
        for v, excess in state.excess.items():
            if excess and v not in waiting and v not in state.setup.terminals:
                yield f"The flows at {self.name(v)} leave {fmt(excess)} over.", (v,), ()

    def potentials(self) -> tuple[Potential, Potential]:
        state = self.state
        return Potential("faces settled", len(state.phi)), Potential("flow value", state.value)

    def case(self, event: ev.Event, change: Number) -> str:
        if not isinstance(event, Settle):
            return ""
        what = f"{self.state.dual.name(event.face)} was settled"
        return changed("The number of settled faces", change, what, "Each face is settled once.")

    def counts(self, done: Mapping[str, int], n: int, m: int) -> list[Count]:
        return [
            Count("faces settled", done["settle"], 2 * n - 4, "2n − 4"),
            Count("pushes", done["saturating"] + done["nonsaturating"], m, "m"),
        ]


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
        elif isinstance(event, ev.Move) and (edge := dual.edge_of(event.arc)):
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
        """Return the shortest dual path nearest to the source. It crosses the certificate's cut."""
        state, dual = self.state, self.state.dual
        if not (isinstance(event, ev.Finish) and event.proof == "min-cut" and dual.faces):
            return []
        side = set(event.nodes)
        beyond = reach(state.sink, by_tail(edge for edge in dual.arcs if edge.head not in side))
        onward = {dual.left[e]: e for e in dual.arcs if e.tail in side and e.head in beyond}
        path, face = [], TOP
        while edge := onward.pop(face, None):
            path.append(edge)
            face = dual.right(edge)
        return path

    def display(self, event: ev.Event | None, current: Node) -> Display:
        state, shown = self.state, Display(faces=self.faces(event), dual_path=self.dual_path(event))
        if state.searched:
            shown.status = ["setting the flows"]
        elif state.tentative:
            shown.status = [f"{len(state.phi)} of {len(state.dual.faces)} faces settled"]
        return shown

    @staticmethod
    def goes_on(event: ev.Event, after: ev.Event | None) -> bool:
        return type(event) is type(after)

    # The sentences.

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
            subject = "The bottom" if name == "bottom" else name
            total = f"{fmt_long(state.phi[before])} + {fmt_long(cost)} = {phi}"
            text = f"{subject} was nearest: from {dual.name(before)} {crossing}, φ = {total}."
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
        state, dual, arc = self.state, self.state.dual, event.arc
        change = self.flow_change(event)
        if not (edge := dual.edge_of(arc)) or not state.searched:
            return "Direct arc", (
                f"Arc {self.route([arc])} lies in every cut, so it was saturated and is left out "
                f"of the faces. {sentence_of(change, self.arrival(event))}"
            )
        right, left = dual.right(edge), dual.left[edge]
        text = (
            f"Along {self.route([arc])}, φ({dual.name(right)}) on the right less "
            f"φ({dual.name(left)}) on the left is {fmt_long(state.phi[right])} − "
            f"{fmt_long(state.phi[left])} = {fmt_long(state.rise(edge))}."
        )
        if event.amount != state.rise(edge):
            text += f" Parallel arcs share that, and this one took {fmt_long(event.amount)}."
        arrived = [self.arrival(event)] if arc.head == state.sink else []
        return "Flow", f"{text} {sentence_of(change, *arrived)}"

    def on_finish(self, event: ev.Finish) -> Said:
        state, path = self.state, self.dual_path(event)
        if not path or any(state.first_flow):
            return super().on_finish(event)
        costs: list[Number] = [state.dual.cost[edge] for edge in path]
        length = tidy(sum(costs))
        terms = f"{' + '.join(map(fmt_long, costs))} = " if 1 < len(costs) <= 8 else ""
        rest = tidy(state.value - length)
        direct = f", and the direct arcs add {fmt_long(rest)}" if rest else ""
        return "Done", (
            f"The curve is a shortest path from top to bottom, of length {terms}{fmt_long(length)}."
            f" It parts {self.s} from {self.t}, and the arcs that it pays for are "
            f"saturated{direct}. So the flow of value {fmt_long(state.value)} is maximum."
        )
