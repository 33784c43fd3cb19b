"""A step as the pictures need it: the state, and what the step changed."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from flowviz.core import events as ev
from flowviz.core.claims import Potential
from flowviz.core.explanation import Sentence
from flowviz.core.formatting import fmt_long, printable
from flowviz.core.network import Arc, Node
from flowviz.core.numbers import Number
from flowviz.core.proof import potentials, proof_case
from flowviz.core.recording import Recording
from flowviz.core.state import State
from .views.cut import CutMarks

Stack = tuple[tuple[Arc, Number], ...]


@dataclass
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
    old_excess: Mapping[Node, Number] = field(default_factory=dict)  # where it changed
    old_stacks: Mapping[Node, Stack] = field(default_factory=dict)  # those that the step drew on
    old_values: Mapping[str, Number] = field(default_factory=dict)  # of structures, by heading
    gap: int | None = None  # the empty level that the step acts on
    relabeled: tuple[Node, ...] = ()  # since the last Step
    touched: frozenset[Node | Arc] | None = None  # all that changed since the last Step, if known

    def __post_init__(self) -> None:
        """Work out once what every view asks."""
        state, event = self.state, self.event
        self.explanation = state.method.explanation(state)
        self.current = self.nodes[0] if len(self.nodes) == 1 else None
        self.display = self.explanation.display(event, self.current)
        self.labelled = "label" in self.display.numbers
        self.moves = ev.moves_of(event)
        self.sent = ev.sent_along(self.moves)
        self.finish = event if isinstance(event, ev.Finish) else None
        self.failure = self.finish.proof if self.finish and self.finish.failed else ""
        self.cut = CutMarks(self.finish) if self.finish and self.failure != "unbounded" else None
        self.old_excess = {v: e for v, e in self.old_excess.items() if e != state.excess[v]}
        # The arcs in the accent colour, each in the direction that matters.
        self.lit = frozenset((*self.arcs, *state.path))
        # The nodes and the arcs, in their given direction, that carry the step's marks.
        given = [arc if arc.forward else arc.reverse for arc in self.lit]
        self.involved: frozenset[Node | Arc] = frozenset([*self.nodes, *self.old_excess, *given])

    def numbers(self, v: Node) -> dict[str, Number]:
        """Return the numbers that stand beside a node, by the names of their kinds."""
        return {name: values[v] for name, values in self.display.numbers.items() if v in values}

    def set_role(self, v: Node) -> str:
        """The role of the method's set that holds a node, or "" if none does."""
        for role, _, nodes in self.display.node_sets:
            if v in nodes:
                return role
        return ""

    def role(self, v: Node) -> str:
        """The role of `theme.py` in which a node is drawn."""
        state = self.state
        if v in state.setup.terminals:
            return "terminal"
        if state.acyclic.capacity and v not in state.acyclic.out and state.in_acyclic:
            return "faded"
        return self.set_role(v) or ("active" if state.excess[v] else "node")

    @property
    def status(self) -> str:
        """Where the run stands, in a few words."""
        if self.state.stage == "feasibility":
            return "transformed network"
        if self.state.stage == "finished":
            return self.failure or f"finished, value {fmt_long(self.state.value)}"
        return ", ".join(self.display.status)

    @cached_property
    def unmarked(self) -> Step:
        """The same state, with nothing to show what the step did."""
        return Step(self.state, self.event if self.finish else None, self.sentence, self.potentials)

    def rise(self, arc: Arc) -> Number:
        """How much the step sent along this direction of an arc; negative if it went against it."""
        return self.sent.get(arc, 0) - self.sent.get(arc.reverse, 0)


def prepare_steps(
    recording: Recording, first: int = 0, last: int | None = None, stride: int = 1
) -> Iterator[Step]:
    """The steps from `first` to `last`, both included. A stride never passes over `last`."""
    walk = recording.walk(max(first - 1, 0), last)
    state = next(walk)
    events, before = recording.events[state.step : last], None
    if first == 0:
        yield Step(state, None, state.method.explanation(state).sentence(None), potentials(state))
    touched: set[Node | Arc] | None = set()
    relabeled: tuple[Node, ...] = ()
    for left, event in zip(range(len(events), 0, -1), events, strict=True):
        nodes, arcs = event.subjects(state)
        stage, wanted = state.stage, left == 1 or (state.step + 1 - first) % stride == 0
        if touched is not None:
            touched.update(
                nodes, [arc.head for arc in arcs], [a if a.forward else a.reverse for a in arcs]
            )
        if isinstance(event, ev.Relabel):
            relabeled += nodes
        if wanted:
            before, found = before or potentials(state), _before(event, state, nodes)
        next(walk)
        if not event.local or state.stage != stage:
            touched = None
        if not wanted:
            before = None
            continue
        sentence = found.pop("sentence") or state.method.explanation(state).sentence(event)
        assert before
        if recording.cause and recording.cause.step == state.step:
            account = printable(recording.cause.account)
            sentence = Sentence("Cause of the fault", f"{sentence.marked} {account}")
        case, before = proof_case(before, event, state), potentials(state)
        known = None if touched is None else frozenset(touched)
        yield Step(
            state,
            event,
            sentence,
            before,
            case,
            nodes,
            arcs,
            relabeled=relabeled,
            touched=known,
            **found,
        )
        touched, relabeled = set(), ()


def _before(event: ev.Event, state: State, nodes: tuple[Node, ...]) -> dict[str, Any]:
    """The fields of a Step that come from the state before its event."""
    explanation = state.method.explanation(state)
    found: dict[str, Any] = {"gap": getattr(event, "gap", None)}
    found["sentence"] = None if isinstance(event, ev.Finish) else explanation.sentence(event)
    if isinstance(event, ev.Relabel | ev.SetLabels):
        found["old_labels"] = {v: state.label[v] for v in nodes}
    if isinstance(event, ev.SetLabels) and event.why == "gap":
        found["gap"] = state.first_gap
    moves = ev.moves_of(event)
    if not isinstance(event, ev.Finish):
        ends = (*nodes, *[move.along.head for move in moves])
        found["old_excess"] = {v: state.excess[v] for v in ends}
    returning = [move.arc.head for move in moves if isinstance(move, ev.Balance)]
    found["old_stacks"] = {v: state.in_stack[v] for v in returning}
    if not event.local:
        shown = explanation.structures(None)
        found["old_values"] = {s.heading: s.value for s in shown if s.value is not None}
    return found
