"""The invariants and the bounds of Ciurea and Ciupală's proof."""

from collections.abc import Iterator, Mapping

from flowviz.core import events as ev
from flowviz.core.claims import Check, Count, Fault, check
from flowviz.core.numbers import Number
from flowviz.core.search import reach, shortest_path
from flowviz.methods.push_relabel.order import order_of
from flowviz.methods.push_relabel.proof import LabelProof
from .data import MinimumState, SetAside


class MinimumProof(LabelProof):
    state: MinimumState
    move, moves, full = "pull", "pulls", "cancelling"

    def invariants(self) -> Iterator[Check]:
        state = self.state
        if not state.counts["conversion"]:  # which follows paths, and leaves the labels behind
            yield check("valid labels: d(j) ≤ d(i) + 1 if residual", self.invalid_labels())
        yield check("labels stay below 2n", self.labels_out_of_range())
        yield check("a residual path leads from t to each deficit", self.without_way_back())
        yield from order_of(state).invariants()
        if state.aside or state.options["gap"]:
            yield check("no residual path leads from s into N′", self._not_cut_off())

    def _not_cut_off(self) -> Iterator[Fault]:
        # The paper's residual arcs point against the pull, so its paths from s are ours to s.
        state = self.state
        tree = reach(state.goal, state.arcs_to)
        for j in state.aside:
            if j in tree:
                yield from self.open_path(shortest_path(j, state.goal, state.residual_arcs))

    def reason(self, event: ev.Event, change: Number) -> tuple[str, str]:
        if isinstance(event, SetAside):
            what = "active nodes joined N′" if change else "no active node joined N′"
            return what, "The nodes of N′ do not count."
        return ("", "") if self.state.stage == "conversion" else super().reason(event, change)

    def generic_bounds(self, n: int, m: int) -> tuple[tuple[int, str], tuple[int, str]]:
        return (2 * n * n, "2n²"), (2 * n * n * (m + 2), "4n² + 2n²m")

    def counts(self, done: Mapping[str, int], n: int, m: int) -> list[Count]:
        paths = [Count("conversion paths", done["path"])] * self.state.options["gap"]
        return [*super().counts(done, n, m), *paths]
