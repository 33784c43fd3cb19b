"""A method: its generator, and the parts that say what is true of it."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from .errors import FlowvizError
from .events import Event, Events
from .network import BaseNetwork
from .options import Option

if TYPE_CHECKING:
    from .explanation import Explanation
    from .proof import Proof
    from .rules import Rules
    from .run_data import RunData
    from .state import State


@dataclass(frozen=True)
class ByHand:
    """What homework may ask of a person who works the method node by node.

    `operations` are the moves besides the push or pull, beginning with the one that the method
    teaches. `questions` are kinds of question.
    """

    operations: tuple[str, ...] = ()
    questions: tuple[str, ...] = ()
    by_paths: bool = False  # is a whole run no more than its paths, which a person can click?

    def moves(self, options: Mapping[str, Any]) -> tuple[str, ...]:
        """The operations that these options allow."""
        return self.operations

    def start(self, state: State) -> Events:
        """What flowviz does for the person after the initial pushes or pulls."""
        return iter(())

    def after(self, state: State, move: Event, old_label: int | None) -> Events:
        """What follows a move without a choice. `old_label` is that of a relabeled node."""
        return iter(())


@dataclass(frozen=True, eq=False)
class Method:
    """`steps` gives the method's generator, for a state that holds a feasible flow."""

    name: str
    title: str
    problem: Literal["blocking", "maximum", "minimum"]
    options: tuple[Option, ...]
    steps: Callable[[Any], Events]
    data: type[RunData]
    rules: type[Rules]
    proof: type[Proof]
    explanation: type[Explanation]
    by_hand: ByHand
    require: Callable[[BaseNetwork], None] | None = None  # refuses a network that does not suit

    def __post_init__(self) -> None:
        """A method with a missing part fails here, when its module is imported."""
        missing = []
        for part in filter(inspect.isabstract, vars(self).values()):
            missing += [f"{part.__name__}.{name}" for name in sorted(part.__abstractmethods__)]
        for kind in sorted(self.rules.kinds()):
            for part in self.data, self.explanation:
                if not hasattr(part, f"on_{kind}"):
                    missing.append(f"{part.__name__}.on_{kind}")
        if missing:
            raise TypeError(f"The method {self.name} lacks {', '.join(missing)}.")

    def refusal(self, net: BaseNetwork) -> str:
        """Why the method does not take this network. It is "" if it does."""
        try:
            if self.require:
                self.require(net)
        except FlowvizError as error:
            return str(error)
        return ""

    @property
    def defaults(self) -> dict[str, Any]:
        """The name of each of its options, with the default value."""
        return {option.name: option.default for option in self.options}
