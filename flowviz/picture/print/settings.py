"""Matplotlib's settings for our figures, whatever the user has chosen for theirs."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import matplotlib.style

# These say how a file stores its text. They do not change its look, and savefig has no argument
# for them, so they stay the user's unless we write the file.
_OF_FILES = "pdf.fonttype", "ps.fonttype", "svg.fonttype", "svg.hashsalt", "pgf."
TEXT_AS_TEXT = {"pdf.fonttype": 42, "svg.fonttype": "none", "svg.hashsalt": "flowviz"}


@contextmanager
def own_settings(changes: Mapping[str, object] | None = None) -> Iterator[None]:
    """Use Matplotlib's defaults in a block or a decorated function, then restore the user's."""
    now: Any = matplotlib.rcParams
    kept = {name: now[name] for name in now if name.startswith(_OF_FILES)}
    with matplotlib.style.context(["default", {**kept, **(changes or {})}]):
        yield
