"""Runs one of our methods from its feasible start to its certificate."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext

from flowviz.core import limits
from flowviz.core.certificates import certify
from flowviz.core.errors import FlowvizError
from flowviz.core.options import Option
from flowviz.core.recorder import INTERRUPTED
from flowviz.core.recording import Recording
from flowviz.core.setup import RunSetup
from flowviz.core.state import State
from .pairs import student_view
from .start import begin
from .variables import can_replay, with_replay
from .watchdog import Spinning, Watchdog, patience_for


def run_built_in(setup: RunSetup, limit: int | None) -> Recording:
    given = (option for option in setup.method.options if callable(setup.options.get(option.name)))
    watched = next((option for option in given if option.function_steps), None)
    limit = limit or (watched.function_steps if watched else limits.STEPS)
    recorder = begin(setup, setup.method.name, limit)
    if recorder.is_over:
        return recorder.recording()
    try:
        steps = setup.method.steps(student_view(recorder.data) if watched else recorder.state)
        with _watching(watched, recorder.state, limit) if watched else nullcontext():
            finished = recorder.drive(steps, limit, variables=not can_replay(setup))
        if finished:
            recorder.add(certify(recorder.state))
    except KeyboardInterrupt:
        recorder.recover()
        recorder.add(INTERRUPTED)
    return with_replay(recorder.recording())


@contextmanager
def _watching(option: Option, state: State, limit: int) -> Iterator[None]:
    """Raise FlowvizError if the user's function that was given for this option never returns."""
    watchdog, function = Watchdog(patience_for(state.net, limit)), state.options[option.name]
    try:
        with watchdog.watching(getattr(function, "__globals__", None), lambda: state.step):
            yield
    except Spinning:
        raise FlowvizError(
            f"After step {state.step}, the function given as {option.name} ran "
            f"{watchdog.patience:,} lines without returning. Does its search mark the nodes that "
            "it has visited?"
        ) from None
