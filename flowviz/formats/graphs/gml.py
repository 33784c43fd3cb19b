"""GML. NetworkX's reader refuses parallel arcs and accents, and loses the order of the arcs."""

import html
import re
from typing import Any

from flowviz.core import limits
from flowviz.formats.builder import NetworkBuilder
from .attributed import Edge, Graph, read_graph
from .tokens import Tokens

_TOKEN = re.compile(r'(?P<skip>\s+|#.*)|(?P<text>"[^"]*")|(?P<mark>[][])|(?P<word>[^][\s"]+)')
Entries = list[tuple[str, Any, int]]  # key, value and line


def read_gml(text: str, builder: NetworkBuilder) -> None:
    tokens = Tokens(text, _TOKEN, builder)
    top = _entries(tokens, 0, builder)
    if tokens.kind:
        raise tokens.expected("a key")
    graphs = [value for key, value, _ in top if key == "graph" and isinstance(value, list)]
    if len(graphs) != 1:
        raise builder.error(f"there are {len(graphs)} blocks 'graph [ … ]'; a network is one.")
    graph = Graph(data={key: value for key, value, _ in graphs[0] if isinstance(value, str)})
    directed = graph.data.get("directed", "0").lower() not in ("0", "false")
    downwards = any(key == "creator" and value == "yFiles" for key, value, _ in top)
    for key, value, line in graphs[0]:
        if key not in ("node", "edge"):
            continue
        if not isinstance(value, list):
            raise builder.error(f"{key} should be followed by a block in [ ].", line)
        data = _attributes(value, downwards, builder)
        if key == "node":
            graph.declare(data.get("id"), data, line, builder)
        else:
            ends = data.pop("source", None), data.pop("target", None)
            graph.edges.append(Edge(line, *ends, data, directed))
    read_graph(graph, builder)


def _attributes(entries: Entries, downwards: bool, builder: NetworkBuilder) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for key, value, line in entries:
        if isinstance(value, list):
            inner = {k: v for k, v, _ in value if isinstance(v, str)}
            if key == "graphics" and "x" in inner and "y" in inner:
                y = f"-{inner['y']}".removeprefix("--") if downwards else inner["y"]
                data["pos"] = f"{inner['x']} {y}"
        elif key == "pos" and key in data:  # NetworkX writes a pair as the key twice
            data[key] += f" {value}"
        elif data.setdefault(key, value) != value:
            raise builder.error(f"{key} is given twice in one block.", line)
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
