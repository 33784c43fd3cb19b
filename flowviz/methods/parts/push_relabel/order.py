"""What an order of selection adds to push-relabel. Each file of `orders/` has one."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from typing import ClassVar, cast

from flowviz.core.phrases import Wording
from flowviz.methods.parts.common import Check, Count, Illegal, Method, Node, Structure, ev
from .data import LabelState


class Order(Wording, ABC):
    """An order's account of one state. The rules, the proof and the explanation consult it."""

    state: LabelState
    questions: ClassVar[tuple[str, ...]] = ()  # for homework, besides those of every order
    discharges: ClassVar[bool] = True
    """Whether a node that has pushed may go on until it is empty or relabeled, even if not due."""

    @abstractmethod
    def due(self) -> list[Node]:
        """Return the nodes of the queue that may be selected now."""

    @abstractmethod
    def out_of_turn(self, v: Node) -> Illegal:
        """Why a node of the queue that is not due must wait."""

    @abstractmethod
    def why_chosen(self, v: Node) -> str:
        """Why it is v's turn, in words that follow its name."""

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
        """What the order adds to the sentence of an event that is about to happen."""
        return ""

    def phase_case(self) -> str:
        """What the order's proof says as a phase begins."""
        return ""


@dataclass(frozen=True, eq=False, kw_only=True)
class LabelMethod(Method):
    order: type[Order]


def order_of(state: LabelState) -> Order:
    return cast(LabelMethod, state.given.method).order(state)
