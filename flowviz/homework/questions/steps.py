"""Questions about what a run does next."""

from collections.abc import Mapping
from functools import cached_property
from itertools import takewhile

from flowviz.api.trace import Trace
from flowviz.core import events as ev
from flowviz.core.errors import FlowvizError
from flowviz.core.formatting import fmt, fmt_min, listed
from flowviz.core.label_rules import require_exact, true_distances
from flowviz.core.method import Method
from flowviz.core.numbers import Number
from flowviz.core.proof import potentials
from flowviz.core.rules import Illegal
from flowviz.homework.notation import EXAMPLES, written
from flowviz.homework.verdict import Verdict
from .base import Question, operations, verdict


class NextMove(Question):
    kind = "next"
    prompt = "What is the next operation? Give any one that the method allows."

    def __init__(self, trace: Trace, step: int) -> None:
        super().__init__(trace, step)
        self.settled = next(k for k, _ in operations(trace) if k >= step) + 1
        example = EXAMPLES["pull" if self.minimum else "push"]
        *first, last = example, *(EXAMPLES[m] for m in self.state.method.by_hand.operations)
        self.form = f"a move like {', '.join(first)} or {last}"
        move = written(trace.events[self.settled - 1], trace.network)
        assert move
        self.answer = self.notation.write(move)

    @classmethod
    def steps(cls, trace: Trace) -> list[int]:
        """Return a step before each move, and before any event that would give it away."""
        steps = []
        for k, _ in operations(trace):
            while trace.events[k - 1].announces:
                k -= 1
            steps.append(k)
        return steps

    def judge(self, text: str) -> Verdict:
        move = self.notation.read(" ".join(text.splitlines()))
        if move is None:
            raise FlowvizError(f"Write {self.form}.")
        if stop := self.by_hand().play(move):
            return verdict(False, f"{stop.message} A legal move is {self.answer}.")
        return verdict(True, f"The method allows {self.notation.write(move)}.")


class NewLabel(Question):
    kind = "label"
    form = "a whole number"

    def __init__(self, trace: Trace, step: int) -> None:
        super().__init__(trace, step)
        event = trace.events[step]
        assert isinstance(event, ev.Relabel)
        self.node, self.label = event.node, event.label
        self.prompt = f"{self.name(self.node)} is about to be relabeled. What is its new label?"
        self.answer = str(self.label)
        self.is_instructive = self.label > self.state.label[self.node] + 1

    @classmethod
    def suits(cls, method: Method, options: Mapping[str, object]) -> bool:
        return super().suits(method, options) and options["relabel"] != "batch"

    @classmethod
    def steps(cls, trace: Trace) -> list[int]:
        return [k for k, event in operations(trace) if isinstance(event, ev.Relabel)]

    def judge(self, text: str) -> Verdict:
        heads = dict.fromkeys(arc.head for arc in self.state.residual_arcs(self.node))
        labels = listed(f"d({self.name(w)}) = {self.state.label[w]}" for w in heads)
        why = f"{self.name(self.node)} has residual neighbours with {labels}."
        right = self.numbers(text, 1) == [self.label]
        return verdict(right, f"{why} The lowest + 1 is {self.label}.")


class PotentialChange(Question):
    kind = "potential"
    form = "two numbers, the value and its change, like 9, −1"
    which = 0  # This is the potential's index among those of the method.

    def __init__(self, trace: Trace, step: int) -> None:
        super().__init__(trace, step)
        [self.node], _ = trace.events[step].subjects(self.state)
        self.is_instructive = len(self.state.active) > 1

    @classmethod
    def steps(cls, trace: Trace) -> list[int]:
        return [k for k, event in operations(trace) if isinstance(event, ev.Move | ev.Relabel)]

    @cached_property
    def values(self) -> tuple[Number, Number]:
        before, after = (potentials(self.trace[k])[self.which] for k in (self.step, self.settled))
        return before.value, after.value

    @cached_property
    def prompt(self) -> str:  # type: ignore[override]
        event = self.trace.events[self.step]
        if isinstance(event, ev.Move):
            arc = event.along
            what = f"{event.kind} from {self.name(arc.tail)} to {self.name(arc.head)}"
        else:
            what = f"relabeling of {self.name(self.node)}"
        name = potentials(self.state)[self.which].name
        return f"What is the potential ({name}) now, and how does the {what} change it?"

    @cached_property
    def answer(self) -> str:  # type: ignore[override]
        before, after = self.values
        return f"{fmt(before)}, {'+' if after > before else ''}{fmt(after - before)}"

    def judge(self, text: str) -> Verdict:
        before, after = self.values
        now, then = (self.workings(k) for k in (self.step, self.settled))
        return verdict(
            self.numbers(text, 2) == [before, after - before],
            f"It is {fmt(before)} now ({now}) and {fmt(after)} afterwards ({then}), "
            f"so the answer is {self.answer}.",
        )

    def workings(self, step: int) -> str:
        state, name = self.trace[step], self.name
        parts = []
        for v in (v for v in state.active if v not in getattr(state, "aside", ())):
            d, e = f"d({name(v)}) = {state.label[v]}", f"e({name(v)}) = {fmt(state.excess[v])}"
            parts.append(f"{e} at {d}" if state.delta else d if state.labelled else e)
        return f"active: {listed(parts)}" if parts else "no node is active"


class HighestLabelChange(PotentialChange):
    kind = "fifo-potential"
    which = 1


class StackAfter(Question):
    kind = "stack"
    form = "its entries from the bottom up, like a 6, b 2, or the word empty"

    def __init__(self, trace: Trace, step: int) -> None:
        super().__init__(trace, step)
        following = takewhile(lambda event: isinstance(event, ev.Balance), trace.events[step:])
        self.returns = [event for event in following if isinstance(event, ev.Balance)]
        self.settled = step + len(self.returns)
        self.node = self.returns[0].arc.head
        self.entries = [(a.tail, held) for a, held in trace[self.settled].in_stack[self.node]]
        v = self.name(self.node)
        self.prompt = f"{v} is about to return its excess. What does its In-stack hold afterwards?"
        entries = (f"{self.notation.name(u)} {fmt(x)}" for u, x in self.entries)
        self.answer = ", ".join(entries) or "empty"
        tails = {arc.tail for arc, _ in self.state.in_stack[self.node]}
        self.is_instructive = len(tails) > 1 and bool(self.entries)

    @classmethod
    def steps(cls, trace: Trace) -> list[int]:
        balances = [k for k, event in enumerate(trace.events) if isinstance(event, ev.Balance)]
        return [k for k in balances if not isinstance(trace.events[k - 1], ev.Balance)]

    def judge(self, text: str) -> Verdict:
        empty = text.strip().lower() in ("empty", "nothing", "none", "[]", "{}")
        given = [] if empty else self.notation.pairs(text, "a 6, b 2")
        if not (given or empty):
            raise FlowvizError(f"Write {self.form}.")
        excess, steps = self.state.excess[self.node], []
        stack = reversed(self.state.in_stack[self.node])
        for event, (_, held) in zip(self.returns, stack, strict=False):
            steps.append(f"{fmt_min(held, excess)} to {self.name(event.arc.tail)}")
            excess -= event.amount
        return verdict(
            [entry for entry in given if entry[1]] == self.entries,
            f"The excess goes back newest first: {', then '.join(steps)}. "
            f"That leaves {self.answer if self.entries else 'the stack empty'}.",
        )


class BatchLabels(Question):
    kind = "batch"
    prompt = "Every active node is stuck. What are the labels after the batch relabeling?"
    form = "each inner node with its label, like a 2, b 7"

    def __init__(self, trace: Trace, step: int) -> None:
        super().__init__(trace, step)
        net, label = trace.network, trace[self.settled].label
        self.inner = [v for v in net.nodes if v not in (net.source, net.sink)]
        self.answer = ", ".join(f"{self.notation.name(v)} {label[v]}" for v in self.inner)

    @classmethod
    def suits(cls, method: Method, options: Mapping[str, object]) -> bool:
        return super().suits(method, options) and options["relabel"] == "batch"

    @classmethod
    def steps(cls, trace: Trace) -> list[int]:
        return [k for k, event in operations(trace) if isinstance(event, ev.SetLabels)]

    def judge(self, text: str) -> Verdict:
        pairs = self.notation.pairs(text, "a 2, b 7")
        labels = {v: d for v, d in pairs if isinstance(d, int)}
        if len(labels) < len(pairs):
            raise FlowvizError("Give each node one label, which is a whole number.")
        reaching = true_distances(self.state)
        if missing := [self.name(v) for v in self.inner if v not in labels and v in reaching]:
            raise FlowvizError(f"Give the label of {listed(missing)} too.")
        try:
            require_exact(self.by_hand().rules, labels)
        except Illegal as illegal:
            return verdict(False, f"{illegal.stop.message} The labels are {self.answer}.")
        goal, start = self.name(self.state.goal), self.name(self.state.start)
        return verdict(True, f"Each is the distance to {goal}, or else n plus that to {start}.")
