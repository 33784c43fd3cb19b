"""Networks as JSON: our own format 1, and the node-link form of NetworkX and D3."""

import json
import re
from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from flowviz.core import limits
from flowviz.core.errors import FlowvizError, quote
from flowviz.core.network import BaseNetwork
from flowviz.core.numbers import json_number
from . import columns, directions
from .builder import NetworkBuilder
from .fields import Edge
from .graphs.attributed import Graph, flattened, read_edges, read_graph, read_graph_data
from .numerals import Value, whole
from .reporter import FormatGuess
from .text import line_at

FORMAT = 1
_BRACKET = re.compile(r'"(?:[^"\\]|\\.)*+"?|[][{}()]')


def to_object(net: BaseNetwork) -> dict[str, Any]:
    name = net.name
    added = {
        "added_nodes": [name(v) for v in net.nodes if v in net.added_nodes],
        "added_arcs": sorted(net.added_arcs),
        "guesses": list(net.guesses),
    }
    return {
        "title": net.title,
        "source": name(net.source),
        "sink": name(net.sink),
        "nodes": [name(v) for v in net.nodes],
        "arcs": [
            {"from": name(arc.tail), "to": name(arc.head), "capacity": json_number(arc.capacity)}
            | ({"lower": json_number(arc.lower)} if arc.lower else {})
            for arc in net.arcs
        ],
        "positions": {name(v): [*map(float, xy)] for v, xy in net.positions.items()},
        "notes": list(net.notes),
    } | {key: value for key, value in added.items() if value}


def write_json(net: BaseNetwork) -> str:
    return lay_out({"format": FORMAT} | to_object(net), "arcs")


def lay_out(document: Mapping[str, Any], long: str) -> str:
    """Return JSON with a line for each field, and for each item of the list named `long`."""
    encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode
    items = "[" + ",".join(f"\n  {encode(item)}" for item in document[long]) + "\n ]"
    fields = [f' "{k}": {items if k == long else encode(v)}' for k, v in document.items()]
    text = "{\n" + ",\n".join(fields) + "\n}\n"
    return text.encode(errors="backslashreplace").decode()  # This escapes lone surrogates.


def check_nesting(text: str, builder: NetworkBuilder) -> None:
    depth = 0
    for match in _BRACKET.finditer(text):
        depth += (match[0] in ("[", "{", "(")) - (match[0] in ("]", "}", ")"))
        if depth > limits.NESTING:
            raise builder.too_deep(line_at(text, match.start()))


def decode(text: str, builder: NetworkBuilder) -> Any:
    """Parse JSON, keeping decimals as they are written and refusing a repeated key."""

    def pairs(items: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(found := dict(items)) < len(items):
            keys = sorted(key for key, _ in items)
            twice = next(a for a, b in pairwise(keys) if a == b)
            raise builder.error(f"the key {quote(twice)} appears twice in one object.")
        return found

    try:
        return json.loads(text, parse_float=Value, parse_constant=Value, object_pairs_hook=pairs)
    except json.JSONDecodeError as error:
        raise builder.error(
            f"the JSON is damaged or cut short ({error.msg.removesuffix(' at')}, "
            f"column {error.colno}).",
            error.lineno,
        ) from None
    except RecursionError:
        raise builder.too_deep() from None
    except FlowvizError:
        raise
    except ValueError:
        raise builder.error(f"a number has more than {limits.DIGITS} digits.") from None


def check_format(document: Mapping[str, Any], builder: NetworkBuilder) -> None:
    given = document.get("format")
    number = whole(str(given))
    if number and number > FORMAT:
        raise builder.error(
            f"this file is in format {number}, and this flowviz reads format {FORMAT}. "
            "Upgrade flowviz to open it."
        )
    if number != FORMAT:
        raise builder.error(f"'format' is {quote(given)}; it must be {FORMAT}.")


def read_document(document: Mapping[str, Any], builder: NetworkBuilder) -> None:
    """Read our own JSON, the network of a trace, or node-link data."""
    if "format" in document and ("arcs" in document or "network" in document):
        check_format(document, builder)
    for wrapper in "network", "graph":
        inner = document.get(wrapper)
        if isinstance(inner, Mapping) and any(key in inner for key in ("arcs", "links", "edges")):
            document = inner
    keys = [key for key in ("arcs", "links", "edges") if key in document]
    if len(keys) != 1:
        raise builder.error("a network in JSON has one list named 'arcs', 'links' or 'edges'.")
    _field(document, "directed", True, builder)  # This only checks its type.
    scopes = document, document.get("graph"), document.get("options")
    ways = (directions.declared(data, builder) for data in scopes if isinstance(data, Mapping))
    way = next(filter(None, ways), None) or "forward"
    items = _field(document, keys[0], [], builder)
    builder.require_room(0, len(items))
    edges = [edge_of(item, f"{keys[0][:-1]} {k}", builder) for k, item in enumerate(items, 1)]
    edges = [Edge(e.where, _name(e.tail), _name(e.head), e.data, way) for e in edges]
    graph = Graph(edges=edges)
    if isinstance(document.get("graph"), Mapping):
        graph.data.update(document["graph"])
    for k, item in enumerate(_field(document, "nodes", [], builder)):
        data = flattened(item) if isinstance(item, Mapping) else {"id": item}
        # A node without an id goes by its name, or by its index if the links use numbers.
        by_name = "id" not in data and edges and not str(edges[0].tail).isdecimal()
        node = data.get("id", data.get("name") if by_name else k)
        graph.declare(_name(node), data, f"node {k + 1}", builder)
    if "nodes" in document:
        _ends_by_position(graph, builder)
        read_graph(graph, builder)
    else:
        read_edges(edges, builder)
        read_graph_data(graph.data, builder)
    terminals = {k: _name(v) for k, v in document.items() if isinstance(v, Value)}
    read_graph_data({**document, **terminals}, builder, certain=True)
    builder.title = _field(document, "title", str(builder.title), builder)
    builder.positions.update(_field(document, "positions", {}, builder))
    # Format 1 stores a note as bare text, so only its words can tell which kind it was.
    for note in map(str, _field(document, "notes", [], builder)):
        builder.note(FormatGuess(note) if "pass format=" in note else note)
        if re.match("The sources? (is|are) ", note):
            builder.outdated.add(note)
    builder.guesses.update(map(str, _field(document, "guesses", [], builder)))
    for v in _field(document, "added_nodes", [], builder):
        if _name(v) not in builder.nodes:
            raise builder.error(f"'added_nodes' holds {quote(v)}, which is not a node.")
        builder.added_nodes.add(_name(v))
    for k in _field(document, "added_arcs", [], builder):
        if type(k) is not int or not 0 <= k < len(builder.arcs):
            raise builder.error(f"'added_arcs' holds {quote(k)}, which is no index of an arc.")
        builder.added_arcs.add(k)


def _ends_by_position(graph: Graph, builder: NetworkBuilder) -> None:
    """Read ends as indices into the list of nodes, as D3 does, if no id is such an index."""
    ids = {str(k): v for k, v in enumerate(graph.nodes)}
    ends = {v for edge in graph.edges for v in (edge.tail, edge.head)}
    if ends and ends <= ids.keys() and ids.keys().isdisjoint(graph.nodes):
        for k, edge in enumerate(graph.edges):
            graph.edges[k] = edge._replace(tail=ids[str(edge.tail)], head=ids[str(edge.head)])
        builder.guess("The links' ends are taken as positions in the list of nodes, from 0.")


def edge_of(item: Any, where: str, builder: NetworkBuilder) -> Edge:
    """Return the edge in a record with named ends, or in (tail, head, capacity or attributes)."""
    if isinstance(item, Mapping):
        item = flattened(item)
        keys = list(item)
        if ends := columns.ends([str(key) for key in keys]):
            data = {key: item[key] for k, key in enumerate(keys) if k not in ends}
            return Edge(where, item[keys[ends[0]]], item[keys[ends[1]]], data)
        raise builder.error(f"{quote(item)} needs the keys 'from' and 'to'.", where)
    if isinstance(item, list | tuple) and len(item) == 3:
        tail, head, given = item
        return Edge(where, tail, head, given if isinstance(given, Mapping) else {"capacity": given})
    raise builder.error(
        f"{quote(item)} is not an arc. Write (tail, head, capacity) or "
        "(tail, head, (lower, capacity)).",
        where,
    )


def _name(given: object) -> str | None:
    if isinstance(given, Value) and (number := whole(given)) is not None:
        return str(number)
    return None if given is None else str(tuple(given) if isinstance(given, list) else given)


def _field(document: Mapping[str, Any], key: str, default: Any, builder: NetworkBuilder) -> Any:
    """Return the value under this key, which must have the type of the default."""
    value, kind = default if document.get(key) is None else document[key], type(default)
    if not isinstance(value, kind):
        raise builder.error(f"{key!r} is {quote(value)}; it must be a {kind.__name__}.")
    return value
