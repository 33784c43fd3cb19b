"""A line on standard error for work that turns out to be long."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event, Thread

import click

DELAY = 1.0  # in seconds


@contextmanager
def progress(doing: Callable[[], str]) -> Iterator[None]:
    """Show `doing()` and the time taken. A thread does it, so the work needs no hook."""
    done, start = Event(), time.monotonic()

    def show() -> None:
        line = ""
        while not done.wait(DELAY):
            line = f"{doing()}, {time.monotonic() - start:.0f} s".ljust(len(line))
            click.echo(f"\r{line}", nl=False, err=True)
        if line:
            click.echo(f"\r{' ' * len(line)}\r", nl=False, err=True)

    thread = Thread(target=show, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
