"""The steps at which stepping and breakpoints stop, by tag.

A tag is a unit ("operation", "discharge", "phase"), "move", "kind:push", "line:2:5" (function and
line), a subject ("n3", "a5"), or "predicate".
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping

from flowviz.api.trace import Trace
from flowviz.core import events as ev
from flowviz.core.errors import FlowvizError
from flowviz.core.method import Method
from flowviz.core.network import Node
from flowviz.core.recording import Recording
from flowviz.core.state import State


def units(method: Method, kinds: set[str]) -> list[tuple[str, str]]:
    """Return the tag and the name of each unit by which a user can step through a run."""
    classes = [ev.KINDS[kind] for kind in kinds]
    found = [("operation", "operation")] if any(cls.bookkeeping for cls in classes) else []
    found.append(("discharge", method.explanation.step_unit))
    if any(cls.begins_phase and cls is not ev.Feasible for cls in classes):
        found.append(("phase", "phase"))
    elif "pass" in kinds and method.problem == "blocking":
        found.append(("phase", "pass"))
    return found


def is_move(event: ev.Event) -> bool:
    """Return whether a comparison steps to this event, which changes a flow, label or mark.

    A whole pulse counts as one, at its moves.
    """
    relabels = isinstance(event, ev.SetLabels) and event.why not in ("start", "pulse")
    return event.operation or relabels


def index_steps(
    recording: Recording, ids: Mapping[Node, str], lines: Mapping[int, str], steps: range
) -> dict[str, list[int]]:
    """Return those of these steps that have each tag. `lines` has each line's tag, by its id."""
    method = recording.setup.method
    found: dict[str, list[int]] = defaultdict(list)
    events = recording.events
    for step in range(max(steps.start, 1), steps.stop):  # Step 0 has no event.
        event, line = events[step - 1], recording.lines[step - 1]
        after = events[step] if step < len(events) else None
        tags = [f"kind:{event.kind}", *_subjects(event, ids)]
        if line:
            tags.append(lines[id(line)])
        if isinstance(event, ev.Pass) if method.problem == "blocking" else event.begins_phase:
            tags.append("phase")
        if is_move(event):
            tags.append("move")
        if not event.bookkeeping:
            tags.append("operation")
            if not method.explanation.goes_on(event, after):
                tags.append("discharge")
        for tag in tags:
            found[tag].append(step)
    return found


def _subjects(event: ev.Event, ids: Mapping[Node, str]) -> Iterator[str]:
    if isinstance(event, ev.Moves):
        yield from dict.fromkeys(tag for move in event.moves for tag in _subjects(move, ids))
    elif hasattr(event, "arc"):
        yield from (f"a{event.arc.index}", ids[event.arc.tail], ids[event.arc.head])
    elif isinstance(event, ev.SetLabels) and event.why != "start":
        yield from (ids[v] for v in event.labels)
    elif hasattr(event, "node"):
        yield ids[event.node]


def steps_where(trace: Trace, predicate: Callable[[State], object]) -> list[int]:
    if not callable(predicate):
        raise FlowvizError(
            "break_when must be a function of the state, such as lambda s: s.value > 3."
        )
    found = []
    for state in trace.recording.walk():
        try:
            if predicate(state):
                found.append(state.step)
        except Exception as error:
            raise FlowvizError(
                f"At step {state.step}, break_when raised {type(error).__name__}: {error}"
            ) from error
    return found
