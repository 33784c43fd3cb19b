"""A step as the pictures need it: the state, and what the step changed."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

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

StackEntries = tuple[tuple[Arc, Number], ...]  # An In-stack holds these, the oldest first.


@dataclass
class Before:
    """The values that a step needs from the state before its event."""

    sentence: Sentence | None = None  # A `Finish` has none, since it is explained afterwards.
    labels: Mapping[Node, int] = field(default_factory=dict)  # the relabeled nodes' labels
    excess: Mapping[Node, Number] = field(default_factory=dict)  # the involved nodes' excesses
    stacks: Mapping[Node, StackEntries] = field(default_factory=dict)  # the stacks that shrink
    values: Mapping[str, Number] = field(default_factory=dict)  # structures' values, by heading
    gap: int | None = None  # the empty level that the event acts on


@dataclass
class Step:
    """A state, with the event that led to it. `state` moves on when the next step is asked for."""

    state: State
    event: ev.Event | None
    sentence: Sentence
    potentials: list[Potential]
    case: str = ""  # the proof's case for the change in the potential
    nodes: tuple[Node, ...] = ()  # the nodes that the event is about
    arcs: tuple[Arc, ...] = ()  # the arcs that it is about, each in the direction that it uses
    before: Before = field(default_factory=Before)
    relabeled: tuple[Node, ...] = ()  # the nodes relabeled since the previous Step
    touched: frozenset[Node | Arc] | None = None  # all that has changed since then, if known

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
        self.old_excess = {v: e for v, e in self.before.excess.items() if e != state.excess[v]}
        # These arcs have the accent colour, each in the direction that the step uses.
        self.lit = frozenset((*self.arcs, *state.path))
        # These nodes and arcs, the arcs in their given direction, carry the step's marks.
        given = [arc if arc.forward else arc.reverse for arc in self.lit]
        self.involved: frozenset[Node | Arc] = frozenset([*self.nodes, *self.old_excess, *given])

    def numbers(self, v: Node) -> dict[str, Number]:
        """Return the numbers that stand beside a node, by the names of their kinds."""
        return {name: values[v] for name, values in self.display.numbers.items() if v in values}

    def set_role(self, v: Node) -> str:
        """Return the role of the method's set that holds a node, or "" if none does."""
        return next((role for role, _, nodes in self.display.node_sets if v in nodes), "")

    def role(self, v: Node) -> str:
        """Return the role of `theme.py` in which a node is drawn."""
        state = self.state
        if v in state.setup.terminals:
            return "terminal"
        if state.acyclic.capacity and v not in state.acyclic.out and state.in_acyclic:
            return "faded"
        return self.set_role(v) or ("active" if state.excess[v] else "node")

    @property
    def status(self) -> str:
        """A few words that say where the run stands."""
        if self.state.stage == "feasibility":
            return "transformed network"
        if self.state.stage == "finished":
            return self.failure or f"finished, value {fmt_long(self.state.value)}"
        return ", ".join(self.display.status)

    @cached_property
    def unmarked(self) -> Step:
        """The same state, with nothing to show what the step did."""
        return Step(self.state, self.finish, self.sentence, self.potentials)

    def rise(self, arc: Arc) -> Number:
        """Return how much the step sent along an arc, less what it sent against the arc."""
        return self.sent.get(arc, 0) - self.sent.get(arc.reverse, 0)


def prepare_steps(
    recording: Recording, first: int = 0, last: int | None = None, stride: int = 1
) -> Iterator[Step]:
    """Yield every `stride`-th step from `first` on, and always the step `last`."""
    walk = recording.walk(max(first - 1, 0), last)
    state = next(walk)
    if first == 0:
        yield Step(state, None, state.method.explanation(state).sentence(None), potentials(state))
    events = recording.events[state.step : last]
    last = state.step + len(events)
    touched: set[Node | Arc] = set()
    relabeled: tuple[Node, ...] = ()
    latest: list[Potential] = []  # These are the potentials of `state`, if they are known.
    local = True  # While all events are local, `touched` is complete.
    for k, event in enumerate(events, state.step + 1):
        nodes, arcs = event.subjects(state)
        touched.update(nodes, [a.head for a in arcs], [a if a.forward else a.reverse for a in arcs])
        if isinstance(event, ev.Relabel):
            relabeled += nodes
        stage, wanted = state.stage, k == last or (k - first) % stride == 0
        if wanted:
            latest, before = latest or potentials(state), _before(event, state, nodes)
        next(walk)
        local = local and event.local and state.stage == stage
        if not wanted:
            latest = []
            continue
        sentence = before.sentence or state.method.explanation(state).sentence(event)
        if recording.cause and recording.cause.step == k:
            account = printable(recording.cause.account)
            sentence = Sentence("Cause of the fault", f"{sentence.marked} {account}")
        case, latest = proof_case(latest, event, state), potentials(state)
        known = frozenset(touched) if local else None
        yield Step(state, event, sentence, latest, case, nodes, arcs, before, relabeled, known)
        touched, relabeled, local = set(), (), True


def _before(event: ev.Event, state: State, nodes: tuple[Node, ...]) -> Before:
    explanation, moves = state.method.explanation(state), ev.moves_of(event)
    before = Before(gap=getattr(event, "gap", None))
    if not isinstance(event, ev.Finish):
        before.sentence = explanation.sentence(event)
        before.excess = {v: state.excess[v] for v in (*nodes, *(move.along.head for move in moves))}
    if isinstance(event, ev.Relabel | ev.SetLabels):
        before.labels = {v: state.label[v] for v in nodes}
    if isinstance(event, ev.SetLabels) and event.why == "gap":
        before.gap = state.first_gap
    returning = [move.arc.head for move in moves if isinstance(move, ev.Balance)]
    before.stacks = {v: state.in_stack[v] for v in returning}
    if not event.local:
        structures = explanation.structures(None)
        before.values = {s.heading: s.value for s in structures if s.value is not None}
    return before
