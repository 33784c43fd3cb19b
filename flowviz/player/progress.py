"""A progress bar for work that turns out to be long."""

import sys
from collections.abc import Collection, Iterable
from typing import TypeVar

from tqdm import tqdm

T = TypeVar("T")


def progress(items: Collection[T], doing: str, unit: str) -> Iterable[T]:
    """Text on standard error, which a notebook shows too; it appears after a second."""
    return tqdm(items, desc=doing, unit=unit, delay=1, leave=False, file=sys.stderr)
