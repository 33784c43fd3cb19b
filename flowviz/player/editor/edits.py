"""What the editor does to a network. Each edit makes a new one, so undoing is going back."""

from collections.abc import Mapping
from itertools import count, product
from string import ascii_lowercase
from typing import Any

from flowviz.api.network import Network
from flowviz.core.errors import FlowvizError
from flowviz.core.network import Arc, Node, Point, bounds
from flowviz.formats.builder import NetworkBuilder
from flowviz.formats.numerals import Numerals
from flowviz.formats.tables.rows import clean


def changed(net: Network, **parts: Any) -> Network:
    """Return a copy, with some of the constructor's arguments replaced."""
    kept = {name: getattr(net, name) for name in ("source", "sink", "nodes", "positions", "title")}
    kept["arcs"] = net.rows()
    new = Network(**kept | parts)
    added = {(net.arcs[k].tail, net.arcs[k].head) for k in net.added_arcs}
    new.added_nodes = net.added_nodes.intersection(new.nodes)
    new.added_arcs = frozenset(arc.index for arc in new.arcs if (arc.tail, arc.head) in added)
    new.guesses = tuple(guess for guess in net.guesses if guess in new.notes)
    return new


def add_node(net: Network, at: Point) -> Network:
    """Add a last node, with the first free name of a, b, …, z, aa, ab, …"""
    taken = set(map(net.name, net.nodes))
    names = ("".join(word) for k in count(1) for word in product(ascii_lowercase, repeat=k))
    name = next(name for name in names if name not in taken and name not in ("s", "t"))
    return changed(net, nodes=[*net.nodes, name], positions={**net.positions, name: at})


def add_arc(net: Network, tail: Node, head: Node) -> Network:
    return changed(net, arcs=[*net.rows(), (tail, head, 1)])


def move(net: Network, node: Node, to: Point) -> Network:
    return changed(net, positions={**net.positions, node: to})


def rename(net: Network, node: Node, text: str) -> Network:
    name = clean(text).strip()
    if not name:
        raise FlowvizError("A node needs a name.")
    if any(net.name(v) == name for v in net.nodes if v != node):
        raise FlowvizError(f"Another node is already named {name}.")
    new: Mapping[Node, Node] = {v: name if v == node else v for v in net.nodes}
    return changed(
        net,
        arcs=[(new[v], new[w], given) for v, w, given in net.rows()],
        source=new[net.source],
        sink=new[net.sink],
        nodes=new.values(),
        positions={new[v]: xy for v, xy in net.positions.items()},
    )


def make_terminal(net: Network, node: Node, role: str) -> Network:
    """Make a node the source or the sink. If it is the other terminal, the two change places."""
    if node in (net.source, net.sink) and node != (net.source if role == "source" else net.sink):
        return changed(net, source=net.sink, sink=net.source)
    return changed(net, source=node) if role == "source" else changed(net, sink=node)


def set_bounds(net: Network, arc: Arc, lower: str, capacity: str) -> Network:
    """Set an arc's bounds from text. The capacity may be written lower..capacity."""
    builder = NetworkBuilder()
    numerals = Numerals(builder, [lower, capacity])
    given = numerals.read(capacity.strip(), None)
    if not isinstance(given, tuple):
        given = numerals.read(lower.strip() or "0", None), given
    try:
        return _replace_arc(net, arc, (arc.tail, arc.head, bounds(arc.tail, arc.head, given)))
    except FlowvizError as error:
        raise builder.error(str(error)) from None


def reverse(net: Network, arc: Arc) -> Network:
    return _replace_arc(net, arc, (arc.head, arc.tail, (arc.lower, arc.capacity)))


def delete(net: Network, subject: Node | Arc) -> Network:
    if isinstance(subject, Arc):
        return _replace_arc(net, subject)
    if subject in (net.source, net.sink):
        role = "source" if subject == net.source else "sink"
        raise FlowvizError(f"A network needs a {role}. First make another node the {role}.")
    return changed(
        net,
        arcs=[row for row in net.rows() if subject not in row[:2]],
        nodes=[v for v in net.nodes if v != subject],
        positions={v: xy for v, xy in net.positions.items() if v != subject},
    )


def _replace_arc(net: Network, arc: Arc, *new: tuple[Any, ...]) -> Network:
    rows = net.rows()
    return changed(net, arcs=[*rows[: arc.index], *new, *rows[arc.index + 1 :]])
