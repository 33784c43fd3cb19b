"""Cheriyan and Mehlhorn's proof that highest label makes O(n²√m) nonsaturating pushes.

A stretch is a longest run of operations at one highest active label H. It is expensive if it has
more than K = ⌈√m⌉ nonsaturating pushes, and the potential Ψ pays for those.
"""

import math
from collections.abc import Mapping
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from flowviz.core.claims import Span
from flowviz.methods.parts.common import Count, Number, Potential, changed, count, ev, tidy
from .data import LabelData, LabelState
from .proof import LabelProof

_BETWEEN = -1  # It stands for H when the next operation must begin a stretch.
# The number of expensive stretches, their pushes, and the first and last step of the latest.
Expensive = tuple[int, int, tuple[int, int] | None]


class Stretches(NamedTuple):
    """The stretches so far. The present one counts as cheap until it has more than K pushes."""

    K: int
    total: int
    expensive: int
    cheap_pushes: int
    expensive_pushes: int


class StretchState(LabelState):
    _data: "StretchData"

    @property
    def psi(self) -> Number:
        """Ψ = Σ rank(v)/K over the active nodes; rank(v) counts the labels of at most d(v)."""
        if not self.labelled:
            return 0
        labels = sorted(self.numb)
        rank = dict(zip(labels, accumulate(map(self.numb.__getitem__, labels)), strict=True))
        return tidy(Fraction(sum(rank[self.label[v]] for v in self.active), self._data.limit))

    @property
    def stretches(self) -> Stretches:
        data = self._data
        if not self.labelled:
            return Stretches(data.limit, 0, 0, 0, 0)
        number, pushes, _ = data.expensive_so_far()
        cheap = data.counts["nonsaturating"] - pushes
        return Stretches(data.limit, data.stretch[0], number, cheap, pushes)

    @property
    def stretch_pushes(self) -> int:
        """The nonsaturating pushes of the present stretch."""
        return self.counts["nonsaturating"] - self._data.stretch[2]

    @property
    def expensive_steps(self) -> tuple[int, int] | None:
        """The steps between which the latest expensive stretch lies."""
        return self._data.expensive_so_far()[2] if self.labelled else None


class StretchData(LabelData):
    """The data with its stretches. H is read from the node that acts, and not from the buckets."""

    view = StretchState

    # The fields are packed into tuples, because an object with over 29 attributes is slower.
    stretch_label: int = _BETWEEN
    # The present stretch's number, and then the steps, pushes and `Expensive` before it.
    stretch: tuple[int, int, int, Expensive] = 0, 0, 0, (0, 0, None)

    @property
    def limit(self) -> int:
        """K = ⌈√m⌉, the most nonsaturating pushes that a cheap stretch has."""
        return 1 + math.isqrt(max(2 * len(self.given.net.arcs) - 1, 0))

    def expensive_so_far(self) -> Expensive:
        _, first, before, earlier = self.stretch
        pushes = self.counts["nonsaturating"] - before
        if pushes <= self.limit:
            return earlier
        return earlier[0] + 1, earlier[1] + pushes, (first, self.step - bool(self.proof))

    def begin_stretch(self, label: int) -> None:
        (number, _, before, expensive), pushes = self.stretch, self.counts["nonsaturating"]
        if pushes - before > 2:  # K is at least 2, so this quick test spares most calls.
            expensive = self.expensive_so_far()
        self.stretch_label, self.stretch = label, (number + 1, self.step, pushes, expensive)

    # Every run spends its time in these two, and `super()` would slow them.

    def on_push(self, event: ev.Move) -> None:
        v = event.arc.tail
        if self.label[v] != self.stretch_label and v != self.setup.start:
            self.begin_stretch(self.label[v])
        LabelData.on_push(self, event)

    def on_relabel(self, event: ev.Relabel) -> None:
        if self.label[event.node] != self.stretch_label:
            self.begin_stretch(self.label[event.node])
        LabelData.on_relabel(self, event)

    def on_set_labels(self, event: ev.SetLabels) -> None:
        super().on_set_labels(event)
        self.stretch_label = _BETWEEN


class StretchProof(LabelProof):
    state: StretchState
    explained = 2

    def potentials(self) -> tuple[Potential, ...]:
        return *super().potentials(), Potential("Ψ = Σ rank(v)/K", self.state.psi)

    def shaded(self) -> Span | None:
        steps = self.state.expensive_steps
        return steps and Span("expensive stretch", *steps)

    def case(self, event: ev.Event, change: Number) -> str:
        if not self.state.labelled or self.state.counts["conversion"]:
            return ""
        return changed("Ψ", change, *self.reason(event, change))

    def reason(self, event: ev.Event, change: Number) -> tuple[str, str]:
        state = self.state
        if isinstance(event, ev.SetLabels) and event.why == "start":
            return "the first labels were set", f"It is at most n²/K, with K = {state.stretches.K}."
        if isinstance(event, ev.Relabel):
            return self.labels_raised(event, change), "A relabel adds at most n/K."
        if isinstance(event, ev.SetLabels):
            return "labels were set at once", "Each label that rises adds at most n/K."
        if not isinstance(event, ev.Move):
            return "", ""
        if event.arc.tail == state.start:
            return "the source pushed", "The first pushes only set the starting value."
        if not state.residual[event.arc]:
            return "the push was saturating", "Such a push adds at most n/K."
        label = state.label[event.arc.tail]
        row, limit = state.numb[label], state.stretches.K
        return (
            f"a nonsaturating push left label {label}, which holds {count(row, 'node')}",
            f"It must take off at least {row}/K = {row}/{limit}.",
        )

    def counts(self, done: Mapping[str, int], n: int, m: int) -> list[Count]:
        limit, total, _, cheap, expensive = self.state.stretches
        paid = (n * n + 2 * n**3 + n * n * 2 * m) // limit
        found = [
            Count("stretches", total, 4 * n * n, "4n²"),
            Count("pushes in cheap stretches", cheap, 4 * n * n * limit, "4n²K"),
            Count("pushes in expensive stretches", expensive, paid, "n²(1 + 2n + m)/K"),
        ]
        if self.state.batched:  # These bounds fail, as H also rises when stalled nodes come back.
            found[:2] = [Count(each.name, each.value) for each in found[:2]]
        return [*super().counts(done, n, m), *found]
