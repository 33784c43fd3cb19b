"""How moves and answers are written down."""

import re
from dataclasses import dataclass

from flowviz.api.network import Network
from flowviz.core.errors import FlowvizError, unknown
from flowviz.core.events import Event, Move, NodeEvent, Relabel, SetLabels
from flowviz.core.network import BaseNetwork, Node
from flowviz.core.numbers import Number, exact, pretty
from flowviz.core.words import brief

EXAMPLES = {
    "push": "push a b 3",
    "pull": "pull b a 2",
    "relabel": "relabel a 4",
    "balance": "balance c b 2",
    "freeze": "freeze c",
    "block": "block c",
    "batch": "batch",
}
_SHAPES = {  # how many nodes, and how many numbers
    **dict.fromkeys(("push", "pull", "balance"), (2, 1)),
    **dict.fromkeys(("freeze", "block"), (1, 0)),
    "relabel": (1, 1),
    "batch": (0, 0),
}
_GAP = r"(?:->|[\s,;:=(){}\[\]→\u200b\ufeff])"
_PLAIN = rf'(?:(?!{_GAP}|["“”#]).)+'
_NUMBERING = re.compile(r"\d+\.?")


@dataclass(frozen=True)
class Written:
    """A move as a person gives it. `arc` is an index, where the two nodes do not settle it."""

    operation: str
    nodes: tuple[Node, ...] = ()
    number: Number = 0
    arc: int | None = None


class Notation:
    """Words are parted by spaces or punctuation. A name that holds either may be put in quotes."""

    def __init__(self, net: Network) -> None:
        self.net = net
        odd = [name for name in map(net.name, net.nodes) if not re.fullmatch(_PLAIN, name)]
        bare = [re.escape(name) for name in sorted(odd, key=len, reverse=True) if name.strip()]
        self._word = re.compile(
            rf'["“](?P<quoted>(?:[^"“”]|"")*)["”]'
            rf"|(?P<known>{'|'.join(bare) or '(?!)'})(?={_GAP}|$)"
            rf'|(?P<comment>#.*)|(?P<plain>{_PLAIN}|["“”])'
            r"|->"
        )

    def words(self, text: str) -> list[str]:
        found = [m for m in self._word.finditer(text) if m.lastgroup not in (None, "comment")]
        return [m[0] if m["quoted"] is None else m["quoted"].replace('""', '"') for m in found]

    def name(self, v: Node) -> str:
        name = self.net.name(v)
        return name if re.fullmatch(_PLAIN, name) else '"' + name.replace('"', '""') + '"'

    def number(self, word: str) -> Number:
        try:
            return exact(word)
        except FlowvizError as error:
            raise FlowvizError(f"{error}. Write it like 3, 2.5 or 1/3.") from None

    def pairs(self, text: str, example: str) -> list[tuple[Node, Number]]:
        """Nodes, each followed by a number."""
        words = self.words(re.sub(r"\bd\(", "(", text))
        if len(words) % 2:
            raise FlowvizError(f"Write a node and then its number, as in {example}.")
        halves = zip(words[::2], words[1::2], strict=True)
        return [(self.net.node(v), self.number(x)) for v, x in halves]

    def read(self, line: str) -> Written | None:
        """The move on a line; None if the line is blank or a comment."""
        words = self.words(line)
        while words and not words[-1]:  # a spreadsheet's empty cells
            words.pop()
        if len(words) > 1 and _NUMBERING.fullmatch(words[0]):
            del words[0]
        if not words:
            return None
        operation, *rest = words
        operation = operation.lower()
        if operation not in _SHAPES:
            raise unknown("move", words[0], _SHAPES)
        nodes, numbers = _SHAPES[operation]
        arc = None
        if nodes == 2 and len(rest) == 5 and rest[3].lower() == "arc":
            arc, rest = self._arc(rest[4]), rest[:3]
        if len(rest) != nodes + numbers:
            advice = " A decimal has a point: 2.5." if re.search(r"\d,\d", line) else ""
            raise FlowvizError(f"Write this move like `{EXAMPLES[operation]}`.{advice}")
        ends = tuple(map(self.net.node, rest[:nodes]))
        return Written(operation, ends, self.number(rest[-1]) if numbers else 0, arc)

    def _arc(self, word: str) -> int:
        count = len(self.net.arcs)
        if not (re.fullmatch(r"[0-9]{1,9}", word) and 1 <= int(word) <= count):
            raise FlowvizError(
                f"There is no arc {brief(word)}: the arcs are numbered 1 to {count}."
            )
        return int(word) - 1

    def write(self, move: Written) -> str:
        words = [move.operation, *map(self.name, move.nodes)]
        if _SHAPES[move.operation][1]:
            words.append(pretty(move.number))
        if move.arc is not None:
            words.append(f"arc {move.arc + 1}")
        return " ".join(words)


def written(event: Event, net: BaseNetwork) -> Written | None:
    """The event as a move; None for the steps that a person does not write down."""
    if isinstance(event, Move):
        arc = event.along
        v, w = arc.tail, arc.head
        joins = sum(a.head == w for a in net.leaving[v]) + sum(a.tail == w for a in net.entering[v])
        return Written(event.kind, (v, w), event.amount, arc.index if joins > 1 else None)
    if isinstance(event, Relabel):
        return Written("relabel", (event.node,), event.label)
    if isinstance(event, NodeEvent) and event.operation:
        return Written(event.kind, (event.node,))
    return Written("batch") if isinstance(event, SetLabels) and event.why == "batch" else None
