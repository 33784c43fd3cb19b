"""The parts of minimum flow. They add pulls, N′ and a conversion to those of push-relabel."""

from collections.abc import Iterator, KeysView, Mapping
from dataclasses import field

from .common import (
    Check, Count, Display, Event, Fault, Illegal, Node, Number, Said, State, Structure, Subjects,
    check, ev, event_class, fmt_long, nodes_of, reach, shortest_path, view_of,
)  # fmt: skip
from .paths import require_path
from .push_relabel.data import LabelData, LabelState
from .push_relabel.explain import LabelExplanation
from .push_relabel.proof import LabelProof
from .push_relabel.rules import LabelRules
from .push_relabel.second_stage import moves_back


@event_class
class SetAside(Event):
    """No node has the label `gap`, so the nodes above it join N′."""

    kind = "set_aside"
    nodes: tuple[Node, ...]
    gap: int

    @property
    def shows_gap(self) -> bool:
        return len(self.nodes) > 1

    def subjects(self, before: State) -> Subjects:
        return self.nodes, ()


class MinimumState(LabelState):
    aside: KeysView[Node] = view_of("aside", dict.keys)
    """The set N′. Its nodes may have deficits, but are not in the queue."""

    @property
    def active(self) -> tuple[Node, ...]:
        return (*super().active, *[v for v in self.aside if self.excess[v] > 0 and v != self.start])


class MinimumData(LabelData):
    view = MinimumState

    aside: dict[Node, None] = field(default_factory=dict)

    def enqueue(self, v: Node) -> None:
        if v not in self.aside:
            super().enqueue(v)

    def on_pull(self, event: ev.Move) -> None:
        if self.stage == "conversion":  # The bounds do not count these pulls.
            self.move(event.arc, event.amount)
        else:
            self.on_push(event)

    def on_set_aside(self, event: SetAside) -> None:
        for v in event.nodes:
            if v in self.queue:
                self.dequeue(v)
            self.stalled.pop(v, None)
            self.aside[v] = None


class MinimumRules(LabelRules):
    state: MinimumState

    @property
    def converting(self) -> bool:
        """Whether the preflow is minimum, and only the deficits in N′ are left to send back."""
        idle = not (self.state.working or self.opening)
        return self.state.stage == "conversion" or (idle and bool(self.state.active))

    def require_turn(self, v: Node, verb: str) -> None:
        if v in self.state.aside and v in self.state.active:
            text = f"{self.name(v)} is in N′, and waits until the preflow is minimum."
            raise Illegal("set aside", text, v)
        super().require_turn(v, verb)

    def require_preflow_stage(self) -> None:
        if self.converting:
            text = (
                "The preflow is minimum, so the labels are done with: the deficits in N′ go back "
                f"to {self.name(self.state.sink)} along any arcs with room."
            )
            raise Illegal("set aside", text, *self.state.active)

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
        return moves_back(self, self.state.active) if self.converting else super().candidates()

    def skipped(self, v: Node) -> ev.Event | None:
        if not self.converting:
            return super().skipped(v)
        return None if self.state.stage == "conversion" else ev.Pass("conversion")


class MinimumProof(LabelProof):
    state: MinimumState
    move, moves, full = "pull", "pulls", "cancelling"
    validity, way_back = "d(j) ≤ d(i) + 1", "a residual path leads from t to each deficit"

    def invariants(self) -> Iterator[Check]:
        yield from super().invariants()
        if self.state.aside or self.state.options["gap"]:
            yield check("no residual path leads from s into N′", self._not_cut_off())

    def _not_cut_off(self) -> Iterator[Fault]:
        # The paper's residual arcs point against the pull, so its paths from s are ours to s.
        state = self.state
        tree = reach(state.goal, state.arcs_to)
        for j in state.aside:
            if j in tree:
                yield from self.open_path(shortest_path(j, state.goal, state.residual_arcs))

    def reason(self, event: ev.Event, change: Number) -> tuple[str, str]:
        if isinstance(event, SetAside):
            what = "active nodes joined N′" if change else "no active node joined N′"
            return what, "The nodes of N′ do not count."
        return ("", "") if self.state.stage == "conversion" else super().reason(event, change)

    def generic_bounds(self, n: int, m: int) -> tuple[tuple[int, str], tuple[int, str]]:
        return (2 * n * n, "2n²"), (2 * n * n * (m + 2), "4n² + 2n²m")

    def counts(self, done: Mapping[str, int], n: int, m: int) -> list[Count]:
        paths = [Count("conversion paths", done["path"])] if self.state.options["gap"] else []
        return [*super().counts(done, n, m), *paths]


class MinimumExplanation(LabelExplanation):
    state: MinimumState
    start_word, distance = "sink", "distance from"

    def display(self, event: ev.Event | None, current: Node) -> Display:
        shown = super().display(event, current)
        if self.state.options["gap"]:
            shown.node_sets.append(("aside", "in N′", self.state.aside))
        if self.state.stage == "conversion":
            shown.status.append("from minimum preflow to flow")
        return shown

    def work_left(self, current: Node) -> list[Structure]:
        state = self.state
        path = [Structure("Path", nodes_of(state.path))]
        found = path if state.stage == "conversion" else super().work_left(current)
        shows_aside = state.options["gap"] and state.labelled
        return [*found, Structure("N′", state.aside)] if shows_aside else found

    def gap(self, labels: Mapping[Node, int]) -> str:
        if labels and self.state.aside >= labels.keys():  # A student need not keep N′.
            return f"To keep all pulls out of N′, {self.lifted(labels)}."
        return super().gap(labels)

    def flow_change(self, move: ev.Move, *, named: bool = False) -> str:
        return super().flow_change(move, named=True)

    def on_pull(self, event: ev.Pull) -> Said:
        if self.state.stage == "conversion":
            return self.along_path(event)
        if event.arc.tail != self.state.sink:
            return "Pull", self.inner_move(event)
        i = self.name(event.arc.head)
        what = f"lowered its arc from {i} to the lower bound"
        if event.arc.forward:
            what = f"filled its arc to {i}"
        return "Pull", self.first_move(event, f"The sink {what}")

    def on_set_aside(self, event: SetAside) -> Said:
        return "Gap", (
            f"No node has label {fmt_long(event.gap)}, so {self.s} has no residual path to a "
            f"higher label. That put {self.all_of(event.nodes)} into N′, where the method does no "
            "more work."
        )

    def on_pass(self, event: ev.Pass) -> Said:
        return "Minimum preflow", (
            f"No node outside N′ is active, so the value {fmt_long(self.state.value)} is already "
            f"least. To make a flow of it, the deficit at {self.all_of(self.state.active)} "
            f"will go back to {self.t} along paths."
        )

    def on_path(self, event: ev.Path) -> Said:
        nodes = nodes_of(event.arcs)
        return "Path", (
            f"{self.node(nodes[0])} has deficit {self.signed_excess(nodes[0])}, and the path "
            f"{self.route(event.arcs)} has room {self.path_room(event.arcs)}. "
            f"So {fmt_long(event.amount)} will go back to {self.t}."
        )
