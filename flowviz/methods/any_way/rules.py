"""A move must keep the capacities, and the end must be a maximum flow. Nothing else is asked."""

from collections.abc import Iterator

from flowviz.core import events as ev
from flowviz.core.formatting import fmt, listed
from flowviz.core.network import Node
from flowviz.core.recording import Cause, Recording
from flowviz.core.rules import Illegal, Rules
from flowviz.core.search import shortest_path
from .cause import cause_of, in_deficit


class AnyRules(Rules):
    operations = "push and relabel"
    strict = False

    def on_push(self, event: ev.Move) -> None:
        self.require_room(event.arc, event.amount, f", not {fmt(event.amount)}")

    def on_relabel(self, event: ev.Relabel) -> None:
        """Labels are the program's own affair."""

    def on_set_labels(self, event: ev.SetLabels) -> None:
        """So are labels that change together."""

    def as_recorded(self, event: ev.Event) -> ev.Event:
        if not isinstance(event, ev.SetLabels):
            return event
        if self.state.underway or self.state.labelled:
            return ev.SetLabels(event.labels, "batch")
        return ev.SetLabels({**self.state.label, **event.labels})

    def check_end(self) -> None:
        state = self.state
        if short := in_deficit(state):
            lacks = listed(f"{self.name(v)} by {fmt(state.deficit[v])}" for v in short)
            text = f"The run ends with more flow leaving a node than entering it: {lacks}."
            raise Illegal("deficit left", text, *short)
        path = shortest_path(state.source, state.sink, state.residual_arcs)
        try:
            super().check_end()
        except Illegal as illegal:
            stop, more = illegal.stop, ""
            if state.active and not path and not any(map(self.reaches_sink, state.active)):
                more = (
                    f" The value {fmt(state.value)} is maximum already, but a flow needs a "
                    f"second stage that returns the excess to {self.name(state.source)}."
                )
            elif not state.active and (back := [arc for arc in path if not arc.forward]):
                more = f" It takes back flow on {self.arc(back[0].reverse)}."
            raise Illegal(stop.rule, stop.message + more, *stop.nodes, *stop.arcs) from None

    def reaches_sink(self, v: Node) -> bool:
        return bool(shortest_path(v, self.state.sink, self.state.residual_arcs))

    def candidates(self) -> Iterator[ev.Event]:
        return (ev.Push(arc, room) for arc, room in self.state.residual.items() if room)

    @classmethod
    def cause(cls, recording: Recording) -> Cause | None:
        return cause_of(recording)
