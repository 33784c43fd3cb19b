"""Random choices that depend on a seed alone: not on the machine, nor on Python's version."""

import hashlib
from collections.abc import Sequence
from typing import TypeVar

T = TypeVar("T")


class HashRandom:
    """SHA-256 of the seed and a counter. Students' instances depend on every line of this."""

    def __init__(self, *seed: object) -> None:
        self._seed = "\x1f".join(map(str, seed)).encode("utf-8", "surrogatepass")
        self._drawn = 0

    def between(self, low: int, high: int) -> int:
        """A whole number from low to high, both included."""
        self._drawn += 1
        digest = hashlib.sha256(self._seed + b"\x1e%d" % self._drawn).digest()
        return low + int.from_bytes(digest[:8], "big") % (high - low + 1)

    def pick(self, items: Sequence[T]) -> T:
        return items[self.between(0, len(items) - 1)]

    def shuffled(self, items: Sequence[T]) -> list[T]:
        left = list(items)
        return [left.pop(self.between(0, len(left) - 1)) for _ in items]
