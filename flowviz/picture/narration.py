"""A sentence for each step: what happened and why, with its numbers, in the paper's words."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import singledispatchmethod
from typing import Any, NamedTuple

from .. import events as ev
from ..errors import brief
from ..exact import pretty as num
from ..network import Arc, Node
from ..state import State
from ..theory.certificates import explain
from ..trace import Trace
from .printable import printable

_MARK = "\0"  # on both sides of a node's name, which is set in italics


class Sentence(NamedTuple):
    heading: str
    marked: str

    @property
    def text(self) -> str:
        return self.marked.replace(_MARK, "")

    @property
    def runs(self) -> list[str]:
        """Plain text and names, in turns."""
        return self.marked.split(_MARK)


def count(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'' if number == 1 else 's'}"


def opening(trace: Trace, state: State) -> Sentence:
    """The sentence of step 0."""
    tell = _Teller(state, trace.options, trace._record.own)
    goal = {
        "blocking": f"a flow that saturates an arc on every path from {tell.s} to {tell.t}",
        "maximum": f"the greatest flow from {tell.s} to {tell.t}",
        "minimum": f"the least flow from {tell.s} to {tell.t} that meets every lower bound",
    }[state.method.problem]
    text = f"No arc carries flow yet. We seek {goal}."
    if state.method.name == "karzanov-blocking" and len(state.capacity) < len(state.net.arcs):
        text += " The faded arcs can carry nothing to the sink, and are set aside."
    return Sentence("Start", text)


def narrate(event: ev.Event, before: State, options: Mapping[str, Any], own: bool) -> Sentence:
    """The sentence of any event but `Finish`, from the state that it finds."""
    return Sentence(*_Teller(before, options, own).tell(event))


def closing(proof: ev.Finish, after: State) -> Sentence:
    failed = proof.proof in ("infeasible", "unbounded")
    return Sentence("No optimum" if failed else "Done", printable(explain(proof, after)))


class _Teller:
    def __init__(self, state: State, options: Mapping[str, Any], own: bool) -> None:
        self.state, self.options, self.own = state, options, own
        self.family = state.method.family
        self.minimum = state.method.problem == "minimum"
        self.s, self.t = self.name(state.source), self.name(state.sink)

    def name(self, node: Node) -> str:
        return _MARK + brief(printable(self.state.net.name(node)), 24) + _MARK

    def names(self, nodes: Iterable[Node], joint: str = ", ") -> str:
        return _listed([self.name(v) for v in nodes], joint)

    def arc(self, arc: Arc) -> str:
        return f"{self.name(arc.tail)} → {self.name(arc.head)}"

    def d(self, node: Node) -> str:
        return f"d({self.name(node)}) = {self.state.label[node]}"

    def chosen(self) -> str:
        """Why a generic method works on its node: the opening words of its sentence."""
        rule = self.options.get("select")
        if self.own or len(self.state.queue) < 2 or not isinstance(rule, str):
            return ""
        return {
            "lowest-label": "Lowest label: ",
            "largest-excess": f"Largest {'deficit' if self.minimum else 'excess'}: ",
            "most-recent": "Most recently selected: ",
            "least-recent": "Least recently selected: ",
            "random": "Chosen at random: ",
        }.get(rule, "")

    @singledispatchmethod
    def tell(self, event: ev.Event) -> tuple[str, str]:
        raise TypeError(f"No sentence for {event!r}")

    # Moving flow.

    @tell.register
    def _(self, event: ev.Push) -> tuple[str, str]:
        state, arc, amount = self.state, event.arc, num(event.amount)
        v, w = self.name(arc.tail), self.name(arc.head)
        excess, room = state.excess[arc.tail], state.residual[arc]
        if arc in state.path:
            return "Push", self.along_path(event)
        if self.family == "mpm":
            return "Push", self.through_reference(event)
        if arc.tail == state.source:
            return "Push", f"The source saturates {self.arc(arc)}{self.filled(event)}."
        least = f"min({num(excess)}, {num(room)})"
        if self.family != "labels":
            which = "active" if self.family == "karzanov" else "current"
            where = f"an arc to {w} with" if self.own else f"its {which} arc, to {w}, has"
            text = f"{v} has excess {num(excess)} and {where} room {num(room)}"
            full = ", which saturates the arc" if event.amount == room else ""
            return "Push", f"{text}, so it pushes {least} = {amount}{full}."
        if event.amount < min(excess, room) and state.delta:
            fits = f"Δ − e({w}) = {num(state.delta - state.excess[arc.head])}"
            least = f"min({num(excess)}, {num(room)}, {fits})"
        back = "" if arc.forward else " back"
        return "Push", (
            f"{self.chosen()}{v} has excess {num(excess)}, and {self.arc(arc)} is "
            f"admissible: room {num(room)}, labels {state.label[arc.tail]} and "
            f"{state.label[arc.head]}. So {least} = {amount} goes{back} to {w}: "
            f"a {'' if event.amount == room else 'non'}saturating push."
        )

    def filled(self, event: ev.Move) -> str:
        arc, amount = event.arc, num(event.amount)
        if arc in self.state.stand_ins:
            return (
                f" with {amount}. Its capacity is infinite, so {num(self.state.stand_ins[arc])} "
                "stands in for it: more than any finite cut, so the answer is the same"
            )
        if arc.head == self.state.goal:
            return f": {amount} goes straight to {self.name(arc.head)}"
        total = self.state.excess[arc.head] + event.amount
        holds = f"deficit {num(-total)}" if self.minimum else f"excess {num(total)}"
        return f" with {amount}, which leaves {self.name(arc.head)} with {holds}"

    def along_path(self, event: ev.Move) -> str:
        arc, path = event.arc, self.state.path
        own = arc if arc.forward else arc.reverse
        flow = self.state.flow[own]
        change = "rises" if arc.forward else "falls"
        after = flow + event.amount if arc.forward else flow - event.amount
        text = (
            f"Arc {path.index(arc) + 1} of {len(path)} on the path: the flow on {self.arc(own)} "
            f"{change} by {num(event.amount)}, from {num(flow)} to {num(after)}."
        )
        return text + " This arc is a bottleneck." * (event.amount == self.state.residual[arc])

    def through_reference(self, event: ev.Move) -> str:
        state, arc, amount = self.state, event.arc, num(event.amount)
        v, w, room = self.name(arc.tail), self.name(arc.head), num(state.residual[arc])
        if state.level.get(arc.tail, 0) >= state.level.get(state.selected, 0):
            return f"Towards the sink: {v} passes {amount} on to {w}, over an arc with room {room}."
        return f"From the source's side: {w} draws {amount} from {v}, over an arc with room {room}."

    @tell.register
    def _(self, event: ev.Pull) -> tuple[str, str]:
        state, arc, amount = self.state, event.arc, num(event.amount)
        j, i, r = self.name(arc.tail), self.name(arc.head), state.residual[arc]
        if arc in state.path:
            return "Pull", self.along_path(event)
        if arc.tail == state.sink:
            if arc.forward:
                return "Pull", f"The sink fills {self.arc(arc)} to capacity{self.filled(event)}."
            deficit = state.deficit[arc.head] - event.amount
            left = "" if arc.head == state.source else f", which leaves e({i}) = {num(deficit)}"
            return "Pull", (
                f"The sink lowers {self.arc(arc.reverse)} by {amount}, "
                f"to its lower bound {num(arc.lower)}{left}."
            )
        excess = state.excess[arc.tail]
        effect = f"raises {self.arc(arc)}" if arc.forward else f"lowers {self.arc(arc.reverse)}"
        return "Pull", (
            f"{self.chosen()}e({j}) = {num(-excess)}, and ({i}, {j}) is admissible: "
            f"r = {num(r)}, labels {state.label[arc.head]} and {state.label[arc.tail]}. "
            f"Pulling min({num(excess)}, {num(r)}) = {amount} {effect}: "
            f"a {'' if event.amount == r else 'non'}cancelling pull."
        )

    @tell.register
    def _(self, event: ev.Balance) -> tuple[str, str]:
        state, arc = self.state, event.arc
        v, u, excess = self.name(arc.head), self.name(arc.tail), num(state.excess[arc.head])
        if self.family == "karzanov":
            held = num(state.in_stack[arc.head][-1][1])
            why = (
                f"{v} cannot pass on its excess of {excess}. Its newest arrival is {held} from {u}"
            )
        else:
            held = num(state.sent[arc])
            why = f"{v} is blocked, with excess {excess}. The arc from {u} carries {held}"
        return "Balance", f"{why}, so min({held}, {excess}) = {num(event.amount)} goes back to {u}."

    @tell.register
    def _(self, event: ev.Freeze) -> tuple[str, str]:
        v = self.name(event.node)
        tails = self.names(dict.fromkeys(arc.tail for arc in self.state.into[event.node]))
        return "Freeze", (
            f"{v} is balanced, and every path from it to {self.t} has a saturated arc. "
            f"What enters it from {tails} is frozen, so no excess can come to {v} again."
        )

    @tell.register
    def _(self, event: ev.Block) -> tuple[str, str]:
        v, state = self.name(event.node), self.state
        why = "each arc out of it is saturated or leads to a blocked node"
        return "Block", (
            f"{v} still has excess {num(state.excess[event.node])}, but "
            f"{why if state.out[event.node] else 'no arc leaves it'}. "
            "It is blocked, and will send the excess back."
        )

    # Labels.

    @tell.register
    def _(self, event: ev.Relabel) -> tuple[str, str]:
        state, node = self.state, event.node
        v = self.name(node)
        near = sorted({a.head: 0 for a in state.residual_arcs(node)}, key=state.label.__getitem__)
        holds = f"deficit {num(state.deficit[node])}" if self.minimum else None
        text = (
            f"{self.chosen()}{v} has {holds or f'excess {num(state.excess[node])}'} "
            "but no admissible arc. "
        )
        if near:
            which = "lowest" if len(near) > 1 else "only"
            text += f"Its {which} residual neighbour has {self.d(near[0])}, so "
        text += f"d({v}) rises from {state.label[node]} to {event.label}."
        if state.label[node] <= state.n < event.label:
            text += f" It is now above {self.name(state.start)}."
        return "Relabel", text

    @tell.register
    def _(self, event: ev.SetLabels) -> tuple[str, str]:
        state, labels = self.state, event.labels
        start, goal = self.name(state.start), self.name(state.goal)
        distance = f"distance from {goal}" if self.minimum else f"distance to {goal}"
        if event.why == "start":
            if any(d for v, d in labels.items() if v != state.start):
                text = f"Each label is the node's {distance} in the residual network"
                text = "The labels are set" if self.own else text
            else:
                text = "Every inner node starts at label 0"
            return "Labels", f"{text}; d({start}) = n = {state.n}."
        if event.why == "gap":
            gap = next(k for k in range(2 * state.n + 1) if not state.numb.get(k))
            return "Gap", (
                f"No node has label {gap}, so no node above it can reach {goal}. "
                f"Lift {self.names(labels)} to n + 1 = {state.n + 1} at once."
            )
        changes = _listed([f"d({self.name(v)}) = {d}" for v, d in labels.items()], most=5)
        result = f"Exact labels give {changes}." if labels else "The labels are exact already."
        if event.why == "batch":
            return "Batch", f"Every active node has run out of arcs. {result}"
        return "Global relabel", f"Another n = {state.n} relabels have passed. {result}"

    @tell.register
    def _(self, event: ev.Stall) -> tuple[str, str]:
        return "Wait", (
            f"{self.chosen()}{self.name(event.node)} has reached the end of its arc list "
            f"with {num(self.state.excess[event.node])} left. It is not relabeled: "
            "it takes no more flow, and waits for the next batch."
        )

    @tell.register
    def _(self, event: ev.SetAside) -> tuple[str, str]:
        return "Gap", (
            f"numb({event.gap}) = 0, so {self.s} has no residual path to a higher label. "
            f"N′ gains {self.names(event.nodes)}; no node in N′ is pulled from or relabeled."
        )

    # Choosing what to work on.

    @tell.register
    def _(self, event: ev.Select) -> tuple[str, str]:
        state, node = self.state, event.node
        v = self.name(node)
        if self.family == "mpm":
            g = num(state.throughput(node))
            return "Reference", (
                f"{v} has the least throughput, {g}. Every other node can pass at least as much, "
                f"so {g} can go from {self.s} through {v} to {self.t} without getting stuck."
            )
        why = "is at the front of the queue"
        if state.method.order != "fifo":
            why = f"has the highest label of the active nodes, {state.label[node]}"
        if self.minimum:
            work = f"Examine it: pull until its deficit of {num(state.deficit[node])} is gone"
        else:
            work = f"Discharge it: push until its excess of {num(state.excess[node])} is gone"
        return "Select", f"{v} {why}. {work}, or its arcs run out."

    @tell.register
    def _(self, event: ev.Phase) -> tuple[str, str]:
        state = self.state
        heading = f"Phase {state.phase + 1}"
        if state.method.phased:
            return heading, (
                f"The flow has value {num(state.value)}. Its residual network has an arc wherever "
                "flow can be added, and a reverse arc wherever flow can be taken back."
            )
        return heading, (
            f"The queue holds {self.names(state.queue)}. This phase ends when each has had its "
            "turn; a node that joins the queue meanwhile waits for the next."
        )

    @tell.register
    def _(self, event: ev.Pass) -> tuple[str, str]:
        state = self.state
        ordered = [v for v in state.order if state.excess[v] > 0]
        if event.name == "conversion":
            return "Minimum preflow", (
                f"No node outside N′ is active, so the value {num(state.value)} is already least. "
                f"To make a flow of it, the deficit at {self.names(state.active)} "
                f"goes back to {self.t} along paths."
            )
        if event.name == "balancing":
            return "Balancing", (
                f"No excess can move on. Of the nodes that hold some ({self.names(ordered)}), "
                f"{self.names(ordered[-1:])} is last in topological order, so it is balanced."
            )
        if event.name == "decrease":
            return "Decrease flow", (
                f"Blocked and unbalanced: {self.names(ordered)}. In reverse topological order, "
                "each blocked node sends its excess back."
            )
        held_by = "frozen" if event.name == "pushing" else "blocked"
        return "Pushing" if event.name == "pushing" else "Increase flow", (
            f"There is excess at {self.names(ordered)}. In topological order, each node passes on "
            f"all it can, but none to a {held_by} node."
        )

    @tell.register
    def _(self, event: ev.Scale) -> tuple[str, str]:
        state, delta = self.state, num(event.delta)
        largest = num(max((state.excess[v] for v in state.active), default=0))
        why = f", at most Δ/2, so Δ is halved to {delta}" if state.delta else f", so Δ = {delta}"
        return "Scale", (
            f"The largest excess is {largest}{why}. Of the nodes with excess above Δ/2, "
            "the one with the lowest label goes first."
        )

    @tell.register
    def _(self, event: ev.Gather) -> tuple[str, str]:
        first = event.nodes[0]
        stack, end = ("B", "highest") if first in self.state.blocked else ("U", "lowest")
        return "Working set", (
            f"The {end} level on stack {stack} is {self.state.level[first]}. "
            f"Its nodes come off the top into the working set S: {self.names(event.nodes)}."
        )

    # Paths and layered networks.

    @tell.register
    def _(self, event: ev.Path) -> tuple[str, str]:
        state, arcs = self.state, event.arcs
        nodes = [arcs[0].tail, *(arc.head for arc in arcs)]
        rooms = [num(state.residual[arc]) for arc in arcs]
        if state.stage == "conversion":
            least = _listed([num(state.excess[nodes[0]]), *rooms])
            return "Path", (
                f"The deficit at {self.name(nodes[0])} goes back along {self.names(nodes, ' → ')}: "
                f"min({least}) = {num(event.amount)}."
            )
        what = "A shortest augmenting path is"
        if self.minimum:
            what, nodes, rooms = "A shortest decreasing path is", nodes[::-1], rooms[::-1]
        elif self.family == "dinic":
            what = "The search has reached the sink, by"
        return "Path", (
            f"{what} {self.names(nodes, ' → ')}. "
            f"Its residual capacity is min({_listed(rooms)}) = {num(event.amount)}."
        )

    @tell.register
    def _(self, event: ev.Advance) -> tuple[str, str]:
        arc = event.arc
        return "Advance", (
            f"The first arc out of {self.name(arc.tail)} that is still of use has room "
            f"{num(self.state.residual[arc])}, so the path goes on to {self.name(arc.head)}."
        )

    @tell.register
    def _(self, event: ev.Remove) -> tuple[str, str]:
        v = self.name(event.node)
        last = event.node in (self.state.source, self.state.sink)
        why = (
            f"{v} has throughput 0"
            if self.family == "mpm"
            else f"No arc with room leads on from {v}"
        )
        then = "the flow is blocking" if last else "it is deleted from the layered network"
        return "Delete" if self.family == "mpm" else "Retreat", f"{why}, so {then}."

    @tell.register
    def _(self, event: ev.Levels) -> tuple[str, str]:
        search = f"A breadth-first search from {self.s} in the residual network"
        for level, layer in enumerate(event.layers):
            if self.state.sink in layer:
                return (
                    "Levels",
                    f"{search} gives each node its level ℓ. {self.t} is at level {level}.",
                )
        reached = self.names(v for layer in event.layers for v in layer)
        return "Levels", f"{search} reaches only {reached}. No augmenting path is left."

    @tell.register
    def _(self, event: ev.Layer) -> tuple[str, str]:
        backward = sum(not arc.forward for arc in event.arcs)
        text = (
            f"Keep the residual arcs that go one level up and lead on to {self.t}: "
            f"{count(len(event.arcs), 'arc')}"
        )
        text += f", {backward} of them against the flow." if backward else "."
        return "Layered network", f"{text} Now find a blocking flow in it."

    @tell.register
    def _(self, event: ev.Add) -> tuple[str, str]:
        state = self.state
        gain = sum(state.sent[arc] for arc in state.into[state.sink])
        return "Add", (
            f"The blocking flow of {num(gain)} is added to the flow: {num(state.value - gain)} + "
            f"{num(gain)} = {num(state.value)}. Every augmenting path is now longer than "
            f"{count(state.level[state.sink], 'arc')}."
        )

    # The start and the end.

    @tell.register
    def _(self, event: ev.Transform) -> tuple[str, str]:
        return "Feasibility", (
            f"Take out the lower bounds and add a return arc {self.t} → {self.s}. What the bounds "
            "leave over at a node comes from a new source; what they lack goes to a new sink. "
            "A flow is feasible if it saturates all those arcs."
        )

    @tell.register
    def _(self, event: ev.Feasible) -> tuple[str, str]:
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

    @tell.register
    def _(self, event: ev.Stop) -> tuple[str, str]:
        return f"Stopped ({printable(event.rule)})", printable(event.message)


def _listed(items: Sequence[str], joint: str = ", ", most: int = 8) -> str:
    return joint.join(items if len(items) <= most else [*items[: most - 2], "…", items[-1]])
