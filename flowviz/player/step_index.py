"""The steps at which stepping and breakpoints stop, by tag.

A tag is a unit ("operation", "discharge", "phase"), "kind:push", "line:2:5" (function and line),
a subject ("n3", "a5"), or "predicate".
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping

from flowviz.api.trace import Trace
from flowviz.core import events as ev
from flowviz.core.errors import FlowvizError
from flowviz.core.method import Method
from flowviz.core.network import Node
from flowviz.core.state import State

_BOOKKEEPING = ev.Select, ev.Phase, ev.Pass, ev.Gather, ev.Advance


def units(method: Method, kinds: set[str]) -> list[tuple[str, str]]:
    """The units that suit a run, as (tag, name)."""
    name = {"labels": "discharge", "karzanov": "node", "wave": "node", "mpm": "reference node"}
    found = [("operation", "operation")] if kinds & {cls.kind for cls in _BOOKKEEPING} else []
    found.append(("discharge", name.get(method.family, "path")))
    if kinds & {"phase", "scale"}:
        found.append(("phase", "phase"))
    elif "pass" in kinds and method.problem == "blocking":
        found.append(("phase", "pass"))
    return found


def index_steps(
    trace: Trace, ids: Mapping[Node, str], lines: Mapping[int, str]
) -> dict[str, list[int]]:
    """`lines` gives the tag of each place, by its id."""
    method = trace._record.setup.method
    by_path = method.family in ("paths", "dinic", "mpm")
    phase = (ev.Pass,) if method.problem == "blocking" else (ev.Phase, ev.Scale, ev.Feasible)
    found: dict[str, list[int]] = defaultdict(list)
    events = trace.events
    for step, (event, place) in enumerate(zip(events, trace._record.lines, strict=True), start=1):
        after = events[step] if step < len(events) else None
        tags = [f"kind:{event.kind}", *_subjects(event, ids)]
        if place:
            tags.append(lines[id(place)])
        if isinstance(event, phase):
            tags.append("phase")
        if not isinstance(event, _BOOKKEEPING):
            tags.append("operation")
            if not _goes_on(event, after, by_path):
                tags.append("discharge")
        for tag in tags:
            found[tag].append(step)
    return found


def _subjects(event: ev.Event, ids: Mapping[Node, str]) -> Iterator[str]:
    if isinstance(event, ev.Move | ev.Advance):
        yield from (f"a{event.arc.index}", ids[event.arc.tail], ids[event.arc.head])
    elif isinstance(event, ev.SetLabels) and event.why != "start":
        yield from (ids[v] for v in event.labels)
    elif hasattr(event, "node"):
        yield ids[event.node]


def _goes_on(event: ev.Event, after: ev.Event | None, by_path: bool) -> bool:
    """Is the next event part of the same discharge, balancing or path?"""
    if by_path:
        return isinstance(event, ev.Move | ev.Path) and isinstance(after, ev.Move)
    if not isinstance(event, ev.Move):
        return False
    if isinstance(after, ev.Move):
        return after.along.tail == event.along.tail
    closes = isinstance(after, ev.Relabel | ev.Stall | ev.Freeze | ev.Block)
    return closes and getattr(after, "node", None) == event.along.tail


def steps_where(trace: Trace, predicate: Callable[[State], object]) -> list[int]:
    if not callable(predicate):
        raise FlowvizError(
            "break_when must be a function of the state, such as lambda s: s.value > 3."
        )
    found = []
    for state in trace._walk():
        try:
            if predicate(state):
                found.append(state.step)
        except Exception as error:
            raise FlowvizError(
                f"At step {state.step}, break_when raised {type(error).__name__}: {error}"
            ) from error
    return found
