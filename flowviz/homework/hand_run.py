"""A run in which a person makes the moves, and flowviz does the start and the bookkeeping."""

from collections.abc import Iterable, Mapping
from typing import Any, cast

from flowviz.api.network import Network
from flowviz.api.trace import Trace, require_optimum
from flowviz.core import events as ev
from flowviz.core.errors import FlowvizError
from flowviz.core.label_rules import exact_batch
from flowviz.core.method import Method
from flowviz.core.network import Arc
from flowviz.core.phrases import in_words
from flowviz.core.rules import Illegal
from flowviz.core.search import shortest_path
from flowviz.methods import method_named, set_up
from flowviz.running.event_form import well_formed
from flowviz.running.referee import Referee
from flowviz.running.start import begin
from .move_grammar import Written
from .notation import EXAMPLES, Notation, written

# If a move breaks one of these rules on one arc, another arc between its nodes was likely meant.
_WRONG_ARC = (
    *("capacity", "lower bound", "layered network", "forward arcs only", "shortest path"),
    *("balance on an entering arc", "arcs on a path", "last in, first out"),
)


def _require_writable(method: Method) -> None:
    """Raise FlowvizError if the method's rules ask for an operation that the notation lacks."""
    name = method.name
    lacking = sorted(k for k in method.rules.kinds() if ev.KINDS[k].operation and k not in EXAMPLES)
    if ev.Moves.kind in lacking:
        raise FlowvizError(
            f"{name} makes many moves at once, which cannot be written one to a line. "
            f'Write a generator instead, and run it with rules="{name}".'
        )
    if lacking:
        raise FlowvizError(
            f"{name} cannot be worked by hand: its {in_words(lacking)} operations have no written "
            "form. Choose another method."
        )


class HandRun:
    """A run by hand, which starts after the initial pushes and labels, or after `played`.

    With `wait`, the person may make the initial pushes, and their first other move makes the rest.
    """

    def __init__(
        self,
        net: Network,
        algorithm: str,
        options: Mapping[str, Any],
        played: Iterable[ev.Event] | None = None,
        *,
        wait: bool = False,
    ) -> None:
        if not isinstance(net, Network):
            kind = type(net).__name__
            raise FlowvizError(f"This needs a Network, not a {kind}. Make one with parse or load.")
        self.method = method_named(algorithm)
        _require_writable(self.method)
        recorder = begin(set_up(net, self.method, options, by_student=True), "Your moves")
        if recorder.is_over:
            require_optimum(Trace(recorder.recording()))
        self.options = recorder.state.options
        self._referee = Referee(recorder)
        self.state, self.rules = recorder.state, self._referee.rules
        self.operations = self.rules.Send.kind, *self.method.by_hand.moves(self.options)
        self.notation = Notation(net, minimum=self.rules.minimum)
        self._waiting = played is None and not self._starts_minimum()
        if self._waiting:
            self._referee.catch_up(None)
        if not wait:
            self.begin()
        if played is not None:
            self._supply(list(played)[len(recorder.events) :])

    @property
    def done(self) -> bool:
        return self.rules.unfinished() is None

    def readings(self, move: Written) -> list[ev.Event] | ev.Stop:
        """Return the legal events that the move can mean, or why it is illegal."""
        if move.nodes[:1] != (self.state.start,) or not self.rules.opening:
            self.begin()
        if move.nodes[:1] != (self.state.start,):
            self.open_phase()
        try:
            events = [well_formed(event, self.state.net) for event in self._events(move)]
        except Illegal as illegal:
            return illegal.stop
        self._referee.catch_up(events[0])
        stops = [self.rules.judge(event) for event in events]
        if legal := [event for event, stop in zip(events, stops, strict=True) if not stop]:
            return legal
        stop = min(filter(None, stops), key=lambda stop: stop.rule in _WRONG_ARC)
        if len(events) > 1 and self.method.problem != "blocking":
            v, w = map(self.state.net.name, move.nodes)
            note = f" ({len(events)} arcs join {v} and {w}, and a move uses one of them.)"
            return ev.Stop(stop.rule, stop.message + note, stop.nodes, stop.arcs)
        return stop

    def play(self, move: Written) -> ev.Stop | None:
        """Make the move on the first arc that fits, or return why it is illegal."""
        readings = self.readings(move)
        if isinstance(readings, ev.Stop):
            return readings
        self.apply(readings[0])
        return None

    def apply(self, event: ev.Event) -> None:
        """Make a legal move, and all that follows from it without a choice."""
        state = self.state
        old = state.label[event.node] if isinstance(event, ev.Relabel) else None
        self._supply([event])
        if not self._waiting:
            self._supply(self.method.by_hand.after(state, event, old))
            self._do_bookkeeping()

    def begin(self) -> None:
        """Make the initial pushes that the person has not made, and set the labels."""
        if self._waiting:
            self._waiting = False
            self._make_initial_moves()
            self._supply(self.method.by_hand.start(self.state))
            self._do_bookkeeping()

    def choices(self) -> list[Written]:
        """Return the moves that are legal now."""
        moves = [] if self.done else [written(e, self.state.net) for e in self.rules.moves()]
        return [move for move in moves if move]

    def open_phase(self) -> None:
        """Make the initial pushes of a later blocking flow, which a person may write or not."""
        while self.rules.per_phase and self.rules.opening:
            self._make_initial_moves()
            self._do_bookkeeping()

    def trace(self) -> Trace:
        return Trace(self._referee.recorder.recording())

    def close(self, stop: ev.Stop | None = None) -> Trace:
        """End the run with `stop`, or else with its certificate or the reason that it has none."""
        if stop is None:
            self.begin()
            self.open_phase()
        if stop := stop or self._referee.finish():
            self._referee.recorder.add(stop)
        return self.trace()

    def _events(self, move: Written) -> list[ev.Event]:
        state, operation = self.state, move.operation
        number: Any = move.number
        if operation == "batch":
            if self.options.get("relabel") != "batch":
                text = "A batch is a move only with the option relabel set to batch."
                raise Illegal("operations", text)
            return [exact_batch(state)]
        if operation in ("relabel", "label"):
            return [ev.Relabel(move.nodes[0], number)]
        if operation in ("freeze", "block"):
            return [cast(type[ev.NodeEvent], ev.KINDS[operation])(move.nodes[0])]
        v, w = move.nodes
        arcs = [a for a in state.arcs(v) if a.head == w and move.arc in (None, a.index)]
        if not arcs:
            which = "No arc joins" if move.arc is None else f"Arc {move.arc + 1} does not join"
            text = f"{which} {self.rules.name(v)} and {self.rules.name(w)}."
            raise Illegal("no such arc", text, v, w)
        return [self._move(operation, arc, number) for arc in arcs]

    def _move(self, operation: str, arc: Arc, number: Any) -> ev.Move:
        if operation == "move":
            returns = "balance" in self.rules.kinds() and arc.reverse in self.state.capacity
            operation = "balance" if returns else self.rules.Send.kind
        kind = cast(type[ev.Move], ev.KINDS[operation])
        return kind(arc.reverse if operation == "balance" else arc, number)

    def _starts_minimum(self) -> bool:
        """Return whether a minimum flow is sought, and the feasible flow already is one."""
        state, minimum = self.state, self.rules.minimum
        return minimum and not shortest_path(state.sink, state.source, state.residual_arcs)

    def _make_initial_moves(self) -> None:
        self._supply(self.rules.Send(arc, self.state.residual[arc]) for arc in self.rules.opening)

    def _do_bookkeeping(self) -> None:
        """Record the phases, stalls and halvings of Δ that come before the person's next move."""
        self._referee.catch_up(None)
        while event := self.rules.automatic():
            self._supply([event])

    def _supply(self, events: Iterable[ev.Event]) -> None:
        """Record events that are expected to be legal."""
        for event in events:
            if stop := self._referee.play(event):
                raise FlowvizError(f"After step {self.state.step}: {stop.message}")
