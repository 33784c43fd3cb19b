"""Judges the events of a student's program, however it writes them."""

from dataclasses import replace
from typing import Any

from flowviz.core import events as ev
from flowviz.core.events import Event, Move, Stop
from flowviz.core.formatting import fmt
from flowviz.core.network import Arc
from flowviz.core.proof import invariants
from flowviz.core.recorder import Recorder
from flowviz.core.recording import Recording
from flowviz.core.rules import Illegal
from flowviz.core.source_lines import SourceLine, Variables
from .amounts import Amounts, is_number
from .event_form import as_amount, as_node, shown, well_formed
from .held_paths import HeldPaths, Made
from .pairs import arcs_between, shares
from .referee import Referee


class ProgramRun:
    """`line` and `variables` say where the program is. Its driver keeps them up to date."""

    def __init__(self, recorder: Recorder, limit: int) -> None:
        self.recorder, self.state, self.limit = recorder, recorder.state, limit
        self.referee = Referee(recorder)
        self.rules = self.referee.rules
        self.amounts = Amounts(self.state.net)
        self.line: SourceLine | None = None
        self.variables: Variables = ()
        self.taken = 0
        self._idle = 0  # the latest events, in a row, that changed nothing
        self._stride = 1 + len(self.state.net.arcs) // 400  # the invariants take O(m) time
        self._paths = HeldPaths(self.referee)
        self._low_start = False  # has it set d(s) = 0, and not yet d(s) = n?

    def take(self, given: object) -> Stop | None:
        """Play what the program has yielded, or say why it is a fault."""
        self.taken += 1
        if self.taken > self.limit:
            return self.over_limit()
        try:
            events = self._moves(given) if isinstance(given, Move) else self._others(given)
        except Illegal as illegal:
            return self.settle() or illegal.stop
        self._idle = 0 if events else self._idle + 1
        moves = [event for event in events if isinstance(event, Move)]
        if moves and self.rules.in_paths:
            by_nodes = isinstance(given, Move) and not isinstance(given.arc, Arc)
            if self._paths.takes(moves, by_nodes=by_nodes):
                self._paths.hold([Made(move, self.line, self.variables) for move in moves])
                return self.settle() if self._paths.complete else None
            begins = moves[0].arc.head == self.state.goal and not self.state.active
            if begins or self._paths.unfinished():
                try:  # the rules would only say that a path does not begin here
                    self.rules.require_room(moves[0].arc, moves[0].amount)
                except Illegal as illegal:
                    return self.settle() or illegal.stop
        if events and self._paths.held and (stop := self.pause()):
            return stop
        return next(filter(None, map(self._play, events)), None)

    def over_limit(self) -> Stop:
        advice = "If it should, raise the limit with max_steps."
        if self._idle > self.limit // 2:
            advice = f"Its last {self._idle:,} changed nothing, as a push of 0 does."
        text = f"The program has made {self.limit:,} events, its limit, and goes on. {advice}"
        return Stop("step limit", text)

    def settle(self) -> Stop | None:
        """Play the moves that are held."""
        here = self.line, self.variables
        for made in self._paths.release():
            self.line, self.variables = made.line, made.variables
            if stop := self._play(made.move):
                return stop
        self.line, self.variables = here
        return None

    def pause(self) -> Stop | None:
        """A call of the program has returned, so its paths must be whole."""
        cut_short = self._paths.unfinished()
        return self.settle() or cut_short

    def finish(self, returned: object) -> Stop | None:
        """The program is over. Certify its flow, or say why it may not end here."""
        if stop := self.pause() or self._start_left_low():
            return stop
        return self.rules.unfinished() or self._wrong_value(returned) or self.referee.finish()

    def close(self, stop: Stop | None) -> Recording:
        """The recording, which ends at the fault if there is one."""
        if stop is None:
            return self.recorder.recording()
        if stop.rule != "interrupted":
            stop = self.settle() or stop
        self.recorder.add(stop, self.line, self.variables)
        recording = self.recorder.recording()
        if not recording.cause:
            return recording
        step, account = recording.cause
        return recording.with_remark(f"The cause is step {step:,}. {account}")

    # How an event may be written.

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
        if not self.rules.strict:  # every move is a push, in one direction or the other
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
        """Rules that are not strict take the moves one by one."""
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
        top = 2 * state.n  # above every finite label
        if not strict and isinstance(given, ev.Relabel) and _is_infinite(given.label):
            given = replace(given, label=top)
        if not strict and isinstance(given, ev.SetLabels):
            given = ev.SetLabels(
                {v: top if _is_infinite(d) else d for v, d in given.labels.items()}
            )
        event = well_formed(given, state.net)
        if not strict:
            return [event] if event.kind in self.rules.kinds() else []
        if isinstance(event, ev.Relabel) and "relabel" in self.rules.kinds():
            return self._starting_labels(event, {event.node: event.label})
        if isinstance(event, ev.SetLabels) and "relabel" in self.rules.kinds():
            return self._starting_labels(event, dict(event.labels))
        return [event]

    def _starting_labels(self, event: Event, labels: dict[Any, int]) -> list[Event]:
        """A program may set its labels to 0 one by one, and d(s) = n as a step of its own."""
        state, start = self.state, self.state.start
        if state.underway or not state.method.data.saturates_start:  # then d(s) is not fixed
            return [event]
        if labels.get(start) in (0, state.n):
            self._low_start = labels[start] == 0
            labels[start] = state.n
        if isinstance(event, ev.SetLabels):
            return [replace(event, labels=labels)]
        [(v, label)] = labels.items()
        pushed = state.counts["saturating"] and v not in state.setup.terminals
        return [] if label == state.label[v] and not pushed else [event]

    # Judging.

    def _play(self, event: Event) -> Stop | None:
        opens = isinstance(event, Move) and event.arc.tail == self.state.start
        if event.operation and not opens and (stop := self._start_left_low()):
            return stop
        return self.referee.play(event, self.line, self.variables) or self._broken_invariant()

    def _start_left_low(self) -> Stop | None:
        return self.rules.judge(ev.SetLabels({self.state.start: 0})) if self._low_start else None

    def _broken_invariant(self) -> Stop | None:
        if self.taken % self._stride or not self.rules.strict:
            return None
        for check in invariants(self.state):
            if not check.holds:
                return Stop(check.name, check.detail, check.nodes, check.arcs)
        return None

    def _wrong_value(self, returned: object) -> Stop | None:
        """A number, alone or as the only one of a tuple, is taken for the flow's value."""
        found = list(filter(is_number, returned if isinstance(returned, tuple) else [returned]))
        value = self.state.value
        if self.rules.strict or len(found) != 1 or self.amounts.agree(found[0], value):
            return None
        return Stop(
            "returned value",
            f"The flow is maximum, but its value is {fmt(value)} and the program returns "
            f"{shown(found[0])}.",
            (self.state.sink,),
        )


def _is_infinite(label: Any) -> bool:
    return is_number(label) and bool(label >= 10**18)
