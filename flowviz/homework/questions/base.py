"""The base class of the questions, and the functions that they share."""

from collections.abc import Iterator, Mapping
from typing import ClassVar

from flowviz.api.trace import Trace
from flowviz.core import events as ev
from flowviz.core.errors import FlowvizError
from flowviz.core.method import Method
from flowviz.core.network import Node
from flowviz.core.numbers import Number
from flowviz.homework.hand_run import HandRun
from flowviz.homework.notation import Notation, written
from flowviz.homework.verdict import Verdict


class Question:
    """A question about a run that is paused at `step`. The answer shows at step `settled`."""

    kind: ClassVar[str]
    node: Node = None  # The question names this node, and the picture marks it.
    prompt: str
    form: str  # This tells how to write the answer, and follows the word "Write".
    answer: str  # This is one right answer, as a student would write it.
    is_instructive = True  # The answer takes some understanding here. Such steps are asked first.

    def __init__(self, trace: Trace, step: int) -> None:
        self.trace, self.step = trace, step
        self.settled = min(step + 1, len(trace))
        self.state = trace[step]
        self.notation = Notation(trace.network)
        self.name = trace.network.name
        self.minimum = self.state.method.problem == "minimum"

    @classmethod
    def suits(cls, method: Method, options: Mapping[str, object]) -> bool:
        return cls.kind in method.by_hand.questions

    @classmethod
    def steps(cls, trace: Trace) -> list[int]:
        """Return the steps at which the question can be asked."""
        raise NotImplementedError

    def judge(self, text: str) -> Verdict:
        """Return the verdict on an answer, or raise FlowvizError if it cannot be read."""
        raise NotImplementedError

    def paused(self, step: int | None = None) -> Trace:
        """Return the run cut off at the question, or at the given step."""
        return Trace(self.trace.recording.up_to(self.step if step is None else step))

    def numbers(self, text: str, count: int) -> list[Number]:
        words = self.notation.words(text)
        if len(words) != count:
            raise FlowvizError(f"Write {self.form}.")
        return [self.notation.number(word) for word in words]

    def by_hand(self) -> HandRun:
        trace, algorithm = self.trace, self.state.method.name
        return HandRun(trace.network, algorithm, trace.options, trace.events[: self.step])


def verdict(right: bool, why: str) -> Verdict:
    message = f"{'Right' if right else 'Not right'}. {why}"
    return Verdict(right, message, is_mistake=not right, reason=why)


def operations(trace: Trace) -> Iterator[tuple[int, ev.Event]]:
    """Yield the moves that a person would make, each with the step before it."""
    for state, event in zip(trace.recording.walk(), trace.events, strict=False):
        initial = isinstance(event, ev.Push | ev.Pull) and event.arc.tail == state.start
        if not initial and state.stage != "feasibility" and written(event, trace.network):
            yield state.step, event
