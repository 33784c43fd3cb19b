"""The progress of a command whose work has no known length."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event, Thread

from flowviz.player.progress import DELAY, progress_line


@contextmanager
def progress(doing: Callable[[], str]) -> Iterator[None]:
    """Show `doing()` and the time taken. A thread does this, so the work needs no hook."""
    done, start = Event(), time.monotonic()

    def text() -> str:
        return f"{doing()}, {time.monotonic() - start:.0f} s"

    def show() -> None:
        if not done.wait(DELAY):
            with progress_line(desc=text(), bar_format="{desc}") as line:
                while not done.wait(DELAY):
                    line.set_description_str(text())

    thread = Thread(target=show, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
