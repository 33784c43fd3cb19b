"""The sentences of Tarjan's wave, and its stacks."""

from collections.abc import Collection, Mapping, Sequence

from flowviz.core import events as ev
from flowviz.core.explanation import Said, Structure
from flowviz.core.network import Arc, Node
from flowviz.core.numbers import Number
from flowviz.core.numbers import pretty as num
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
        blocked = self.names(v for v in self.waiting() if v in self.state.blocked)
        return "Decrease flow", (
            f"Blocked and unbalanced: {blocked or 'none'}. In reverse topological order, "
            "each blocked node sends its excess back."
        )

    def on_gather(self, event: Gather) -> Said:
        if self.by_student:  # who need not keep the stacks in order
            return "Working set", f"The working set S is now {{{self.names(event.nodes)}}}."
        first = event.nodes[0]
        stack, end = ("B", "highest") if first in self.state.blocked else ("U", "lowest")
        return "Working set", (
            f"The {end} level on stack {stack} is {self.state.level[first]}. "
            f"Its nodes come off the top into the working set S: {self.names(event.nodes)}."
        )

    def on_balance(self, event: ev.Balance) -> Said:
        arc, held = event.arc, self.state.sent[event.arc]
        why = f"{self.name(arc.head)} is blocked, with excess {num(self.state.excess[arc.head])}"
        return self.returned(
            event, held, f"{why}. The arc from {self.name(arc.tail)} carries {num(held)}"
        )

    def on_block(self, event: Block) -> Said:
        v, state = self.name(event.node), self.state
        why = "each arc out of it is saturated or leads to a blocked node"
        return "Block", (
            f"{v} still has excess {num(state.excess[event.node])}, but "
            f"{why if state.out[event.node] else 'no arc leaves it'}. "
            "It is blocked, and will send the excess back."
        )


class WaveBlockingExplanation(WaveExplanation):
    views = node_numbers = ()
    useful_arc = ""
