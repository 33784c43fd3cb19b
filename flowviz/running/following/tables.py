"""Makes the capacities for a plain function, and reads the tables and lists that it keeps."""

import copy
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from flowviz.core.network import BaseNetwork, Node
from flowviz.core.numbers import INF, Number, tidy
from flowviz.running.amounts import Amounts, is_number

Pair = tuple[Node, Node]
Entries = dict[Any, Any]  # The keys are nodes, or pairs of nodes.


class Names(NamedTuple):
    """The names of the variables to watch, by their roles. Either flow or residual is given."""

    flow: str | None = None
    residual: str | None = None
    labels: str | None = None
    excess: str | None = None


TABLES = ("flow", "residual")  # These roles have an entry for each pair of nodes.


class Input:
    """A network as a "matrix" or a "dict". Parallel arcs are added up, and ∞ becomes finite."""

    def __init__(self, net: BaseNetwork, given: str) -> None:
        self.net, self.by_index = net, given == "matrix"
        self.amounts = Amounts(net)
        self._node_of = {k if self.by_index else v: v for k, v in enumerate(net.nodes)}
        enough = sum(arc.capacity for arc in net.arcs if arc.capacity != INF) + 1
        self.capacity: dict[Pair, Number] = {}
        for arc in net.arcs:
            if arc.tail != arc.head:
                before = self.capacity.get((arc.tail, arc.head), 0)
                self.capacity[arc.tail, arc.head] = tidy(before + min(arc.capacity, enough))

    def arguments(self) -> tuple[Any, Any, Any]:
        net, nodes = self.net, self.net.nodes
        if self.by_index:
            matrix = [[self.capacity.get((v, w), 0) for w in nodes] for v in nodes]
            return matrix, nodes.index(net.source), nodes.index(net.sink)
        rows: dict[Node, dict[Node, Number]] = {v: {} for v in nodes}
        for (v, w), capacity in self.capacity.items():
            rows[v][w] = capacity
        return rows, net.source, net.sink

    def is_capacities(self, entries: Entries) -> bool:
        """Return whether a table equals the capacities, and initial pushes cannot explain that."""
        inner = any(v != self.net.source and room for (v, _), room in self.capacity.items())
        return inner and not differences(self.capacity, entries)

    def entry(self, name: str, *nodes: Node) -> str:
        """Return an entry as the function would write it, such as F[0][2]."""
        keys = [self.net.nodes.index(v) if self.by_index else v for v in nodes]
        return name + "".join(f"[{key!r}]" for key in keys)

    def read(self, value: object, role: str) -> Entries | None:
        """Return the entries of a variable, or None if it does not have the shape of its role."""
        return self._table(value) if role in TABLES else self._list(value)

    def _list(self, value: object, *, whole: bool = True) -> Entries | None:
        items = self._items(value, whole=whole)
        if items is None or not all(x is None or is_number(x) for _, x in items):
            return None
        return dict(items)

    def _table(self, value: object) -> Entries | None:
        if isinstance(value, Mapping) and value and all(map(self._is_pair, value)):
            found = {(self._node_of[v], self._node_of[w]): x for (v, w), x in value.items()}
            return found if all(map(is_number, found.values())) else None
        if (rows := self._items(value, whole=False)) is None:
            return None
        entries = {}
        for v, row in rows:
            if (numbers := self._list(row, whole=False)) is None:
                return None
            entries.update({(v, w): x for w, x in numbers.items() if x is not None})
        return entries

    def _is_pair(self, key: object) -> bool:
        return isinstance(key, tuple) and len(key) == 2 and all(k in self._node_of for k in key)

    def _items(self, value: Any, *, whole: bool) -> list[tuple[Node, Any]] | None:
        if isinstance(value, Mapping):
            known = [(self._node_of[key], x) for key, x in value.items() if key in self._node_of]
            return known if known or not value else None
        value = _as_list(value)
        if not isinstance(value, list | tuple) or (whole and len(value) < len(self._node_of)):
            return None
        return list(zip(self.net.nodes, value, strict=False))


def _as_list(value: Any) -> Any:
    return value.tolist() if hasattr(type(value), "tolist") else value


def snapshot(value: Any, *, rows: bool = True) -> Any:
    """Copy a list or table, so that `is_unchanged` can tell whether to read it again."""
    value = _as_list(value)
    if isinstance(value, Mapping):
        return {k: snapshot(x, rows=False) for k, x in value.items()} if rows else dict(value)
    if rows and isinstance(value, list):
        return [snapshot(x, rows=False) for x in value]
    return copy.copy(value) if isinstance(value, Sequence) else value


def is_unchanged(value: Any, kept: Any) -> bool:
    try:
        return bool(_as_list(value) == kept)
    except ValueError:  # Its rows are NumPy arrays.
        return bool(snapshot(value) == kept)


def differences(old: Entries, new: Entries) -> Entries:
    """Return the entries that differ, with their new values. An absent entry counts as 0."""
    return {key: new.get(key, 0) for key in old | new if new.get(key, 0) != old.get(key, 0)}
