"""The phrases from which sentences are made: names, and the numbers that a move changes."""

from collections.abc import Iterable, Sequence

from . import events as ev
from .formatting import brief, fmt, fmt_long, listed, printable
from .network import Arc, Node
from .numbers import INF, Number
from .search import nodes_of
from .state import State

MARK = "\0"  # It stands on both sides of a node's name, which is set in italics.
_WORKINGS = 40  # Workings of more characters than this are left out or put in words.


class Wording:
    """The plain text for messages, such as those of rules and proofs: names as they are."""

    def __init__(self, state: State) -> None:
        self.state = state
        self.minimum = state.method.problem == "minimum"
        self.by_student = state.setup.by_student
        self.excess_word = "deficit" if self.minimum else "excess"

    def name(self, v: Node) -> str:
        return self.state.net.name(v)

    def names(self, nodes: Iterable[Node], joint: str = ", ") -> str:
        return listed(map(self.name, nodes), joint)

    def arc(self, arc: Arc) -> str:
        return f"{self.name(arc.tail)} → {self.name(arc.head)}"

    def route(self, path: Sequence[Arc]) -> str:
        return " → ".join(map(self.name, nodes_of(path)))

    def no_room(self, arc: Arc) -> str:
        """Return a sentence that says why the arc has no room."""
        if arc.forward:
            return f"The arc {self.arc(arc)} is saturated, at {fmt(arc.capacity)}."
        least = f"only its lower bound {fmt(arc.lower)}" if arc.lower else "no flow"
        return f"The arc {self.arc(arc.reverse)} carries {least}, so nothing can go back on it."

    def d(self, v: Node) -> str:
        return f"d({self.name(v)}) = {self.state.label[v]}"

    def holding(self, v: Node) -> str:
        """Return the node's excess in words, as in "3 units of excess"."""
        amount = self.state.excess[v]
        return f"{fmt(amount)} unit{'' if amount == 1 else 's'} of {self.excess_word}"


class Phrases(Wording):
    """The text for the player's sentences, worked out from the state before an event.

    Unlike `Wording`, it marks names for italics, cuts long names and paths short, and puts a noun
    before a name that could be read as a number ("node 3"). It also says what a move changes.
    """

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.s, self.t = self.name(state.source), self.name(state.sink)

    def bare(self, v: Node) -> str:
        """Return the marked name without a noun."""
        return marked(self.state.net.name(v))

    def is_numeral(self, v: Node) -> bool:
        return self.state.net.name(v)[:1].isdigit()

    def name(self, v: Node) -> str:
        return f"node {self.bare(v)}" if self.is_numeral(v) else self.bare(v)

    def node(self, v: Node) -> str:
        """Return the name as it opens a sentence. Unless it looks like a word, "Node" is added."""
        name = self.state.net.name(v)
        return self.bare(v) if len(name) >= 3 and name[:3].isalpha() else f"Node {self.bare(v)}"

    def all_of(self, nodes: Iterable[Node]) -> str:
        """Join the names, as in "a, b and c"."""
        nodes = list(nodes)
        noun, names = "nodes" if len(nodes) > 1 else "node", in_words([self.bare(v) for v in nodes])
        return f"{noun} {names}" if nodes and self.is_numeral(nodes[0]) else names

    def arc(self, arc: Arc) -> str:
        return f"arc {self.route([arc])}" if self.is_numeral(arc.tail) else self.route([arc])

    def route(self, path: Sequence[Arc]) -> str:
        return listed(map(self.bare, nodes_of(path)), " → ")

    def flow_change(self, move: ev.Move, *, named: bool = False) -> str:
        """Say how a move changed the flow. The arc is named if `named`, or if it was reversed."""
        arc = move.along
        given = arc if arc.forward else arc.reverse
        where = f" on {self.arc(given)}" if named or not move.arc.forward else ""
        by = move.amount if arc.forward else -move.amount
        return f"the flow{where} {rose_or_fell(self.state.flow[given], by)}"

    def excess_change(self, v: Node, by: Number) -> str:
        """Say how v's excess changed, as in "fell 4 → 1". A deficit grows or shrinks instead."""
        old = self.state.excess[v]
        if self.minimum:
            return f"{'grew' if by > 0 else 'shrank'} {arrow(-old, -old - by)}"
        return rose_or_fell(old, by)

    def departure(self, move: ev.Move) -> str:
        """Return a sentence on what a move changed at the node that made it, and on its arc."""
        held = self.excess_change(move.along.tail, -move.amount)
        return sentence_of(f"its {self.excess_word} {held}", self.flow_change(move))

    def arrival(self, move: ev.Move) -> str:
        """Return a clause on what a move changed at the node that it reached."""
        w = move.along.head
        if w == self.state.goal:
            by = -move.amount if self.minimum else move.amount
            return f"the value {rose_or_fell(self.state.value, by)}"
        return f"the {self.excess_word} at {self.name(w)} {self.excess_change(w, move.amount)}"

    def amount(self, move: ev.Move, limit: str, most: Number) -> str:
        """Say how a node works out its move, as in "min(excess 4, room 2) = 2"."""
        excess = self.state.excess[move.along.tail]
        held = f"|{fmt_long(-excess)}|" if self.minimum else f"excess {fmt_long(excess)}"
        if len(fmt_long(excess) + fmt_long(most) + fmt_long(move.amount)) <= _WORKINGS / 2:
            return f"min({held}, {limit} {fmt_long(most)}) = {fmt_long(move.amount)}"
        if move.amount == excess:
            return f"all its {self.excess_word}"
        return "as much as would fit" if limit == "room" else f"the whole {limit}"

    def to_head(self, arc: Arc) -> str:
        return f"{'to' if arc.forward else 'back to'} {self.name(arc.head)}"

    def room_terms(self, arc: Arc) -> tuple[Number, Number]:
        """Return the two numbers in the picture whose difference is the arc's room."""
        flow = self.state.flow
        return (arc.capacity, flow[arc]) if arc.forward else (flow[arc.reverse], arc.lower)

    def room(self, arc: Arc) -> str:
        whole, used = self.room_terms(arc)
        return f"{fmt_long(whole)} − {fmt_long(used)}" if used and whole != INF else fmt_long(whole)

    def path_room(self, arcs: Sequence[Arc]) -> str:
        """Return a path's least room with its workings, or only a bottleneck's if they are long."""
        narrowest = min(arcs, key=self.state.residual.__getitem__)
        least, rooms = fmt_long(self.state.residual[narrowest]), [self.room(arc) for arc in arcs]
        terms = ("; " if "," in "".join(rooms) else ", ").join(rooms)
        in_full = len(arcs) > 1 and len(terms) <= _WORKINGS
        workings = f"min({terms})" if in_full else self.room(narrowest)
        return least if workings == least else f"{workings} = {least}"


def marked(name: str) -> str:
    return MARK + brief(printable(name), 24) + MARK


def arrow(old: Number, new: Number) -> str:
    return f"{fmt_long(old)} → {fmt_long(new)}"


def rose_or_fell(old: Number, by: Number) -> str:
    return f"{'rose' if by > 0 else 'fell'} {arrow(old, old + by)}"


def sentence_of(*clauses: str) -> str:
    text = ", and ".join(clauses)
    return f"{text[0].upper()}{text[1:]}."


def in_words(items: Sequence[str], most: int = 6) -> str:
    """Join items, as in "a, b and c". Of more than `most`, only the first few are written."""
    if len(items) > most:
        items = [*items[: most - 1], f"{fmt_long(len(items) - most + 1)} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
