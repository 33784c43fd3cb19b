"""Turns each way of writing a move into the plain events that the rules judge."""

from dataclasses import replace
from typing import Any

from flowviz.core import events as ev
from flowviz.core.events import Event, Move
from flowviz.core.network import Arc
from flowviz.core.rules import Illegal, Rules
from .amounts import Amounts, is_number
from .event_form import as_amount, as_node, shown, well_formed
from .pairs import arcs_between, shares


class Normalizer:
    """A reader of what one program yields. It raises `Illegal` for what it cannot read."""

    def __init__(self, rules: Rules) -> None:
        self.rules, self.state = rules, rules.state
        self.amounts = Amounts(self.state.net)
        self.low_start = False  # The program has set d(s) = 0, and not yet d(s) = n.

    def events(self, given: object) -> list[Event]:
        """Return the events that a yielded value stands for, which may be none."""
        return self._moves(given) if isinstance(given, Move) else self._others(given)

    def _moves(self, given: Move) -> list[Event]:
        state, net = self.state, self.state.net
        way: object = given.arc
        ends = None
        if isinstance(way, tuple | list) and len(way) == 2:
            ends = [as_node(v, net) for v in way]
        arcs: list[Arc] = [way] if isinstance(way, Arc) and way in state.residual else []
        arcs = arcs_between(state, *ends) if ends else arcs
        likely: list[Any] = [sum(state.residual[arc] for arc in arcs)]
        likely += [abs(state.excess[v]) for arc in arcs[:1] for v in (arc.tail, arc.head)]
        amount: Any = self.amounts.meant(given.amount, 0, *likely)
        if is_number(amount) and amount == 0 and (ends or arcs):
            return []
        kind, back = type(given), False
        if not self.rules.strict:  # Every move is then a push, in one direction or the other.
            kind, back = ev.Push, isinstance(given, ev.Balance)
            if is_number(amount) and amount < 0:
                amount, back = -amount, not back
            if (ends and ends[0] == ends[1]) or (arcs and arcs[0].tail == arcs[0].head):
                return []
        if not ends:
            return [well_formed(kind(arcs[0].reverse if back and arcs else given.arc, amount), net)]
        v, w = ends[::-1] if back else ends
        return [kind(arc, part) for arc, part in shares(state, v, w, as_amount(amount))]

    def _together(self, given: ev.Moves) -> list[Event]:
        """Return the moves as one event, or one by one for rules that are not strict."""
        moves: list[Any] = []
        for move in given.moves:
            if not isinstance(move, Move):
                text = f"Moves takes a list of pushes or balances, and {shown(move)} is neither."
                raise Illegal("not an event", text)
            moves += self._moves(move)
        return [ev.Moves(tuple(moves))] if self.rules.strict else moves

    def _others(self, given: object) -> list[Event]:
        state, strict = self.state, self.rules.strict
        if isinstance(given, ev.Moves):
            return self._together(given)
        if not strict and isinstance(given, ev.Relabel):
            given = replace(given, label=self._finite(given.label))
        if not strict and isinstance(given, ev.SetLabels):
            given = ev.SetLabels({v: self._finite(d) for v, d in given.labels.items()})
        event = well_formed(given, state.net)
        if not strict:
            return [event] if event.kind in self.rules.kinds() else []
        if isinstance(event, ev.Relabel | ev.SetLabels) and "relabel" in self.rules.kinds():
            return self._starting_labels(event)
        return [event]

    def _starting_labels(self, event: ev.Relabel | ev.SetLabels) -> list[Event]:
        """Let a program set its labels to 0 one by one, and d(s) = n as a step of its own."""
        state, start = self.state, self.state.start
        if state.underway or not state.method.data.saturates_start:
            return [event]  # The start is over, or the method does not fix d(s).
        labels = {event.node: event.label} if isinstance(event, ev.Relabel) else dict(event.labels)
        if labels.get(start) in (0, state.n):
            self.low_start = labels[start] == 0
            labels[start] = state.n
        if isinstance(event, ev.SetLabels):
            return [replace(event, labels=labels)]
        [(v, label)] = labels.items()
        pushed = state.counts["saturating"] and v not in state.setup.terminals
        return [] if label == state.label[v] and not pushed else [event]

    def _finite(self, label: Any) -> Any:
        """Return 2n, which is above every other label, for one that stands for ∞."""
        return 2 * self.state.n if is_number(label) and label >= 10**18 else label
