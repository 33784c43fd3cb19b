"""The In-stacks, which take a pulse's arrivals at its end, and the blocked nodes."""

from dataclasses import field

from flowviz.core import events as ev
from flowviz.core.events import Event, Subjects, event_class
from flowviz.core.network import Node
from flowviz.core.state import State, value_of
from flowviz.methods.parallel.data import Deliver, PulseData, PulseState
from flowviz.methods.parts.karzanov import Stack, drawn_on
from flowviz.methods.parts.layered import LayeredData, LayeredState


@event_class
class BlockAll(Event):
    """These nodes have returned flow for the first time, and will be sent no more."""

    kind, glyph = "block_all", "square"
    nodes: tuple[Node, ...]

    @property
    def work(self) -> int:
        return len(self.nodes)

    def subjects(self, before: State) -> Subjects:
        return self.nodes, ()


class StackPulseState(PulseState, LayeredState):
    phase_pulses: int = value_of("phase_pulses")
    """The pulses begun in this layered network."""

    @property
    def to_block(self) -> tuple[Node, ...]:
        """The nodes that have returned flow in the latest pulse, and are not yet blocked."""
        returned = [move.arc.head for move in self.pulse_moves if isinstance(move, ev.Balance)]
        return tuple(v for v in dict.fromkeys(returned) if v not in self.blocked)


class StackPulseData(PulseData, LayeredData):
    view = StackPulseState
    saturates_start = True

    in_stack: dict[Node, Stack] = field(default_factory=dict)
    blocked: dict[Node, None] = field(default_factory=dict)
    phase_pulses: int = 0

    def forget(self) -> None:
        super().forget()
        self.in_stack.clear()
        self.blocked.clear()
        self.phase_pulses, self.busy, self.pulse_moves = 0, (), ()

    def on_moves(self, event: ev.Moves) -> None:
        super().on_moves(event)
        self.phase_pulses += 1

    def on_balance(self, event: ev.Balance) -> None:
        super().on_balance(event)
        v = event.arc.head
        self.in_stack[v] = drawn_on(self.in_stack.get(v, ()), event.amount)

    def on_block_all(self, event: BlockAll) -> None:
        self.blocked.update(dict.fromkeys(event.nodes))
        self.counts["block"] += len(event.nodes)

    def on_deliver(self, event: Deliver) -> None:
        super().on_deliver(event)
        for move in self.pulse_moves:
            if isinstance(move, ev.Push):
                v = move.arc.head
                self.in_stack[v] = (*self.in_stack.get(v, ()), (move.arc, move.amount))
