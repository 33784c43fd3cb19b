"""A reader of DOT. Graphviz itself returns the arcs in another order, which changes a run."""

import re
from itertools import pairwise, product
from typing import Any

from flowviz.core import limits
from flowviz.core.errors import quote
from flowviz.formats.builder import NetworkBuilder
from flowviz.formats.directions import NO_ARROWHEAD, Way, way_of_arrows
from flowviz.formats.fields import Edge
from .attributed import Graph, read_graph
from .tokens import Tokens

_TOKEN = re.compile(
    r"""
    (?P<skip>\s+|//.*|\#.*|/\*[\s\S]*?\*/)
    | (?P<mark>->|--|[][{}=;,:+])
    | (?P<text>"(?:[^"\\]|\\[\s\S])*+")
    | (?P<html><(?:[^<>]|<[^<>]*>)*+>)
    | (?P<word>-?[\w.\x80-\U0010ffff]+(?:(?<=\d[eE])[+-]\d+)?)
    """,
    re.VERBOSE,
)
_ARROW = re.compile(
    r"""//.*|\#.*|/\*[\s\S]*?(?:\*/|\Z)|"(?:[^"\\]|\\[\s\S])*+"?|<(?:[^<>]|<[^<>]*>)*+|(?P<arc>-[->])"""
)
_REPEATED = "In a strict graph, a repeated edge replaces the earlier one."
Defaults = dict[str, dict[str, Any]]  # the attributes in force for graph, node and edge


def read_dot(text: str, builder: NetworkBuilder) -> None:
    if not re.match(r"\s*strict\b", text, re.IGNORECASE):  # A strict graph merges repeated edges.
        builder.count_first(text, _ARROW)
    graph = _Parser(Tokens(text, _TOKEN, builder), builder).graph
    for data in graph.nodes.values():
        if (label := data.pop("xlabel", "")) and not data.get("label"):
            data["label"] = label
    for k, edge in enumerate(graph.edges):
        data = {key: value for key, value in edge.data.items() if value != ""}
        way = data.pop("dir", "forward" if edge.way == "forward" else "none").lower()
        if way not in ("forward", "back", "both", "none"):
            text = f"dir is {quote(way)}; it must be forward, back, both or none."
            raise builder.error(text, edge.where)
        at_tail = way in ("back", "both") and data.pop("arrowtail", "") != "none"
        at_head = way in ("forward", "both") and data.pop("arrowhead", "") != "none"
        if way in ("forward", "back") and not (at_tail or at_head):
            builder.guess(NO_ARROWHEAD)
        drawn = way_of_arrows(at_tail=at_tail, at_head=at_head)
        graph.edges[k] = edge._replace(data=data, way=drawn)
    visible = [edge for edge in graph.edges if "invis" not in edge.data.get("style", "")]
    if len(visible) < len(graph.edges):
        builder.note("Invisible edges are set aside.")
    graph.edges = visible
    read_graph(graph, builder, mixed=True)


class _Parser:
    """A parser of DOT, which fills `graph` as it is made."""

    def __init__(self, tokens: Tokens, builder: NetworkBuilder) -> None:
        self.tokens, self.builder, self.graph = tokens, builder, Graph()
        self.strict = bool(tokens.accept("strict"))
        self.seen: dict[object, dict[str, Any]] = {}  # a strict graph's edges, by their ends
        self.groups: dict[str, dict[str, None]] = {}  # the nodes of each named subgraph
        if not (kind := tokens.accept("digraph", "graph")):
            raise tokens.expected("'digraph'")
        self.arrow = "->" if kind == "digraph" else "--"
        self.way: Way = "forward" if kind == "digraph" else "both"
        if tokens.word != "{":
            self.name()
        self.block({"graph": self.graph.data, "node": {}, "edge": {}}, 1)
        tokens.accept(";")
        if tokens.kind:
            raise tokens.expected("the end of the file")

    def block(self, defaults: Defaults, depth: int) -> dict[str, None]:
        """Read statements in braces, and return the nodes that they mention."""
        tokens = self.tokens
        if depth > limits.NESTING:
            raise self.builder.too_deep(tokens.line)
        tokens.expect("{")
        mentioned: dict[str, None] = {}
        while not tokens.accept("}"):
            if kind := tokens.accept("graph", "node", "edge"):
                defaults[kind].update(self.attributes())
            elif not tokens.accept(";"):
                mentioned.update(self.statement(defaults, depth))
        return mentioned

    def statement(self, defaults: Defaults, depth: int) -> dict[str, None]:
        line, is_group = self.tokens.line, self.tokens.word.lower() in ("{", "subgraph")
        chain = [self.operand(defaults, depth)]
        while self.tokens.accept(self.arrow):
            chain.append(self.operand(defaults, depth))
        data = self.attributes()
        if len(chain) == 1 and not is_group:  # In `a, b [pos=…]` the attributes are the nodes'.
            for v in chain[0]:
                self.graph.nodes[v].update(data)
        for tails, heads in pairwise(chain):
            self.builder.require_room(0, len(self.graph.edges) + len(tails) * len(heads), line)
            for v, w in product(tails, heads):
                ends = (v, w) if self.arrow == "->" else frozenset((v, w))
                if self.strict and ends in self.seen:
                    self.seen[ends].update(data)
                    self.builder.note(_REPEATED)
                else:
                    self.seen[ends] = defaults["edge"] | data
                    self.graph.edges.append(Edge(line, v, w, self.seen[ends], self.way))
        return {v: None for nodes in chain for v in nodes}

    def operand(self, defaults: Defaults, depth: int) -> list[str]:
        """Read a subgraph or a list of nodes, and return the nodes. `key = value` has none."""
        tokens = self.tokens
        if tokens.accept("subgraph") or tokens.word == "{":
            group = {} if tokens.word == "{" else self.groups.setdefault(self.name(), {})
            inner = {kind: dict(data) for kind, data in defaults.items()}
            group.update(self.block(inner, depth + 1))
            return list(group)
        nodes: list[str] = []
        while not nodes or tokens.accept(","):
            name = self.name()
            if tokens.accept("="):
                defaults["graph"][name] = self.name()
                return []
            while tokens.accept(":"):  # A port, as in a:n, is skipped.
                self.name()
            if name not in self.graph.nodes:
                self.graph.declare(name, dict(defaults["node"]), tokens.line, self.builder)
            nodes.append(name)
        return nodes

    def attributes(self) -> dict[str, Any]:
        data = {}
        while self.tokens.accept("["):
            while not self.tokens.accept("]"):
                key = self.name()
                self.tokens.expect("=")
                value = self.name()
                data[key] = "" if value == r"\N" else value  # \N stands for the node's own name.
                self.tokens.accept(",", ";")
        return data

    def name(self) -> str:
        tokens = self.tokens
        if tokens.kind == "word":
            return tokens.take()
        if tokens.kind == "html":
            return re.sub(r"<[^<>]*>", " ", tokens.take()[1:-1]).strip()
        parts: list[str] = []
        while not parts or tokens.accept("+"):
            if tokens.kind != "text":
                raise tokens.expected("a name")
            parts.append(tokens.take()[1:-1].replace("\\\n", "").replace('\\"', '"'))
        return "".join(parts)
