"""What a method's paper claims of a state: its invariants, its potentials and its bounds."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

from . import events as ev
from .claims import PULLS, PUSHES, Check, Count, Fault, Potential, Span, Total, check
from .formatting import fmt, fmt_long
from .network import Arc
from .numbers import Number, tidy
from .phrases import Wording
from .search import nodes_of, shortest_path
from .state import State


class Proof(Wording, ABC):
    """The claims of one method about one state. Each must take only O(n + m) time to check.

    The player makes one for each step that it shows. The invariants also check a student's run.
    """

    explained = 0  # This is the index of the potential that `case` explains.

    @abstractmethod
    def invariants(self) -> Iterable[Check]:
        """Return the checks that apply at this stage, apart from the capacities and excesses."""

    @abstractmethod
    def potentials(self) -> tuple[Potential, ...]:
        """Return the proof's measure of progress and one or two more, always in the same order."""

    @abstractmethod
    def case(self, event: ev.Event, change: Number) -> str:
        """Return why the proof lets the last event change the `explained` potential, or ""."""

    @abstractmethod
    def counts(self, done: Mapping[str, int], n: int, m: int) -> list[Count]:
        """Return the counts of the operations `done`, with their bounds for n nodes and m arcs."""

    @property
    def totals(self) -> tuple[Total, ...]:
        """The counters that the method has, for `compare` and `growth`."""
        return PULLS if self.minimum else PUSHES

    def shaded(self) -> Span | None:
        """Return the latest part of the run that the timeline should shade, or None."""
        return None

    def excesses(self) -> Iterator[Check]:
        if self.is_flow():
            yield check("flow: each inner node sends what it receives", self._unbalanced())
        else:
            claim = "no deficit is positive" if self.minimum else "no excess is negative"
            yield check(f"preflow: {claim}", self._negative())

    def is_flow(self) -> bool:
        """Return whether every inner node must be balanced at this stage."""
        return self.state.stage == "finished"

    def capacities(self) -> Iterator[Fault]:
        state, residual = self.state, self.state.residual
        for arc in state.net.arcs:
            if residual[arc] < 0 or residual[arc.reverse] < 0:
                above = f"above its capacity {fmt(state.stand_ins.get(arc, arc.capacity))}"
                limit = above if residual[arc] < 0 else f"below its lower bound {fmt(arc.lower)}"
                yield f"{self.arc(arc)} carries {fmt(state.flow[arc])}, {limit}.", (), (arc,)

    def _negative(self) -> Iterator[Fault]:
        for v, excess in self.state.excess.items():
            if excess < 0 and v not in (self.state.source, self.state.sink):
                yield f"{self.name(v)} sends {fmt(-excess)} more than it receives.", (v,), ()

    def _unbalanced(self) -> Iterator[Fault]:
        yield from self._negative()
        for v in self.state.active:
            more = fmt(self.state.excess[v])
            yield f"{self.name(v)} receives {more} more than it sends.", (v,), ()

    def open_path(self, path: tuple[Arc, ...]) -> Iterator[Fault]:
        """Yield the fault that this path has room, unless the path is empty."""
        if path:
            room = fmt(min(self.state.residual[arc] for arc in path))
            yield f"The path {self.route(path)} has room for {room}.", nodes_of(path), path


def changed(subject: str, change: Number, what: str, allowed: str = "") -> str:
    """Return a text for `Proof.case`: what changed which term, and what the proof allows.

    It reads "Φ fell by 2: node a became inactive. A nonsaturating push must …", or "" if `what` is.
    """
    verb = "rose" if change > 0 else "fell"
    moved = f"{verb} by {fmt_long(max(change, -change))}" if change else "did not change"
    return what and f"{subject} {moved}: {what}. {allowed}".rstrip()


def _has_flow(state: State) -> bool:
    """Return whether the run has a flow that meets the lower bounds."""
    started = state.stage not in ("", "finished")
    return started or not state.net.has_lower_bounds or any(state.first_flow)


def in_method(state: State) -> bool:
    """Return whether the feasibility stage is over, or none was needed."""
    return state.stage != "feasibility" and _has_flow(state)


def invariants(state: State) -> list[Check]:
    """Return the invariants that apply to this method at this stage, each with its verdict."""
    if not _has_flow(state):
        return []
    proof = state.method.proof(state)
    bounds = "l ≤ f ≤ c" if state.net.has_lower_bounds else "0 ≤ f ≤ c"
    checks = [check(f"capacities: {bounds} on every arc", proof.capacities())]
    if state.proof != "unbounded":
        checks += [*proof.excesses(), *proof.invariants()]
    if state.proof not in ("", "unbounded") and state.method.problem != "blocking":
        path = shortest_path(state.start, state.goal, state.residual_arcs)
        kind = "decreasing" if proof.minimum else "augmenting"
        checks.append(check(f"no {kind} path is left", proof.open_path(path)))
    return checks


def potentials(state: State) -> list[Potential]:
    """Return the method's potentials. They are 0 until it has a feasible flow."""
    found, begun = state.given.method.proof(state).potentials(), in_method(state)
    return [Potential(name, tidy(value) if begun else 0) for name, value in found]


def proof_case(before: list[Potential], event: ev.Event, state: State) -> str:
    """Return what the event that led to `state` did to the potential, and why the proof lets it."""
    if not in_method(state) or isinstance(event, ev.Stop | ev.Finish | ev.Feasible):
        return ""
    proof = state.method.proof(state)
    change = potentials(state)[proof.explained].value - before[proof.explained].value
    return proof.case(event, tidy(change))


def counts(state: State) -> list[Count]:
    """Return the counts since the feasibility stage. Their names are the same throughout a run."""
    method, net = state.given.method, state.given.net
    done = state.counts if in_method(state) else Counter()
    return method.proof(state).counts(done, len(net.nodes), len(net.arcs))


def totals(state: State) -> dict[str, int]:
    """Return the value of each counter that the method has, since the feasibility stage."""
    done = state.counts if in_method(state) else Counter()
    own = state.given.method.proof(state).totals
    return {total.name: sum(done[key] for key in total.keys) for total in own}


def work(state: State) -> int:
    """Return the number of the method's operations since the feasibility stage."""
    values = totals(state)
    return sum(values[t.name] for t in state.given.method.proof(state).totals if t.is_work)
