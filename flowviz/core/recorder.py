"""The recorder, which applies events to a live state and keeps them."""

from typing import Any

from .events import KINDS, Event, Events, Finish, Stop
from .recording import Recording
from .run_data import new_data
from .setup import RunSetup
from .source_lines import SourceLine, Variables, source_line, variables_of

INTERRUPTED = Stop("interrupted", "The run was interrupted; the steps so far are kept.")


class Recorder:
    """A run in progress. `algorithm` names its method, a student's function or a run by hand."""

    def __init__(self, setup: RunSetup, algorithm: str) -> None:
        self.algorithm, net = algorithm, setup.net
        self.data = new_data(setup)
        self.state = self.data.view(self.data)
        self.events: list[Event] = []
        self.lines: list[SourceLine | None] = []
        self.variables: dict[int, Variables] = {}  # The keys are indices of events.
        self.checkpoints = [self.data.checkpoint()]
        # The spacing grows with a checkpoint's size, so that the bytes per event stay flat.
        self.spacing = 50 * (1 + (len(net.arcs) + 3 * len(net.nodes)) // 200)

    @property
    def is_over(self) -> bool:
        return bool(self.events) and isinstance(self.events[-1], Finish | Stop)

    def add(self, event: Event, line: SourceLine | None = None, variables: Variables = ()) -> None:
        """Apply one event and keep it."""
        self.data.apply(event)
        if variables:
            self.variables[len(self.events)] = variables
        self.lines.append(line)
        self.events.append(event)
        if self.data.step % self.spacing == 0:
            self.checkpoints.append(self.data.checkpoint())

    def drive(self, steps: Events, limit: int, *, variables: bool = False) -> bool:
        """Record a trusted generator. At step `limit`, stop the run and return False.

        This is `add` for each event, written out. Calling it would slow every run by up to a tenth.
        """
        data, spacing = self.data, self.spacing
        keep_event, keep_line = self.events.append, self.lines.append
        # Asking a generator for its frame is slow, and most yield each kind of event at one place.
        known: dict[type[Event], dict[int, SourceLine]] = {cls: {} for cls in KINDS.values()}
        step = data.step
        for event in steps:
            if step >= limit:
                fix = "Raise it with max_steps (--max-steps on the command line)."
                self.add(Stop("step limit", f"The run reached its limit of {limit:,} steps. {fix}"))
                return False
            generator: Any = steps
            while (inner := generator.gi_yieldfrom) is not None:
                generator = inner
            kind, code = type(event), generator.gi_code
            line = known[kind].get(id(code))
            if line is None:
                line = source_line(code, generator.gi_frame.f_lineno)
                if sum(f"yield {kind.__name__}(" in text for text in line.function.lines) == 1:
                    known[kind][id(code)] = line
            if variables:
                self.variables[step] = variables_of(generator.gi_frame)
            data.setup.effects[kind](data, event)
            data.step = step = step + 1
            keep_line(line)
            keep_event(event)
            if step % spacing == 0:
                self.checkpoints.append(data.checkpoint())
        return True

    def recover(self) -> None:
        """Rebuild the state from the events kept, since an interrupt may leave it half changed."""
        count = len(self.events)
        del self.lines[count:]
        self.variables.pop(count, None)
        self.data = self.recording().data_at(count)
        self.state = self.data.view(self.data)
        if len(self.checkpoints) <= count // self.spacing:  # The interrupt cut a checkpoint short.
            self.checkpoints.append(self.data.checkpoint())

    def recording(self) -> Recording:
        """Return the run so far."""
        steps = tuple(self.events), tuple(self.lines), dict(self.variables)
        checkpoints = tuple(self.checkpoints)
        return Recording(self.data.given, self.algorithm, *steps, checkpoints, self.spacing)
