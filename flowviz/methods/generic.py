"""The generic method of Goldberg, Tardos and Tarjan, section 2.2. It may select any active node."""

from .parts.common import FEASIBILITY, Events, Illegal, Node, Option, Push
from .parts.push_relabel.data import LabelState
from .parts.push_relabel.order import Order
from .push_relabel import (
    LABEL_OPTIONS, TWO_STAGE, Options, admissible_arc, push_relabel_method, relabel,
)  # fmt: skip


# Goldberg, Tardos and Tarjan, the loop of Figure 2.1 with the operations of Figure 2.2.
def generic(state: LabelState, opt: Options) -> Events:
    """Any active node: push, or relabel."""
    while state.queue:
        v = opt.select(state)
        if arc := admissible_arc(state, v):
            room = state.residual[arc]
            delta = min(state.excess[v], room)
            yield Push(arc, delta)
        else:
            yield from relabel(state, v, opt)


class AnyOrder(Order):
    def due(self) -> list[Node]:
        return list(self.state.queue)

    def out_of_turn(self, v: Node) -> Illegal:
        text = f"{self.name(v)} is not among the nodes that can be chosen."
        return Illegal("active node", text, v)

    def why_chosen(self, v: Node) -> str:
        return "is active, and any active node may be chosen"


SELECT = Option(
    "select",
    "How a generic method picks its node",
    ("lowest-label", "largest-excess", "most-recent", "least-recent", "random"),
    takes_function=True,
)
SEED = Option("seed", "The seed of --select random")
_OPTIONS = (*LABEL_OPTIONS, SELECT, SEED, FEASIBILITY, TWO_STAGE)
GENERIC = push_relabel_method(
    "generic", "Generic push-relabel", generic, AnyOrder, options=_OPTIONS
)
