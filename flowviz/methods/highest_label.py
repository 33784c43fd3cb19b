"""Push-relabel that selects the highest label first (Goldberg, Tardos and Tarjan, section 2.3)."""

from .parts.common import Display, Events, Illegal, Node, Select, Structure, ev
from .parts.push_relabel.data import LabelState
from .parts.push_relabel.explain import LabelExplanation
from .parts.push_relabel.order import Order
from .parts.push_relabel.stretches import StretchData, StretchProof, StretchState
from .push_relabel import Options, discharge, push_relabel_method


# Goldberg, Tardos and Tarjan, Figure 2.4, and Turner's slide Highest Label Preflow Push.
def highest_label(state: LabelState, opt: Options) -> Events:
    """Discharge from the highest bucket."""
    while state.queue:
        # A relabel raises the index b. When
        # its bucket runs empty, it goes down.
        b = state.highest
        v = next(iter(state.bucket(b)))
        yield Select(v)
        yield from discharge(state, v, opt)


class HighestLabelOrder(Order):
    questions = ("pushes", "relabels")

    def due(self) -> list[Node]:
        return list(self.state.bucket(self.state.highest))

    def out_of_turn(self, v: Node) -> Illegal:
        first = self.due()[0]
        text = f"{self.d(v)}, but the active node {self.name(first)} is higher: {self.d(first)}."
        return Illegal("highest label", text, v, first)

    def why_chosen(self, v: Node) -> str:
        some_wait = len(self.state.active) > len(self.state.queue)
        nodes = "active nodes that can be selected" if some_wait else "active nodes"
        return f"has the highest label of the {nodes}"

    def bound(self, n: int) -> tuple[int, str]:
        return 2 * n**3, "2n³"

    def structures(self, current: Node) -> list[Structure]:
        state = self.state
        if not state.labelled or state.stage == "finished":
            return super().structures(current)
        b = _index(state, current)
        labels = sorted({b, *(state.label[v] for v in state.queue)}, reverse=True)
        buckets = [Structure(f"B{k}".translate(_SUBSCRIPTS), state.bucket(k)) for k in labels[:8]]
        return [Structure(f"index {'h' if self.minimum else 'b'} = {b}"), *buckets]


class HighestLabelExplanation(LabelExplanation):
    state: StretchState

    def display(self, event: ev.Event | None, current: Node) -> Display:
        shown = super().display(event, current)
        state, stretches = self.state, self.state.stretches
        row = (_index(state, current) or None) if state.labelled else None
        shown.lit_row = "the nodes at the highest active label H", row
        if stretches.total and not self.returning:
            shown.status = [f"stretch {stretches.total:,}"]
            if state.stretch_pushes > stretches.K:
                shown.status.append("expensive")
        return shown


def _index(state: LabelState, current: Node) -> int:
    """Return b: the highest label in the queue, or that of a node that has just been emptied."""
    working = current is not None and current == state.selected and current not in state.held
    return max(state.highest, state.label[current] if working else 0)


_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
HIGHEST_LABEL = push_relabel_method(
    "highest-label",
    "Highest-label push-relabel",
    highest_label,
    HighestLabelOrder,
    data=StretchData,
    proof=StretchProof,
    explanation=HighestLabelExplanation,
)
