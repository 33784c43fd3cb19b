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
    r"""Read a network from text.

    Parameters
    ----------
    text : str or bytes
        Usually one arc on each line, as `tail head capacity` or `tail head lower..capacity`. A
        number may be like 3, 2.5, 1/3 or inf. Every text format of `load` works too.
    source, sink : node or list of nodes, optional
        The terminals. Several are joined to one new node. By default they are those that the input
        states, or the nodes named s and t or source and sink, or the format's usual ones, or the
        only nodes with no way in and no way out.
    format : str, optional
        One of the formats of `load`. By default the content decides.
    two_way : bool, default False
        Whether each one-way arc becomes an arc each way.

    Returns
    -------
    Network
        Its `notes` say how the terminals were chosen, and what was guessed, added or set aside.

    Raises
    ------
    FlowvizError
        If the text cannot be read, or the terminals cannot be found. The message gives the cause.

    Examples
    --------
    >>> fv.parse("s a 3\na t 1..2").rows()
    [('s', 'a', (0, 3)), ('a', 't', (1, 2))]
    >>> fv.parse("A B 4\nB C 1", source="A", sink="B")
    <Network: 3 nodes, 2 arcs, source A, sink B>
    """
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
    """Read a network from a file or from a Python object.

    Parameters
    ----------
    given : path, open file, bytes or object
        A str is the name of a file; for text, use `parse`. An object may be a list of arcs, a dict
        of dicts, a matrix, a pandas frame, a NetworkX graph or a `Network`.
    source, sink : node or list of nodes, optional
        The terminals. Several are joined to one new node. By default they are those that the input
        states, or the nodes named s and t or source and sink, or the format's usual ones, or the
        only nodes with no way in and no way out.
    format : str, optional
        "edges", "csv", "tsv", "xlsx", "matrix", "contest", "sedgewick", "dimacs", "graphml", "gml",
        "dot" or "json". By default the content decides, whatever the file's ending.
    encoding : str, optional
        The encoding of a text file, such as "cp1250". By default it is detected.
    two_way : bool, default False
        Whether each one-way arc becomes an arc each way.

    Returns
    -------
    Network
        Its `notes` say how the terminals were chosen, and what was guessed, added or set aside.

    Raises
    ------
    FlowvizError
        If the input cannot be opened or read, is too large, or its terminals cannot be found. The
        message gives the place and the cause.

    Examples
    --------
    >>> fv.load({"s": {"a": 3}, "a": {"t": 2}}).save("small.csv")
    >>> fv.load("small.csv")
    <Network: 3 nodes, 2 arcs, source s, sink t>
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
    """Open a run that `Trace.save` or `Trace.to_json` wrote. No code in it is run.

    Parameters
    ----------
    path : path, open file, str or bytes
        The file, or the JSON itself.

    Returns
    -------
    Trace
        The run, whose nodes are all strings.

    Raises
    ------
    FlowvizError
        If the file cannot be read or is no trace, a move does not fit its arc, or the certificate
        does not prove the result.

    Examples
    --------
    >>> fv.run(fv.example("diamond"), "dinic").save("run.json")
    >>> trace = fv.load_trace("run.json")
    >>> trace.algorithm, trace.value
    ('dinic', 6)
    """
    return Trace(read_trace(path, Network))
