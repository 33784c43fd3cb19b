"""The textbook reductions to a network with one source, one sink and bounds on its arcs only."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from flowviz.core.formatting import listed
from flowviz.core.network import Node
from flowviz.core.numbers import INF, Number

Bounds = Number | tuple[Number, Number]  # a capacity, or a lower bound and a capacity
Arcs = list[tuple[Node, Node, Bounds]]


@dataclass
class Reduction:
    """A network that is being extended. The given arcs keep their indices, and new ones follow."""

    nodes: list[Node]
    arcs: Arcs
    added_nodes: set[Node] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)

    def split(self, capacities: Mapping[Node, Bounds], sinks: set[Node]) -> None:
        """Turn each node v with a capacity into an arc v → v′, and a sink t into t′ → t."""
        if not capacities:
            return
        taken = set(map(str, self.nodes))
        twin = {v: self._new(f"{v}′", taken) for v in self.nodes if v in capacities}
        halves = {v: (new, v) if v in sinks else (v, new) for v, new in twin.items()}
        self.nodes = [half for v in self.nodes for half in halves.get(v, (v,))]
        self.arcs = [
            (halves[v][1] if v in halves else v, halves[w][0] if w in halves else w, given)
            for v, w, given in self.arcs
        ]
        self.arcs += [(entry, out, capacities[v]) for v, (entry, out) in halves.items()]
        self.notes.append(
            "Each node with a capacity is split in two, and an added arc carries that capacity: "
            f"{listed(f'{v} → {w}' for v, w in halves.values())}."
        )

    def join(self, role: str, terminals: Sequence[Node]) -> Node:
        """Return the only terminal, or else add and return s* or t*, joined to all of them."""
        if len(terminals) == 1:
            return terminals[0]
        new = self._new("s*" if role == "source" else "t*", set(map(str, self.nodes)))
        if role == "source":
            self.nodes.insert(0, new)
            self.arcs += [(new, v, INF) for v in terminals]
        else:
            self.nodes.append(new)
            self.arcs += [(v, new, INF) for v in terminals]
        self.notes.append(
            f"The {role} {new} is added, with an arc of infinite capacity "
            f"{'to' if role == 'source' else 'from'} each of {listed(terminals)}."
        )
        return new

    def _new(self, name: str, taken: set[str]) -> str:
        """Return a name for an added node. A name that is taken grows, as from v′ to v′′."""
        while name in taken:
            name += name[-1]
        taken.add(name)
        self.added_nodes.add(name)
        return name
