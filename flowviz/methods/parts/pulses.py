"""The data, rules, proof and sentences of push-relabel in pulses."""

from collections.abc import Container, Iterable, Iterator, Mapping

from flowviz.core.label_rules import require_valid
from flowviz.core.proof import work
from .common import (
    PUSHES, RELABELS, Arc, Check, Count, Display, Illegal, Node, Number, Potential, Said, ev, fmt,
    value_of,
)  # fmt: skip
from .distance_labels import DistanceRules
from .parallel import INBOX, Deliver, PulseData, PulseExplanation, PulseRules, PulseState
from .push_relabel.data import LabelData, LabelState
from .push_relabel.explain import LabelExplanation
from .push_relabel.proof import LabelProof


class LabelPulseState(PulseState, LabelState):
    peak: int = value_of("peak")
    """The highest active label when the latest pulse began."""
    lifted: bool = value_of("lifted")
    """Whether the latest pulse has raised its labels."""

    @property
    def opened(self) -> dict[Arc, ev.Move]:
        """The residual arcs that had no room before this pulse, with the pushes that made them."""
        back = ((push.arc.reverse, push) for push in self.pulse_moves)
        return {arc: push for arc, push in back if self.residual[arc] == push.amount}


class LabelPulseData(PulseData, LabelData):
    view = LabelPulseState

    peak: int = 0
    lifted: bool = False

    def on_moves(self, event: ev.Moves) -> None:
        self.peak, self.lifted = self.highest, False
        super().on_moves(event)

    def on_set_labels(self, event: ev.SetLabels) -> None:
        if event.why != "pulse":
            super().on_set_labels(event)
            return
        self.lifted = bool(event.labels)
        for v, label in event.labels.items():
            self.on_relabel(ev.Relabel(v, label))


class LabelPulseRules(DistanceRules, PulseRules):
    state: LabelPulseState
    operations = "pulses: Moves([…]), then SetLabels({…}) for all relabels, and then Deliver()"
    usable_word = "admissible"

    @property
    def opening(self) -> list[Arc]:
        return [] if self.state.counts["pulse"] else self.state.residual_arcs(self.state.source)

    @property
    def to_lift(self) -> list[Node]:
        """The nodes whose labels must still rise in this pulse."""
        return list(self.state.queue) if self.state.in_pulse and not self.state.lifted else []

    def require_usable(self, arc: Arc) -> None:
        why = " when the pulse begins, and a push goes exactly one label down"
        self.require_admissible(arc, why, arc.tail)

    def on_push(self, event: ev.Push) -> None:
        if event.arc.tail != self.state.source or not self.opening:
            text = "After the source's first pushes, all pushes of a pulse come in one Moves([…])."
            raise Illegal("all at once", text, event.arc)
        self.require_saturating(event)

    def on_moves(self, event: ev.Moves) -> None:
        self.require_opened()
        self.require_between_pulses()
        self.require_some_active()
        self.require_pushes(event.moves)

    def on_set_labels(self, event: ev.SetLabels) -> None:
        state = self.state
        if not state.counts["pulse"]:
            require_valid(self, event.labels)
            return
        self.require_in_pulse("SetLabels({…})")
        if state.lifted:
            text = "The labels of a pulse rise together, in one SetLabels({…}), and they have."
            raise Illegal("all at once", text)
        for v, label in event.labels.items():
            if v in state.queue:
                self.require_new_label(v, label, event)
            elif label != state.label[v]:
                text = (
                    "Only a node that could not push all its excess is relabeled, and "
                    f"{self.name(v)} is none. What waits in an inbox does not count."
                )
                raise Illegal("relabel only when stuck", text, v)
        self.require_lifted(event.labels)

    def lowest_arc(self, v: Node) -> Arc:
        """Return the residual arc to v's lowest neighbour. On a tie, prefer an older arc."""
        state, opened = self.state, self.state.opened
        return min(state.residual_arcs(v), key=lambda arc: (state.label[arc.head], arc in opened))

    def require_new_label(self, v: Node, label: int, event: ev.SetLabels) -> None:
        state, arc = self.state, self.lowest_arc(v)
        u, right = arc.head, state.label[arc.head] + 1
        if label == right:
            return
        due = f"{right - 1} + 1 = {right}, not {label}"
        if label > right and (push := state.opened.get(arc)):
            text = (
                f"In this pulse {self.name(u)} pushed {fmt(push.amount)} to {self.name(v)}, "
                f"which made the residual arc {self.arc(arc)}. A relabel must see the arcs as the "
                "pushes left them, or a label can rise more than one above a residual neighbour, "
                f"and hide a way to the sink. As {self.d(u)}, the new label of {self.name(v)} is"
            )
            raise Illegal("new residual arcs count", f"{text} {due}.", v, arc)
        text = (
            f"{self.name(v)} has residual neighbours with {self.neighbour_labels(v)}. Its new "
            f"label is one above the lowest: {due}."
        )
        if label > right and event.labels.get(u, 0) >= right:
            text += f" The old label of {self.name(u)} counts, as all labels rise together."
        raise Illegal("new label", text, v, arc)

    def require_lifted(self, relabeled: Container[Node] = ()) -> None:
        """Raise `Illegal` if a node whose label must still rise is not among `relabeled`."""
        for v in self.to_lift:
            if v not in relabeled:
                why = f"{self.name(v)} still has {self.holding(v)} and no admissible arc"
                text = f"{why}, so it is relabeled in this pulse."
                raise Illegal("every stuck node rises", text, v)

    def on_deliver(self, event: Deliver) -> None:
        super().on_deliver(event)
        self.require_lifted()

    def check_end(self) -> None:
        self.require_between_pulses()
        super().check_end()

    def as_recorded(self, event: ev.Event) -> ev.Event:
        if isinstance(event, ev.SetLabels) and self.state.in_pulse:
            labels = {v: d for v, d in event.labels.items() if v in self.state.queue}
            return ev.SetLabels(labels, "pulse")
        return super().as_recorded(event)

    def implied(self, event: ev.Event | None) -> Iterator[ev.Event]:
        if isinstance(event, ev.Moves) and not self.opening and not self.state.labelled:
            yield ev.SetLabels(self.state.label)

    def candidates(self) -> Iterator[ev.Event]:
        """Yield the next events. Of the many orders in which to fill arcs, only two are tried."""
        state = self.state
        if self.opening:
            yield from (ev.Push(arc, state.residual[arc]) for arc in self.opening)
        elif self.to_lift:
            new = {v: state.label[self.lowest_arc(v).head] + 1 for v in self.to_lift}
            yield ev.SetLabels(new, "pulse")
        elif state.in_pulse:
            yield Deliver()
        else:
            for way in 1, -1:
                each = (self.filling(v, self.usable(v)[::way]) for v in state.queue)
                yield ev.Moves(tuple(push for pushes in each for push in pushes))


class LabelPulseProof(LabelProof):
    state: LabelPulseState
    totals = *PUSHES, RELABELS

    def order_invariants(self) -> Iterable[Check]:
        return ()

    @property
    def highest(self) -> int:
        """The highest active label. A node with something in its inbox counts as active."""
        return max([self.state.highest, *(self.state.label[v] for v in self.state.inbox)])

    def potentials(self) -> tuple[Potential, Potential]:
        busy = 0 if self.state.proof else len(self.state.busy)
        return Potential("H = highest active label", self.highest), Potential("busy nodes", busy)

    def case(self, event: ev.Event, change: Number) -> str:
        state = self.state
        if isinstance(event, ev.SetLabels) and event.why == "start":
            return f"H starts at {self.highest}, below 2n."
        if not isinstance(event, Deliver):
            return ""
        went = f"H went {state.peak} → {self.highest} in this pulse."
        if state.lifted:
            return f"{went} It raised a label, as fewer than 2n² pulses can, so H need not fall."
        return f"{went} In a pulse without a relabel it must fall."

    def counts(self, done: Mapping[str, int], n: int, m: int) -> list[Count]:
        relabels, _ = self.generic_bounds(n, 2 * m)
        return [
            Count("pulses (depth)", done["pulse"], 4 * n * n, "4n²"),
            Count("operations (work)", work(self.state)),
            Count("relabels", done["relabel"], *relabels),
            Count("saturating pushes", done["saturating"], n * 2 * m, "nm"),
            Count("nonsaturating pushes", done["nonsaturating"], 4 * n**3, "4n³"),
        ]


class LabelPulseExplanation(PulseExplanation, LabelExplanation):
    state: LabelPulseState
    node_numbers = (*LabelExplanation.node_numbers, INBOX)
    current_arc = ""

    def display(self, event: ev.Event | None, current: Node) -> Display:
        shown = super().display(event, current)
        pulse = self.state.counts["pulse"]
        shown.status, shown.arc_list = [f"pulse {pulse:,}"] if pulse else [], None
        return shown

    def remark(self, event: ev.Event) -> str:
        return ""

    def on_moves(self, event: ev.Moves) -> Said:
        heading = f"Pulse {self.state.counts['pulse'] + 1:,}"
        if not event.moves:
            return heading, "No active node had an admissible arc, so nothing was pushed."
        pushed = self.transfers(event.moves, 4)
        return heading, f"At once, the active nodes pushed {pushed}.{self.outcome(event)}"

    def on_set_labels(self, event: ev.SetLabels) -> Said:
        if event.why != "pulse":
            return super().on_set_labels(event)
        if not event.labels:
            return "Relabel", "No label changed."
        return "Relabel", (
            "Each node with excess left went one above its lowest residual neighbour: "
            f"{self.label_changes(event.labels)}.{self.by_new_arc(event)}"
        )

    def by_new_arc(self, event: ev.SetLabels) -> str:
        """Remark on the first label that would be higher without an arc opened in this pulse."""
        state, opened = self.state, self.state.opened
        for v, label in event.labels.items():
            lowest = [arc for arc in state.residual_arcs(v) if state.label[arc.head] == label - 1]
            if lowest and all(arc in opened for arc in lowest):
                u = self.name(lowest[0].head)
                return f" For {self.name(v)} that was {u}, whose push had just opened the way back."
        return ""
