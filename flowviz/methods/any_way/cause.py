"""The step from which a failed run could no longer be saved by the usual proof.

A right program may hold a deficit or an invalid label for a while. So the cause of a fault is the
earliest one that lasted to the end.
"""

from flowviz.core import events as ev
from flowviz.core.network import Arc, Node
from flowviz.core.phrases import Wording
from flowviz.core.recording import Cause, Recording
from flowviz.core.state import State

_AT_THE_END = ("excess left", "deficit left", "path left", "step limit", "endless loop")
_ON_THE_WAY = ("exception", "capacity", "lower bound")


def in_deficit(state: State) -> list[Node]:
    return [v for v, e in state.excess.items() if e < 0 and v not in state.setup.terminals]


def has_labels(state: State) -> bool:
    return state.labelled or bool(state.counts.get("relabel"))


def cause_of(recording: Recording) -> Cause | None:
    fault = recording.events[-1] if recording.events else None
    if not isinstance(fault, ev.Stop) or fault.rule not in (*_AT_THE_END, *_ON_THE_WAY):
        return None
    since: dict[Node | Arc, int] = {}  # each deficit and each steep arc, with its first step
    walk = recording.walk()
    state = next(walk)
    for event, _ in zip(recording.events, walk, strict=True):
        for subject in _touched(state, event):
            if isinstance(event, ev.Move) and subject is event.arc and not state.underway:
                since.pop(subject, None)  # an initial push that falls short is the cause itself
            if _is_amiss(state, subject):
                since.setdefault(subject, state.step)
            else:
                since.pop(subject, None)
    # Levels that count from the source are no distance labels, and need not be valid.
    distances = has_labels(state) and state.label[state.sink] == 0
    if not distances:
        since = {v: step for v, step in since.items() if not isinstance(v, Arc)}
    if fault.rule not in _AT_THE_END and not distances:
        return None  # a path that is applied backwards has a deficit until it is complete
    if fault.rule == "step limit":  # which may cut such a path short too
        since = {x: step for x, step in since.items() if step < state.step - state.n}
    if not since:
        return None
    subject = min(since, key=since.__getitem__)
    return Cause(since[subject], _account(recording.state_at(since[subject]), subject))


def _touched(state: State, event: ev.Event) -> list[Node | Arc]:
    if isinstance(event, ev.Move):
        return [event.arc.tail, event.arc.head, event.arc, event.arc.reverse]
    if isinstance(event, ev.Relabel):
        changed = [event.node]
    else:
        changed = list(event.labels) if isinstance(event, ev.SetLabels) else []
    return [way for v in changed for arc in state.arcs(v) for way in (arc, arc.reverse)]


def _is_amiss(state: State, subject: Node | Arc) -> bool:
    if not isinstance(subject, Arc):
        return state.excess[subject] < 0 and subject not in state.setup.terminals
    steep = state.label[subject.tail] > state.label[subject.head] + 1
    return steep and state.residual[subject] > 0


def _account(state: State, subject: Node | Arc) -> str:
    say = Wording(state)
    if not isinstance(subject, Arc):
        return f"{say.name(subject)} has sent more than it received, and this is never repaid."
    if subject.tail == state.source and not state.underway:
        return f"With {say.d(state.source)}, {say.arc(subject)} must be saturated, and it never is."
    return (
        f"The residual arc {say.arc(subject)} drops from {say.d(subject.tail)} to "
        f"{say.d(subject.head)}. Valid labels drop by at most 1, and this arc is never mended."
    )
