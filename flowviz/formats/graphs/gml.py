"""A reader of GML. NetworkX's refuses parallel arcs and accents, and loses the arcs' order."""

import html
import re
from typing import Any

from flowviz.core import limits
from flowviz.formats import columns
from flowviz.formats.builder import NetworkBuilder
from flowviz.formats.directions import NO_ARROWHEAD, Way, way_of, way_of_arrows
from flowviz.formats.fields import Edge
from .attributed import Graph, flattened, read_graph
from .tokens import Tokens

_TOKEN = re.compile(r'(?P<skip>\s+|#.*)|(?P<text>"[^"]*")|(?P<mark>[][])|(?P<word>[^][\s"]+)')
_BLOCK = re.compile(r'"[^"]*"?|#.*|node(?<!\w.{4})(?P<node>\s*+\[)|edge(?<!\w.{4})(?P<arc>\s*+\[)')
Entries = list[tuple[str, Any, int]]  # key, value and line


def read_gml(text: str, builder: NetworkBuilder) -> None:
    builder.count_first(text, _BLOCK)
    tokens = Tokens(text, _TOKEN, builder)
    top = _entries(tokens, 0, builder)
    if tokens.kind:
        raise tokens.expected("a key")
    graphs = [value for key, value, _ in top if key == "graph" and isinstance(value, list)]
    if len(graphs) != 1:
        raise builder.error(f"there are {len(graphs)} blocks 'graph [ … ]'; a network is one.")
    graph = Graph(data={key: value for key, value, _ in graphs[0] if isinstance(value, str)})
    for role in "source", "sink", "sources", "sinks":  # NetworkX writes a list as a repeated key
        if len(given := [value for key, value, _ in graphs[0] if key == role]) > 1:
            graph.data[role] = [v for v in given if v != "_networkx_list_start"]
    default = way_of("directed", graph.data.get("directed", "0"), None, builder) or "both"
    by_yed = any(key == "creator" and value == "yFiles" for key, value, _ in top)
    for key, value, line in graphs[0]:
        if key not in ("node", "edge"):
            continue
        if not isinstance(value, list):
            raise builder.error(f"{key} should be followed by a block in [ ].", line)
        data = _attributes(value, builder)
        drawn = data.pop("graphics", {})
        if key == "edge":
            ends = data.pop("source", None), data.pop("target", None)
            graph.edges.append(Edge(line, *ends, data, _way(drawn, by_yed, builder) or default))
            continue
        if "x" in drawn and "y" in drawn:
            y = f"-{drawn['y']}".removeprefix("--") if by_yed else drawn["y"]  # yEd's y runs down.
            data["pos"] = f"{drawn['x']} {y}"
        graph.declare(data.get("id"), data, line, builder)
    graph.drop_groups(v for v, data in graph.nodes.items() if data.get("isgroup") == "1")
    read_graph(graph, builder)


def _way(drawn: dict[str, str], by_yed: bool, builder: NetworkBuilder) -> Way | None:
    """Return the direction of an edge's arrowheads, if it has graphics. yEd omits absent heads."""
    if not (drawn and (by_yed or drawn.keys() & {"arrow", "sourcearrow", "targetarrow"})):
        return None
    arrow = drawn.get("arrow")
    at_tail = arrow in ("first", "both") or drawn.get("sourcearrow", "none") != "none"
    at_head = arrow in ("last", "both") or drawn.get("targetarrow", "none") != "none"
    if not (at_tail or at_head):
        builder.guess(NO_ARROWHEAD)
    return way_of_arrows(at_tail=at_tail, at_head=at_head)


def _attributes(entries: Entries, builder: NetworkBuilder) -> dict[str, Any]:
    """Return a block's attributes. A repeated key is joined, or refused if it could matter."""
    data: dict[str, Any] = {}
    for key, value, line in entries:
        if isinstance(value, list):
            inner = {k: v for k, v, _ in value if isinstance(v, str)}
            if key == "graphics":
                data[key] = inner
            elif key != "labelgraphics":
                data = flattened({key: inner}, every=True) | data
        elif key == "graphics":
            continue
        elif key == "pos" and key in data:  # NetworkX writes a list as a repeated key
            data[key] += f" {value}"
        elif data.setdefault(key, value) != value:
            if key in ("id", "source", "target", *columns.STAND_INS) or columns.capacities([key]):
                raise builder.error(f"{key} is given twice in one block.", line)
            data[key] += f"; {value}"
    return data


def _entries(tokens: Tokens, depth: int, builder: NetworkBuilder) -> Entries:
    if depth > limits.NESTING:
        raise builder.too_deep(tokens.line)
    entries: Entries = []
    while tokens.kind == "word":
        line, key = tokens.line, tokens.take().lower()
        value: Any
        if tokens.accept("["):
            value = _entries(tokens, depth + 1, builder)
            tokens.expect("]")
        elif tokens.kind == "text":
            value = re.sub(r"&#?\w{1,30};", lambda m: html.unescape(m[0]), tokens.take()[1:-1])
        elif tokens.kind == "word":
            value = tokens.take()
        else:
            raise tokens.expected(f"the value of {key}")
        entries.append((key, value, line))
    return entries
