"""Reads networks and saved runs."""

import os
import re
import sys
from typing import Any

from flowviz.core import limits
from flowviz.core.errors import FlowvizError, quote, unknown
from flowviz.formats import FORMATS, TABLE_FORMS, read
from flowviz.formats.builder import NetworkBuilder
from flowviz.formats.tables.objects import read_object
from flowviz.formats.text import read_file
from flowviz.formats.trace_json.document import read_trace
from .network import Network, Terminals
from .trace import Trace


def parse(
    text: str,
    source: Terminals = None,
    sink: Terminals = None,
    format: str | None = None,
    *,
    two_way: bool = False,
) -> Network:
    """Read a network from text, such as "s a 3\\na t 2..6". Every text format of `load` works."""
    if not isinstance(text, str | bytes):
        raise FlowvizError(f"parse reads text, not {quote(text)}. For anything else, use load.")
    if isinstance(text, str) and re.fullmatch(r"[^\s,;]+\.[A-Za-z]{2,7}", text[:300]):
        raise FlowvizError(f"{quote(text)} looks like the name of a file. To read one, use load.")
    return read("", text, _checked(format)).build(Network, source, sink, two_way=two_way)


def load(
    given: Any,
    source: Terminals = None,
    sink: Terminals = None,
    format: str | None = None,
    *,
    encoding: str | None = None,
    two_way: bool = False,
) -> Network:
    """Read a network from a path, an open file, bytes, a graph, a matrix, a frame or a list.

    The content tells the format, unless `format` does. `source` and `sink` may be lists of nodes.
    `two_way` makes each one-way arc an arc each way. The network's `notes` say how the terminals
    were chosen, and what was guessed, added or set aside.
    """
    format = _checked(format)
    networkx = sys.modules.get("networkx")
    if isinstance(given, Network):
        builder = NetworkBuilder()
        builder.nodes, builder.arcs = dict.fromkeys(given.nodes), list(given.rows())
        builder.positions, builder.title = given.positions, given.title
        builder.stated = {"source": {given.source: None}, "sink": {given.sink: None}}
        builder.added_nodes, builder.added_arcs = set(given.added_nodes), set(given.added_arcs)
        for guess in given.guesses:
            builder.guess(guess)
    elif isinstance(given, bytes | bytearray | memoryview):
        builder = read("", bytes(given), format, encoding)
    elif isinstance(given, str | os.PathLike) or callable(getattr(given, "read", None)):
        builder = read(*read_file(given, limits.FILE_BYTES), format, encoding)
    elif networkx and isinstance(given, networkx.Graph):
        from flowviz.formats.graphs.networkx_graph import read_networkx

        builder = read_networkx(given)
    else:
        builder = NetworkBuilder(unit="row")
        read_object(given, builder, TABLE_FORMS.get(format or ""))
    return builder.build(Network, source, sink, two_way=two_way)


def _checked(format: object) -> str | None:
    if format is not None and str(format).lower() not in FORMATS:
        raise unknown("format", format, FORMATS)
    return None if format is None else str(format).lower()


def load_trace(path: Any) -> Trace:
    """Open a saved run: a path, an open file, or the JSON itself as text or bytes."""
    return Trace(read_trace(path, Network))
