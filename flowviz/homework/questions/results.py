"""Questions about a whole run: its cut, and its counts."""

from collections.abc import Mapping

from flowviz.api.trace import Trace
from flowviz.core import events as ev
from flowviz.core.certificates import crossing
from flowviz.core.errors import FlowvizError
from flowviz.core.formatting import fmt, listed
from flowviz.core.method import Method
from flowviz.core.network import Node
from flowviz.core.numbers import Number
from flowviz.homework.verdict import Verdict
from .base import Question, operations, verdict
from .steps import NextMove


class CutQuestion(Question):
    kind = "cut"
    form = "the nodes on the source's side, like s, a, b"

    def __init__(self, trace: Trace, step: int) -> None:
        super().__init__(trace, step)
        flow, cut = ("minimum", "maximum") if self.minimum else ("maximum", "minimum")
        self.prompt = f"This flow is {flow}. Give a {cut} cut that proves it."
        self.answer = ", ".join(map(self.notation.name, trace.cut or ()))
        net = trace.network
        obvious = {net.source}, set(net.nodes) - {net.sink}
        self.is_instructive = all(self.capacity(side) != self.state.value for side in obvious)

    @classmethod
    def suits(cls, method: Method, options: Mapping[str, object]) -> bool:
        return method.problem != "blocking"

    @classmethod
    def steps(cls, trace: Trace) -> list[int]:
        proof = trace.certificate
        return [len(trace) - 1] if proof and proof.proof in ("min-cut", "max-cut") else []

    def capacity(self, side: set[Node]) -> Number:
        total: Number = 0
        for arc in crossing(self.trace.network, side):
            leaves = arc.tail in side
            bound = arc.lower if leaves == self.minimum else arc.capacity
            total += bound if leaves else -bound
        return total

    def judge(self, text: str) -> Verdict:
        net = self.trace.network
        side = set(map(net.node, self.notation.words(text)))
        if not side:
            raise FlowvizError(f"Write {self.form}.")
        if net.sink in side and net.source not in side:
            side = set(net.nodes) - side
        side.add(net.source)
        one = f"One that does is {{{self.answer}}}."
        if net.sink in side:
            return verdict(False, f"This set does not part the source from the sink. {one}")
        capacity, value = self.capacity(side), self.state.value
        names = listed((self.name(v) for v in net.nodes if v in side), most=12)
        text = f"The cut around {{{names}}} has capacity {fmt(capacity)}"
        if capacity == value:
            return verdict(True, f"{text}, the value of the flow.")
        return verdict(False, f"{text}, and does not meet the flow's value {fmt(value)}. {one}")


class PushCount(Question):
    kind = "pushes"
    form = "a whole number"

    def __init__(self, trace: Trace, step: int) -> None:
        super().__init__(trace, step)
        noun, kinds = self.counted
        first = "entering" if self.minimum else "leaving"
        self.prompt = (
            f"How many {noun} does the run make from here to its end? A node scans its "
            f"{first} arcs first, in their given order, and ties go to the longest waiting node."
        )
        self.answer = str(sum(isinstance(event, kinds) for _, event in operations(trace)))

    @classmethod
    def steps(cls, trace: Trace) -> list[int]:
        return NextMove.steps(trace)[:1] if trace.certificate else []

    @property
    def counted(self) -> tuple[str, tuple[type[ev.Event], ...]]:
        return "pulls" if self.minimum else "pushes", (ev.Move,)

    def judge(self, text: str) -> Verdict:
        right = self.numbers(text, 1) == [int(self.answer)]
        return verdict(right, f"The number of {self.counted[0]} is {self.answer}.")


class RelabelCount(PushCount):
    kind = "relabels"

    @property
    def counted(self) -> tuple[str, tuple[type[ev.Event], ...]]:
        batched = self.trace.options["relabel"] == "batch"
        return "batch relabelings" if batched else "relabels", (ev.Relabel, ev.SetLabels)
