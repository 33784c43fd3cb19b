"""The display of progress, for work that turns out to be long."""

import sys
from collections.abc import Collection, Iterable
from typing import Any, TypeVar

from tqdm import tqdm

T = TypeVar("T")
DELAY = 1.0  # seconds before progress is shown


def progress(items: Collection[T], doing: str, unit: str) -> Iterable[T]:
    """Iterate over the items, with a progress bar once that has taken a second."""
    return progress_line(iterable=items, desc=doing, unit=unit, delay=DELAY)


def progress_line(**options: Any) -> "tqdm[Any]":
    """Return a tqdm line, in the running cell or on standard error, that is erased on closing."""
    ipython = sys.modules.get("IPython")
    file: Any = sys.stderr
    if ipython and hasattr(ipython.get_ipython(), "kernel"):
        file = _CellFile(ipython.display.DisplayHandle())
    return tqdm(leave=False, file=file, **options)


class _CellFile:
    """A file whose every write replaces one output. Standard error would leave a red block."""

    encoding = "utf-8"

    def __init__(self, handle: Any) -> None:
        self._handle, self._shown = handle, False

    def write(self, text: str) -> None:
        if text.strip() or self._shown:
            show = self._handle.update if self._shown else self._handle.display
            show({"text/plain": text.strip()}, raw=True)
            self._shown = True
