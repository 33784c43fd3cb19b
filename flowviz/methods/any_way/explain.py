"""The sentences of any program's run. They say what happened, since only its author knows why."""

from collections.abc import Mapping

from flowviz.core import events as ev
from flowviz.core.explanation import Explanation, NodeNumber, Said, Structure, at_one_node
from flowviz.core.formatting import fmt_long
from flowviz.core.network import Arc, Node
from flowviz.core.numbers import Number
from flowviz.core.phrases import arrow, in_words, rose_or_fell, sentence_of
from .cause import has_labels, in_deficit


class AnyExplanation(Explanation):
    views = ("heights",)
    node_numbers = (NodeNumber("label", "d=", 2),)
    useful_arc, step_unit = "admissible", "node"
    goes_on = staticmethod(at_one_node)

    def numbers(self, v: Node) -> Mapping[str, Number]:
        return {"label": self.state.label[v]} if has_labels(self.state) else {}

    def is_useful(self, arc: Arc) -> bool:
        return has_labels(self.state) and self.state.admissible(arc)

    def structures(self, current: Node) -> list[Structure]:
        state = self.state
        return [Structure("With excess", state.active), Structure("In deficit", in_deficit(state))]

    def on_push(self, event: ev.Move) -> Said:
        state, arc, amount = self.state, event.arc, event.amount
        full = amount == state.residual[arc] and arc not in state.stand_ins
        changes = [self.flow_change(event)]
        for v, by in (arc.tail, -amount), (arc.head, amount):
            if v != state.source:
                held = "the value" if v == state.sink else f"the excess at {self.name(v)}"
                changes.append(f"{held} {self.excess_change(v, by)}")
        return "Push", (
            f"{self.node(arc.tail)} pushed {fmt_long(amount)} {self.to_head(arc)}"
            f"{', which left no room' * full}. {sentence_of(in_words(changes))}"
        )

    def on_relabel(self, event: ev.Relabel) -> Said:
        old = self.state.label[event.node]
        change = (
            rose_or_fell(old, event.label - old)
            if event.label != old
            else f"stayed {fmt_long(old)}"
        )
        return "Relabel", f"The label of {self.name(event.node)} {change}."

    def on_set_labels(self, event: ev.SetLabels) -> Said:
        old, first = self.state.label, not has_labels(self.state)
        new = [
            f"{fmt_long(d) if first else arrow(old[v], d)} at {self.name(v)}"
            for v, d in event.labels.items()
            if first or d != old[v]
        ]
        return "Labels", f"The labels were set: {in_words(new)}." if new else "No label changed."
