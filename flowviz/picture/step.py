"""A step as the pictures need it: the state, and what the step changed."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from flowviz.core import events as ev
from flowviz.core.claims import Potential
from flowviz.core.explanation import Explanation, Sentence
from flowviz.core.network import Arc, Node
from flowviz.core.numbers import Number, pretty
from flowviz.core.proof import potentials, proof_case
from flowviz.core.recording import Recording
from flowviz.core.state import State
from flowviz.core.words import printable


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

    @cached_property
    def explanation(self) -> Explanation:
        return self.state.method.explanation(self.state)

    @cached_property
    def marked(self) -> dict[Node, str]:
        """The role of each node that is in one of the method's sets."""
        return {v: role for role, _, nodes in self.explanation.node_sets() for v in nodes}

    def role(self, v: Node) -> str:
        """The role of `theme.py` in which a node is drawn."""
        state = self.state
        if v in (state.source, state.sink):
            return "terminal"
        if state.capacity and state.in_acyclic and v not in state.acyclic.out:
            return "faded"
        return self.marked.get(v) or ("active" if state.excess[v] else "node")

    @property
    def status(self) -> str:
        """Where the run stands, in a few words."""
        if self.state.stage == "feasibility":
            return "transformed network"
        if self.state.stage == "finished":
            return self.failure or f"finished, value {pretty(self.state.value)}"
        return ", ".join(self.explanation.status())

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
        return self.event.proof if isinstance(self.event, ev.Finish) and self.event.failed else ""

    @property
    def cut(self) -> tuple[Arc, ...]:
        proof = self.event
        return proof.arcs if isinstance(proof, ev.Finish) and proof.proof != "unbounded" else ()

    @property
    def current(self) -> Node:
        """The one node being worked on, or None."""
        return self.nodes[0] if len(self.nodes) == 1 else None


def prepare_steps(recording: Recording, first: int = 0, last: int | None = None) -> Iterator[Step]:
    """The steps from `first` to `last`, both included."""
    walk = recording.walk(max(first - 1, 0), last)
    state = next(walk)
    before = potentials(state)
    if first == 0:
        yield Step(state, None, state.method.explanation(state).sentence(None), before)
    for event in recording.events[state.step : last]:
        finish = isinstance(event, ev.Finish)
        sentence = None if finish else state.method.explanation(state).sentence(event)
        nodes, arcs = event.subjects(state)
        relabeled = nodes if isinstance(event, ev.Relabel | ev.SetLabels) else ()
        old_labels = {v: state.label[v] for v in relabeled}
        popped = None
        if isinstance(event, ev.Balance) and (stack := state.in_stack[event.arc.head]):
            popped = stack[-1] if stack[-1][1] == event.amount else None
        next(walk)
        sentence = sentence or state.method.explanation(state).sentence(event)
        if recording.cause and recording.cause.step == state.step:
            account = printable(recording.cause.account)
            sentence = Sentence("Cause of the fault", f"{sentence.marked} {account}")
        case, before = proof_case(before, event, state), potentials(state)
        yield Step(state, event, sentence, before, case, nodes, arcs, old_labels, popped)
