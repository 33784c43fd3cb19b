"""A summary of a whole run, for its plot and for how much room its pictures need."""

from collections.abc import Iterator
from dataclasses import dataclass

from flowviz.core.claims import Span
from flowviz.core.network import Node
from flowviz.core.proof import potentials
from flowviz.core.recording import Recording
from flowviz.core.state import State

SAMPLES = 240  # the number of points in a long run's plot
_WALKED = 5_000  # A longer run is sampled at its checkpoints, if it has enough of them.
_DEEPEST = 4  # the most rows of a drawn In-stack


@dataclass(frozen=True)
class RunSummary:
    steps: list[int]  # the steps that were sampled
    series: dict[str, list[float]]  # each potential's values at those steps
    depth: dict[Node, int]  # the rows that each In-stack needs
    top: int  # the highest label
    shaded: list[Span]

    def shares(self, name: str) -> list[float]:
        """Return a potential's values, from 0 at the foot of its plot to 1 at the top."""
        values = self.series[name]
        low, high = min(0, *values), max(values)
        return [round((value - low) / (high - low or 1), 3) for value in values]


def summarize(recording: Recording) -> RunSummary:
    steps: list[int] = []
    series: dict[str, list[float]] = {}
    depth: dict[Node, int] = {}
    shaded: dict[int, Span] = {}  # The key is its first step, as a later sample may lengthen it.
    top, net = 0, recording.setup.net
    stacked = recording.setup.method.explanation.has_stacks
    for state in _samples(recording):
        steps.append(state.step)
        for potential in potentials(state):
            series.setdefault(potential.name, []).append(float(potential.value))
        if span := recording.setup.method.proof(state).shaded():
            shaded[span.first] = span
        for v, stack in state.in_stack.items() if stacked else ():
            depth[v] = max(depth.get(v, 0), min(len(stack), _DEEPEST))
        if state.net is net:  # A student's labels have no bound, so the room for them gets one.
            top = min(max(top, *state.label.values()), 4 * state.n)
    if stacked:
        # A sample may have missed the deepest step.
        least = 1 if len(steps) > len(recording.events) else 2
        inner = [v for v in net.nodes if v not in (net.source, net.sink)]
        depth = {v: max(depth.get(v, 0), least) for v in inner}
    return RunSummary(steps, series, depth, top, list(shaded.values()))


def _samples(recording: Recording) -> Iterator[State]:
    last = len(recording.events)
    if last > _WALKED and len(recording.checkpoints) > 40:
        stride = recording.spacing * (len(recording.checkpoints) // (SAMPLES // 2) + 1)
        return (recording.state_at(k) for k in [*range(0, last, stride), last])
    stride = 1 if last <= 3 * SAMPLES else last // SAMPLES
    return (state for state in recording.walk() if state.step % stride == 0 or state.step == last)
