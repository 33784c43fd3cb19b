"""The data, rules, proof and sentences of Dinic's method with a forest of tree arcs."""

from collections.abc import Iterator, KeysView, Mapping
from dataclasses import field

from .common import (
    Arc, ArcSet, Check, Count, Display, Event, Fault, Illegal, Move, Node, Number, Path, Potential,
    Push, Rules, Said, State, Structure, Subjects, Total, changed, check, count, ev, event_class,
    fmt, fmt_min, nodes_of, value_of, view_of,
)  # fmt: skip
from .layered import (
    DeletionProof, LayeredData, LayeredExplanation, LayeredState, Remove, require_blocking,
    require_in_network, usable_arcs,
)  # fmt: skip
from .phase_rules import PhaseRules


@event_class
class TreeEvent(Event):
    """An arc joins the forest or leaves it."""

    operation = local = True
    arc: Arc

    def subjects(self, before: State) -> Subjects:
        return (self.arc.tail,), (self.arc,)


@event_class
class Link(TreeEvent):
    """The arc becomes the tree arc of its tail, which was a root."""

    kind, glyph = "link", "up"


@event_class
class Cut(TreeEvent):
    """The arc leaves the forest, and its tail becomes a root."""

    kind, glyph = "cut", "square"


@event_class
class Send(Path):
    """`amount` goes along the tree path from s to t. A push for each arc follows."""

    kind, operation = "send", True

    def misfit(self, before: State) -> str:
        return "" if self.arcs else "a send needs a path"


class TreeState(LayeredState):
    tree_arc: Mapping[Node, Arc] = view_of("tree_arc")
    """The arc from each node to its parent. A root has none."""
    to_push: Mapping[Arc, Number] = view_of("to_push")
    """The arcs that the latest send has yet to reach, with its amount."""
    to_cut: KeysView[Arc] = view_of("to_cut", dict.keys)
    """The tree arcs that the latest send saturated, or that enter the latest deleted node."""
    links: int = value_of("links")
    """The number of links made in this layered network."""

    def tree_path(self, v: Node) -> tuple[Arc, ...]:
        """Return the tree arcs from v to its root."""
        path: dict[Arc, None] = {}
        while (arc := self.tree_arc.get(v)) and arc not in path:  # A damaged file may have a cycle.
            path[arc], v = None, arc.head
        return tuple(path)

    def root(self, v: Node) -> Node:
        path = self.tree_path(v)
        return path[-1].head if path else v

    def tree_arcs_into(self, v: Node) -> list[Arc]:
        return [arc for arc in self.into[v] if self.tree_arc.get(arc.tail) is arc]


class TreeData(LayeredData):
    view = TreeState

    tree_arc: dict[Node, Arc] = field(default_factory=dict)
    to_push: dict[Arc, Number] = field(default_factory=dict)
    to_cut: dict[Arc, None] = field(default_factory=dict)
    links: int = 0

    def forget(self) -> None:
        super().forget()
        self.tree_arc.clear()
        self.to_push.clear()
        self.to_cut.clear()
        self.links = 0

    def on_link(self, event: Link) -> None:
        self.tree_arc[event.arc.tail] = self.current[event.arc.tail] = event.arc
        self.links += 1
        self.counts["link"] += 1

    def on_cut(self, event: Cut) -> None:
        self.tree_arc.pop(event.arc.tail, None)
        self.to_cut.pop(event.arc, None)
        self.path = ()
        self.counts["cut"] += 1

    def on_send(self, event: Send) -> None:
        self.on_path(event)
        self.to_push.update(dict.fromkeys(event.arcs, event.amount))
        self.counts["send"] += 1

    def on_push(self, event: Move) -> None:
        """Apply one push of a send. It is no operation of the method, so it is counted apart."""
        self.move(event.arc, event.amount)
        if self.to_push.pop(event.arc, None) and not self.residual[event.arc]:
            self.to_cut[event.arc] = None
        self.counts["pointer"] += 1

    def on_remove(self, event: Remove) -> None:
        super().on_remove(event)
        self.to_cut.update(dict.fromkeys(TreeState(self).tree_arcs_into(event.node)))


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
        if arcs := usable_arcs(state, v):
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
        yield from map(Link, usable_arcs(state, root))
        yield Remove(root)
        if path := state.tree_path(state.source):
            yield Send(path, min(state.residual[arc] for arc in path))


class TreePhaseRules(PhaseRules):
    blocking = TreeRules
    state: TreeState

    def implied(self, event: Event | None) -> Iterator[Event]:
        """Yield the start of the next phase before a link, if the source can link no more."""
        spent = isinstance(event, Link) and not usable_arcs(self.state, self.state.source)
        return super().implied(None if spent else event)


_CASES = {
    "link": ("an unused arc became a tree arc", "No arc is linked twice in a phase."),
    "cut": ("a tree arc was cut", "It cannot return in this phase."),
    "send": ("a send began", "It saturates a tree arc, and the cut of that arc pays for it."),
    "push": ("the send went on", "With link-cut trees the whole send is one operation."),
    "remove": ("a node was deleted", "That happens once to a node in a phase."),
    "layer": ("a layered network was built", "Each of its arcs is unused, and counts 2."),
    "add": ("the phase ended", "Any next layered network must be deeper."),
}


class TreeProof(DeletionProof):
    state: TreeState
    totals = (
        *(Total(f"{kind}s", (kind,)) for kind in ("link", "cut", "send")),
        Total("pushes along parent pointers", ("pointer",), is_work=False),
    )

    def is_flow(self) -> bool:
        return not self.state.to_push

    def blocking_invariants(self) -> Iterator[Check]:
        yield from super().blocking_invariants()
        yield check("tree arcs go up one level, so form a forest", self._outside())
        yield check("a tree arc has room, or is about to be cut", self._full())

    def _outside(self) -> Iterator[Fault]:
        for arc in self.state.tree_arc.values():
            if arc not in self.state.capacity:
                yield f"The tree arc {self.arc(arc)} is not in the layered network.", (), (arc,)

    def _full(self) -> Iterator[Fault]:
        state = self.state
        for arc in state.tree_arc.values():
            if not state.residual[arc] and arc not in state.to_cut:
                yield f"The tree arc {self.arc(arc)} has no room.", (), (arc,)

    def number_left(self) -> int:
        """Return the number of links and cuts that this phase can still make."""
        state = self.state
        return 2 * (len(state.capacity) - state.links) + len(state.tree_arc)

    def potentials(self) -> tuple[Potential, Potential]:
        left = self.number_left() if self.state.in_acyclic else 0
        return Potential("2 × unused + tree arcs", left), Potential("flow value", self.state.value)

    def case(self, event: ev.Event, change: Number) -> str:
        return changed("The potential", change, *_CASES.get(event.kind, ("", "")))

    def blocking_counts(self, done: Mapping[str, int], n: int, m: int) -> list[Count]:
        return [
            Count("links", done["link"], m, "m"),
            Count("cuts", done["cut"], m, "m"),
            Count("sends", done["send"], m, "m"),
            Count("pushes along parent pointers", done["pointer"]),
        ]


class TreeExplanation(LayeredExplanation):
    state: TreeState
    step_unit = "tree operation"

    def structures(self, current: Node) -> list[Structure]:
        state = self.state
        source_alone = (state.source,) if state.in_acyclic else ()
        path = nodes_of(state.tree_path(state.source)) or source_alone
        return [
            Structure("Links", value=state.counts["link"]),
            Structure("Cuts", value=state.counts["cut"]),
            Structure("From the source to its root", path),
        ]

    def display(self, event: ev.Event | None, current: Node) -> Display:
        shown = super().display(event, current)
        shown.bold_arcs = ArcSet("tree arc (a parent pointer)", self.is_tree_arc)
        return shown

    def is_tree_arc(self, arc: Arc) -> bool:
        return self.state.tree_arc.get(arc.tail) is arc

    def opening(self) -> str:
        return (
            f"{super().opening()} The trees here are plain parent pointers. Real link-cut trees "
            "would do each link, send and cut in O(log n) amortised time."
        )

    def on_link(self, event: Link) -> Said:
        state, arc = self.state, event.arc
        which = "an" if self.by_student else "its first"
        text = (
            f"{self.node(arc.tail)} was the root of the source's tree. It linked {which} arc with "
            f"room to an undeleted node, {self.name(arc.head)}."
        )
        if kept := state.tree_path(arc.head):
            text += (
                f" The forest had kept the {count(len(kept), 'arc')} from there to "
                f"{self.name(kept[-1].head)}, which is now the root."
            )
        return "Link", text

    def on_send(self, event: Send) -> Said:
        return "Send", (
            f"The root is the sink, so the tree path {self.route(event.arcs)} takes its least "
            f"room, {self.path_room(event.arcs)}. Link-cut trees would send that in one operation. "
            "Parent pointers need a push for each arc."
        )

    on_push = LayeredExplanation.along_path

    def on_cut(self, event: Cut) -> Said:
        arc, others = event.arc, len(self.state.tree_arc) - 1
        why = "led to a deleted node" if self.state.residual[arc] else "was saturated"
        kept = f"The forest keeps {count(others, 'arc')}." if others else "No tree arc is left."
        return "Cut", (
            f"The tree arc {self.route([arc])} {why}, so it was cut, and {self.name(arc.tail)} "
            f"is a root again. {kept}"
        )

    def on_remove(self, event: Remove) -> Said:
        return "Delete", (
            f"{self.node(event.node)} was the root of the source's tree. It is a dead end: each "
            f"arc out of it is saturated or leads to a deleted node. So {self.deleted(event.node)}."
        )
