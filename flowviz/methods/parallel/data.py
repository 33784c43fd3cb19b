"""The inboxes, in which what a pulse sends waits until the pulse ends."""

from collections.abc import Mapping
from dataclasses import field

from flowviz.core import events as ev
from flowviz.core.events import Event, Subjects, event_class
from flowviz.core.network import Arc, Node
from flowviz.core.numbers import Number, tidy
from flowviz.core.run_data import RunData
from flowviz.core.state import State, value_of, view_of


@event_class
class Deliver(Event):
    """The pulse ends, and what waits in the inboxes becomes excess."""

    kind, glyph = "deliver", "bar"

    def subjects(self, before: State) -> Subjects:
        return tuple(getattr(before, "inbox", ())), ()


class PulseState(State):
    inbox: Mapping[Node, Number] = view_of("inbox")
    """What has reached each inner node in this pulse. It is not yet part of its `excess`."""
    in_pulse: bool = value_of("in_pulse")
    """Have a pulse's moves been made, and not yet been delivered?"""
    busy: tuple[Node, ...] = value_of("busy")
    """The nodes that had something to do in the latest pulse."""
    pulse_moves: tuple[ev.Move, ...] = value_of("pulse_moves")
    """The moves of the latest pulse."""


class PulseData(RunData):
    inbox: dict[Node, Number] = field(default_factory=dict)
    in_pulse: bool = False
    busy: tuple[Node, ...] = ()
    pulse_moves: tuple[ev.Move, ...] = ()

    def move(self, arc: Arc, amount: Number) -> None:
        """A terminal has no inbox, and none is used outside a pulse."""
        v, w = arc.tail, arc.head
        if not self.in_pulse or w in self.setup.terminals:
            super().move(arc, amount)
            return
        self.residual[arc] -= amount
        self.residual[arc.reverse] += amount
        self.excess[v] -= amount
        self.inbox[w] = tidy(self.inbox.get(w, 0) + amount)
        if self.excess[v] <= 0 and v in self.queue:
            self.dequeue(v)

    def on_moves(self, event: ev.Moves) -> None:
        self.in_pulse, self.pulse_moves = True, event.moves
        self.busy = tuple(self.queue) or (self.setup.start,)
        self.counts["pulse"] += 1
        super().on_moves(event)

    def on_deliver(self, event: Deliver) -> None:
        for v, amount in self.inbox.items():
            self.excess[v] += amount
            if v not in self.queue:
                self.enqueue(v)
        self.inbox.clear()
        self.in_pulse = False


def work(done: Mapping[str, int]) -> int:
    """The operations of all processors together."""
    kinds = "saturating", "nonsaturating", "relabel", "balance", "block"
    return sum(done[kind] for kind in kinds)
