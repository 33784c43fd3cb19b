"""Valid labels make each admissible path a shortest one, and they only rise."""

from collections.abc import Iterator, Mapping

from flowviz.core import events as ev
from flowviz.core.claims import Check, Count, Fault, Potential, check
from flowviz.core.formatting import count
from flowviz.core.numbers import Number
from flowviz.core.proof import changed
from flowviz.methods.advance import Advance
from flowviz.methods.paths.proof import PathProof
from flowviz.methods.push_relabel.proof import steep_arcs
from .data import SearchState


class SearchProof(PathProof):
    state: SearchState

    def invariants(self) -> Iterator[Check]:
        yield self.one_amount_under_way()
        yield check("valid labels: d(v) ≤ d(w) + 1 if residual", steep_arcs(self))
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
