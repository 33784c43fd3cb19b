"""The public Network. What its files and pictures need is imported on first use."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import Any

from flowviz.core.network import BaseNetwork, Node
from flowviz.picture.print import painting

Terminals = Node | Iterable[Node]


class Network(BaseNetwork):
    """A flow network: nodes, arcs with bounds, a source and a sink.

    In a notebook it shows itself as a picture. To read one from text or from a file, use `parse`
    or `load`. Two networks are equal if they have the same nodes, arcs and terminals, in the same
    order. Change nothing in a network but its `positions` and its `title`.

    Parameters
    ----------
    arcs : iterable of tuples
        Each is `(tail, head, capacity)` or `(tail, head, (lower, capacity))`. A node is any
        hashable value but None. A bound is a number, or text such as "1/3" or "inf", and is kept
        exactly: 0.1 means one tenth. The algorithms scan the arcs in this order.
    source, sink : node, default "s" and "t"
        The two terminals.
    nodes : iterable of nodes, optional
        Nodes that are to come first, or that have no arc.
    positions : dict, optional
        The point (x, y) at which to draw each node, with y upwards.
    title : str, optional
        A caption for the picture.
    notes : iterable of str, optional
        Remarks to print under the picture.

    Attributes
    ----------
    nodes : tuple of nodes
        The nodes, in order of first appearance.
    arcs : tuple of Arc
        The arcs, in the order given.
    source, sink : node
        The two terminals.
    positions : dict
        The point (x, y) of each node that has one.
    title : str
        The caption.
    notes : tuple of str
        How `parse` or `load` chose the terminals, and what it guessed, added or set aside.

    Raises
    ------
    FlowvizError
        If an arc or a position is malformed, a bound is negative, a lower bound is above its
        capacity, the terminals are not two different nodes, or the network is too large.

    Examples
    --------
    >>> net = fv.Network([("s", "a", 3), ("a", "t", (1, 2))])
    >>> net.nodes, net.arcs
    (('s', 'a', 't'), (s→a, a→t))
    >>> fv.run(net).value
    2
    """

    @staticmethod
    def from_networkx(
        graph: Any, source: Terminals = None, sink: Terminals = None, *, capacity: str = "capacity"
    ) -> Network:
        """Make a network from a NetworkX graph. An undirected edge becomes an arc each way.

        Parameters
        ----------
        graph : networkx.Graph
            A graph of any of NetworkX's classes.
        source, sink : node or list of nodes, optional
            The terminals. By default they are found as by `load`.
        capacity : str, default "capacity"
            The attribute that holds an edge's capacity. An edge without it is infinite.

        Returns
        -------
        Network

        Raises
        ------
        FlowvizError
            If an attribute cannot be read, or the terminals cannot be found.

        Examples
        --------
        >>> import networkx as nx
        >>> graph = nx.DiGraph([("x", "y", {"weight": 4})])
        >>> fv.Network.from_networkx(graph, "x", "y", capacity="weight").rows()
        [('x', 'y', (0, 4))]
        """
        from flowviz.formats.graphs.networkx_graph import read_networkx

        return read_networkx(graph, capacity).build(Network, source, sink)

    def to_networkx(self) -> Any:
        """Return the network as a NetworkX graph.

        Returns
        -------
        networkx.DiGraph, or networkx.MultiDiGraph if there are parallel arcs
            Each edge has `capacity`, its index as `arc`, and `lower` if any arc has a lower bound.
            A node with a position has `pos`.

        Examples
        --------
        >>> fv.parse("s t 3").to_networkx().edges["s", "t"]
        {'arc': 0, 'capacity': 3}
        """
        from flowviz.formats.graphs.networkx_graph import to_networkx

        return to_networkx(self)

    def to_text(self, format: str = "json") -> str:
        """Return the network as text that `parse` reads.

        Parameters
        ----------
        format : {"json", "csv", "dimacs", "edges"}, default "json"
            Only JSON holds everything. With the others, a warning names what is lost.

        Returns
        -------
        str

        Raises
        ------
        FlowvizError
            If the format is unknown, or cannot hold the network's numbers, names or terminals.

        Examples
        --------
        >>> print(fv.parse("s t 3").to_text("csv"), end="")
        from,to,capacity
        s,t,3
        """
        from flowviz.formats.writers import to_text

        return to_text(self, format)

    def save(self, path: str | os.PathLike[str], format: str | None = None) -> None:
        """Write the network to a file that `load` reads.

        Parameters
        ----------
        path : str or path
            The file, which is replaced if it exists.
        format : {"json", "csv", "dimacs", "edges"}, optional
            By default the file's ending decides: .json, .csv, .dimacs, .max or .min for DIMACS,
            and .txt or .edges for edges.

        Raises
        ------
        FlowvizError
            If the format is unknown or cannot hold the network, or the file cannot be written.

        Examples
        --------
        >>> fv.example("diamond").save("diamond.json")
        >>> fv.load("diamond.json")
        <Network: 4 nodes, 5 arcs, source s, sink t>
        """
        from flowviz.core.files import write_whole
        from flowviz.formats.writers import format_of, to_text

        write_whole(path, to_text(self, format or format_of(path)))

    def figure(self, *, ax: Any = None, theme: str = "light") -> Any:
        """Paint the network with Matplotlib.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            The axes to paint into. By default, a new figure is made.
        theme : {"light", "dark"}, default "light"
            The colours.

        Returns
        -------
        matplotlib.figure.Figure

        Raises
        ------
        FlowvizError
            If `ax` is not one Axes, or the theme is unknown.

        Examples
        --------
        >>> fv.example("diamond").figure(theme="dark").savefig("diamond.pdf")
        """
        return painting.figures.network_figure(self, ax, theme)

    def _repr_mimebundle_(self, **_: object) -> Any:
        return painting.figures.network_bundle(self) if painting.can_paint() else None
