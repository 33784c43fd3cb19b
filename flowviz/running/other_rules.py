"""Finds out whether a refused program is wrong, or only follows another variant."""

import io
from collections.abc import Callable, Iterator
from contextlib import redirect_stdout
from typing import Any

from flowviz.core.events import Event, Feasible, Finish, SetLabels, Stop
from flowviz.core.method import Method
from flowviz.core.phrases import in_words
from flowviz.core.recording import Recording
from flowviz.core.setup import RunSetup
from flowviz.methods import ANY, METHODS, set_up
from .program_run import ProgramRun
from .start import begin

Program = Callable[[RunSetup, int], Recording]  # It runs under a setup's rules and a step limit.
_NOT_BY_RULES = ("interrupted", "step limit", "endless loop", "exception", "forgotten yield")


def with_variant(recording: Recording, program: Program, limit: int) -> Recording:
    """Return the recording, with advice if a move was refused and the program is still right."""
    setup, fault = recording.setup, recording.events[-1]
    if not isinstance(fault, Stop) or fault.rule in _NOT_BY_RULES:
        return recording
    if setup.method.problem != ANY.problem or not setup.method.rules.strict:
        return recording
    net, start = setup.net, {name: setup.options[name] for name in ANY.defaults}
    limit = min(limit, 2_000 + 20 * len(net.nodes) * len(net.arcs))  # A wrong one may not end.
    with redirect_stdout(io.StringIO()):  # The student has already seen what it prints.
        free = program(set_up(net, ANY, start, by_student=True), limit)
    if free.failure:
        return recording
    ways = [
        " ".join([f'rules="{method.name}"', *(f"with {k}={v!r}" for k, v in options.items())])
        for method, options in _candidates(setup.method)
        if not method.refusal(net)
        and _keeps(free, set_up(net, method, start | options, by_student=True))
    ]
    named = f" Here it also keeps {in_words(ways[::-1], most=5)}." if ways else ""
    return recording.with_remark(
        "On this network your program still reaches a maximum flow: by luck, or as another "
        f'variant. Play it with rules="any", and look for a counterexample under those.{named}'
    )


def _candidates(refusing: Method) -> Iterator[tuple[Method, dict[str, Any]]]:
    for method in METHODS.values():
        if method.problem == refusing.problem and method is not refusing:
            yield method, {}
    if "relabel" in refusing.defaults:
        for options in {"gap": True}, {"relabel": "periodic"}, {"relabel": "batch"}:
            yield refusing, options


def _keeps(free: Recording, setup: RunSetup) -> bool:
    """Return whether the moves of this run are legal under the setup's rules."""
    run = ProgramRun(begin(setup, free.algorithm), len(free.events))
    events: list[Event] = [
        SetLabels(event.labels) if isinstance(event, SetLabels) else event
        for event in free.events[len(run.recorder.events) :]
        if not isinstance(event, Finish | Feasible)
    ]
    return not any(map(run.take, events)) and not run.finish(None)
