"""The public Network. What its files and pictures need is imported on first use."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import Any

from flowviz.core.network import BaseNetwork, Node

Terminals = Node | Iterable[Node]


class Network(BaseNetwork):
    """Nodes in order of first appearance, and arcs in the order given.

    An arc is `(tail, head, capacity)` or `(tail, head, (lower, capacity))`. `nodes` lists nodes
    that come first or have no arc. `positions` maps nodes to (x, y), with y upwards; it is the one
    part of a network that may change. `notes` say what a reader assumed or set aside.
    """

    @staticmethod
    def from_networkx(
        graph: Any, source: Terminals = None, sink: Terminals = None, *, capacity: str = "capacity"
    ) -> Network:
        """The network of a NetworkX graph. An edge without the `capacity` attribute is infinite."""
        from flowviz.formats.graphs.networkx_graph import read_networkx

        return read_networkx(graph, capacity).build(Network, source, sink)

    def to_networkx(self) -> Any:
        """A DiGraph, or a MultiDiGraph if there are parallel arcs."""
        from flowviz.formats.graphs.networkx_graph import to_networkx

        return to_networkx(self)

    def to_text(self, format: str = "json") -> str:
        """The network as json, csv, dimacs or edges. A warning names whatever that loses."""
        from flowviz.formats.writers import to_text

        return to_text(self, format)

    def save(self, path: str | os.PathLike[str], format: str | None = None) -> None:
        """Write `to_text` to a file, in the format that its ending names unless one is given."""
        from flowviz.core.files import write_whole
        from flowviz.formats.writers import format_of, to_text

        write_whole(path, to_text(self, format or format_of(path)))

    def figure(self, *, ax: Any = None, theme: str = "light") -> Any:
        """Paint the network with Matplotlib, into `ax` or a new Figure, and return the Figure."""
        from flowviz.picture.print.figures import network_figure

        return network_figure(self, ax, theme)

    def _repr_mimebundle_(self, **_: object) -> Any:
        from flowviz.picture.print.figures import network_bundle

        return network_bundle(self)
