"""Running a network again with capacities that the user has typed into the player."""

from collections.abc import Callable, Mapping

from flowviz.api.network import Network
from flowviz.api.trace import Trace
from flowviz.core.formatting import fmt, listed, printable
from flowviz.core.network import Node, Point
from flowviz.formats.writers import numeral
from .editor import edits


class WhatIf:
    """A history of runs. The first is on the user's network, and the others on copies."""

    def __init__(self, trace: Trace, run: Callable[[Network], Trace]) -> None:
        self._traces, self._run = [trace], run

    @property
    def can_undo(self) -> bool:
        return len(self._traces) > 1

    def set_capacity(self, index: int, text: str, positions: Mapping[Node, Point]) -> Trace:
        net = self._traces[-1].network
        arc = net.arcs[index]
        changed = edits.set_bounds(net, arc, numeral(arc.lower), text)
        changed.positions = dict(positions)
        self._traces.append(self._run(changed))
        return self._traces[-1]

    def undo(self) -> Trace:
        if self.can_undo:
            self._traces.pop()
        return self._traces[-1]

    def summary(self) -> str:
        """Return what the latest change did to the value and to the cut."""
        if not self.can_undo:
            return ""
        old, new = self._traces[-2:]
        name = new.network.name
        changes = [
            f"The capacity of {name(a.tail)} → {name(a.head)} went from "
            f"{fmt(a.capacity)} to {fmt(b.capacity)}."
            for a, b in zip(old.network.arcs, new.network.arcs, strict=True)
            if a.capacity != b.capacity
        ]
        return printable(" ".join([*changes, _outcome(old, new)]))


def _outcome(old: Trace, new: Trace) -> str:
    if new.recording.failure:
        return f"Now there is no result: {new.recording.failure}"
    if old.recording.failure:
        return f"Now there is a result: the value is {fmt(new.value)}."
    was, now = fmt(old.value), fmt(new.value)
    text = f"The value stays {now}" if was == now else f"The value went from {was} to {now}"
    if old.cut is None or new.cut is None:
        return f"{text}."
    before, after = set(old.cut), set(new.cut)
    gained = [new.network.name(v) for v in new.cut if v not in before]
    lost = [new.network.name(v) for v in old.cut if v not in after]
    moved = [f"{verb} {listed(vs)}" for verb, vs in [("gained", gained), ("lost", lost)] if vs]
    cut = f"the source's side of the cut {' and '.join(moved)}" if moved else "the cut is the same"
    return f"{text}, and {cut}."
