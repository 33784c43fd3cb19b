"""The base class for an order in which push-relabel selects its nodes, such as FIFO."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from typing import ClassVar, cast

from flowviz.core.phrases import Wording
from flowviz.methods.parts.common import Check, Count, Illegal, Method, Node, Structure, ev
from .data import LabelState


class Order(Wording, ABC):
    """An order of selection, applied to one state. The rules, proof and explanation consult it."""

    state: LabelState
    questions: ClassVar[tuple[str, ...]] = ()  # Homework may ask these besides the usual ones.
    discharges: ClassVar[bool] = True
    """Whether a node that has pushed may go on until it is empty or relabeled, even if not due."""

    @abstractmethod
    def due(self) -> list[Node]:
        """Return the nodes of the queue that may be selected now."""

    @abstractmethod
    def out_of_turn(self, v: Node) -> Illegal:
        """Return the error for selecting v, which is in the queue but is not due."""

    @abstractmethod
    def why_chosen(self, v: Node) -> str:
        """Say why it is v's turn, in words that follow its name."""

    def bound(self, n: int) -> tuple[int, str] | None:
        """Return a bound on nonsaturating pushes and its formula, or None for the generic one."""
        return None

    def structures(self, current: Node) -> list[Structure]:
        """Return what the order chooses from. `current` is the node of this step, or None."""
        return [Structure("Active", self.state.queue)]

    def invariants(self) -> Iterable[Check]:
        return ()

    def counts(self, n: int) -> list[Count]:
        return []

    def remark(self, event: ev.Event) -> str:
        """Return what the order adds to the sentence of an event that is about to happen."""
        return ""

    def phase_case(self) -> str:
        """Return what the order's proof says as a phase begins."""
        return ""


@dataclass(frozen=True, eq=False, kw_only=True)
class LabelMethod(Method):
    order: type[Order]


def order_of(state: LabelState) -> Order:
    return cast(LabelMethod, state.given.method).order(state)
