"""The data of a run, which events change, and the effects of the events that methods share."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from functools import cache
from typing import Any, ClassVar, TypeVar

from . import events as ev
from .network import Arc, Node
from .numbers import Number
from .setup import NO_NETWORK, Acyclic, RunSetup
from .state import State

K = TypeVar("K")
Checkpoint = tuple[Any, ...]
_LARGE = "residual", "excess", "label"  # A checkpoint keeps only the values of these dicts.


class FastCounter(dict[K, int]):
    """A Counter without its extras, which make each update several times slower."""

    def __missing__(self, key: K) -> int:
        return 0

    def copy(self) -> FastCounter[K]:
        return FastCounter(self)


@dataclass(eq=False, repr=False)
class RunData:
    """The tables that events change. Algorithms read them through `State`, which describes them.

    A method's subclass adds its own structures as fields, which checkpoints then keep too. For each
    event that changes them it defines `on_<kind>`, which is called to apply that event. A dict must
    be changed in place and never replaced, because views refer to it. Other values are immutable.
    """

    view: ClassVar[type[State]] = State  # A subclass names the State that shows its fields.
    saturates_start: ClassVar[bool] = False  # If true, a run first saturates the start's arcs.
    rebuilt: ClassVar[tuple[str, ...]] = ("numb",)  # Checkpoints leave these fields out.

    given: RunSetup
    setup: RunSetup
    residual: dict[Arc, Number] = field(default_factory=dict)
    excess: dict[Node, Number] = field(default_factory=dict)
    label: dict[Node, int] = field(default_factory=dict)
    numb: FastCounter[int] = field(default_factory=FastCounter)
    queue: dict[Node, None] = field(default_factory=dict)
    current: dict[Node, Arc] = field(default_factory=dict)  # It has each node's current arc.
    counts: FastCounter[str] = field(default_factory=FastCounter)
    level: dict[Node, int] = field(default_factory=dict)
    acyclic: Acyclic = NO_NETWORK
    step: int = 0
    phase: int = 0
    stage: ev.Stage = ""
    selected: Node = None
    path: tuple[Arc, ...] = ()
    path_lengths: tuple[int, int] = (0, 0)
    labelled: bool = False
    underway: bool = False
    first_flow: Sequence[Number] = ()
    proof: str = ""

    def __init_subclass__(cls) -> None:
        dataclass(eq=False, repr=False)(cls)

    def start(self) -> None:
        """Set up step 0. A subclass extends this to give its own fields their first values."""
        self.start_from(self.given, [0] * len(self.given.net.arcs))

    def start_from(self, setup: RunSetup, flow: Sequence[Number]) -> None:
        """Begin afresh with this flow: at step 0, and before and after the feasibility stage."""
        self.setup, self.path, self.first_flow = setup, (), flow
        self.underway, self.path_lengths = False, (0, 0)
        for table in self.residual, self.excess, self.label, self.queue, self.current, self.counts:
            table.clear()
        arcs = setup.net.arcs
        room = [a.capacity - f for a, f in zip(arcs, flow, strict=True)]
        for arc, capacity in setup.stand_ins.items():
            room[arc.index] = capacity - flow[arc.index]
        room += [f - a.lower for a, f in zip(arcs, flow, strict=True)]
        self.residual.update(zip(setup.directions, room, strict=True))
        self.excess.update(dict.fromkeys(setup.net.nodes, 0))
        for arc, amount in zip(arcs, flow, strict=True):
            if amount:
                self.excess[arc.head] += amount
                self.excess[arc.tail] -= amount
        self.label.update(dict.fromkeys(setup.net.nodes, 0))
        self.label[setup.start] = len(setup.net.nodes)
        self.index_labels()

    @classmethod
    @cache
    def kept_fields(cls) -> list[str]:
        return [field.name for field in fields(cls) if field.name not in cls.rebuilt]

    def copy_of(self, name: str) -> Any:
        """Return a copy of a field. A subclass must extend this if a field holds nested dicts."""
        value = getattr(self, name)
        return value.copy() if isinstance(value, dict) else value

    def checkpoint(self) -> Checkpoint:
        kept = []
        for name in self.kept_fields():
            value = getattr(self, name)
            if isinstance(value, dict):
                value = tuple(value.values()) if name in _LARGE else value.copy() or ()
            kept.append(value)
        return tuple(kept)

    def restore(self, checkpoint: Checkpoint) -> None:
        """Fill a new RunData from a checkpoint."""
        for name, value in zip(self.kept_fields(), checkpoint, strict=True):
            if name in _LARGE:
                keys = self.setup.directions if name == "residual" else self.setup.net.nodes
                value = zip(keys, value, strict=True)
            if isinstance(table := getattr(self, name), dict):
                table.update(value)
            else:
                setattr(self, name, value)
        self.index_labels()

    def index_labels(self) -> None:
        """Work out the `rebuilt` fields, after a restore or a change of many labels."""
        self.numb.clear()
        self.numb.update(Counter(self.label.values()))

    def enqueue(self, v: Node) -> None:
        """Put v at the rear of the queue. A subclass that indexes the queue overrides this."""
        self.queue[v] = None

    def dequeue(self, v: Node) -> None:
        del self.queue[v]

    def move(self, arc: Arc, amount: Number) -> None:
        """Send an amount along an arc, and update the excesses and the queue."""
        v, w, excess, residual = arc.tail, arc.head, self.excess, self.residual
        residual[arc] -= amount
        residual[arc.reverse] += amount
        excess[v] -= amount
        excess[w] += amount
        if excess[v] <= 0 and v in self.queue:
            self.dequeue(v)
        if w not in self.queue and w not in self.setup.terminals and excess[w] > 0:
            self.enqueue(w)

    def apply(self, event: ev.Event) -> None:
        self.setup.effects[type(event)](self, event)
        self.step += 1

    # The effects of the shared events.

    def on_push(self, event: ev.Move) -> None:
        arc = event.arc
        self.move(arc, event.amount)
        if not self.underway and arc.tail != self.setup.start:
            self.underway = True
        self.current[arc.tail] = arc
        self.counts["nonsaturating" if self.residual[arc] else "saturating"] += 1

    on_pull = on_push

    def on_balance(self, event: ev.Balance) -> None:
        self.move(event.along, event.amount)
        self.counts["balance"] += 1
        self.underway = True

    def on_moves(self, event: ev.Moves) -> None:
        for move in event.moves:
            self.setup.effects[type(move)](self, move)

    def on_relabel(self, event: ev.Relabel) -> None:
        v = event.node
        if queued := v in self.queue:
            self.dequeue(v)
        self.numb[self.label[v]] -= 1
        self.numb[event.label] += 1
        self.label[v] = event.label
        if queued:
            self.enqueue(v)
        self.current.pop(v, None)
        self.counts["relabel"] += 1
        self.underway = True

    def on_set_labels(self, event: ev.SetLabels) -> None:
        self.label.update(event.labels)
        self.current.clear()
        self.index_labels()
        self.labelled = True
        self.counts[event.why] += 1

    def on_phase(self, event: ev.Phase) -> None:
        self.phase += 1
        self.selected = None

    def on_pass(self, event: ev.Pass) -> None:
        self.stage, self.selected = event.name, None
        self.counts[event.name] += 1

    def on_select(self, event: ev.Select) -> None:
        self.selected = event.node
        self.counts["select"] += 1

    def on_path(self, event: ev.Path) -> None:
        self.path, self.path_lengths = event.arcs, (self.path_lengths[1], len(event.arcs))
        self.counts["path"] += 1

    def on_transform(self, event: ev.Transform) -> None:
        setup = self.given.transformed
        self.start_from(setup, [0] * len(setup.net.arcs))
        self.stage = "feasibility"

    def on_feasible(self, event: ev.Feasible) -> None:
        self.start_from(self.given.holding(event.flow), event.flow)
        self.stage = "feasible"

    def on_finish(self, event: ev.Finish) -> None:
        if event.proof == "infeasible":
            self.start_from(self.given, [0] * len(self.given.net.arcs))
        self.stage, self.path, self.selected, self.proof = "finished", (), None, event.proof

    def on_stop(self, event: ev.Stop) -> None:
        """Change nothing, so that the state stays as the offending move found it."""


def new_data(setup: RunSetup) -> RunData:
    """Return the data of a run at step 0."""
    data = setup.method.data(setup, setup)
    data.start()
    return data
