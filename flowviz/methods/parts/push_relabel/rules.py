"""The rules of push-relabel, whatever its order of selection."""

from collections.abc import Iterator
from functools import cached_property

from flowviz.core import label_rules
from flowviz.methods.parts.common import Arc, Illegal, Node, ev, fmt
from flowviz.methods.parts.distance_labels import DistanceRules, Reason
from .data import LabelState, Stall
from .order import Order, order_of
from .second_stage import SecondStageRules


class LabelRules(DistanceRules):
    state: LabelState
    operations = "push and relabel"
    begun = False  # It is set once an inner node has acted.
    discharging: Node = None  # This inner node has just pushed or pulled.

    @cached_property
    def order(self) -> Order:
        return order_of(self.state)

    @property
    def opening(self) -> list[Arc]:
        return [] if self.begun else self.state.residual_arcs(self.state.start)

    def note(self, event: ev.Event) -> None:
        self.begun = self.begun or self.mover(event) is not None or isinstance(event, ev.Balance)
        self.discharging = self.mover(event) if isinstance(event, ev.Move) else None

    def mover(self, event: ev.Event | None) -> Node:
        """Return the inner node whose operation this is, or None."""
        if isinstance(event, ev.Move) and event.arc.tail != self.state.start:
            return event.arc.tail
        return event.node if isinstance(event, ev.Relabel | Stall | ev.Select) else None

    # With the option two_stage.

    def second_stage(self, event: ev.Event | None = None) -> SecondStageRules | None:
        """Return the rules of stage two if they apply. A last `SetLabels` is still stage one."""
        state = self.state
        if not state.two_stage:
            return None
        over = not (state.active or self.opening or isinstance(event, ev.SetLabels)) and state.held
        return SecondStageRules(state) if over or state.stage == "conversion" else None

    def check(self, event: ev.Event) -> None:
        if rules := self.second_stage(event):
            rules.check(event)
        else:
            super().check(event)

    def check_end(self) -> None:
        if rules := self.second_stage():
            rules.check_end()
        super().check_end()

    # Whose turn it is.

    def due(self) -> list[Node]:
        """Return the nodes that may work now: the order's, and one that is being discharged."""
        due, v = self.order.due(), self.discharging
        goes_on = self.order.discharges and v in self.state.queue and v not in due
        return [v, *due] if goes_on else due

    def require_turn(self, v: Node, verb: str) -> None:
        state = self.state
        self.require_opened()
        self.require_active(v, verb)
        if v in state.held:
            text = f"{self.d(v)} is n or more, so its excess waits for the second stage."
            raise Illegal("labels below n", text, v)
        if v in state.stalled:
            raise Illegal("batch relabeling", f"{self.name(v)} waits for the next batch.", v)
        if v not in self.due():
            raise self.order.out_of_turn(v)

    def usable(self, v: Node) -> list[Arc]:
        return [arc for arc in super().usable(v) if arc.head not in self.state.stalled]

    def require_no_move(self, v: Node, rule: str, before: str) -> None:
        self.require_stuck(v, rule, f"{self.name(v)} must {self.Send.kind} before {before}")

    # The operations.

    def on_push(self, event: ev.Move) -> None:
        state, arc = self.state, event.arc
        v, w = arc.tail, arc.head
        if v == state.start and self.opening:
            self.require_saturating(event)
            return
        self.require_turn(v, event.kind)
        self.require_room(arc)
        self.require_admissible(arc, f", and a {event.kind} goes exactly one label down", v)
        if w in state.stalled:
            text = f"{self.name(w)} waits for the next batch, and takes no more until then."
            raise Illegal("batch relabeling", text, w, arc)
        self.require_amount(event)

    def on_relabel(self, event: ev.Relabel) -> None:
        state, v = self.state, event.node
        if v in (state.source, state.sink):
            text = f"{self.name(v)} is never active and never relabeled: {self.d(v)} throughout."
            raise Illegal("terminals are never active", text, v)
        self.require_turn(v, "be relabeled")
        if state.batched:
            text = (
                f"Batch relabeling never relabels a single node: {self.name(v)} waits until no "
                f"active node can {self.Send.kind}, and then all labels become exact."
            )
            raise Illegal("batch relabeling", text, v)
        self.require_no_move(v, "relabel only when stuck", "it is relabeled")
        lowest = min(state.residual_arcs(v), key=lambda arc: state.label[arc.head])
        right = state.label[lowest.head] + 1
        if event.label != right:
            text = (
                f"{self.name(v)} has residual neighbours with {self.neighbour_labels(v)}. Its new "
                f"label is one above the lowest: {right - 1} + 1 = {right}, not {fmt(event.label)}."
            )
            if event.label > right and not lowest.forward and not self.minimum:
                text += f" Reverse arcs count: flow on {self.arc(lowest.reverse)} can go back."
            raise Illegal("new label", text, v, lowest)

    def on_set_labels(self, event: ev.SetLabels) -> None:
        labels, why = event.labels, self.reason(event)
        if why != "start":
            label_rules.require_rising(self, labels)
        if why == "batch":
            self.require_all_stalled()
        if why == "gap":
            label_rules.require_above_gap(self, labels)
        elif why != "start":
            label_rules.require_exact(self, labels)
        label_rules.require_valid(self, labels)

    def as_recorded(self, event: ev.Event) -> ev.Event:
        if isinstance(event, ev.Push) and self.second_stage():
            return ev.Balance(event.arc.reverse, event.amount)
        return super().as_recorded(event)

    def reason(self, event: ev.SetLabels) -> Reason:
        """Return why many labels change now, or raise `Illegal` if the options forbid it."""
        if not self.begun and event.why == "start":
            return "start"
        self.require_opened()
        state, relabel = self.state, self.state.options["relabel"]
        if state.options["gap"] and event.why in ("start", "gap"):
            lifts = not state.batched and not label_rules.beyond_gap_rule(state, event.labels)
            if event.why == "gap" or relabel == "incremental" or lifts:
                return "gap"
        if relabel == "incremental":
            raise Illegal(
                "one label at a time",
                "After the start, incremental relabeling changes one label at a time. To change "
                "many, set the option relabel to batch or periodic, or turn gap on.",
            )
        return "batch" if state.batched else "periodic"

    def require_all_stalled(self) -> None:
        for v in self.due():
            self.require_no_move(v, "batch relabeling", "the next batch")
        if not self.state.stalled:
            raise Illegal("batch relabeling", "No active node is waiting for a batch.")

    def on_stall(self, event: Stall) -> None:
        if not self.state.batched:
            text = "A node stalls only under batch relabeling; here it is relabeled."
            raise Illegal("operations", text, event.node)
        self.require_turn(event.node, "stall")
        self.require_no_move(event.node, "batch relabeling", "it stalls")

    def on_select(self, event: ev.Select) -> None:
        self.require_turn(event.node, "be selected")

    def on_phase(self, _: ev.Phase) -> None:
        self.require_opened()

    # What could happen next.

    def candidates(self) -> Iterator[ev.Event]:
        state = self.state
        if self.opening:
            yield from (self.Send(arc, state.residual[arc]) for arc in self.opening)
        elif rules := self.second_stage():
            yield from rules.candidates()
        else:
            for v in self.due():
                if arcs := self.usable(v):
                    yield from map(self.fullest, arcs)
                elif state.batched:
                    yield Stall(v)
                else:
                    lowest = min(state.label[arc.head] for arc in state.residual_arcs(v))
                    yield ev.Relabel(v, lowest + 1)
            if state.stalled and not self.due():
                yield label_rules.exact_batch(state)

    def automatic(self) -> ev.Event | None:
        moves = self.moves() if self.state.batched else []
        return moves[0] if moves and all(isinstance(move, Stall) for move in moves) else None

    def implied(self, event: ev.Event | None) -> Iterator[ev.Event]:
        state, v = self.state, self.mover(event)
        if self.second_stage(event):
            if isinstance(event, ev.Move | ev.Path) and state.stage != "conversion":
                yield ev.Pass("conversion")
            return
        later = isinstance(event, ev.SetLabels) and (self.begun or event.why != "start")
        if self.opening or (v is None and not later):
            return
        if not state.labelled:
            yield ev.SetLabels(state.label)
        if isinstance(event, ev.SetLabels) and (event.why == "gap" or not state.batched):
            return
        while skipped := self.skipped(v):
            yield skipped

    def skipped(self, v: Node) -> ev.Event | None:
        """Return a bookkeeping step that must precede v's turn, or a batch if v is None."""
        due = self.due()
        if not self.state.batched or v in due:
            return None
        return next((Stall(u) for u in due if not self.usable(u)), None)
