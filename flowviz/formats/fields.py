"""What an arc carries beside its capacity, in a table's columns or in an edge's attributes.

Whatever could change the answer is used or refused. The rest is set aside with a note.
"""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from flowviz.core.errors import FlowvizError, quote
from flowviz.core.formatting import listed
from flowviz.core.network import Node
from flowviz.core.numbers import exact
from . import columns, directions
from .builder import NetworkBuilder
from .directions import Way
from .numerals import Numerals, is_blank, is_number, is_zero, spelling
from .reporter import Where


class Edge(NamedTuple):
    where: Where
    tail: Node
    head: Node
    data: Mapping[Any, Any]
    way: Way = "forward"  # It is drawn or declared so, but `data` may overrule it.


class Fields:
    """The meanings of the edges' columns or attributes, by which it adds the edges as arcs.

    `capacity` has the names that hold the capacity, and `names` has the others. `in_table` is
    true for columns.
    """

    def __init__(
        self,
        edges: Sequence[Edge],
        names: Sequence[str],
        capacity: Sequence[str],
        builder: NetworkBuilder,
        in_table: bool = False,
    ) -> None:
        self.edges, self.builder, self.in_table = edges, builder, in_table
        self.noun = "column" if in_table else "attribute"
        self.is_gephi = "Weight" in capacity  # Gephi's tables have the columns Weight and Type.
        given = names
        if builder.basic:
            ways = [k for k in names if in_table and directions.is_basic(k, self.values(k))]
            names = [*filter(columns.is_lower, names), *ways[:1]]
        self.lower = [k for k in names if columns.is_lower(k)]
        if not self.lower:
            self.lower = [k for k in names if columns.may_be_lower(k) and self.has_numbers(k)]
            for k in self.lower:
                builder.guess(f"The {self.noun} {k!r} is taken as the lower bound.")
        self.reverse = [k for k in names if columns.is_reverse(k, capacity)]
        self.of_nodes = {k: end for k in names if (end := columns.end_limited(k)) is not None}
        self.numeric = [*self.lower, *self.reverse, *self.of_nodes]
        self.ways = [k for k in names if directions.is_direction(k, self.values(k))]
        self.unused = [k for k in given if k not in self.numeric and k not in self.ways]
        for k in self.unused:
            if k in names and (doubt := columns.doubt(k)):
                self._refuse(k, doubt)
        self.listed_both_ways = self._lists_both_ways()

    def values(self, name: str) -> Iterator[Any]:
        return (edge.data[name] for edge in self.edges if name in edge.data)

    def has_numbers(self, name: str) -> bool:
        return any(map(_has_number, self.values(name)))

    def _refuse(self, name: str, doubt: str) -> None:
        for edge in self.edges:
            value = edge.data.get(name)
            if _has_number(value) and not is_zero(spelling(value)):
                raise self.builder.error(
                    f"the {self.noun} {name!r} {doubt} If it is not, remove it.", edge.where
                )

    def set_aside(self, names: list[str], what: str) -> None:
        """Note the unused names. That is a guess if an unknown one holds numbers, as bounds do."""
        if not names:
            return
        text = f"These {what} are set aside: {listed(name.strip() for name in names)}."
        if doubtful := [k for k in names if not columns.is_harmless(k) and self.has_numbers(k)]:
            self.builder.guess(
                f"{text} If {doubtful[0]!r} bounds the flow, name it 'lower', 'capacity' or "
                "'reverse capacity'."
            )
        elif self.is_gephi and "Type" in names:
            self.builder.guess(f"{text} If 'Type' is the direction, write Directed or Undirected.")
        else:
            self.builder.note(text)

    def _lists_both_ways(self) -> bool:
        """Return whether each edge that is flagged as two-way is also listed the other way."""
        # Directed graphs and street maps do that. In other tables such rows are parallel edges.
        if not self.ways or (self.in_table and not any(map(directions.is_one_way, self.ways))):
            return False
        flagged = {e[1:3] for e in self.edges if e.way != "both" and self._way(e) == "both"}
        return bool(flagged) and all((w, v) in flagged for v, w in flagged)

    def _way(self, edge: Edge) -> Way:
        keys = [k for k in self.ways if k in edge.data]
        if self.builder.basic:
            return "both" if directions.is_basic_two_way(keys[0], edge.data[keys[0]]) else edge.way
        ways = {directions.way_of(k, edge.data[k], edge.where, self.builder) for k in keys}
        if len(found := [way for way in ways if way]) > 1:
            raise self._disagree(edge, keys, "Remove one.")
        return found[0] if found else edge.way

    def _disagree(self, edge: Edge, keys: list[str], fix: str) -> FlowvizError:
        values = " and ".join(quote(spelling(edge.data[k])) for k in keys[:3])
        owner = edge.tail if edge.tail == edge.head else f"{edge.tail} → {edge.head}"
        return self.builder.error(
            f"the {self.noun}s {listed(keys)} of {owner} could mean the same, "
            f"and disagree: {values}. {fix}",
            edge.where,
        )

    def number(self, edge: Edge, keys: list[str], numerals: Numerals) -> Any:
        """Return the edge's number under these keys, which must agree, or None if it has none."""
        keys = [k for k in keys if not is_blank(edge.data.get(k))]
        values = [numerals.of(edge.data[k], edge.where) for k in keys]
        if len(values) > 1 and len(set(map(_comparable, values))) > 1:
            raise self._disagree(edge, keys, "Keep the one that is meant.")
        return values[0] if values else None

    def add(self, edge: Edge, given: object, numerals: Numerals) -> None:
        """Add the arcs of an edge that has this capacity."""
        builder, (where, tail, head, data, way) = self.builder, edge
        back = None
        if self.numeric:
            if (lower := self.number(edge, self.lower, numerals)) is not None:
                given = lower, given
            back = self.number(edge, self.reverse, numerals)
        if self.ways:
            way = self._way(edge)
        if way == "back":
            tail, head = head, tail
            builder.note("An edge that points back runs the way that it points.")
        first = len(builder.arcs)
        listed_back = self.listed_both_ways and edge.way != "both"
        opposite_is_given = listed_back or back is not None
        builder.add(where, tail, head, given, directed=way != "both" or opposite_is_given)
        if back is not None and _comparable(back) not in (0, -1):  # pgRouting writes -1 for no arc
            builder.add(where, head, tail, back)
            builder.note(f"The {self.noun} {self.reverse[0]!r} is the opposite arc's capacity.")
        if back is not None or way == "both":
            builder.paired.update(range(first, len(builder.arcs)))
            if listed_back:
                builder.guess("Each two-way edge is listed both ways already, so none is added.")
        for k, end in self.of_nodes.items():
            if not is_blank(data.get(k)):
                builder.limit_node(where, edge[1 + end], numerals.of(data[k], where))


def _has_number(value: object) -> bool:
    """Return whether a value begins like a number. '2 kg' must be refused, and not ignored."""
    return not is_blank(value) and (is_number(text := spelling(value)) or text[:1].isdecimal())


def _comparable(value: object) -> Fraction | float | str:
    try:
        return exact(value)
    except FlowvizError:
        return spelling(value)
