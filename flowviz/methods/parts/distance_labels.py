"""The rules, the invariant and the phrases that all methods with distance labels share."""

from collections.abc import Iterator, Mapping
from typing import ClassVar, Literal

from .common import (
    Arc, ArcSet, Display, Explanation, Fault, Illegal, Node, NodeNumber, Proof, Rules, Structure,
    arrow, ev, fmt, fmt_long, in_words, listed,
)  # fmt: skip

Reason = Literal["start", "batch", "periodic", "gap"]


class DistanceRules(Rules):
    def usable(self, v: Node) -> list[Arc]:
        """Return the arcs on which flow may leave v now."""
        return list(filter(self.state.admissible, self.state.arcs(v)))

    def require_admissible(self, arc: Arc, why: str, *nodes: Node) -> None:
        """Raise `Illegal` unless the arc is admissible. `why` ends the message."""
        if not self.state.admissible(arc):
            text = f"{self.arc(arc)} is not admissible: {self.d(arc.tail)} and {self.d(arc.head)}"
            raise Illegal("admissible arc", f"{text}{why}.", *nodes, arc)

    def require_stuck(self, v: Node, rule: str, instead: str) -> None:
        """Raise `Illegal` if v has a usable arc. `instead` says what must then happen."""
        if arcs := self.usable(v):
            arc, room = arcs[0], fmt(self.state.residual[arcs[0]])
            why = f"it has room for {room}, {self.d(v)} and {self.d(arc.head)}"
            raise Illegal(rule, f"{self.arc(arc)} is admissible: {why}. So {instead}.", v, arc)

    def neighbour_labels(self, v: Node) -> str:
        """List the labels of v's residual neighbours, as in "d(a) = 1, d(b) = 2"."""
        return listed(map(self.d, dict.fromkeys(arc.head for arc in self.state.residual_arcs(v))))

    def reason(self, event: ev.SetLabels) -> Reason:
        """Return why many labels change now. A student's event need not say."""
        return "start"

    def as_recorded(self, event: ev.Event) -> ev.Event:
        if not isinstance(event, ev.SetLabels):
            return event
        why = self.reason(event)
        labels = {**self.state.label, **event.labels} if why == "start" else event.labels
        return ev.SetLabels(labels, why)


class DistanceProof(Proof):
    def steep_arcs(self, exempt: Node = None) -> Iterator[Fault]:
        """Yield each residual arc that falls by more than one label, unless it leaves `exempt`."""
        d, name = self.state.label, self.name
        for arc, room in self.state.residual.items():
            v, w = arc.tail, arc.head
            if room > 0 and d[v] > d[w] + 1 and v != exempt:
                text = f"{fmt(room)} more can go from {name(v)} to {name(w)}, but {self.d(v)}"
                yield f"{text} is above d({name(w)}) + 1 = {d[w] + 1}.", (v, w), (arc,)


class DistanceExplanation(Explanation):
    views = ("heights",)
    node_numbers: ClassVar[tuple[NodeNumber, ...]] = (NodeNumber("label", "d=", 2),)

    @property
    def shows_labels(self) -> bool:
        return self.state.labelled

    def display(self, event: ev.Event | None, current: Node) -> Display:
        shown, labelled = super().display(event, current), self.shows_labels
        shown.useful_arcs = ArcSet("admissible", lambda a: labelled and self.state.admissible(a))
        if labelled:
            shown.numbers["label"] = self.state.label
        return shown

    def label_tally(self) -> list[Structure]:
        """With the gap rule, show how many nodes have each of the labels up to the first gap."""
        state = self.state
        if not (state.options["gap"] and state.labelled):
            return []
        tally = [f"{k}: {state.numb.get(k, 0)}" for k in range(state.first_gap + 1)]
        return [Structure("numb", texts=tally[-4:])]

    def above_lowest(self, v: Node) -> str:
        """Name the neighbour that decides v's new label. Return "" if v has none."""
        heads = dict.fromkeys(arc.head for arc in self.state.residual_arcs(v))
        if not heads:
            return ""
        lowest = self.name(min(heads, key=self.state.label.__getitem__))
        which = "lowest" if len(heads) > 1 else "only"
        return f": one above {lowest}, its {which} residual neighbour"

    def new_labels(self, event: ev.SetLabels) -> dict[Node, int]:
        """Return the event's labels that differ from the present ones."""
        return {v: d for v, d in event.labels.items() if d != self.state.label[v]}

    def label_changes(self, labels: Mapping[Node, int], most: int = 4) -> str:
        old = self.state.label
        return in_words([f"{arrow(old[v], d)} at {self.name(v)}" for v, d in labels.items()], most)

    def gap(self, labels: Mapping[Node, int]) -> str:
        """Return the sentence for the labels that the gap rule has changed."""
        if not labels:
            return "No label changed."
        return (
            f"No node has label {fmt_long(self.state.first_gap)}, so no node above this gap can "
            f"reach {self.name(self.state.goal)}. At once, {self.lifted(labels)}."
        )

    def lifted(self, labels: Mapping[Node, int]) -> str:
        """Say how high a gap has lifted these labels. A student may choose more than n."""
        n, low, high = self.state.n, min(labels.values()), max(labels.values())
        height = "n or more" if low != high else "n" if low == n else f"n + {fmt_long(low - n)}"
        which = "labels" if len(labels) > 1 else "one label"
        return f"{which} rose to {height}: {self.label_changes(labels)}"
