"""The potential and the bounds of Malhotra, Kumar and Maheshwari's blocking flow."""

from collections.abc import Iterator, Mapping

from flowviz.core.claims import Check, Count
from flowviz.methods.layered.proof import DeletionProof


class MpmProof(DeletionProof):
    left = "nodes"

    def is_flow(self) -> bool:
        return self.state.selected is None

    def excesses(self) -> Iterator[Check]:
        """Nothing is claimed within a round, which draws flow from a node before it has arrived."""
        if self.is_flow():
            yield from super().excesses()

    def number_left(self) -> int:
        return len(self.state.acyclic.order) - len(self.state.removed)

    def blocking_counts(self, done: Mapping[str, int], n: int, m: int) -> list[Count]:
        return [
            Count("reference nodes", done["select"], n - 1, "n − 1"),
            Count("saturating pushes", done["saturating"], m, "m"),
            Count("nonsaturating pushes", done["nonsaturating"], (n - 1) ** 2, "(n − 1)²"),
        ]
