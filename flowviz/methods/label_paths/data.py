"""The path that the search has built, and its tip."""

from collections.abc import Sequence
from typing import ClassVar

from flowviz.core import events as ev
from flowviz.core.network import Node
from flowviz.core.numbers import Number
from flowviz.core.run_data import RunData
from flowviz.core.setup import RunSetup
from flowviz.core.state import State, value_of
from flowviz.methods.advance import Advance


class SearchState(State):
    tip: Node = value_of("tip")
    """The node at which the search stands. It is the source again once a path is used."""


class SearchData(RunData):
    view: ClassVar[type[State]] = SearchState

    tip: Node = None

    def start_from(self, setup: RunSetup, flow: Sequence[Number]) -> None:
        """The source's label is not fixed, so it starts at 0 like the others."""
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
        if event.arc not in self.path:  # a student need not announce a path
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
