"""What a method says of each step, and what it asks the picture to show."""

from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple

from . import events as ev
from .certificates import CertificateText
from .display import ArcList, Display, NodeNumber, Structure
from .formatting import fmt_long, printable
from .network import Node
from .phrases import MARK, Phrases, marked, sentence_of
from .transform import supplies


class Sentence(NamedTuple):
    """The heading and the text for one step. `marked` has a `MARK` on each side of each name."""

    heading: str
    marked: str

    @property
    def text(self) -> str:
        return self.marked.replace(MARK, "")

    @property
    def runs(self) -> list[str]:
        """The parts of the text: plain text and names by turns, beginning with plain text."""
        return self.marked.split(MARK)


Said = tuple[str, str]  # These are the heading and the marked text of a Sentence.


class Explanation(Phrases, ABC):
    """One method's account of one state. The player makes one for each step that it shows.

    For each kind of event that the method has, a subclass defines `on_<kind>`, which returns the
    heading and the sentence from the state before the event. A sentence must be true of every legal
    run, and not only of our own. It stands beside the picture after the event, so it has the past
    tense for what was, the present only for what is still true, and "old → new" for a change.
    """

    views: ClassVar[tuple[str, ...]] = ()  # The player offers these besides the usual views.
    node_numbers: ClassVar[tuple[NodeNumber, ...]] = ()  # `display` gives the values of these.
    has_stacks: ClassVar[bool] = False  # If true, the picture shows each node's In-stack.
    current_arc: ClassVar[str] = ""  # If nodes have a current arc, this is the paper's term for it.
    step_unit: ClassVar[str] = "path"  # This names a group of steps that `goes_on` joins.

    # The picture.

    @abstractmethod
    def structures(self, current: Node) -> list[Structure]:
        """Return the data structures to show. `current` is the step's one node, or None."""

    def display(self, event: ev.Event | None, current: Node) -> Display:
        """Return what to draw on the network after `event`. A subclass adds to this value."""
        return Display(status=[f"phase {self.state.phase}"] if self.state.phase else [])

    def rooms_from(self, v: Node) -> ArcList:
        """Return the usual `Display.arc_list`: every arc at v, with its room."""
        return "Room from {}", self.state.arcs(v), self.state.residual

    @staticmethod
    def goes_on(event: ev.Event, after: ev.Event | None) -> bool:
        """Return whether an event and the one `after` it are part of the same `step_unit`."""
        return isinstance(event, ev.Move | ev.Path) and isinstance(after, ev.Move)

    # The sentences.

    def sentence(self, event: ev.Event | None) -> Sentence:
        """Return the sentence for an event, or for step 0 if the event is None.

        Only a `Finish` is explained from the state after it.
        """
        if event is None:
            return Sentence("Start", self.opening())
        return Sentence(*getattr(self, f"on_{event.kind}", self.without_reason)(event))

    def opening(self) -> str:
        """Return the sentence for step 0."""
        goal = {
            "blocking": f"a flow that saturates an arc on every path from {self.s} to {self.t}",
            "maximum": f"the greatest flow from {self.s} to {self.t}",
            "minimum": f"the least flow from {self.s} to {self.t} that meets every lower bound",
        }[self.state.method.problem]
        return f"No arc carries flow yet. We seek {goal}."

    def without_reason(self, event: ev.Event) -> Said:
        """Say only what happened, for an event that has no `on_<kind>`."""
        heading = event.kind.replace("_", " ").capitalize()
        if isinstance(event, ev.Move):
            return heading, sentence_of(self.flow_change(event, named=True))
        names = self.all_of(event.subjects(self.state)[0])
        return heading, f"The run took this step{f' at {names}' if names else ''}."

    def along_path(self, move: ev.Move) -> Said:
        """Explain a move on a path. Its place is left out for a student, who may name no path."""
        state, arc = self.state, move.arc
        which = "A move"
        if not self.by_student and arc in state.path:
            which = f"Move {state.path.index(arc) + 1} of {len(state.path)} along the path"
        change = self.flow_change(move, named=True)
        text = f"{which} {move.kind}ed {fmt_long(move.amount)}: {change}."
        if move.amount == state.residual[arc]:
            text += " This arc was a bottleneck."
        if arc.head == state.goal and state.stage != "feasibility":
            text += f" {sentence_of(self.arrival(move))}"
        return move.kind.capitalize(), text

    def first_push(self, move: ev.Move) -> Said:
        what = f"The source saturated its arc {self.to_head(move.arc)}"
        return "Push", self.first_move(move, what)

    def first_move(self, move: ev.Move, what: str) -> str:
        """Explain an initial push or pull. `what` opens the text, unless the arc is infinite."""
        if stand_in := self.state.stand_ins.get(move.arc):
            what = (
                f"Arc {self.route([move.arc])} is infinite, so {fmt_long(stand_in)} stands in for "
                "its capacity: more than any finite cut"
            )
        return f"{what}. {sentence_of(self.flow_change(move), self.arrival(move))}"

    def on_transform(self, event: ev.Transform) -> Said:
        net, new = self.state.net, self.state.given.transformed.net
        back = f"A return arc {self.bare(net.sink)} → {self.bare(net.source)} was added."
        if any(arc.tail == net.source for arc in new.arcs[len(net.arcs) :] if arc.head == net.sink):
            back = f"Return arcs join {self.t} and {self.s} both ways."
        supply = {v: b for v, b in supplies(net).items() if b}
        if not supply:
            return "Feasibility", f"At each node, the lower bounds in − out leave no supply. {back}"
        bounds_in = {v: sum(arc.lower for arc in net.entering[v]) for v in supply}
        v = max(supply, key=lambda v: (bounds_in[v] not in (0, supply[v]), supply[v]))
        inward, outward = bounds_in[v], bounds_in[v] - supply[v]
        example = f"{fmt_long(inward)} − {fmt_long(outward)} = {fmt_long(supply[v])}"
        return "Feasibility", (
            f"The lower bounds came off the capacities and left supplies, in − out: {example} at "
            f"{self.name(v)}. Supplies come from {marked(new.name(new.source))}, or go to "
            f"{marked(new.name(new.sink))} if negative. {back}"
        )

    def on_feasible(self, event: ev.Feasible) -> Said:
        net, flow = self.state.given.net, event.flow
        value = sum(flow[a.index] for a in net.leaving[net.source])
        value -= sum(flow[a.index] for a in net.entering[net.source])
        if self.state.stage == "feasibility":
            return "Feasible", (
                f"Every arc out of {self.s} was saturated, so every supply was met. With the lower "
                f"bounds added back, this is a feasible flow of value {fmt_long(value)}."
            )
        return "Feasible", (
            f"We start from a flow of value {fmt_long(value)} that keeps every arc between its "
            "lower bound and its capacity."
        )

    def on_finish(self, event: ev.Finish) -> Said:
        text = CertificateText(event, self.state, self.bare, fmt_long).with_arcs()
        return "No optimum" if event.failed else "Done", text

    def on_stop(self, event: ev.Stop) -> Said:
        return f"Stopped ({printable(event.rule)})", printable(event.message)


def at_one_node(event: ev.Event, after: ev.Event | None) -> bool:
    """Return whether both events are one node's work. It is `goes_on` for methods by nodes."""
    if not isinstance(event, ev.Move):
        return False
    if isinstance(after, ev.NodeEvent):
        return not after.bookkeeping and after.node == event.along.tail
    return isinstance(after, ev.Move) and after.along.tail == event.along.tail
