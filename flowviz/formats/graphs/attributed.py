"""Graphs whose nodes and edges carry attributes, as in NetworkX, GraphML, GML, DOT and JSON."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from flowviz.core import limits
from flowviz.core.errors import quote
from flowviz.core.network import Node
from flowviz.core.numbers import INF
from flowviz.core.words import listed
from flowviz.formats import columns
from flowviz.formats.builder import NetworkBuilder, Where
from flowviz.formats.cells import Numerals, flow_label, is_number

Attributes = Mapping[Any, Any]


class Edge(NamedTuple):
    where: Where
    tail: Node
    head: Node
    data: Attributes
    directed: bool = True


@dataclass
class Graph:
    nodes: dict[Node, dict[str, Any]] = field(default_factory=dict)
    edges: list[Edge] = field(default_factory=list)
    data: dict[str, Any] = field(default_factory=dict)

    def declare(
        self, node: Node, data: dict[str, Any], where: Where, builder: NetworkBuilder
    ) -> None:
        if node is None or node in self.nodes:
            fault = "a node has no id" if node is None else f"the node {node} is declared twice"
            raise builder.error(f"{fault}.", where)
        self.nodes[node] = data
        builder.require_room(len(self.nodes), 0, where)


def read_graph(
    graph: Graph, builder: NetworkBuilder, capacity: str | None = None, *, mixed: bool = False
) -> None:
    """Without `capacity`, the attribute is sought. `mixed` lets each edge have its own."""
    builder.require_room(len(graph.nodes), len(graph.edges))
    name = {v: v for v in graph.nodes} if capacity else _names(graph, builder)
    builder.nodes = dict.fromkeys(name.values())
    for v, data in graph.nodes.items():
        if point := _position(data):
            builder.positions[name[v]] = point
    for role, key in ("source", "source"), ("sink", "sink"), ("sink", "target"):
        given = graph.data.get(key)
        # A graph's "source" may also say where its data came from.
        for v in graph.nodes if given is not None else ():
            if str(given) in (str(v), str(name[v])) and role not in builder.stated:
                builder.state(role, given if capacity and type(given) is not str else name[v])
        if given is not None and role not in builder.stated and "sink" in graph.data:
            builder.state(role, str(given))
    title = next((graph.data[k] for k in ("title", "label", "name") if graph.data.get(k)), "")
    builder.title = title if isinstance(title, str) else ""
    for edge in graph.edges:
        for v in edge.tail, edge.head:
            if v not in name:
                fault = "lacks an end" if v is None else f"ends at {quote(v)}, which is not a node"
                raise builder.error(f"this edge {fault}.", edge.where)
    edges = [edge._replace(tail=name[edge.tail], head=name[edge.head]) for edge in graph.edges]
    read_edges(edges, builder, capacity, mixed=mixed)


def read_edges(
    edges: list[Edge], builder: NetworkBuilder, capacity: str | None = None, *, mixed: bool = False
) -> None:
    present = list(dict.fromkeys(k for edge in edges for k in edge.data if isinstance(k, str)))
    if len(present) > limits.COLUMNS:
        raise builder.error(f"arcs may have at most {limits.COLUMNS:,} different attributes.")
    named = [k for k in present if k == capacity] if capacity else columns.capacities(present)
    stand_ins = [] if capacity or (named and not mixed) else _stand_ins(edges, present)
    if not capacity:  # one arc may say "cap" where the others say "capacity"
        stand_ins += [k for k in present if k not in named and columns.key(k) in columns.CAPACITY]
    if edges and not (named or stand_ins):
        others = (
            f"The attributes are: {listed(present, most=20)}."
            if present
            else "They have no attributes."
        )
        fix = " Name one with Network.from_networkx(graph, capacity=…)." * bool(
            capacity and present
        )
        raise builder.error(f"no arc has the attribute {capacity or 'capacity'!r}. {others}{fix}")
    lowers = [k for k in present if columns.is_lower(k) and k not in named]
    used = {*named, *stand_ins, *lowers}
    texts = (value for edge in edges for k, value in edge.data.items() if k in used)
    numerals = Numerals(builder, (text for text in texts if isinstance(text, str)))

    def number(edge: Edge, keys: list[str]) -> Any:
        """The value of those of the keys that the edge has."""
        keys = [k for k in keys if k in edge.data]
        values = [edge.data[k] for k in keys]
        if len({str(value).removesuffix(".0") for value in map(_short, values)}) > 1:
            raise builder.error(
                f"the attributes {listed(keys)} of {edge.tail} → {edge.head} disagree. "
                "Name one 'capacity', or remove one.",
                edge.where,
            )
        if not values:
            return _ABSENT
        return (
            numerals.read(values[0].strip(), edge.where)
            if isinstance(values[0], str)
            else values[0]
        )

    unlimited = []
    if "label" in stand_ins:
        labelled = (edge for edge in edges if "label" in edge.data)
        _refuse_flow_labels([e for e in labelled if not any(k in e.data for k in named)], builder)
    for edge in edges:
        given = number(edge, named)
        if given is _ABSENT and (given := number(edge, stand_ins)) is not _ABSENT:
            key = next(k for k in stand_ins if k in edge.data)
            builder.note(f"The attribute {key!r} is taken as the capacity.")
        if given is _ABSENT:
            if not named:
                raise builder.error(
                    f"the arc {edge.tail} → {edge.head} has no {stand_ins[0]}, so no capacity. "
                    "Write a number, or inf for no limit.",
                    edge.where,
                )
            given = INF
            unlimited.append(f"{edge.tail} → {edge.head}")
        if (lower := number(edge, lowers)) is not _ABSENT:
            given = lower, given
        builder.add(edge.where, edge.tail, edge.head, given, directed=edge.directed)
    if unlimited:
        builder.note(f"These arcs have no capacity, so it is infinite: {listed(unlimited)}.")
    used |= {"arc", "id", "key"}
    if extra := [k for k in present if k not in used]:
        builder.note(f"These attributes of the arcs are set aside: {listed(extra)}.")


_ABSENT = object()


def _short(value: object) -> object:
    return quote(value) if isinstance(value, int) and value.bit_length() > 1000 else value


def _stand_ins(edges: list[Edge], present: list[str]) -> list[str]:
    """The attributes that hold numbers and may stand for the capacity."""
    return [
        k
        for k in present
        if columns.key(k) in columns.STAND_INS
        and any(k in edge.data and is_number(str(_short(edge.data[k])).strip()) for edge in edges)
    ]


def _refuse_flow_labels(edges: list[Edge], builder: NetworkBuilder) -> None:
    labels = [str(_short(edge.data["label"])) for edge in edges]
    if (k := flow_label(labels, drawn=True)) is not None:
        raise builder.error(
            f"the label {labels[k].strip()} could be flow/capacity or a fraction. "
            "Give the arc a 'capacity' attribute.",
            edges[k].where,
        )


def _names(graph: Graph, builder: NetworkBuilder) -> dict[Node, Node]:
    """Nodes whose ids are mere serial numbers go by their labels, if those tell them apart."""
    if all(re.fullmatch(r"n?\d+", str(v)) for v in graph.nodes):
        for key in "label", "name":
            labels = [str(data.get(key, "")).strip() or v for v, data in graph.nodes.items()]
            if len(set(labels)) == len(labels) and labels != list(graph.nodes):
                builder.aliases = dict(zip(map(str, graph.nodes), labels, strict=True))
                return dict(zip(graph.nodes, labels, strict=True))
    return {v: v for v in graph.nodes}


def _position(data: Attributes) -> tuple[float, float] | None:
    given = data.get("pos", data.get("position", data))
    if isinstance(given, Mapping):
        given = given.get("x", given.get("X")), given.get("y", given.get("Y"))
    elif isinstance(given, str):
        given = given.strip("()[]! ").replace(",", " ").split()
    try:
        x, y = map(float, list(given)[:2])
    except (TypeError, ValueError, OverflowError):
        return None
    return (x, y) if math.isfinite(x) and math.isfinite(y) else None
