"""What a reader has found so far, and how that becomes a network."""

import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TypeVar

from flowviz.core import limits
from flowviz.core.errors import FlowvizError, unknown
from flowviz.core.network import BaseNetwork, Node, bounds
from flowviz.core.numbers import Number
from flowviz.core.words import listed

Where = int | str | None  # a line, or words such as "edge 3"
N = TypeVar("N", bound=BaseNetwork)
ROLES = ("source", "sink")
TERMINAL_NAMES = (("source", "sink"), ("s", "t"), ("src", "snk"))


class NetworkBuilder:
    def __init__(self, file: str = "", unit: str = "line") -> None:
        self.file = file
        self.unit = unit
        self.arcs: list[tuple[Node, Node, Number | tuple[Number, Number]]] = []
        self.nodes: dict[Node, None] = {}
        self.aliases: dict[str, Node] = {}  # the ids of nodes that go by their labels
        self.positions: dict[Node, Any] = {}
        self.stated: dict[str, tuple[Node, Where]] = {}  # the terminals that the input names
        self.convention: dict[str, tuple[Node, str]] = {}  # those of its format, with the reason
        self.title = ""
        self.notes: dict[str, None] = {}

    def error(self, message: str, where: Where = None) -> FlowvizError:
        """An error that begins with the file and the line."""
        spot = f"{self.unit} {where}" if isinstance(where, int) else where
        if not (self.file or spot):
            return FlowvizError(message[0].upper() + message[1:])
        text = f"{', '.join(filter(None, [self.file, spot]))}: {message}"
        return FlowvizError(text if self.file else text[0].upper() + text[1:])

    def too_deep(self, where: Where = None) -> FlowvizError:
        return self.error(f"the nesting is deeper than the limit of {limits.NESTING}.", where)

    def note(self, text: str) -> None:
        self.notes[text] = None

    def require_room(self, nodes: int, arcs: int, where: Where = None) -> None:
        for count, most, what in (nodes, limits.NODES, "nodes"), (arcs, limits.ARCS, "arcs"):
            if count > most:
                raise self.error(f"{count:,} {what} are more than the limit of {most:,}.", where)

    def add(
        self, where: Where, tail: Node, head: Node, given: object, *, directed: bool = True
    ) -> None:
        """Add an arc with a capacity, or with a (lower, capacity) pair."""
        try:
            lower, capacity = bounds(tail, head, given)
            self.nodes[tail] = self.nodes[head] = None
        except FlowvizError as error:
            raise self.error(str(error), where) from None
        except TypeError as error:
            raise self.error(f"a node must be hashable ({error}).", where) from None
        self.arcs.append((tail, head, (lower, capacity) if lower else capacity))
        if not directed and tail != head:
            if lower:
                raise self.error(
                    f"the edge {tail} – {head} has a lower bound, which needs a direction.",
                    where,
                )
            self.arcs.append((head, tail, capacity))
            self.note("Each undirected edge is an arc each way.")
        if len(self.arcs) > limits.ARCS or len(self.nodes) > limits.NODES:
            self.require_room(len(self.nodes), len(self.arcs), where)

    def state(self, role: str, node: Node, where: Where = None) -> None:
        """Take down a terminal that the input names."""
        if role in self.stated and self.stated[role][0] != node:
            raise self.error(
                f"{node} is a second {role}, after {self.stated[role][0]}. Keep one, or join "
                f"them to a new {role} by arcs of capacity inf.",
                where,
            )
        self.stated[role] = node, where

    def first_and_last(self) -> None:
        """Follow the convention of numbered nodes."""
        if nodes := list(self.nodes):
            self.convention = {
                "source": (nodes[0], "the first node"),
                "sink": (nodes[-1], "the last node"),
            }

    def spell_nodes(self) -> None:
        """Make every node a string, as those of a file are."""
        self.rename({v: str(v) for v in self.nodes})

    def rename(self, new: Mapping[Node, Node]) -> None:
        self.nodes = dict.fromkeys(new.values())
        self.arcs = [(new[v], new[w], given) for v, w, given in self.arcs]
        self.stated = {role: (new.get(v, v), at) for role, (v, at) in self.stated.items()}
        self.convention = {role: (new[v], why) for role, (v, why) in self.convention.items()}

    def build(self, cls: type[N], source: Node = None, sink: Node = None) -> N:
        """Choose the terminals, and make a network of the given class."""
        if not self.nodes:
            raise self.error("there are no arcs. Write one a line, like: s a 3")
        names = {str(v): v for v in self.nodes}
        chosen: dict[str, tuple[Node, str]] = {}
        for role, given in zip(ROLES, (source, sink), strict=True):
            if given is not None:
                chosen[role] = self._find(role, given, names), "as given"
            elif role in self.stated:
                node, where = self.stated[role]
                chosen[role] = self._find(role, node, names, where), "as the input says"
        for rule in self._by_name, self._by_convention, self._by_degree:
            for role in ROLES:
                found = None if role in chosen else rule(role)
                if found and all(found[0] != other for other, _ in chosen.values()):
                    chosen[role] = found
        if missing := [role for role in ROLES if role not in chosen]:
            raise self._ask(missing)
        (s, why_s), (t, why_t) = chosen["source"], chosen["sink"]
        said = f"The source is {s} ({why_s}) and the sink is {t} ({why_t})."
        alike = [f"{a} and {b} look alike, and are two nodes." for a, b in lookalikes(names)]
        earlier = [note for note in self.notes if not note.startswith("The source is ")]
        try:
            return cls(
                self.arcs,
                s,
                t,
                nodes=self.nodes,
                positions=self.positions,
                title=self.title,
                notes=dict.fromkeys([said, *earlier, *alike[:1]]),
            )
        except FlowvizError as error:
            raise self.error(str(error)) from None

    def _find(self, role: str, given: Node, names: dict[str, Node], where: Where = None) -> Node:
        if any(given is v or (type(given) is type(v) and given == v) for v in self.nodes):
            return given
        for table in names, self.aliases:
            if str(given) in table:
                return table[str(given)]
        raise self.error(str(unknown(f"node for the {role}", given, names)), where)

    def _by_name(self, role: str) -> tuple[Node, str] | None:
        """A pair such as s and t comes before a name whose partner is missing."""
        k = ROLES.index(role)
        pairs = [
            (case(s), case(t))
            for s, t in TERMINAL_NAMES
            for case in (str.lower, str.upper, str.title)
        ]
        pairs.sort(key=lambda pair: not all(name in self.nodes for name in pair))
        return next(((pair[k], "by its name") for pair in pairs if pair[k] in self.nodes), None)

    def _by_convention(self, role: str) -> tuple[Node, str] | None:
        return self.convention.get(role)

    def _by_degree(self, role: str) -> tuple[Node, str] | None:
        ends = self._loose_ends(role)
        way = "in" if role == "source" else "out"
        return (ends[0], f"the only node with no way {way}") if len(ends) == 1 else None

    def _loose_ends(self, role: str) -> list[Node]:
        tails = {v for v, w, _ in self.arcs if v != w}
        heads = {w for v, w, _ in self.arcs if v != w}
        ends = tails - heads if role == "source" else heads - tails
        return [v for v in self.nodes if v in ends]

    def _ask(self, roles: list[str]) -> FlowvizError:
        hints = [
            f"the {role} could be {listed(self._loose_ends(role) or self.nodes)}" for role in roles
        ]
        return self.error(
            f"nothing says which node is the {' and which the '.join(roles)}: {'; '.join(hints)}. "
            f"Pass {' and '.join(f'{role}=' for role in roles)} "
            f"({' and '.join(f'--{role}' for role in roles)} on the command line), "
            "or name the terminals s and t."
        )


def lookalikes(names: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Pairs of names that differ only in letter case, width or a final point."""
    seen: dict[str, str] = {}
    for name in names:
        folded = unicodedata.normalize("NFKC", name).casefold().rstrip(".")
        if (other := seen.setdefault(folded, name)) != name:
            yield other, name
