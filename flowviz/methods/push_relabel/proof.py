"""The invariants, the potential and the bounds of Goldberg and Tarjan's proof."""

from collections.abc import Iterator, Mapping

from flowviz.core import events as ev
from flowviz.core.claims import Check, Count, Fault, Potential, check
from flowviz.core.numbers import Number, pretty
from flowviz.core.proof import Proof, changed
from flowviz.core.search import reach
from .data import LabelState
from .order import order_of


class LabelProof(Proof):
    state: LabelState
    move, full = "push", "saturating"  # the paper's words for a move, and one that fills its arc
    moves = "pushes"

    def invariants(self) -> Iterator[Check]:
        yield check("valid labels: d(v) ≤ d(w) + 1 if residual", self.invalid_labels())
        yield check("labels stay below 2n", self.labels_out_of_range())
        yield check("each active node reaches the source", self.without_way_back())
        yield from order_of(self.state).invariants()

    def invalid_labels(self) -> Iterator[Fault]:
        state, d, name = self.state, self.state.label, self.name
        for v, due in (state.goal, 0), (state.start, state.n):
            if d[v] != due:
                yield f"d({name(v)}) is {d[v]}, and must stay {due}.", (v,), ()
        exempt = None if state.underway else state.start  # until its arcs are saturated
        for arc, room in state.residual.items():
            v, w = arc.tail, arc.head
            if room > 0 and d[v] > d[w] + 1 and v != exempt:
                text = f"{pretty(room)} more can go from {name(v)} to {name(w)}, but {self.d(v)}"
                yield f"{text} is above d({name(w)}) + 1 = {d[w] + 1}.", (v, w), (arc,)

    def labels_out_of_range(self) -> Iterator[Fault]:
        top = 2 * self.state.n - 1
        for v, d in self.state.label.items():
            if not 0 <= d <= top:
                yield f"d({self.name(v)}) is {d}, outside 0 to 2n − 1 = {top}.", (v,), ()

    def without_way_back(self) -> Iterator[Fault]:
        state = self.state
        back, start = reach(state.start, state.arcs_to), self.name(state.start)
        for v in state.active:
            if v not in back:
                held = f"{self.name(v)} holds {pretty(state.excess[v])}"
                yield f"{held}, and no residual path can return it to {start}.", (v,), ()

    def potentials(self) -> tuple[Potential, Potential]:
        labels = [self.state.label[v] for v in (*self.state.queue, *self.state.stalled)]
        highest = Potential("highest active label", max(labels, default=0))
        return Potential("Φ = sum of active labels", sum(labels)), highest

    def case(self, event: ev.Event, change: Number) -> str:
        if isinstance(event, ev.Phase):
            return order_of(self.state).phase_case()
        return changed("Φ", change, self.reason(event, change))

    def reason(self, event: ev.Event, change: Number) -> str:
        if isinstance(event, ev.Relabel):
            return "relabels add less than 2n for each node over the whole run"
        if isinstance(event, ev.SetLabels):
            if event.why == "start":
                return "with the first labels it is below 2n²"
            return "labels only rise, by less than 2n for each node over the whole run"
        if not isinstance(event, ev.Move):
            return ""
        state, arc, move = self.state, event.along, self.move
        if arc.tail == state.start:
            return f"the first {self.moves} only set its starting value"
        if not state.residual[arc]:
            return f"a {self.full} {move} adds less than 2n, and there are at most nm of them"
        if state.excess[arc.tail] > 0 or change >= 0:
            return f"the proof does not cover this {move}, which is partial or not one label down"
        return f"a non{self.full} {move} empties {self.name(arc.tail)}, so it takes off at least 1"

    def generic_bounds(self, n: int, m: int) -> tuple[tuple[int, str], tuple[int, str]]:
        """The most relabels, and the most nonsaturating pushes in any order."""
        return ((2 * n - 1) * (n - 2), "(2n − 1)(n − 2)"), (2 * n * n * m, "2n²m")

    def counts(self, done: Mapping[str, int], n: int, m: int) -> list[Count]:
        m *= 2  # the papers count both directions of each arc
        order, options = order_of(self.state), self.state.options
        relabels, partial = self.generic_bounds(n, m)
        found = [
            Count("batches", done["batch"], *relabels)
            if options["relabel"] == "batch"
            else Count("relabels", done["relabel"], *relabels),
            Count(f"{self.full} {self.moves}", done["saturating"], n * m, "nm"),
            Count(
                f"non{self.full} {self.moves}", done["nonsaturating"], *order.bound(n) or partial
            ),
            *order.counts(n),
        ]
        if options["relabel"] == "periodic":
            found.append(Count("global relabelings", done["periodic"], 4 * n, "4n"))
        return found + [Count("gaps", done["gap"])] * options["gap"]
