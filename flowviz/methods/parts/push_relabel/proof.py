"""The invariants, the potential and the bounds of Goldberg and Tarjan's proof."""

from collections.abc import Iterable, Iterator, Mapping

from flowviz.methods.parts.common import (
    BALANCES, GAPS, GLOBAL_RELABELINGS, PATHS, RELABELS, Check, Count, Fault, Number, Potential,
    Total, changed, check, ev, fmt, reach,
)  # fmt: skip
from flowviz.methods.parts.distance_labels import DistanceProof
from .data import LabelState
from .order import order_of


class LabelProof(DistanceProof):
    state: LabelState
    # These words differ in the paper on minimum flows. A `full` move fills its arc.
    move, moves, full = "push", "pushes", "saturating"
    validity, way_back = "d(v) ≤ d(w) + 1", "each active node reaches the source"

    @property
    def totals(self) -> tuple[Total, ...]:
        converts = self.state.two_stage or (self.minimum and self.state.options["gap"])
        conversion = (BALANCES, PATHS) if converts else ()
        return *super().totals, RELABELS, GLOBAL_RELABELINGS, GAPS, *conversion

    def invariants(self) -> Iterator[Check]:
        if not self.state.counts["conversion"]:  # A conversion to a flow ignores the labels.
            yield check(f"valid labels: {self.validity} if residual", self.invalid_labels())
        yield check("labels stay below 2n", self.labels_out_of_range())
        yield check(self.way_back, self.without_way_back())
        if not self.state.counts["conversion"]:
            yield from self.order_invariants()

    def order_invariants(self) -> Iterable[Check]:
        return order_of(self.state).invariants()

    def invalid_labels(self) -> Iterator[Fault]:
        state, d, name = self.state, self.state.label, self.name
        for v, due in (state.goal, 0), (state.start, state.n):
            if d[v] != due:
                yield f"d({name(v)}) is {d[v]}, and must stay {due}.", (v,), ()
        # The start's arcs may be steep until the first moves have saturated them.
        yield from self.steep_arcs(exempt=None if state.underway else state.start)

    def labels_out_of_range(self) -> Iterator[Fault]:
        top = 2 * self.state.n - 1
        for v, d in self.state.label.items():
            if not 0 <= d <= top:
                yield f"d({self.name(v)}) is {d}, outside 0 to 2n − 1 = {top}.", (v,), ()

    def without_way_back(self) -> Iterator[Fault]:
        state = self.state
        back, start = reach(state.start, state.arcs_to), self.name(state.start)
        for v in (*state.active, *state.held):
            if v not in back:
                text = f"{self.name(v)} holds {fmt(state.excess[v])}"
                yield f"{text}, and no residual path can return it to {start}.", (v,), ()

    def potentials(self) -> tuple[Potential, ...]:
        labels = [self.state.label[v] for v in self.state.working]
        highest = Potential("highest active label", max(labels, default=0))
        return Potential("Φ = sum of active labels", sum(labels)), highest

    def case(self, event: ev.Event, change: Number) -> str:
        if self.state.two_stage and self.state.stage == "conversion":
            return "A preflow has at most n + m pieces, so stage two takes O(n(n + m)) time."
        if isinstance(event, ev.Phase):
            return order_of(self.state).phase_case()
        return changed("Φ", change, *self.reason(event, change))

    def reason(self, event: ev.Event, change: Number) -> tuple[str, str]:
        """Return what happened to the terms of Φ, and what the proof allows."""
        if isinstance(event, ev.SetLabels) and event.why == "start":
            return "the first labels were set", "Φ starts below 2n²."
        if isinstance(event, ev.Relabel | ev.SetLabels):
            allowed = "In the whole run, each label rises by less than 2n."
            return self.labels_raised(event, change), allowed
        if not isinstance(event, ev.Move):
            return "", ""
        state, arc, move = self.state, event.along, self.move
        if arc.tail == state.start:
            allowed = f"The first {self.moves} only set the starting value."
        elif not state.residual[arc]:
            allowed = f"A {self.full} {move} may raise Φ, but by less than 2n."
        elif state.excess[arc.tail] > 0 or change >= 0:
            why = "was partial or not one label down"
            allowed = f"The proof does not cover this {move}, which {why}."
        else:
            allowed = f"A non{self.full} {move} must lower Φ by at least 1."
        return self.terms_moved(event), allowed

    def labels_raised(self, event: ev.Event, change: Number) -> str:
        if isinstance(event, ev.Relabel):
            return f"node {self.name(event.node)} was relabeled"
        return "active nodes got higher labels" if change else "no active node got a new label"

    def terms_moved(self, move: ev.Move) -> str:
        state, v, w = self.state, move.along.tail, move.along.head
        terms = []
        if v != state.start and not state.excess[v]:
            terms.append(f"node {self.name(v)} (label {state.label[v]}) became inactive")
        if w in state.queue and state.excess[w] == move.amount:
            terms.append(f"node {self.name(w)} (label {state.label[w]}) became active")
        return ", and ".join(terms) or "no node entered or left the sum"

    def generic_bounds(self, n: int, m: int) -> tuple[tuple[int, str], tuple[int, str]]:
        """Return the bounds on relabels and on nonsaturating pushes that hold in any order."""
        return ((2 * n - 1) * (n - 2), "(2n − 1)(n − 2)"), (2 * n * n * m, "2n²m")

    def counts(self, done: Mapping[str, int], n: int, m: int) -> list[Count]:
        m *= 2  # The papers count both directions of each arc.
        order, options = order_of(self.state), self.state.options
        relabels, in_any_order = self.generic_bounds(n, m)
        name, key = ("batches", "batch") if self.state.batched else ("relabels", "relabel")
        full = f"{self.full} {self.moves}"
        found = [
            Count(name, done[key], *relabels),
            Count(full, done["saturating"], n * m, "nm"),
            Count(f"non{full}", done["nonsaturating"], *(order.bound(n) or in_any_order)),
            *order.counts(n),
        ]
        if options["relabel"] == "periodic":
            found.append(Count("global relabelings", done["periodic"], 4 * n, "4n"))
        if self.state.two_stage:
            found.append(Count("paths returned", done["path"], n + m, "n + m"))
        return [*found, Count("gaps", done["gap"])] if options["gap"] else found
