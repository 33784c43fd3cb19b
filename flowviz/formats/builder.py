"""What a reader has found so far, and how that becomes a network."""

import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeVar

from flowviz.core import limits
from flowviz.core.errors import FlowvizError
from flowviz.core.formatting import listed
from flowviz.core.network import BaseNetwork, Node, bounds
from flowviz.core.numbers import INF
from .reductions import Arcs, Bounds, Reduction
from .reporter import Reporter, Where
from .terminals import TerminalFinder

N = TypeVar("N", bound=BaseNetwork)
ONE_WAY = (
    "The arcs are taken as one-way. If they run both ways, pass two_way=True "
    "(--two-way on the command line)."
)


class NetworkBuilder(Reporter):
    """A collection of the arcs, nodes and terminals that a reader finds in one input.

    With `basic`, a reader uses only what an assignment of format 1 may hold: the arcs' ends and
    bounds, a column that marks two-way arcs, and one source and one sink. The rest is set aside,
    since students' saved answers depend on that reading.
    """

    def __init__(self, file: str = "", unit: str = "line", *, basic: bool = False) -> None:
        super().__init__(file, unit)
        self.basic = basic
        self.arcs: Arcs = []
        self.paired: set[int] = set()  # the arcs whose opposite direction the input settles
        self.nodes: dict[Node, None] = {}
        self.node_capacities: dict[Node, Bounds] = {}
        self.aliases: dict[str, Node] = {}  # the ids of nodes that go by their labels
        self.positions: dict[Node, Any] = {}
        self.stated: dict[str, dict[Node, Where]] = {}  # the terminals that the input names
        self.convention: dict[str, tuple[Node, str]] = {}  # usual terminals, with the reason
        self.title = ""
        self.outdated: set[str] = set()  # the saved notes that `build` replaces
        self.added_nodes: set[Node] = set()  # what an earlier reading's reductions added
        self.added_arcs: set[int] = set()

    def add(
        self, where: Where, tail: Node, head: Node, given: object, *, directed: bool = True
    ) -> None:
        """Add an arc with a capacity, or with a (lower, capacity) pair."""
        try:
            lower, capacity = bounds(tail, head, given)
            self.nodes[tail] = self.nodes[head] = None
        except FlowvizError as error:
            raise self.error(str(error), where) from None
        except TypeError as error:
            raise self.error(f"a node must be hashable ({error}).", where) from None
        self.arcs.append((tail, head, (lower, capacity) if lower else capacity))
        if not directed:
            self._add_opposite(len(self.arcs) - 1, where)
        if len(self.arcs) > limits.ARCS or len(self.nodes) > limits.NODES:
            self.require_room(len(self.nodes), len(self.arcs), where)

    def _add_opposite(self, index: int, where: Where = None) -> None:
        tail, head, given = self.arcs[index]
        if tail == head:
            return
        if isinstance(given, tuple) and given[0]:
            fault = f"the edge {tail} – {head} has a lower bound, which needs a direction."
            raise self.error(fault, where)
        self.paired |= {index, len(self.arcs)}
        self.arcs.append((head, tail, given))
        self.note("Each undirected edge is an arc each way.")

    def pair_opposites(self) -> None:
        """Take arcs that run opposite ways as the two directions of one edge."""
        ends = {arc[:2] for arc in self.arcs}
        self.paired.update(k for k, (v, w, _) in enumerate(self.arcs) if (w, v) in ends)

    def make_two_way(self) -> None:
        """Add an opposite to each given arc, unless the input has settled that direction."""
        self.notes.pop(ONE_WAY, None)
        for index in range(len(self.arcs)):
            if index not in self.paired and index not in self.added_arcs:
                self._add_opposite(index)

    def limit_node(self, where: Where, node: Node, given: object) -> None:
        """Record the capacity of a node, or its (lower, capacity) pair."""
        if self.basic:
            return
        try:
            pair = bounds(node, None, given)
        except FlowvizError as error:
            raise self.error(str(error), where) from None
        if node not in self.nodes:
            raise self.error(f"{node} has a capacity, but it is not a node of the arcs.", where)
        if pair != (0, INF) and self.node_capacities.setdefault(node, pair) != pair:
            raise self.error(f"the node {node} has two different capacities.", where)

    def state(self, role: str, node: Node, where: Where = None) -> None:
        """Record a terminal that the input names."""
        self.stated.setdefault(role, {}).setdefault(node, where)

    def state_all(self, role: str, nodes: Sequence[Node], where: Where = None) -> None:
        """Record several terminals. If a node of the input already joins them, record that one."""
        if nodes[1:]:
            ends = TerminalFinder(self.nodes, self.arcs, self.aliases, self).loose_ends(role)
            joined: dict[Node, set[Node]] = {v: set() for v in ends}
            for arc in self.arcs:
                end, other = arc[:2] if role == "source" else (arc[1], arc[0])
                joined.get(end, set()).add(other)
            for end, others in joined.items():
                if others == set(nodes):
                    self.guess(f"The {role}s {listed(nodes)} are taken to be joined by {end}.")
                    nodes = [] if role in self.stated else [end]
                    break
        for node in nodes:
            self.state(role, node, where)

    def first_and_last(self) -> None:
        """Make the first node the source and the last the sink, unless something names others."""
        if nodes := list(self.nodes):
            self.convention["source"] = nodes[0], "the first node"
            self.convention["sink"] = nodes[-1], "the last node"

    def spell_nodes(self) -> None:
        """Turn every node into a string, as the nodes read from a file must be."""
        self.rename({v: str(v) for v in self.nodes})

    def rename(self, new: Mapping[Node, Node]) -> None:
        self.nodes = dict.fromkeys(new.values())
        self.arcs = [(new[v], new[w], given) for v, w, given in self.arcs]
        self.node_capacities = {new[v]: given for v, given in self.node_capacities.items()}
        self.stated = {
            role: {new.get(v, v): at for v, at in found.items()}
            for role, found in self.stated.items()
        }
        self.convention = {role: (new[v], why) for role, (v, why) in self.convention.items()}

    def build(
        self, cls: type[N], source: Any = None, sink: Any = None, *, two_way: bool = False
    ) -> N:
        """Choose the terminals, apply the reductions, and return a network of the given class."""
        if not self.nodes:
            raise self.error("there are no arcs. Write one a line, like: s a 3")
        if two_way:
            self.make_two_way()
        finder = TerminalFinder(self.nodes, self.arcs, self.aliases, self)
        sources, sinks, choice = finder.choose((source, sink), self.stated, self.convention)
        reduced = Reduction(list(self.nodes), list(self.arcs), set(self.added_nodes))
        reduced.split(self.node_capacities, set(sinks))
        s, t = reduced.join("source", sources), reduced.join("sink", sinks)
        alike = [f"{a} and {b} look alike, and are two nodes." for a, b in lookalikes(finder.names)]
        loops = [f"{v} → {w}" for v, w, _ in self.arcs if v == w]
        notes = [choice, *(note for note in self.notes if note not in self.outdated)]
        notes += reduced.notes + alike[:1]
        if loops:
            notes.append(f"A loop does not limit the flow through its node: {listed(loops)}.")
        try:
            net = cls(reduced.arcs, s, t, nodes=reduced.nodes, positions=self.positions)
        except FlowvizError as error:
            raise self.error(str(error)) from None
        net.title, net.notes = self.title, tuple(dict.fromkeys(notes))
        net.guesses = tuple(note for note in net.notes if note in self.guesses)
        net.added_nodes = frozenset(reduced.added_nodes)
        net.added_arcs = frozenset([*self.added_arcs, *range(len(self.arcs), len(net.arcs))])
        return net


def lookalikes(names: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Yield the pairs of names that differ only in letter case, width or a final point."""
    seen: dict[str, str] = {}
    for name in names:
        folded = unicodedata.normalize("NFKC", name).casefold().rstrip(".")
        if (other := seen.setdefault(folded, name)) != name:
            yield other, name
