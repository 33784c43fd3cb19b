"""Runs one of our methods from its feasible start to its certificate."""

from flowviz.core.certificates import certify
from flowviz.core.recorder import INTERRUPTED
from flowviz.core.recording import Recording
from flowviz.core.setup import RunSetup
from .start import begin
from .variables import can_replay, with_replay


def run_built_in(setup: RunSetup, limit: int) -> Recording:
    recorder = begin(setup, setup.method.name, limit)
    if recorder.is_over:
        return recorder.recording()
    try:
        steps = setup.method.steps(recorder.state)
        if recorder.drive(steps, limit, variables=not can_replay(setup)):
            recorder.add(certify(recorder.state))
    except KeyboardInterrupt:
        recorder.recover()
        recorder.add(INTERRUPTED)
    return with_replay(recorder.recording())
