"""A reader of GraphML. NetworkX's would lose the order of the arcs, which decides a run."""

import io
import re
from contextlib import suppress
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from flowviz.core import limits
from flowviz.formats.builder import NetworkBuilder
from flowviz.formats.directions import NO_ARROWHEAD, Way, way_of, way_of_arrows
from flowviz.formats.fields import Edge
from .attributed import Graph, read_graph

_STRUCTURE = ("id", "source", "target", "directed", "edgedefault", "yfiles.foldertype")
_ELEMENT = re.compile(
    r"<(?:!--[\s\S]*?(?:-->|\Z)|!\[[\s\S]*?(?:]]>|\Z)|(?:(?P<node>node)|(?P<arc>edge))\s)"
)


def read_graphml(text: str, builder: NetworkBuilder) -> None:
    builder.count_first(text, _ELEMENT)
    root = _parse(text, builder)
    graphs = root.findall("graph")
    if root.tag != "graphml":
        raise builder.error(f"this XML is <{root.tag}>. Save the network as GraphML.")
    if len(graphs) != 1:
        raise builder.error(f"this GraphML has {len(graphs)} graphs. Save one to a file.")
    if root.find(".//hyperedge") is not None:
        raise builder.error("a network cannot hold hyperedges. Replace them with edges.")
    keys = {key.get("id"): key for key in root.findall("key")}
    names = {k: key.get("attr.name") or k or "" for k, key in keys.items()}
    defaults = {
        tag: {
            names[k]: default
            for k, key in keys.items()
            if key.get("for", "all") in (tag, "all")
            and (default := key.findtext("default", "").strip())
        }
        for tag in ("graph", "node", "edge")
    }

    def attributes(element: Element) -> dict[str, Any]:
        found: dict[str, Any] = {k: v for k, v in element.items() if k not in _STRUCTURE}
        found |= defaults[element.tag]
        for data in element.findall("data"):
            if len(data):
                found = _drawn(data) | found
            elif value := (data.text or "").strip():
                found[names.get(data.get("key"), data.get("key", ""))] = value
        return found

    graph = Graph(data=attributes(graphs[0]))
    for k, node in enumerate(root.iter("node"), 1):
        graph.declare(node.get("id"), attributes(node), f"node {k}", builder)
    ways: dict[Element, Way] = {}
    for inner in root.iter("graph"):  # A nested graph comes later, and so overrules its parent.
        if way := way_of("edgedefault", inner.get("edgedefault"), None, builder):
            ways.update(dict.fromkeys(inner.iter("edge"), way))
    for k, edge in enumerate(root.iter("edge"), 1):
        ends = edge.get("source"), edge.get("target")
        way = _way(edge, ways.get(edge, "forward"), f"edge {k}", builder)
        graph.edges.append(Edge(f"edge {k}", *ends, attributes(edge), way))
    graph.drop_groups(v.get("id") for v in root.iter("node") if v.get("yfiles.foldertype"))
    read_graph(graph, builder)


def _way(edge: Element, default: Way, where: str, builder: NetworkBuilder) -> Way:
    """Return an edge's direction. Arrowheads come first, since yEd declares every edge directed."""
    if (arrows := edge.find("data//Arrows")) is None:
        return way_of("directed", edge.get("directed"), where, builder) or default
    at_tail, at_head = (arrows.get(end, "none") != "none" for end in ("source", "target"))
    if not (at_tail or at_head):
        builder.guess(NO_ARROWHEAD)
    return way_of_arrows(at_tail=at_tail, at_head=at_head)


def _drawn(data: Element) -> dict[str, Any]:
    """Return the labels and the position in yEd's drawing, whose y runs downwards."""
    found: dict[str, Any] = {}
    for part in data.iter():
        if part.tag in ("NodeLabel", "EdgeLabel") and (label := (part.text or "").strip()):
            second = found.setdefault("label", label) != label and part.tag == "EdgeLabel"
            found.setdefault("xlabel" if second else "label", label)
        if part.tag == "Geometry":
            with suppress(ValueError):
                x, y, w, h = (float(part.get(k, "0")) for k in ("x", "y", "width", "height"))
                found["pos"] = x + w / 2, -y - h / 2
    return found


def _parse(text: str, builder: NetworkBuilder) -> Element:
    """Return the root of the XML tree, with the namespaces removed from its tags."""
    depth = edges = 0
    try:
        for event, element in iterparse(io.StringIO(text.lstrip()), ("start", "end")):
            depth += 1 if event == "start" else -1
            if depth > limits.NESTING:
                raise builder.too_deep()
            if event == "end":
                element.tag = element.tag.rpartition("}")[2]
                edges += element.tag == "edge"
                builder.require_room(0, edges)
    except ParseError as error:
        cause = str(error).partition(":")[0]
        skipped = text.count("\n", 0, len(text) - len(text.lstrip()))
        raise builder.error(
            f"the XML is damaged or cut short ({cause}).", error.position[0] + skipped
        ) from None
    except DefusedXmlException:
        raise builder.error("the XML declares entities. Save it without them.") from None
    root: Element = element
    return root
