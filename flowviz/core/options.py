"""An option of a method, as a keyword of `run` and as a flag."""

from dataclasses import dataclass
from typing import Any

from .errors import FlowvizError, unknown


@dataclass(frozen=True)
class Option:
    """The first of the `choices` is the default. Without choices, the value is a whole number."""

    name: str
    help: str
    choices: tuple[str, ...] = ()
    takes_function: bool = False
    takes_list: bool = False
    function_steps: int = 0  # the step limit, if a user's function can make the run endless
    unlisted: bool = False  # a run's options have it only if it was given

    @property
    def is_switch(self) -> bool:
        return self.choices == ("off", "on")

    @property
    def default(self) -> Any:
        return self.checked(self.choices[0]) if self.choices else 0

    def checked(self, value: Any) -> Any:
        """The value as a run keeps it."""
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
