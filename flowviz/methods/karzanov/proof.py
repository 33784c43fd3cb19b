"""Karzanov's conditions (C1) and (C2), his Lemma 2, and the bounds that follow from them."""

from collections.abc import Iterator, Mapping

from flowviz.core import events as ev
from flowviz.core.claims import Check, Count, Fault, Potential, check
from flowviz.core.formatting import fmt
from flowviz.methods.sweeps.proof import SweepProof
from .data import Freeze, KarzanovState


class KarzanovProof(SweepProof):
    state: KarzanovState

    def blocking_invariants(self) -> Iterator[Check]:
        state = self.state
        yield from super().blocking_invariants()
        if not self.by_student:  # who may scan in any order
            yield check("(C1) Out(v) is scanned up to its active arc", self._out_of_order())
        yield check("each In-stack adds up to its arcs' flow", self.wrong_sums())
        yield check("Lemma 2: no arc at a frozen node changes", self._changed_since_frozen())
        # (C2) is claimed as a balancing begins: each one before has ended with its freeze.
        begun = state.counts["balancing"] > state.counts["freeze"] and state.stage == "balancing"
        if begun and state.balancing is None:
            yield check("(C2) no excess has an open path to t", self.reaching_sink(state.active))

    def _out_of_order(self) -> Iterator[Fault]:
        """The arcs before the active one are saturated or frozen; those after it are empty."""
        state = self.state
        sent, closed = state.sent, {*state.frozen, state.balancing}
        for v in state.order:
            out = state.out[v]
            active = len(out) - len(state.from_current(v))
            for position, arc in enumerate(out):
                if position < active and state.residual[arc] > 0 and arc.head not in closed:
                    why = f"still has room for {fmt(state.residual[arc])}, but comes before"
                elif position > active and sent[arc]:
                    why = f"carries {fmt(sent[arc])}, but comes after"
                else:
                    continue
                yield f"{self.arc(arc)} {why} the active arc {self.arc(out[active])}.", (v,), (arc,)

    def _changed_since_frozen(self) -> Iterator[Fault]:
        state, flow = self.state, self.state.flow
        for v, flows in state.frozen_flows.items():
            for arc, then in zip(state.arcs(v), flows, strict=True):
                if flow[arc] != then:
                    arc, then = (arc, then) if arc.forward else (arc.reverse, -then)
                    text = f"{self.arc(arc)} carried {fmt(then)} when {self.name(v)} was frozen"
                    yield f"{text}, and now carries {fmt(flow[arc])}.", (v,), (arc,)

    def potentials(self) -> tuple[Potential, Potential]:
        return self.inner_excess(), Potential("nodes frozen", len(self.state.frozen))

    def reason(self, event: ev.Event) -> str:
        if isinstance(event, Freeze):
            frozen = len(self.state.frozen)
            return (
                f"The number of frozen nodes rose {frozen - 1} → {frozen}. No node is frozen "
                "twice, so there are at most n − 2 balancings."
            )
        return super().reason(event)

    def blocking_counts(self, done: Mapping[str, int], n: int, m: int) -> list[Count]:
        attempts = (n - 2) * (n - 1)
        return [
            Count("nodes frozen", done["freeze"], n - 2, "n − 2"),
            Count("saturating pushes", done["saturating"], m, "m"),
            Count("nonsaturating pushes", done["nonsaturating"], attempts, "(n − 2)(n − 1)"),
        ]
