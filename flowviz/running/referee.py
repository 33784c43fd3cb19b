"""Judges and records the events of a student's program, or of a run by hand."""

from flowviz.core.certificates import certify
from flowviz.core.events import Event, Stop
from flowviz.core.recorder import Recorder
from flowviz.core.source_lines import SourceLine, Variables


class Referee:
    def __init__(self, recorder: Recorder) -> None:
        self.recorder = recorder
        self.state = recorder.state
        self.rules = recorder.data.given.method.rules(recorder.state)

    def play(
        self, event: Event, line: SourceLine | None = None, variables: Variables = ()
    ) -> Stop | None:
        """Apply the event if it is legal, and otherwise return why it is not."""
        self.catch_up(event)
        if stop := self.rules.judge(event):
            return stop
        self._add(self.rules.as_recorded(event), line, variables)
        return None

    def catch_up(self, event: Event | None) -> None:
        """Record the bookkeeping that comes before this event, or before the end (None)."""
        for implied in self.rules.implied(event):
            self._add(implied)

    def finish(self) -> Stop | None:
        """End the run with its certificate, or return why it may not end here."""
        if stop := self.rules.unfinished():
            return stop
        self.catch_up(None)
        self.recorder.add(certify(self.state))
        return None

    def _add(self, event: Event, line: SourceLine | None = None, variables: Variables = ()) -> None:
        self.rules.note(event)
        self.recorder.add(event, line, variables)
