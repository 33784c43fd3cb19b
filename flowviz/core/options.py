"""The options of methods."""

from dataclasses import dataclass
from typing import Any

from .errors import FlowvizError, unknown


@dataclass(frozen=True)
class Option:
    """An option that a `Method` lists. It becomes a keyword of `run` and a command-line flag."""

    name: str
    help: str
    choices: tuple[str, ...] = ()  # The first is the default. With none, it takes a whole number.
    takes_function: bool = False  # If true, a user's function may replace a choice.
    takes_list: bool = False  # If true, a list may replace a choice.
    function_steps: int = 0  # This is the step limit if that function can make a run endless.
    unlisted: bool = False  # If true, a run's options include it only when it was given.

    @property
    def is_switch(self) -> bool:
        return self.choices == ("off", "on")

    @property
    def is_plain_choice(self) -> bool:
        """Whether each value is one of the choices. An assignment can set only such options."""
        return bool(self.choices) and not (self.takes_function or self.takes_list or self.unlisted)

    @property
    def default(self) -> Any:
        return self.checked(self.choices[0]) if self.choices else 0

    def checked(self, value: Any) -> Any:
        """Return the value as a run keeps it. Raise FlowvizError if it is not allowed."""
        if self.is_switch:
            if not isinstance(value, bool | str) or value not in (True, False, "on", "off"):
                text = f"{self.name} is {value!r}; it must be True or False (on or off)."
                raise FlowvizError(text)
            return value in (True, "on")
        if not self.choices:
            if not isinstance(value, int):
                raise FlowvizError(f"{self.name} is {value!r}; it must be a whole number.")
            return value
        if self.takes_list and isinstance(value, list | tuple):
            return list(value)
        is_choice = isinstance(value, str) and value in self.choices
        if is_choice or (self.takes_function and callable(value)):
            return value
        raise unknown(f"{self.name} option", value, self.choices)


FEASIBILITY = Option(
    "feasibility", "The search for a feasible flow", ("skip", "watch"), takes_list=True
)
