"""The data, rules, proof and sentences of shortest augmenting paths by labels."""

from collections.abc import Iterator, Mapping, Sequence

from flowviz.core.label_rules import require_above_gap, require_one_step_down
from flowviz.core.setup import RunSetup
from .common import (
    GAPS, PATHS, PUSHES, RELABELS, Arc, Check, Count, Display, Fault, Illegal, Node, Number,
    Potential, RunData, Said, State, Structure, arrow, changed, check, count, ev, fmt, fmt_long,
    nodes_of, reach, value_of,
)  # fmt: skip
from .distance_labels import DistanceExplanation, DistanceProof, DistanceRules, Reason
from .paths import Advance, PathExplanation, PathProof, PathRules


class SearchState(State):
    tip: Node = value_of("tip")
    """The node at which the search stands. It is the source again once a path is used."""


class SearchData(RunData):
    view = SearchState

    tip: Node = None

    def start_from(self, setup: RunSetup, flow: Sequence[Number]) -> None:
        """Begin with every label at 0, since here the source's label is not fixed at n."""
        super().start_from(setup, flow)
        self.tip, self.label[setup.start] = setup.start, 0
        self.index_labels()

    def on_advance(self, event: Advance) -> None:
        arc = event.arc
        self.path = (arc,) if arc.tail == self.setup.start else (*self.path, arc)
        self.tip, self.current[arc.tail] = arc.head, arc
        self.counts["advance"] += 1

    def on_push(self, event: ev.Move) -> None:
        super().on_push(event)
        self.tip = self.setup.start
        if event.arc not in self.path:  # A student need not announce a path.
            self.path = ()

    def on_relabel(self, event: ev.Relabel) -> None:
        super().on_relabel(event)
        nodes = [self.setup.start, *(arc.head for arc in self.path)]
        if self.tip == self.setup.start:
            self.path = ()
        elif event.node in nodes:
            kept = max(nodes.index(event.node) - 1, 0)
            self.path, self.tip = self.path[:kept], nodes[kept]

    def on_path(self, event: ev.Path) -> None:
        super().on_path(event)
        self.tip = self.setup.goal

    def on_set_labels(self, event: ev.SetLabels) -> None:
        super().on_set_labels(event)
        self.path, self.tip = (), self.setup.start


class SearchRules(DistanceRules, PathRules):
    state: SearchState
    operations = "advance, push along one path at a time, and relabel"
    kind_of_path = "admissible path"

    def allowed(self) -> dict[Arc, Number]:
        state = self.state
        return {arc: room for arc, room in state.residual.items() if state.admissible(arc)}

    def require_allowed(self, arc: Arc, allowed: dict[Arc, Number]) -> None:
        self.require_admissible(arc, ", and the path goes exactly one label down at each arc")

    def require_searching(self) -> None:
        state = self.state
        self.require_arrived()
        if state.label[state.source] >= state.n:
            text = f"{self.d(state.source)} = n, so no path is left and the run is over."
            raise Illegal("d(s) below n", text, state.source)

    def on_advance(self, event: Advance) -> None:
        state, arc = self.state, event.arc
        self.require_searching()
        self.require_room(arc)
        self.require_allowed(arc, self.allowed())
        if arc.tail not in (state.source, state.tip):
            raise Illegal("path", f"The path so far does not end at {self.name(arc.tail)}.", arc)

    def new_label(self, v: Node) -> int:
        state = self.state
        return min([state.n, *(state.label[arc.head] + 1 for arc in state.residual_arcs(v))])

    def on_relabel(self, event: ev.Relabel) -> None:
        state, v = self.state, event.node
        self.require_searching()
        if v == state.sink:
            raise Illegal("valid labels", f"The sink is never relabeled: {self.d(v)}.", v)
        if v not in reach(state.source, self.usable):
            why = f"no admissible path leads to {self.name(v)}"
            raise Illegal("tip of the path", f"Only the path's tip is relabeled, and {why}.", v)
        self.require_stuck(v, "relabel only when stuck", "the path advances")
        if event.label != (right := self.new_label(v)):
            why = "no residual neighbour, so its new label is n"
            if heads := self.neighbour_labels(v):
                why = f"residual neighbours with {heads}. It goes one above the lowest, up to n"
            text = f"{self.name(v)} has {why}: {right}, not {fmt(event.label)}."
            raise Illegal("new label", text, v)

    def reason(self, event: ev.SetLabels) -> Reason:
        return "start" if event.why == "start" and not self.state.labelled else "gap"

    def on_set_labels(self, event: ev.SetLabels) -> None:
        state, d = self.state, {**self.state.label, **event.labels}
        self.require_arrived()
        if self.reason(event) == "gap":
            if not state.options["gap"] or event.why not in ("start", "gap"):
                text = "After the start, labels change one at a time, or by the option gap."
                raise Illegal("one label at a time", text)
            require_above_gap(self, event.labels)
        for v in state.net.nodes:
            if not 0 <= d[v] <= (0 if v == state.sink else state.n):
                due = "is always 0" if v == state.sink else f"lies from 0 to n = {state.n}"
                raise Illegal("valid labels", f"d({self.name(v)}) {due}, not {d[v]}.", v)
            for arc in state.residual_arcs(v):
                require_one_step_down(self, arc, d)

    def implied(self, event: ev.Event | None) -> Iterator[ev.Event]:
        """Yield the first labels, all 0, for a run that begins without setting any."""
        if event and not isinstance(event, ev.SetLabels) and not self.state.labelled:
            yield ev.SetLabels(self.state.label)

    def candidates(self) -> Iterator[ev.Event]:
        yield from super().candidates()
        for v in reach(self.state.source, self.usable):
            yield ev.Relabel(v, self.new_label(v))


class SearchProof(DistanceProof, PathProof):
    state: SearchState
    totals = *PUSHES, RELABELS, GAPS, PATHS

    def invariants(self) -> Iterator[Check]:
        yield self.one_amount_under_way()
        yield check("valid labels: d(v) ≤ d(w) + 1 if residual", self.steep_arcs())
        yield check("the path goes one label down at each arc", self._not_one_down())
        yield from super().invariants()

    def _not_one_down(self) -> Iterator[Fault]:
        d = self.state.label
        for arc in self.state.path:
            if d[arc.tail] != d[arc.head] + 1:
                labels = f"{self.d(arc.tail)} and {self.d(arc.head)}"
                yield f"The path has {self.arc(arc)}, but {labels}.", (), (arc,)

    def potentials(self) -> tuple[Potential, Potential]:
        d = self.state.label
        return Potential("sum of labels", sum(d.values())), Potential("d(s)", d[self.state.source])

    def case(self, event: ev.Event, change: Number) -> str:
        if isinstance(event, ev.Path):
            return (
                f"This path has d(s) = {count(len(event.arcs), 'arc')}, and valid labels allow no "
                "shorter one. An arc that it fills is used again only from 2 labels higher."
            )
        if isinstance(event, Advance):
            return "An advance is paid for by the retreat or the augmentation that ends it."
        if isinstance(event, ev.Relabel):
            what = f"node {self.name(event.node)} was relabeled"
        elif isinstance(event, ev.SetLabels):
            what = "the first labels were set" if event.why == "start" else "a gap lifted labels"
        else:
            what = "a push changes no label"
        return changed("The sum", change, what, "It never falls, and stays below n².")

    def counts(self, done: Mapping[str, int], n: int, m: int) -> list[Count]:
        return [
            Count("relabels", done["relabel"], n * n, "n²"),
            Count("advances", done["advance"], n * n * (m + 1), "n²(m + 1)"),
            *super().counts(done, n, m),
        ]


class SearchExplanation(DistanceExplanation, PathExplanation):
    state: SearchState
    current_arc = "current arc"

    def display(self, event: ev.Event | None, current: Node) -> Display:
        shown = super().display(event, current)
        shown.arc_list = self.rooms_from if self.searching else None
        return shown

    @property
    def searching(self) -> bool:
        return self.state.labelled and self.state.stage != "finished"

    def structures(self, current: Node) -> list[Structure]:
        path = nodes_of(self.state.path) or ([self.state.source] if self.searching else [])
        return [Structure("Path", path), *self.label_tally()]

    @staticmethod
    def goes_on(event: ev.Event, after: ev.Event | None) -> bool:
        searching = isinstance(event, Advance | ev.Relabel) and not isinstance(after, ev.Finish)
        return searching or PathExplanation.goes_on(event, after)

    def path_found(self) -> str:
        return "The labels led down to the sink by"

    def on_advance(self, event: Advance) -> Said:
        arc, d, which = event.arc, self.state.label, "an" if self.by_student else "the first"
        return "Advance", (
            f"The path grew from {self.name(arc.tail)} to {self.name(arc.head)}, by {which} "
            f"admissible arc. That arc has room, and leads from label {d[arc.tail]} down to "
            f"{d[arc.head]}."
        )

    def on_relabel(self, event: ev.Relabel) -> Said:
        state, v, d = self.state, event.node, self.state.label
        text = f"{self.node(v)} had no admissible arc, so its label rose {arrow(d[v], event.label)}"
        at_n = f". That is n: it cannot reach {self.t}."
        text += f"{self.above_lowest(v)}." if event.label < state.n else at_n
        if v == state.source:
            if 1 < event.label < state.n:
                text += f" No augmenting path has fewer than {fmt_long(event.label)} arcs."
        elif v == state.tip:
            text += f" The path went back to {self.name(state.path[-1].tail)}."
        return "Retreat", text

    def on_set_labels(self, event: ev.SetLabels) -> Said:
        if event.why != "start":
            return "Gap", self.gap(self.new_labels(event))
        if self.by_student:
            return "Labels", "The first labels were set."
        text = f"Every node got as its label its distance to {self.t} in the residual network."
        if self.state.n in event.labels.values():
            text += f" A node with no such path got n = {fmt_long(self.state.n)}."
        return "Labels", text
