"""The data, rules, proof and sentences of Ford and Fulkerson's method."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from flowviz.core.network import BaseNetwork
from flowviz.core.proof import in_method
from flowviz.core.transform import finest_unit
from .common import (
    INF, Arc, Check, Count, Illegal, Node, Number, Potential, Said, State, Structure, ev, fmt,
    fmt_long, shortest_path, tidy, value_of,
)  # fmt: skip
from .paths import PathExplanation, PathProof, PathRules
from .scale import Scale, ScaleData, delta_change, half, require_halving


class AugmentingState(State):
    amount: Number = value_of("amount")
    """The bottleneck of the latest path."""


class AugmentingData(ScaleData):
    view = AugmentingState

    amount: Number = 0

    def on_path(self, event: ev.Path) -> None:
        super().on_path(event)
        self.amount = event.amount

    def on_feasible(self, event: ev.Feasible) -> None:
        super().on_feasible(event)
        self.amount = 0


def largest_room(net: BaseNetwork, flow: Sequence[Number]) -> int:
    """Return U: the largest finite room that the flow leaves, in the finest unit, or else 1."""
    rooms = [
        room
        for arc, f in zip(net.arcs, flow, strict=True)
        for room in (arc.capacity - f, f - arc.lower)
        if room != INF and arc.tail != arc.head  # A self-loop is never used.
    ]
    return max(int(Fraction(max(rooms, default=0)) / finest_unit(net, flow)), 1)


def first_delta(state: State) -> Number:
    """Return the largest power of two, times the finest unit, that some finite room reaches."""
    net, flow = state.net, list(state.flow.values())
    return tidy(finest_unit(net, flow) * 2 ** (largest_room(net, flow).bit_length() - 1))


def path_with_room(state: State, least: Number) -> tuple[Arc, ...]:
    room = state.residual
    return shortest_path(
        state.source, state.sink, lambda v: [a for a in state.residual_arcs(v) if room[a] >= least]
    )


def greatest_width(state: State) -> Number:
    """Return the largest bottleneck of an augmenting path, or 0."""
    rooms = sorted({0, *state.residual.values()})
    too_much = bisect_left(rooms, True, key=lambda room: not path_with_room(state, room))
    return rooms[max(too_much - 1, 0)]


class AugmentingRules(PathRules):
    @property
    def scaling(self) -> bool:
        return bool(self.state.options["path"] == "scaling")

    def allowed(self) -> dict[Arc, Number]:
        state = self.state
        least = greatest_width(state) if state.options["path"] == "widest" else state.delta
        return {arc: room for arc, room in state.residual.items() if room and room >= least}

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
        require_halving(state, event)
        if not state.delta:
            if event.delta != (first := first_delta(state)):
                text = (
                    "Δ starts at the largest power of two that some arc has room for: "
                    f"{fmt(first)}, not {fmt(event.delta)}."
                )
                raise Illegal("first Δ", text)
        elif path := path_with_room(state, state.delta):
            text = f"The path {self.route(path)} still has room for Δ = {fmt(state.delta)}."
            raise Illegal("halving Δ", text, *path)

    def automatic(self) -> Scale | None:
        """Return the next Δ, if some path is left and the present Δ allows none."""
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


class AugmentingProof(PathProof):
    state: AugmentingState

    def invariants(self) -> Iterator[Check]:
        yield self.one_amount_under_way()

    def potentials(self) -> tuple[Potential, Potential]:
        return Potential("flow value", self.state.value), Potential("bottleneck", self.state.amount)

    def case(self, event: ev.Event, change: Number) -> str:
        state = self.state
        if isinstance(event, Scale):
            return (
                "Each arc out of some cut has room below 2Δ, so less than 2mΔ is "
                "missing, and this phase has at most 2m paths."
            )
        if not isinstance(event, ev.Path):
            return super().case(event, change)
        if state.options["path"] == "widest":
            return "What is missing splits into at most m paths, so the widest brings 1/m or more."
        if state.delta:
            delta = fmt_long(state.delta)
            return f"Each path of this phase raises the value by at least Δ = {delta}."
        unit = finest_unit(state.net, state.first_flow)
        return f"Each path raises the value by a multiple of {fmt_long(unit)}, so the run must end."

    def counts(self, done: Mapping[str, int], n: int, m: int) -> list[Count]:
        flow = self.state.first_flow if in_method(self.state) else [0] * m
        choice, u = self.state.options["path"], largest_room(self.state.given.net, flow)
        bound, phases = (m * u, "mU"), []
        if choice == "widest":
            bound = 1 + math.ceil(m * math.log(max(m * u, 1))), "1 + ⌈m ln(mU)⌉"
        elif choice == "scaling":
            bound = 2 * m * u.bit_length(), "2m(1 + ⌊log₂ U⌋)"
            phases = [Count("phases", self.state.phase, u.bit_length(), "1 + ⌊log₂ U⌋")]
        pushes = done["saturating"] + done["nonsaturating"]
        return [Count("augmenting paths", done["path"], *bound), Count("pushes", pushes), *phases]


class AugmentingExplanation(PathExplanation):
    def structures(self, current: Node) -> list[Structure]:
        delta = [Structure("Δ", value=self.state.delta)] if self.state.delta else []
        return delta + super().structures(current)

    def path_found(self) -> str:
        choice = self.state.options["path"]
        if choice == "widest":
            return "A widest augmenting path is"
        if choice == "scaling":
            return f"A path with room for Δ = {fmt_long(self.state.delta)} is"
        if self.by_student or callable(choice):
            return "The chosen augmenting path is"
        return "A depth-first search found the path"

    def on_path(self, event: ev.Path) -> Said:
        heading, text = super().on_path(event)
        if back := next((arc for arc in event.arcs if not arc.forward), None):
            text += f" It will take flow back on {self.arc(back.reverse)}."
        return heading, text

    def on_scale(self, event: Scale) -> Said:
        old, change = self.state.delta, delta_change(self.state, event)
        text = f"{change}, as no finite arc had room for {fmt_long(2 * event.delta)}"
        if old:
            text = f"No path had room for {fmt_long(old)}, so {change}"
        return "Scale", f"{text}. This phase uses only the arcs with room for Δ or more."
