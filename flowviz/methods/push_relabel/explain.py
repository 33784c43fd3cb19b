"""The sentences of push-relabel, and the structures that its options add."""

from collections.abc import Collection, Mapping

from flowviz.core import events as ev
from flowviz.core.explanation import Explanation, NodeNumber, Said, Sentence, Structure, at_one_node
from flowviz.core.network import Arc, Node
from flowviz.core.numbers import Number, least
from flowviz.core.numbers import pretty as num
from flowviz.core.words import listed
from .data import LabelState, Stall
from .order import order_of

_SELECTED_BY = {
    "lowest-label": "Lowest label: ",
    "largest-excess": "Largest {}: ",
    "most-recent": "Most recently selected: ",
    "least-recent": "Least recently selected: ",
    "random": "Chosen at random: ",
}


class LabelExplanation(Explanation):
    state: LabelState
    views = ("heights",)
    node_numbers = (NodeNumber("label", "d=", 2),)
    current_arc, useful_arc, step_unit = "current arc", "admissible", "discharge"
    goes_on = staticmethod(at_one_node)
    distance = "distance to"  # what a label measures, before the goal's name
    all_stalled = "Every active node"  # the nodes that have stalled when a batch comes

    @property
    def labelled(self) -> bool:
        """A student need not set the initial labels."""
        return self.state.labelled or self.by_student

    def numbers(self, v: Node) -> Mapping[str, Number]:
        return {"label": self.state.label[v]} if self.labelled else {}

    def node_sets(self) -> list[tuple[str, str, Collection[Node]]]:
        batched = self.state.options["relabel"] == "batch"
        return [("waiting", "waits for a batch", self.state.stalled)] if batched else []

    def is_useful(self, arc: Arc) -> bool:
        return self.labelled and self.state.admissible(arc)

    def scans_arcs(self) -> bool:
        return self.state.labelled and self.state.stage not in ("conversion", "finished")

    def structures(self, current: Node) -> list[Structure]:
        state, found = self.state, self.work_left(current)
        if state.options["relabel"] == "batch":
            found.append(Structure("Waiting", state.stalled))
        if state.options["gap"] and state.labelled:
            tally = [f"{k}: {state.numb.get(k, 0)}" for k in range(state.first_gap + 1)]
            found.append(Structure("numb", texts=tally[-4:]))
        return found

    def work_left(self, current: Node) -> list[Structure]:
        return order_of(self.state).structures(current)

    # The sentences.

    def sentence(self, event: ev.Event | None) -> Sentence:
        heading, text = super().sentence(event)
        remark = order_of(self.state).remark(event) if event else ""
        return Sentence(heading, f"{text} {remark}".rstrip())

    def selected_by(self) -> str:
        """The words that open a sentence when the option `select` has chosen its node."""
        rule = self.state.options.get("select")
        if self.by_student or len(self.state.queue) < 2 or not isinstance(rule, str):
            return ""
        return _SELECTED_BY[rule].format(self.excess_word)

    def held(self, v: Node) -> str:
        """The excess, or the deficit with its minus sign."""
        return num(self.state.deficit[v] if self.minimum else self.state.excess[v])

    def on_select(self, event: ev.Select) -> Said:
        v, work = event.node, "Examine it: pull" if self.minimum else "Discharge it: push"
        return "Select", (
            f"{self.name(v)} {order_of(self.state).why_chosen(v)}. {work} until its "
            f"{self.excess_word} of {self.held(v)} is gone, or its arcs run out."
        )

    def on_phase(self, event: ev.Phase) -> Said:
        queue = self.names(self.state.queue) or "no node"
        return f"Phase {self.state.phase + 1}", f"The queue holds {queue}."

    def on_push(self, event: ev.Move) -> Said:
        state, arc = self.state, event.arc
        if arc.tail == state.source:
            return self.first_push(event)
        v, w, room = arc.tail, arc.head, state.residual[arc]
        return "Push", (
            f"{self.selected_by()}{self.name(v)} has excess {self.held(v)}, and {self.arc(arc)} is "
            f"admissible: room {num(room)}, labels {state.label[v]} and {state.label[w]}. "
            f"So {self.amount(event)} goes{'' if arc.forward else ' back'} to {self.name(w)}: "
            f"a {'' if event.amount == room else 'non'}saturating push."
        )

    def amount(self, move: ev.Move) -> str:
        """How the amount of a move is worked out."""
        return least(self.state.excess[move.arc.tail], self.state.residual[move.arc])

    def on_relabel(self, event: ev.Relabel) -> Said:
        state, v = self.state, event.node
        near = sorted({arc.head: 0 for arc in state.residual_arcs(v)}, key=state.label.__getitem__)
        text = f"{self.name(v)} has {self.excess_word} {self.held(v)} but no admissible arc. "
        if near:
            which = "lowest" if len(near) > 1 else "only"
            text += f"Its {which} residual neighbour has {self.d(near[0])}, so "
        text += f"d({self.name(v)}) rises from {state.label[v]} to {event.label}."
        if state.label[v] <= state.n < event.label:
            text += f" It is now above {self.name(state.start)}."
        return "Relabel", self.selected_by() + text

    def on_set_labels(self, event: ev.SetLabels) -> Said:
        if event.why == "start":
            start = self.name(self.state.start)
            return "Labels", f"{self.first_labels(event.labels)}; d({start}) = n = {self.state.n}."
        labels = {v: d for v, d in event.labels.items() if d != self.state.label[v]}
        if event.why == "gap":
            return "Gap", self.gap(labels) if labels else "No label changes."
        changes = listed([f"d({self.name(v)}) = {d}" for v, d in labels.items()], most=5)
        result = f"Exact labels give {changes}." if labels else "The labels are exact already."
        if event.why == "batch":
            return "Batch", f"{self.all_stalled} has run out of arcs. {result}"
        when = "All labels" if self.by_student else "After every n/2 relabels, all"
        return "Global relabel", f"{when} are recomputed. {result}"

    def first_labels(self, labels: Mapping[Node, int]) -> str:
        state = self.state
        if not any(d for v, d in labels.items() if v != state.start):
            return "Every inner node starts at label 0"
        if self.by_student:
            return "The labels are set"
        goal = self.name(state.goal)
        text = f"Each label is the node's {self.distance} {goal} in the residual network"
        return text + "; where there is no such path, it is above n" * (
            max(labels.values()) > state.n
        )

    def gap(self, labels: Mapping[Node, int]) -> str:
        state = self.state
        return (
            f"No node has label {state.first_gap}, so no node above it can reach "
            f"{self.name(state.goal)}. Lift {self.names(labels)} to {self.height(labels)} at once."
        )

    def height(self, labels: Mapping[Node, int]) -> str:
        """The labels that a gap gives. Any from n upwards are legal."""
        n, low, high = self.state.n, min(labels.values()), max(labels.values())
        if low != high:
            return f"between {low} and {high}"
        return f"n = {n}" if low == n else f"n + {low - n} = {low}"

    def on_stall(self, event: Stall) -> Said:
        return "Wait", (
            f"{self.selected_by()}{self.name(event.node)} has reached the end of its arc list "
            f"with {num(self.state.excess[event.node])} left. It is not relabeled: "
            "it takes no more flow, and waits for the next batch."
        )
