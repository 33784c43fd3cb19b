"""Follows a plain function: `watcher` logs how its variables change, and `replay` judges that."""

from collections.abc import Callable
from typing import Any

from flowviz.core.recording import Recording
from flowviz.core.setup import RunSetup
from flowviz.running.start import begin
from flowviz.running.student import name_of
from .replay import replay
from .tables import Input, Names
from .watcher import Log, Watcher

__all__ = ["Followed", "Names"]


class Followed:
    """A function as a `Program`. It is called once, and can then be judged under several rules."""

    def __init__(self, function: Callable[..., Any], names: Names, given: str) -> None:
        self._function, self._names, self._given = function, names, given
        self._log: Log | None = None

    def __call__(self, setup: RunSetup, limit: int) -> Recording:
        name = name_of(self._function)
        if (recorder := begin(setup, name)).is_over:
            return recorder.recording()
        if self._log is None:
            self._log = Watcher(Input(setup.net, self._given), self._names, limit).run(
                self._function
            )
        return replay(self._log, lambda: begin(setup, name), limit)
