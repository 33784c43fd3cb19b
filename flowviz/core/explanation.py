"""What a method says of each step, and what it asks the picture to show."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import ClassVar, NamedTuple

from . import events as ev
from .certificates import last_sentence
from .network import Arc, Node
from .numbers import INF, Number
from .numbers import grouped as num
from .state import State
from .transform import supplies
from .wording import Wording
from .words import brief, printable

MARK = "\0"  # stands on both sides of a node's name, which is set in italics


class Sentence(NamedTuple):
    heading: str
    marked: str

    @property
    def text(self) -> str:
        return self.marked.replace(MARK, "")

    @property
    def runs(self) -> list[str]:
        """Plain text and names, in turns."""
        return self.marked.split(MARK)


Said = tuple[str, str]  # the heading and the marked text of a Sentence


class Structure(NamedTuple):
    """A data structure under the network: a heading, with a list of nodes or texts or with none."""

    heading: str
    nodes: Iterable[Node] | None = None
    texts: Sequence[str] | None = None
    cursor: Node = None  # the node to point at
    arcs: Iterable[Arc] | None = None  # to draw above the list, from node to node


class NodeNumber(NamedTuple):
    """A kind of number that stands beside the nodes, after its `prefix`."""

    name: str
    prefix: str
    most_per_node: int = 0  # it stays below n times this; 0 for an amount of flow


class Explanation(Wording, ABC):
    """One method's account of one state.

    `on_<kind>` gives the sentence for an event, from the state that the event finds. A sentence is
    a claim: it must be true of every legal run, and not only of our own. It stands beside the
    picture of the state after the event, so it has the past tense for what was, the present only
    for what is still true, and "old → new" for a number that changed.
    """

    views: ClassVar[tuple[str, ...]] = ()  # besides the network, the residual network and the table
    node_numbers: ClassVar[tuple[NodeNumber, ...]] = ()
    has_stacks: ClassVar[bool] = False
    current_arc: ClassVar[str] = ""  # the method's name for it, if its nodes scan their arcs
    useful_arc: ClassVar[str] = ""  # the method's name for the residual arcs that `is_useful`
    step_unit: ClassVar[str] = "path"  # what the player calls a stretch of steps that `goes_on`

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.s, self.t = self.name(state.source), self.name(state.sink)

    def name(self, v: Node) -> str:
        return _marked(self.state.net.name(v))

    def node(self, v: Node) -> str:
        """A name that opens a sentence. One such as e or 3 could be read as a symbol."""
        name = self.state.net.name(v)
        return "Node " * (len(name) < 3 or not name[:3].isalpha()) + self.name(v)

    def names(self, nodes: Iterable[Node], joint: str = ", ") -> str:
        if joint != ", ":
            return super().names(nodes, joint)
        return in_words([self.name(v) for v in nodes])

    # The picture.

    @abstractmethod
    def structures(self, current: Node) -> list[Structure]:
        """The data structures to show. `current` is the node that the step is about, or None."""

    def numbers(self, v: Node) -> Mapping[str, Number]:
        """Those of `node_numbers` that v has now, by name."""
        return {}

    def node_sets(self) -> list[tuple[str, str, Collection[Node]]]:
        """The nodes to draw in a role of `theme.py`, as (role, its meaning, nodes)."""
        return []

    def is_useful(self, arc: Arc) -> bool:
        return False

    def scans_arcs(self) -> bool:
        """Do the nodes have current arcs at this point of the run?"""
        return False

    def arc_list(self, v: Node) -> tuple[str, Sequence[Arc], Mapping[Arc, Number]]:
        """The arcs that v scans and their amounts, after a heading with {} for v's name."""
        return "Room from {}", self.state.arcs(v), self.state.residual

    def phase_view(self) -> str:
        """The view that the view "phase" stands for now."""
        return "network"

    def status(self) -> list[str]:
        """Where the method stands, in a few words."""
        return [f"phase {self.state.phase}"] if self.state.phase else []

    @staticmethod
    def goes_on(event: ev.Event, after: ev.Event | None) -> bool:
        """Are two events, one after the other, part of the same `step_unit`?"""
        return isinstance(event, ev.Move | ev.Path) and isinstance(after, ev.Move)

    # The sentences.

    def sentence(self, event: ev.Event | None) -> Sentence:
        """None is the start of the run. A `Finish` is explained from the state after it."""
        if event is None:
            return Sentence("Start", self.opening())
        return Sentence(*getattr(self, f"on_{event.kind}", self.without_reason)(event))

    def opening(self) -> str:
        goal = {
            "blocking": f"a flow that saturates an arc on every path from {self.s} to {self.t}",
            "maximum": f"the greatest flow from {self.s} to {self.t}",
            "minimum": f"the least flow from {self.s} to {self.t} that meets every lower bound",
        }[self.state.method.problem]
        return f"No arc carries flow yet. We seek {goal}."

    def without_reason(self, event: ev.Event) -> Said:
        """For an event of which the method can say no more than what it is."""
        heading = event.kind.replace("_", " ").capitalize()
        if isinstance(event, ev.Move):
            return heading, sentence_of(self.flow_change(event, named=True))
        names = self.names(event.subjects(self.state)[0])
        return heading, f"The run took this step{names and ' at '}{names}."

    def flow_change(self, move: ev.Move, *, named: bool = False) -> str:
        """A reverse arc's given arc is always named. Another arc is only if `named` asks for it."""
        arc = move.along
        given = arc if arc.forward else arc.reverse
        where = f" on {self.arc(given)}" * (named or not move.arc.forward)
        by = move.amount if arc.forward else -move.amount
        return f"the flow{where} {rose_or_fell(self.state.flow[given], by)}"

    def excess_change(self, v: Node, by: Number) -> str:
        """As in "fell 4 → 1". A deficit is negative, so it is said to grow or to shrink."""
        old = self.state.excess[v]
        if self.minimum:
            return f"{'grew' if by > 0 else 'shrank'} {arrow(-old, -old - by)}"
        return rose_or_fell(old, by)

    def departure(self, move: ev.Move) -> str:
        """What a move changed at the node that made it, and on its arc."""
        held = self.excess_change(move.along.tail, -move.amount)
        return sentence_of(f"its {self.excess_word} {held}", self.flow_change(move))

    def arrival(self, move: ev.Move) -> str:
        """What a move changed at the node that it reached."""
        w = move.along.head
        if w == self.state.goal:
            by = -move.amount if self.minimum else move.amount
            return f"the value {rose_or_fell(self.state.value, by)}"
        return f"the {self.excess_word} at {self.name(w)} {self.excess_change(w, move.amount)}"

    def amount(self, move: ev.Move, limit: str, most: Number) -> str:
        """How a node works out its move, as in "min(excess 4, room 2) = 2"."""
        excess = num(self.state.excess[move.along.tail])
        held = f"deficit |−{excess}|" if self.minimum else f"excess {excess}"
        return f"min({held}, {limit} {num(most)}) = {num(move.amount)}"

    def to_head(self, arc: Arc) -> str:
        return f"{'to' if arc.forward else 'back to'} {self.name(arc.head)}"

    def room_terms(self, arc: Arc) -> tuple[Number, Number]:
        """The two numbers in the picture whose difference is the arc's room."""
        flow = self.state.flow
        return (arc.capacity, flow[arc]) if arc.forward else (flow[arc.reverse], arc.lower)

    def room(self, arc: Arc) -> str:
        whole, used = self.room_terms(arc)
        return f"{num(whole)} − {num(used)}" if used and whole != INF else num(whole)

    def path_room(self, arcs: Sequence[Arc]) -> str:
        """A path's least room, with its workings. Of a long path only a bottleneck is given."""
        narrowest = min(arcs, key=self.state.residual.__getitem__)
        least = num(self.state.residual[narrowest])
        if not 1 < len(arcs) <= 5:
            return least if self.room(narrowest) == least else f"{self.room(narrowest)} = {least}"
        rooms = [self.room(arc) for arc in arcs]
        joint = "; " if "," in "".join(rooms) else ", "
        return f"min({joint.join(rooms)}) = {least}"

    def along_path(self, move: ev.Move) -> Said:
        """A student need not announce a path, so only our runs tell a move's place on it."""
        state, arc, heading = self.state, move.arc, move.kind.capitalize()
        which = f"A {move.kind}"
        if not self.by_student and arc in state.path:
            which = f"{heading} {state.path.index(arc) + 1} of {len(state.path)} along the path"
        text = f"{which} moved {num(move.amount)}: {self.flow_change(move, named=True)}."
        if move.amount == state.residual[arc]:
            text += " This arc was a bottleneck."
        if arc.head == state.goal and state.stage != "feasibility":
            text += f" {sentence_of(self.arrival(move))}"
        return heading, text

    def first_push(self, move: ev.Move) -> Said:
        return "Push", self.first_move(
            move, f"The source saturated its arc {self.to_head(move.arc)}"
        )

    def first_move(self, move: ev.Move, what: str) -> str:
        if stand_in := self.state.stand_ins.get(move.arc):
            what = (
                f"Arc {self.arc(move.arc)} is infinite, so {num(stand_in)} stands in for its "
                "capacity: more than any finite cut"
            )
        return f"{what}. {sentence_of(self.flow_change(move), self.arrival(move))}"

    def on_transform(self, event: ev.Transform) -> Said:
        net, new = self.state.net, self.state.given.transformed.net
        back = f"Flow may return by {self.t} → {self.s}."
        if any(arc.tail == net.source for arc in new.arcs[len(net.arcs) :] if arc.head == net.sink):
            back = f"Return arcs join {self.t} and {self.s} both ways."
        supply = {v: b for v, b in supplies(net).items() if b}
        if not supply:
            return "Feasibility", f"At each node, the lower bounds in − out leave no supply. {back}"
        bounds_in = {v: sum(arc.lower for arc in net.entering[v]) for v in supply}
        v = max(supply, key=lambda v: (bounds_in[v] not in (0, supply[v]), supply[v]))
        example = f"{num(bounds_in[v])} − {num(bounds_in[v] - supply[v])} = {num(supply[v])}"
        return "Feasibility", (
            f"The lower bounds came off the capacities and left supplies, in − out: {example} at "
            f"{self.name(v)}. Supplies come from {_marked(new.name(new.source))}, or go to "
            f"{_marked(new.name(new.sink))} if negative. {back}"
        )

    def on_feasible(self, event: ev.Feasible) -> Said:
        net, flow = self.state.given.net, event.flow
        value = sum(flow[a.index] for a in net.leaving[net.source])
        value -= sum(flow[a.index] for a in net.entering[net.source])
        if self.state.stage == "feasibility":
            return "Feasible", (
                f"Every arc out of {self.s} was saturated, so every supply was met. With the lower "
                f"bounds added back, this is a feasible flow of value {num(value)}."
            )
        return "Feasible", (
            f"We start from a flow of value {num(value)} that keeps every arc between its lower "
            "bound and its capacity."
        )

    def on_finish(self, event: ev.Finish) -> Said:
        return "No optimum" if event.failed else "Done", last_sentence(event, self.state, self.name)

    def on_stop(self, event: ev.Stop) -> Said:
        return f"Stopped ({printable(event.rule)})", printable(event.message)


def _marked(name: str) -> str:
    return MARK + brief(printable(name), 24) + MARK


def arrow(old: Number, new: Number) -> str:
    return f"{num(old)} → {num(new)}"


def rose_or_fell(old: Number, by: Number) -> str:
    return f"{'rose' if by > 0 else 'fell'} {arrow(old, old + by)}"


def sentence_of(*clauses: str) -> str:
    text = ", and ".join(clauses)
    return f"{text[0].upper()}{text[1:]}."


def in_words(items: Sequence[str], most: int = 6) -> str:
    """As in "a, b and c". Of more than `most` items, the first few are written."""
    if len(items) > most:
        items = [*items[: most - 1], f"{num(len(items) - most + 1)} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def at_one_node(event: ev.Event, after: ev.Event | None) -> bool:
    """`goes_on` for a method that works node by node: a node's moves, and what ends them."""
    if not isinstance(event, ev.Move):
        return False
    if isinstance(after, ev.Move):
        return after.along.tail == event.along.tail
    return (
        isinstance(after, ev.NodeEvent) and not after.bookkeeping and after.node == event.along.tail
    )
