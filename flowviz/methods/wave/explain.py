"""The sentences of Tarjan's wave, and its stacks."""

from collections.abc import Collection, Mapping, Sequence

from flowviz.core import events as ev
from flowviz.core.explanation import Said, Structure
from flowviz.core.formatting import fmt_long
from flowviz.core.network import Arc, Node
from flowviz.core.numbers import Number
from flowviz.methods.sweeps.explain import SweepExplanation
from .data import Block, Gather, WaveState


class WaveExplanation(SweepExplanation):
    state: WaveState
    current_arc = "current arc"

    def structures(self, current: Node) -> list[Structure]:
        state = self.state
        if state.method.problem == "blocking" or not state.in_acyclic:
            return super().structures(current)
        return [
            Structure("U, top first", reversed(state.stack_u)),
            Structure("B, top first", reversed(state.stack_b)),
            Structure("S", state.working_set),
        ]

    def node_sets(self) -> list[tuple[str, str, Collection[Node]]]:
        return [("blocked", "blocked", self.state.blocked)]

    def arc_list(self, v: Node) -> tuple[str, Sequence[Arc], Mapping[Arc, Number]]:
        if v in self.state.blocked:
            return "Flow into {}", self.state.into[v], self.state.sent
        return super().arc_list(v)

    def on_pass(self, event: ev.Pass) -> Said:
        if event.name == "increase":
            return "Increase flow", self.forward_pass("to a blocked node")
        blocked = [v for v in self.waiting() if v in self.state.blocked]
        verb = "have" if len(blocked) > 1 else "has"
        where = f"Of the blocked nodes, {self.all_of(blocked)} {verb} excess. " * bool(blocked)
        return "Decrease flow", (
            f"{where}In reverse topological order, each blocked node will send its excess back."
        )

    def on_gather(self, event: Gather) -> Said:
        nodes = self.all_of(event.nodes)
        if self.by_student:  # who need not keep the stacks in order
            return "Working set", f"The working set S now holds {nodes}."
        first = event.nodes[0]
        stack, end = ("B", "highest") if first in self.state.blocked else ("U", "lowest")
        return "Working set", (
            f"The {end} level on stack {stack} was {fmt_long(self.state.level[first])}, so its "
            f"nodes came off the top. The working set S now holds {nodes}."
        )

    def on_balance(self, event: ev.Balance) -> Said:
        return self.returned(event, "is blocked", "flow", self.state.sent[event.arc])

    def on_block(self, event: Block) -> Said:
        v, state = event.node, self.state
        why = "each arc out of it is saturated or leads to a blocked node"
        return "Block", (
            f"{self.node(v)} still has excess {fmt_long(state.excess[v])}, but "
            f"{why if state.out[v] else 'no arc leaves it'}. "
            "So it is now blocked, and will send the excess back."
        )


class WaveBlockingExplanation(WaveExplanation):
    views = node_numbers = ()
    useful_arc = ""
