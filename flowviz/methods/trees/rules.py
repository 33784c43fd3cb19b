"""The rules of the forest. A run may link any usable arc, and make due cuts in any order."""

from collections.abc import Iterator

from flowviz.core.events import Event, Move, Push
from flowviz.core.formatting import fmt, fmt_min
from flowviz.core.network import Arc, Node
from flowviz.core.rules import Illegal, Rules
from flowviz.methods.layered.data import Remove
from flowviz.methods.layered.rules import PhaseRules, require_blocking, require_in_network
from .data import Cut, Link, Send, TreeState


def ways_on(state: TreeState, v: Node) -> list[Arc]:
    return [arc for arc in state.out[v] if state.residual[arc] and arc.head not in state.removed]


class TreeRules(Rules):
    operations = "link, send, push and cut"
    state: TreeState

    def require_sent(self) -> None:
        for arc, amount in self.state.to_push.items():
            text = f"The send goes on with a push of {fmt(amount)} on {self.arc(arc)}."
            raise Illegal("finish the send", text, arc)

    def require_cuts_made(self) -> None:
        self.require_sent()
        for arc in self.state.to_cut:
            why = "leads to a deleted node" if self.state.residual[arc] else "is saturated"
            raise Illegal("cut first", f"The tree arc {self.arc(arc)} {why}. Cut it first.", arc)

    def require_root(self, v: Node) -> None:
        self.require_cuts_made()
        if v != (root := self.state.root(self.state.source)):
            text = f"The root of the source's tree is {self.name(root)}, not {self.name(v)}."
            raise Illegal("work at the root", text, root, v)

    def on_link(self, event: Link) -> None:
        arc = event.arc
        require_in_network(self, arc)
        self.require_root(arc.tail)
        self.require_room(arc)
        if arc.head in self.state.removed:
            raise Illegal("dead end", f"{self.name(arc.head)} is a known dead end.", arc)

    def on_send(self, event: Send) -> None:
        state = self.state
        self.require_root(state.sink)
        if event.arcs != (path := state.tree_path(state.source)):
            raise Illegal("tree path", f"A send takes the tree path {self.route(path)}.", *path)
        rooms = [state.residual[arc] for arc in path]
        if event.amount != min(rooms):
            text = f"The tree path takes {fmt_min(*rooms)}, not {fmt(event.amount)}."
            raise Illegal("bottleneck", text, *path)

    def on_push(self, event: Move) -> None:
        if (event.arc, event.amount) != next(iter(self.state.to_push.items()), None):
            self.require_sent()
            text = "Flow moves only as part of a send: link a path to the sink, and send along it."
            raise Illegal("send first", text, event.arc)

    def on_cut(self, event: Cut) -> None:
        arc = event.arc
        self.require_sent()
        if self.state.tree_arc.get(arc.tail) is not arc:
            raise Illegal("tree arc", f"{self.arc(arc)} is not a tree arc.", arc)
        if arc not in self.state.to_cut:
            text = f"{self.arc(arc)} has room and leads to no deleted node, so it stays."
            raise Illegal("keep useful arcs", text, arc)

    def on_remove(self, event: Remove) -> None:
        state, v = self.state, event.node
        self.require_root(v)
        if v in state.removed:
            raise Illegal("dead end", f"{self.name(v)} has been deleted already.", v)
        if v == state.sink:
            raise Illegal("dead end", f"{self.name(v)} is the sink, so a send is next.", v)
        if arcs := ways_on(state, v):
            text = f"{self.name(v)} is no dead end: it can link {self.arc(arcs[0])}."
            raise Illegal("dead end", text, v, arcs[0])

    def implied(self, event: Event | None) -> Iterator[Event]:
        if isinstance(event, Cut) and not self.judge(deletion := Remove(event.arc.head)):
            yield deletion

    def check_end(self) -> None:
        self.require_sent()
        require_blocking(self, self.state)

    def candidates(self) -> Iterator[Event]:
        state = self.state
        yield from (Push(arc, amount) for arc, amount in state.to_push.items())
        yield from map(Cut, state.to_cut)
        root = state.root(state.source)
        yield from map(Link, ways_on(state, root))
        yield Remove(root)
        if path := state.tree_path(state.source):
            yield Send(path, min(state.residual[arc] for arc in path))


class TreePhaseRules(PhaseRules):
    blocking = TreeRules
    state: TreeState

    def implied(self, event: Event | None) -> Iterator[Event]:
        """A link begins the next phase if the source has nothing left to link in this one."""
        spent = isinstance(event, Link) and not ways_on(self.state, self.state.source)
        return super().implied(None if spent else event)
