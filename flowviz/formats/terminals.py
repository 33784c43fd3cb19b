"""Choosing the sources and the sinks of a network that has been read."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

from flowviz.core.errors import FlowvizError, unknown
from flowviz.core.formatting import listed
from flowviz.core.network import Node
from .reductions import Arcs
from .reporter import FormatGuess, Reporter, Where

ROLES = ("source", "sink")
TERMINAL_NAMES = (("source", "sink"), ("s", "t"), ("src", "snk"))


class TerminalFinder:
    """A search for the terminals among these nodes. `aliases` are other names for them."""

    def __init__(
        self, nodes: Collection[Node], arcs: Arcs, aliases: Mapping[str, Node], reporter: Reporter
    ) -> None:
        self.nodes, self.arcs, self.aliases, self.reporter = nodes, arcs, aliases, reporter
        self.names = {str(v): v for v in nodes}

    def choose(
        self,
        arguments: tuple[Any, Any],
        stated: Mapping[str, Mapping[Node, Where]],
        convention: Mapping[str, tuple[Node, str]],
    ) -> tuple[list[Node], list[Node], str]:
        """Return the sources, the sinks, and the sentence that says how they were chosen."""
        chosen: dict[str, tuple[list[Node], str]] = {}
        for role, given in zip(ROLES, arguments, strict=True):
            if given is not None:
                chosen[role] = self._find_all(role, given), "as given"
            elif role in stated:
                nodes = [self._find(role, v, where) for v, where in stated[role].items()]
                chosen[role] = nodes, "as the input says"
        for rule in self._by_name, convention.get, self._by_degree:
            for role in ROLES:
                found = None if role in chosen else rule(role)
                if found and all(found[0] not in others for others, _ in chosen.values()):
                    chosen[role] = [found[0]], found[1]
        if missing := [role for role in ROLES if role not in chosen]:
            raise self._ask(missing)
        sources, sinks = (list(dict.fromkeys(chosen[role][0])) for role in ROLES)
        if len(sources + sinks) > 2 and (both := set(sources) & set(sinks)):
            raise self.reporter.error(f"{min(map(str, both))} cannot be both a source and a sink.")
        first, second = (
            f"{role}{'s are' if nodes[1:] else ' is'} {listed(nodes)} ({chosen[role][1]})"
            for role, nodes in zip(ROLES, (sources, sinks), strict=True)
        )
        return sources, sinks, f"The {first} and the {second}."

    def _find_all(self, role: str, given: Any) -> list[Node]:
        """Return the nodes that an argument names. A tuple such as (0, 1) may be a single node."""
        is_one = isinstance(given, str | bytes) or not isinstance(given, Iterable)
        is_tuple_node = isinstance(given, tuple) and not any(str(v) in self.names for v in given)
        if is_one or is_tuple_node or str(given) in self.names:
            return [self._find(role, given)]
        several = sorted(given, key=str) if isinstance(given, set | frozenset) else list(given)
        if not several:
            raise self.reporter.error(f"the list of {role}s is empty. Name at least one.")
        return [self._find(role, v) for v in several]

    def _find(self, role: str, given: Node, where: Where = None) -> Node:
        """Return the node that is `given` (1 is not "1"), or else the one with that name."""
        if type(found := self.names.get(str(given))) is type(given) and found == given:
            return found
        if any(given is v or (type(given) is type(v) and given == v) for v in self.nodes):
            return given
        for table in self.names, self.aliases:
            if str(given) in table:
                return table[str(given)]
        fault = str(unknown(f"node for the {role}", given, self.names))
        causes = [note for note in self.reporter.notes if isinstance(note, FormatGuess)]
        raise self.reporter.error(" ".join([fault, *causes]), where)

    def _by_name(self, role: str) -> tuple[Node, str] | None:
        """Find a terminal by its name. A whole pair, such as s and t, wins over a lone `source`."""
        k, cases = ROLES.index(role), (str.lower, str.upper, str.title)
        pairs = [(case(s), case(t)) for s, t in TERMINAL_NAMES for case in cases]
        pairs.sort(key=lambda pair: not all(name in self.nodes for name in pair))
        return next(((pair[k], "by its name") for pair in pairs if pair[k] in self.nodes), None)

    def _by_degree(self, role: str) -> tuple[Node, str] | None:
        ends = self.loose_ends(role)
        way = "in" if role == "source" else "out"
        return (ends[0], f"the only node with no way {way}") if len(ends) == 1 else None

    def loose_ends(self, role: str) -> list[Node]:
        """Return the nodes that arcs only leave, for a source, or only enter, for a sink."""
        tails = {v for v, w, _ in self.arcs if v != w}
        heads = {w for v, w, _ in self.arcs if v != w}
        ends = tails - heads if role == "source" else heads - tails
        return [v for v in self.nodes if v in ends]

    def _ask(self, roles: list[str]) -> FlowvizError:
        hints = [f"the {r} could be {listed(self.loose_ends(r) or self.nodes)}" for r in roles]
        return self.reporter.error(
            f"nothing says which node is the {' and which the '.join(roles)}: {'; '.join(hints)}. "
            f"Pass {' and '.join(f'{role}=' for role in roles)} "
            f"({' and '.join(f'--{role}' for role in roles)} on the command line), "
            "or name the terminals s and t. For several, pass a list or repeat the flag."
        )
