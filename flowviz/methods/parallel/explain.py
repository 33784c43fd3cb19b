"""What is said and shown of every pulse: its moves, the inboxes, depth, work and the busy nodes."""

from collections.abc import Iterable, Mapping
from itertools import islice

from flowviz.core import events as ev
from flowviz.core.explanation import Explanation, NodeNumber, Said, Structure
from flowviz.core.formatting import brief, count, fmt_long, fmt_short, printable
from flowviz.core.network import Node
from flowviz.core.numbers import Number
from flowviz.core.phrases import arrow, in_words, rose_or_fell
from .data import Deliver, PulseState, work

INBOX = NodeNumber("inbox", "inbox ")


class PulseExplanation(Explanation):
    state: PulseState
    step_unit = "pulse"

    @staticmethod
    def goes_on(event: ev.Event, after: ev.Event | None) -> bool:
        return isinstance(after, Deliver) or (
            isinstance(event, ev.Moves) and not isinstance(after, ev.Stop | None)
        )

    def structures(self, current: Node) -> list[Structure]:
        state = self.state
        busy = state.busy if state.stage not in ("residual", "levels", "added", "finished") else ()
        inboxes = [
            f"{brief(printable(state.net.name(v)), 9)}: {fmt_short(amount)}"
            for v, amount in islice(state.inbox.items(), 12)
        ]
        return [
            Structure("depth", value=state.counts["pulse"]),
            Structure("work", value=work(state.counts)),
            Structure("Busy nodes", busy, bar=(len(busy), state.n)),
            Structure("Inboxes", texts=inboxes),
        ]

    def numbers(self, v: Node) -> Mapping[str, Number]:
        waiting = {INBOX.name: self.state.inbox[v]} if v in self.state.inbox else {}
        return {**super().numbers(v), **waiting}

    def transfers(self, moves: Iterable[ev.Move], most: int) -> str:
        """As in "4 from a to c and 3 from b to t"."""
        sent = [
            f"{fmt_long(amount)} from {self.name(arc.tail)} to {self.name(arc.head)}"
            for arc, amount in ev.sent_along(moves).items()
        ]
        return in_words(sent, most) + " amounts" * (len(sent) > most)

    def outcome(self, event: ev.Moves) -> str:
        """What a pulse's moves did to the value or, if nothing, where they went."""
        state = self.state
        if gain := sum(move.amount for move in event.moves if move.along.head == state.sink):
            return f" The value {rose_or_fell(state.value, gain)}."
        inner = any(move.along.head != state.source for move in event.moves)
        return " What reached an inner node waits in its inbox." * inner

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
