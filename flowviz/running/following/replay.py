"""Turns the logged changes of a plain function into pushes and relabels, and judges them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import Any

from flowviz.core.events import Event, Push, Relabel, SetLabels, Stop
from flowviz.core.formatting import fmt, listed
from flowviz.core.network import Node
from flowviz.core.numbers import Number, tidy
from flowviz.core.recorder import Recorder
from flowviz.core.recording import Recording
from flowviz.running.amounts import is_number
from flowviz.running.crashes import quoted
from flowviz.running.event_form import shown
from flowviz.running.program_run import ProgramRun
from .tables import TABLES, Pair
from .watcher import Change, Log

_UNREACHED = 10**6  # A label of this size or more stands for ∞.


@dataclass(frozen=True)
class _Step:
    """An event, a fault in the function's own tables, or None for a write to its excesses."""

    event: Event | None
    change: Change


def replay(log: Log, begin: Callable[[], Recorder], limit: int) -> Recording:
    """Judge the logged changes. If the run fails after the excesses went wrong, blame those."""
    flow = _Flow(log)
    steps = _merged_labels(list(_steps(log, flow)))
    run = ProgramRun(begin(), limit)
    stop, reached = _play(run, steps)
    if stop is None:
        run.line, run.variables = log.line, log.variables
        stop = log.stop or run.finish(log.returned)
    if stop is None or stop.rule == "interrupted":
        return run.close(stop)
    if log.names.excess and (wrong := _mismatch(log, steps, stop, reached)):
        run = ProgramRun(begin(), limit)
        count, fault = wrong
        stop, _ = _play(run, [*steps[:count], fault])
    elif stop.rule == "endless loop" and (active := run.state.active):
        held = listed(f"{run.rules.name(v)} has {run.rules.holding(v)}" for v in active)
        stop = Stop(stop.rule, f"{stop.message} Meanwhile {held}.", active)
    elif stop.rule == "path left":
        stop = replace(stop, message=stop.message + flow.hidden_room(stop))
    elif stop.rule == "admissible arc" and not log.names.labels:
        stop = replace(stop, message=f"{stop.message} If you keep labels, name them with labels=.")
    return run.close(stop)


def _play(run: ProgramRun, steps: list[_Step]) -> tuple[Stop | None, int]:
    """Play the steps, and return the first fault with the number of steps before it."""
    for k, step in enumerate(steps):
        run.line, run.variables = step.change.line, step.change.variables
        event = step.event
        if event and (stop := event if isinstance(event, Stop) else run.take(event)):
            return stop, k
    return None, len(steps)


def _steps(log: Log, flow: "_Flow") -> Iterator[_Step]:
    n = len(log.input.net.nodes)
    for change in flow.changes:
        if change.role in TABLES:
            yield from (_Step(event, change) for event in flow.events(change))
        elif change.role == "excess":
            yield _Step(None, change)
        else:
            given = change.entries.items()
            labels = {v: d if d is not None and 0 <= d < _UNREACHED else 2 * n for v, d in given}
            one = len(labels) == 1
            yield _Step(Relabel(*labels.popitem()) if one else SetLabels(labels), change)


def _merged_labels(steps: list[_Step]) -> list[_Step]:
    """Merge the labels before the first push into one step, and so too a running minimum."""
    merged: list[_Step] = []
    first: dict[Node, int] = {}
    pushed = False
    for step in steps:
        old, new = merged[-1].event if merged else None, step.event
        pushed = pushed or isinstance(new, Push | Stop)
        if not pushed and isinstance(new, Relabel | SetLabels):
            merged = merged[1:] if first else merged
            first |= {new.node: new.label} if isinstance(new, Relabel) else new.labels
            merged.insert(0, _Step(SetLabels(first), step.change))
            continue
        if isinstance(old, Relabel) and isinstance(new, Relabel) and old.node == new.node:
            merged = merged[:-1] if new.label < old.label else merged
        merged.append(step)
    return merged


class _Flow:
    """The net flow between each two nodes, as the function's table gives it.

    A residual table, and a flow with F[v][u] = −F[u][v], hold each amount twice. The entry that is
    written first makes the push, and the other must follow. Any other flow table holds it once.
    """

    def __init__(self, log: Log) -> None:
        self.input = log.input
        self.name = log.names.flow or log.names.residual or ""
        self.amounts = log.input.amounts
        self.is_residual = bool(log.names.residual)
        self.table: dict[Pair, Any] = dict(log.input.capacity) if self.is_residual else {}
        self.net: dict[Pair, Number] = {}
        self.changes = list(log.changes)
        self.is_mirrored = self.is_residual or self._has_mirror()
        if self.is_mirrored and not self.is_residual:
            self._drop_tidying()

    def _writes(self) -> Iterator[tuple[Change, dict[Pair, Any]]]:
        """Yield each change of the flow, with the table before it."""
        table: dict[Pair, Any] = {}
        for change in self.changes:
            if change.role == "flow":
                yield change, table
                table.update(change.entries)

    def _has_mirror(self) -> bool:
        return any(
            x and v != w and x == -change.entries.get((w, v), table.get((w, v), 0))
            for change, table in self._writes()
            for (v, w), x in change.entries.items()
        )

    def _drop_tidying(self) -> None:
        """Drop the last changes if they only clear the negative entries of the flow."""
        last: set[int] = set()
        for change, table in self._writes():
            if all(x == 0 and table.get(pair, 0) < 0 for pair, x in change.entries.items()):
                last.add(id(change))
            else:
                last.clear()
        self.changes = [change for change in self.changes if id(change) not in last]

    def reading(self, v: Node, w: Node) -> Any:
        """Return the net flow from v to w, by the entry for that direction."""
        entry = self.table.get((v, w), 0)
        if self.is_residual:
            return self.input.capacity.get((v, w), 0) - entry
        return entry if self.is_mirrored else entry - self.table.get((w, v), 0)

    def due(self, v: Node, w: Node) -> Number:
        """Return what the entry of a mirrored table should be."""
        net = self.net.get((v, w), 0)
        return tidy(self.input.capacity.get((v, w), 0) - net) if self.is_residual else net

    def is_behind(self, v: Node, w: Node) -> bool:
        entry = self.table.get((v, w), 0)
        return self.is_mirrored and not self.amounts.agree(entry, self.due(v, w))

    def events(self, change: Change) -> Iterator[Event]:
        net = self.input.net
        for (v, w), value in change.entries.items():
            if v == w:
                continue
            behind = self.is_behind(v, w)
            capacity = self.input.capacity
            likely = 0, capacity.get((v, w), 0), -capacity.get((w, v), 0), self.due(v, w)
            self.table[v, w] = value = self.amounts.meant(value, *likely)
            if isinstance(value, float):  # It is infinite, or not a number.
                entry = self.input.entry(self.name, v, w)
                yield Stop("capacity", f"{entry} becomes {value}, and a flow is finite.", (v, w))
                return
            if behind and self.is_behind(v, w):
                yield Stop(
                    "reverse entry",
                    f"{quoted(change.line, 'This line')} makes {self.input.entry(self.name, v, w)} "
                    f"{fmt(value)}. With a net flow of {fmt(self.net[v, w])} from "
                    f"{net.name(v)} to {net.name(w)}, it must be {fmt(self.due(v, w))}.",
                    (v, w),
                )
                return
            now = self.reading(v, w)
            if amount := tidy(now - self.net.get((v, w), 0)):
                self.net[v, w], self.net[w, v] = now, -now
                ends: Any = (v, w) if amount > 0 else (w, v)
                yield Push(ends, max(amount, -amount))

    def hidden_room(self, stop: Stop) -> str:
        """Return a remark on an entry that hides the room of an augmenting path, or ""."""
        for arc in stop.arcs:
            v, w = arc.tail, arc.head
            if self.is_behind(v, w):
                entry, mirror = (self.input.entry(self.name, *ends) for ends in ((v, w), (w, v)))
                return (
                    f" {entry} is {fmt(self.table.get((v, w), 0))} and should be "
                    f"{fmt(self.due(v, w))}: it was left alone when {mirror} changed."
                )
        return ""


def _mismatch(log: Log, steps: list[_Step], stop: Stop, reached: int) -> tuple[int, _Step] | None:
    """Return after how many steps the function's excesses stop matching its flow, and the fault.

    They differ for a few lines at every push, so only a difference that lasts is a fault.
    """
    net, amounts = log.input.net, log.input.amounts
    unchecked = {net.source} if stop.rule == "returned value" else {net.source, net.sink}
    theirs: dict[Node, Any] = dict.fromkeys(net.nodes, 0)
    true: dict[Node, Number] = dict.fromkeys(net.nodes, 0)
    apart: dict[Node, list[tuple[int, Any, Number]]] = {}  # It lists (step, theirs, true).
    for k, step in enumerate(steps):
        touched: Any = ()
        if isinstance(step.event, Push):
            touched = step.event.arc
            true[touched[0]] -= step.event.amount
            true[touched[1]] += step.event.amount
        elif step.event is None:
            theirs.update(touched := step.change.entries)
        for v in touched:
            if v in unchecked or amounts.agree(theirs[v] or 0, true[v]):
                apart.pop(v, None)
            else:
                apart.setdefault(v, []).append((k, theirs[v], true[v]))
    if not any(step.event is None and net.sink in step.change.entries for step in steps):
        apart.pop(net.sink, None)  # The function keeps no excess there.
    if not apart:
        return None
    v = min(apart, key=lambda v: apart[v][0][0])
    first, second = apart[v][0], apart[v][:2][-1]
    # A push and its write belong together, in either order, unless another push comes between.
    between = any(step.event for step in steps[first[0] + 1 : second[0]])
    paired = not between and bool(steps[first[0]].event) != bool(steps[second[0]].event)
    k, held, due = second if paired else first
    cut_short = log.stop and log.stop.rule != "endless loop" and not paired
    if k >= reached or (cut_short and not any(step.event for step in steps[k + 1 :])):
        return None
    write = next((steps[j] for j in (first[0], k) if steps[j].event is None), None)
    if write is None and (pushed := steps[k].event) and isinstance(pushed, Push):
        following = takewhile(lambda step: step.event is None, steps[k + 1 :])
        if amounts.agree(held, pushed.amount):  # `e[v] = d` changes nothing if e[v] is d.
            write = next((step for step in following if not step.change.entries), None)
    change = (write or steps[k]).change
    entry, line = log.input.entry(log.names.excess or "", v), quoted(change.line, "this line")
    value = fmt(amounts.meant(held)) if is_number(held) else shown(held)
    text = (
        f"After {line}, {entry} {'is' if write else 'stays'} {value}, but the flow leaves "
        f"{net.name(v)} with excess {fmt(tidy(due))}. They never agree again."
    )
    return k + 1, _Step(Stop("excess and flow", text, (v,)), change)
