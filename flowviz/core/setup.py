"""What stays fixed while a method works on one network."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from .method import Method
from .network import Arc, Network, Node
from .numbers import INF, Number
from .search import topological_order
from .transform import transformed


@dataclass(frozen=True)
class Acyclic:
    """The network in which a blocking flow is sought: the given one, or a layered one."""

    capacity: Mapping[Arc, Number]  # each arc's room at the start
    flow: Mapping[Arc, Number]  # and the flow that it had then
    out: Mapping[Node, tuple[Arc, ...]]
    into: Mapping[Node, tuple[Arc, ...]]
    order: tuple[Node, ...]  # topological, with the terminals


NO_NETWORK = Acyclic({}, {}, {}, {}, ())


class RunSetup:
    """`spare` is added to the stand-ins, for a large starting flow."""

    def __init__(
        self,
        net: Network,
        method: Method,
        options: Mapping[str, Any] | None = None,
        *,
        by_student: bool = False,
        spare: Number = 0,
    ) -> None:
        self.net = net
        self.method = method
        self.options = options or {}
        self.by_student = by_student
        minimum = method.problem == "minimum"
        # Excess is made at the start, and labels measure the distance to the goal.
        self.start, self.goal = (net.sink, net.source) if minimum else (net.source, net.sink)
        self.scan: dict[Node, tuple[Arc, ...]] = {}
        for v in net.nodes:
            ahead, back = net.leaving[v], tuple([arc.reverse for arc in net.entering[v]])
            self.scan[v] = back + ahead if minimum else ahead + back
        self.directions = (*net.arcs, *[arc.reverse for arc in net.arcs])

        # An infinite arc that must be saturated gets a capacity above that of any finite cut.
        self.stand_ins: dict[Arc, Number] = {}
        if method.family in ("karzanov", "wave", "labels"):
            infinite = [arc for arc in net.leaving[self.start] if arc.capacity == INF]
            if infinite:
                finite = sum(arc.capacity for arc in net.arcs if arc.capacity != INF)
                enough = finite + 2 * sum(arc.lower for arc in net.arcs) + 1 + spare
                self.stand_ins = dict.fromkeys(infinite, enough)

    @cached_property
    def transformed(self) -> RunSetup:
        """The setup of the feasibility stage: shortest paths in the transformed network."""
        return RunSetup(transformed(self.net), Method("feasibility", "", "maximum", "paths"))

    def holding(self, flow: Sequence[Number]) -> RunSetup:
        """This setup, with larger stand-ins if the flow would not fit under them."""
        if all(flow[arc.index] < capacity for arc, capacity in self.stand_ins.items()):
            return self
        return RunSetup(
            self.net, self.method, self.options, by_student=self.by_student, spare=max(flow)
        )

    def acyclic(self, capacity: Mapping[Arc, Number], flow: Mapping[Arc, Number]) -> Acyclic:
        """The network made of the arcs in `capacity`."""
        arcs = tuple(capacity)
        used = {self.start, self.goal}.union(*[(arc.tail, arc.head) for arc in arcs])
        nodes = [v for v in self.net.nodes if v in used]
        out = {v: tuple([arc for arc in self.scan[v] if arc in capacity]) for v in nodes}
        entering: dict[Node, list[Arc]] = {v: [] for v in nodes}
        for arc in sorted(arcs, key=lambda arc: arc.index):
            entering[arc.head].append(arc)
        into = {v: tuple(entering[v]) for v in nodes}
        return Acyclic(capacity, flow, out, into, topological_order(nodes, arcs))
