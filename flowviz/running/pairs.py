"""Lets two nodes stand for an arc, as in `state.residual[u, v]` and `Push(u, v, amount)`."""

from collections.abc import Mapping
from functools import cache, cached_property
from typing import Any

from flowviz.core.formatting import fmt
from flowviz.core.network import Arc, Node
from flowviz.core.numbers import Number, tidy
from flowviz.core.rules import Illegal
from flowviz.core.run_data import RunData
from flowviz.core.state import State, StateTable


def arcs_between(state: State, v: Node, w: Node) -> list[Arc]:
    """Return the arcs from v to w. Those of a blocking flow come first, and then reverse arcs."""
    arcs = [arc for arc in state.arcs(v) if arc.head == w]
    return sorted(arcs, key=lambda arc: (arc not in state.capacity, arc.forward))


def shares(state: State, v: Node, w: Node, amount: Number) -> list[tuple[Arc, Number]]:
    """Split an amount over the arcs from v to w, filling each before the next."""
    arcs, name = arcs_between(state, v, w), state.net.name
    if not arcs:
        text = f"No arc joins {name(v)} and {name(w)}, so {fmt(amount)} cannot go between them."
        raise Illegal("capacity", text, v, w)
    roomy = [arc for arc in arcs if state.residual[arc]]
    if len(roomy) <= 1:  # The rules will explain an amount that is too large.
        return [((roomy or arcs)[0], amount)]
    if amount > (room := sum(state.residual[arc] for arc in roomy)):
        raise Illegal(
            "capacity",
            f"The {len(arcs)} arcs that join {name(v)} and {name(w)} have room for "
            f"{fmt(room)} in this direction, not for {fmt(amount)}.",
            *arcs,
        )
    parts = []
    for arc in roomy:
        if part := min(amount, state.residual[arc]):
            parts.append((arc, part))
            amount = tidy(amount - part)
    return parts


class _WithPairs(State):
    """A state whose tables also take two nodes. Only students get it, because it is slower."""

    def _arcs(self, key: Any) -> list[Arc]:
        if isinstance(key, tuple) and len(key) == 2:
            return arcs_between(self, *map(self.net.node, key))
        return [key]

    @cached_property
    def residual(self) -> Mapping[Arc, Number]:  # type: ignore[override]
        room = self._data.residual
        return StateTable(room, lambda key: tidy(sum(room[arc] for arc in self._arcs(key))))

    @property
    def flow(self) -> Mapping[Arc, Number]:
        flow = super().flow
        return StateTable(flow, lambda key: tidy(sum(flow[arc] for arc in self._arcs(key))))

    @property
    def capacity(self) -> Mapping[Arc, Number]:
        """The capacities in the blocking flow's network, or else of the arcs between two nodes."""
        acyclic = super().capacity

        def capacity(key: Any) -> Number:
            if isinstance(key, Arc):
                return acyclic[key]
            if self.in_acyclic:
                return sum(acyclic.get(arc, 0) for arc in self._arcs(key))
            return sum(self.stand_ins.get(a, a.capacity) for a in self._arcs(key) if a.forward)

        return StateTable(acyclic, capacity)

    def admissible(self, arc: Any, head: Node = None) -> bool:
        return any(map(super().admissible, self._arcs(arc if head is None else (arc, head))))


@cache
def _view(view: type) -> type[State]:
    return type("State", (_WithPairs, view), {})


def student_view(data: RunData) -> State:
    view: type = data.view
    return _view(view)(data)
