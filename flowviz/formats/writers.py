"""Writing a network. Each text is read back, so that whatever it loses is known and said."""

import csv
import io
import os
import re
import warnings
from collections.abc import Callable
from pathlib import PurePath

from flowviz.core.errors import FlowvizError, quote, unknown
from flowviz.core.formatting import fmt
from flowviz.core.network import BaseNetwork
from flowviz.core.numbers import Number, json_number
from . import read
from .dimacs import write_dimacs
from .network_json import write_json
from .tables.rows import guard

_ENDINGS = {
    **{".json": "json", ".csv": "csv"},
    **dict.fromkeys([".txt", ".edges"], "edges"),
    **dict.fromkeys([".dimacs", ".max", ".min"], "dimacs"),
}


def format_of(path: str | os.PathLike[str]) -> str:
    ending = PurePath(str(path)).suffix.lower()
    if ending not in _ENDINGS:
        raise FlowvizError(
            f"The ending of {quote(str(path))} names no format that flowviz writes. "
            f"Use one of {', '.join(_ENDINGS)}, or pass format=."
        )
    return _ENDINGS[ending]


def to_text(net: BaseNetwork, format: str) -> str:
    if not isinstance(format, str) or format.lower() not in _WRITERS:
        raise unknown("format to write", format, _WRITERS)
    format = format.lower()
    text = _WRITERS[format](net)
    if format != "json" and (lost := _losses(net, text, format)):
        message = f"The {format} format cannot hold {', '.join(lost)}. JSON holds everything."
        warnings.warn(message, stacklevel=3)
    return text


def _losses(net: BaseNetwork, text: str, format: str) -> list[str]:
    """Return what the text leaves out. Raise an error if it would pose another problem."""
    try:
        back = read("", text).build(BaseNetwork)
    except FlowvizError:
        back = None
    name = net.name
    if (
        back is None
        or (back.source, back.sink) != (name(net.source), name(net.sink))
        or back.rows() != [(name(v), name(w), given) for v, w, given in net.rows()]
    ):
        unused = {net.source, net.sink} - {v for arc in net.arcs for v in (arc.tail, arc.head)}
        cause = "a terminal without arcs" if unused else "these nodes' names"
        raise FlowvizError(f"The {format} format cannot hold {cause}. Save the network as JSON.")
    kept = set(back.nodes)
    lost = {
        "nodes without arcs": len(back.nodes) < len(net.nodes),
        "the order of the nodes": back.nodes != tuple(v for v in map(name, net.nodes) if v in kept),
        "the positions": bool(net.positions),
        "which nodes and arcs were added": bool(net.added_nodes),
        "the title": back.title != net.title,
    }
    return [what for what, is_lost in lost.items() if is_lost]


def numeral(number: Number) -> str:
    """Write a number as a decimal where that is exact, since a spreadsheet takes 1/4 for a date."""
    return fmt(number) if "." in fmt(number) else str(json_number(number))


def _quoted(name: str) -> str:
    return name if re.fullmatch(r"[\w′]+", name) else '"' + name.replace('"', '""') + '"'


def _terminals(net: BaseNetwork) -> list[tuple[str, str]]:
    """Return the rows that name the terminals, or none if the names s and t suffice."""
    s, t = net.name(net.source), net.name(net.sink)
    rivals = any(net.name(v).lower() in ("source", "sink") for v in net.nodes)
    return [] if (s, t) == ("s", "t") and not rivals else [("source:", s), ("sink:", t)]


def _write_csv(net: BaseNetwork) -> str:
    bounded = net.has_lower_bounds
    rows = [["from", "to", "lower", "capacity"] if bounded else ["from", "to", "capacity"]]
    for arc in net.arcs:
        amounts = [arc.lower, arc.capacity] if bounded else [arc.capacity]
        rows.append([guard(net.name(arc.tail)), guard(net.name(arc.head)), *map(numeral, amounts)])
    rows += [[word, guard(name)] for word, name in _terminals(net)]
    text = io.StringIO()
    bare = csv.writer(text, lineterminator="\n")
    quoted = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_ALL)
    for row in rows:  # Quotes keep a mark in a name from being read as a comment or a separator.
        (quoted if re.search(r"[#%;|\t]|//", "".join(row)) else bare).writerow(row)
    return text.getvalue()


def write_edges(net: BaseNetwork) -> str:
    lines = [f"{word} {_quoted(name)}" for word, name in _terminals(net)]
    if any(net.name(v).isdecimal() for v in net.nodes) and len(net.arcs) == 3:
        lines.append("from to capacity")  # Three rows of three numbers might be read as a matrix.
    for arc in net.arcs:
        given = (f"{numeral(arc.lower)}.." if arc.lower else "") + numeral(arc.capacity)
        lines.append(f"{_quoted(net.name(arc.tail))} {_quoted(net.name(arc.head))} {given}")
    return "\n".join(lines) + "\n"


_WRITERS: dict[str, Callable[[BaseNetwork], str]] = {
    "json": write_json,
    "csv": _write_csv,
    "dimacs": write_dimacs,
    "edges": write_edges,
}
