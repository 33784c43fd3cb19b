"""The base class of a method's rules, with the checks that several methods share."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator

from .events import Event, Move, Pull, Push, Stop
from .formatting import fmt, fmt_min, listed
from .network import Arc, Node
from .numbers import Number
from .phrases import Wording
from .recording import Cause, Recording
from .search import shortest_path
from .state import State


class Illegal(Exception):
    """The error for a broken rule. The `marks` are the nodes and arcs to point at."""

    def __init__(self, rule: str, message: str, *marks: Node | Arc) -> None:
        nodes = dict.fromkeys(mark for mark in marks if not isinstance(mark, Arc))
        arcs = dict.fromkeys(mark for mark in marks if isinstance(mark, Arc))
        self.stop = Stop(rule, message, tuple(nodes), tuple(arcs))


class Rules(Wording, ABC):
    """The judge of one run that a student makes. It reads the run's live state.

    For each kind of event that the method has, a subclass defines `on_<kind>`, which raises
    `Illegal` unless that event may come next. It must accept all that the method allows (any arc,
    any tie, any topological order), and never calls the method's generator. Each event passes
    through `implied`, `check`, `as_recorded` and `note`, in this order, and is then applied.
    """

    operations = "push"  # This ends the message for an event that it lacks: "It works by push."
    per_phase = False  # If true, a student's generator is called once for each phase.
    in_paths = False  # If true, the moves follow one path at a time.
    strict = True  # If false, any sound way to the right result passes.

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.Send: type[Move] = Pull if self.minimum else Push
        self._initial = "initial pulls" if self.minimum else "initial pushes"

    @classmethod
    def kinds(cls) -> set[str]:
        """Return the kinds of event that can be legal."""
        return {name[3:] for name in dir(cls) if name.startswith("on_")}

    @classmethod
    def cause(cls, recording: Recording) -> Cause | None:
        """Return the earlier step that caused a run's fault. Strict rules stop at that step."""
        return None

    def judge(self, event: Event) -> Stop | None:
        """Return why the event is illegal now, or None if it is legal."""
        try:
            self.check(event)
        except Illegal as illegal:
            return illegal.stop
        return None

    def unfinished(self) -> Stop | None:
        """Return why the run may not end here, or None if it may."""
        try:
            self.check_end()
        except Illegal as illegal:
            return illegal.stop
        return None

    def moves(self) -> list[Event]:
        """Return the operations that are legal now, in the order of `candidates`."""
        return [event for event in self.candidates() if not self.judge(event)]

    def implied(self, event: Event | None) -> Iterator[Event]:
        """Yield the bookkeeping that the student left out before this event, or the end (None).

        A student cannot yield `Path`, `Select`, `Phase` or `Pass`, so rules that need one must
        yield it here. The caller applies each event before it asks for the next.
        """
        return iter(())

    def as_recorded(self, event: Event) -> Event:
        """Return a legal event with the details filled in that a student need not give."""
        return event

    def note(self, event: Event) -> None:
        """Update what the rules remember. This is called just before each event is applied."""

    @property
    def opening(self) -> list[Arc]:
        """The arcs that the initial pushes or pulls have yet to saturate."""
        return []

    def automatic(self) -> Event | None:
        """Return the bookkeeping that flowviz must do before a person's next move, or None."""
        return None

    def calls(self, catch_up: Callable[[None], None]) -> Iterator[None]:
        """Yield whenever a `per_phase` generator is due. `catch_up(None)` applies `implied`."""
        yield

    def allowed(self) -> dict[Arc, Number]:
        """Return the arcs that the next path may use, each with its room."""
        return {arc: room for arc, room in self.state.residual.items() if room}

    def require_allowed(self, arc: Arc, allowed: dict[Arc, Number]) -> None:
        """Raise `Illegal` with the method's reason if an arc with room is not `allowed`."""

    @abstractmethod
    def candidates(self) -> Iterable[Event]:
        """Return events that include every legal operation. A hint offers the first legal one."""

    def check(self, event: Event) -> None:
        """Raise `Illegal` unless the event may come next, by calling its `on_<kind>`."""
        handler = getattr(self, f"on_{event.kind}", None)
        if handler is None or (isinstance(event, Push | Pull) and not isinstance(event, self.Send)):
            lacks = f"{self.state.method.name} has no operation {event.kind.replace('_', ' ')}"
            operations = self.operations.replace("push", self.Send.kind)
            raise Illegal("operations", f"{lacks}. It works by {operations}.")
        handler(event)

    def check_end(self) -> None:
        """Raise `Illegal` unless the run may end here, with no excess and no path left."""
        self.require_no_excess()
        state = self.state
        if path := shortest_path(state.start, state.goal, state.residual_arcs):
            room = fmt(min(state.residual[arc] for arc in path))
            kind = "minimum: the decreasing" if self.minimum else "maximum: the augmenting"
            text = f"The flow of value {fmt(state.value)} is not {kind} path {self.route(path)}"
            raise Illegal("path left", f"{text} has room for {room} more.", *path)

    # Rules that several methods have.

    def require_no_excess(self) -> None:
        if active := self.state.active:
            held = listed(f"{self.name(v)} has {fmt(self.state.excess[v])}" for v in active)
            left = f"{self.excess_word} left"
            text = f"The run ends with {left}: {held}. It is over only when no node is active."
            raise Illegal(left, text, *active)

    def require_active(self, v: Node, verb: str) -> None:
        state = self.state
        if v in (state.source, state.sink):
            role = "source" if v == state.source else "sink"
            text = f"{self.name(v)} is the {role}, which is never active, so it cannot {verb}."
            if v == state.start and verb == self.Send.kind:
                text += f" The {self._initial} are already made."
            raise Illegal("terminals are never active", text, v)
        if state.excess[v] <= 0:
            text = f"{self.name(v)} has no {self.excess_word}, and only an active node can {verb}."
            raise Illegal("active node", text, v)

    def require_opened(self) -> None:
        """Raise `Illegal` unless the initial pushes or pulls have all been made."""
        if waiting := self.opening:
            state, arc = self.state, waiting[0]
            rule = f"The run starts by using all the room out of {self.name(state.start)}"
            fault = f"{self.arc(arc)} still has room for {fmt(state.residual[arc])}"
            raise Illegal(self._initial, f"{rule}, and {fault}.", *waiting)

    def require_saturating(self, event: Move) -> None:
        arc = event.arc
        self.require_room(arc, event.amount)
        if event.amount != (room := self.state.residual[arc]):
            rule = f"An initial {event.kind} uses all the room of its arc"
            fault = f"{self.arc(arc)} takes {fmt(room)}, not {fmt(event.amount)}"
            raise Illegal(self._initial, f"{rule}: {fault}.", arc)

    def require_room(self, arc: Arc, amount: Number = 0, advice: str = "") -> None:
        """Raise `Illegal` unless the arc has some room, and enough for the amount."""
        state = self.state
        room = state.residual[arc]
        if arc.tail == arc.head:
            raise Illegal("self-loop", f"{self.arc(arc)} is a self-loop, which is never used.", arc)
        if room and amount <= room:
            return
        given = arc if arc.forward else arc.reverse
        flow = state.flow[given]
        if arc in state.stand_ins:
            rule, bound = "capacity", f"of the {fmt(flow + room)} that stands in for ∞"
        elif arc.forward:
            rule, bound = "capacity", f"of its capacity {fmt(arc.capacity)}"
        else:
            rule, bound = "lower bound", f"and its lower bound is {fmt(arc.lower)}"
        what = f"only {fmt(room)}" if room else "nothing"
        fits = f"{what} more fits" if arc.forward else f"{what} can be taken back"
        text = f"The arc {self.arc(given)} carries {fmt(flow)} {bound}, so {fits}"
        raise Illegal(rule, f"{text}{advice if room else ''}.", arc)

    def require_amount(self, event: Move) -> None:
        """Raise `Illegal` unless a push or pull moves the lesser of the excess and the room."""
        arc, v = event.arc, event.arc.tail
        excess, room = self.state.excess[v], self.state.residual[arc]
        moves = f"this {event.kind} moves {fmt_min(excess, room)}"
        if event.amount > excess and excess <= room:
            text = f"{self.name(v)} has only {self.holding(v)}, so {moves}."
            raise Illegal(f"no more than the {self.excess_word}", text, v, arc)
        self.require_room(arc, event.amount, f": {moves}")
        if event.amount < min(excess, room):
            has = f"{self.name(v)} has {self.holding(v)} and {self.arc(arc)} has room"
            text = f"{has} for {fmt(room)}, so {moves}, not {fmt(event.amount)}."
            raise Illegal("as much as possible", text, v, arc)

    def fullest(self, arc: Arc) -> Move:
        """Return the push or pull that moves as much as possible along the arc."""
        return self.Send(arc, min(self.state.excess[arc.tail], self.state.residual[arc]))
