"""The rules of shortest augmenting paths by labels. A run need not say where it advances."""

from collections.abc import Iterator, Mapping

from flowviz.core import events as ev
from flowviz.core.formatting import fmt, listed
from flowviz.core.label_rules import require_above_gap, require_one_step_down
from flowviz.core.network import Arc, Node
from flowviz.core.numbers import Number
from flowviz.core.rules import Illegal
from flowviz.core.search import reach
from flowviz.methods.advance import Advance
from flowviz.methods.paths.rules import PathRules
from .data import SearchState


class SearchRules(PathRules):
    state: SearchState
    operations = "advance, push along one path at a time, and relabel"
    kind_of_path = "admissible path"

    def allowed(self) -> dict[Arc, Number]:
        state = self.state
        return {arc: room for arc, room in state.residual.items() if state.admissible(arc)}

    def require_allowed(self, arc: Arc, allowed: dict[Arc, Number]) -> None:
        if arc not in allowed:
            text = (
                f"{self.arc(arc)} is not admissible: {self.d(arc.tail)} and {self.d(arc.head)}, "
                "and the path goes exactly one label down at each arc."
            )
            raise Illegal("admissible arc", text, arc)

    def admissible_arcs(self, v: Node) -> list[Arc]:
        return list(filter(self.state.admissible, self.state.arcs(v)))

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
        if v not in reach(state.source, self.admissible_arcs):
            text = (
                f"Only the path's tip is relabeled, and no admissible path leads to {self.name(v)}."
            )
            raise Illegal("tip of the path", text, v)
        for arc in self.admissible_arcs(v):
            text = (
                f"{self.arc(arc)} is admissible: it has room for {fmt(state.residual[arc])}, "
                f"{self.d(v)} and {self.d(arc.head)}. So the path advances."
            )
            raise Illegal("relabel only when stuck", text, v, arc)
        if event.label != (right := self.new_label(v)):
            heads = listed(map(self.d, dict.fromkeys(a.head for a in state.residual_arcs(v))))
            why = "no residual neighbour, so its new label is n"
            if heads:
                why = f"residual neighbours with {heads}. It goes one above the lowest, up to n"
            text = f"{self.name(v)} has {why}: {right}, not {fmt(event.label)}."
            raise Illegal("new label", text, v)

    def is_start(self, event: ev.SetLabels) -> bool:
        return event.why == "start" and not self.state.labelled

    def on_set_labels(self, event: ev.SetLabels) -> None:
        self.require_arrived()
        if not self.is_start(event):
            if not self.state.options["gap"] or event.why not in ("start", "gap"):
                text = "After the start, labels change one at a time, or by the option gap."
                raise Illegal("one label at a time", text)
            require_above_gap(self, event.labels)
        self.require_valid({**self.state.label, **event.labels})

    def require_valid(self, d: Mapping[Node, int]) -> None:
        state = self.state
        for v in state.net.nodes:
            if not 0 <= d[v] <= state.n * (v != state.sink):
                due = "is always 0" if v == state.sink else f"lies from 0 to n = {state.n}"
                raise Illegal("valid labels", f"d({self.name(v)}) {due}, not {d[v]}.", v)
            for arc in state.residual_arcs(v):
                require_one_step_down(self, arc, d)

    def as_recorded(self, event: ev.Event) -> ev.Event:
        if not isinstance(event, ev.SetLabels):
            return event
        if self.is_start(event):
            return ev.SetLabels({**self.state.label, **event.labels})
        return ev.SetLabels(event.labels, "gap")

    def implied(self, event: ev.Event | None) -> Iterator[ev.Event]:
        """A run that sets no labels starts from 0 everywhere."""
        if event and not isinstance(event, ev.SetLabels) and not self.state.labelled:
            yield ev.SetLabels(self.state.label)

    def candidates(self) -> Iterator[ev.Event]:
        yield from super().candidates()
        for v in reach(self.state.source, self.admissible_arcs):
            yield ev.Relabel(v, self.new_label(v))
