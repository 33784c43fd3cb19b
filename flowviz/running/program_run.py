"""Plays the events of a student's program, up to its first fault."""

from flowviz.core.events import Event, Move, SetLabels, Stop
from flowviz.core.formatting import fmt
from flowviz.core.network import Arc
from flowviz.core.proof import invariants
from flowviz.core.recorder import Recorder
from flowviz.core.recording import Recording
from flowviz.core.rules import Illegal
from flowviz.core.source_lines import SourceLine, Variables
from .amounts import is_number
from .event_form import shown
from .held_paths import HeldPaths, Made
from .normalizer import Normalizer
from .referee import Referee


class ProgramRun:
    """A run of a student's program. Its driver keeps `line` and `variables` up to date."""

    def __init__(self, recorder: Recorder, limit: int) -> None:
        self.recorder, self.state, self.limit = recorder, recorder.state, limit
        self.referee = Referee(recorder)
        self.rules = self.referee.rules
        self._normalizer = Normalizer(self.rules)
        self.line: SourceLine | None = None
        self.variables: Variables = ()
        self.taken = 0
        self._idle = 0  # This many of the latest events in a row have changed nothing.
        self._stride = 1 + len(self.state.net.arcs) // 400  # The invariants take O(m) time.
        self._paths = HeldPaths(self.referee)

    def take(self, given: object) -> Stop | None:
        """Play what the program has yielded, and return the fault if there is one."""
        self.taken += 1
        if self.taken > self.limit:
            return self._over_limit()
        by_nodes = isinstance(given, Move) and not isinstance(given.arc, Arc)
        try:
            events = self._normalizer.events(given)
            moves = [Made(e, self.line, self.variables) for e in events if isinstance(e, Move)]
            held = self._paths.try_hold(moves, by_nodes=by_nodes)
        except Illegal as illegal:
            return self.settle() or illegal.stop
        self._idle = 0 if events else self._idle + 1
        if held:
            return self.settle() if self._paths.complete else None
        if events and self._paths.held and (stop := self.pause()):
            return stop
        return next(filter(None, map(self._play, events)), None)

    def _over_limit(self) -> Stop:
        advice = "If it should, raise the limit with max_steps."
        if self._idle > self.limit // 2:
            advice = f"Its last {self._idle:,} changed nothing, as a push of 0 does."
        text = f"The program has made {self.limit:,} events, its limit, and goes on. {advice}"
        return Stop("step limit", text)

    def settle(self) -> Stop | None:
        """Play the moves that are held, and return the fault if there is one."""
        here = self.line, self.variables
        for made in self._paths.release():
            self.line, self.variables = made.line, made.variables
            if stop := self._play(made.move):
                return stop
        self.line, self.variables = here
        return None

    def pause(self) -> Stop | None:
        """Play the moves that are held, which must be whole paths because a call has returned."""
        cut_short = self._paths.unfinished()
        return self.settle() or cut_short

    def finish(self, returned: object) -> Stop | None:
        """Certify the flow of a program that has ended, or return why it may not end here."""
        stop = self.pause() or self._start_left_low() or self.rules.unfinished()
        return stop or self._wrong_value(returned) or self.referee.finish()

    def close(self, stop: Stop | None) -> Recording:
        """Return the recording, which ends at the fault if there is one."""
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

    def _play(self, event: Event) -> Stop | None:
        opens = isinstance(event, Move) and event.arc.tail == self.state.start
        if event.operation and not opens and (stop := self._start_left_low()):
            return stop
        return self.referee.play(event, self.line, self.variables) or self._broken_invariant()

    def _start_left_low(self) -> Stop | None:
        low = self._normalizer.low_start
        return self.rules.judge(SetLabels({self.state.start: 0})) if low else None

    def _broken_invariant(self) -> Stop | None:
        if self.taken % self._stride or not self.rules.strict:
            return None
        for check in invariants(self.state):
            if not check.holds:
                return Stop(check.name, check.detail, check.nodes, check.arcs)
        return None

    def _wrong_value(self, returned: object) -> Stop | None:
        """Return a fault if the one number that the program returns is not the flow's value."""
        found = list(filter(is_number, returned if isinstance(returned, tuple) else [returned]))
        value = self.state.value
        if self.rules.strict or len(found) != 1 or self._normalizer.amounts.agree(found[0], value):
            return None
        return Stop(
            "returned value",
            f"The flow is maximum, but its value is {fmt(value)} and the program returns "
            f"{shown(found[0])}.",
            (self.state.sink,),
        )
