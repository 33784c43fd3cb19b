"""What stays fixed while a method works on one network."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from operator import attrgetter
from typing import Any

from .events import KINDS, Event
from .method import Method
from .network import Arc, BaseNetwork, Node
from .numbers import INF, Number
from .search import topological_order
from .transform import transformed


@dataclass(frozen=True)
class Acyclic:
    """The network in which a blocking flow is sought: the given one, or a layered one."""

    capacity: Mapping[Arc, Number]  # This is the room that each arc had at the start.
    flow: Mapping[Arc, Number]  # This is the flow above its lower bound that it had then.
    out: Mapping[Node, tuple[Arc, ...]]
    into: Mapping[Node, tuple[Arc, ...]]
    order: tuple[Node, ...]  # The order is topological, and includes the terminals.


_reverse = attrgetter("reverse")
NO_NETWORK = Acyclic({}, {}, {}, {}, ())


@dataclass(eq=False, repr=False)
class RunSetup:
    """A network with a method and its options, and the tables that follow from them."""

    net: BaseNetwork
    method: Method
    options: Mapping[str, Any]
    feasibility: Method  # This method runs the feasibility stage.
    by_student: bool = False
    spare: Number = 0  # It is added to the stand-in capacities, so that a large first flow fits.

    def __post_init__(self) -> None:
        net, method = self.net, self.method
        # An event that is not the method's own can come only from a file, and has no effect.
        self.effects: dict[type[Event], Callable[[Any, Any], None]] = {
            cls: getattr(method.data, f"on_{kind}", method.data.on_stop)
            for kind, cls in KINDS.items()
        }
        minimum = method.problem == "minimum"
        # Excess is made at the start, and labels measure the distance to the goal.
        self.start, self.goal = (net.sink, net.source) if minimum else (net.source, net.sink)
        self.terminals = {net.source, net.sink}
        self.scan: dict[Node, tuple[Arc, ...]] = {}
        for v in net.nodes:
            ahead, back = net.leaving[v], tuple(map(_reverse, net.entering[v]))
            self.scan[v] = back + ahead if minimum else ahead + back
        self.directions = (*net.arcs, *map(_reverse, net.arcs))

        # An infinite arc that must be saturated gets a capacity above that of any finite cut.
        self.stand_ins: dict[Arc, Number] = {}
        infinite = [arc for arc in net.leaving[self.start] if arc.capacity == INF]
        if infinite and method.data.saturates_start:
            finite = sum(arc.capacity for arc in net.arcs if arc.capacity != INF)
            enough = finite + 2 * sum(arc.lower for arc in net.arcs) + 1 + self.spare
            self.stand_ins = dict.fromkeys(infinite, enough)

    @cached_property
    def transformed(self) -> RunSetup:
        """The setup of the feasibility stage: shortest paths in the transformed network."""
        return RunSetup(transformed(self.net), self.feasibility, {}, self.feasibility)

    def holding(self, flow: Sequence[Number]) -> RunSetup:
        """Return this setup, with larger stand-ins if the flow would not fit under them."""
        fits = all(flow[arc.index] < capacity for arc, capacity in self.stand_ins.items())
        return self if fits else replace(self, spare=max(flow))

    def acyclic(self, arcs: Sequence[Arc], residual: Mapping[Arc, Number]) -> Acyclic:
        """Return the network made of these arcs, with the room that they have now."""
        capacity = {arc: residual[arc] for arc in arcs}
        flow = {arc: residual[arc.reverse if arc.forward else arc] for arc in arcs}
        used = {self.start, self.goal}.union(*[(arc.tail, arc.head) for arc in arcs])
        nodes = [v for v in self.net.nodes if v in used]
        out = {v: tuple([arc for arc in self.scan[v] if arc in capacity]) for v in nodes}
        entering: dict[Node, list[Arc]] = {v: [] for v in nodes}
        for arc in sorted(arcs, key=lambda arc: arc.index):
            entering[arc.head].append(arc)
        into = {v: tuple(entering[v]) for v in nodes}
        return Acyclic(capacity, flow, out, into, topological_order(nodes, arcs))
