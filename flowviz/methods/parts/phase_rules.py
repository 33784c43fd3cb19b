"""The rules of Dinic's scheme of phases, around the rules of one blocking flow."""

from collections.abc import Callable, Iterator
from typing import ClassVar

from .common import Arc, Illegal, Node, Rules, distances, ev
from .layered import Add, Layer, Levels
from .paths import shortest_path_arcs

SCHEME = (ev.Phase, Levels, Layer, Add)


class PhaseRules(Rules):
    """The rules of all phases. Each method subclasses them by name, so that its traces pickle."""

    per_phase = True
    blocking: ClassVar[type[Rules]]  # the rules of one blocking flow
    _inner: Rules | None = None

    @classmethod
    def kinds(cls) -> set[str]:
        return super().kinds() | cls.blocking.kinds() | {event.kind for event in SCHEME}

    def calls(self, catch_up: Callable[[None], None]) -> Iterator[None]:
        while self.next_in_scheme():
            catch_up(None)
            if self.inner:
                yield

    @property
    def inner(self) -> Rules | None:
        """The rules of this phase's blocking flow, while it is being found."""
        if self.state.stage in ("", "feasible", "residual", "levels", "added"):
            return None
        self._inner = self._inner or self.blocking(self.state)
        return self._inner

    @property
    def opening(self) -> list[Arc]:
        return self.inner.opening if self.inner else []

    def note(self, event: ev.Event) -> None:
        if isinstance(event, SCHEME):
            self._inner = None
        elif self.inner:
            self.inner.note(event)

    def next_in_scheme(self) -> ev.Event | None:
        """Return the scheme's own next step, or None within a blocking flow and at the end."""
        state = self.state
        if self.inner:
            return None if self.inner.unfinished() else Add()
        if state.stage == "residual":
            layers: dict[int, list[Node]] = {}
            for v, level in distances(state.source, state.residual_arcs).items():
                layers.setdefault(level, []).append(v)
            return Levels(tuple(map(tuple, layers.values())))
        if state.stage == "levels":
            return Layer(shortest_path_arcs(state)) if state.sink in state.level else None
        return ev.Phase()

    def check(self, event: ev.Event) -> None:
        if hasattr(self, f"on_{event.kind}"):  # A subclass adds this kind of event to the scheme.
            super().check(event)
            return
        if self.inner and not isinstance(event, SCHEME):
            self.inner.check(event)
            return
        if self.inner:
            self.inner.check_end()
        due = self.next_in_scheme()
        if due is None:
            raise Illegal("run over", "The sink is out of reach, so the flow is maximum already.")
        if event.kind != due.kind:
            text = f"A phase goes phase, levels, layer, blocking flow, add. Next is {due.kind}."
            raise Illegal("phases", text)
        if isinstance(event, Levels) and isinstance(due, Levels):
            if list(map(set, event.layers)) != list(map(set, due.layers)):
                text = "These are not the distances from the source in the residual network."
                raise Illegal("levels", text)
        elif isinstance(event, Layer) and isinstance(due, Layer):
            self.require_layer(event.arcs, due.arcs)

    def require_layer(self, given: tuple[Arc, ...], right: tuple[Arc, ...]) -> None:
        if wrong := [a for a in (*given, *right) if given.count(a) != right.count(a)]:
            text = (
                "The layered network has exactly the arcs of the shortest augmenting paths, and "
                f"{self.arc(wrong[0])} {'is' if wrong[0] in right else 'is not'} one of them."
            )
            raise Illegal("layered network", text, *wrong)

    def check_end(self) -> None:
        if self.inner:
            self.inner.check_end()
        super().check_end()

    def candidates(self) -> list[ev.Event]:
        if due := self.next_in_scheme():
            return [due]
        return list(self.inner.candidates()) if self.inner else []

    def implied(self, event: ev.Event | None) -> Iterator[ev.Event]:
        # Other events, such as a search's last steps, may follow once the flow is blocking.
        begins = isinstance(event, (ev.Push, ev.Moves, ev.Select, *SCHEME))
        if not self.inner or event is None or begins:
            while (due := self.next_in_scheme()) and not (event and event.kind == due.kind):
                yield due
        if self.inner:
            yield from self.inner.implied(event)
