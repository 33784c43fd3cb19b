"""What each event does to the tables of a run. Algorithms see the result as a `State`."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from . import events as ev
from .network import Arc, Node
from .numbers import Number
from .run_state import Checkpoint, Tables
from .setup import NO_NETWORK, RunSetup

__all__ = ["EFFECTS", "Checkpoint", "RunSetup", "Store"]


class Store(Tables):
    """The effect of an event is the method that is named after its kind."""

    def apply(self, event: ev.Event) -> None:
        EFFECTS[type(event)](self, event)
        self.step += 1

    def _move(self, arc: Arc, amount: Number) -> None:
        v, w, excess, residual = arc.tail, arc.head, self.excess, self.residual
        residual[arc] -= amount
        residual[arc.reverse] += amount
        excess[v] -= amount
        excess[w] += amount
        if excess[v] <= 0:
            self._dequeue(v)
            if self.working_set:
                self._leave_working_set(v)
        if w in self.queue or w == self.setup.goal or w == self.setup.start:
            return
        if excess[w] > 0 and w not in self.aside and w not in self.stalled:
            self._enqueue(w)

    def _leave_working_set(self, node: Node) -> None:
        self.working_set = tuple([v for v in self.working_set if v != node])

    def _push(self, event: ev.Move) -> None:
        arc = event.arc
        self._move(arc, event.amount)
        if not self.underway and arc.tail != self.setup.start:
            self.underway = True
        if self.stage == "conversion":
            return
        self.current[arc.tail] = arc
        self.counts["nonsaturating" if self.residual[arc] else "saturating"] += 1
        if self.setup.method.family == "karzanov":
            self.in_stack[arc.head] = (*self.in_stack.get(arc.head, ()), (arc, event.amount))

    def _balance(self, event: ev.Balance) -> None:
        arc, amount = event.arc, event.amount
        self._move(arc.reverse, amount)
        self.counts["balance"] += 1
        self.underway, self.balancing = True, arc.head
        if self.setup.method.family != "karzanov":
            self.current[arc.head] = arc
        elif stack := self.in_stack.get(arc.head):
            newest, held = stack[-1]
            rest = ((newest, held - amount),) if held > amount else ()
            self.in_stack[arc.head] = stack[:-1] + rest

    def _relabel(self, event: ev.Relabel) -> None:
        v = event.node
        queued = self._dequeue(v)
        self.numb[self.label[v]] -= 1
        self.numb[event.label] += 1
        self.label[v] = event.label
        if queued:
            self._enqueue(v)
        self.current.pop(v, None)
        self.counts["relabel"] += 1
        self.underway = True

    def _set_labels(self, event: ev.SetLabels) -> None:
        self.label.update(event.labels)
        self.queue.update(self.stalled)
        self.stalled.clear()
        self.current.clear()
        self._index_labels()
        self.labelled = True
        self.counts[event.why] += 1

    def _freeze(self, event: ev.Freeze) -> None:
        v = event.node
        self.frozen[v] = tuple([self.flow_on(arc) for arc in self.setup.scan[v]])  # for Lemma 2
        self._run_off(v)
        self.counts["freeze"] += 1
        self.balancing = None

    def _run_off(self, v: Node) -> None:
        """Karzanov: once no arc of Out(v) can take more, the active arc is the last one."""
        out = self.acyclic.out.get(v, ())
        if out and not any(self.residual[arc] and arc.head not in self.frozen for arc in out):
            self.current[v] = out[-1]

    def _block(self, event: ev.Block) -> None:
        v = event.node
        self.blocked[v] = None
        self.current.pop(v, None)
        self._leave_working_set(v)
        if self._dequeue(v):  # to the top of stack B
            self._enqueue(v)
        self.counts["block"] += 1

    def _phase(self, _: ev.Event) -> None:
        self.phase += 1
        self.selected = None
        lifts = self.counts["relabel"] + self.counts["batch"]
        self.peaks = self.peaks[1], (self.highest(), lifts)
        if self.setup.method.phased:
            self.stage, self.iteration, self.path = "residual", 0, ()
            self.level, self.acyclic = {}, NO_NETWORK
            self._forget_marks()

    def _forget_marks(self) -> None:
        for marks in self.current, self.in_stack, self.frozen, self.blocked, self.removed:
            marks.clear()

    def _pass(self, event: ev.Pass) -> None:
        self.stage = event.name
        self.selected = None
        self.iteration += event.name in ("pushing", "increase")
        self.counts[event.name] += 1
        if event.name == "balancing":
            for v in self.queue:
                self._run_off(v)

    def _select(self, event: ev.Select) -> None:
        self.selected = event.node
        self.counts["select"] += 1

    def _stall(self, event: ev.Stall) -> None:
        self._dequeue(event.node)
        self.stalled[event.node] = None
        self.counts["stall"] += 1

    def _scale(self, event: ev.Scale) -> None:
        self.phase += 1
        self.delta = event.delta

    def _set_aside(self, event: ev.SetAside) -> None:
        for v in event.nodes:
            self._dequeue(v)
            self.stalled.pop(v, None)
            self.aside[v] = None

    def _gather(self, event: ev.Gather) -> None:
        self.working_set = event.nodes

    def _path(self, event: ev.Path) -> None:
        self.path = event.arcs
        self.counts["path"] += 1
        if self.setup.method.family == "paths":
            self.depths = self.depths[1], len(event.arcs)

    def _advance(self, event: ev.Advance) -> None:
        fresh = event.arc.tail == self.setup.start
        self.path = (event.arc,) if fresh else (*self.path, event.arc)
        self.current[event.arc.tail] = event.arc
        self.counts["advance"] += 1

    def _remove(self, event: ev.Remove) -> None:
        self.removed[event.node] = None
        self.selected = None
        retreat = self.path and self.path[-1].head == event.node
        self.path = self.path[:-1] if retreat else ()
        self.counts["remove"] += 1

    def _levels(self, event: ev.Levels) -> None:
        self.stage = "levels"
        self.level = {v: k for k, layer in enumerate(event.layers) for v in layer}

    def _layer(self, event: ev.Layer) -> None:
        self.stage = "layered"
        self.depths = self.depths[1], self.level.get(self.setup.goal, 0)
        self.counts["layer"] += 1
        self._restrict(event.arcs)

    def _add(self, _: ev.Add) -> None:
        self.stage, self.path, self.selected = "added", (), None
        self._forget_marks()
        self.counts["add"] += 1

    def _transform(self, _: ev.Transform) -> None:
        setup = self.given.transformed
        self._lay(setup, [0] * len(setup.net.arcs))
        self.stage = "feasibility"

    def _feasible(self, event: ev.Feasible) -> None:
        self._lay(self.given.holding(event.flow), event.flow)
        self.stage = "feasible"

    def _finish(self, event: ev.Finish) -> None:
        if event.proof == "infeasible":
            self._lay(self.given, [0] * len(self.given.net.arcs))
        self.stage, self.path, self.selected = "finished", (), None
        self.proof = event.proof

    def _stop(self, _: ev.Stop) -> None:
        """A stop leaves the state as the offending move found it."""


EFFECTS: Mapping[type[ev.Event], Callable[[Store, Any], None]] = {
    cls: getattr(Store, "_push" if kind == "pull" else f"_{kind}") for kind, cls in ev.KINDS.items()
}
