"""What a method says of each step, and what it asks the picture to show."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import ClassVar, NamedTuple

from . import events as ev
from .certificates import explain
from .network import Arc, Node
from .numbers import Number
from .numbers import pretty as num
from .state import State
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
    a claim: it must be true of every legal run, and not only of our own.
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
        return MARK + brief(printable(self.state.net.name(v)), 24) + MARK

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
            return heading, f"The {self.flow_change(event)}."
        names = self.names(event.subjects(self.state)[0])
        return heading, f"The run takes this step{names and ' at '}{names}."

    def flow_change(self, move: ev.Move) -> str:
        arc = move.along
        given = arc if arc.forward else arc.reverse
        flow = self.state.flow[given]
        after = flow + move.amount if arc.forward else flow - move.amount
        return (
            f"flow on {self.arc(given)} {'rises' if arc.forward else 'falls'} by "
            f"{num(move.amount)}, from {num(flow)} to {num(after)}"
        )

    def along_path(self, move: ev.Move) -> Said:
        """A student need not announce a path, so only our runs tell a move's place on it."""
        path, lead = self.state.path, "The"
        if not self.by_student and move.arc in path:
            lead = f"Arc {path.index(move.arc) + 1} of {len(path)} on the path: the"
        full = " This arc is a bottleneck." * (move.amount == self.state.residual[move.arc])
        return move.kind.capitalize(), f"{lead} {self.flow_change(move)}.{full}"

    def first_push(self, move: ev.Move) -> Said:
        return "Push", f"The source saturates {self.arc(move.arc)}{self.filled(move)}."

    def filled(self, move: ev.Move) -> str:
        state, arc, amount = self.state, move.arc, num(move.amount)
        if arc in state.stand_ins:
            return (
                f" with {amount}. Its capacity is infinite, so {num(state.stand_ins[arc])} "
                "stands in for it: more than any finite cut, so the answer is the same"
            )
        if arc.head == state.goal:
            return f": {amount} goes straight to {self.name(arc.head)}"
        total = state.excess[arc.head] + move.amount
        holds = f"deficit {num(-total)}" if self.minimum else f"excess {num(total)}"
        return f" with {amount}, which leaves {self.name(arc.head)} with {holds}"

    def on_transform(self, event: ev.Transform) -> Said:
        return "Feasibility", (
            f"Take out the lower bounds and add a return arc {self.t} → {self.s}. What the bounds "
            "leave over at a node comes from a new source; what they lack goes to a new sink. "
            "A flow is feasible if it saturates all those arcs."
        )

    def on_feasible(self, event: ev.Feasible) -> Said:
        if self.state.stage == "feasibility":
            return "Feasible", (
                f"Every arc out of {self.s} is saturated. With the lower bounds added back, "
                "this is a feasible flow in the given network."
            )
        net, flow = self.state.net, event.flow
        value = sum(flow[a.index] for a in net.leaving[net.source])
        value -= sum(flow[a.index] for a in net.entering[net.source])
        return "Feasible", (
            f"We start from a flow of value {num(value)} that keeps every arc between its lower "
            "bound and its capacity."
        )

    def on_finish(self, event: ev.Finish) -> Said:
        return "No optimum" if event.failed else "Done", printable(explain(event, self.state))

    def on_stop(self, event: ev.Stop) -> Said:
        return f"Stopped ({printable(event.rule)})", printable(event.message)


def at_one_node(event: ev.Event, after: ev.Event | None) -> bool:
    """`goes_on` for a method that works node by node: a node's moves, and what ends them."""
    if not isinstance(event, ev.Move):
        return False
    if isinstance(after, ev.Move):
        return after.along.tail == event.along.tail
    return (
        isinstance(after, ev.NodeEvent) and not after.bookkeeping and after.node == event.along.tail
    )
