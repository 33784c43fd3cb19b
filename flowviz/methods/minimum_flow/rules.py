"""What minimum flow adds to the rules of push-relabel: N′, and the conversion to a flow."""

from collections.abc import Iterator

from flowviz.core import events as ev
from flowviz.core.network import Node
from flowviz.core.rules import Illegal
from flowviz.core.search import distances
from flowviz.methods.parts.paths import require_path
from flowviz.methods.push_relabel.rules import LabelRules
from .data import MinimumState, SetAside


class MinimumRules(LabelRules):
    state: MinimumState

    @property
    def converting(self) -> bool:
        """Is a minimum preflow reached, with deficits left in N′ alone?"""
        state = self.state
        idle = not (state.queue or state.stalled or self.opening)
        return state.stage == "conversion" or (idle and bool(state.active))

    def require_turn(self, v: Node, verb: str) -> None:
        if v in self.state.aside and v in self.state.active:
            text = f"{self.name(v)} is in N′, and waits until the preflow is minimum."
            raise Illegal("set aside", text, v)
        super().require_turn(v, verb)

    def require_preflow_stage(self) -> None:
        if self.converting:
            raise Illegal(
                "set aside",
                "The preflow is minimum, so the labels are done with: the deficits in N′ go back "
                f"to {self.name(self.state.sink)} along any arcs with room.",
                *self.state.active,
            )

    def on_pull(self, event: ev.Pull) -> None:
        if not self.converting:
            self.on_push(event)
            return
        # No node of N′ reaches the source, so any way to the sink will do.
        self.require_active(event.arc.tail, "pull")
        if event.amount > self.fullest(event.arc).amount:
            self.require_amount(event)
        self.require_room(event.arc)

    def on_relabel(self, event: ev.Relabel) -> None:
        if event.node not in (self.state.source, self.state.sink):
            self.require_preflow_stage()
        super().on_relabel(event)

    def on_set_labels(self, event: ev.SetLabels) -> None:
        if self.reason(event) in ("batch", "periodic"):
            self.require_preflow_stage()
        super().on_set_labels(event)

    def on_set_aside(self, event: SetAside) -> None:
        state = self.state
        if not state.options["gap"]:
            raise Illegal("operations", "Only a minimum flow with gap on sets nodes aside.")
        self.require_opened()
        if holders := [v for v in state.net.nodes if state.label[v] == event.gap]:
            raise Illegal("gap", f"There is no gap at {event.gap}: {self.d(holders[0])}.", *holders)
        for v in event.nodes:
            if not 0 < event.gap < state.label[v]:
                raise Illegal("gap", f"{self.d(v)} is not above a gap at {event.gap}.", v)

    def on_pass(self, event: ev.Pass | ev.Path) -> None:
        if not self.converting or (isinstance(event, ev.Pass) and event.name != "conversion"):
            text = f"A {event.kind} has a place here only in converting a minimum preflow."
            raise Illegal("operations", text)

    def on_path(self, event: ev.Path) -> None:
        self.on_pass(event)
        first = event.arcs[0].tail if event.arcs else self.state.active[0]
        self.require_active(first, "pull")
        require_path(self, event, first, self.state.sink)

    def candidates(self) -> Iterator[ev.Event]:
        state = self.state
        if not self.converting:
            yield from super().candidates()
            return
        far = distances(state.sink, state.arcs_to)
        for v in state.active:
            nearer = [a for a in state.residual_arcs(v) if far.get(a.head) == far[v] - 1]
            yield from map(self.fullest, nearer)

    def skipped(self, v: Node) -> ev.Event | None:
        if not self.converting:
            return super().skipped(v)
        return None if self.state.stage == "conversion" else ev.Pass("conversion")
