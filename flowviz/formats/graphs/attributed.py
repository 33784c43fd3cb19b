"""Graphs whose nodes and edges carry attributes, as in NetworkX, GraphML, GML, DOT and JSON."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from flowviz.core import limits
from flowviz.core.errors import quote
from flowviz.core.formatting import listed
from flowviz.core.network import Node
from flowviz.core.numbers import INF
from flowviz.formats import columns
from flowviz.formats.builder import NetworkBuilder
from flowviz.formats.fields import Edge, Fields
from flowviz.formats.numerals import Numerals, is_blank, is_number, spelling
from flowviz.formats.reporter import Reporter, Where
from .labels import LABELS, read_labels

Attributes = Mapping[Any, Any]
_TERMINALS = {"source": "source", "sink": "sink", "target": "sink"}
_WRAPPERS = ("data", "attributes", "attrs", "metadata", "properties")
_OF_THE_DRAWING = {"id", "label", "name", "pos", "position", "x", "y", "X", "Y"}


@dataclass
class Graph:
    """A graph as a file gives it, with the attributes of its nodes, its edges and itself."""

    nodes: dict[Node, dict[str, Any]] = field(default_factory=dict)
    edges: list[Edge] = field(default_factory=list)
    data: dict[str, Any] = field(default_factory=dict)
    keeps_ids: bool = False  # If false, nodes with serial numbers for ids go by their labels.

    def declare(self, node: Node, data: dict[str, Any], where: Where, reporter: Reporter) -> None:
        if node is None or node in self.nodes:
            fault = "a node has no id" if node is None else f"the node {node} is declared twice"
            raise reporter.error(f"{fault}.", where)
        self.nodes[node] = data
        reporter.require_room(len(self.nodes), 0, where)

    def drop_groups(self, groups: Iterable[Node]) -> None:
        """Remove the frames that are drawn around groups of nodes, unless an edge ends at one."""
        for v in set(groups).difference(*[(edge.tail, edge.head) for edge in self.edges]):
            del self.nodes[v]


def flattened(data: Attributes, *, every: bool = False) -> dict[Any, Any]:
    """Return the attributes, with those nested under a name such as 'data' moved to the top.

    With `every`, all nested ones move: {"capacity": {"max": 5}} gives {"capacity max": 5}.
    """
    found = {}
    for key, value in data.items():
        if isinstance(value, Mapping) and key in _WRAPPERS:
            found.update({k: v for k, v in value.items() if k not in data})
        elif isinstance(value, Mapping) and every:
            found.update({f"{key} {k}": v for k, v in value.items()})
        else:
            found[key] = value
    return found


def read_graph(
    graph: Graph, builder: NetworkBuilder, capacity: str | None = None, *, mixed: bool = False
) -> None:
    """Add a graph's nodes, arcs and terminals. `capacity` and `mixed` are as in `read_edges`."""
    builder.require_room(len(graph.nodes), len(graph.edges))
    name = {v: v for v in graph.nodes} if graph.keeps_ids else _names(graph, builder)
    builder.nodes = dict.fromkeys(name.values())
    for v, data in graph.nodes.items():
        if point := _position(data):
            builder.positions[name[v]] = point
    title = next((graph.data[k] for k in ("title", "label", "name") if graph.data.get(k)), "")
    builder.title = title if isinstance(title, str) else ""
    for edge in graph.edges:
        for v in edge.tail, edge.head:
            if v not in name:
                fault = "lacks an end" if v is None else f"ends at {quote(v)}, which is not a node"
                raise builder.error(f"this edge {fault}.", edge.where)
    edges = [Edge(e.where, name[e.tail], name[e.head], e.data, e.way) for e in graph.edges]
    read_edges(edges, builder, capacity, mixed=mixed)
    _read_nodes({name[v]: data for v, data in graph.nodes.items()}, builder, capacity)
    read_graph_data(graph.data, builder)


def read_graph_data(data: Attributes, builder: NetworkBuilder, *, certain: bool = False) -> None:
    """Read the terminals and a table of node capacities from the attributes of a whole graph.

    A "source" that names no node is taken to credit the data, unless there is also a "sink" or
    the keys are `certain` to mean terminals.
    """
    known = {**builder.aliases, **{str(v): v for v in builder.nodes}} if data else {}
    both = "sink" in data or "sinks" in data
    for key, given in data.items():
        if not isinstance(key, str) or given is None:
            continue
        if role := _TERMINALS.get(key.removesuffix("s")):
            if key.startswith("target") and role in builder.stated and not certain:
                continue
            nodes = _terminals(given, known, builder)
            found = [v in builder.nodes for v in nodes]
            if all(found) or ((both or certain) and (key in _TERMINALS or any(found))):
                builder.state_all(role, nodes, f"'{key}'" if certain else None)
        elif isinstance(given, Mapping | list) and given and columns.node_capacities([key]):
            if not isinstance(given, Mapping):
                raise builder.error(f"{key!r} is a list. Give each arc or node its own 'capacity'.")
            numerals = Numerals(builder, given.values())
            for v, value in given.items():
                builder.limit_node(f"'{key}'", known.get(str(v), v), numerals.of(value, None))
        elif isinstance(given, Mapping | list) and given and columns.is_lower(key):
            raise builder.error(f"{key!r} stands apart from the arcs. Give each its own 'lower'.")


def _terminals(given: object, known: Mapping[str, Node], builder: NetworkBuilder) -> list[Node]:
    """Return the node that is given, or else the nodes of a list or of a text such as "a, b"."""

    def node(item: object) -> Node:
        item = tuple(item) if isinstance(item, list) else item  # JSON has no tuples
        if type(item) in (str, int) and item in builder.nodes:
            return item
        return known.get(spelling(item), spelling(item))

    if node(given) not in builder.nodes:
        if isinstance(given, list | tuple | set):
            return [*map(node, sorted(given, key=str) if isinstance(given, set) else given)]
        parts = [*map(node, re.split(r"\s*[,;]\s*|\s+", spelling(given).strip("[]{} ")))]
        if all(v in builder.nodes for v in parts):
            return parts
    return [node(given)]


def _read_nodes(
    nodes: Mapping[Node, Attributes], builder: NetworkBuilder, capacity: str | None
) -> None:
    """Record the bounds among the nodes' attributes, and note the attributes that are unused."""
    present = _present(nodes.values(), builder)
    named = columns.node_capacities(present)
    if capacity in present and columns.key(capacity) not in (*columns.STAND_INS, "cost"):
        named = [capacity]
    lower = [k for k in present if columns.is_lower(k) and len(k) > 3]  # not 'l' or 'low'
    lower += [k for k in present if columns.may_be_lower(k) and "cap" in k.lower()]
    loops = [Edge(None, v, v, data) for v, data in nodes.items()]  # `Fields` reads only edges.
    fields = Fields(loops, [], [], builder)
    named, lower = (
        [k for k in keys if columns.key(k) == "capacity" or fields.has_numbers(k)]
        for keys in (named, lower)
    )
    numerals = Numerals(builder, (data.get(k) for data in nodes.values() for k in (*named, *lower)))
    for loop in loops if named or lower else ():
        given, least = (fields.number(loop, keys, numerals) for keys in (named, lower))
        given = INF if given is None else given
        builder.limit_node(None, loop.tail, given if least is None else (least, given))
    if extra := [k for k in present if k not in (*named, *lower, *_OF_THE_DRAWING)]:
        builder.note(f"These attributes of the nodes are set aside: {listed(extra)}.")


def read_edges(
    edges: list[Edge], builder: NetworkBuilder, capacity: str | None = None, *, mixed: bool = False
) -> None:
    """Add the edges as arcs. Without a name for the `capacity`, the attribute is sought.

    A stand-in such as 'weight' counts if no edge has a capacity, or with `mixed` if this has none.
    """
    present = _present((edge.data for edge in edges), builder)
    named = [k for k in present if k == capacity] if capacity else columns.capacities(present)
    stand_ins = []
    if not capacity and (mixed or not named):
        edges = read_labels(edges, named, builder)
        usual = *columns.STAND_INS, *LABELS
        stand_ins = _with_numbers(edges, (k for k in present if columns.key(k) in usual))
    if edges and not (named or stand_ins):
        raise builder.error(_no_capacity(present, capacity))
    if not capacity:  # One arc may say "cap" where the others say "capacity".
        rivals = _with_numbers(edges, (k for k in columns.rivals(present) if k not in named))
        (stand_ins if builder.basic else named).extend(rivals)
    rest = [k for k in present if k not in named and k not in stand_ins]
    fields = Fields(edges, rest, named or stand_ins, builder)
    numeric = {*named, *stand_ins, *fields.numeric}
    numerals = Numerals(builder, (edge.data.get(k) for edge in edges for k in numeric))
    unlimited = []
    for edge in edges:
        keys = [k for k in named if k in edge.data]
        if not keys and (keys := [k for k in stand_ins if k in edge.data]):
            builder.guess(f"The attribute {keys[0]!r} is taken as the capacity.")
        if keys:
            given = fields.number(edge, keys, numerals) if keys[1:] else None
            if given is None:  # An empty value is passed on, to be refused as no number.
                given = numerals.of(edge.data[keys[0]], edge.where)
        elif named:
            given = INF
            unlimited.append(f"{edge.tail} → {edge.head}")
        else:
            raise builder.error(
                f"the arc {edge.tail} → {edge.head} has no {stand_ins[0]}, so no capacity. "
                "Write a number, or inf for no limit.",
                edge.where,
            )
        fields.add(edge, given, numerals)
    if unlimited:
        builder.guess(f"These arcs have no capacity, so it is infinite: {listed(unlimited)}.")
    extra = [k for k in fields.unused if k not in ("arc", "id", "key")]
    fields.set_aside(extra, "attributes of the arcs")


def _no_capacity(present: list[str], capacity: str | None) -> str:
    text = f"no arc has the attribute {capacity or 'capacity'!r}."
    if not present:
        return f"{text} They have no attributes."
    fix = " Name one with Network.from_networkx(graph, capacity=…)." if capacity else ""
    return f"{text} The attributes are: {listed(present, most=20)}.{fix}"


def _present(records: Iterable[Attributes], builder: NetworkBuilder) -> list[str]:
    present = list(dict.fromkeys(k for data in records for k in data if isinstance(k, str)))
    if len(present) > limits.COLUMNS:
        raise builder.error(f"there may be at most {limits.COLUMNS:,} different attributes.")
    return present


def _with_numbers(edges: list[Edge], names: Iterable[str]) -> list[str]:
    """Return the attributes, among these, that hold a number on some edge."""

    def has_number(value: object) -> bool:
        return not is_blank(value) and is_number(spelling(value))

    return [k for k in names if any(has_number(edge.data.get(k)) for edge in edges)]


def _names(graph: Graph, builder: NetworkBuilder) -> dict[Node, Node]:
    """Return each node's name: its label if all ids are serial numbers and the labels differ."""
    if all(re.fullmatch(r"n?\d+(?:::n\d+)*", str(v)) for v in graph.nodes):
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
