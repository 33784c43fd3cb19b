"""Readers and writers of networks and traces."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from ..errors import FlowvizError
from ..network import Network, Node


def parse(text: str, source: Node = None, sink: Node = None, format: str | None = None) -> Network:
    """Read a network from a typed edge list or from DIMACS text."""
    rows = [line.replace(",", " ").split() for line in text.splitlines()]
    rows = [row for row in rows if row and not row[0].startswith("#")]
    nodes: list[str] = []
    ends = {"s": "s", "t": "t"}
    if problem := next((row for row in rows if row[:2] == ["p", "max"]), None):
        nodes = [str(k + 1) for k in range(int(problem[2]))]
        ends = {row[2]: row[1] for row in rows if row[0] == "n"}
        rows = [row[1:] for row in rows if row[0] == "a"]
    if any(len(row) != 3 for row in rows):
        raise FlowvizError("Write each arc as tail, head and capacity.")
    arcs = [(v, w, tuple(c.split("..")) if ".." in c else c) for v, w, c in rows]
    return Network(
        arcs,
        ends["s"] if source is None else source,
        ends["t"] if sink is None else sink,
        nodes=nodes,
    )


def load(given: Any, source: Node = None, sink: Node = None, format: str | None = None) -> Network:
    """Read a network from a file."""
    return parse(Path(given).read_text(), source, sink, format)
