"""What all questions share."""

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
    """Asked with the run paused after `step` events, and settled at step `settled`."""

    kind: ClassVar[str]
    node: Node = None  # the one that the question names, which the picture marks
    form: str  # how to write the answer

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
        """Where it can be asked."""
        raise NotImplementedError

    @property
    def prompt(self) -> str:
        raise NotImplementedError

    @property
    def answer(self) -> str:
        """One right answer, as a student would write it."""
        raise NotImplementedError

    @property
    def is_instructive(self) -> bool:
        """Does it take some understanding to answer here? Assignments ask no others."""
        return True

    def judge(self, text: str) -> Verdict:
        """Raises `FlowvizError` for a text that is no answer of this kind."""
        raise NotImplementedError

    def paused(self, step: int | None = None) -> Trace:
        """The run up to the question, or to this step, with nothing after it to step to."""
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
    """The moves that a person would make, each with the step before it."""
    for state, event in zip(trace.recording.walk(), trace.events, strict=False):
        initial = isinstance(event, ev.Push | ev.Pull) and event.arc.tail == state.start
        if not initial and state.stage != "feasibility" and written(event, trace.network):
            yield state.step, event
