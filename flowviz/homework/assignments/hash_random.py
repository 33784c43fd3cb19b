"""Random choices that depend only on a seed, and not on the machine or Python's version."""

import hashlib
from collections.abc import Sequence
from typing import TypeVar

T = TypeVar("T")


class HashRandom:
    """Random numbers from SHA-256 of a seed and a counter. Any edit changes students' networks."""

    def __init__(self, *seed: object) -> None:
        self._seed = "\x1f".join(map(str, seed)).encode("utf-8", "surrogatepass")
        self._drawn = 0

    def between(self, low: int, high: int) -> int:
        """Return a whole number from low to high, both included."""
        self._drawn += 1
        digest = hashlib.sha256(self._seed + b"\x1e%d" % self._drawn).digest()
        return low + int.from_bytes(digest[:8], "big") % (high - low + 1)

    def pick(self, items: Sequence[T]) -> T:
        return items[self.between(0, len(items) - 1)]

    def shuffled(self, items: Sequence[T]) -> list[T]:
        left = list(items)
        return [left.pop(self.between(0, len(left) - 1)) for _ in items]
