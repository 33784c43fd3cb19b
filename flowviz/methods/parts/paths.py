"""The rules, proof and sentences of the methods that work one path at a time."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from flowviz.core.search import on_paths
from .common import (
    PATHS, Arc, Check, Count, Event, Explanation, Fault, Illegal, Node, Number, Potential, Proof,
    Rules, Said, State, Structure, Subjects, Total, by_tail, changed, check, count, distances, ev,
    event_class, fmt, fmt_min, nodes_of, shortest_path,
)  # fmt: skip


def shortest_path_arcs(state: State) -> tuple[Arc, ...]:
    """Return the residual arcs that lie on a shortest path from the start to the goal."""
    level = distances(state.start, state.residual_arcs)
    upward = [a for v in level for a in state.residual_arcs(v) if level[a.head] > level[v]]
    return on_paths(upward, state.start, state.goal)


def require_path(rules: Rules, event: ev.Path, first: Node, last: Node) -> None:
    """Raise Illegal unless the arcs form a simple path between these nodes, and have room."""
    arcs = event.arcs
    nodes = [first, *(arc.head for arc in arcs)]
    joined = all(arc.tail == v for arc, v in zip(arcs, nodes, strict=False))
    if not joined or nodes[-1] != last or len(set(nodes)) < len(nodes):
        text = f"These arcs are not a simple path from {rules.name(first)} to {rules.name(last)}."
        raise Illegal("path", text, *arcs)
    for arc in arcs:
        rules.require_room(arc, event.amount)


@event_class
class Advance(Event):
    """The depth-first path grows by one arc."""

    kind, bookkeeping, local = "advance", True, True
    arc: Arc

    def subjects(self, before: State) -> Subjects:
        return (self.arc.head,), (self.arc,)


@dataclass(frozen=True)
class Trip:
    """A path along which an amount is being sent, one arc at a time."""

    allowed: dict[Arc, Number]  # the arcs that it may use, with their room when it began
    amount: Number
    announced: bool = False
    taken: tuple[Arc, ...] = ()


class PathRules(Rules):
    operations = "push, along one path at a time"
    in_paths = True
    kind_of_path = "path"  # the name that messages give to an allowed path
    trip: Trip | None = None

    def allowed(self) -> dict[Arc, Number]:
        state = self.state
        if self.minimum:  # Any decreasing path will do.
            return super().allowed()
        return {arc: state.residual[arc] for arc in shortest_path_arcs(state)}

    def note(self, event: ev.Event) -> None:
        if isinstance(event, ev.Path):
            rooms = {arc: self.state.residual[arc] for arc in event.arcs}
            self.trip = Trip(rooms, event.amount, announced=True)
        elif isinstance(event, ev.Move):
            trip = self.trip or Trip(self.allowed(), event.amount)
            longer = replace(trip, taken=(*trip.taken, event.arc))
            self.trip = None if event.arc.head == self.state.goal else longer

    def tip(self) -> Node:
        return self.trip.taken[-1].head if self.trip and self.trip.taken else self.state.start

    def require_arrived(self) -> None:
        if self.trip:
            text = (
                f"The path has brought {fmt(self.trip.amount)} as far as {self.name(self.tip())}, "
                f"and must go on from there to {self.name(self.state.goal)}."
            )
            raise Illegal("finish the path", text, self.tip())

    def require_allowed(self, arc: Arc, allowed: dict[Arc, Number]) -> None:
        if arc not in allowed:
            text = f"{self.arc(arc)} is on no shortest path with room."
            raise Illegal("shortest path", text, arc)

    def on_path(self, event: ev.Path) -> None:
        self.require_arrived()
        require_path(self, event, self.state.start, self.state.goal)
        allowed = self.allowed()
        for arc in event.arcs:
            self.require_allowed(arc, allowed)
        rooms = [self.state.residual[arc] for arc in event.arcs]
        if event.amount != min(rooms):
            text = f"The path takes {fmt_min(*rooms)}, not {fmt(event.amount)}."
            raise Illegal("bottleneck", text, *event.arcs)

    def on_push(self, event: ev.Move) -> None:
        arc, start = event.arc, self.state.start
        if arc.tail != self.tip():
            self.require_arrived()
            text = f"A path starts at {self.name(start)}, not at {self.name(arc.tail)}."
            raise Illegal("path", text, arc)
        trip = self.trip or Trip(self.allowed(), event.amount)
        if event.amount != trip.amount:
            text = f"This path carries {fmt(trip.amount)} all along, not {fmt(event.amount)}."
            raise Illegal("bottleneck", text, arc)
        self.require_room(arc, event.amount)
        if self.trip and arc not in trip.allowed and arc in self.allowed():
            raise Illegal("path", f"{self.arc(arc)} is not on the path that was begun.", arc)
        self.require_allowed(arc, trip.allowed)
        self.require_way_on(trip, (*trip.taken, arc))

    on_pull = on_push

    def require_way_on(self, trip: Trip, taken: Sequence[Arc]) -> None:
        """Raise Illegal unless some path begins with these arcs and has the trip's bottleneck."""
        arc, goal, amount = taken[-1], self.state.goal, trip.amount
        behind = {a.tail for a in taken}
        if arc.head in behind:
            raise Illegal("path", f"The path has been at {self.name(arc.head)} already.", arc)
        wide = [a for a, room in trip.allowed.items() if room >= amount and a.tail != goal]
        ahead = on_paths([a for a in wide if behind.isdisjoint((a.tail, a.head))], arc.head, goal)
        so_far = self.route(taken)
        if not ahead and arc.head != goal:
            text = f"No {self.kind_of_path} that begins {so_far} has room for {fmt(amount)}"
            raise Illegal("bottleneck", f"{text} all the way.", *taken)
        if all(trip.allowed[a] > amount for a in (*taken, *ahead)):
            text = (
                f"A path takes all that its narrowest arc allows, and {fmt(amount)} saturates "
                f"no arc of a path that begins {so_far}."
            )
            raise Illegal("bottleneck", text, *taken)

    def check_end(self) -> None:
        self.require_arrived()
        super().check_end()

    def candidates(self) -> Iterator[ev.Event]:
        state = self.state
        if self.trip:
            yield from (self.Send(arc, self.trip.amount) for arc in state.arcs(self.tip()))
            return
        allowed = self.allowed()
        onward = by_tail(arc for arc in allowed if arc.head != state.start)
        for arc in onward(state.start):
            path = (arc, *shortest_path(arc.head, state.goal, onward))
            yield ev.Path(path, min(allowed[a] for a in path))


class PathProof(Proof):
    @property
    def totals(self) -> tuple[Total, ...]:
        return *super().totals, PATHS

    def invariants(self) -> Iterator[Check]:
        if not self.by_student:  # A student may take any decreasing path, and announce none.
            yield check("shortest paths never get shorter", self._shorter())

    def _shorter(self) -> Iterator[Fault]:
        before, now = self.state.path_lengths
        if now < before:
            text = f"This path has length {now}, and the one before had {before}."
            yield text, (), self.state.path

    def one_amount_under_way(self) -> Check:
        """Return the check that at most one node holds excess: the tip of the present path."""
        active = self.state.active
        fault = f"{self.names(active, ' and ')} hold excess at once.", active, ()
        faults = [fault] if len(active) > 1 else []
        return check("a flow, but for the amount under way", iter(faults))

    def potentials(self) -> tuple[Potential, Potential]:
        state = self.state
        return Potential("flow value", state.value), Potential("path length", state.path_lengths[1])

    def case(self, event: ev.Event, change: Number) -> str:
        if isinstance(event, ev.Path) and not (self.by_student and self.minimum):
            return (
                f"This path has {count(len(event.arcs), 'arc')}. It will use up at least one, "
                "which can return only on a longer path."
            )
        return changed("The value", change, "the amount reached the path's end" if change else "")

    def counts(self, done: Mapping[str, int], n: int, m: int) -> list[Count]:
        minimum = self.state.given.method.problem == "minimum"
        kind, moves = ("decreasing", "pulls") if minimum else ("augmenting", "pushes")
        return [
            Count(f"{kind} paths", done["path"], n * m, "nm"),
            Count(moves, done["saturating"] + done["nonsaturating"]),
        ]


class PathExplanation(Explanation):
    def structures(self, current: Node) -> list[Structure]:
        return [Structure("Path", nodes_of(self.state.path))]

    on_push = on_pull = Explanation.along_path

    def path_found(self) -> str:
        """Return the words that lead up to the path's nodes."""
        if not self.minimum:
            return "A shortest augmenting path is"
        return "A decreasing path is" if self.by_student else "A shortest decreasing path is"

    def on_path(self, event: ev.Path) -> Said:
        # Ciurea and Ciupală's paths run against the pull.
        arcs = event.arcs[::-1] if self.minimum else event.arcs
        route = self.route([arc.reverse for arc in arcs] if self.minimum else arcs)
        text = f"{self.path_found()} {route}. Its residual capacity is {self.path_room(arcs)}."
        return "Path", f"{text} The pulls will start at the sink." if self.minimum else text
