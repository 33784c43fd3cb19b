"""The rules "any", which accept every sound way to a maximum flow. They have no generator."""

from collections.abc import Iterator, Mapping
from typing import NoReturn

from flowviz.core.errors import FlowvizError
from flowviz.core.explanation import at_one_node
from flowviz.core.phrases import Wording
from flowviz.core.recording import Cause, Recording
from .common import (
    FEASIBILITY, GLOBAL_RELABELINGS, PUSHES, RELABELS, Arc, ByHand, Check, Count, Illegal, Method,
    Node, Number, Potential, Proof, RunData, Said, State, Structure, changed, ev, fmt, fmt_long,
    in_words, listed, reach, rose_or_fell, sentence_of, shortest_path,
)  # fmt: skip
from .distance_labels import DistanceExplanation, DistanceRules, Reason


class AnyData(RunData):
    saturates_start = True  # A program may do so, and then needs finite capacities there.


class AnyRules(DistanceRules):
    operations = "push and relabel"
    strict = False

    def on_push(self, event: ev.Move) -> None:
        self.require_room(event.arc, event.amount, f", not {fmt(event.amount)}")

    def on_relabel(self, event: ev.Relabel | ev.SetLabels) -> None:
        """Allow any label, since a program may use its labels as it likes."""

    on_set_labels = on_relabel

    def reason(self, event: ev.SetLabels) -> Reason:
        return "batch" if self.state.underway or self.state.labelled else "start"

    def check_end(self) -> None:
        state = self.state
        if short := in_deficit(state):
            lacks = listed(f"{self.name(v)} by {fmt(state.deficit[v])}" for v in short)
            text = f"The run ends with more flow leaving a node than entering it: {lacks}."
            raise Illegal("deficit left", text, *short)
        try:
            super().check_end()
        except Illegal as illegal:
            stop = illegal.stop
            raise Illegal(stop.rule, stop.message + self.hint(), *stop.nodes, *stop.arcs) from None

    def hint(self) -> str:
        """Return a sentence on what an unfinished program may lack, if that is clear."""
        state = self.state
        if not state.active:
            path = shortest_path(state.source, state.sink, state.residual_arcs)
            back = [arc for arc in path if not arc.forward]
            return f" It takes back flow on {self.arc(back[0].reverse)}." if back else ""
        if reach(state.sink, state.arcs_to).keys() & {state.source, *state.active}:
            return ""
        return (
            f" The value {fmt(state.value)} is maximum already, but a flow needs a second stage "
            f"that returns the excess to {self.name(state.source)}."
        )

    def candidates(self) -> Iterator[ev.Event]:
        return (ev.Push(arc, room) for arc, room in self.state.residual.items() if room)

    @classmethod
    def cause(cls, recording: Recording) -> Cause | None:
        return cause_of(recording)


# The faults that may have their cause at an earlier step.
_AT_THE_END = ("excess left", "deficit left", "path left", "step limit", "endless loop")
_ON_THE_WAY = ("exception", "capacity", "lower bound")


def in_deficit(state: State) -> list[Node]:
    return [v for v, e in state.excess.items() if e < 0 and v not in state.setup.terminals]


def has_labels(state: State) -> bool:
    return state.labelled or bool(state.counts.get("relabel"))


def cause_of(recording: Recording) -> Cause | None:
    """Return the earliest step that left a deficit or a steep arc which was never mended."""
    fault = recording.events[-1] if recording.events else None
    if not isinstance(fault, ev.Stop) or fault.rule not in (*_AT_THE_END, *_ON_THE_WAY):
        return None
    since: dict[Node | Arc, int] = {}  # Each deficit and steep arc maps to its first step.
    walk = recording.walk()
    state = next(walk)
    for event, _ in zip(recording.events, walk, strict=True):
        for subject in _touched(state, event):
            if isinstance(event, ev.Move) and subject is event.arc and not state.underway:
                since.pop(subject, None)  # An initial push that falls short is the cause itself.
            if _is_amiss(state, subject):
                since.setdefault(subject, state.step)
            else:
                since.pop(subject, None)
    # Levels that count from the source are no distance labels, and need not be valid.
    are_distances = has_labels(state) and state.label[state.sink] == 0
    if not are_distances:
        since = {v: step for v, step in since.items() if not isinstance(v, Arc)}
    if fault.rule not in _AT_THE_END and not are_distances:
        return None  # A path that is applied backwards has a deficit until it is complete.
    if fault.rule == "step limit":  # The limit may cut such a path short too.
        since = {x: step for x, step in since.items() if step < state.step - state.n}
    if not since:
        return None
    subject = min(since, key=since.__getitem__)
    return Cause(since[subject], _account(recording.state_at(since[subject]), subject))


def _touched(state: State, event: ev.Event) -> list[Node | Arc]:
    if isinstance(event, ev.Move):
        return [event.arc.tail, event.arc.head, event.arc, event.arc.reverse]
    if isinstance(event, ev.Relabel):
        nodes = [event.node]
    else:
        nodes = list(event.labels) if isinstance(event, ev.SetLabels) else []
    return [way for v in nodes for arc in state.arcs(v) for way in (arc, arc.reverse)]


def _is_amiss(state: State, subject: Node | Arc) -> bool:
    if not isinstance(subject, Arc):
        return state.excess[subject] < 0 and subject not in state.setup.terminals
    steep = state.label[subject.tail] > state.label[subject.head] + 1
    return steep and state.residual[subject] > 0


def _account(state: State, subject: Node | Arc) -> str:
    say = Wording(state)
    if not isinstance(subject, Arc):
        return f"{say.name(subject)} has sent more than it received, and this is never repaid."
    if subject.tail == state.source and not state.underway:
        return f"With {say.d(state.source)}, {say.arc(subject)} must be saturated, and it never is."
    return (
        f"The residual arc {say.arc(subject)} drops from {say.d(subject.tail)} to "
        f"{say.d(subject.head)}. Valid labels drop by at most 1, and this arc is never mended."
    )


class AnyProof(Proof):
    totals = *PUSHES, RELABELS, GLOBAL_RELABELINGS

    def invariants(self) -> Iterator[Check]:
        return iter(())

    def excesses(self) -> Iterator[Check]:
        return super().excesses() if self.is_flow() else iter(())

    def potentials(self) -> tuple[Potential, Potential]:
        state = self.state
        inner = sum(state.excess[v] for v in state.active)
        return Potential("flow value", state.value), Potential("excess at inner nodes", inner)

    def case(self, event: ev.Event, change: Number) -> str:
        why = "flow enters the sink" if change > 0 else "flow leaves the sink" if change else ""
        return changed("The value", change, why)

    def counts(self, done: Mapping[str, int], n: int, m: int) -> list[Count]:
        return [
            Count("relabels", done["relabel"]),
            Count("saturating pushes", done["saturating"]),
            Count("nonsaturating pushes", done["nonsaturating"]),
        ]


class AnyExplanation(DistanceExplanation):
    step_unit = "node"
    goes_on = staticmethod(at_one_node)

    @property
    def shows_labels(self) -> bool:
        return has_labels(self.state)

    def structures(self, current: Node) -> list[Structure]:
        state = self.state
        return [Structure("With excess", state.active), Structure("In deficit", in_deficit(state))]

    def on_push(self, event: ev.Move) -> Said:
        state, arc, amount = self.state, event.arc, event.amount
        changes = [self.flow_change(event)]
        for v, by in (arc.tail, -amount), (arc.head, amount):
            if v != state.source:
                what = "the value" if v == state.sink else f"the excess at {self.name(v)}"
                changes.append(f"{what} {self.excess_change(v, by)}")
        text = f"{self.node(arc.tail)} pushed {fmt_long(amount)} {self.to_head(arc)}"
        if amount == state.residual[arc] and arc not in state.stand_ins:
            text += ", which left no room"
        return "Push", f"{text}. {sentence_of(in_words(changes))}"

    def on_relabel(self, event: ev.Relabel) -> Said:
        old = self.state.label[event.node]
        rise = event.label - old
        change = rose_or_fell(old, rise) if rise else f"stayed {fmt_long(old)}"
        return "Relabel", f"The label of {self.name(event.node)} {change}."

    def on_set_labels(self, event: ev.SetLabels) -> Said:
        if self.shows_labels:
            new = self.label_changes(self.new_labels(event), most=6)
        else:
            new = in_words([f"{fmt_long(d)} at {self.name(v)}" for v, d in event.labels.items()])
        return "Labels", f"The labels were set: {new}." if new else "No label changed."


def _no_steps(_: State) -> NoReturn:
    raise FlowvizError('"any" names rules for your own program, and is no algorithm.')


ANY = Method(
    name="any",
    title="Any way to a maximum flow",
    problem="maximum",
    options=(FEASIBILITY,),
    steps=_no_steps,
    data=AnyData,
    rules=AnyRules,
    proof=AnyProof,
    explanation=AnyExplanation,
    by_hand=ByHand(),
)
