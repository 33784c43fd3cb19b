"""Any augmenting path is legal, unless the option `path` is widest or scaling."""

from bisect import bisect_left
from collections.abc import Iterator

from flowviz.core import events as ev
from flowviz.core.formatting import fmt
from flowviz.core.network import Arc
from flowviz.core.numbers import Number
from flowviz.core.rules import Illegal
from flowviz.core.search import shortest_path
from flowviz.core.state import State
from flowviz.methods.parts.paths import PathRules
from flowviz.methods.scale import Scale, half
from .data import first_delta


def path_with_room(state: State, least: Number) -> tuple[Arc, ...]:
    room = state.residual
    return shortest_path(
        state.source, state.sink, lambda v: [a for a in state.residual_arcs(v) if room[a] >= least]
    )


def greatest_width(state: State) -> Number:
    """The largest bottleneck of an augmenting path, or 0."""
    rooms = sorted({0, *state.residual.values()})
    too_much = bisect_left(rooms, True, key=lambda room: not path_with_room(state, room))
    return rooms[max(too_much - 1, 0)]


class AugmentingRules(PathRules):
    @property
    def scaling(self) -> bool:
        return bool(self.state.options["path"] == "scaling")

    def least_room(self) -> Number:
        """What each arc of the next path must have."""
        state = self.state
        return greatest_width(state) if state.options["path"] == "widest" else state.delta

    def allowed(self) -> dict[Arc, Number]:
        least = self.least_room()
        return {arc: room for arc, room in self.state.residual.items() if room and room >= least}

    def require_allowed(self, arc: Arc, allowed: dict[Arc, Number]) -> None:
        if arc in allowed:
            return
        if self.trip and self.trip.announced:
            raise Illegal("path", f"{self.arc(arc)} is not on the path that was begun.", arc)
        room = f"{self.arc(arc)} has room for only {fmt(self.state.residual[arc])}"
        if self.scaling:
            text = f"{room}, and this phase uses arcs with at least Δ = {fmt(self.state.delta)}."
            raise Illegal("room of at least Δ", text, arc)
        if self.state.options["path"] == "widest":
            raise Illegal("widest path", f"{room}, and some path has room for more.", arc)
        raise Illegal("path", f"The path has been at {self.name(arc.head)} already.", arc)

    def on_scale(self, event: Scale) -> None:
        state = self.state
        if not self.scaling:
            raise Illegal("operations", "There is a Δ only with the option path set to scaling.")
        self.require_arrived()
        if not state.delta:
            if event.delta != (first := first_delta(state)):
                text = (
                    "Δ starts at the largest power of two that some arc has room for: "
                    f"{fmt(first)}, not {fmt(event.delta)}."
                )
                raise Illegal("first Δ", text)
        elif 2 * event.delta != state.delta:
            text = f"Δ is halved: {fmt(state.delta)} cannot become {fmt(event.delta)}."
            raise Illegal("halving Δ", text)
        elif path := path_with_room(state, state.delta):
            text = f"The path {self.route(path)} still has room for Δ = {fmt(state.delta)}."
            raise Illegal("halving Δ", text, *path)

    def automatic(self) -> Scale | None:
        """The next Δ, if some path is left and the present Δ allows none."""
        state = self.state
        if not self.scaling or self.trip or not path_with_room(state, 0):
            return None
        if not state.delta:
            return Scale(first_delta(state))
        return None if path_with_room(state, state.delta) else Scale(half(state.delta))

    def implied(self, event: ev.Event | None) -> Iterator[ev.Event]:
        while isinstance(event, ev.Path | ev.Move) and (scale := self.automatic()):
            yield scale

    def candidates(self) -> Iterator[ev.Event]:
        if scale := self.automatic():
            yield scale
        else:
            yield from super().candidates()
