"""The latest path's amount, Δ, and the capacity in which the bounds are stated."""

from fractions import Fraction
from typing import ClassVar

from flowviz.core import events as ev
from flowviz.core.numbers import INF, Number, tidy
from flowviz.core.run_data import RunData
from flowviz.core.state import State, value_of
from flowviz.core.transform import finest_unit
from flowviz.methods.scale import Scale


class AugmentingState(State):
    amount: Number = value_of("amount")
    """The bottleneck of the latest path."""


class AugmentingData(RunData):
    view: ClassVar[type[State]] = AugmentingState

    amount: Number = 0
    delta: Number = 0

    def on_path(self, event: ev.Path) -> None:
        super().on_path(event)
        self.amount = event.amount

    def on_feasible(self, event: ev.Feasible) -> None:
        super().on_feasible(event)
        self.amount = 0

    def on_scale(self, event: Scale) -> None:
        self.phase += 1
        self.delta, self.path = event.delta, ()


def largest_room(state: State) -> Number:
    """The largest finite residual capacity. A self-loop is never used, and does not count."""
    rooms = (room for arc, room in state.residual.items() if arc.tail != arc.head)
    return max((room for room in rooms if room != INF), default=0)


def first_delta(state: State) -> Number:
    """The largest power of two, in the network's finest unit, that some finite room reaches."""
    unit = finest_unit(state.net, state.flow.values())
    units = int(Fraction(largest_room(state)) / unit)
    return tidy(unit * 2 ** max(units.bit_length() - 1, 0))
