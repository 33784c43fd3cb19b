"""The sentences of push-relabel, and the structures that its options add."""

from collections.abc import Mapping

from flowviz.core.explanation import Sentence, at_one_node
from flowviz.methods.parts.common import Arc, Display, Node, Said, Structure, arrow, ev, fmt_long
from flowviz.methods.parts.distance_labels import DistanceExplanation
from .data import LabelState, Stall
from .order import order_of
from .second_stage import SecondStageExplanation

_SELECTED_BY = {
    "lowest-label": "had the lowest label",
    "largest-excess": "had the largest {}",
    "most-recent": "was selected last",
    "least-recent": "had waited longest",
    "random": "was chosen at random",
}


class LabelExplanation(DistanceExplanation):
    state: LabelState
    current_arc, step_unit = "current arc", "discharge"
    goes_on = staticmethod(at_one_node)
    start_word, distance = "source", "distance to"  # A minimum flow has the mirror images.
    all_stalled = "Every active node"  # It names the nodes that have stalled when a batch comes.

    @property
    def shows_labels(self) -> bool:
        return self.state.labelled or self.by_student  # A student need not set the first labels.

    def display(self, event: ev.Event | None, current: Node) -> Display:
        state, shown = self.state, super().display(event, current)
        if state.labelled and state.stage not in ("conversion", "finished"):
            shown.arc_list = self.rooms_from
        if state.batched:
            shown.node_sets.append(("waiting", "waits for a batch", state.stalled))
        if state.two_stage:
            shown.node_sets.append(("held", "excess for stage two", state.held))
            shown.phase_view = "network"
        if self.returning:
            shown.status, shown.phase_view, shown.pieces = ["stage two"], "pieces", state.pieces
        return shown

    @property
    def returning(self) -> bool:
        return self.state.two_stage and self.state.stage == "conversion"

    def structures(self, current: Node) -> list[Structure]:
        if self.returning:
            return SecondStageExplanation(self.state).structures(current)
        state, found = self.state, self.work_left(current)
        if state.two_stage:
            found.append(Structure("For stage two", state.held))
        if state.batched:
            found.append(Structure("Waiting", state.stalled))
        return found + self.label_tally()

    def work_left(self, current: Node) -> list[Structure]:
        return order_of(self.state).structures(current)

    # The sentences.

    def sentence(self, event: ev.Event | None) -> Sentence:
        if self.returning or (self.state.two_stage and isinstance(event, ev.Pass)):
            return SecondStageExplanation(self.state).sentence(event)
        heading, text = super().sentence(event)
        remark = self.remark(event) if event else ""
        return Sentence(heading, f"{text} {remark}".rstrip())

    def remark(self, event: ev.Event) -> str:
        return order_of(self.state).remark(event)

    def selected(self, v: Node) -> str:
        """Open a sentence about v. If the option `select` chose v, first say why."""
        rule = self.state.options.get("select")
        if self.by_student or len(self.state.queue) < 2 or not isinstance(rule, str):
            return self.node(v)
        return f"{self.node(v)} {_SELECTED_BY[rule].format(self.excess_word)}. It"

    def signed_excess(self, v: Node) -> str:
        """Format v's excess, or its deficit with the minus sign."""
        return fmt_long(self.state.deficit[v] if self.minimum else self.state.excess[v])

    def on_select(self, event: ev.Select) -> Said:
        v, amount = event.node, self.signed_excess(event.node)
        work, move = ("examined", "pull") if self.minimum else ("discharged", "push")
        return "Select", (
            f"{self.node(v)} {order_of(self.state).why_chosen(v)}. It is {work} next: it will "
            f"{move} until its {self.excess_word} of {amount} is gone or its arcs run out."
        )

    def on_phase(self, event: ev.Phase) -> Said:
        queue = self.all_of(self.state.queue) or "no node"
        return f"Phase {self.state.phase + 1}", f"The queue holds {queue}."

    def on_push(self, event: ev.Move) -> Said:
        if event.arc.tail == self.state.source:
            return self.first_push(event)
        return "Push", self.inner_move(event)

    def inner_move(self, move: ev.Move) -> str:
        """Return the sentence of a push or pull that an inner node makes."""
        arc, room = move.arc, self.state.residual[move.arc]
        full = "cancelling" if self.minimum else "saturating"
        return (
            f"{self.selected(arc.tail)} {move.kind}ed {self.amount(move, 'room', room)} on "
            f"{self.used_arc(arc)}: a {'' if move.amount == room else 'non'}{full} {move.kind}. "
            f"{self.departure(move)}"
        )

    def used_arc(self, arc: Arc) -> str:
        if self.minimum:  # The paper's pair (i, j) points against the pull.
            return f"the admissible arc ({self.bare(arc.head)}, {self.bare(arc.tail)})"
        return f"an admissible arc {self.to_head(arc)}"

    def on_relabel(self, event: ev.Relabel) -> Said:
        state, v = self.state, event.node
        text = (
            f"{self.selected(v)} had no admissible arc for its {self.excess_word} of "
            f"{self.signed_excess(v)}, so its label rose {arrow(state.label[v], event.label)}"
        ) + self.above_lowest(v)
        sees_start = any(arc.head == state.start for arc in state.residual_arcs(v))
        if state.two_stage and event.label >= state.n:
            text += ". At label n or more, its excess waits for stage two"
        elif state.label[v] <= state.n < event.label and not sees_start:
            text += f". It is now above the {self.start_word}"
        return "Relabel", f"{text}."

    def on_set_labels(self, event: ev.SetLabels) -> Said:
        if event.why == "start":
            return "Labels", self.first_labels(event.labels)
        labels = self.new_labels(event)
        if event.why == "gap":
            return "Gap", self.gap(labels)
        result = "the labels were recomputed, but none changed"
        if labels:
            result = f"the labels were made exact: {self.label_changes(labels)}"
        if event.why == "batch":
            return "Batch", f"{self.all_stalled} had run out of arcs, so {result}."
        when = "All at once," if self.by_student else "Another n/2 relabels had been made, so"
        return "Global relabel", f"{when} {result}."

    def first_labels(self, labels: Mapping[Node, int]) -> str:
        state = self.state
        start = f"The {self.start_word} got the label n = {fmt_long(state.n)}"
        if not any(d for v, d in labels.items() if v != state.start):
            return f"{start}, and every other node got 0."
        if self.by_student:
            return f"{start}, and the other labels were set."
        goal = self.name(state.goal)
        text = f"{start}, and every other node its {self.distance} {goal} in the residual network."
        if max(labels.values()) > state.n:
            text += " A node with no such path got more than n."
        return text

    def on_stall(self, event: Stall) -> Said:
        v, amount = event.node, self.signed_excess(event.node)
        return "Wait", (
            f"{self.selected(v)} reached the end of its arc list with {self.excess_word} {amount} "
            "left. It was not relabeled: it takes no more flow, and waits for the next batch."
        )
