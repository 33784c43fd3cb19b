"""The notation in which moves and answers are read and written."""

import re
from itertools import pairwise

from flowviz.api.network import Network
from flowviz.core.errors import FlowvizError, unknown
from flowviz.core.events import Event, Move, NodeEvent, Path, Pull, Push, Relabel, SetLabels
from flowviz.core.formatting import brief, fmt
from flowviz.core.network import BaseNetwork, Node
from flowviz.core.numbers import Number, exact
from flowviz.core.search import nodes_of
from .move_grammar import ARROW, LONGEST, NUMBERING, MoveParser, Written, is_keyword

EXAMPLES = {
    "push": "push a b 3",
    "pull": "pull b a 2",
    "relabel": "relabel a 4",
    "balance": "balance c b 2",
    "freeze": "freeze c",
    "block": "block c",
    "batch": "batch",
}
_SHAPES = {  # Each operation takes this many nodes, and this many numbers.
    **dict.fromkeys(("push", "pull", "balance"), (2, 1)),
    **dict.fromkeys(("freeze", "block"), (1, 0)),
    "relabel": (1, 1),
    "batch": (0, 0),
}
_GAP = r"(?:->|[\s,;:=(){}\[\]→\u200b\ufeff])"
_PLAIN = rf'(?:(?!{_GAP}|["“”#]).)+'
_ARROWS = re.compile(r"-{1,3}>|[–—=]>|[→⟶⇒➔]|(?<=[)\]])\s?(?:<-|←)(?=\s*\d)")
_WORDS_AROUND_PATH = re.compile(
    r"(p|path)\d*|augment(ing)?|bottleneck|residual|capacity"
    r"|amount|flow|units?|min|δ|delta|with|of|by",
    re.IGNORECASE,
)
_BULLET = re.compile(r"^\s*(?:[•◦▪·‣]|[-–—*+>](?![>\d]))+")


class Notation:
    """A reader and writer of moves on one network.

    Spaces and punctuation separate words. A name that holds either may be put in quotes.
    """

    def __init__(self, net: Network, *, minimum: bool = False) -> None:
        self.net, self.minimum = net, minimum
        self._named = {net.name(v): v for v in net.nodes}
        self._alike: dict[str, list[Node]] = {}
        for name, v in self._named.items():
            self._alike.setdefault(name.lower(), []).append(v)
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
        """Read a list of nodes, each followed by a number."""
        words = self.words(re.sub(r"\bd\(", "(", text))
        if len(words) % 2:
            raise FlowvizError(f"Write a node and then its number, as in {example}.")
        halves = zip(words[::2], words[1::2], strict=True)
        return [(self.net.node(v), self.number(x)) for v, x in halves]

    def read(self, line: str) -> Written | None:
        """Return the one move on a line, or None if the line is blank or a comment."""
        moves = self.read_all(line)
        if len(moves) > 1:
            raise FlowvizError(f"These are {len(moves)} moves. Give one.")
        return moves[0] if moves else None

    def read_all(self, line: str) -> list[Written]:
        """Return the moves on a line, which is like `EXAMPLES` or else fits the wider grammar."""
        try:
            return self._own_form(line)
        except FlowvizError:
            if (moves := self._other_forms(line)) is None:
                raise
            return moves

    def _own_form(self, line: str) -> list[Written]:
        words = self.words(line)
        while words and not words[-1]:  # These are a spreadsheet's empty cells.
            words.pop()
        if len(words) > 1 and NUMBERING.fullmatch(words[0]):
            del words[0]
        if not words:
            return []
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
        return [Written(operation, ends, self.number(rest[-1]) if numbers else 0, arc)]

    def _other_forms(self, line: str) -> list[Written] | None:
        words = self._words_and_arrows(line)
        if len(words) > LONGEST:
            return None
        phrases = MoveParser(words, self._node, _number).moves()
        if phrases is None and (phrases := self._whole_path(words)) is None:
            self._require_nodes(words)
            return None
        moves = []
        for move in phrases:
            if move.operation == "augment":
                backwards = self.minimum and move.nodes[0] == self.net.source
                path = move.nodes[::-1] if backwards else move.nodes
                moves += [Written("move", ends, move.number) for ends in pairwise(path)]
            else:
                moves.append(move)
        return moves

    def _whole_path(self, words: list[str]) -> tuple[Written] | None:
        """Find a path between the terminals in a line like "P1 = s, a, t; bottleneck 3"."""
        words = [word for word in words if word != ARROW]
        nodes, terminals = list(map(self._node, words)), {self.net.source, self.net.sink}
        ends = [k for k, v in enumerate(nodes) if v in terminals][:2]
        if {nodes[k] for k in ends} != terminals:
            return None
        path, after = tuple(nodes[ends[0] : ends[1] + 1]), words[ends[1] + 1 :]
        numbers = [x for word in after if (x := _number(word)) is not None]
        others = (w for w in (*words[: ends[0]], *after) if _number(w) is None)
        if None in path or not all(map(_WORDS_AROUND_PATH.fullmatch, others)):
            return None
        if not numbers:
            route = " → ".join(map(self.name, path))
            raise FlowvizError(f"Give the path's amount too, as in `{route}: 3`.")
        settled = len(numbers) == 1 or ("min" in after and numbers[-1] in numbers[:-1])
        return (Written("augment", path, numbers[-1]),) if settled else None

    def _words_and_arrows(self, line: str) -> list[str]:
        """Return the words without bullets or Markdown. A dash between nodes becomes an arrow."""
        words: list[str] = []
        for piece in _ARROWS.split(_BULLET.sub("", line)):
            if words:
                words.append(ARROW)
            for word in self.words(piece):
                bare = word if self._node(word) is not None else word.strip("*`_|")
                ends = [bare] if self._node(bare) is not None else re.split("[-–]", bare)
                if all(self._node(end) is not None for end in ends):
                    words += [part for end in ends for part in (ARROW, end)][1:]
                elif bare.strip(".-–—"):
                    words.append(bare)
            if any(match["comment"] for match in self._word.finditer(piece)):
                break
        return words

    def _node(self, word: str) -> Node:
        """Return the node that a word names, or None. A full stop or another case is forgiven."""
        for name in word, word.removesuffix("."):
            if name in self._named:
                return self._named[name]
        alike = self._alike.get(word.removesuffix(".").lower(), ())
        return alike[0] if len(alike) == 1 else None

    def _require_nodes(self, words: list[str]) -> None:
        """Raise FlowvizError if the line's only flaw is one word that should name a node."""
        strange = [w for w in dict.fromkeys(words) if self._node(w) is None and _number(w) is None]
        for word in strange[:12] if len(words) < 40 else ():

            def node(given: str, word: str = word) -> Node:
                return word if given == word else self._node(given)

            if not is_keyword(word) and MoveParser(words, node, _number).moves():
                self.net.node(word.removesuffix("."))

    def _arc(self, word: str) -> int:
        count = len(self.net.arcs)
        if not (re.fullmatch(r"[0-9]{1,9}", word) and 1 <= int(word) <= count):
            text = f"There is no arc {brief(word)}: the arcs are numbered 1 to {count}."
            raise FlowvizError(text)
        return int(word) - 1

    def write_path(self, path: Path) -> str:
        """Write a path on one line, or move by move if its nodes do not determine its arcs."""
        send = Pull if self.minimum else Push
        moves = [move for arc in path.arcs if (move := written(send(arc, path.amount), self.net))]
        if any(move.arc is not None for move in moves):
            return "\n".join(map(self.write, moves))
        return self.write(Written("move", nodes_of(path.arcs), path.amount))

    def write(self, move: Written) -> str:
        if move.operation == "move":
            return f"{' → '.join(map(self.name, move.nodes))}: {fmt(move.number)}"
        if move.operation == "label":
            return f"d({self.name(move.nodes[0])}) = {fmt(move.number)}"
        words = [move.operation, *map(self.name, move.nodes)]
        if _SHAPES[move.operation][1]:
            words.append(fmt(move.number))
        if move.arc is not None:
            words.append(f"arc {move.arc + 1}")
        return " ".join(words)


def _number(word: str) -> Number | None:
    try:
        return exact(word.removesuffix("."))
    except FlowvizError:
        return None


def written(event: Event, net: BaseNetwork) -> Written | None:
    """Return the event as a move, or None if a person does not write it down."""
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
