"""A table of the nodes' capacities, above or below the arcs or on a sheet of its own."""

import re
from typing import NamedTuple

from flowviz.formats import columns
from flowviz.formats.builder import NetworkBuilder
from flowviz.formats.numerals import Numerals, is_number
from flowviz.formats.reporter import Where
from .rows import Row

_NODE = re.compile(r"(?:nodes?|vertex|vertices|city|station|id|name)(?:[ _]?(?:id|name))?", re.I)


class NodeCapacity(NamedTuple):
    where: Where
    name: str
    cell: str


def has_arc_header(rows: list[Row]) -> bool:
    return any(not is_number(row.cells[-1]) and columns.ends(row.cells) for row in rows)


def take_node_table(rows: list[Row], *, beside_arcs: bool = False) -> list[NodeCapacity]:
    """Remove a table headed like "node, capacity" from the rows, and return its capacities.

    With three columns it could be a list of arcs, so it counts only if the arcs have a header of
    their own, here or (with `beside_arcs`) on another sheet.
    """
    for start, (_, names, _) in enumerate(rows):
        at = 1 if len(names) == 2 and _NODE.fullmatch(names[1]) else 0
        if not _NODE.fullmatch(names[at]) or columns.ends(names) or any(map(is_number, names)):
            continue
        found = columns.node_capacities(names)
        if len(found) != 1 or not (len(names) == 2 or beside_arcs or has_arc_header(rows)):
            continue
        body = []
        for row in rows[start + 1 :]:
            if len(row.cells) > len(names) or has_arc_header([row]):
                break
            body.append(row)
        del rows[start : start + 1 + len(body)]
        column = names.index(found[0])
        return [NodeCapacity(r.line, r.cell(at), r.cell(column)) for r in body if r.cell(column)]
    return []


def limit_nodes(found: list[NodeCapacity], builder: NetworkBuilder) -> None:
    nodes = {str(v): v for v in builder.nodes} if found else {}
    numerals = Numerals(builder, (cell for _, _, cell in found))
    for where, name, cell in found:
        builder.limit_node(where, nodes.get(name, name), numerals.read(cell, where))
