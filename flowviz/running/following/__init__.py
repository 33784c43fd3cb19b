"""Follows a plain function: `watcher` logs how its variables change, and `replay` judges that."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from flowviz.core.recording import Recording
from flowviz.core.setup import RunSetup
from flowviz.running.start import begin
from flowviz.running.student import name_of
from .replay import replay
from .tables import Input, Names
from .watcher import Log, Watcher


@dataclass
class Followed:
    """A plain function as a `Program`. It is called once, and can be judged under several rules.

    Without `variables`, the run keeps none for the player, and takes about half the time.
    """

    function: Callable[..., Any]
    names: Names
    given: str
    variables: bool = True
    log: Log | None = None

    def __call__(self, setup: RunSetup, limit: int) -> Recording:
        name = name_of(self.function)
        if (recorder := begin(setup, name)).is_over:
            return recorder.recording()
        if self.log is None:
            given = Input(setup.net, self.given)
            watcher = Watcher(given, self.names, limit, variables=self.variables)
            self.log = watcher.run(self.function)
        return replay(self.log, lambda: begin(setup, name), limit)
