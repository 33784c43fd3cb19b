"""The parts shared by the methods that work in pulses, as if each node had a processor.

A pulse has up to three steps: all its moves, then the new labels or blocks, and then the delivery.
"""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import field
from itertools import islice

from flowviz.core.formatting import brief, fmt_short, printable
from flowviz.core.proof import work
from .common import (
    Arc, Display, Event, Explanation, Illegal, Node, NodeNumber, Number, Rules, RunData, Said,
    State, Structure, Subjects, arrow, count, ev, event_class, fmt, fmt_long, fmt_min, in_words,
    rose_or_fell, tidy, value_of, view_of,
)  # fmt: skip


@event_class
class Deliver(Event):
    r"""The event that ends a pulse: what waits in `state.inbox` becomes `state.excess`.

    The methods `pulses` and `shiloach-vishkin` use it. Each pulse begins with `Moves` and must end
    with `Deliver()`, even if every inbox is empty. It takes no arguments.

    Attributes
    ----------
    kind : str
        It is "deliver".

    Examples
    --------
    >>> trace = fv.run(fv.parse("s a 3\na b 3\nb t 3"), "pulses")
    >>> step = trace.events.index(fv.Deliver())
    >>> before, after = trace[step], trace[step + 1]
    >>> before.inbox["b"], before.excess["b"]
    (3, 0)
    >>> dict(after.inbox), after.excess["b"]
    ({}, 3)
    """

    kind, glyph = "deliver", "bar"

    def subjects(self, before: State) -> Subjects:
        return tuple(getattr(before, "inbox", ())), ()


class PulseState(State):
    inbox: Mapping[Node, Number] = view_of("inbox")
    """The amount that has reached each inner node in this pulse, and is not yet in `excess`."""
    in_pulse: bool = value_of("in_pulse")
    """Whether a pulse's moves have been made, but not yet delivered."""
    busy: tuple[Node, ...] = value_of("busy")
    """The nodes that had something to do in the latest pulse."""
    pulse_moves: tuple[ev.Move, ...] = value_of("pulse_moves")
    """The moves of the latest pulse."""


class PulseData(RunData):
    inbox: dict[Node, Number] = field(default_factory=dict)
    in_pulse: bool = False
    busy: tuple[Node, ...] = ()
    pulse_moves: tuple[ev.Move, ...] = ()

    def move(self, arc: Arc, amount: Number) -> None:
        """Move an amount into the head's inbox. Outside a pulse, or at a terminal, use none."""
        v, w = arc.tail, arc.head
        if not self.in_pulse or w in self.setup.terminals:
            super().move(arc, amount)
            return
        self.residual[arc] -= amount
        self.residual[arc.reverse] += amount
        self.excess[v] -= amount
        self.inbox[w] = tidy(self.inbox.get(w, 0) + amount)
        if self.excess[v] <= 0 and v in self.queue:
            self.dequeue(v)

    def on_moves(self, event: ev.Moves) -> None:
        self.in_pulse, self.pulse_moves = True, event.moves
        self.busy = tuple(self.queue) or (self.setup.start,)
        self.counts["pulse"] += 1
        super().on_moves(event)

    def on_deliver(self, event: Deliver) -> None:
        for v, amount in self.inbox.items():
            self.excess[v] += amount
            if v not in self.queue:
                self.enqueue(v)
        self.inbox.clear()
        self.in_pulse = False


class PulseRules(Rules):
    """The rules of a pulse. The nodes, and the arcs that each one fills, may come in any order."""

    state: PulseState
    usable_word: str

    @abstractmethod
    def usable(self, v: Node) -> list[Arc]:
        """Return the arcs on which v may push in the next pulse."""

    @abstractmethod
    def require_usable(self, arc: Arc) -> None:
        """Raise `Illegal` unless this arc, which has room, is one of the `usable` ones."""

    def require_between_pulses(self) -> None:
        if self.state.in_pulse:
            text = (
                "This pulse is not over. It has one Moves([…]) for all its moves, and ends with "
                "Deliver(), which turns the inboxes into excess."
            )
            raise Illegal("end of the pulse", text, *self.state.inbox)

    def require_in_pulse(self, what: str) -> None:
        if not self.state.in_pulse:
            text = f"A pulse begins with Moves([…]), even if it has none. Only then comes {what}."
            raise Illegal("start of the pulse", text)

    def require_pushes(self, pushes: Iterable[ev.Move]) -> dict[Node, Number]:
        """Judge a pulse's pushes, and return what each active node has left after them."""
        state, left = self.state, {v: self.state.excess[v] for v in self.state.queue}
        used: set[Arc] = set()
        for push in pushes:
            arc, v = push.arc, push.arc.tail
            if not isinstance(push, ev.Push):
                text = f"{state.method.name} has no {push.kind} among the moves of a pulse."
                raise Illegal("operations", text, arc)
            self.require_budget(v, left, "push")
            self.require_room(arc)
            self.require_usable(arc)
            if arc in used:
                raise Illegal("one push to an arc", f"This pulse uses {self.arc(arc)} twice.", arc)
            self.require_fullest(push, left[v])
            used.add(arc)
            left[v] -= push.amount
        for v, rest in left.items():
            if rest and (unused := [arc for arc in self.usable(v) if arc not in used]):
                text = (
                    f"{self.name(v)} would keep {fmt(rest)} of its excess, though "
                    f"{self.arc(unused[0])} is {self.usable_word}. In a pulse, every active node "
                    "pushes all that it can."
                )
                raise Illegal("every node pushes", text, v, unused[0])
        return left

    def require_budget(self, v: Node, left: dict[Node, Number], verb: str) -> None:
        if v in self.state.setup.terminals:
            self.require_active(v, verb)
        if not left.get(v):
            has = "has sent all that it had" if v in left else "had no excess"
            text = (
                f"{self.name(v)} {has} when the pulse began, so it has nothing to {verb}. What "
                "reaches it in this pulse waits in its inbox until the pulse ends."
            )
            raise Illegal("budget", text, v)

    def require_fullest(self, push: ev.Move, budget: Number) -> None:
        arc, room = push.arc, self.state.residual[push.arc]
        if push.amount != min(budget, room):
            too_much = "budget" if budget <= room else "capacity"
            rule = too_much if push.amount > min(budget, room) else "as much as possible"
            text = (
                f"{self.name(arc.tail)} has {fmt(budget)} left of the excess with which it "
                f"began the pulse, and {self.arc(arc)} has room for {fmt(room)}. So this push "
                f"moves {fmt_min(budget, room)}, not {fmt(push.amount)}."
            )
            raise Illegal(rule, text, arc.tail, arc)

    def require_some_active(self) -> None:
        if not self.state.queue:
            raise Illegal("active node", "No node is active, so there is no further pulse.")

    def on_deliver(self, event: Deliver) -> None:
        self.require_in_pulse("Deliver()")

    def filling(self, v: Node, arcs: Sequence[Arc]) -> Iterator[ev.Move]:
        """Yield the pushes by which v fills these arcs, in this order."""
        left = self.state.excess[v]
        for arc in arcs:
            if amount := min(left, self.state.residual[arc]):
                yield ev.Push(arc, amount)
                left -= amount


INBOX = NodeNumber("inbox", "inbox ")


class PulseExplanation(Explanation):
    state: PulseState
    step_unit = "pulse"

    @staticmethod
    def goes_on(event: ev.Event, after: ev.Event | None) -> bool:
        if isinstance(event, ev.Moves):
            return not isinstance(after, ev.Stop | None)
        return isinstance(after, Deliver)

    def structures(self, current: Node) -> list[Structure]:
        state = self.state
        busy = state.busy if state.stage not in ("residual", "levels", "added", "finished") else ()
        inboxes = [
            f"{brief(printable(state.net.name(v)), 9)}: {fmt_short(amount)}"
            for v, amount in islice(state.inbox.items(), 12)
        ]
        return [
            Structure("depth", value=state.counts["pulse"]),
            Structure("work", value=work(state)),
            Structure("Busy nodes", busy, bar=(len(busy), state.n)),
            Structure("Inboxes", texts=inboxes),
        ]

    def display(self, event: ev.Event | None, current: Node) -> Display:
        shown = super().display(event, current)
        shown.numbers[INBOX.name] = self.state.inbox
        return shown

    def transfers(self, moves: Iterable[ev.Move], most: int) -> str:
        """List what the moves send, as in "4 from a to c and 3 from b to t"."""
        sent = [
            f"{fmt_long(amount)} from {self.name(arc.tail)} to {self.name(arc.head)}"
            for arc, amount in ev.sent_along(moves).items()
        ]
        return f"{in_words(sent, most)} amounts" if len(sent) > most else in_words(sent, most)

    def outcome(self, event: ev.Moves) -> str:
        """Say how a pulse's moves changed the value or, if they did not, where they went."""
        state = self.state
        if gain := sum(move.amount for move in event.moves if move.along.head == state.sink):
            return f" The value {rose_or_fell(state.value, gain)}."
        inner = any(move.along.head != state.source for move in event.moves)
        return " What reached an inner node waits in its inbox." if inner else ""

    def on_deliver(self, event: Deliver) -> Said:
        state = self.state
        changes = [
            f"{arrow(state.excess[v], state.excess[v] + amount)} at {self.name(v)}"
            for v, amount in state.inbox.items()
        ]
        text = f"The inboxes became excess: {in_words(changes, 4)}." if changes else ""
        active = len({*state.queue, *state.inbox})
        then = f"The next pulse will keep {count(active, 'node')} busy." if active else ""
        return "Deliver", f"{text or 'Every inbox was empty.'} {then or 'No node is active.'}"
