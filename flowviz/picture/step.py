"""A step as the pictures need it: the state, and what the step changed."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from flowviz.api.trace import Trace
from flowviz.core import events as ev
from flowviz.core.network import Arc, Node
from flowviz.core.numbers import Number
from flowviz.core.state import State
from flowviz.theory.potentials import Potential, potentials, proof_case

from .narration import Sentence, closing, narrate, opening


@dataclass(frozen=True)
class Step:
    """`state` is live: it moves on when the next step is asked for."""

    state: State
    event: ev.Event | None
    sentence: Sentence
    potentials: list[Potential]
    case: str = ""  # the proof's case for the change in the potential
    nodes: tuple[Node, ...] = ()  # the step's subjects
    arcs: tuple[Arc, ...] = ()  # each in the direction that matters
    old_labels: Mapping[Node, int] = field(default_factory=dict)
    popped: tuple[Arc, Number] | None = None  # the In-stack entry that this step used up

    @property
    def move(self) -> ev.Move | None:
        return self.event if isinstance(self.event, ev.Move) else None

    @property
    def side(self) -> tuple[Node, ...]:
        """The node set of a certificate."""
        proof = self.event
        shown = isinstance(proof, ev.Finish) and proof.proof not in ("unbounded", "blocking")
        return proof.nodes if isinstance(proof, ev.Finish) and shown else ()

    @property
    def failure(self) -> str:
        """At the step that proves it: infeasible, or unbounded."""
        proof = self.event.proof if isinstance(self.event, ev.Finish) else ""
        return proof if proof in ("infeasible", "unbounded") else ""

    @property
    def cut(self) -> tuple[Arc, ...]:
        proof = self.event
        return proof.arcs if isinstance(proof, ev.Finish) and proof.proof != "unbounded" else ()

    @property
    def current(self) -> Node:
        """The one node being worked on, or None."""
        return self.nodes[0] if len(self.nodes) == 1 else None


def prepare_steps(trace: Trace, first: int = 0, last: int | None = None) -> Iterator[Step]:
    """The steps from `first` to step `last`, both included."""
    record = trace._record
    walk = trace._walk(max(first - 1, 0), last)
    state = next(walk)
    before = potentials(state)
    if first == 0:
        yield Step(state, None, opening(trace, state), before)
    for event in trace.events[state.step : last]:
        finish = isinstance(event, ev.Finish)
        sentence = None if finish else narrate(event, state, record.options, record.by_student)
        nodes, arcs = subjects(event, state)
        relabeled = nodes if isinstance(event, ev.Relabel | ev.SetLabels) else ()
        old_labels = {v: state.label[v] for v in relabeled}
        popped = None
        if isinstance(event, ev.Balance) and (stack := state.in_stack[event.arc.head]):
            popped = stack[-1] if stack[-1][1] == event.amount else None
        next(walk)
        if isinstance(event, ev.Finish):
            sentence = closing(event, state)
        assert sentence
        case, before = proof_case(before, event, state), potentials(state)
        yield Step(state, event, sentence, before, case, nodes, arcs, old_labels, popped)


def subjects(event: ev.Event, before: State) -> tuple[tuple[Node, ...], tuple[Arc, ...]]:
    """The nodes and arcs that an event is about."""
    match event:
        case ev.Move():
            return (event.along.tail,), (event.along,)
        case ev.Relabel() | ev.Block() | ev.Select() | ev.Stall() | ev.Remove():
            return (event.node,), ()
        case ev.Freeze():
            return (event.node,), before.into[event.node]
        case ev.SetLabels() if event.why != "start":
            return tuple(event.labels), ()
        case ev.SetAside() | ev.Gather():
            return event.nodes, ()
        case ev.Path():
            return (), event.arcs
        case ev.Advance():
            return (event.arc.head,), (event.arc,)
        case ev.Add():
            return (), tuple(arc for arc, amount in before.sent.items() if amount)
        case ev.Stop():
            return event.nodes, event.arcs
        case ev.Finish() if event.proof == "unbounded":
            return event.nodes, event.arcs
    return (), ()
