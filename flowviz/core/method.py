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
    """What homework may ask of a person who works the method by hand.

    Most methods need only the fields. A subclass makes the steps that leave a person no choice.
    """

    operations: tuple[str, ...] = ()  # It lists the moves besides push or pull, the main one first.
    questions: tuple[str, ...] = ()  # A quiz may ask these kinds of question.
    by_paths: bool = False  # If true, a person practises by clicking whole paths.

    def moves(self, options: Mapping[str, Any]) -> tuple[str, ...]:
        """Return the operations that a person can choose from under these options."""
        return self.operations

    def start(self, state: State) -> Events:
        """Yield the events that flowviz makes for the person, once, after the initial pushes."""
        return iter(())

    def after(self, state: State, move: Event, old_label: int | None) -> Events:
        """Yield the events that follow each move. `old_label` is None unless it was a relabel."""
        return iter(())


@dataclass(frozen=True, eq=False)
class Method:
    """A flow algorithm: its generator, and the classes that keep, judge and explain its runs."""

    name: str
    title: str
    problem: Literal["blocking", "maximum", "minimum"]
    options: tuple[Option, ...]
    steps: Callable[[Any], Events]  # It is called once, with a state that holds a feasible flow.
    data: type[RunData]
    rules: type[Rules]
    proof: type[Proof]
    explanation: type[Explanation]
    by_hand: ByHand
    require: Callable[[BaseNetwork], None] | None = None  # It may refuse a network before a run.

    def __post_init__(self) -> None:
        """Raise TypeError if a part is incomplete, so that the method fails when it is imported."""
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
        """Return why the method does not take this network, or "" if it does."""
        try:
            if self.require:
                self.require(net)
        except FlowvizError as error:
            return str(error)
        return ""

    @property
    def defaults(self) -> dict[str, Any]:
        """The default value of each option, by its name."""
        return {option.name: option.default for option in self.options}
