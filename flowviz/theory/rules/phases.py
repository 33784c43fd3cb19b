"""The rules of Dinic's scheme, around those of the method that finds each blocking flow."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from flowviz.core import events as ev
from flowviz.core.network import Arc, Node
from flowviz.core.rules import Illegal, Rules
from flowviz.core.search import distances
from flowviz.core.state import State

from .paths import shortest_path_arcs

FRAME = (ev.Phase, ev.Levels, ev.Layer, ev.Add)


class PhaseRules(Rules):
    def __init__(self, state: State, options: Mapping[str, Any], family: type[Rules]) -> None:
        super().__init__(state, options)
        self.family = family
        self._inner: Rules | None = None

    @property
    def inner(self) -> Rules | None:
        """The rules of this phase's blocking flow, while it is being found."""
        if self.state.stage in ("", "feasible", "residual", "levels", "added"):
            return None
        self._inner = self._inner or self.family(self.state, self.options)
        return self._inner

    @property
    def opening(self) -> list[Arc]:
        return self.inner.opening if self.inner else []

    def note(self, event: ev.Event) -> None:
        if isinstance(event, FRAME):
            self._inner = None
        elif self.inner:
            self.inner.note(event)

    def frame(self) -> ev.Event | None:
        """The next step of the scheme itself; None within a blocking flow and at the end."""
        state = self.state
        if self.inner:
            return None if self.inner.unfinished() else ev.Add()
        if state.stage == "residual":
            layers: dict[int, list[Node]] = {}
            for v, level in distances(state.source, state.residual_arcs).items():
                layers.setdefault(level, []).append(v)
            return ev.Levels(tuple(map(tuple, layers.values())))
        if state.stage == "levels":
            return ev.Layer(shortest_path_arcs(state)) if state.sink in state.level else None
        return ev.Phase()

    def check(self, event: ev.Event) -> None:
        if self.inner and not isinstance(event, FRAME):
            self.inner.check(event)
            return
        if self.inner:
            self.inner.check_end()
        due = self.frame()
        if due is None:
            raise Illegal("run over", "The sink is out of reach, so the flow is maximum already.")
        if event.kind != due.kind:
            text = f"A phase goes phase, levels, layer, blocking flow, add. Next is {due.kind}."
            raise Illegal("phases", text)
        if isinstance(event, ev.Levels) and isinstance(due, ev.Levels):
            if list(map(set, event.layers)) != list(map(set, due.layers)):
                text = "These are not the distances from the source in the residual network."
                raise Illegal("levels", text)
        elif isinstance(event, ev.Layer) and isinstance(due, ev.Layer):
            self.require_layer(event.arcs, due.arcs)

    def require_layer(self, given: tuple[Arc, ...], right: tuple[Arc, ...]) -> None:
        if wrong := [a for a in (*given, *right) if given.count(a) != right.count(a)]:
            raise Illegal(
                "layered network",
                "The layered network has exactly the arcs of the shortest augmenting paths, and "
                f"{self.arc(wrong[0])} {'is' if wrong[0] in right else 'is not'} one of them.",
                *wrong,
            )

    def check_end(self) -> None:
        if self.inner:
            self.inner.check_end()
        super().check_end()

    def moves(self) -> list[ev.Event]:
        if due := self.frame():
            return [due]
        return self.inner.moves() if self.inner else []

    def implied(self, event: ev.Event | None) -> Iterator[ev.Event]:
        # Other events, such as a search's last steps, may follow once the flow is blocking.
        if not self.inner or event is None or isinstance(event, (ev.Push, ev.Select, *FRAME)):
            while (due := self.frame()) and not (event and event.kind == due.kind):
                yield due
        if self.inner:
            yield from self.inner.implied(event)
